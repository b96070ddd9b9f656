"""A material that breaks for good when its strain reaches a limit: MinMax."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from interpreter.arrays import Floats, Ints
from interpreter.history import Rows
from interpreter.materials.uniaxial import MaterialBatch, Reading, Uniaxial, distinct, gather_materials

# The fraction of its initial tangent that a broken point keeps, as in OpenSees, so that the matrix can be solved.
_RESIDUAL = 1e-8


@dataclass(eq=False)
class MinMax(Uniaxial):
    inner: Uniaxial
    least: float
    greatest: float

    @property
    def strain_offset(self) -> float:
        return self.inner.strain_offset

    @classmethod
    def gather(cls, materials: Sequence[MinMax], which: Ints, rows: Rows) -> MaterialBatch:
        return _MinMaxBatch(materials, which, rows)


class _MinMaxBatch(MaterialBatch):
    def __init__(self, materials: Sequence[MinMax], which: Ints, rows: Rows) -> None:
        inner, numbers = distinct([material.inner for material in materials])
        self._inner = gather_materials(inner, numbers[which], rows.part("inner"))
        self._least = np.array([material.least for material in materials])[which]
        self._greatest = np.array([material.greatest for material in materials])[which]
        self._broken = rows.store("broken", np.zeros(len(which)))
        self.initial_tangent = self._inner.initial_tangent
        self._show(self._broken.committed != 0)

    def update(self, strain: Floats, rate: Floats, dt: float) -> None:
        broken = (strain <= self._least) | (strain >= self._greatest) | (self._broken.committed != 0)
        self._broken.trial[:] = broken
        self._inner.update(strain, rate, dt)
        self._show(broken)

    def _show(self, broken: np.typing.NDArray[np.bool_]) -> None:
        inner = self._inner
        self.stress, self.tangent, self.viscosity = inner.stress, inner.tangent, inner.viscosity
        if np.count_nonzero(broken):
            self.stress = np.where(broken, 0.0, inner.stress)
            self.tangent = np.where(broken, _RESIDUAL * self.initial_tangent, inner.tangent)
            self.viscosity = None if inner.viscosity is None else np.where(broken, 0.0, inner.viscosity)

    def response(self, points: Ints, words: Sequence[str]) -> Reading | None:
        return self._inner.response(points, words)
