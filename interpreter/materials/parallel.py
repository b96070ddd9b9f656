"""Materials side by side: they share a strain, and their stresses add."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from interpreter.arrays import Floats, Ints
from interpreter.history import Rows
from interpreter.materials.composite import CompositeBatch
from interpreter.materials.uniaxial import MaterialBatch, Uniaxial


@dataclass(eq=False)
class Parallel(Uniaxial):
    parts: tuple[Uniaxial, ...]
    factors: tuple[float, ...]

    @classmethod
    def gather(cls, materials: Sequence[Parallel], which: Ints, rows: Rows) -> MaterialBatch:
        return _ParallelBatch(materials, which, rows)


class _ParallelBatch(CompositeBatch):
    def __init__(self, materials: Sequence[Parallel], which: Ints, rows: Rows) -> None:
        super().__init__([material.parts for material in materials], which, rows)
        self._factors = np.array([factor for material in materials for factor in material.factors])[self.entry_of]
        self.linear = self.parts.linear
        self.initial_tangent = self.total(self._factors * self.parts.initial_tangent)
        self._add_up()

    def update(self, strain: Floats, rate: Floats, dt: float) -> None:
        self.part_strain = strain[self.point_of]
        self.parts.update(self.part_strain, rate[self.point_of], dt)
        self._add_up()

    def _add_up(self) -> None:
        self.stress = self.total(self._factors * self.parts.stress)
        self.tangent = self.total(self._factors * self.parts.tangent)
        if self.parts.viscosity is not None:
            self.viscosity = self.total(self._factors * self.parts.viscosity)
