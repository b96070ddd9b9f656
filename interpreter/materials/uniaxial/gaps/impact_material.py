"""Pounding across a gap: ImpactMaterial.

Muthukumar's (2003) bilinear stand-in for a Hertz contact that loses energy. The force moves at the slope K1 between two
lines of slope K2: the lower starts at the contact, and the upper at the yield point.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from dsl.errors import TclError
from interpreter.arrays import Ints
from interpreter.compiled import kernel
from interpreter.declaration.arguments import NotNegative, Positive
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.records import declared
from interpreter.history import Rows
from interpreter.materials.uniaxial.base import MaterialBatch
from interpreter.materials.uniaxial.gaps.signs import make_negative
from interpreter.materials.uniaxial.point_law import CompiledBatch, CompiledMaterial, State

CLOSING_STEP = Difference(
    "An `ImpactMaterial`, in the step that closes its gap",
    "counts the whole step as penetration",
    "counts only the part beyond the contact",
    "take steps that are small compared with deltaY",
)


@declared(
    "uniaxialMaterial ImpactMaterial",
    aliases=("Impact",),
    example="uniaxialMaterial ImpactMaterial 9 5e4 1.5e4 -0.002 -0.005",
)
class ImpactMaterial(CompiledMaterial):
    """A gap that closes in compression, for impact between two bodies.

    Once the gap has closed, the stiffness is K1. After a further deformation deltaY, it is K2. deltaY and gap are
    negative.
    """

    K1: Positive
    K2: NotNegative
    deltaY: float
    gap: float

    def check(self, builder: Builder) -> None:
        if self.K2 > self.K1:
            raise TclError(
                f"ImpactMaterial's K2, {self.K2:g}, is above its K1, {self.K1:g}",
                "Give the initial stiffness K1 first, and then the softer K2.",
            )
        make_negative(builder, self, "deltaY", "gap")

    def differences(self) -> Iterator[Difference]:
        yield CLOSING_STEP

    def initial_state(self) -> dict[str, float]:
        return {}

    @classmethod
    def gather(cls, materials: Sequence[ImpactMaterial], which: Ints, rows: Rows) -> MaterialBatch:
        batch = CompiledBatch(materials, which, rows)
        batch.initial_tangent = np.array([material.K1 for material in materials])[which]
        return batch

    @kernel
    def law(self, last: State, trial: State, strain: float, rate: float, dt: float) -> None:
        if strain == last.strain:
            return
        if strain >= self.gap:
            trial.stress = trial.tangent = 0.0
            return
        elastic = last.stress + self.K1 * (strain - min(last.strain, self.gap))
        rebounding = self.K2 * (strain - self.gap)
        yielding = rebounding + (self.K1 - self.K2) * self.deltaY
        trial.stress = min(max(elastic, yielding), rebounding)
        trial.tangent = self.K1 if trial.stress == elastic else self.K2
