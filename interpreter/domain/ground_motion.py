"""The motion of the ground: its displacement, velocity and acceleration, from any of them."""

from __future__ import annotations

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


class Derivative:
    """The rate whose `Integral` is the given history: from rest, by the trapezoidal rule read backwards.

    That is the velocity which Newmark's average acceleration gives a node on the same steps, and OpenSees' choice.
    """

    def __init__(self, history: History, dt: float, duration: float) -> None:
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


@dataclass(eq=False, repr=False)
class GroundMotion:
    displacement: History
    velocity: History
    acceleration: History

    @classmethod
    def of(
        cls, displacement: TimeSeries | None, velocity: TimeSeries | None, acceleration: TimeSeries | None, dt: float
    ) -> GroundMotion:
        """What is not given is integrated from what is, or failing that differentiated, on steps of `dt`."""

        given = velocity or acceleration or displacement
        assert given
        end = given.ends_at
        if velocity is not None:
            rate: History = velocity
        else:
            rate = Integral(acceleration, dt, end) if acceleration else Derivative(given, dt, end)
        moved = displacement or Integral(rate, dt, end)

        def second_difference(time: float) -> float:
            return (moved(time + dt) - 2 * moved(time) + moved(time - dt)) / dt**2

        return cls(moved, rate, acceleration or (Derivative(rate, dt, end) if velocity else second_difference))

    @classmethod
    def sum_of(cls, parts: list[tuple[float, GroundMotion]]) -> GroundMotion:
        def total(name: str) -> History:
            return lambda time: sum(factor * float(getattr(motion, name)(time)) for factor, motion in parts)

        return cls(total("displacement"), total("velocity"), total("acceleration"))
