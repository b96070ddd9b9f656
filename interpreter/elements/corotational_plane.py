"""The corotational transformation in the plane: the basic system moves and turns with the member's chord."""

from __future__ import annotations

import math

import numpy as np

from interpreter.arrays import Floats, congruent, times, transposed_times
from interpreter.elements.geometry import MemberGeometry
from interpreter.elements.transformations import Linear
from interpreter.history import Rows

# From local end displacements: the movement of end j past end i, along and across, and the two rotations.
_RELATIVE = np.array([[-1, 0, 0, 1, 0, 0], [0, -1, 0, 0, 1, 0], [0, 0, 1, 0, 0, 0], [0, 0, 0, 0, 0, 1]], dtype=float)


class PlaneCorotational(Linear):
    """As in OpenSees, member loads keep their first direction, and rigid joint offsets turn by small angles only."""

    linear = False

    def __init__(self, geometry: MemberGeometry, rows: Rows) -> None:
        super().__init__(geometry, rows)
        self._relative = _RELATIVE @ geometry.rotation
        # With the plane as the complex numbers, the change of the chord is this · displacements.
        self._chord_change = self._relative[:, 0] + 1j * self._relative[:, 1]
        # How far the chord has turned past the mean of its ends.
        self._lead = rows.store("lead", np.zeros(len(rows)))
        self._current = self.matrix.copy()
        self.deformations(np.zeros((len(rows), 6)))

    def deformations(self, displacements: Floats) -> Floats:
        moved, first_length = times(self._relative, displacements), self.geometry.length
        along, across, rotations = moved[:, 0], moved[:, 1], moved[:, 2:]
        chord = first_length + along + 1j * across
        self._length = length = np.abs(chord)
        # The chord's direction gives its angle only to within whole turns. The nodes count those.
        angle, mean = np.arctan2(across, chord.real), (moved[:, 2] + moved[:, 3]) / 2
        angle += math.tau * np.rint((mean + self._lead.committed - angle) / math.tau)
        self._lead.trial[...] = angle - mean

        rates = self._chord_change * (length / chord)[:, None]
        self._turning = rates.imag / length[:, None]
        self._current[:, 0] = rates.real
        self._current[:, 1:] = self._relative[:, 2:] - self._turning[:, None]

        deformations = np.empty((len(length), 3))
        # The difference of the lengths, without its cancellation.
        deformations[:, 0] = (along * (first_length + chord.real) + across * across) / (length + first_length)
        deformations[:, 1:] = rotations - angle[:, None]
        return deformations

    def forces(self, basic_forces: Floats, reactions: Floats | None) -> Floats:
        forces = transposed_times(self._current, basic_forces)
        if reactions is not None:
            forces += transposed_times(self.geometry.rotation, reactions)
        return forces

    def stiffness(self, basic_stiffness: Floats, basic_forces: Floats) -> Floats:
        axial, shear = basic_forces[:, 0], (basic_forces[:, 1] + basic_forces[:, 2]) / self._length
        turned = (axial * self._length / 2)[:, None] * self._turning + shear[:, None] * self._current[:, 0]
        half = turned[:, :, None] * self._turning[:, None, :]
        return np.asarray(congruent(self._current, basic_stiffness) + half + half.swapaxes(1, 2))
