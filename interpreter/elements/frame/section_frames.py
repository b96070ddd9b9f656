"""What force-based and displacement-based members share: sections at stations along their length."""

from __future__ import annotations

import math
from abc import abstractmethod
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from dsl.values import parse_number
from interpreter.arrays import Floats, Ints
from interpreter.declaration.exporter import Exporter, Level, Words
from interpreter.elements.base import ElementLoad
from interpreter.elements.batch import Response, stacked
from interpreter.elements.frame.frame import Frame, FrameBatch
from interpreter.elements.frame.integration import Integration
from interpreter.elements.frame.named_rules import integration_words
from interpreter.elements.members.geometry import BASIC_FORCES
from interpreter.elements.members.load_words import (
    is_uniform,
    write_for_kingpost,
    write_load,
    write_torque,
)
from interpreter.elements.members.member import Deflected
from interpreter.elements.members.member_loads import Distributed, DistributedCouple, PointForce, Temperature
from interpreter.errors import ModelError
from interpreter.history import Rows
from interpreter.sections.beam.batch import Reading, SectionBatch, slots_needed


@dataclass(slots=True, eq=False, repr=False)
class SectionFrame(Frame):
    integration: Integration
    spelling: str

    # The type that `export` writes, and the rule that OpenSees gives that by default.
    exported_as: ClassVar[str]
    usual_rule: ClassVar[str]
    # OpenSees' element takes a load on a part of its length.
    takes_partial_loads: ClassVar[bool]

    @property
    def type_name(self) -> str:
        return self.spelling

    @property
    def width(self) -> int:
        """The most resultants that any of its sections has."""
        ndm = self.nodes[0].ndm
        return max(len(slots_needed(section.layout(ndm), ndm == 3)) for section in set(self.integration.sections))

    @property
    def resultants(self) -> set[str]:
        """The codes of those that any of its sections resists."""
        return {slot.code for each in set(self.integration.sections) for slot in each.layout(self.nodes[0].ndm).slots}

    @property
    def variant(self) -> Hashable:
        return self.transformation.kind.__name__, self.width, len(self.integration.sections)

    def made_of(self) -> Iterable[Any]:
        return dict.fromkeys(self.integration.sections)

    def iteration_words(self) -> Words:
        return ()

    def words(self, script: Exporter) -> Iterable[Any]:
        transf = self.transformation.tag_in(script, self.vecxz)
        rule = integration_words(script, self.integration, math.hypot(*self.chord))
        layouts = [section.layout(3) for section in set(self.integration.sections) if self.in_space]
        if any(all(slot.code != "T" for slot in layout.slots) for layout in layouts):
            text = "a section with no T is rigid in torsion here, and not in OpenSees"
            script.remark(Level.GAP, text, "element", self.tag)
        options = *self.mass_words(script), *self.iteration_words()
        if script.is_python:
            return self.exported_as, transf, script.define("beamIntegration", self.integration, rule), options
        if rule[0] == self.usual_rule:
            return self.exported_as, rule[2], rule[1], transf, options
        return self.exported_as, transf, [*rule], options

    def export_load(self, script: Exporter, load: ElementLoad) -> bool:
        load = self.in_local_axes(load)
        is_partial = isinstance(load, Distributed) and (load.first == load.last or not self.in_space)
        if is_uniform(load) or isinstance(load, PointForce) or (is_partial and self.takes_partial_loads):
            write_load(script, self, load)
        elif isinstance(load, DistributedCouple) and self.resultants.isdisjoint(("Vy", "Vz")):
            text = f"a {load.name} load is written as two opposite forces at the ends, which bend the member alike"
            script.remark(Level.NOTE, text, "element", self.tag)
            _, my, mz = load.moment
            write_load(script, self, PointForce((0.0, -mz, my), 0.0))
            write_load(script, self, PointForce((0.0, mz, -my), 1.0))
            write_torque(script, self, load)
        else:
            write_for_kingpost(script, self, load)
        return True

    def constants(self) -> dict[str, float]:
        return {"section": self.integration.tags[0], "stations": len(self.integration.tags)}

    def check_shape(self) -> None:
        Frame.check_shape(self)
        ndm = self.nodes[0].ndm
        layouts = [section.layout(ndm) for section in set(self.integration.sections)]
        if any(layout.slots[0].law is None and not layout.fibers for layout in layouts):
            raise ModelError(f"element {self.tag} has a fiber section with no fibers")
        needed = {"P", "Mz", "My"} if ndm == 3 else {"P", "Mz"}
        if lacking := needed - {slot.code for layout in layouts for slot in layout.slots}:
            cause = f"no section of element {self.tag} resists {' or '.join(sorted(lacking))}"
            raise ModelError(cause, "Add that with `section Aggregator`.")

    def ignores(self, load: ElementLoad) -> str:
        return "its sections feel no temperature" if isinstance(load, Temperature) else ""


