"""Integrals and derivatives of what varies in time."""

from __future__ import annotations

import math
from collections.abc import Callable

from interpreter.domain.series import TimeSeries

TimeFunction = Callable[[float], float]
# The trapezoidal rule goes through every step from time 0, however late the record starts.
_MOST_STEPS = 1e6


class Integral:
    """From time 0, by the trapezoidal rule on steps of `dt`. After `duration` it stays as it is, as in OpenSees."""

    def __init__(self, rate: TimeFunction, dt: float, duration: float) -> None:
        self._rate, self._dt, self._duration = rate, dt, duration
        # Time mostly moves on, so only the place reached is kept.
        self._steps, self._total = 0, 0.0

    def _over_step(self, step: int) -> float:
        return self._dt * (self._rate(step * self._dt) + self._rate((step + 1) * self._dt)) / 2

    def __call__(self, time: float) -> float:
        steps, part = divmod(min(max(time, 0.0), self._duration) / self._dt, 1)
        while self._steps != steps:
            forward = self._steps < steps
            self._total += self._over_step(self._steps) if forward else -self._over_step(self._steps - 1)
            self._steps += 1 if forward else -1
        return self._total + part * self._over_step(self._steps)


class SimpsonIntegral:
    """The same by Simpson's rule. Each value builds on the last but one, so the odd and the even ones can part."""

    def __init__(self, rate: TimeFunction, dt: float, duration: float) -> None:
        self._rate, self._dt, self._duration = rate, dt, duration
        self._totals = [0.0, dt * (2 * rate(0.0) + rate(dt)) / 3]

    def __call__(self, time: float) -> float:
        steps, part = divmod(min(max(time, 0.0), self._duration) / self._dt, 1)
        totals, rate, dt = self._totals, self._rate, self._dt
        for n in range(len(totals), int(steps) + 2):
            totals.append(totals[-2] + dt * (rate((n - 2) * dt) + 4 * rate((n - 1) * dt) + rate(n * dt)) / 3)
        return totals[int(steps)] + part * (totals[int(steps) + 1] - totals[int(steps)])


class Derivative:
    """The rate whose `Integral` is the given history: from rest, by the trapezoidal rule read backwards.

    That is the velocity which Newmark's average acceleration gives a node on the same steps, and OpenSees' choice.
    """

    def __init__(self, history: TimeFunction, dt: float, duration: float) -> None:
        self._history, self._dt, self._duration = history, dt, duration
        self._steps, self._rate = 0, 0.0

    def _twice_mean(self, step: int) -> float:
        return 2 * (self._history((step + 1) * self._dt) - self._history(step * self._dt)) / self._dt

    def __call__(self, time: float) -> float:
        if time > self._duration:
            return 0.0
        steps, part = divmod(max(time, 0.0) / self._dt, 1)
        while self._steps != steps:
            forward = self._steps < steps
            self._rate = self._twice_mean(self._steps - (not forward)) - self._rate
            self._steps += 1 if forward else -1
        return self._rate + part * (self._twice_mean(self._steps) - 2 * self._rate)


class Differences:
    """Central differences of a displacement, or of a velocity. Before 0 and after its last value it stays as it is.

    On the steps of the analysis they lose nothing: a jump in velocity becomes one step of acceleration.
    """

    def __init__(self, series: TimeSeries, is_velocity: bool = False) -> None:
        self._series, self._is_velocity = series, is_velocity
        # At the very end, round-off decides whether a series has dropped to 0.
        self._end = series.last_time * (1 - 1e-12)

    def _around(self, time: float, dt: float) -> tuple[float, float]:
        before, now, after = (self._series(min(max(t, 0.0), self._end)) for t in (time - dt, time, time + dt))
        slope = (after - before) / (2 * dt)
        return (now, slope) if self._is_velocity else (slope, (after - 2 * now + before) / dt**2)

    def rates(self, time: float, dt: float) -> tuple[float, float]:
        """The velocity and the acceleration."""
        velocity, acceleration = self._around(time, dt)
        if time >= 2 * dt:
            return velocity, acceleration
        # An integrator starts with no acceleration, so that of time 0 is added to the first step's.
        first = self._around(0.0, dt)[1]
        if time >= dt:
            return velocity, acceleration + first * (2 - time / dt)
        return velocity, (self._around(dt, dt)[1] + first) * max(time / dt, 0.0)


class Acceleration:
    """That of a displacement or a velocity, for an analysis on steps of `dt`.

    OpenSees differentiates a record on its own steps by the trapezoidal rule, and so does this where that is sound.
    The result swings about the true one from each value to the next. So it is of no use to an analysis that skips
    values, nor after a jump, such as that at the end of the record. Central differences then serve.
    """

    def __init__(self, series: TimeSeries, is_velocity: bool, dt: float) -> None:
        self.dt = dt
        self._differences, self._spacing = Differences(series, is_velocity), series.spacing
        velocity = series if is_velocity else Derivative(series, self._spacing, series.ends_at)
        self._trapezoidal = Derivative(velocity, self._spacing, series.ends_at)
        end = series.last_time - 2 * self._spacing
        self._sound_until = end if self._spacing and self._swings_little(end) else -math.inf

    def _swings_little(self, end: float) -> bool:
        if end > _MOST_STEPS * self._spacing:
            return False
        times = [step * self._spacing for step in range(int(max(end, 0.0) / self._spacing) + 1)]
        central = [self._differences.rates(time, self._spacing)[1] for time in times]
        swing = max(abs(self._trapezoidal(time) - value) for time, value in zip(times, central, strict=True))
        return swing <= max(map(abs, central))

    @property
    def is_as_in_opensees(self) -> bool:
        """Until the record ends, and on steps no longer than its own."""
        return self._sound_until > 0

    def __call__(self, time: float) -> float:
        if time <= self._sound_until and self.dt <= self._spacing * (1 + 1e-9):
            return self._trapezoidal(time)
        return self._differences.rates(time, max(self.dt, self._spacing))[1]
