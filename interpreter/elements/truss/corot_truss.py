"""The bar in large displacements: its force acts along its present chord, and its strain is stretch / first length."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from interpreter.arrays import Floats, Ints
from interpreter.compiled import KernelCall, Operation, kernel, scratch
from interpreter.compiled.operations import (
    quotient,
)
from interpreter.elements.differences import GROUND_INERTIA, Circumstances, Differing
from interpreter.elements.nodes import (
    UZ,
)
from interpreter.elements.topology import Line
from interpreter.elements.truss.bar import Truss, TrussBatch
from interpreter.elements.truss.truss import declare_bar
from interpreter.history import Rows


@dataclass(slots=True, eq=False, repr=False)
class CorotTruss(Truss):
    class_tags: ClassVar[dict[str, int]] = {"CorotTruss": 14, "CorotTrussSection": 15}

    @property
    def type_name(self) -> str:
        return "corotTruss"

    def batch_type(self) -> type[CorotTrussBatch]:
        return CorotTrussBatch

    @classmethod
    def differences_among(cls, elements: Sequence[Any], analysis: Circumstances) -> Differing:
        if analysis.is_shaken:
            yield GROUND_INERTIA, (bar for bar in elements if bar.mass)

    def line(self) -> Line:
        return Line(end_springs=(0.0, 0.0), is_corotational=True)


declare_bar("element corotTruss", "element corotTrussSection", CorotTruss, ", in large displacements")


@kernel
def _measure(
    relative: Floats,
    first_chord: Floats,
    first_length: Floats,
    displacements: Floats,
    length: Floats,
    stretching: Floats,
    stretch: Floats,
) -> None:
    chord = scratch(3)
    for n in range(len(length)):
        square = growth = 0.0
        for axis in range(3):
            change = 0.0
            for i in range(relative.shape[1]):
                change += relative[axis, i] * displacements[n, i]
            chord[axis] = first_chord[n, axis] + change
            square += chord[axis] * chord[axis]
            growth += change * (chord[axis] + first_chord[n, axis])
        length[n] = math.sqrt(square)
        # The difference of the lengths, without its cancellation.
        stretch[n] = growth / (length[n] + first_length[n])
        for i in range(relative.shape[1]):
            stretching[n, i] = (
                chord[0] * relative[0, i] + chord[1] * relative[1, i] + chord[2] * relative[2, i]
            ) / length[n]


@kernel
def _add_geometric(translation: Floats, stretching: Floats, force_per_length: Floats, stiffness: Floats) -> None:
    for n in range(len(stiffness)):
        for i in range(len(translation)):
            for j in range(len(translation)):
                stiffness[n, i, j] += force_per_length[n] * (translation[i, j] - stretching[n, i] * stretching[n, j])


class CorotTrussBatch(TrussBatch):
    synonyms: ClassVar[dict[str, str]] = {**TrussBatch.synonyms, "localForces": "axialForce"}

    def __init__(self, elements: Sequence[Truss], coordinates: Floats, dofs: Ints, rows: Rows) -> None:
        super().__init__(elements, coordinates, dofs, rows)
        self.linear = False
        at_j = np.array([[float(direction == axis) for direction in self.directions] for axis in range(UZ + 1)])
        # The change of the chord = this × end displacements.
        self._relative = np.hstack([-at_j, at_j])
        self._first_stretching = self.stretching.copy()
        self._present_length = self.length.copy()

    def stretch_operations(self) -> list[Operation]:
        first = self._relative, self.chord, self.length
        return [KernelCall(_measure, *first, self.displacements, self._present_length, self.stretching, self.stretch)]

    def initial_stiffness(self) -> Floats:
        stiffness, first = self.materials.initial_tangent * self.area / self.length, self._first_stretching
        return np.asarray(stiffness[:, None, None] * first[:, :, None] * first[:, None, :])

    def tangent_operations(self, out: Floats) -> list[Operation]:
        shear, translation = np.zeros(len(out)), self._relative.T @ self._relative
        return [
            *super().tangent_operations(out),
            quotient(shear, self.axial_force, self._present_length),
            KernelCall(_add_geometric, translation, self.stretching, shear, out),
        ]