class SectionFrameBatch(FrameBatch[SectionFrame]):
    """Sections are numbered along each member in turn. `weights` are lengths."""

    synonyms: ClassVar[dict[str, str]] = {**FrameBatch.synonyms, "plasticRotation": "plasticDeformation"}

    def __init__(self, elements: Sequence[SectionFrame], coordinates: Floats, dofs: Ints, rows: Rows) -> None:
        super().__init__(elements, coordinates, dofs, rows)
        stations = np.array([e.integration.stations(L) for e, L in zip(elements, self.length.tolist(), strict=True)])
        # (members, stations)
        self.positions: Floats = stations[:, 0]
        self.weights: Floats = stations[:, 1] * self.length[:, None]
        self.count = self.positions.shape[1]
        ndm, sections = elements[0].nodes[0].ndm, [s for element in elements for s in element.integration.sections]
        owners = np.repeat(np.arange(len(elements)), self.count)
        self.sections = SectionBatch(
            sections, ndm, elements[0].width, rows.part("sections", owners), ndm == 3, self.count
        )
        self.linear = self.linear and self.sections.linear

    def by_slot(self, by_code: Floats) -> Floats:
        """From (members, stations, 6 codes, ...) to (members, stations, slots, ...), with 0 for unused slots."""
        codes = self.sections.codes.reshape(len(self.elements), self.count, -1)
        padded = np.concatenate([by_code, np.zeros_like(by_code[:, :, :1])], axis=2)
        return padded[np.arange(len(codes))[:, None, None], np.arange(self.count)[:, None], codes]

    def interpolation(self, axial: Floats, near: Floats, far: Floats, shear: Floats) -> Floats:
        """(members, stations, slots, k), from the terms of the basic quantities in each resultant."""
        table = np.zeros((*self.positions.shape, 6, 6))
        table[:, :, 0, 0] = table[:, :, 5, 5] = axial
        for bending, first in ((1, 1), (3, 3)):
            table[:, :, bending, first], table[:, :, bending, first + 1] = near, far
            table[:, :, bending + 1, first] = table[:, :, bending + 1, first + 1] = shear
        return np.ascontiguousarray(self.by_slot(table)[..., self.geometry.basic])

    def rigidities(self, row: int) -> Sequence[float]:
        return self.sections.rigidities(row * self.count + self.count // 2)

    def deflected(self, shape: Floats | None) -> Deflected:
        elastic = super().deflected(shape)
        if self.sections.linear:
            return elastic
        basic = np.zeros((len(self.length), 6))
        basic[:, self.geometry.basic] = self.basic_deformations_of(shape)
        return elastic._replace(slopes=basic[:, 1:5].reshape(-1, 2, 2) * [[1], [-1]])

    @abstractmethod
    def plastic_deformations(self, rows: Ints) -> Floats:
        """What is left of the basic deformations after unloading with the initial stiffness."""

    def lasting_deformations(self) -> Floats:
        """The plastic deformations of all, with no part that is due to loads along the members."""
        return self.plastic_deformations(np.arange(len(self.elements)))

    def plastic_rotations(self) -> Floats:
        """In space, each is the resultant of those about the two axes."""
        basic = np.zeros((len(self.elements), 6))
        basic[:, self.geometry.basic] = self.lasting_deformations()
        return np.hypot(basic[:, 1:3], basic[:, 3:5])

    def response(self, rows: Ints, words: Sequence[str]) -> Response | None:
        if not words or words[0] not in ("section", "sectionX", "-section"):
            return super().response(rows, words)
        number = parse_number(words[1]) if words[1:] else None
        firsts = (rows * self.count).tolist()
        if number is None:
            return stacked([self._all_sections(first, words[1:]) for first in firsts])
        if words[0] == "sectionX":
            stations = np.abs(self.positions[rows] * self.length[rows, None] - number).argmin(axis=1).tolist()
        elif number in range(1, self.count + 1):
            stations = [int(number) - 1] * len(rows)
        else:
            return None
        return stacked([self.sections.response(f + s, words[2:]) for f, s in zip(firsts, stations, strict=True)])

    def _all_sections(self, first: int, words: Sequence[str]) -> Reading | None:
        found = [reading for n in range(self.count) if (reading := self.sections.response(first + n, words))]
        names = [name for reading in found for name in reading[0]]
        return (names, lambda: np.concatenate([read() for _, read in found])) if found else None

    def responses(self, rows: Ints) -> dict[str, Response]:
        def along(name: str, read: Callable[[], Floats]) -> Response:
            return Response([f"{name}_{n + 1}" for n in range(self.count)], read)

        names = [f"vp{BASIC_FORCES[index]}" for index in self.geometry.basic]
        return {
            **super().responses(rows),
            "plasticDeformation": Response(names, lambda: self.plastic_deformations(rows)),
            "integrationPoints": along("x", lambda: self.positions[rows] * self.length[rows, None]),
            "integrationWeights": along("w", lambda: self.weights[rows]),
            "sectionTags": along(
                "tag", lambda: np.array([self.elements[r].integration.tags for r in rows], dtype=float)
            ),
        }
