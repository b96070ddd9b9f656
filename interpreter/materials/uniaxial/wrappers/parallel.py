"""Materials side by side: they share a strain, and their stresses add."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from interpreter.arrays import Floats, Ints
from interpreter.compiled import Operation, run_once
from interpreter.compiled.operations import (
    added_sparse,
    gathered,
    zeroed,
)
from interpreter.history import Rows
from interpreter.materials.uniaxial.base import MaterialBatch, Uniaxial
from interpreter.materials.uniaxial.wrappers.composite import CompositeBatch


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
        self.stress, self.tangent = np.zeros((2, len(which)))
        self.viscosity = None if self.parts.viscosity is None else np.zeros(len(which))
        run_once(self._adding_up())

    def stress_operations(self, strain: Floats, rate: Floats, dt: Floats) -> list[Operation]:
        part_rate = np.zeros(len(self.point_of))
        return [
            gathered(self.part_strain, strain, self.point_of),
            gathered(part_rate, rate, self.point_of),
            *self.parts.stress_operations(self.part_strain, part_rate, dt),
            *self._adding_up(),
        ]

    def _adding_up(self) -> list[Operation]:
        parts, every = self.parts, np.arange(len(self.point_of))
        operations: list[Operation] = []
        for whole, own in (
            (self.stress, parts.stress),
            (self.tangent, parts.tangent),
            (self.viscosity, parts.viscosity),
        ):
            if whole is not None and own is not None:
                operations += zeroed(whole), added_sparse(whole, self.point_of, every, self._factors, own)
        return operations
