"""Saying so when a step lands on an end of a series, and OpenSees would apply no load there."""

from dsl.source import Site
from interpreter.commands.diagnostics.differences.series import LAST_VALUE, ROUNDED_END
from interpreter.commands.framework.context import Context
from interpreter.domain.patterns import MultipleSupport, Pattern, UniformExcitation
from interpreter.domain.series import Bounded, EvenPath, TimeSeries

# As shares of the peak. One value among the many of a ground's acceleration must be large to show in the results.
_LEAST_LOAD, _LEAST_ACCELERATION = 1e-4, 0.05


def watch_ends(context: Context, series: Bounded, site: Site) -> None:
    """A series is also read for plots and integrals, so the note waits for a step to be committed at that time."""

    def after_step() -> None:
        time, patterns = context.state.time, context.domain.patterns.values()
        if lost := abs(series(time) - series.strictly(time)):
            shares = [share for pattern in patterns if (share := _least_share(pattern, series))]
            if shares and lost > min(shares) * series.peak:
                is_last = isinstance(series, EvenPath) and time > series.start
                context.differs(LAST_VALUE if is_last else ROUNDED_END, f"time {time:g}", site)

    series.on_end = lambda: context.after_step.add(after_step)


def _least_share(pattern: Pattern, series: TimeSeries) -> float:
    """0 if the pattern does not follow the series."""
    if pattern.frozen is not None or not pattern.scale:
        return 0.0
    if isinstance(pattern, UniformExcitation):
        return _LEAST_ACCELERATION * (pattern.motion.acceleration is series)
    if isinstance(pattern, MultipleSupport):
        parts = [part for motion in pattern.imposed.values() for _, part in motion.plain_parts()]
        if any(part.displacement is series for part in parts):
            return _LEAST_LOAD
        return _LEAST_ACCELERATION * any(series in part.given.values() for part in parts)
    return _LEAST_LOAD * (pattern.series is series and bool(pattern.loads))
