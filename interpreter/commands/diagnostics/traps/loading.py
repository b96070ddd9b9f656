"""Loads that go on growing in a later stage, and loads that never act."""

from collections.abc import Collection, Hashable, Iterator

from interpreter.commands.diagnostics.traps.trap import Trap
from interpreter.domain.model import PatternKey
from interpreter.domain.patterns import Loads, MultipleSupport, Pattern
from interpreter.domain.series import LinearSeries
from interpreter.solver.integrators.integrator import Integrator
from interpreter.solver.integrators.static import LoadControl
from interpreter.solver.state import State


def _name(key: PatternKey, pattern: Pattern) -> str:
    return f"pattern {key}" if isinstance(key, int) else f"the load from {pattern.site}"


def _growing(state: State) -> dict[PatternKey, Pattern]:
    return {
        key: pattern
        for key, pattern in state.domain.patterns.items()
        if type(pattern) is Pattern and pattern.frozen is None and isinstance(pattern.series, LinearSeries)
        if pattern.loads and pattern.factor(1.0)
    }


def _count(loads: Loads) -> int:
    return len(loads.nodal) + len(loads.on_elements) + len(loads.settlements)


def growing_in_statics(state: State, integrator: Integrator) -> Iterator[Trap]:
    """A stage that brings new loads, while those of the stage before still follow the load factor."""
    applied = {load_set.key: _count(load_set.loads) for load_set in state.applied.sets}
    earlier = [(key, pattern) for key, pattern in _growing(state).items() if state.factor_of(key)]
    if not earlier:
        return
    key, pattern = earlier[0]
    # With a step of 0 nothing grows, and after `setTime` all the loads are being applied afresh.
    if isinstance(integrator, LoadControl) and (
        not integrator.step.size or pattern.factor(state.time) != state.factor_of(key)
    ):
        return
    for new_key, new in state.domain.patterns.items():
        if new.frozen is None and _count(new.loads) > applied.get(new_key, 0) and type(new) is Pattern:
            cause = f"{_name(key, pattern)} was applied in an earlier stage and is not held"
            remedy = "To hold it, as for gravity, put `loadConst -time 0` before the new loads."
            site = None if new_key in applied else new.site
            yield Trap(("grows", key), f"{cause}, so it is scaled along with the new loads. {remedy}", site)
            return


def growing_in_time(state: State) -> Iterator[Trap]:
    """A load that is in proportion to time, under a ground motion or left over from a static stage."""
    shaking = [key for key, p in state.domain.patterns.items() if type(p) is not Pattern and p.frozen is None]
    for key, pattern in _growing(state).items():
        cause = f"{_name(key, pattern)} has a Linear series and is not held, so it grows with the time"
        if state.factor_of(key) and (shaking or not state.applied.dt):
            remedy = "To hold it, as for gravity, put `loadConst -time 0` after the analysis that applies it."
        elif shaking:
            remedy = "For gravity, apply it in a static analysis first, and then hold it with `loadConst -time 0`."
        else:
            continue
        # The same omission may start the record late, and so leave it idle.
        idle = tuple(("idle", other) for other in shaking)
        yield Trap(("grows", key), f"{cause} all through the time history. {remedy}", pattern.site, idle)
        return


def never_applied(state: State, acted: Collection[Hashable] | None) -> Iterator[Trap]:
    """Of a model that was analysed. `acted` holds the patterns that have had a factor, if that is known."""
    if not state.is_analysed or state.applied.case is not None or state.applied.mode is not None:
        return
    applied = {load_set.key: load_set.loads for load_set in state.applied.sets}
    for key, pattern in state.domain.patterns.items():
        if not _should_act(pattern):
            continue
        name = f"pattern {key}" if isinstance(key, int) else "the load here"
        if key not in applied:
            yield Trap(("unused", key), f"{name} is never applied: no `analyze` follows it", pattern.site)
        elif len(pattern.loads.nodal) > len(applied[key].nodal):
            cause = f"the last load on node {pattern.loads.nodal[-1].node} is never applied"
            yield Trap(("unused", key), f"{cause}: no `analyze` follows it", pattern.site)
        elif acted is not None and key not in acted and state.time:
            what, remedy = "factor", "Check the times of its series."
            if type(pattern) is not Pattern:
                what, remedy = "time series", "Is `loadConst -time 0` missing before it?"
            cause = f"{name} is never applied: its {what} is 0 at every step, up to time {state.time:g}"
            yield Trap(("idle", key), f"{cause}. {remedy}", pattern.site)


def _should_act(pattern: Pattern) -> bool:
    """`loadConst` itself speaks of the patterns that it holds at zero."""
    has_loads = bool(pattern.loads) or type(pattern) is not Pattern
    return has_loads and bool(pattern.scale) and pattern.frozen is None and not isinstance(pattern, MultipleSupport)
