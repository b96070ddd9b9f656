"""How a step's equations are solved. Each algorithm returns the number of iterations that it took."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from interpreter.errors import NotConverged
from interpreter.solver.convergence import ConvergenceTest
from interpreter.solver.integrator import Integrator
from interpreter.solver.storage import Solve

Tangent = Literal["current", "initial", "initialThenCurrent"]


@dataclass
class Algorithm(ABC):
    """With `once`, the first matrix is kept until the model changes."""

    tangent: Tangent = "current"
    once: bool = False
    _kept: tuple[object, Solve] | None = field(default=None, init=False, repr=False)

    @abstractmethod
    def iterate(self, step: Integrator, test: ConvergenceTest) -> int: ...

    def factor(self, step: Integrator, first: bool = True) -> None:
        if self._kept and self._kept[0] == (step.equilibrium.system, step.equilibrium.structure.dt):
            step.solve = self._kept[1]
            return
        step.factor(self.tangent == "initial" or (first and self.tangent == "initialThenCurrent"))
        if self.once:
            self._kept = (step.equilibrium.system, step.equilibrium.structure.dt), step.solve


class Linear(Algorithm):
    """One solution, and no test."""

    def iterate(self, step: Integrator, test: ConvergenceTest) -> int:
        self.factor(step)
        if not np.isfinite(step.correct(step.solve(step.residual()))).all():
            raise NotConverged("the displacements are no longer finite")
        return 1


class Newton(Algorithm):
    """A new tangent for each iteration."""

    def iterate(self, step: Integrator, test: ConvergenceTest) -> int:
        residual = step.residual()
        test.start(step.equilibrium.structure, residual)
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
        test.start(step.equilibrium.structure, residual)
        self.factor(step)
        while True:
            increment = step.correct(step.solve(residual))
            residual = step.residual()
            if test.passes(increment, residual):
                return len(test.norms)
