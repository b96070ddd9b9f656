"""One material on the length of a relative displacement in two directions, so that it yields on a circle."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from dsl.errors import TclError
from interpreter.arrays import Floats, Ints, congruent
from interpreter.compiled import KernelCall, Operation, kernel
from interpreter.compiled.operations import congruence, product, row_scaled, transposed_product
from interpreter.declaration.arguments import PositiveDof, Switch, Tag
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.forms import form
from interpreter.elements.base import Element
from interpreter.elements.batch import Batch, Response, SpringResults
from interpreter.elements.differences import Circumstances, Differing
from interpreter.elements.nodes import Node, dof_index, dof_number, shared_directions
from interpreter.elements.topology import LINE, Line
from interpreter.history import Rows
from interpreter.materials.uniaxial.base import Uniaxial, distinct, gather_materials, material_response

JUMP_OF_STRAIN = Difference(
    "A nonlinear `CoupledZeroLength`, if the sum of its two deformations changes sign away from the origin",
    "reverses the material's strain suddenly",
    "reverses it only when the deformation passes through the origin",
    "keep the two deformations of one sign, or in proportion",
)
SIDEWAYS_STIFFNESS = Difference(
    "A nonlinear `CoupledZeroLength` with Rayleigh damping, or under `algorithm Linear`",
    "uses the material's tangent in both directions",
    "uses the true stiffness, which is the secant at right angles to the deformation",
    "damp it by the initial stiffness, and iterate",
)
RATE_WITHOUT_SIGN = Difference(
    "A `CoupledZeroLength` with an `eta` or a viscous material",
    "uses the speed as the strain rate, so that half of the time the dashpot adds to the motion",
    "uses the true rate of the strain",
    "give the dashpot a `zeroLength` of its own",
)
# A secant that is further than this factor from the initial stiffness would make the matrix singular.
_WIDEST_RATIO = 1e8


@dataclass(slots=True, eq=False, repr=False)
class CoupledZeroLength(Element):
    """`dirn1` and `dirn2` are degrees of freedom, counted from 1."""

    dirn1: int
    dirn2: int
    material: Uniaxial
    rayleigh: bool

    topology = LINE
    class_tags: ClassVar[dict[str, int]] = {"CoupledZeroLength": 26}
    rayleigh_option = "an rFlag of 1"

    def batch_type(self) -> type[CoupledZeroLengthBatch]:
        return CoupledZeroLengthBatch

    def line(self) -> Line:
        return Line(acts_in=(self.directions[self.dirn1 - 1], self.directions[self.dirn2 - 1]))

    def words(self, script: Any) -> tuple[Any, ...]:
        return self.type_name, self.dirn1, self.dirn2, self.material, int(self.rayleigh)

    @classmethod
    def differences_among(cls, elements: Sequence[Any], analysis: Circumstances) -> Differing:
        def has_dashpot(law: Any) -> bool:
            return bool(law.dashpot) or any(map(has_dashpot, law.made_of()))

        nonlinear = [each for each in elements if not each.material.is_linear]
        yield JUMP_OF_STRAIN, nonlinear
        yield SIDEWAYS_STIFFNESS, (e for e in nonlinear if not analysis.iterates or (analysis.uses_mass and e.rayleigh))
        if analysis.is_time_history:
            yield RATE_WITHOUT_SIGN, (each for each in elements if has_dashpot(each.material))


@form(
    "element CoupledZeroLength",
    aliases=("coupledZeroLength",),
    example="node 9 0 3; element CoupledZeroLength 9 2 9 1 2 1",
)
def coupled_zero_length(
    builder: Builder,
    tag: Tag,
    i: Node,
    j: Node,
    dirn1: PositiveDof,
    dirn2: PositiveDof,
    material: Uniaxial,
    r_flag: int = 0,
    *,
    do_rayleigh: Switch = False,
) -> None:
    """One spring that acts in two degrees of freedom together.

    Its strain is the length of the vector of the two deformations, and its force acts along that vector. The strain is
    positive if the first deformations have a positive sum. It changes sign when the vector passes through the origin.
    If rFlag is 1, `rayleigh` damps the spring.
    """
    directions = shared_directions(i, j)
    dirn1, dirn2 = (dof_number(directions, each, f"element {tag}") for each in (dirn1, dirn2))
    if max(dof_index(node, dof) for node in (i, j) for dof in (dirn1, dirn2)) >= len(directions) or dirn1 == dirn2:
        raise TclError(f"element {tag}: dirn1 and dirn2 must be two degrees of freedom that its nodes share")
    if math.dist(i.position, j.position) > 1e-6 * max(math.hypot(*i.position), math.hypot(*j.position)):
        builder.warn(f"the nodes of CoupledZeroLength {tag} are apart: it carries no moment across the gap")
    builder.add_element(CoupledZeroLength(tag, (i, j), directions, dirn1, dirn2, material, r_flag == 1 or do_rayleigh))


@kernel
def _measure(
    deformations: Floats, velocities: Floats, last_axes: Floats, axes: Floats, strains: Floats, rates: Floats
) -> None:
    """The axis is the unit vector along which a positive strain lies. Of its two ways, it takes that nearer the last.

    A spring with no last axis, or one that has come to the origin and leaves it at a right angle, starts afresh.
    """
    for n in range(len(strains)):
        x, y, last_x, last_y = deformations[n, 0], deformations[n, 1], last_axes[n, 0], last_axes[n, 1]
        length, onward = math.sqrt(x * x + y * y), x * last_x + y * last_y
        if abs(onward) <= 1e-9 * length:
            onward = x + y
        strains[n] = length if onward >= 0 else -length
        axes[n, 0], axes[n, 1] = (x / strains[n], y / strains[n]) if length > 0 else (last_x, last_y)
        rates[n] = axes[n, 0] * velocities[n, 0] + axes[n, 1] * velocities[n, 1]


@kernel
def _tangent(axes: Floats, strains: Floats, stresses: Floats, tangents: Floats, initial: Floats, out: Floats) -> None:
    """The material's tangent along the axis, and its secant across it."""
    for n in range(len(out)):
        across, k = stresses[n] / strains[n], abs(initial[n])
        if not k / _WIDEST_RATIO < abs(across) < k * _WIDEST_RATIO:
            across = tangents[n]
        for a in range(2):
            for b in range(2):
                out[n, a, b] = (tangents[n] - across) * axes[n, a] * axes[n, b] + (across if a == b else 0.0)


