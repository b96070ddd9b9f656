"""Hooke's law for an isotropic solid: ElasticIsotropic."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Self

import numpy as np

from interpreter.arrays import Ints, table_of
from interpreter.declaration.arguments import NotNegative, Positive
from interpreter.declaration.builder import Builder
from interpreter.declaration.records import declared
from interpreter.errors import ModelError
from interpreter.history import Rows
from interpreter.materials.nd.base import XX, YY, ZZ, Formulation, NDBatch, NDMaterial
from interpreter.materials.nd.linear import LinearBatch

_NORMAL = {XX, YY, ZZ}


@declared(
    "nDMaterial ElasticIsotropic",
    class_name="ElasticIsotropicMaterial",
    aliases=("ElasticIsotropic3D",),
    example="nDMaterial ElasticIsotropic 9 30e6 0.2",
)
class ElasticIsotropic(NDMaterial):
    """A linear elastic material for solids, with Young's modulus E, Poisson's ratio nu and the mass density rho."""

    E: Positive
    nu: float
    rho: NotNegative = 0.0

    is_linear = True

    def check(self, builder: Builder) -> None:
        if not -1 < self.nu <= 0.5:
            raise ModelError(f"Poisson's ratio must be above -1 and at most 0.5, not {self.nu:g}")

    def check_use(self, formulation: Formulation, element: int) -> None:
        if self.nu == 0.5 and not formulation.free:
            where = f" in {formulation.name}" * (len(formulation.kept) < 6)
            raise ModelError(f"element {element} is incompressible{where}", "Use a Poisson's ratio below 0.5.")

    @property
    def density(self) -> float:
        return self.rho

    def properties(self) -> dict[str, float]:
        return {"E": self.E, "nu": self.nu}

    @classmethod
    def gather(cls, materials: Sequence[Self], which: Ints, formulation: Formulation, rows: Rows) -> NDBatch:
        """Condensed in closed form, which holds at ν = 0.5 too: each free normal stress lowers Lamé's constant."""
        E, nu = table_of(materials, "E", "nu").T
        kept, free = list(formulation.kept), _NORMAL.intersection(formulation.free)
        shear = E / (2 * (1 + nu))
        lame = 2 * shear * nu / (1 - (2 - len(free)) * nu)
        normal = np.array([float(component in _NORMAL - free) for component in range(6)])
        patterns = np.array([np.outer(normal, normal), np.diag(1 + normal)])[:, :, kept]
        return LinearBatch(np.tensordot(np.stack([lame, shear], axis=1), patterns, 1), which, formulation)
