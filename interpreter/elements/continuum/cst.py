"""Kingpost's own constant-strain triangle, which has its elastic constants with it and can be heated: cst."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from interpreter.arrays import Floats, Ints, table_of, transposed_times
from interpreter.compiled import Operation
from interpreter.compiled.operations import row_scaled
from interpreter.declaration.arguments import NotNegative, Positive, Tag
from interpreter.declaration.builder import Builder
from interpreter.declaration.exporter import Exporter, flag, option
from interpreter.declaration.forms import form
from interpreter.elements.base import ElementLoad
from interpreter.elements.batch import Batch
from interpreter.elements.continuum.plane import IN_PLANE, Plane, PlaneBatch
from interpreter.elements.continuum.tri31 import Tri31
from interpreter.elements.members.load_words import is_self_straining
from interpreter.elements.members.member_loads import Temperature
from interpreter.elements.nodes import Node
from interpreter.history import Rows
from interpreter.materials.nd.elastic_isotropic import ElasticIsotropic

# Triangles with the same constants share one record, and so one matrix D.
_shared_material = lru_cache(maxsize=64)(ElasticIsotropic)


@dataclass(slots=True, eq=False, repr=False)
class Cst(Tri31):
    material: ElasticIsotropic
    alpha: float = 0.0

    type_name = "cst"
    class_name = "Tri31"
    is_extension = True

    def batch_type(self) -> type[Batch[Any]]:
        return CstBatch

    def words(self, script: Exporter) -> Iterable[Any]:
        """OpenSees' triangle does the same, unless it is heated."""
        if not any(is_self_straining(load) for load, _ in script.loads_on(self.tag)):
            _, *rest = Plane.words(self, script)
            return Tri31.type_name, *rest
        constants = "-E", self.material.E, "-nu", self.material.nu, "-t", self.thickness, "-alpha", self.alpha
        return "cst", constants, option("-rho", self.material.rho), flag("-planeStrain", self.plane_strain)

    def check_heating(self) -> None:
        if not self.alpha:
            Plane.check_heating(self)


@form("element cst", dimensions=(2,), extension=True, example="element cst 9 1 2 3 -E 30e6 -nu 0.2 -t 0.2")
def cst(
    builder: Builder,
    tag: Tag,
    i: Node,
    j: Node,
    k: Node,
    *,
    E: Positive,
    nu: float,
    t: Positive,
    plane_strain: bool = False,
    alpha: float = 0.0,
    rho: NotNegative = 0.0,
) -> None:
    """A constant-strain triangle, with the modulus -E, Poisson's ratio -nu and the thickness -t.

    Its nodes may run in either direction. -alpha is the coefficient of thermal expansion for -beamTemp loads, and -rho
    is the density for -selfWeight loads.
    """
    material = _shared_material(E, nu, rho)
    material.check(builder)
    Cst(tag, (i, j, k), IN_PLANE, material, (0, 0), t, plane_strain, alpha=alpha).add_to(builder)


class CstBatch(PlaneBatch):
    """Gathered loads end with the free thermal strain."""

    def __init__(self, elements: Sequence[Plane], coordinates: Floats, dofs: Ints, rows: Rows) -> None:
        super().__init__(elements, coordinates, dofs, rows)
        self._E, self._nu, self._alpha = table_of(elements, "material.E", "material.nu", "alpha").T
        # The six stresses of a unit thermal strain while the nodes are held, and the three in the plane.
        bulk = self._E / (1 - 2 * self._nu if self.plane_strain else 1 - self._nu)
        self._held: Floats = -np.outer(bulk, [1.0, 1, self.plane_strain, 0, 0, 0])
        self._held_in_plane = self._held.take(self.formulation.kept, 1)

    def gather_loads(self, loads: Sequence[tuple[int, ElementLoad]]) -> Floats:
        heating = np.zeros(len(self.elements))
        for row, load in loads:
            if isinstance(load, Temperature):
                heating[row] += load.top[0]
        return np.column_stack([super().gather_loads(loads), self._alpha * heating])

    def stress_operations(self, dt: Floats) -> list[Operation]:
        operations = super().stress_operations(dt)
        if self.loads is not None:
            operations.append(row_scaled(self.materials.stress, self.loads[:, -1], self._held_in_plane, add=True))
        return operations

    def fixed_end_forces(self, gathered: Floats) -> Floats:
        held = transposed_times(self.deformation_modes(), self._held_in_plane * gathered[:, -1:] * self.volume)
        return held + super().fixed_end_forces(gathered)

    def spatial_stresses(self, rows: Ints) -> Floats:
        stresses = super().spatial_stresses(rows)
        return stresses if self.loads is None else stresses + (self._held[rows] * self.loads[rows, -1:])[:, None]

    def strain_energy(self, displacements: Floats) -> Floats:
        """Free expansion stores none, so it is found from the stresses."""
        normal, shear = np.split(self.spatial_stresses(np.arange(len(self.elements)))[:, 0], 2, axis=1)
        squares = (1 + self._nu) * (normal**2 + 2 * shear**2).sum(axis=1) - self._nu * normal.sum(axis=1) ** 2
        return np.asarray(squares / (2 * self._E) * self.volume[:, 0])
