"""From one stage of an analysis to the next: holding the loads, setting the time, and starting again."""

from interpreter.commands.diagnostics.differences import dynamics
from interpreter.commands.diagnostics.differences.words import WORDS_AFTER_THE_TIME
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command
from interpreter.domain.model import PatternKey
from interpreter.domain.patterns import Loads, MultipleSupport, Pattern, UniformExcitation
from interpreter.solver.settings import Settings


@command("loadConst", differences={"-time ...": WORDS_AFTER_THE_TIME}, example="loadConst -time 0.0")
def load_const(context: Context, *, time: float | None = None) -> None:
    """Hold the loads of all existing patterns constant at their present values. -time sets the time.

    An earthquake is held too, so it does not play again. As in OpenSees, a MultipleSupport pattern is not held if no
    time history has used it yet.
    """
    state = context.state
    applied = {load_set.key for load_set in state.applied.sets}
    for key, pattern in context.domain.patterns.items():
        if pattern.frozen is not None:
            continue
        if isinstance(pattern, MultipleSupport):
            _hold_supports(context, key, pattern)
        elif isinstance(pattern, UniformExcitation):
            _hold_ground(context, key, pattern, key in applied)
        else:
            pattern.frozen = state.factor_of(key)
            if key not in applied and pattern.loads:
                context.warn(
                    f"loadConst holds the loads from {pattern.site} at zero, since no analysis has applied them"
                )
    outdated = state.is_outdated
    context.domain.changed(loads=True)
    if state.is_analysed and not outdated:
        state.applied = state.applied._replace(revision=context.domain.load_revision)
    context.analysis.baseline = None
    if time is not None:
        state.time = time


def _hold_ground(context: Context, key: PatternKey, pattern: UniformExcitation, was_applied: bool) -> None:
    pattern.frozen = context.state.factor_of(key) if was_applied else pattern.factor(0.0)
    cause = f"loadConst holds the ground motion from {pattern.site} at an acceleration of {pattern.frozen:g}"
    if not (was_applied and context.state.applied.dt):
        context.warn(f"{cause}, as in OpenSees, so its record never plays. Define that pattern after this line")
    elif pattern.frozen:
        context.warn(f"{cause}, as in OpenSees, and that stays on as a load. To end it: remove loadPattern {key}")


def _hold_supports(context: Context, key: PatternKey, pattern: MultipleSupport) -> None:
    applied = context.state.applied
    reached = {load_set.key: factor for load_set, factor in zip(applied.sets, applied.factors, strict=True)}
    held = [each._replace(value=reached[key, *each]) for each in pattern.loads.settlements if (key, *each) in reached]
    if applied.dt and held and len(held) == len(pattern.loads.settlements):
        context.domain.patterns[key] = Pattern(site=pattern.site, loads=Loads(settlements=held), frozen=1.0)
        context.differs(dynamics.HELD_SUPPORT_MOTION, f"pattern {key}")


@command("setTime", example="setTime 0.0")
def set_time(context: Context, time: float) -> None:
    """Set the time. In a static analysis, this is the load factor from which the next step starts."""
    context.state.time = time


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


@command("initialize", example="initialize")
def initialize(context: Context) -> None:
    """Make every recorder write a row for the state that the analysis starts from."""
    if context.program == "the executable" or context.analysis.settings.kind:
        context.record_without_step()


@command("domainChange", aliases=("updateElementDomain",), example="domainChange")
def domain_change(context: Context) -> None:
    """This command is accepted but not needed, because an analysis notices every change of the model."""
    context.analysis.settings.begin_again()
