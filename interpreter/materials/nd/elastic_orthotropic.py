"""Hooke's law for a solid with three planes of symmetry, such as timber: ElasticOrthotropic."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Self

import numpy as np

from interpreter.arrays import Floats, Ints
from interpreter.declaration.arguments import NotNegative, Positive
from interpreter.declaration.builder import Builder
from interpreter.declaration.records import declared
from interpreter.errors import ModelError
from interpreter.history import Rows
from interpreter.materials.nd.base import XX, YY, ZZ, Formulation, NDBatch, NDMaterial
from interpreter.materials.nd.linear import LinearBatch


@declared(
    "nDMaterial ElasticOrthotropic",
    class_name="ElasticOrthotropicMaterial",
    aliases=("ElasticOrthotropic3D",),
    example="nDMaterial ElasticOrthotropic 9 11e6 0.9e6 0.5e6 0.38 0.45 0.02 0.7e6 0.06e6 0.65e6",
)
class ElasticOrthotropic(NDMaterial):
    """A linear elastic material with different moduli along its three axes, and the mass density rho.

    Under a stress along x alone, the strain along y is -nuxy times the strain along x. nuyz and nuzx are defined in the
    same way. In a solid the axes are the global ones, and in a shell they are the local ones.
    """

    Ex: Positive
    Ey: Positive
    Ez: Positive
    nuxy: float
    nuyz: float
    nuzx: float
    Gxy: Positive
    Gyz: Positive
    Gzx: Positive
    rho: NotNegative = 0.0

    is_linear = True

    def check(self, builder: Builder) -> None:
        if not self._is_stable([XX, YY]):
            raise self._instability(f"nDMaterial {self.tag}")

    def check_use(self, formulation: Formulation, element: int) -> None:
        """The constants across a plate do not matter, and scripts often leave them at any values."""
        if not self._is_stable([axis for axis in (XX, YY, ZZ) if axis not in formulation.free]):
            raise self._instability(f"nDMaterial {self.tag} in element {element}")

    def _is_stable(self, axes: list[int]) -> bool:
        values = np.linalg.eigvalsh(self._compliance()[np.ix_(axes, axes)])
        return bool(values[0] > 1e-14 * values[-1])

    def _instability(self, subject: str) -> ModelError:
        cause = f"{subject} has Poisson's ratios that are too great for its moduli, so that it is unstable"
        return ModelError(cause, "nuxy² must be below Ex / Ey, nuyz² below Ey / Ez, and nuzx² below Ez / Ex.")

    def _compliance(self) -> Floats:
        compliance = np.diag(1 / np.array([self.Ex, self.Ey, self.Ez, self.Gxy, self.Gyz, self.Gzx]))
        for a, b, ratio in (XX, YY, self.nuxy), (YY, ZZ, self.nuyz), (ZZ, XX, self.nuzx):
            compliance[a, b] = compliance[b, a] = -ratio * compliance[a, a]
        return compliance

    @property
    def density(self) -> float:
        return self.rho

    @classmethod
    def gather(cls, materials: Sequence[Self], which: Ints, formulation: Formulation, rows: Rows) -> NDBatch:
        stressed = [component for component in range(6) if component not in formulation.free]
        block, stiffness = np.ix_(stressed, stressed), np.zeros((len(materials), 6, 6))
        for own, material in zip(stiffness, materials, strict=True):
            own[block] = np.linalg.inv(material._compliance()[block])
        return LinearBatch(stiffness.take(formulation.kept, 2), which, formulation)
