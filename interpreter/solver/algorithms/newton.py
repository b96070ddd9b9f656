"""How a step's equations are solved. Each algorithm returns the number of iterations that it took."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import ClassVar, Literal

import numpy as np

from interpreter.arrays import is_bounded
from interpreter.errors import NotConverged
from interpreter.solver.algorithms.convergence import ConvergenceTest
from interpreter.solver.integrators.integrator import Integrator
from interpreter.solver.linalg.storage import Solve

TangentChoice = Literal["current", "initial", "initialThenCurrent"]


@dataclass(eq=False, repr=False)
class Algorithm(ABC):
    """With `once`, the first matrix is kept until the model changes, or until the integrator factors another."""

    tangent: TangentChoice = "current"
    once: bool = False
    _kept: tuple[object, Solve] | None = field(default=None, init=False, repr=False)

    # Whether a convergence test ends its iterations.
    is_tested: ClassVar[bool] = True
    # Whether each iteration factors the tangent.
    renews_tangent: ClassVar[bool] = False

    @abstractmethod
    def iterate(self, step: Integrator, test: ConvergenceTest) -> int: ...

    @property
    def name(self) -> str:
        """As a script spells it."""
        return type(self).__name__.removesuffix("Algorithm")

    def ends_on_tangent(self, iterations: int) -> bool:
        """Whether the matrix that it factored last is, near enough, the tangent at the end of the step."""
        return self.renews_tangent and iterations > 1 and self.tangent != "initial" and not self.once

    def factor(self, step: Integrator, first: bool = True, stiffened: float = 1.0) -> None:
        if self._kept and self._kept[0] == (step.equilibrium.system, step.equilibrium.structure.dt):
            if not step.factors_to_predict:
                step.solve = self._kept[1]
            return
        step.factor(self.tangent == "initial" or (first and self.tangent == "initialThenCurrent"), stiffened)
        if self.once:
            self._kept = (step.equilibrium.system, step.equilibrium.structure.dt), step.solve


def _solve_untested(step: Integrator) -> None:
    increment = step.correct(step.solve(step.residual()))
    if not is_bounded(increment) and not np.isfinite(increment).all():
        raise NotConverged("the displacements are no longer finite")


class LinearAlgorithm(Algorithm):
    """One solution, and no test."""

    is_tested = False

    def iterate(self, step: Integrator, test: ConvergenceTest) -> int:
        self.factor(step)
        _solve_untested(step)
        return 1


class Newton(Algorithm):
    """A new tangent for each iteration."""

    renews_tangent = True

    def iterate(self, step: Integrator, test: ConvergenceTest) -> int:
        if (criterion := test.criterion) and self.tangent == "current" and not self.once:
            test.reset(step.equilibrium)
            if step.iterate_at_once(criterion, test.norms):
                vectors = step.equilibrium.vectors
                if test.passes_by_last_norm(vectors.last_change, vectors.last_residual.copy()):
                    return len(test.norms)
            residual = step.residual()
        else:
            residual = step.residual()
            test.start(step.equilibrium, residual)
        while True:
            self.factor(step, first=not test.norms)
            increment = step.correct(step.solve(residual))
            residual = step.residual()
            if test.passes(increment, residual):
                return len(test.norms)


class ModifiedNewton(Algorithm):
    """One tangent for each step."""

    def iterate(self, step: Integrator, test: ConvergenceTest) -> int:
        residual = step.residual()
        test.start(step.equilibrium, residual)
        self.factor(step)
        while True:
            increment = step.correct(step.solve(residual))
            residual = step.residual()
            if test.passes(increment, residual):
                return len(test.norms)


@dataclass(eq=False, repr=False)
class PeriodicNewton(Algorithm):
    """After each `period` of iterations it takes the tangent `on_renewal`: the current one after the first, too."""

    period: int = 3
    on_renewal: str = "current"

    def iterate(self, step: Integrator, test: ConvergenceTest) -> int:
        residual = step.residual()
        test.start(step.equilibrium, residual)
        self.factor(step)
        while True:
            increment = step.correct(step.solve(residual))
            residual = step.residual()
            if test.passes(increment, residual):
                return len(test.norms)
            if self.on_renewal != "noTangent" and (len(test.norms) - (self.on_renewal == "current")) % self.period == 0:
                step.factor(self.on_renewal == "initial")


@dataclass(eq=False, repr=False)
class ExpressNewton(Algorithm):
    """So many solutions on one tangent for each step, with its stiffness multiplied, and no test."""

    iterations: int = 2
    stiffened: float = 1.0

    is_tested = False

    def iterate(self, step: Integrator, test: ConvergenceTest) -> int:
        self.factor(step, stiffened=self.stiffened)
        for _ in range(self.iterations):
            _solve_untested(step)
        return self.iterations
