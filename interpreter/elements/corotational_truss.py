"""The bar in large displacements: its force acts along its present chord, and its strain is stretch / first length."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from interpreter.arrays import Floats, Ints
from interpreter.elements.nodes import UZ
from interpreter.elements.truss import Truss, TrussBatch
from interpreter.history import Rows


@dataclass(slots=True, eq=False)
class CorotTruss(Truss):
    @property
    def type_name(self) -> str:
        return "corotTruss"

    def batch_type(self) -> type[CorotTrussBatch]:
        return CorotTrussBatch


class CorotTrussBatch(TrussBatch):
    born_unstrained = False  # as in OpenSees
    synonyms: ClassVar[dict[str, str]] = {**TrussBatch.synonyms, "localForces": "axialForce"}

    def __init__(self, elements: Sequence[Truss], coordinates: Floats, dofs: Ints, rows: Rows) -> None:
        super().__init__(elements, coordinates, dofs, rows)
        self.linear = False
        at_j = np.array([[float(direction == axis) for direction in self.directions] for axis in range(UZ + 1)])
        # The change of the chord = this × end displacements.
        self._relative = np.hstack([-at_j, at_j])
        self._translation = self._relative.T @ self._relative
        self._first_stretching = self.stretching
        self._present_length = self.length

    def measure(self, displacements: Floats) -> Floats:
        change = displacements @ self._relative.T
        chord = self.chord + change
        self._present_length = length = np.sqrt(np.vecdot(chord, chord))
        self.stretching = chord / length[:, None] @ self._relative
        # The difference of the lengths, without its cancellation.
        return np.asarray(np.vecdot(change, chord + self.chord) / (length + self.length))

    def initial_stiffness(self) -> Floats:
        stiffness, first = self.materials.initial_tangent * self.area / self.length, self._first_stretching
        return np.asarray(stiffness[:, None, None] * first[:, :, None] * first[:, None, :])

    def stiffness(self) -> Floats:
        across = self._translation - self.stretching[:, :, None] * self.stretching[:, None, :]
        return np.asarray(super().stiffness() + (self.axial_force / self._present_length)[:, None, None] * across)
