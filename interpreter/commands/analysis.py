"""Setting up an analysis, and running it."""

from typing import Literal

from dsl.errors import TclError, not_supported
from dsl.values import Value, as_number, to_list, to_text
from interpreter.commands.context import Context
from interpreter.commands.declarations import command
from interpreter.commands.kinds import Count, Script, Word, dof_index
from interpreter.elements.nodes import Node
from interpreter.errors import StepFailure
from interpreter.solver.analysis import Settings
from interpreter.solver.envelopes import each_combination
from interpreter.solver.static import DisplacementControl, LoadControl, StepSize

FAILED = -3


@command("system", example="system BandGeneral")
def system(context: Context, name: str, *options: Word) -> None:
    """Accepted. Kingpost chooses a dense, banded or sparse solver from the matrix itself."""
    if name.lower() in ("diagonal", "mpidiagonal"):
        context.warn("system Diagonal would drop all but the diagonal of the matrix; Kingpost solves the whole of it")


@command("numberer", example="numberer RCM")
def numberer(context: Context, name: str, *options: Word) -> None:
    """Accepted. Kingpost renumbers the equations when that helps."""


@command("constraints", example="constraints Transformation")
def constraints(
    context: Context, handler: Literal["Plain", "Transformation", "Penalty", "Lagrange", "Auto"], *options: Word
) -> None:
    """Accepted. Every handler gets the exact answer.

    They differ only for a support added to a deformed model: Plain holds it there, and the others return it to zero.
    """
    context.analysis.settings.handler = handler


@command("integrator LoadControl", example="integrator LoadControl 0.1")
def load_control(
    context: Context, step: float, iterations: Count = 1, least: float | None = None, most: float | None = None
) -> None:
    """Raise the load factor by a step at a time.

    With bounds, the step is scaled after each by the wanted over the actual number of iterations.
    """
    context.analysis.settings.integrator = LoadControl(StepSize(step, iterations, least, most))


@command(
    "integrator DisplacementControl", unsupported=("-initial",), example="integrator DisplacementControl 3 1 0.001"
)
def displacement_control(
    context: Context,
    node: Node,
    dof: int,
    step: float,
    iterations: Count = 1,
    least: float | None = None,
    most: float | None = None,
) -> None:
    """Find the load factor that moves one degree of freedom by a step at a time. The rest is as for LoadControl."""
    size = StepSize(step, iterations, least, most)
    context.analysis.settings.integrator = DisplacementControl(node.tag, dof_index(node, dof), size)


@command("analysis Static", example="analysis Static")
def static(context: Context, *, noWarnings: bool = False) -> None:
    """Make `analyze n` take n static steps."""
    context.analysis.settings.kind = "Static"


@command("analyze", shown={"-case": "name"}, example="analyze")
def analyze(
    context: Context, steps: int | None = None, *times: float, case: str | None = None, no_flush: bool = False
) -> int:
    """Take some steps of the analysis, or with no count, answer for the model as it stands.

    With no count, no `analysis`, or a -case, the loads go to factor 1, from the start again on each call.
    With a count, a step that fails is undone and the result is -3. Without one, a failure is an error.
    """
    analysis, domain = context.analysis, context.domain
    if not domain.nodes:
        raise TclError("there is no model to analyze", "Define nodes, elements and supports first.")
    try:
        if steps is not None and analysis.settings.kind and case is None:
            analysis.run(steps)
        else:
            if times:
                raise not_supported("analyze with a time step and no `analysis Transient`")
            if case is None and domain.cases and not domain.patterns:
                context.warn(
                    f"all loads are in cases, so there are none here. Use: analyze -case {next(iter(domain.cases))}"
                )
            analysis.solve(max(steps or 1, 1), case)
    except StepFailure as failure:
        if steps is None:
            raise
        context.warn(f"analyze: {failure.message}. {failure.hint}".strip())
        return FAILED
    return 0


@command("envelope", extension=True, example="envelope {nodeDisp 3 2}")
def envelope(context: Context, query: Script) -> Value:
    """The least and the greatest value of a query over all combinations, or over all cases if there is none.

    For a query that gives a list, each of the two is a list. The model is left as it was.
    """
    results = []
    with each_combination(context.analysis) as combinations:
        for _ in combinations:
            result = context.tcl.eval(query)
            numbers = [as_number(item) for item in to_list(result)]
            if None in numbers or not numbers:
                raise TclError(f'envelope needs a query that gives numbers, not "{to_text(result)[:60]}"', word=1)
            results.append([float(number or 0) for number in numbers])
    least, greatest = ([pick(column) for column in zip(*results, strict=False)] for pick in (min, max))
    return [[*least], [*greatest]] if len(least) > 1 else [*least, *greatest]


@command("wipeAnalysis", example="wipeAnalysis")
def wipe_analysis(context: Context) -> None:
    """Forget the choice of analysis, integrator, algorithm and test. The model and its state stay."""
    context.analysis.settings = Settings()


@command("reset", example="reset")
def reset(context: Context) -> None:
    """Return the model to its unloaded state at time 0."""
    context.state.reset()
    context.analysis.baseline = None
    for recorder in context.recorders.values():
        recorder.restart()


@command("initialize", aliases=("domainChange", "updateElementDomain"), example="initialize")
def initialize(context: Context) -> None:
    """Accepted. Kingpost follows the changes of a model by itself."""
