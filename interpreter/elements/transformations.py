"""From a member's basic system to the global axes."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from interpreter.arrays import Floats, congruent, times, transposed_times
from interpreter.elements.geometry import MemberGeometry
from interpreter.elements.nodes import UX, UY, UZ, Point
from interpreter.history import Rows


class Linear:
    """Equilibrium in the undeformed position. Basic quantities are (members, k), and end quantities (members, m)."""

    linear = True

    def __init__(self, geometry: MemberGeometry, rows: Rows) -> None:
        self.geometry = geometry
        self.matrix = geometry.compatibility @ geometry.rotation

    def deformations(self, displacements: Floats) -> Floats:
        """Move to a trial position, and give its basic deformations."""
        return times(self.matrix, displacements)

    def forces(self, basic_forces: Floats, reactions: Floats | None) -> Floats:
        """End forces. `reactions` are those of the member loads on the basic system, in local axes."""
        forces = transposed_times(self.matrix, basic_forces)
        if reactions is not None:
            forces += transposed_times(self.geometry.rotation, reactions)
        return forces

    def initial_stiffness(self, basic_stiffness: Floats) -> Floats:
        return congruent(self.matrix, basic_stiffness)

    def stiffness(self, basic_stiffness: Floats, basic_forces: Floats) -> Floats:
        return self.initial_stiffness(basic_stiffness)


class PDelta(Linear):
    """Adds the couple of the axial force on the sway of one end past the other."""

    linear = False

    def __init__(self, geometry: MemberGeometry, rows: Rows) -> None:
        super().__init__(geometry, rows)
        directions, rotation = geometry.directions, geometry.rotation
        across = np.array([directions.index(d) for d in (UY, UZ) if d in directions and UX in directions], dtype=int)
        sway = rotation[:, across + len(directions)] - rotation[:, across]
        # The geometric stiffness for a unit axial force.
        self._geometric = sway.swapaxes(1, 2) @ sway / geometry.length[:, None, None]
        self._displacements: Floats = np.zeros(rotation.shape[:2])

    def deformations(self, displacements: Floats) -> Floats:
        self._displacements = displacements
        return super().deformations(displacements)

    def forces(self, basic_forces: Floats, reactions: Floats | None) -> Floats:
        return super().forces(basic_forces, reactions) + basic_forces[:, :1] * times(
            self._geometric, self._displacements
        )

    def stiffness(self, basic_stiffness: Floats, basic_forces: Floats) -> Floats:
        return self.initial_stiffness(basic_stiffness) + basic_forces[:, :1, None] * self._geometric


@dataclass(frozen=True, slots=True)
class Transformation:
    """A `geomTransf`. With no `vecxz`, the default is used."""

    kind: type[Linear] = Linear
    vecxz: Point | None = None
    offsets: tuple[Point, Point] = ((0.0, 0.0, 0.0), (0.0, 0.0, 0.0))
