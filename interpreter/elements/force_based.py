"""The force-based member: section forces follow from the end forces by statics, s = b q + s_loads.

Compatibility is found by iteration (Spacone, Ciampi and Filippou 1996; Neuenhofer and Filippou 1997).
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from interpreter.arrays import Flags, Floats, Ints, reciprocal, times
from interpreter.elements.base import ElementLoad, Response
from interpreter.elements.force_kernel import newton_pass, set_first_tolerances
from interpreter.elements.member_loads import (
    ACROSS_Y,
    ACROSS_Z,
    ALONG,
    TORQUE,
    LoadIntegrals,
    basic_deformations,
    basic_reactions,
)
from interpreter.elements.section_frames import SectionFrame, SectionFrameBatch
from interpreter.errors import ModelError, NotConverged, tag_ranges
from interpreter.history import Rows

# When Newton's method fails: so many parts of the step, each with so many passes on the initial stiffness first.
_RETRIES = ((1, 10), (4, 0), (16, 2), (1, 200), (64, 4))


@dataclass(slots=True, eq=False)
class ForceBased(SectionFrame):
    iterations: int = 10
    tolerance: float = 1e-12

    @property
    def class_name(self) -> str:
        return f"ForceBeamColumn{self.nodes[0].ndm}d"

    def batch_type(self) -> type[ForceBasedBatch]:
        return ForceBasedBatch


class ForceBasedBatch(SectionFrameBatch):
    """Gathered loads are the reactions, the free deformations, and the section forces of the basic system."""

    def __init__(self, elements: Sequence[ForceBased], coordinates: Floats, dofs: Ints, rows: Rows) -> None:
        super().__init__(elements, coordinates, dofs, rows)
        x = self.positions
        self._b = self.interpolation(np.ones_like(x), x - 1, x, 1 / self.length[:, None])
        self._tolerance = np.array([element.tolerance for element in elements])
        self._first_tolerance = np.zeros(len(elements))
        self._iterations = max(12, *(element.iterations for element in elements))
        self._initial_sections = self._flexibility(self.sections.initial_stiffness)
        self._initial_flexibility = np.einsum(
            "mp,mpia,mpij,mpjc->mac", self.weights, self._b, self._initial_sections, self._b
        )
        self.initial_basic_stiffness = self._inverse(self._initial_flexibility)
        self.basic_stiffness = self.initial_basic_stiffness.copy()
        self._q = rows.store("basic forces", self.basic_forces).trial
        self._reached = rows.store("basic deformations", self.deformations).trial
        self._unloaded = self._load_forces = np.zeros(self._b.shape[:3])
        self._free: Floats | None = None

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

    def resist(self, deformations: Floats) -> Floats:
        target = deformations if self._free is None else deformations - self._free
        start = self.sections.deformations.copy(), self._q.copy()
        active = np.ones(len(target), dtype=np.bool_)
        if not self._iterate(active, target):
            self._retry(active, target, *start)
        self._reached[...] = target
        return self._q

    def _pass(self, active: Flags, target: Floats, tolerance: Floats, stiffness: Floats) -> bool:
        """True if no member needed to move."""
        sections = self.sections
        remaining = newton_pass(
            active,
            tolerance,
            self._b,
            self.weights,
            self._load_forces,
            target,
            sections.deformations,
            sections.forces,
            stiffness,
            sections.initial_stiffness,
            self._q,
            self.basic_stiffness,
        )
        if remaining:
            sections.update(self.dt)
        return not remaining

    def _iterate(self, active: Flags, target: Floats) -> bool:
        set_first_tolerances(target, self._reached, self._first_tolerance)
        for tolerance in (self._first_tolerance, *[self._tolerance] * self._iterations):
            if self._pass(active, target, tolerance, self.sections.stiffness):
                return True
        return False

    def _retry(self, failed: Flags, target: Floats, deformations: Floats, forces: Floats) -> None:
        sections = self.sections
        for parts, initial_passes in _RETRIES:
            again = np.repeat(failed, self.count)
            sections.deformations[again], self._q[failed] = deformations[again], forces[failed]
            sections.update(self.dt)
            for part in range(1, parts + 1):
                partway = self._reached + (target - self._reached) * part / parts
                active = failed.copy()
                for _ in range(initial_passes):
                    self._pass(active, partway, self._tolerance, sections.initial_stiffness)
                active = failed.copy()
                self._iterate(active, partway)
                if not np.isfinite(self._q[failed]).any():
                    break
            failed = active
            if not failed.any():
                return
        tags = tag_ranges(element.tag for element, bad in zip(self.elements, failed, strict=True) if bad)
        raise NotConverged(f"element {tags} found no section forces that fit its deformation")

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
        return free, np.ascontiguousarray(at_sections).reshape(self._unloaded.shape)

    def apply_loads(self, gathered: Floats | None) -> None:
        super().apply_loads(gathered)
        self._free, self._load_forces = (None, self._unloaded) if gathered is None else self._split(gathered)

    def _elastic_deformations(self, load_forces: Floats, rows: Ints | slice = slice(None)) -> Floats:
        terms = self.weights[rows], self._b[rows], self._initial_sections[rows], load_forces[rows]
        return np.asarray(np.einsum("mp,mpia,mpij,mpj->ma", *terms))

    def fixed_end_forces(self, gathered: Floats) -> Floats:
        free, load_forces = self._split(gathered)
        held = -times(self.initial_basic_stiffness, free + self._elastic_deformations(load_forces))
        return self.held_forces(held, gathered)

    def plastic_deformations(self, rows: Ints) -> Floats:
        elastic = times(self._initial_flexibility[rows], self._q[rows])
        if self._free is not None:
            elastic += self._free[rows] + self._elastic_deformations(self._load_forces, rows)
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
