"""One section between two nodes: its deformations are their relative displacements."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from interpreter.arrays import Floats, Ints, congruent
from interpreter.compiled import Operation
from interpreter.compiled.operations import (
    congruence,
    product,
    transposed_product,
)
from interpreter.declaration.arguments import (
    Switch,
    Tag,
    without_spare,
)
from interpreter.declaration.builder import Builder
from interpreter.declaration.exporter import Exporter, option
from interpreter.declaration.forms import form
from interpreter.elements.base import Element
from interpreter.elements.batch import Batch, Response, stacked
from interpreter.elements.link.orientation import (
    given_axes,
    local_row,
    note_clockwise_axes,
    oriented_axes,
)
from interpreter.elements.nodes import (
    RX,
    RY,
    RZ,
    UX,
    UY,
    UZ,
    Node,
    shared_directions,
)
from interpreter.elements.topology import LINE, Axes
from interpreter.history import Rows
from interpreter.sections.base import Section
from interpreter.sections.beam.batch import SectionBatch

_DIRECTIONS = {"P": UX, "Vy": UY, "Vz": UZ, "T": RX, "My": RY, "Mz": RZ}


@dataclass(slots=True, eq=False, repr=False)
class ZeroLengthSection(Element):
    section: Section
    axes: Axes
    rayleigh: bool

    topology = LINE
    class_tags: ClassVar[dict[str, int]] = {"ZeroLengthSection": 20}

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

    def properties(self) -> dict[str, float | str]:
        return {}

    def words(self, script: Exporter) -> Iterable[Any]:
        orient = given_axes(script, self.tag, self.axes, is_axial=False)
        return "zeroLengthSection", script.tag_of(self.section), orient, option("-doRayleigh", int(self.rayleigh), 1)


@form(
    "element zeroLengthSection",
    dimensions=(2, 3),
    shown={"-orient": "x1 x2 x3 yp1 yp2 yp3"},
    example="node 9 0 3 0; element zeroLengthSection 9 2 9 1",
)
def zero_length_section(
    builder: Builder,
    tag: Tag,
    i: Node,
    j: Node,
    section: Section,
    *,
    orient: tuple[float, ...] = (),
    do_rayleigh: Switch = True,
) -> None:
    """A section between two nodes at the same place.

    The relative displacements of the nodes are the section's deformations. For example, their relative rotation is its
    curvature.
    """
    axes = oriented_axes(tag, i.ndm, without_spare(builder, tag, "-orient", orient, 6))
    note_clockwise_axes(builder, tag, i.ndm, axes)
    builder.add_element(ZeroLengthSection(tag, (i, j), shared_directions(i, j), section, axes, do_rayleigh))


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