class CoupledZeroLengthBatch(Batch[CoupledZeroLength]):
    linear = False

    def __init__(self, elements: Sequence[CoupledZeroLength], coordinates: Floats, dofs: Ints, rows: Rows) -> None:
        super().__init__(elements, coordinates, dofs, rows)
        at_j = np.eye(len(self.directions))[[[each.dirn1 - 1, each.dirn2 - 1] for each in elements]]
        self._compatibility = np.concatenate([-at_j, at_j], axis=2)
        self._materials = gather_materials(*distinct([each.material for each in elements]), rows.part("material"))
        self.feels_rate = self._materials.viscosity is not None
        self._axes = rows.store("axis", np.zeros((len(elements), 2)))
        self._deformations, self._basic_forces = np.zeros((2, len(elements), 2))
        self._strains = np.zeros(len(elements))

    def update_operations(self, dt: Floats) -> list[Operation]:
        axes, velocities, rates = self._axes, np.zeros(self._deformations.shape), np.zeros(len(self.elements))
        return [
            product(self._deformations, self._compatibility, self.displacements),
            *([product(velocities, self._compatibility, self.velocities)] if self.feels_rate else []),
            KernelCall(_measure, self._deformations, velocities, axes.committed, axes.trial, self._strains, rates),
            *self._materials.stress_operations(self._strains, rates, dt),
            row_scaled(self._basic_forces, self._materials.stress, axes.trial),
            transposed_product(self.forces, self._compatibility, self._basic_forces),
        ]

    def initial_stiffness(self) -> Floats:
        return congruent(self._compatibility, np.multiply.outer(self._materials.initial_tangent, np.eye(2)))

    def tangent_operations(self, out: Floats) -> list[Operation]:
        basic, law = np.zeros((len(self.elements), 2, 2)), self._materials
        return [
            KernelCall(_tangent, self._axes.trial, self._strains, law.stress, law.tangent, law.initial_tangent, basic),
            congruence(out, self._compatibility, basic),
        ]

    def damping_operations(self, out: Floats) -> list[Operation]:
        assert self._materials.viscosity is not None
        count = len(self.elements)
        along = np.zeros((count, 1, self.dofs.shape[1]))
        return [
            transposed_product(along[:, 0], self._compatibility, self._axes.trial),
            congruence(out, along, self._materials.viscosity.reshape(count, 1, 1)),
        ]

    def spring_results(self) -> SpringResults:
        return SpringResults(self._basic_forces, self._deformations)

    def response(self, rows: Ints, words: Sequence[str]) -> Response | None:
        if words and words[0] == "material":
            rest = words[2:] if words[1:] and words[1] == "1" else words[1:]
            found = material_response(self._materials, rows, lambda: self._strains[rows], rest)
            return Response(*found) if found else None
        return super().response(rows, words)
