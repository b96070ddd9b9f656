"""A material that starts at a strain, or at the strain that gives a stress: InitStrain and InitStress."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from interpreter.arrays import Floats, Ints
from interpreter.compiled import Operation
from interpreter.compiled.operations import (
    scaled,
)
from interpreter.history import History, Rows, Saved, Store
from interpreter.materials.uniaxial.base import (
    MaterialBatch,
    Reading,
    Uniaxial,
    distinct,
    gather_materials,
    material_response,
)
from interpreter.materials.uniaxial.specimen import Specimen


@dataclass(eq=False)
class Prestrained(Uniaxial):
    """The inner material is taken to the initial strain in one step, and remembers that step."""

    inner: Uniaxial
    initial_strain: float

    @property
    def strain_offset(self) -> float:
        return self.initial_strain + self.inner.strain_offset

    @classmethod
    def gather(cls, materials: Sequence[Prestrained], which: Ints, rows: Rows) -> MaterialBatch:
        return _PrestrainedBatch(materials, which, rows)


class _HeadStart(History):
    """Makes stores in another history, with new rows starting from `start`."""

    def __init__(self, history: History, start: Saved) -> None:
        super().__init__()
        self._history, self._start, self.jumps = history, start, history.jumps

    def store(self, key: str, owners: Ints, initial: Floats) -> Store:
        return self._history.store(key, owners, self._start[key][1])


class _PrestrainedBatch(MaterialBatch):
    def __init__(self, materials: Sequence[Prestrained], which: Ints, rows: Rows) -> None:
        inner, numbers = distinct([material.inner for material in materials])
        self._offset = np.array([material.initial_strain for material in materials], dtype=float)[which]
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


def strain_at(material: Uniaxial, stress: float) -> float | None:
    """The strain at which a fresh specimen reaches a stress in one step, or None if it never does."""
    specimen = Specimen(material)
    point = specimen.point
    sign = math.copysign(1.0, stress - point.stress[0])
    tolerance = 1e-14 * max(abs(stress), abs(point.stress[0]))
    # Distances in the direction `sign`: the furthest known to fall short, and the nearest known to pass.
    distance, short, past = 0.0, 0.0, math.inf
    for _ in range(300):
        specimen.strain_to(sign * distance, commit=False)
        lack, tangent = sign * (stress - float(point.stress[0])), float(point.tangent[0])
        if abs(lack) <= tolerance + 1e-15 * abs(tangent) * distance:
            return sign * distance
        short, past = (distance, past) if lack > 0 else (short, distance)
        distance = distance + lack / tangent if tangent > 0 else math.nan
        if not short < distance < min(past, 1e6):
            distance = (short + past) / 2 if past < math.inf else max(1.5 * short, 1e-9)
        if distance > 1e12:
            break
    return None
