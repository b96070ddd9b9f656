"""A material that starts at a strain: InitStrainMaterial.

The inner material is taken to the initial strain in one step, and remembers that step.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from interpreter.arrays import Floats, Ints
from interpreter.compiled import Operation
from interpreter.compiled.operations import scaled
from interpreter.declaration.records import declared
from interpreter.history import History, Order, Rows, Saved, Store
from interpreter.materials.uniaxial.base import (
    MaterialBatch,
    Reading,
    Uniaxial,
    distinct,
    gather_materials,
    material_response,
)


@declared(
    "uniaxialMaterial InitStrainMaterial",
    aliases=("InitStrain", "InitialStrain"),
    example="uniaxialMaterial InitStrainMaterial 9 1 0.001",
)
class InitStrainMaterial(Uniaxial):
    """Give another material an initial strain. Its strain is then always eps0 more than the element's."""

    material: Uniaxial
    eps0: float

    @property
    def strain_offset(self) -> float:
        return self.eps0 + self.material.strain_offset

    @property
    def is_linear(self) -> bool:
        return self.material.is_linear

    def json(self) -> dict[str, Any]:
        return {"type": self.class_name, "Material": self.material.tag, "initialStrain": self.eps0}

    @classmethod
    def gather(cls, materials: Sequence[InitStrainMaterial], which: Ints, rows: Rows) -> MaterialBatch:
        return _InitStrainBatch(materials, which, rows)


class _HeadStart(History):
    """Makes stores in another history, with new rows starting from `start`."""

    def __init__(self, history: History, start: Saved) -> None:
        super().__init__()
        self._history, self._start, self.jumps = history, start, history.jumps

    def store(self, key: str, owners: Ints, initial: Floats, order: Order = "C") -> Store:
        return self._history.store(key, owners, self._start[key][1], order)


class _InitStrainBatch(MaterialBatch):
    def __init__(self, materials: Sequence[InitStrainMaterial], which: Ints, rows: Rows) -> None:
        inner, numbers = distinct([material.material for material in materials])
        self._offset = np.array([material.eps0 for material in materials], dtype=float)[which]
        self._strain = self._offset.copy()

        def gather_in(history: History) -> MaterialBatch:
            return gather_materials(inner, numbers[which], Rows(history, rows.key, rows.owners).part("inner"))

        rehearsal = History()
        fresh = gather_in(rehearsal)
        fresh.update(self._offset, np.zeros(len(which)), 0.0)
        rehearsal.commit()
        self._inner = gather_in(_HeadStart(rows.history, rehearsal.save()))
        self.linear = fresh.linear and not self._offset.any()
        self.initial_tangent = fresh.initial_tangent
        self.stress, self.tangent, self.viscosity = self._inner.stress, self._inner.tangent, self._inner.viscosity

    def stress_operations(self, strain: Floats, rate: Floats, dt: Floats) -> list[Operation]:
        shifting = scaled(self._strain, strain), scaled(self._strain, self._offset, add=True)
        return [*shifting, *self._inner.stress_operations(self._strain, rate, dt)]

    def response(self, points: Ints, words: Sequence[str]) -> Reading | None:
        if words[0] == "material" and len(words) > 1 and not words[1].isdecimal():
            return material_response(self._inner, points, lambda: self._strain[points], words[1:])
        return self._inner.response(points, words)
