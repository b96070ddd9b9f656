"""The work on vectors that each iteration does, as programs: finding the residual, and applying a correction."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from interpreter.arrays import Floats
from interpreter.compiled import Operation, Program, cell
from interpreter.compiled.operations import added_sparse, scaled, zeroed
from interpreter.solver.equations.constraint_map import ConstraintMap
from interpreter.solver.equations.inertia import MatrixWeights
from interpreter.solver.equations.structure import Structure


class Vectors:
    """What it takes and gives is over the unknowns."""

    def __init__(self, structure: Structure, constraints: ConstraintMap) -> None:
        self._structure, self._C = structure, constraints.C
        self._unbalance = np.zeros(structure.dofs.size)
        self.last_residual, self.last_change = np.zeros((2, constraints.size))
        self._weights, self._shares = MatrixWeights(0.0, 0.0, 0.0), (cell(), cell(), cell())
        self._rule: tuple[float, ...] = ()
        self._factors = [cell() for _ in range(5)]
        self._at_rest = Program(self.residual_operations(in_motion=False), structure.back_end)
        self._moving = Program(self.correcting_operations(in_motion=False), structure.back_end)

    def residual_operations(self, in_motion: bool) -> list[Operation]:
        """What writes `last_residual`."""
        structure, unbalance, C = self._structure, self._unbalance, self._C
        motion = structure.velocity.trial, structure.acceleration.trial
        return [
            *structure.unbalance_operations(unbalance),
            *(structure.inertia.force_operations(unbalance, *motion, -1.0) if in_motion else ()),
            zeroed(self.last_residual),
            added_sparse(self.last_residual, C.columns, C.rows, C.values, unbalance),
        ]

    def correcting_operations(self, in_motion: bool) -> list[Operation]:
        """What applies `last_change`."""
        structure = self._structure
        if not in_motion:
            return [self._expanding(structure.displacement.trial, 1.0)]
        motion = structure.displacement.trial, structure.velocity.trial, structure.acceleration.trial
        return [*map(self._expanding, motion, self._shares)]

    def _expanding(self, full: Floats, factor: float | Floats) -> Operation:
        return added_sparse(full, self._C.rows, self._C.columns, self._C.values, self.last_change, factor)

    def residual(self) -> Floats:
        self._at_rest.run()
        return self.last_residual.copy()

    def move(self, increment: Floats) -> None:
        self.last_change[...] = increment
        self._moving.run()

    @cached_property
    def _in_motion(self) -> Program:
        return Program(self.residual_operations(in_motion=True), self._structure.back_end)

    def residual_in_motion(self) -> Floats:
        if (inertia := self._structure.inertia).follows_tangents:
            inertia.follow_tangents()
        self._in_motion.run()
        return self.last_residual.copy()

    @cached_property
    def _shifting(self) -> Program:
        return Program(self.correcting_operations(in_motion=True), self._structure.back_end)

    def weigh(self, weights: MatrixWeights) -> None:
        if weights is not self._weights:
            for share, value in zip(self._shares, weights, strict=True):
                share[()] = value
            self._weights = weights

    def shift(self, increment: Floats, weights: MatrixWeights) -> None:
        """Add k, c and m times an increment to the displacements, velocities and accelerations."""
        self.weigh(weights)
        self.last_change[...] = increment
        self._shifting.run()

    @cached_property
    def _predicting(self) -> Program:
        structure, jump, w = self._structure, np.zeros(len(self._unbalance)), self._factors
        v, a = structure.velocity.trial, structure.acceleration.trial
        terms = (jump, a, w[1]), (v, a, w[2]), (v, jump, w[3]), (a, jump, w[4])
        return Program([scaled(jump, v, w[0]), *(scaled(*term, add=True) for term in terms)], structure.back_end)

    def predict(self, rule: tuple[float, ...]) -> None:
        """With j = w0 v + w1 a, add w2 a + w3 j to the velocities, and w4 j to the accelerations."""
        if rule is not self._rule:
            for weight, value in zip(self._factors, rule, strict=True):
                weight[()] = value
            self._rule = rule
        self._predicting.run()

    @cached_property
    def _extrapolating(self) -> tuple[Program, Floats]:
        structure, factors = self._structure, np.ones(3)
        operations: list[Operation] = []
        for n, store in enumerate((structure.displacement, structure.velocity, structure.acceleration)):
            now, before = store.trial, store.committed
            operations += (
                scaled(now, before, -1.0, True),
                scaled(now, now, factors[n, ...]),
                scaled(now, before, add=True),
            )
        return Program(operations, structure.back_end), factors

    def extrapolate(self, factors: tuple[float, float, float]) -> None:
        """Multiply the changes of the displacements, velocities and accelerations since the committed state."""
        program, held = self._extrapolating
        held[...] = factors
        program.run()
