"""The force-based member: section forces follow from the end forces by statics, s = b q + s_loads.

Compatibility is found by iteration (Spacone, Ciampi and Filippou 1996; Neuenhofer and Filippou 1997).
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from interpreter.arrays import Floats, Ints, reciprocal, times
from interpreter.compiled import Operation
from interpreter.compiled.operations import (
    congruence,
    row_scaled,
    scaled,
)
from interpreter.declaration.builder import Builder
from interpreter.declaration.exporter import Words
from interpreter.elements.base import ElementLoad
from interpreter.elements.batch import Response
from interpreter.elements.frame.arguments import (
    frame_directions,
)
from interpreter.elements.frame.force_iteration import ForceIteration
from interpreter.elements.frame.integration import Integration
from interpreter.elements.frame.section_forms import Options, declare_forms
from interpreter.elements.frame.section_frames import SectionFrame, SectionFrameBatch
from interpreter.elements.frame.transformations.linear import Transformation
from interpreter.elements.members.member import Deflected
from interpreter.elements.members.member_loads import (
    ACROSS_Y,
    ACROSS_Z,
    ALONG,
    CURVATURE_Y,
    CURVATURE_Z,
    TORQUE,
    LoadIntegrals,
    basic_deformations,
    basic_reactions,
)
from interpreter.elements.nodes import (
    Node,
)
from interpreter.errors import ModelError, tag_ranges
from interpreter.history import Rows
from interpreter.sections.base import CODES


@dataclass(slots=True, eq=False, repr=False)
class ForceBeamColumn(SectionFrame):
    iterations: int = 10
    tolerance: float = 1e-12

    class_tags: ClassVar[dict[str, int]] = {"ForceBeamColumn2d": 73, "ForceBeamColumn3d": 74}
    exported_as, usual_rule, takes_partial_loads = "forceBeamColumn", "Lobatto", True

    def iteration_words(self) -> Words:
        return ("-iter", self.iterations, self.tolerance) if (self.iterations, self.tolerance) != (10, 1e-12) else ()

    @property
    def class_name(self) -> str:
        return f"ForceBeamColumn{self.nodes[0].ndm}d"

    def batch_type(self) -> type[ForceBeamColumnBatch]:
        return ForceBeamColumnBatch


def add_force_based(
    builder: Builder,
    spelling: str,
    tag: int,
    ends: tuple[Node, Node],
    transf: Transformation,
    rule: Integration,
    options: Options,
) -> None:
    common = tag, ends, frame_directions(tag, *ends, transf), transf, rule, spelling
    builder.add_element(ForceBeamColumn(*common, min(options.iter[0], 1000), options.iter[1], mass=options.mass))


declare_forms(
    "element forceBeamColumn",
    add_force_based,
    "Lobatto",
    "A force-based member, which is in equilibrium at every point along it",
    aliases=("nonlinearBeamColumn",),
    damped=True,
)


class ForceBeamColumnBatch(SectionFrameBatch):
    """Gathered loads are the reactions, the free deformations, and the section forces of the basic system."""

    def __init__(self, elements: Sequence[ForceBeamColumn], coordinates: Floats, dofs: Ints, rows: Rows) -> None:
        super().__init__(elements, coordinates, dofs, rows)
        x = self.positions
        self._b = self.interpolation(np.ones_like(x), x - 1, x, 1 / self.length[:, None])
        self._initial_sections = self._flexibility(self.sections.initial_stiffness)
        self._initial_flexibility = np.einsum(
            "mp,mpia,mpij,mpjc->mac", self.weights, self._b, self._initial_sections, self._b
        )
        self.initial_basic_stiffness = self._inverse(self._initial_flexibility)
        self.basic_stiffness = self.initial_basic_stiffness.copy()
        self.basic_forces = self._q = rows.store("basic forces", self.basic_forces).trial
        self._reached = rows.store("basic deformations", self.deformations)
        self._load_forces = np.zeros(self._b.shape[:3])
        if self.initial_stiffness_turns:
            self._when_first_used = rows.constant("when first used", np.zeros(self.transformation.matrix.shape))

    def initial_stiffness_operations(self, out: Floats) -> list[Operation]:
        """As in OpenSees, it stops turning with the member once an algorithm or the damping has used it."""
        if not self.initial_stiffness_turns:
            return super().initial_stiffness_operations(out)

        def keep_first_position() -> None:
            unused = ~self._when_first_used.any(axis=(1, 2))
            self._when_first_used[unused] = self.transformation.current[unused]

        return [keep_first_position, congruence(out, self._when_first_used, self.initial_basic_stiffness)]

    def _inverse(self, matrices: Floats) -> Floats:
        scale = np.sqrt(reciprocal(np.abs(np.diagonal(matrices, axis1=-2, axis2=-1))))
        scaling = scale[..., :, None] * scale[..., None, :]
        lacking = np.abs(np.linalg.det(matrices * scaling)).reshape(len(self.elements), -1).min(axis=1) < 1e-14
        if lacking.any():
            tags = tag_ranges(element.tag for element, bad in zip(self.elements, lacking, strict=True) if bad)
            hint = "It needs two stations or more, and sections with stiffness in each of their resultants."
            raise ModelError(f"force-based element {tags} has no flexibility matrix", hint)
        return np.asarray(np.linalg.inv(matrices * scaling) * scaling)

    def _flexibility(self, stiffness: Floats) -> Floats:
        return self._inverse(stiffness.reshape(*self._b.shape[:3], -1))

    def basic_force_operations(self, dt: Floats) -> list[Operation]:
        target, ones = np.zeros(self.deformations.shape), np.ones(len(self.elements))
        operations: list[Operation] = [scaled(target, self.deformations)]
        if self.loads is not None:
            free, at_sections = self._split(self.loads)
            operations += row_scaled(target, -ones, free, add=True), row_scaled(self._load_forces, ones, at_sections)
        iteration = ForceIteration(
            self.elements,
            self.sections,
            dt,
            (self._b, self.weights, self._load_forces),
            target,
            self._reached,
            self._q,
            self.basic_stiffness,
            self.rows.history,
            # Below the digits that a recorder prints. A member that bows needs its sections' exact curvatures.
            slight=1e-7,
        )
        return [*operations, *iteration.operations()]

    def gather_loads(self, loads: Sequence[tuple[int, ElementLoad]]) -> Floats:
        geometry, L = self.geometry, self.length
        integral = LoadIntegrals(loads, self.elements, geometry.axes, L)
        total, reaction = integral(1), -integral(2) / L
        by_code = np.zeros((len(L), self.count, 6))
        for station, position in enumerate(self.positions.T):
            # Just before the station: OpenSees counts a point load that stands on it as lying beyond it.
            before = position - 1e-14
            shear, moment = reaction + integral(1, before), reaction * position * L + integral(2, before)
            beyond = total - integral(1, before)
            resultants = (
                beyond[ALONG],
                moment[ACROSS_Y],
                shear[ACROSS_Y],
                -moment[ACROSS_Z],
                -shear[ACROSS_Z],
                beyond[TORQUE],
            )
            by_code[:, station] = np.column_stack(resultants)
        free = basic_deformations(integral, np.zeros((len(L), 6)))[:, geometry.basic]
        return np.hstack([basic_reactions(integral)[:, geometry.kept], free, self.by_slot(by_code).reshape(len(L), -1)])

    def _split(self, gathered: Floats) -> tuple[Floats, Floats]:
        _, free, at_sections = np.split(gathered, np.cumsum([self.dofs.shape[1], self._b.shape[3]]), axis=1)
        return free, at_sections

    def _elastic_deformations(self, load_forces: Floats, rows: Ints | slice = slice(None)) -> Floats:
        by_station = load_forces.reshape(self._load_forces.shape)
        terms = self.weights[rows], self._b[rows], self._initial_sections[rows], by_station[rows]
        return np.asarray(np.einsum("mp,mpia,mpij,mpj->ma", *terms))

    def fixed_end_forces(self, gathered: Floats) -> Floats:
        free, load_forces = self._split(gathered)
        held = -times(self.initial_basic_stiffness, free + self._elastic_deformations(load_forces))
        return self.held_forces(held, gathered)

    def deflected(self, shape: Floats | None) -> Deflected:
        cubic = super().deflected(shape)
        if cubic.slopes is None or shape is not None:
            return cubic
        return cubic._replace(slopes=None, terms=self._yielding_terms(cubic.compliances))

    def _yielding_terms(self, compliances: Floats) -> Floats:
        """Each section's curvature beyond the elastic, spread over the length that the section stands for."""
        sections, weights = self.sections, self.weights / self.length[:, None]
        width = np.clip(np.abs(weights), 0.02, 1.0)
        start = np.clip(self.positions - width / 2, 0, 1 - width)
        rows, terms = np.arange(len(width)), []
        for plane, (code, sign, channel) in enumerate((("Mz", 1, CURVATURE_Y), ("My", -1, CURVATURE_Z))):
            own = sections.codes == CODES.index(code)
            curvature, moment = (
                (v * own).sum(axis=1).reshape(width.shape) for v in (sections.deformations, sections.forces)
            )
            excess = sign * (curvature - moment * compliances[:, plane + 1, None]) * weights / width
            for x, coefficient in ((start, excess), (start + width, -excess)):
                columns = np.broadcast_arrays(rows[:, None], channel, np.minimum(x, 1.0), 0, coefficient)
                terms.append(np.stack(columns, axis=2)[coefficient != 0])
        return np.concatenate(terms)

    def plastic_deformations(self, rows: Ints) -> Floats:
        elastic = times(self._initial_flexibility[rows], self._q[rows])
        if self.loads is not None:
            elastic += self._split(self.loads)[0][rows] + self._elastic_deformations(self._load_forces, rows)
        return self.deformations[rows] - elastic

    def responses(self, rows: Ints) -> dict[str, Response]:
        def inflection() -> Floats:
            near, far = self._q[rows, 1:5:2], self._q[rows, 2:5:2]
            return np.asarray(near * reciprocal(near + far) * self.length[rows, None])

        def tangent_drifts() -> Floats:
            """The moments of the curvature about the point of inflection, on each side of it."""
            codes = self.sections.codes.reshape(self._b.shape[:3])[rows]
            deformations = self.sections.deformations.reshape(self._b.shape[:3])[rows]
            drifts = []
            for code, point in zip((1, 3), inflection().T, strict=False):
                arms = self.positions[rows] * self.length[rows, None] - point[:, None]
                moments = self.weights[rows] * (deformations * (codes == code)).sum(axis=2) * arms
                drifts += [(moments * (arms < 0)).sum(axis=1), (moments * (arms > 0)).sum(axis=1)]
            return np.column_stack(drifts)

        names = ["xz", "xy"][: self._q.shape[1] // 3]
        return {
            **super().responses(rows),
            "inflectionPoint": Response(names, inflection),
            "tangentDrift": Response([f"d{name[1]}_{end}" for name in names for end in (1, 2)], tangent_drifts),
        }
