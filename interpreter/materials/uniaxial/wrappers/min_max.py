"""A material that breaks for good when its strain reaches a limit: MinMax."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import KW_ONLY

import numpy as np

from dsl.errors import TclError
from interpreter.arrays import Floats, Ints
from interpreter.compiled import KernelCall, Operation, kernel
from interpreter.declaration.builder import Builder
from interpreter.declaration.records import declared
from interpreter.history import Rows
from interpreter.materials.uniaxial.base import MaterialBatch, Reading, Uniaxial, distinct, gather_materials
from interpreter.materials.uniaxial.wrappers.breaking import weakened

# The fraction of its initial tangent that a broken point keeps, as in OpenSees, so that the matrix can be solved.
_RESIDUAL = 1e-8


@declared(
    "uniaxialMaterial MinMax",
    aliases=("MinMaxMaterial",),
    example="uniaxialMaterial MinMax 9 1 -max 0.05",
    class_name="MinMaxMaterial",
    json_keys={"min": "epsMin", "max": "epsMax"},
)
class MinMax(Uniaxial):
    """Give another material limits of strain. Once it reaches -min or -max, it never carries stress again."""

    material: Uniaxial
    _: KW_ONLY
    min_: float = -1e16
    max_: float = 1e16

    def check(self, builder: Builder) -> None:
        if self.min_ >= self.max_:
            cause = f"uniaxialMaterial {self.tag}: -min ({self.min_:g}) must be less than -max ({self.max_:g})"
            raise TclError(cause, "A limit in compression is negative.")

    @property
    def strain_offset(self) -> float:
        return self.material.strain_offset

    @classmethod
    def gather(cls, materials: Sequence[MinMax], which: Ints, rows: Rows) -> MaterialBatch:
        return _MinMaxBatch(materials, which, rows)


@kernel
def _break_at_limits(limits: Floats, committed_share: Floats, share: Floats, strain: Floats) -> None:
    for n in range(len(strain)):
        share[n] = 0.0 if strain[n] <= limits[n, 0] or strain[n] >= limits[n, 1] else committed_share[n]


class _MinMaxBatch(MaterialBatch):
    def __init__(self, materials: Sequence[MinMax], which: Ints, rows: Rows) -> None:
        inner, numbers = distinct([material.material for material in materials])
        self._inner = gather_materials(inner, numbers[which], rows.part("inner"))
        self._limits = np.array([(material.min_, material.max_) for material in materials], dtype=float)[which]
        self._share = rows.store("share", np.ones(len(which)))
        self.initial_tangent = self._inner.initial_tangent
        self.stress, self.tangent = self._inner.stress.copy(), self._inner.tangent.copy()
        self.viscosity = None if self._inner.viscosity is None else self._inner.viscosity.copy()

    def stress_operations(self, strain: Floats, rate: Floats, dt: Floats) -> list[Operation]:
        return [
            KernelCall(_break_at_limits, self._limits, self._share.committed, self._share.trial, strain),
            *self._inner.stress_operations(strain, rate, dt),
            *weakened(self, self._inner, self._share.trial, _RESIDUAL),
        ]

    def response(self, points: Ints, words: Sequence[str]) -> Reading | None:
        return self._inner.response(points, words)
