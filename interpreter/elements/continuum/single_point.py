"""Stabilised single-point elements: one point of material, and an elastic stiffness against the hourglass modes."""

from abc import abstractmethod
from collections.abc import Sequence
from functools import cached_property
from typing import ClassVar

import numpy as np

from interpreter.arrays import Floats, Ints
from interpreter.compiled import Operation
from interpreter.compiled.operations import product, scaled
from interpreter.declaration.difference import Difference
from interpreter.elements.batch import Response
from interpreter.elements.continuum.shapes import monomials
from interpreter.elements.continuum.solids import S, SolidBatch

PART_OF_ITS_BODY_FORCE = Difference(
    "an SSPquad or SSPbrick with fewer or more numbers than those of its body force",
    "ignores them all",
    "obeys them",
    "give one number for each axis",
)
PRESENT_TANGENT = Difference(
    "An `SSPquad` or `SSPbrick` that can yield, with damping or `algorithm Linear` on the initial stiffness",
    "takes its present tangent instead",
    "takes the tangent before any load",
    "use the present stiffness, as with the second factor of `rayleigh`",
)


class SinglePoint(SolidBatch[S]):
    """The point has the element's mean strain. The hourglass stiffness is from the material's first tangent."""

    # Each is a product of natural coordinates.
    hourglass_terms: ClassVar[str]

    def assume_strains(self) -> None:
        whole = self.volume.sum(axis=1, keepdims=True)
        self.strain_matrix = np.einsum("np,npcm->ncm", self.volume / whole, self.strain_matrix)[:, None]
        self.volume, self.to_nodes, self.points_note = whole, np.ones((len(self.shape.nodes), 1)), ""

    def centre_jacobians(self) -> Floats:
        """The natural axes at the centre, as rows: (elements, axes, axes)."""
        return np.asarray(self.shape.at(np.zeros((1, len(self.axes))))[1] @ self.places)

    @abstractmethod
    def modal_stiffness(self, elasticity: Floats) -> Floats:
        """Against the size of each hourglass mode along each axis, (elements, modes × axes, modes × axes)."""

    def _hourglass_modes(self) -> Floats:
        """Their sizes from the displacements. They are 0 in any linear field (Flanagan and Belytschko, 1981)."""
        patterns, axes = monomials(self.hourglass_terms, self.shape.nodes)[0].T, len(self.axes)
        gradients = np.stack([self.strain_matrix[:, 0, axis, axis::axes] for axis in range(axes)], axis=1)
        vectors = (patterns - patterns @ self.places @ gradients) / len(self.shape.nodes)
        return np.asarray(np.kron(vectors, np.eye(axes)))

    @cached_property
    def _stabilisation(self) -> Floats:
        modes, elasticity = self._hourglass_modes(), self.elasticity(np.arange(len(self.elements)))
        # A later stage of the material leaves it as it was, or the hourglass forces would jump.
        first = elasticity if self.linear else self.rows.constant("elasticity", elasticity)
        return np.asarray(modes.swapaxes(1, 2) @ self.modal_stiffness(first) @ modes)

    def update_operations(self, dt: Floats) -> list[Operation]:
        return [*super().update_operations(dt), product(self.forces, self._stabilisation, self.displacements, add=True)]

    def initial_stiffness(self) -> Floats:
        return super().initial_stiffness() + self._stabilisation

    def tangent_operations(self, out: Floats) -> list[Operation]:
        return [*super().tangent_operations(out), scaled(out, self._stabilisation, add=True)]

    def deformation_modes(self) -> Floats:
        size = np.abs(self.places).max(axis=(1, 2), keepdims=True)
        return np.concatenate([super().deformation_modes(), self._hourglass_modes() / size], axis=1)

    def strain_energy(self, displacements: Floats) -> Floats:
        hourglass = np.einsum("ni,nij,nj->n", displacements, self._stabilisation, displacements) / 2
        return np.asarray(super().strain_energy(displacements) + hourglass)

    def response(self, rows: Ints, words: Sequence[str]) -> Response | None:
        """Those of its material are its own."""
        return super().response(rows, ["material", "1", *words]) or super().response(rows, words)
