"""One section between two nodes: its deformations are their relative displacements."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from interpreter.arrays import Floats, Ints, congruent
from interpreter.compiled import Operation
from interpreter.compiled.operations import (
    congruence,
    product,
    transposed_product,
)
from interpreter.elements.base import Batch, Element, Response, stacked
from interpreter.elements.link.zero_length import Axes, local_row
from interpreter.elements.nodes import RX, RY, RZ, UX, UY, UZ
from interpreter.history import Rows
from interpreter.sections.base import Section
from interpreter.sections.beam.batch import SectionBatch

_DIRECTIONS = {"P": UX, "Vy": UY, "Vz": UZ, "T": RX, "My": RY, "Mz": RZ}


@dataclass(slots=True, eq=False, repr=False)
class ZeroLengthSection(Element):
    section: Section
    axes: Axes
    rayleigh: bool

    @property
    def type_name(self) -> str:
        return "zeroLengthSection"

    @property
    def codes(self) -> list[str]:
        return [slot.code for slot in self.section.layout(self.nodes[0].ndm).slots]

    @property
    def variant(self) -> Hashable:
        return len(self.codes)

    def batch_type(self) -> type[ZeroLengthSectionBatch]:
        return ZeroLengthSectionBatch


class ZeroLengthSectionBatch(Batch[ZeroLengthSection]):
    synonyms: ClassVar[dict[str, str]] = {
        **Batch.synonyms,
        **dict.fromkeys(("localForce", "localForces", "basicForces"), "basicForce"),
        **dict.fromkeys(("deformations", "basicDeformation"), "deformation"),
    }

    def __init__(self, elements: Sequence[ZeroLengthSection], coordinates: Floats, dofs: Ints, rows: Rows) -> None:
        super().__init__(elements, coordinates, dofs, rows)
        at_j = np.array([[local_row(e.axes, _DIRECTIONS[code], self.directions) for code in e.codes] for e in elements])
        self.compatibility = np.concatenate([-at_j, at_j], axis=2, dtype=float)
        sections, ndm = [element.section for element in elements], elements[0].nodes[0].ndm
        self.sections = SectionBatch(sections, ndm, at_j.shape[1], rows.part("sections"))
        self.linear = self.sections.linear

    def update_operations(self, dt: Floats) -> list[Operation]:
        return [
            product(self.sections.deformations, self.compatibility, self.displacements),
            *self.sections.stress_operations(dt),
            transposed_product(self.forces, self.compatibility, self.sections.forces),
        ]

    def initial_stiffness(self) -> Floats:
        return congruent(self.compatibility, self.sections.initial_stiffness)

    def tangent_operations(self, out: Floats) -> list[Operation]:
        return [congruence(out, self.compatibility, self.sections.stiffness)]

    def deformation_modes(self) -> Floats:
        return self.compatibility

    def response(self, rows: Ints, words: Sequence[str]) -> Response | None:
        if words and words[0] == "section":
            rest = words[2:] if words[1:] and words[1].isdecimal() else words[1:]
            return stacked([self.sections.response(row, rest) for row in rows.tolist()])
        return super().response(rows, words)

    def responses(self, rows: Ints) -> dict[str, Response]:
        own = {"basicForce": "force", "deformation": "deformation", "basicStiffness": "stiffness"}
        found = {name: self.response(rows, ["section", word]) for name, word in own.items()}
        axes = np.array([self.elements[row].axes for row in rows])
        found["xaxis"] = Response("XYZ", lambda: axes[:, 0])
        found["yaxis"] = Response("XYZ", lambda: axes[:, 1])
        found["zaxis"] = Response("XYZ", lambda: axes[:, 2])
        return super().responses(rows) | {name: response for name, response in found.items() if response}
