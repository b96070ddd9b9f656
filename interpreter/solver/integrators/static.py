"""Static integrators: how far a step goes along the path of equilibrium. Time is the load factor."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Hashable
from typing import NamedTuple

import numpy as np

from interpreter.arrays import Floats, Ints
from interpreter.compiled import KernelCall, Operation, When, cell, plain_kernel
from interpreter.compiled.operations import scaled, sum_of
from interpreter.errors import StepFailure
from interpreter.solver.equations.equilibrium import Equilibrium, Path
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


class Stepped(Integrator):
    """One whose step the script gives. The first of the stepper's numbers is the part of it that is being taken."""

    step: StepSize

    @property
    def steps_back(self) -> bool:
        return self.step.size < 0

    @property
    def is_variable(self) -> bool:
        return self.step.least is not None or self.step.most is not None

    @property
    def variant(self) -> Hashable:
        return type(self), self.is_variable

    def set_numbers(self) -> None:
        self.stepper.numbers[0] = self.stepper.size * self.step.size

    def finishing_operations(self) -> list[Operation]:
        return super().finishing_operations() if self.is_variable else []

    def finish(self, iterations: int) -> None:
        self.step = self.step.after(iterations)
        self.set_numbers()

    def give_up(self, iterations: int) -> None:
        self.finish(iterations)


class LoadControl(Stepped):
    advice = f"{Integrator.advice} If the load has reached its peak, follow it with DisplacementControl."
    sets_the_load = True

    def __init__(self, step: StepSize) -> None:
        self.step = step

    def predicting_operations(self) -> list[Operation]:
        stepper, equilibrium = self.stepper, self.equilibrium
        advancing = sum_of(equilibrium.next_time, equilibrium.time_cell, stepper.numbers[0, ...])
        return [advancing, *stepper.timing(stepper.updating)]


class PathFollowing(Integrator):
    """The load factor is one more unknown, and a subclass gives the equation that decides it."""

    factors_to_predict = True

    @abstractmethod
    def first_factor_operations(self, path: Path) -> list[Operation]:
        """What sets the predictor's change of load factor."""

    @abstractmethod
    def next_factor_operations(self, path: Path, increment: Floats) -> list[Operation]:
        """What sets an iteration's change of load factor. `increment` is its displacement at constant load."""

    @staticmethod
    def reference_of(equilibrium: Equilibrium) -> tuple[Floats, Floats | None]:
        reference, support_rate = equilibrium.reference()
        if not reference.any() and support_rate is None:
            hint = "Add a pattern with a Linear series and some loads, after any loadConst."
            raise StepFailure("this integrator scales the loads that vary, and there are none", hint)
        return reference, support_rate

    def predicting_operations(self) -> list[Operation]:
        stepper, equilibrium, path, is_known = self.stepper, self.equilibrium, self.equilibrium.path, cell()

        def find_reference() -> None:
            path.reference[...], support_rate = PathFollowing.reference_of(equilibrium)
            path.support_rate[...] = 0.0 if support_rate is None else support_rate
            is_known[()] = equilibrium.loading.grows_evenly

        return [
            When(is_known, [], [find_reference]),
            *(stepper.factoring() if stepper.matrix else [stepper.factor]),
            *stepper.solving(path.tangent, path.reference),
            *self.first_factor_operations(path),
            scaled(stepper.vectors.last_change, path.tangent, path.change),
            *self._advancing(),
        ]

    def correcting_operations(self) -> list[Operation]:
        path, increment = self.equilibrium.path, self.stepper.vectors.last_change
        return [
            *self.stepper.solving(path.tangent, path.reference),
            *self.next_factor_operations(path, increment),
            scaled(increment, path.tangent, path.change, add=True),
            *self._advancing(),
        ]

    def added_load_operations(self, out: Floats) -> list[Operation]:
        return [scaled(out, self.equilibrium.path.reference, self.equilibrium.path.change, add=True)]

    def _advancing(self) -> list[Operation]:
        equilibrium = self.equilibrium
        advancing = sum_of(equilibrium.next_time, equilibrium.time_cell, equilibrium.path.change)
        return [advancing, *equilibrium.timing_operations, *self.shifting_operations()]


@plain_kernel
def _control(
    change: Floats,
    unknowns: Ints,
    weights: Floats,
    tangent: Floats,
    rate: float,
    increment: Floats,
    share: float,
    step: float,
) -> bool:
    """The change of load factor by which one degree of freedom moves a `step`, with that share of the increment."""
    moved = 0.0
    for n in range(len(unknowns)):
        rate = rate + weights[n] * tangent[unknowns[n]]
        moved += weights[n] * increment[unknowns[n]] if share else 0.0
    change[0] = (step - moved) / rate if rate else 0.0
    return bool(rate)


class DisplacementControl(Stepped, PathFollowing):
    """Each step moves one degree of freedom by a given amount. `dof` counts from 0."""

    def __init__(self, node: int, dof: int, step: StepSize) -> None:
        self.node, self.dof, self.step = node, dof, step

    @property
    def variant(self) -> Hashable:
        return super().variant, self.node, self.dof

    def _controlling(self, path: Path, increment: Floats, share: float, step: float | Floats) -> list[Operation]:
        dofs, C, is_moved = self.equilibrium.structure.dofs, self.equilibrium.constraints.C, cell()
        if self.node not in dofs.first:
            raise StepFailure(f"DisplacementControl is for node {self.node}, which has been removed")
        number = dofs.first[self.node] + self.dof
        row = slice(*np.searchsorted(C.rows, [number, number + 1]))

        def fail() -> None:
            (tag, name), why = dofs.label(number), "the loads do not move it" if row.stop > row.start else "it is fixed"
            raise StepFailure(f"DisplacementControl cannot move node {tag} in {name}: {why}", "Control another one.")

        rates = C.columns[row], C.values[row], path.tangent, path.support_rate[number, ...]
        call = KernelCall(_control, path.change.reshape(1), *rates, increment, share, step)
        return [call.into(is_moved), When(is_moved, [], [fail])]

    def first_factor_operations(self, path: Path) -> list[Operation]:
        return self._controlling(path, path.tangent, 0.0, self.stepper.numbers[0, ...])

    def next_factor_operations(self, path: Path, increment: Floats) -> list[Operation]:
        return self._controlling(path, increment, 1.0, 0.0)
