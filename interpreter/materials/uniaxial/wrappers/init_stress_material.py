"""A material that starts at the strain that gives it a stress: InitStressMaterial."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import field
from typing import Any

from dsl.errors import TclError
from interpreter.arrays import Ints
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.records import declared
from interpreter.history import Rows
from interpreter.materials.uniaxial.base import MaterialBatch, Uniaxial
from interpreter.materials.uniaxial.specimen import Specimen
from interpreter.materials.uniaxial.wrappers.init_strain_material import InitStrainMaterial

STRESS_OUT_OF_REACH = Difference(
    "An `InitStressMaterial` with a stress that its material never reaches",
    "warns, and runs on with another stress",
    "stops",
    "give a stress within the material's strength",
)
STRESS_ON_A_PLATEAU = Difference(
    "An `InitStressMaterial` with the stress at which its material is perfectly plastic",
    "can miss the strain, and then keeps one stress whatever the strain",
    "starts at the point of yield",
    "give a slightly smaller stress",
)


@declared(
    "uniaxialMaterial InitStressMaterial",
    aliases=("InitStress", "InitialStress"),
    example="uniaxialMaterial InitStressMaterial 9 1 0.5",
)
class InitStressMaterial(Uniaxial):
    """Give another material an initial stress. It starts at the strain at which its stress is sig0."""

    material: Uniaxial
    sig0: float
    strained: InitStrainMaterial = field(init=False)

    def check(self, builder: Builder) -> None:
        strain = _strain_at(self.material, self.sig0)
        if strain is None:
            raise TclError(
                f"uniaxialMaterial {self.tag}: material {self.material.tag} never reaches a stress of {self.sig0:g}",
                f"Give a stress within its strength. Compression is negative. OpenSees {STRESS_OUT_OF_REACH.opensees}.",
            )
        self.strained = InitStrainMaterial(self.material, strain)
        beyond = Specimen(self.material)
        beyond.strain_to(strain * (1 + 1e-9))
        if strain and not beyond.point.tangent[0]:
            builder.differs(STRESS_ON_A_PLATEAU, f"material {self.tag}")

    @property
    def strain_offset(self) -> float:
        return self.strained.strain_offset

    @property
    def is_linear(self) -> bool:
        return self.material.is_linear

    @property
    def equivalent(self) -> Uniaxial:
        """An export gives the strain, which OpenSees' own search can miss."""
        return self.strained

    def json(self) -> dict[str, Any]:
        start = {"initialStress": self.sig0, "initialStrain": self.strained.eps0}
        return {"type": self.class_name, "Material": self.material.tag, **start}

    @classmethod
    def gather(cls, materials: Sequence[InitStressMaterial], which: Ints, rows: Rows) -> MaterialBatch:
        return InitStrainMaterial.gather([material.strained for material in materials], which, rows)


def _strain_at(material: Uniaxial, stress: float) -> float | None:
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
