"""How a step's equations are solved."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import ClassVar, Literal, cast

import numpy as np

from interpreter.arrays import Floats, is_bounded
from interpreter.compiled import Operation, When, While, assigned, cell
from interpreter.compiled.operations import is_finite, sum_of_squares
from interpreter.errors import NotConverged
from interpreter.solver.algorithms.convergence import ConvergenceTest
from interpreter.solver.linalg.storage import Solve
from interpreter.solver.stepper import Stepper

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
    def operations(self, step: Stepper) -> list[Operation]:
        """What solves a step that has been predicted."""

    @property
    def variant(self) -> Hashable:
        """Algorithms of one variant give the same operations."""
        return type(self), self.tangent, self.once

    @property
    def keeps_to_one_matrix(self) -> bool:
        """It is always the tangent or always the initial stiffness, so that kernels can factor it."""
        return self.tangent != "initialThenCurrent" and not self.once

    @property
    def name(self) -> str:
        """As a script spells it."""
        return type(self).__name__.removesuffix("Algorithm")

    def ends_on_tangent(self, iterations: int) -> bool:
        """Whether the matrix that it factored last is, near enough, the tangent at the end of the step."""
        return self.renews_tangent and iterations > 1 and self.tangent != "initial" and not self.once

    def factor(self, step: Stepper, first: bool = True, stiffened: float = 1.0) -> None:
        if self._kept and self._kept[0] == (step.equilibrium.system, step.structure.dt):
            if not step.integrator.factors_to_predict:
                step.solve = self._kept[1]
            return
        step.factor(self.tangent == "initial" or (first and self.tangent == "initialThenCurrent"), stiffened)
        if self.once:
            self._kept = (step.equilibrium.system, step.structure.dt), step.solve


def until_it_passes(
    step: Stepper, first: list[Operation], direction: list[Operation], amending: Sequence[Operation] = ()
) -> list[Operation]:
    """After the `first` operations, iterations whose `direction` takes the last residual to the next change.

    Before the test sees that change and the residual after it, `amending` may alter both.
    """
    goes_on = cell()
    judging = step.test.judging_operations(step, goes_on)
    iteration = [*direction, *step.correcting, *step.finding_residual, *amending, *judging]
    starting: list[Operation] = [
        *step.finding_residual,
        *step.test.starting_operations(step),
        *first,
        assigned(goes_on, 1),
    ]
    return [*starting, While(goes_on, iteration, np.array(np.inf))]


def _solving(step: Stepper) -> list[Operation]:
    return step.solving(step.vectors.last_change, step.vectors.last_residual)


def _check_finite(increment: Floats) -> None:
    if not is_bounded(increment) and not np.isfinite(increment).all():
        raise NotConverged("the displacements are no longer finite")


class LinearAlgorithm(Algorithm):
    """One solution, and no test."""

    is_tested = False

    def operations(self, step: Stepper) -> list[Operation]:
        increment, total, is_sound = step.vectors.last_change, cell(), cell()
        return [
            *step.factoring(),
            *step.finding_residual,
            *_solving(step),
            *step.correcting,
            *sum_of_squares(total, [increment]),
            is_finite(total, total).into(is_sound),
            When(is_sound, [], [lambda: _check_finite(increment)]),
        ]


class Newton(Algorithm):
    """A new tangent for each iteration."""

    renews_tangent = True

    def operations(self, step: Stepper) -> list[Operation]:
        return until_it_passes(step, [], [*step.factoring(), *_solving(step)])


class ModifiedNewton(Algorithm):
    """One tangent for each step."""

    def operations(self, step: Stepper) -> list[Operation]:
        return until_it_passes(step, step.factoring(), _solving(step))


class InPython(Algorithm):
    """One that is written as a loop in Python, on the stepper's parts."""

    @abstractmethod
    def iterate(self, step: Stepper, test: ConvergenceTest) -> None: ...

    def operations(self, step: Stepper) -> list[Operation]:
        return [lambda: cast(InPython, step.algorithm).iterate(step, step.test)]

    @property
    def keeps_to_one_matrix(self) -> bool:
        return False


@dataclass(eq=False, repr=False)
class PeriodicNewton(InPython):
    """After each `period` of iterations it takes the tangent `on_renewal`: the current one after the first, too."""

    period: int = 3
    on_renewal: str = "current"

    def iterate(self, step: Stepper, test: ConvergenceTest) -> None:
        residual = step.residual()
        test.start(residual)
        self.factor(step)
        while True:
            increment = step.correct(step.solve(residual))
            residual = step.residual()
            if test.passes(increment, residual):
                return
            if self.on_renewal != "noTangent" and (len(test.norms) - (self.on_renewal == "current")) % self.period == 0:
                step.factor(self.on_renewal == "initial")


@dataclass(eq=False, repr=False)
class ExpressNewton(InPython):
    """So many solutions on one tangent for each step, with its stiffness multiplied, and no test."""

    iterations: int = 2
    stiffened: float = 1.0

    is_tested = False

    def iterate(self, step: Stepper, test: ConvergenceTest) -> None:
        self.factor(step, stiffened=self.stiffened)
        for _ in range(self.iterations):
            _check_finite(step.correct(step.solve(step.residual())))
