"""Springs between two nodes, whatever their distance: each is a uniaxial material on one relative displacement."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import ClassVar

import numpy as np

from interpreter.arrays import Floats, Ints
from interpreter.compiled import Operation
from interpreter.compiled.operations import (
    congruence,
    placed,
    product,
    transposed_product,
)
from interpreter.elements.base import Batch, Element, LocalView, Response
from interpreter.elements.nodes import RX, Point, displacement_name
from interpreter.history import Rows
from interpreter.materials.uniaxial.base import Uniaxial, distinct, gather_materials, material_response
from interpreter.materials.uniaxial.elastic.elastic import Elastic

Axes = tuple[Point, Point, Point]
GLOBAL_AXES: Axes = ((1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0))


@dataclass(slots=True, eq=False, repr=False)
class ZeroLength(Element):
    """Material n acts along or about the local direction `acts_in[n]`."""

    materials: tuple[Uniaxial, ...]
    acts_in: tuple[int, ...]
    axes: Axes = GLOBAL_AXES
    rayleigh: bool = False
    spelling: str = "zeroLength"

    @property
    def type_name(self) -> str:
        return self.spelling

    @property
    def variant(self) -> Hashable:
        return len(self.materials)

    def batch_type(self) -> type[ZeroLengthBatch]:
        return ZeroLengthBatch

    def properties(self) -> dict[str, float]:
        return {
            f"{'k' if isinstance(law, Elastic) else 'material'}_{displacement_name(direction)}": (
                law.E if isinstance(law, Elastic) else law.tag
            )
            for law, direction in zip(self.materials, self.acts_in, strict=True)
        }


def local_row(axes: Axes, acts_in: int, directions: Sequence[int]) -> list[float]:
    """A node's displacement in one local direction, as coefficients of its degrees of freedom."""
    if acts_in >= 2 * RX:
        return [float(direction == acts_in) for direction in directions]
    return [axes[acts_in % 3][d % 3] if d // 3 == acts_in // 3 else 0.0 for d in directions]


class ZeroLengthBatch(Batch[ZeroLength]):
    synonyms: ClassVar[dict[str, str]] = {
        **Batch.synonyms,
        **dict.fromkeys(("localForce", "localForces", "basicForces"), "basicForce"),
        **dict.fromkeys(("deformations", "basicDeformation", "defo"), "deformation"),
        **dict.fromkeys(("defoANDforce", "deformationANDforces", "deformationsANDforces"), "deformationANDforce"),
    }

    def __init__(self, elements: Sequence[ZeroLength], coordinates: Floats, dofs: Ints, rows: Rows) -> None:
        super().__init__(elements, coordinates, dofs, rows)
        self._shape = count, springs = len(elements), len(elements[0].materials)
        self.compatibility = np.ascontiguousarray(self.relative_displacements(), dtype=float)
        laws = distinct([material for element in elements for material in element.materials])
        self.materials = gather_materials(*laws, rows.part("material", np.repeat(np.arange(count), springs)))
        self.linear, self.feels_rate = self.materials.linear, self.materials.viscosity is not None
        self.deformations: Floats = np.zeros(self._shape)

    def relative_displacements(self) -> Floats:
        """(elements, springs, m): each spring's deformation from the displacements of the nodes."""
        at_j = np.array([[local_row(e.axes, d, self.directions) for d in e.acts_in] for e in self.elements])
        return np.concatenate([-at_j, at_j], axis=2)

    @property
    def basic_forces(self) -> Floats:
        return self.materials.stress.reshape(self._shape)

    def update_operations(self, dt: Floats) -> list[Operation]:
        rates = np.zeros(self._shape)
        return [
            product(self.deformations, self.compatibility, self.displacements),
            *([] if self.materials.viscosity is None else [product(rates, self.compatibility, self.velocities)]),
            *self.materials.stress_operations(self.deformations.reshape(-1), rates.reshape(-1), dt),
            transposed_product(self.forces, self.compatibility, self.basic_forces),
        ]

    def _of_springs(self, constants: Floats, out: Floats) -> list[Operation]:
        """What writes the matrix of springs, or dashpots, with these constants."""
        springs = self._shape[1]
        basic = np.zeros((*self._shape, springs))
        diagonals = np.arange(basic.size).reshape(len(basic), -1)[:, :: springs + 1]
        return [placed(basic, diagonals, constants), congruence(out, self.compatibility, basic)]

    def initial_stiffness(self) -> Floats:
        return self._matrices(partial(self._of_springs, self.materials.initial_tangent))

    def tangent_operations(self, out: Floats) -> list[Operation]:
        return self._of_springs(self.materials.tangent, out)

    def damping_operations(self, out: Floats) -> list[Operation]:
        assert self.materials.viscosity is not None
        return self._of_springs(self.materials.viscosity, out)

    def deformation_modes(self) -> Floats:
        return np.asarray(self.compatibility * (self.materials.initial_tangent.reshape(*self._shape, 1) != 0))

    def local_view(self, row: int) -> LocalView:
        axes = self.elements[row].axes
        rotation = np.kron(np.eye(2), [local_row(axes, direction, self.directions) for direction in self.directions])
        return LocalView(rotation @ self.stiffness()[row] @ rotation.T, np.asarray(rotation, dtype=float))

    def response(self, rows: Ints, words: Sequence[str]) -> Response | None:
        if len(words) > 2 and words[0] == "material" and words[1].isdecimal() and 1 <= int(words[1]) <= self._shape[1]:
            spring = int(words[1]) - 1
            points = rows * self._shape[1] + spring
            found = material_response(self.materials, points, lambda: self.deformations[rows, spring], words[2:])
            return Response(*found) if found else None
        return super().response(rows, words)

    def responses(self, rows: Ints) -> dict[str, Response]:
        springs = range(1, self._shape[1] + 1)
        forces, deformations = [f"P{n}" for n in springs], [f"e{n}" for n in springs]
        axes = np.array([self.elements[row].axes for row in rows])

        def stiffness() -> Floats:
            diagonal = self.materials.tangent.reshape(self._shape)[rows]
            return (diagonal[:, :, None] * np.eye(len(springs))).reshape(len(rows), -1)

        def both() -> Floats:
            return np.hstack([self.deformations[rows], self.basic_forces[rows]])

        return {
            **super().responses(rows),
            "basicForce": Response(forces, lambda: self.basic_forces.take(rows, 0)),
            "deformation": Response(deformations, lambda: self.deformations.take(rows, 0)),
            "deformationANDforce": Response(deformations + forces, both),
            "basicStiffness": Response([f"K{a}{b}" for a in springs for b in springs], stiffness),
            "rayleighForces": self.damping_response(rows),
            "xaxis": Response("XYZ", lambda: axes[:, 0]),
            "yaxis": Response("XYZ", lambda: axes[:, 1]),
            "zaxis": Response("XYZ", lambda: axes[:, 2]),
        }
