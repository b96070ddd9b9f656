"""The force-based member whose sections keep their initial flexibility, so that it needs no iteration."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from interpreter.arrays import Floats, Ints
from interpreter.compiled import Operation
from interpreter.compiled.operations import product, row_scaled, scaled, transposed_product
from interpreter.declaration.difference import Difference
from interpreter.elements.base import ElementLoad
from interpreter.elements.frame.force_beam_column import ForceBeamColumn, ForceBeamColumnBatch
from interpreter.elements.frame.force_variants import ForceVariant
from interpreter.elements.frame.frame import FrameBatch
from interpreter.elements.frame.section_forms import declare_forms
from interpreter.elements.members.member import Deflected
from interpreter.elements.members.member_loads import Distributed, PointForce
from interpreter.history import History, Rows
from interpreter.sections.beam.batch import SectionBatch

LOAD_WITHOUT_BENDING = Difference(
    "A load along an `elasticForceBeamColumn`",
    "passes it to the nodes with no fixed-end moments, so that a cantilever's tip moves by wL⁴/6EI",
    "bends the member under the load, which gives wL⁴/8EI",
    "use a `forceBeamColumn`",
)


@dataclass(slots=True, eq=False, repr=False)
class ElasticForceBeamColumn(ForceVariant):
    class_tags: ClassVar[dict[str, int]] = {"ElasticForceBeamColumn2d": 75, "ElasticForceBeamColumn3d": 76}
    exported_as = "elasticForceBeamColumn"

    def batch_type(self) -> type[ElasticForceBeamColumnBatch]:
        return ElasticForceBeamColumnBatch

    def differences_under(self, load: ElementLoad) -> Iterable[Difference]:
        return [LOAD_WITHOUT_BENDING] if isinstance(load, Distributed | PointForce) else []


declare_forms(
    "element elasticForceBeamColumn",
    ElasticForceBeamColumn.add,
    "Lobatto",
    "A force-based member that keeps its initial stiffness",
)


class ElasticForceBeamColumnBatch(ForceBeamColumnBatch):
    """As in OpenSees, a section's results are those of its own law, on first loading to the elastic deformation."""

    def __init__(self, elements: Sequence[ForceBeamColumn], coordinates: Floats, dofs: Ints, rows: Rows) -> None:
        super().__init__(elements, coordinates, dofs, rows)
        self.initial_stiffness_turns = elements[0].line().is_corotational
        if not self.sections.linear:
            sections, ndm = [s for e in elements for s in e.integration.sections], elements[0].nodes[0].ndm
            never_committed = Rows(History(), "", np.arange(len(sections)))
            self.sections = SectionBatch(sections, ndm, elements[0].width, never_committed, ndm == 3)

    def initial_stiffness_operations(self, out: Floats) -> list[Operation]:
        """As in OpenSees, it goes on turning with a corotational member."""
        return FrameBatch.initial_stiffness_operations(self, out)

    def basic_force_operations(self, dt: Floats) -> list[Operation]:
        count, sections = len(self.elements), self.sections
        # The sections' deformations for unit basic forces, (members, stations × slots, k).
        straining = (self._initial_sections @ self._b).reshape(count, -1, self.deformations.shape[1])
        elastic, deformations = np.zeros(self.deformations.shape), sections.deformations.reshape(count, -1)
        operations: list[Operation] = [scaled(elastic, self.deformations)]
        if self.loads is not None:
            (free, at_sections), ones = self._split(self.loads), np.ones(count)
            lacking = -np.repeat(self.weights, self._b.shape[2], axis=1)[:, :, None] * straining
            operations += (
                row_scaled(self._load_forces, ones, at_sections),
                row_scaled(elastic, -ones, free, add=True),
                transposed_product(elastic, lacking, self._load_forces.reshape(count, -1), add=True),
            )
        flexibility = self._initial_sections.reshape(sections.stiffness.shape)
        return [
            *operations,
            product(self.basic_forces, self.initial_basic_stiffness, elastic),
            product(sections.deformations, flexibility, self._load_forces.reshape(sections.deformations.shape)),
            product(deformations, straining, self.basic_forces, add=True),
            *sections.stress_operations(dt),
        ]

    def deflected(self, shape: Floats | None) -> Deflected:
        return FrameBatch.deflected(self, shape)
