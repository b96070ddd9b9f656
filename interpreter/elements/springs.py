"""Elements made of uniaxial springs or fibers, whose strains are linear in the displacements."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Sequence

import numpy as np

from interpreter.arrays import Floats, Ints
from interpreter.compiled import Operation
from interpreter.compiled.operations import product, transposed_product
from interpreter.elements.batch import Batch, E, Response
from interpreter.history import Rows
from interpreter.materials.uniaxial.base import Uniaxial, distinct, gather_materials, material_response


class SpringBatch(Batch[E]):
    """As in OpenSees' joints and walls, the materials are not told their strain rates."""

    def __init__(self, elements: Sequence[E], coordinates: Floats, dofs: Ints, rows: Rows) -> None:
        super().__init__(elements, coordinates, dofs, rows)
        self.compatibility = np.ascontiguousarray(self.unit_strains(), dtype=float)
        count, springs, _ = self.compatibility.shape
        laws = distinct([law for element in elements for law in self.laws_of(element)])
        self.materials = gather_materials(*laws, rows.part("material", np.repeat(np.arange(count), springs)))
        self.linear = self.materials.linear
        # (elements, springs) each.
        self.strains: Floats = np.zeros((count, springs))
        self.stresses = self.materials.stress.reshape(count, springs)
        self.tangents = self.materials.tangent.reshape(count, springs)
        self.initial_tangents = self.materials.initial_tangent.reshape(count, springs)
        self._statics = self.compatibility * self.volumes()[:, :, None]

    @abstractmethod
    def laws_of(self, element: E) -> Sequence[Uniaxial]:
        """The material of each of its springs."""

    @abstractmethod
    def unit_strains(self) -> Floats:
        """(elements, springs, m): each spring's strain for a unit displacement in each degree of freedom."""

    def volumes(self) -> Floats:
        """(elements, springs): what turns stress times strain into work."""
        return np.ones(self.strains.shape)

    def straining_operations(self, dt: Floats) -> list[Operation]:
        """What takes the materials to the `strains`."""
        return self.materials.stress_operations(self.strains.reshape(-1), np.zeros(self.strains.size), dt)

    def update_operations(self, dt: Floats) -> list[Operation]:
        return [
            product(self.strains, self.compatibility, self.displacements),
            *self.straining_operations(dt),
            transposed_product(self.forces, self._statics, self.stresses),
        ]

    def initial_stiffness(self) -> Floats:
        return np.asarray(self._statics.swapaxes(1, 2) @ (self.initial_tangents[:, :, None] * self.compatibility))

    def tangent_operations(self, out: Floats) -> list[Operation]:
        count, springs = self.strains.shape
        for_unit_tangents = np.einsum("nsi,nsj->nijs", self._statics, self.compatibility).reshape(count, -1, springs)
        return [product(out.reshape(count, -1), np.ascontiguousarray(for_unit_tangents), self.tangents)]

    def deformation_modes(self) -> Floats:
        return np.asarray(self._statics * (self.initial_tangents[:, :, None] != 0))

    def spring_response(self, rows: Ints, spring: int, words: Sequence[str]) -> Response | None:
        """A response of one spring's material, such as stressStrain."""
        points = rows * self.strains.shape[1] + spring
        found = material_response(self.materials, points, lambda: self.strains[rows, spring], words)
        return Response(*found) if found else None
