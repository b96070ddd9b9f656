"""Materials end to end: they share a stress, and their strains add."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from interpreter.arrays import Floats, Ints
from interpreter.compiled import KernelCall, Operation, While, assigned, cell, checked
from interpreter.compiled.operations import (
    gathered,
    row_scaled,
    scaled,
    zeroed,
)
from interpreter.errors import StepFailure
from interpreter.history import Rows
from interpreter.materials.uniaxial.base import MaterialBatch, Uniaxial
from interpreter.materials.uniaxial.wrappers.composite import CompositeBatch
from interpreter.materials.uniaxial.wrappers.series_balance import SEARCH_COLUMNS, improve, predict

_MOST_TRIALS = 400
# A part with no stiffness is given this fraction of the softest initial one, so that it has a flexibility.
_SLACK = 1e-12


@dataclass(eq=False)
class Series(Uniaxial):
    """As in OpenSees, its parts feel no strain rate."""

    parts: tuple[Uniaxial, ...]

    @classmethod
    def gather(cls, materials: Sequence[Series], which: Ints, rows: Rows) -> MaterialBatch:
        return _SeriesBatch(materials, which, rows)


class _SeriesBatch(CompositeBatch):
    def __init__(self, materials: Sequence[Series], which: Ints, rows: Rows) -> None:
        super().__init__([material.parts for material in materials], which, rows)
        self._tags = np.array([material.tag for material in materials])[which]
        initial = self.parts.initial_tangent
        softest = np.minimum.reduceat(np.where(initial == 0, np.inf, abs(initial)), self.starts)
        self._softest = np.where(np.isinf(softest), 1.0, softest)
        flexibility = 1 / np.where(initial == 0, _SLACK * self._softest[self.point_of], initial)
        total = self.total(flexibility)
        self.initial_tangent = np.divide(1, total, out=np.zeros_like(total), where=total != 0)
        self._shares = flexibility * self.initial_tangent[self.point_of]
        self.linear = self.parts.linear
        self.stress, self.tangent = np.zeros(len(which)), self.initial_tangent.copy()
        self._at_rest = np.zeros(len(initial))
        # These exist even in a linear batch, since an edit may add nonlinear points to it.
        self._whole = rows.store("strain and stress", np.zeros((len(which), 2)))
        self._shared = self.part_rows.store("strain and tangent", np.column_stack([self._at_rest, initial]))

    def stress_operations(self, strain: Floats, rate: Floats, dt: Floats) -> list[Operation]:
        whole, shared, parts = self._whole.trial, self._shared.trial, self.parts
        straining_parts = parts.stress_operations(self.part_strain, self._at_rest, dt)
        if self.linear:
            sharing: list[Operation] = [
                gathered(self.part_strain, strain, self.point_of),
                row_scaled(self.part_strain, self._shares, self.part_strain),
                *straining_parts,
                row_scaled(self.stress, self.tangent, strain),
            ]
        else:
            sharing = self._balancing(strain, straining_parts)
        keeping = zip((*whole.T, *shared.T), (strain, self.stress, self.part_strain, parts.tangent), strict=True)
        return [*sharing, *(scaled(column, values) for column, values in keeping)]

    def _balancing(self, strain: Floats, straining_parts: list[Operation]) -> list[Operation]:
        parts, layout = self.parts, (self.starts, self.counts, self._softest, _SLACK)
        search, moves = np.zeros((len(strain), SEARCH_COLUMNS)), np.zeros((len(self._at_rest), 2))
        before, unbalanced, trial = (self._whole.committed, self._shared.committed), cell(), cell()
        found, whole = (parts.stress, parts.tangent, self.part_strain), (self.stress, self.tangent)
        improving = KernelCall(improve, *layout, *found, moves, search, *whole, trial).into(unbalanced)

        def failure(number: int) -> StepFailure:
            cause = f"the parts of Series material {self._tags[number - 1]} find no common stress"
            return StepFailure(f"{cause} at a strain of {strain[number - 1]:g}", "Try smaller steps.")

        return [
            zeroed(search),
            zeroed(moves),
            KernelCall(predict, *layout, *before, parts.initial_tangent, strain, self.part_strain, search),
            assigned(unbalanced, 1),
            While(unbalanced, [*straining_parts, improving], _MOST_TRIALS, trial),
            checked(unbalanced, failure),
        ]
