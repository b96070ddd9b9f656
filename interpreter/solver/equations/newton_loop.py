"""Newton's usual iterations as one program, made of the operations that the iterations in Python run one by one.

It only goes on while an iteration plainly fails the test. The last one is left to the test itself, and anything rare,
such as a matrix that needs pivoting, to the loop in Python.
"""

from __future__ import annotations

import math
from typing import Any, TypeAlias

import numpy as np

from interpreter.arrays import Floats
from interpreter.compiled import KernelCall, Operation, Program, When, While, assigned, cell, variant_kernel
from interpreter.compiled.operations import scaled
from interpreter.solver.equations.inertia import MatrixWeights
from interpreter.solver.equations.system import System
from interpreter.solver.equations.tangent_matrix import TangentMatrix
from interpreter.solver.linalg.storage import InPlace, Solve

DISPLACEMENT, UNBALANCE, ENERGY = range(3)
# One of those measures, its tolerance, and the most iterations.
Criterion: TypeAlias = tuple[int, float, int]
# Ctrl-C is seen only between calls.
_MOST_AT_ONCE = 16
# The places in `_tally`. The norms follow.
_COUNT, _NORMS = range(2)


@variant_kernel(reorders_sums=True)
def _fails(increment: Floats, residual: Floats, measure: float, tolerance: float, tally: Floats) -> bool:
    """Adds the norm to the tally."""
    first = residual if measure == UNBALANCE else increment
    second = increment if measure == DISPLACEMENT else residual
    total = 0.0
    for n in range(len(first)):
        total += first[n] * second[n]
    norm = abs(total) / 2 if measure == ENERGY else math.sqrt(total)
    tally[_NORMS + int(tally[_COUNT])] = norm
    tally[_COUNT] += 1
    return tolerance < norm < math.inf


class NewtonLoop:
    def __init__(self, system: System, matrix: TangentMatrix, in_place: InPlace, in_motion: bool) -> None:
        self._system, self._structure, self._vectors = system, system.structure, system.vectors
        self.matrix, self.update_operations, self._accept = matrix, system.structure.update_operations, in_place.accept
        self._tally, self._criterion = np.zeros(_NORMS + _MOST_AT_ONCE), (DISPLACEMENT, -1.0, 0)
        self._cells = measure, tolerance, limit = cell(), cell(), cell()
        self._is_sound, goes_on, vectors = cell(), cell(), self._vectors
        # A memoryview reads and writes single numbers in half the time of an array.
        self._quick_tally: Any = self._tally.data
        self._dt: Any = self._structure.dt_cell.reshape(1).data
        follows = in_motion and system.inertia.follows_tangents
        finding_residual = vectors.residual_operations(in_motion)
        iteration: list[Operation] = [
            scaled(in_place.vector, vectors.last_residual),
            in_place.substitute,
            scaled(vectors.last_change, in_place.vector),
            *vectors.correcting_operations(in_motion),
            *self.update_operations,
            *([self._follow_tangents] if follows else ()),
            *finding_residual,
            KernelCall(_fails, vectors.last_change, vectors.last_residual, measure, tolerance, self._tally).into(
                goes_on
            ),
        ]
        factoring: list[Operation] = [*in_place.assembling, in_place.factor.into(self._is_sound)]
        operations: list[Operation] = [
            *([system.inertia.follow_tangents] if follows else ()),
            *finding_residual,
            assigned(goes_on, 1),
            While(goes_on, [*factoring, When(self._is_sound, iteration, [assigned(goes_on, 0)])], limit),
        ]
        self._program, self._follows = Program(operations, self._structure.back_end), follows

    def _follow_tangents(self) -> None:
        self._structure.tangents.updates += 1
        self._system.inertia.follow_tangents()

    def run(self, weights: MatrixWeights | None, criterion: Criterion, norms: list[float]) -> Solve | None:
        """The norm of each iteration is added to `norms`.

        If it gives a solver, the last iteration, with the vectors' `last_change` and `last_residual`, is to be judged.
        """
        if criterion is not self._criterion:
            self._criterion = measure, tolerance, most = criterion
            for own, value in zip(self._cells, (measure, tolerance, min(most, _MOST_AT_ONCE)), strict=True):
                own[()] = value
        structure, tally = self._structure, self._quick_tally
        if weights:
            self._vectors.weigh(weights)
        self.matrix.weigh(weights)
        self._dt[0], tally[_COUNT] = structure.dt, 0.0
        try:
            self._program.run()
        except BaseException:
            structure.tangents.updates += 1
            raise
        finally:
            count = int(tally[_COUNT])
            norms += tally[_NORMS : _NORMS + count].tolist()
            self._system.factorisations += count
        structure.tangents.updates += not self._follows
        return self._accept() if self._is_sound else None
