"""The corotational transformation in the plane: the basic system moves and turns with the member's chord."""

from __future__ import annotations

import math

import numpy as np

from interpreter.arrays import Floats
from interpreter.compiled import KernelCall, Operation, kernel, scratch
from interpreter.elements.frame.transformations.linear import LinearTransformation
from interpreter.elements.members.geometry import MemberGeometry
from interpreter.history import Rows

# From local end displacements: the movement of end j past end i, along and across, and the two rotations.
_RELATIVE = np.array([[-1, 0, 0, 1, 0, 0], [0, -1, 0, 0, 1, 0], [0, 0, 1, 0, 0, 0], [0, 0, 0, 0, 0, 1]], dtype=float)


@kernel
def _follow_chords(
    relative: Floats,
    first_length: Floats,
    displacements: Floats,
    last_lead: Floats,
    lead: Floats,
    length: Floats,
    turning: Floats,
    current: Floats,
    deformations: Floats,
) -> None:
    moved = scratch(4)
    for n in range(len(length)):
        for a in range(4):
            moved[a] = 0.0
            for i in range(6):
                moved[a] += relative[n, a, i] * displacements[n, i]
        along, across, reach = moved[0], moved[1], first_length[n] + moved[0]
        length[n] = L = math.hypot(reach, across)
        # The chord's direction gives its angle only to within whole turns. The nodes count those.
        angle, mean = math.atan2(across, reach), (moved[2] + moved[3]) / 2
        angle += 2 * math.pi * np.rint((mean + last_lead[n] - angle) / (2 * math.pi))
        lead[n] = angle - mean
        cos, sin = reach / L, across / L
        for i in range(6):
            turning[n, i] = (cos * relative[n, 1, i] - sin * relative[n, 0, i]) / L
            current[n, 0, i] = cos * relative[n, 0, i] + sin * relative[n, 1, i]
            current[n, 1, i] = relative[n, 2, i] - turning[n, i]
            current[n, 2, i] = relative[n, 3, i] - turning[n, i]
        # The difference of the lengths, without its cancellation.
        deformations[n, 0] = (along * (first_length[n] + reach) + across * across) / (L + first_length[n])
        deformations[n, 1], deformations[n, 2] = moved[2] - angle, moved[3] - angle


@kernel
def _add_geometric(length: Floats, turning: Floats, current: Floats, basic_forces: Floats, stiffness: Floats) -> None:
    for n in range(len(length)):
        axial, shear = basic_forces[n, 0], (basic_forces[n, 1] + basic_forces[n, 2]) / length[n]
        for i in range(6):
            for j in range(6):
                coupling = current[n, 0, i] * turning[n, j] + current[n, 0, j] * turning[n, i]
                stiffness[n, i, j] += axial * length[n] * turning[n, i] * turning[n, j] + shear * coupling


class PlaneCorotational(LinearTransformation):
    """As in OpenSees, member loads keep their first direction, and rigid joint offsets turn by small angles only."""

    name = "Corotational"
    linear = False

    def __init__(self, geometry: MemberGeometry, rows: Rows) -> None:
        super().__init__(geometry, rows)
        self._relative = _RELATIVE @ geometry.rotation
        # How far the chord has turned past the mean of its ends.
        self._lead = rows.store("lead", np.zeros(len(rows)))
        self.current = self.matrix.copy()
        # The chord's length, and the change of its angle with the displacements.
        self._chord = geometry.length.copy(), np.zeros((len(rows), 6))

    def deformation_operations(self, displacements: Floats, deformations: Floats) -> list[Operation]:
        first, lead = (self._relative, self.geometry.length), (self._lead.committed, self._lead.trial)
        return [KernelCall(_follow_chords, *first, displacements, *lead, *self._chord, self.current, deformations)]

    def geometric_operations(self, basic_forces: Floats, stiffness: Floats) -> list[Operation]:
        return [KernelCall(_add_geometric, *self._chord, self.current, basic_forces, stiffness)]
