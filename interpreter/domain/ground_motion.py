"""The motion of the ground: its displacement, velocity and acceleration, from any of them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from interpreter.domain.rates import Acceleration, Derivative, Integral, SimpsonIntegral, TimeFunction
from interpreter.domain.series import TimeSeries

INTEGRATION_STEP = 0.01


def _strict(history: TimeFunction) -> TimeFunction:
    return history.strictly if isinstance(history, TimeSeries) else history


@dataclass(eq=False, repr=False)
class GroundMotion:
    """A record is read as OpenSees reads it, so a `Path` has ended by its last time.

    Only a displacement that static steps impose keeps its last value then, as a load does.
    """

    displacement: TimeFunction
    velocity: TimeFunction
    acceleration: TimeFunction
    # The step on which what was not given is found.
    dt: float = INTEGRATION_STEP
    # If it is a sum: the motions in it, each after its factor.
    parts: Sequence[tuple[float, GroundMotion]] = ()
    by_simpson: bool = False
    is_in_time_history: bool = False

    def displacement_at(self, time: float) -> float:
        return (_strict(self.displacement) if self.is_in_time_history else self.displacement)(time)

    @cached_property
    def velocity_at(self) -> TimeFunction:
        return _strict(self.velocity)

    @cached_property
    def acceleration_at(self) -> TimeFunction:
        return _strict(self.acceleration)

    @classmethod
    def of(
        cls,
        displacement: TimeSeries | None,
        velocity: TimeSeries | None,
        acceleration: TimeSeries | None,
        dt: float,
        by_simpson: bool = False,
    ) -> GroundMotion:
        """What is not given is integrated from what is, or failing that differentiated, on steps of `dt`."""

        given = velocity or acceleration or displacement
        assert given
        end, integral = given.ends_at, SimpsonIntegral if by_simpson else Integral
        if velocity is not None:
            rate: TimeFunction = velocity
        else:
            rate = integral(acceleration.strictly, dt, end) if acceleration else Derivative(given.strictly, dt, end)
        # As in OpenSees, an integral lasts one step longer than its rate.
        moved = displacement or integral(_strict(rate), dt, end if velocity else end + dt)

        def second_difference(time: float) -> float:
            at = _strict(moved)
            return (at(time + dt) - 2 * at(time) + at(time - dt)) / dt**2

        return cls(
            moved,
            rate,
            acceleration or (Derivative(_strict(rate), dt, end) if velocity else second_difference),
            dt,
            (),
            by_simpson,
        )

    @classmethod
    def of_whole_ground(
        cls, displacement: TimeSeries | None, velocity: TimeSeries | None, acceleration: TimeSeries | None
    ) -> GroundMotion:
        """One of which only the acceleration acts, so that it must be right on any time step."""
        motion, given = cls.of(displacement, velocity, acceleration, INTEGRATION_STEP), velocity or displacement
        if acceleration or not given:
            return motion
        return replace(motion, acceleration=Acceleration(given, given is velocity, given.spacing or motion.dt))

    @classmethod
    def sum_of(cls, parts: list[tuple[float, GroundMotion]]) -> GroundMotion:
        def total(name: str) -> TimeFunction:
            return lambda time: sum(factor * float(getattr(motion, name)(time)) for factor, motion in parts)

        return cls(total("displacement_at"), total("velocity_at"), total("acceleration_at"), parts=parts)

    @property
    def given(self) -> dict[str, TimeSeries]:
        """By option: what the script gave, and not what was integrated or differentiated from it."""
        histories = {"-accel": self.acceleration, "-vel": self.velocity, "-disp": self.displacement}
        return {name: history for name, history in histories.items() if isinstance(history, TimeSeries)}

    def plain_parts(self, factor: float = 1.0) -> Iterator[tuple[float, GroundMotion]]:
        """It as a sum of motions that come straight from time series."""
        if not self.parts:
            yield factor, self
        for share, part in self.parts:
            yield from part.plain_parts(factor * share)

    def follow_steps_of(self, dt: float) -> None:
        """Learn the time step of the analysis."""
        self.is_in_time_history = True
        for _, part in self.parts:
            part.follow_steps_of(dt)
        if isinstance(self.acceleration, Acceleration):
            self.acceleration.dt = dt
