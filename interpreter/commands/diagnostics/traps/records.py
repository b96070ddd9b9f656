"""Time steps that are too long to follow a load."""

from collections.abc import Iterator

import numpy as np

from interpreter.commands.diagnostics.traps.trap import Trap
from interpreter.domain.patterns import MultipleSupport, Pattern, UniformExcitation
from interpreter.domain.series import EvenPath, Periodic, Rectangular, TimedPath, TimeSeries
from interpreter.solver.state import State

# A step skips values if it is so many times their spacing.
_SKIPS = 1.5
# What the steps may miss of a record, as a share of its peak. A smooth one loses nothing by being skipped.
_MOST_MISSED = 0.1
_FEWEST_STEPS_A_CYCLE = 4


class Records:
    def __init__(self) -> None:
        # The longest step that each series has been tried on.
        self._tried: dict[TimeSeries, float] = {}

    def skipped(self, state: State, dt: float) -> Iterator[Trap]:
        for key, pattern in state.domain.patterns.items():
            for series in _series_of(pattern) if pattern.frozen is None and pattern.scale else ():
                if dt > self._tried.get(series, 0.0):
                    self._tried[series] = dt
                    if fault := _fault(series, state.time, dt):
                        message = f"the time step {dt:g} is too long for pattern {key}: {fault}"
                        yield Trap(("skips", key), message, explains=(("idle", key),))


def _series_of(pattern: Pattern) -> list[TimeSeries]:
    if isinstance(pattern, MultipleSupport):
        motions = [*pattern.imposed.values()]
    elif isinstance(pattern, UniformExcitation):
        motions = [pattern.motion]
    else:
        return [pattern.series] if pattern.loads else []
    return [series for motion in motions for _, part in motion.plain_parts() for series in part.given.values()]


def _fault(series: TimeSeries, start: float, dt: float) -> str:
    if not isinstance(series, EvenPath | TimedPath | Periodic | Rectangular) or series.ends_at <= start:
        return ""
    if isinstance(series, EvenPath | TimedPath):
        return _fault_of_record(series, start, dt)
    if isinstance(series, Periodic) and series.period < _FEWEST_STEPS_A_CYCLE * dt:
        return f"its series has a period of {series.period:g}. Use a step of {series.period / 20:g} or less."
    if 0 < (duration := series.end - series.start) < dt * (1 - 1e-9):
        return f"its series lasts only {duration:g}. Use a step of {duration / 10:g} or less."
    return ""


def _fault_of_record(series: EvenPath | TimedPath, start: float, dt: float) -> str:
    if len(series.values) < 3 or dt < _SKIPS * series.spacing:
        return ""
    values = np.array(series.values)
    times = (
        series.start + series.dt * np.arange(len(values)) if isinstance(series, EvenPath) else np.array(series.times)
    )
    gaps = np.sort(np.diff(times))
    spacing = float(gaps[len(gaps) // 2])
    if not spacing or dt < _SKIPS * spacing or not (peak := np.abs(values).max()):
        return ""
    # The analysis sees a straight line from the step before each value to the step after it.
    steps, share = np.divmod((times - start) / dt, 1.0)
    before, after = (np.interp(start + dt * (steps + n), times, values) for n in (0, 1))
    missed = (np.abs(before + share * (after - before) - values) * (times >= start)).max() / peak
    if missed <= _MOST_MISSED:
        return ""
    cause = f"its record has a value every {spacing:g}, and the steps miss it by up to {missed:.0%} of its peak"
    return f"{cause}. Use a step of {spacing:g} or less."
