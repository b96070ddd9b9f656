"""A section as the material of a bar: its axial force against its axial strain, with no curvature."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from interpreter.arrays import Floats, Ints
from interpreter.compiled import Operation, run_once
from interpreter.compiled.operations import (
    congruence,
    product,
    row_scaled,
)
from interpreter.history import Rows
from interpreter.materials.uniaxial.base import MaterialBatch, Uniaxial
from interpreter.sections.base import CODES, Section
from interpreter.sections.beam.batch import SectionBatch


@dataclass(eq=False)
class AxialSection(Uniaxial):
    section: Section
    ndm: int

    is_section = True
    type_name = "Section"

    @property
    def width(self) -> int:
        return len(self.section.layout(self.ndm).slots)

    @property
    def kind(self) -> str:
        return f"AxialSection {self.ndm} {self.width}"

    def arguments(self) -> dict[str, Any]:
        return {"section": self.section}

    def made_of(self) -> list[Uniaxial]:
        layout = self.section.layout(self.ndm)
        springs = (slot.law for slot in layout.slots if isinstance(slot.law, Uniaxial))
        return [*{id(law): law for law in (*springs, *(part.material for part in layout.fibers))}.values()]

    @classmethod
    def gather(cls, materials: Sequence[AxialSection], which: Ints, rows: Rows) -> MaterialBatch:
        sections = [materials[number].section for number in which.tolist()]
        return AxialSectionBatch(SectionBatch(sections, materials[0].ndm, materials[0].width, rows))


class AxialSectionBatch(MaterialBatch):
    def __init__(self, sections: SectionBatch) -> None:
        self.sections = sections
        self.linear = sections.linear
        self._is_axial = (sections.codes == CODES.index("P")).astype(float)
        self.initial_tangent = self._axial_part(sections.initial_stiffness)
        self.stress, self.tangent = np.zeros((2, len(self._is_axial)))
        run_once(self._collecting())

    def _axial_part(self, stiffness: Floats) -> Floats:
        return np.asarray(np.einsum("si,sij,sj->s", self._is_axial, stiffness, self._is_axial))

    def stress_operations(self, strain: Floats, rate: Floats, dt: Floats) -> list[Operation]:
        sections = self.sections
        return [
            row_scaled(sections.deformations, strain, self._is_axial),
            *sections.stress_operations(dt),
            *self._collecting(),
        ]

    def _collecting(self) -> list[Operation]:
        return [
            product(self.stress[:, None], self._is_axial[:, None], self.sections.forces),
            congruence(self.tangent[:, None, None], self._is_axial[:, :, None], self.sections.stiffness),
        ]
