"""What batches of bearings share: the way from their nodes to their six deformations, and back."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Sequence
from typing import Any, ClassVar, TypeVar

import numpy as np

from interpreter.arrays import Floats, Ints, congruent, times
from interpreter.compiled import KernelCall, Operation, kernel
from interpreter.compiled.operations import congruence, product, scaled, transposed_product
from interpreter.elements.batch import Batch, LocalView, Response, SpringResults
from interpreter.elements.bearing.isolator import PLANES, Isolator
from interpreter.elements.link.orientation import local_row
from interpreter.elements.members.geometry import LOCAL_FORCES
from interpreter.elements.nodes import UZ, displacement_name
from interpreter.history import Rows

B = TypeVar("B", bound=Isolator)


@kernel
def _add_second_order(per_force: Floats, basic: Floats, displacements: Floats, matrix: Floats, forces: Floats) -> None:
    """Write the geometric stiffness to `matrix`, and add its forces."""
    for n in range(len(forces)):
        for i in range(forces.shape[1]):
            for j in range(forces.shape[1]):
                entry = 0.0
                for a in range(3):
                    entry += basic[n, a] * per_force[n, a, i, j]
                matrix[n, i, j] = entry
                forces[n, i] += entry * displacements[n, j]


class IsolatorBatch(Batch[B]):
    """Basic quantities are (bearings, 6), along and about the local axes. In the plane, three of them stay 0."""

    linear = False
    symmetric = False
    tangent_always_changes = True
    synonyms: ClassVar[dict[str, str]] = {
        **Batch.synonyms,
        "localForces": "localForce",
        "basicForces": "basicForce",
        "localDisplacements": "localDisplacement",
        **dict.fromkeys(("deformation", "deformations", "basicDeformations"), "basicDeformation"),
        **dict.fromkeys(("basicDisplacement", "basicDisplacements"), "basicDeformation"),
    }

    # The state of each bearing's law, by name.
    trial: Any

    def __init__(self, elements: Sequence[B], coordinates: Floats, dofs: Ints, rows: Rows) -> None:
        super().__init__(elements, coordinates, dofs, rows)
        count = len(elements)
        self._kept = np.array(self.directions)
        self._find_geometry()
        self.deformations, self.basic_forces = np.zeros((2, count, 6))
        self.rates = np.zeros((count, 6))
        self.initial_basic_stiffness, self.basic_stiffness = np.zeros((2, count, 6, 6))
        self._geometric_stiffness = np.zeros((*dofs.shape, dofs.shape[1]))

    @abstractmethod
    def basic_force_operations(self, dt: Floats) -> list[Operation]:
        """What sets the `basic_forces` and the `basic_stiffness`, from the `deformations` and their `rates`."""

    def _find_geometry(self) -> None:
        at_node = np.array([[local_row(e.axes, d, self.directions) for d in range(6)] for e in self.elements])
        # (bearings, 12, m): a space frame's local end displacements, from those of the nodes.
        local = np.kron(np.eye(2), at_node).astype(float)
        self._rotation = local[:, [6 * end + direction for end in (0, 1) for direction in self.directions]]
        self._compatibility = np.array([e.compatibility() for e in self.elements]).reshape(-1, 6, 12) @ local
        self._tilting = np.stack([sign * local[:, rotation] for _, rotation, sign in PLANES], axis=1)
        second_order = np.array([e.second_order() for e in self.elements]).reshape(-1, 3, 12, 12)
        self._second_order = congruent(local[:, None], second_order)

    def update_operations(self, dt: Floats) -> list[Operation]:
        geometry = self._second_order, self.basic_forces, self.displacements, self._geometric_stiffness
        return [
            product(self.deformations, self._compatibility, self.displacements),
            *([product(self.rates, self._compatibility, self.velocities)] if self.feels_rate else []),
            *self.basic_force_operations(dt),
            transposed_product(self.forces, self._compatibility, self.basic_forces),
            KernelCall(_add_second_order, *geometry, self.forces),
        ]

    def initial_stiffness(self) -> Floats:
        return congruent(self._compatibility, self.initial_basic_stiffness)

    def tangent_operations(self, out: Floats) -> list[Operation]:
        material = congruence(out, self._compatibility, self.basic_stiffness)
        return [material, scaled(out, self._geometric_stiffness, add=True)]

    def mass(self) -> Floats | None:
        """Half at each node, in translation."""
        halves = np.array([bearing.mass / 2 for bearing in self.elements])
        translates = np.diag([direction <= UZ for direction in self.directions * 2])
        return halves[:, None, None] * translates if halves.any() else None

    def deformation_modes(self) -> Floats:
        resisted = np.diagonal(self.initial_basic_stiffness, axis1=1, axis2=2) != 0
        return np.asarray(self._compatibility * resisted[:, :, None])[:, self._kept]

    def spring_results(self) -> SpringResults:
        return SpringResults(self.basic_forces[:, self._kept], self.deformations[:, self._kept])

    def local_view(self, row: int) -> LocalView:
        rotation = self._rotation[row]
        return LocalView(rotation @ self.stiffness()[row] @ rotation.T, rotation)

    def shear_response(self, rows: Ints, name: str, variable: str) -> Response:
        """A vector or a matrix of the law's state, for as many shears as the model has."""
        own = self.trial[variable][:, *[slice(self.elements[0].ndm - 1)] * (self.trial[variable].ndim - 1)]
        names = [name + "".join(str(n + 1) for n in index) for index in np.ndindex(own.shape[1:])]
        return Response(names, lambda: own[rows].reshape(len(rows), -1))

    def responses(self, rows: Ints) -> dict[str, Response]:
        rotation, basic = self._rotation[rows], np.ix_(rows, self._kept)
        numbers = range(1, len(self._kept) + 1)

        def local(name_of: Callable[[int], str], vectors: Floats) -> Response:
            return Response(self.end_names(name_of), lambda: times(rotation, vectors[rows]))

        return {
            **super().responses(rows),
            "localForce": local(LOCAL_FORCES.__getitem__, self.forces),
            "localDisplacement": local(displacement_name, self.displacements),
            "basicForce": Response([f"qb{n}" for n in numbers], lambda: self.basic_forces[basic]),
            "basicDeformation": Response([f"ub{n}" for n in numbers], lambda: self.deformations[basic]),
        }
