"""Algorithms that improve on a fixed tangent with what earlier iterations have shown."""

from __future__ import annotations

from abc import abstractmethod
from dataclasses import dataclass

import numpy as np

from interpreter.arrays import Floats
from interpreter.errors import NotConverged
from interpreter.solver.algorithms.convergence import ConvergenceTest
from interpreter.solver.algorithms.newton import InPython
from interpreter.solver.linalg.storage import Solve
from interpreter.solver.stepper import Stepper

# Each iteration's direction, and the fall of the residual that it brought.
Secants = list[tuple[Floats, Floats]]
# An increment of so many times the first has strayed. An unbalance of this share of the loads is none.
_STRAYED, _BALANCED = 1e8, 1e-4


@dataclass(eq=False, repr=False)
class Accelerated(InPython):
    """After `memory` iterations it starts afresh, with the tangent `on_restart` (none keeps the old one)."""

    memory: int = 10
    on_restart: str = "current"

    @abstractmethod
    def direction(self, solve: Solve, residual: Floats, secants: Secants) -> Floats: ...

    def iterate(self, step: Stepper, test: ConvergenceTest) -> None:
        residual = step.residual()
        test.start(residual)
        self.factor(step)
        secants: Secants = []
        sizes: list[float] = []
        while True:
            if len(secants) > self.memory:
                secants.clear()
                if self.on_restart != "noTangent" and not self.once:
                    step.factor(self.on_restart == "initial")
            direction = self.direction(step.solve, residual, secants)
            increment = step.correct(direction)
            # Path following adds its own share to any direction. What is learnt is the effect of the two together.
            before, residual = residual, step.residual()
            secants.append((direction, before - residual))
            sizes.append(float(np.abs(increment).max(initial=0.0)))
            if test.passes(increment, residual):
                # Beside the sum of such increments, any other is small enough for a relative test.
                has_strayed = test.is_binding and max(sizes) > _STRAYED * sizes[0] > 0
                if has_strayed and not step.equilibrium.unbalance.is_within(_BALANCED, residual):
                    raise NotConverged(f"the iterations diverged, and ended after {len(sizes)} out of equilibrium")
                return check_stagnation(step, increment, residual)


def check_stagnation(step: Stepper, increment: Floats, residual: Floats) -> None:
    """Where there is no equilibrium to find, the updates can cancel the whole increment, and so pass its test."""
    if step.test.is_binding and not step.equilibrium.unbalance.is_within(_BALANCED, residual):
        solve = step.matrix.factors if step.matrix else step.solve
        if np.abs(solve(residual)).max() > 1e3 * np.abs(increment).max():
            raise NotConverged(f"the iterations stagnated after {len(step.test.norms)}, out of equilibrium")


class Broyden(Accelerated):
    """Rank-one updates of the inverse, by Broyden's (1965) "good" formula."""

    def direction(self, solve: Solve, residual: Floats, secants: Secants) -> Floats:
        if not secants:
            self._updates: list[tuple[Floats, Floats]] = []
            return solve(residual)
        increment, fall = secants[-1]
        predicted = self._inverse_times(solve, fall)
        overlap = float(increment @ predicted)
        if abs(overlap) > 1e-12 * float(increment @ increment):
            self._updates.append(((increment - predicted) / overlap, increment))
        return self._inverse_times(solve, residual)

    def _inverse_times(self, solve: Solve, forces: Floats) -> Floats:
        result = solve(forces)
        for correction, increment in self._updates:
            result = result + correction * (increment @ result)
        return result


class BFGS(Accelerated):
    """Symmetric rank-two updates of the inverse (Matthies and Strang 1979), by the two-loop recursion."""

    def direction(self, solve: Solve, residual: Floats, secants: Secants) -> Floats:
        usable = [(increment, fall, work) for increment, fall in secants if (work := float(increment @ fall)) > 0]
        shares = []
        for increment, fall, work in reversed(usable):
            shares.append(float(increment @ residual) / work)
            residual = residual - shares[-1] * fall
        result = solve(residual)
        for (increment, fall, work), share in zip(usable, reversed(shares), strict=True):
            result = result + (share - float(fall @ result) / work) * increment
        return result


@dataclass(eq=False, repr=False)
class SecantNewton(Accelerated):
    """BFGS from the last iteration alone, in its three terms or cut down to two or one (Crisfield 1991, ch. 9).

    With a `cut_out`, an update that strays too far from the plain increment is dropped.
    """

    terms: int = 2
    cut_out: tuple[float, float] | None = None

    def direction(self, solve: Solve, residual: Floats, secants: Secants) -> Floats:
        plain = solve(residual)
        if not secants or not (work := float(secants[-1][0] @ secants[-1][1])):
            return plain
        last, fall = secants[-1]
        left = float(last @ residual) / work
        result = plain - left * solve(fall) if self.terms == 3 else (1 + left) * plain
        again = left - float(fall @ result) / work if self.terms > 1 else 0.0
        if self.cut_out:
            scale, share = self.cut_out
            if not (1 / scale < 1 + left < scale and -share / 2 < again / (1 + left) < share):
                return plain
        return result + again * last
