"""The displacement-based member: constant axial strain and linear curvature, with equilibrium only on average."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from interpreter.arrays import Floats, Ints, times
from interpreter.compiled import Operation, run_once
from interpreter.compiled.operations import (
    congruence,
    product,
    row_scaled,
    scaled,
    transposed_product,
)
from interpreter.declaration.builder import Builder
from interpreter.elements.base import ElementLoad
from interpreter.elements.frame.arguments import (
    MASS_DIFFERENCES,
    frame_directions,
)
from interpreter.elements.frame.elastic.member import bending_stiffness
from interpreter.elements.frame.integration import Integration
from interpreter.elements.frame.section_forms import Options, declare_forms
from interpreter.elements.frame.section_frames import SectionFrame, SectionFrameBatch
from interpreter.elements.frame.transformations.linear import Transformation
from interpreter.elements.members.member_loads import STRAIN, LoadIntegrals, basic_deformations, basic_reactions
from interpreter.elements.nodes import (
    Node,
)
from interpreter.history import Rows
from interpreter.sections.base import CODES


@dataclass(slots=True, eq=False, repr=False)
class DispBeamColumn(SectionFrame):
    class_tags: ClassVar[dict[str, int]] = {"DispBeamColumn2d": 62, "DispBeamColumn3d": 64}
    exported_as, usual_rule, takes_partial_loads = "dispBeamColumn", "Legendre", False

    @property
    def class_name(self) -> str:
        return f"DispBeamColumn{self.nodes[0].ndm}d"

    def batch_type(self) -> type[DispBeamColumnBatch]:
        return DispBeamColumnBatch


def _add(
    builder: Builder,
    spelling: str,
    tag: int,
    ends: tuple[Node, Node],
    transf: Transformation,
    rule: Integration,
    options: Options,
) -> None:
    common = tag, ends, frame_directions(tag, *ends, transf), transf, rule, spelling
    builder.add_element(DispBeamColumn(*common, mass=options.mass, consistent_mass=options.c_mass))


declare_forms(
    "element dispBeamColumn",
    _add,
    "Legendre",
    "A displacement-based member, whose curvature varies linearly along it",
    differences=MASS_DIFFERENCES,
    damped=True,
)


class DispBeamColumnBatch(SectionFrameBatch):
    """Gathered loads are the reactions, the fixed-end basic forces, and the free stretch."""

    def __init__(self, elements: Sequence[SectionFrame], coordinates: Floats, dofs: Ints, rows: Rows) -> None:
        super().__init__(elements, coordinates, dofs, rows)
        x, per_length = self.positions, 1 / self.length[:, None]
        strains = self.interpolation(per_length, (6 * x - 4) * per_length, (6 * x - 2) * per_length, 0 * x)
        # Resultants of one code act side by side here, so rigid torsion gives way to any that was added.
        twists = self.sections.codes == CODES.index("T")
        superseded = self.sections.is_rigid & (twists & ~self.sections.is_rigid).any(axis=1, keepdims=True)
        self._strains = strains * ~superseded.reshape(*strains.shape[:3], 1)
        self._flat = self._strains.reshape(len(elements), -1, strains.shape[3])
        self._weighted = (self._strains * self.weights[:, :, None, None]).reshape(self._flat.shape)
        self.initial_basic_stiffness, self.basic_stiffness = np.zeros((2, len(elements), *[strains.shape[3]] * 2))
        run_once(self._integrating(self.sections.initial_stiffness, self.initial_basic_stiffness))
        self.basic_stiffness[...] = self.initial_basic_stiffness

    def _integrating(self, stiffness: Floats, out: Floats) -> list[Operation]:
        """Σ weight Bᵀ k B."""
        each, size = np.zeros((len(stiffness), *out.shape[1:])), out.shape[1]
        return [
            congruence(each, self._strains.reshape(len(stiffness), -1, size), stiffness),
            transposed_product(out.reshape(len(out), -1), each.reshape(len(out), self.count, -1), self.weights),
        ]

    def basic_force_operations(self, dt: Floats) -> list[Operation]:
        sections, loads, count = self.sections, self.loads, len(self.elements)
        elastic = np.zeros(self.deformations.shape)
        operations: list[Operation] = [
            scaled(elastic, self.deformations),
            *([] if loads is None else [scaled(elastic[:, 0], loads[:, -1], -1.0, add=True)]),
            product(sections.deformations.reshape(count, -1), self._flat, elastic),
            *sections.stress_operations(dt),
            *self._integrating(sections.stiffness, self.basic_stiffness),
            transposed_product(self.basic_forces, self._weighted, sections.forces.reshape(count, -1)),
        ]
        if loads is not None:
            operations.append(row_scaled(self.basic_forces, np.ones(count), loads[:, self.dofs.shape[1] : -1], True))
        return operations

    def gather_loads(self, loads: Sequence[tuple[int, ElementLoad]]) -> Floats:
        # The consistent loads of these shape functions are the fixed-end forces of any prismatic member.
        geometry, L = self.geometry, self.length
        integral = LoadIntegrals(loads, self.elements, geometry.axes, L)
        free_stretch = integral(1)[STRAIN]
        free = basic_deformations(integral, np.tile([1.0, 1, 1, 1, 0, 0], (len(L), 1)))
        free[:, 0] -= free_stretch
        bending = bending_stiffness(L, np.ones(len(L)), np.zeros(len(L)), np.full((len(L), 2), np.inf))
        held = -np.column_stack(
            [free[:, 0] / L, times(bending, free[:, 1:3]), times(bending, free[:, 3:5]), free[:, 5] / L]
        )
        return np.column_stack([basic_reactions(integral)[:, geometry.kept], held[:, geometry.basic], free_stretch])

    def fixed_end_forces(self, gathered: Floats) -> Floats:
        held = gathered[:, self.dofs.shape[1] : -1] - self.basic_stiffness[:, :, 0] * gathered[:, -1:]
        return self.held_forces(held, gathered)

    def plastic_deformations(self, rows: Ints) -> Floats:
        flexibility = np.linalg.pinv(self.initial_basic_stiffness[rows]).astype(float)
        return self.deformations[rows] - times(flexibility, self.basic_forces[rows])

    def lasting_deformations(self) -> Floats:
        """The response `plasticDeformation` takes the fixed-end forces for a sign of yield."""
        lasting = super().lasting_deformations()
        if self.loads is not None:
            flexibility = np.linalg.pinv(self.initial_basic_stiffness).astype(float)
            lasting += times(flexibility, self.loads[:, self.dofs.shape[1] : -1])
        return lasting
