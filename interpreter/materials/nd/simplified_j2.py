"""Von Mises plasticity with linear kinematic and isotropic hardening: Simplified3DJ2 and PlaneStressSimplifiedJ2."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Self

import numpy as np

from interpreter.arrays import Ints
from interpreter.declaration.arguments import NotNegative, Positive
from interpreter.declaration.records import declared
from interpreter.history import Rows
from interpreter.materials.nd.base import PLANE_STRESS, THREE_DIMENSIONAL, ZZ, Formulation, NDBatch, component_names
from interpreter.materials.nd.cone import Cone
from interpreter.materials.nd.point_law import PointResponse

_TENSOR = np.array([1, 1, 1, 0.5, 0.5, 0.5])


@declared(
    "nDMaterial Simplified3DJ2", aliases=("3DJ2",), example="nDMaterial Simplified3DJ2 9 77e6 167e6 250e3 2e6 1e6"
)
class Simplified3DJ2(Cone):
    """Von Mises plasticity with kinematic hardening Hkin and isotropic hardening Hiso.

    G and K are the shear and bulk moduli, and sig0 is the yield stress. The material has no density. As in OpenSees,
    the responses `strain` and `plasticStrainDev` give half of each engineering shear strain.
    """

    G: Positive
    K: Positive
    sig0: NotNegative
    Hkin: NotNegative
    Hiso: NotNegative

    rho = rhoBar = saturation = delta1 = delta2 = 0.0

    @property
    def sigmaY(self) -> float:
        return self.sig0

    def response(self, words: Sequence[str], formulation: Formulation) -> PointResponse | None:
        names = component_names("eps", range(6))
        if words[0] == "plasticStrainDev":
            return names, lambda points: points["plastic_deviator"]
        if words[0] in ("strain", "strains") and formulation == THREE_DIMENSIONAL:
            return names, lambda points: points["strain"] * _TENSOR
        return None


@declared("nDMaterial PlaneStressSimplifiedJ2", example="nDMaterial PlaneStressSimplifiedJ2 9 77e6 167e6 250e3 2e6 1e6")
class PlaneStressSimplifiedJ2(Simplified3DJ2):
    """Simplified3DJ2 in plane stress, even in an element that says PlaneStrain.

    The response `strain33` gives the strain through the thickness.
    """

    only_in = PLANE_STRESS

    @classmethod
    def gather(cls, materials: Sequence[Self], which: Ints, formulation: Formulation, rows: Rows) -> NDBatch:
        return super().gather(materials, which, PLANE_STRESS, rows)

    def response(self, words: Sequence[str], formulation: Formulation) -> PointResponse | None:
        return (("eps33",), lambda points: points["strain"][:, [ZZ]]) if words[0] == "strain33" else None
