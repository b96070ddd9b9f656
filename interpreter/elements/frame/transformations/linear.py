"""From a member's basic system to the global axes."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from interpreter.arrays import Floats
from interpreter.compiled import Operation
from interpreter.compiled.operations import (
    congruence,
    product,
    row_scaled,
    transposed_product,
)
from interpreter.declaration.exporter import Exporter, Level, Words
from interpreter.elements.members.geometry import MemberGeometry
from interpreter.elements.nodes import UX, UY, UZ, Point
from interpreter.history import Rows


class LinearTransformation:
    """Equilibrium in the undeformed position. Basic quantities are (members, k), and end quantities (members, m)."""

    name = "Linear"
    linear = True
    symmetric = True
    initial_stiffness_turns = False

    def __init__(self, geometry: MemberGeometry, rows: Rows) -> None:
        self.geometry = geometry
        self.matrix = geometry.global_compatibility()
        # The change of the basic deformations with the displacements, in the trial position.
        self.current = self.matrix

    def deformation_operations(self, displacements: Floats, deformations: Floats) -> list[Operation]:
        """What moves to a trial position, and writes its basic deformations."""
        return [product(deformations, self.matrix, displacements)]

    def end_force_operations(self, displacements: Floats, basic_forces: Floats, forces: Floats) -> list[Operation]:
        """What writes the end forces."""
        return [transposed_product(forces, self.current, basic_forces)]

    def geometric_operations(self, basic_forces: Floats, stiffness: Floats) -> list[Operation]:
        """What adds the stiffness that the forces give as the member moves."""
        return []

    def tangent_operations(self, basic_stiffness: Floats, basic_forces: Floats, stiffness: Floats) -> list[Operation]:
        return [
            congruence(stiffness, self.current, basic_stiffness),
            *self.geometric_operations(basic_forces, stiffness),
        ]


class PDelta(LinearTransformation):
    """Adds the couple of the axial force on the sway of one end past the other."""

    name = "PDelta"
    linear = False

    def __init__(self, geometry: MemberGeometry, rows: Rows) -> None:
        super().__init__(geometry, rows)
        directions, rotation = geometry.directions, geometry.rotation
        across = np.array([directions.index(d) for d in (UY, UZ) if d in directions and UX in directions], dtype=int)
        self._sway = sway = np.ascontiguousarray(rotation[:, across + len(directions)] - rotation[:, across])
        # The end forces for a unit sway, and the geometric stiffness, both for a unit axial force.
        self._couple = sway / geometry.length[:, None, None]
        self._geometric = np.ascontiguousarray(sway.swapaxes(1, 2) @ self._couple)

    def end_force_operations(self, displacements: Floats, basic_forces: Floats, forces: Floats) -> list[Operation]:
        sway = np.zeros(self._sway.shape[:2])
        return [
            *super().end_force_operations(displacements, basic_forces, forces),
            product(sway, self._sway, displacements),
            row_scaled(sway, basic_forces[:, 0], sway),
            transposed_product(forces, self._couple, sway, add=True),
        ]

    def geometric_operations(self, basic_forces: Floats, stiffness: Floats) -> list[Operation]:
        return [row_scaled(stiffness, basic_forces[:, 0], self._geometric, add=True)]


@dataclass(frozen=True, slots=True)
class Transformation:
    """A `geomTransf`. With no `vecxz`, the default is used."""

    kind: type[LinearTransformation] = LinearTransformation
    vecxz: Point | None = None
    offsets: tuple[Point, Point] = ((0.0, 0.0, 0.0), (0.0, 0.0, 0.0))

    @property
    def has_arms(self) -> bool:
        return any(map(any, self.offsets))

    def tag_in(self, script: Exporter, vecxz: Point | None) -> int:
        """Of the geomTransf that `export` writes for members with that vecxz."""
        name = self.kind.name
        offsets = [value for end in self.offsets for value in end[: max(script.ndm, 2)]]
        axis = vecxz if vecxz and script.ndm == 3 else ()
        if any(offsets) and name == "Corotational" and script.ndm == 3:
            script.remark(Level.GAP, "OpenSees ignores the joint offsets of Corotational members in space")
        arms: Words = ("-jntOffset", *offsets) if any(offsets) else ()
        return script.define("geomTransf", self, (name, *axis, *arms))
