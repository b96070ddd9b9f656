"""Static integrators: how far a step goes along the path of equilibrium. Time is the load factor."""

from __future__ import annotations

from abc import abstractmethod
from typing import NamedTuple

import numpy as np

from interpreter.arrays import Floats
from interpreter.errors import StepFailure
from interpreter.solver.equations.equilibrium import Equilibrium
from interpreter.solver.equations.newton_loop import Criterion
from interpreter.solver.integrators.integrator import Integrator


class StepSize(NamedTuple):
    """A step that grows or shrinks, within bounds, so as to take about the wanted number of iterations."""

    size: float
    wanted_iterations: int = 1
    least: float | None = None
    most: float | None = None

    def after(self, iterations: int) -> StepSize:
        if self.least is None and self.most is None:
            return self
        least = self.size if self.least is None else self.least
        most = self.size if self.most is None else self.most
        size = self.size * self.wanted_iterations / max(iterations, 1)
        return StepSize(least if size < least else min(size, most), self.wanted_iterations, least, most)


class LoadControl(Integrator):
    advice = f"{Integrator.advice} If the load has reached its peak, follow it with DisplacementControl."

    def __init__(self, step: StepSize) -> None:
        self.step = step

    def predict(self, size: float) -> None:
        equilibrium = self.equilibrium
        if equilibrium.set_time(equilibrium.time + size * self.step.size):
            equilibrium.structure.update()

    def iterate_at_once(self, criterion: Criterion, norms: list[float]) -> bool:
        loop = self.equilibrium.newton_loop(in_motion=False)
        if loop and (solve := loop.run(None, criterion, norms)):
            self.solve = solve
            return True
        return False

    def finish(self, iterations: int) -> None:
        self.step = self.step.after(iterations)

    def give_up(self, iterations: int) -> None:
        self.step = self.step.after(iterations)


class PathFollowing(Integrator):
    """The load factor is one more unknown, and a subclass gives the equation that decides it."""

    factors_to_predict = True
    _reference: Floats
    # How a unit of load factor moves the supports (full), if it does.
    support_rate: Floats | None

    @abstractmethod
    def first_factor(self, tangent: Floats, size: float) -> float:
        """The predictor's change of load factor. `tangent` is the displacement for a unit change."""

    @abstractmethod
    def next_factor(self, tangent: Floats, increment: Floats) -> float:
        """An iteration's change of load factor. `increment` is its displacement at constant load."""

    @staticmethod
    def reference_of(equilibrium: Equilibrium) -> tuple[Floats, Floats | None]:
        reference, support_rate = equilibrium.reference()
        if not reference.any() and support_rate is None:
            hint = "Add a pattern with a Linear series and some loads, after any loadConst."
            raise StepFailure("this integrator scales the loads that vary, and there are none", hint)
        return reference, support_rate

    def predict(self, size: float) -> None:
        self._reference, self.support_rate = self.reference_of(self.equilibrium)
        self.factor()
        tangent = self.solve(self._reference)
        change = self.first_factor(tangent, size)
        self._advance(change, change * tangent)

    def correct(self, increment: Floats) -> Floats:
        tangent = self.solve(self._reference)
        change = self.next_factor(tangent, increment)
        increment = increment + change * tangent
        self._advance(change, increment)
        return increment

    def load_added_since(self, time: float) -> Floats | float:
        return (self.equilibrium.time - time) * self._reference

    def _advance(self, change: float, increment: Floats) -> None:
        self.equilibrium.set_time(self.equilibrium.time + change)
        self.equilibrium.move(increment)


class DisplacementControl(PathFollowing):
    """Each step moves one degree of freedom by a given amount. `dof` counts from 0."""

    def __init__(self, node: int, dof: int, step: StepSize) -> None:
        self.node, self.dof, self.step = node, dof, step

    def predict(self, size: float) -> None:
        first = self.equilibrium.structure.dofs.first
        if self.node not in first:
            raise StepFailure(f"DisplacementControl is for node {self.node}, which has been removed")
        self._number = first[self.node] + self.dof
        C = self.equilibrium.constraints.C
        row = slice(*np.searchsorted(C.rows, [self._number, self._number + 1]))
        self._unknowns, self._weights = C.columns[row], C.values[row]
        super().predict(size)

    def _rate(self, tangent: Floats) -> float:
        rate = float(self._weights @ tangent[self._unknowns])
        if self.support_rate is not None:
            rate += float(self.support_rate[self._number])
        if not rate:
            tag, name = self.equilibrium.structure.dofs.label(self._number)
            why = "the loads do not move it" if len(self._unknowns) else "it is fixed"
            raise StepFailure(f"DisplacementControl cannot move node {tag} in {name}: {why}", "Control another one.")
        return rate

    def first_factor(self, tangent: Floats, size: float) -> float:
        return size * self.step.size / self._rate(tangent)

    def next_factor(self, tangent: Floats, increment: Floats) -> float:
        return -float(self._weights @ increment[self._unknowns]) / self._rate(tangent)

    def finish(self, iterations: int) -> None:
        self.step = self.step.after(iterations)

    def give_up(self, iterations: int) -> None:
        self.step = self.step.after(iterations)
