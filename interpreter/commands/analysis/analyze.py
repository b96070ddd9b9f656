"""`analyze`."""

from collections.abc import Callable
from functools import partial

from dsl.errors import TclError
from interpreter.commands.diagnostics.differences.force_members import note_second_tries
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command
from interpreter.errors import NotConverged, StepFailure
from interpreter.solver.integrators.static import StepSize

FAILED = -3


@command(
    "analyze",
    own=("-case", "-adaptive", "-secondOrder"),
    shown={"-case": "name", "variable": "?dtMin dtMax iterations?"},
    example="analyze",
)
def analyze(
    context: Context,
    steps: int | None = None,
    dt: float | None = None,
    *variable: float,
    adaptive: bool = False,
    case: str | None = None,
    second_order: bool = False,
    no_flush: bool = False,
) -> int:
    """Solve the model. With a number of steps, take that many steps of the chosen analysis.

    The result is 0 if all the steps converge. If a step fails, it is undone and the result is -3. A Transient analysis
    also takes the time step dt. A VariableTransient analysis takes dt, dtMin, dtMax and iterations.

    If there is no number of steps, no `analysis` command, or a -case, the loads are applied in full, with the factor 1.
    Each such call starts again from the beginning. Without a number of steps, a failure is an error.

    -adaptive tries other algorithms and smaller steps when a step does not converge. Recorders still write one row for
    each step.

    -secondOrder lets the axial forces act on the sway of the members and on their bending between the ends. A load
    above the critical load is then an error.
    """
    if not context.domain.nodes:
        raise TclError("there is no model to analyze", "Define nodes, elements and supports first.")
    context.traps.before_analysis()
    if second_order:
        warn_of_first_order_parts(context)
    if context.progress.is_on:
        context.progress.expect(steps or 1)
    kind = context.analysis.settings.kind
    try:
        if steps is None or case is not None or (not kind and dt is None):
            if not kind and steps and case is None and not context.analysis.settings.integrator.is_default:
                context.warn(
                    "with no `analysis` the integrator is unused, and the loads go to factor 1. Add: analysis Static"
                )
            _solve(context, max(steps or 1, 1), case, second_order)
        elif kind == "Static":
            if dt is not None:
                context.warn("this analysis is Static, so the time step is ignored. Was `analysis Transient` meant?")
            elif (
                context.analysis.settings.integrator.is_default
                and not context.analysis.settings.time_integrator.is_default
            ):
                context.warn("this analysis is Static, so the integrator is unused. Was `analysis Transient` meant?")
            context.state.choose_order(second_order)
            context.traps.before_steps(steps, None)
            context.survey("statics")
            context.analysis.run(steps, None, adaptive)
        elif not context.analysis.settings.time_integrator.takes_steps:
            for _ in range(steps):
                context.record()
            return 0
        else:
            context.state.choose_order(second_order)
            _run_in_time(context, steps, dt, variable if kind == "VariableTransient" else (), adaptive)
    except StepFailure as failure:
        if steps is None:
            raise
        _report(context, failure)
        return FAILED
    note_second_tries(context)
    context.traps.after_analyze()
    if steps == 1 and case is None and (kind or dt) and not variable and (one_more := context.analysis.one_more()):
        context.repeat = _repeated(context, one_more, partial(analyze, context, steps, dt, second_order=second_order))
    return 0


def _repeated(context: Context, one_more: Callable[[], bool], afresh: Callable[[], int]) -> Callable[[], int]:
    """The same `analyze 1` again, when nothing but queries has come between."""
    retried, traps, progress = context.state.structure.history.retried, context.traps, context.progress
    watches_results, has_bar = traps.watches_results, progress.is_on

    def again() -> int:
        if has_bar:
            progress.expect(1)
        try:
            has_stepped = one_more()
        except BaseException as failure:
            context.repeats.clear()
            if not isinstance(failure, StepFailure):
                raise
            _report(context, failure)
            return FAILED
        if not has_stepped:
            context.repeats.clear()
            return afresh()
        if retried:
            note_second_tries(context)
        if watches_results:
            traps.after_analyze()
        return 0

    return again


def _solve(context: Context, steps: int, case: str | None, second_order: bool) -> None:
    domain = context.domain
    if case is None and domain.cases and not domain.patterns:
        context.warn(f"all loads are in cases, so there are none here. Use: analyze -case {next(iter(domain.cases))}")
    if case is not None and any(pattern.loads for pattern in domain.patterns.values()):
        context.note("a load case acts alone: the loads of patterns, and those outside any case, are left out")
    if case is None and any(each.moves_ground and each.frozen is None for each in domain.patterns.values()):
        context.warn(
            "this `analyze` is static, and takes each ground motion as it is at time 1."
            " For a time history use `analyze n dt`; to leave one out, `remove loadPattern tag`"
        )
    context.analysis.solve(steps, case, second_order=second_order)


def warn_of_first_order_parts(context: Context) -> None:
    domain = context.domain
    if solid := next((each for each in domain.elements.values() if each.topology.dimensions > 1), None):
        context.warn(f"-secondOrder acts on members alone, and not on a {solid.type_name} such as element {solid.tag}")
    if any(tie.command == "rigidLink" and len(tie.terms) > 2 for tie in domain.ties):
        cause = "under -secondOrder, the force along a rigidLink does not act on its rotation"
        context.warn(f"{cause}. If one carries weight, make it a joint offset or a stiff member")


def _run_in_time(context: Context, steps: int, dt: float | None, variable: tuple[float, ...], adaptive: bool) -> None:
    if dt is None or dt <= 1e-100:
        raise TclError("a transient analysis needs a time step above 0", "Usage: analyze steps dt")
    context.traps.before_steps(steps, dt)
    context.survey("time history", dt * context.analysis.settings.time_integrator.is_explicit)
    while context.unread:
        difference, site = context.unread.popitem()
        if context.analysis.settings.has_read_velocities(context.domain):
            context.differs(difference, site=site)
    if not variable:
        context.analysis.run(steps, dt, adaptive)
    elif len(variable) == 3 and 0 < variable[0] <= variable[1] and variable[2] >= 1:
        context.analysis.run_for(steps * dt, StepSize(dt, int(variable[2]), variable[0], variable[1]))
    else:
        raise TclError(
            "a VariableTransient analysis needs 0 < dtMin ≤ dtMax", "Usage: analyze steps dt dtMin dtMax iterations"
        )


def _report(context: Context, failure: StepFailure) -> None:
    """Scripts retry in loops, so steps that do not converge are explained once in each stage, and then counted."""
    message, settings = f"analyze: {failure.message}.\n{failure.hint}".strip(), context.analysis.settings
    held = sum(pattern.frozen is not None for pattern in context.domain.patterns.values())
    stage = context.models_made, held, settings.kind, type(settings.integrator)
    if not isinstance(failure, NotConverged):
        context.warn(message, topic=f"{stage} {failure.hint}")
        return
    context.failed_steps += 1
    if stage not in context.failed_stages:
        context.failed_stages.add(stage)
        context.warn(message, topic=str(stage))
    elif context.failed_steps == len(context.failed_stages) + 1 and not context.quiet:
        context.at_close.append(lambda: context.say(f"note: {context.failed_steps} steps in all did not converge"))
