"""Springs at a point of a rigid link between two nodes, so that their shear has a moment about each node."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import ClassVar, cast

import numpy as np

from interpreter.arrays import Floats, Ints, times, transposed_times
from interpreter.compiled import Operation
from interpreter.compiled.operations import (
    product,
    row_scaled,
)
from interpreter.elements.base import Response
from interpreter.elements.link.zero_length import ZeroLength, ZeroLengthBatch, local_row
from interpreter.elements.members.geometry import LOCAL_FORCES
from interpreter.elements.nodes import RY, RZ, UX, UY, UZ, displacement_name
from interpreter.history import Rows

# Each shear, the rotation in its plane, and the sign of the movement of end j that such a rotation gives.
_PLANES = ((UY, RZ, 1.0), (UZ, RY, -1.0))


@dataclass(slots=True, eq=False, repr=False)
class TwoNodeLink(ZeroLength):
    """Pairs are for the shears along local y and z.

    `shear_distances` place the shear springs, as fractions of the length from node i. `moment_shares` are the parts of
    the P-Delta moment that nodes i and j take as moments; a couple of shears takes the rest.
    """

    shear_distances: tuple[float, float] = field(default=(0.5, 0.5), kw_only=True)
    moment_shares: tuple[tuple[float, float], tuple[float, float]] | None = field(default=None, kw_only=True)
    total_mass: float = field(default=0.0, kw_only=True)

    @property
    def type_name(self) -> str:
        return "twoNodeLink"

    @property
    def variant(self) -> Hashable:
        return len(self.materials), self.moment_shares is None

    def batch_type(self) -> type[TwoNodeLinkBatch]:
        return TwoNodeLinkBatch

    def properties(self) -> dict[str, float]:
        return ZeroLength.properties(self) | ({"mass": self.total_mass} if self.total_mass else {})

    @property
    def length(self) -> float:
        return math.dist(self.nodes[0].position, self.nodes[1].position)

    def spring_deformations(self) -> Floats:
        """(springs, 2, 6): from the local displacements of each end."""
        rows = np.zeros((6, 2, 6))
        rows[:, 0], rows[:, 1] = -np.eye(6), np.eye(6)
        for (shear, rotation, sign), distance in zip(_PLANES, self.shear_distances, strict=True):
            rows[shear, :, rotation] = -sign * self.length * np.array([distance, 1 - distance])
        return rows[list(self.acts_in)]

    def p_delta(self) -> Floats:
        """(12, 12): local end forces for a unit axial force, from local end displacements.

        As in OpenSees, a direction that has no spring neither sways nor takes its share.
        """
        matrix = np.zeros((2, 6, 2, 6))
        sway = np.array([-1.0, 1.0])
        for (shear, rotation, sign), shares in zip(_PLANES, self.moment_shares or (), strict=False):
            if shear in self.acts_in and self.length:
                matrix[:, shear, :, shear] = (1 - sum(shares)) / self.length * np.outer(sway, sway)
            if shear in self.acts_in and rotation in self.acts_in:
                matrix[:, rotation, :, shear] = sign * np.outer(shares, sway)
        return matrix.reshape(12, 12)


class TwoNodeLinkBatch(ZeroLengthBatch):
    synonyms: ClassVar[dict[str, str]] = {
        **ZeroLengthBatch.synonyms,
        **dict.fromkeys(("localForce", "localForces"), "localForce"),
        **dict.fromkeys(("basicDeformations", "basicDisplacement", "basicDisplacements"), "deformation"),
        "localDisplacements": "localDisplacement",
    }

    def __init__(self, elements: Sequence[ZeroLength], coordinates: Floats, dofs: Ints, rows: Rows) -> None:
        self._links = links = cast(Sequence[TwoNodeLink], elements)
        directions = links[0].directions
        self._kept = [6 * end + direction for end in (0, 1) for direction in directions]
        # (links, 12, m): a space frame's local end displacements, from those of the nodes.
        at_node = np.array([[local_row(link.axes, d, directions) for d in range(6)] for link in links])
        self._rotation: Floats = np.kron(np.eye(2), at_node).astype(float)
        self._springs = np.array([link.spring_deformations() for link in links]).reshape(len(links), -1, 12)
        super().__init__(elements, coordinates, dofs, rows)
        self._is_axial = (np.array([link.acts_in for link in links]) == UX).astype(float)
        self._axial_forces = np.zeros((len(links), 1))
        self._local_p_delta = np.array([link.p_delta() for link in links]) @ self._rotation
        self._p_delta = self._rotation.swapaxes(1, 2) @ self._local_p_delta if links[0].moment_shares else None
        self.linear = self.linear and self._p_delta is None
        # Shares that are taken as moments follow the sway, but no force follows the rotation.
        self.symmetric = not any(any(shares) for link in links for shares in link.moment_shares or ())

    def relative_displacements(self) -> Floats:
        return np.asarray(self._springs @ self._rotation)

    def update_operations(self, dt: Floats) -> list[Operation]:
        if self._p_delta is None:
            return super().update_operations(dt)
        per_force = np.zeros(self.dofs.shape)
        return [
            *super().update_operations(dt),
            product(self._axial_forces, self._is_axial[:, None], self.basic_forces),
            product(per_force, self._p_delta, self.displacements),
            row_scaled(self.forces, self._axial_forces, per_force, add=True),
        ]

    def tangent_operations(self, out: Floats) -> list[Operation]:
        if self._p_delta is None:
            return super().tangent_operations(out)
        # As in OpenSees, and as for `geomTransf PDelta`, it leaves out the change of the axial force times the sway.
        return [*super().tangent_operations(out), row_scaled(out, self._axial_forces, self._p_delta, add=True)]

    def mass(self) -> Floats | None:
        """Half at each node, in translation."""
        halves = np.array([link.total_mass / 2 for link in self._links])
        translates = np.diag([direction <= UZ for direction in self.directions * 2])
        return halves[:, None, None] * translates if halves.any() else None

    def responses(self, rows: Ints) -> dict[str, Response]:
        springs, p_delta = self._springs[rows][:, :, self._kept], self._local_p_delta[rows][:, self._kept]

        def local_forces() -> Floats:
            forces = transposed_times(springs, self.basic_forces.take(rows, 0))
            if self._p_delta is not None:
                forces += self._axial_forces[rows] * times(p_delta, self.displacements[rows])
            return forces

        def local_displacements() -> Floats:
            return times(self._rotation[rows], self.displacements[rows])[:, self._kept]

        return {
            **super().responses(rows),
            "localForce": Response(self.end_names(LOCAL_FORCES.__getitem__), local_forces),
            "localDisplacement": Response(self.end_names(displacement_name), local_displacements),
        }
