"""The motion of the ground: its displacement, velocity and acceleration, from any of them."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

from interpreter.domain.series import TimeSeries

History = Callable[[float], float]


class Integral:
    """From time 0, by the trapezoidal rule on steps of `dt`. After `duration` it stays as it is, as in OpenSees."""

    def __init__(self, rate: History, dt: float, duration: float) -> None:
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


@dataclass(frozen=True)
class GroundMotion:
    displacement: History
    velocity: History
    acceleration: History

    @classmethod
    def of(
        cls, displacement: TimeSeries | None, velocity: TimeSeries | None, acceleration: TimeSeries | None, dt: float
    ) -> GroundMotion:
        """What is not given is integrated from what is, or failing that differentiated, on steps of `dt`."""

        def slope(history: History) -> History:
            return lambda time: (history(time + dt / 2) - history(time - dt / 2)) / dt

        duration = min((series.ends_at for series in (velocity or acceleration,) if series), default=math.inf)
        rate = velocity or (
            Integral(acceleration, dt, duration) if acceleration else slope(displacement or (lambda _: 0.0))
        )
        return cls(displacement or Integral(rate, dt, duration), rate, acceleration or slope(rate))

    @classmethod
    def sum_of(cls, parts: list[tuple[float, GroundMotion]]) -> GroundMotion:
        def total(name: str) -> History:
            return lambda time: sum(factor * float(getattr(motion, name)(time)) for factor, motion in parts)

        return cls(total("displacement"), total("velocity"), total("acceleration"))
