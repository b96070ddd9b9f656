"""The quadrilateral with four enhanced strain modes, of Simo and Rifai (1990): enhancedQuad."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from interpreter.arrays import Floats, Ints
from interpreter.compiled import KernelCall, Operation, While, assigned, cell, checked, kernel, scratch
from interpreter.compiled.operations import product, transposed_product, zeroed
from interpreter.declaration.arguments import Positive, Tag
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.exporter import Exporter
from interpreter.elements.base import TagOf
from interpreter.elements.batch import Batch
from interpreter.elements.continuum.commands import on_nodes
from interpreter.elements.continuum.integration import integrated, inverted, strain_matrix_of
from interpreter.elements.continuum.plane import IN_PLANE, Behaviour, Plane, PlaneBatch
from interpreter.elements.continuum.shapes import BILINEAR, monomials
from interpreter.elements.elimination import clear_column
from interpreter.elements.nodes import Node
from interpreter.elements.topology import QUADRILATERAL
from interpreter.errors import NotConverged
from interpreter.history import Rows
from interpreter.materials.nd.base import NDMaterial

ENHANCED_INITIAL_STIFFNESS = Difference(
    "An `enhancedQuad`, with damping or `algorithm Linear` on the initial stiffness",
    "takes a slightly different matrix",
    "takes the tangent before any load",
    "use the committed stiffness",
)

_MODES, _ENDS = 4, 8
_MOST_PASSES = 60
# The modes are found once a step changes no strain by more than this share of the greatest, or of a small one.
_TOLERANCE, _LEAST_STRAIN = 1e-11, 1e-5
# A mode keeps this share of its first stiffness, so that it can be solved for where all four points have none.
_KEPT_STIFFNESS = 1e-12


@dataclass(slots=True, eq=False, repr=False)
class EnhancedQuad(Plane):
    type_name = "enhancedQuad"
    class_tags: ClassVar[dict[str, int]] = {"EnhancedQuad": 59}
    topology = QUADRILATERAL
    shape = BILINEAR
    has_consistent_mass = True

    def initial_stiffness_difference(self) -> Difference:
        return ENHANCED_INITIAL_STIFFNESS

    def batch_type(self) -> type[Batch[Any]]:
        return EnhancedQuadBatch

    def json(self, tag_of: TagOf) -> dict[str, Any]:
        return {"thickness": self.thickness, "material": str(tag_of(self.material))}

    def words(self, script: Exporter) -> Iterable[Any]:
        return self.type_name, self.thickness, self.behaviour, script.tag_of(self.material)


@on_nodes(
    "element enhancedQuad",
    "i j k l",
    dimensions=(2,),
    example="node 9 4 0; element enhancedQuad 9 1 9 3 2 0.2 PlaneStress 1",
)
def enhanced_quad(
    builder: Builder, tag: Tag, nodes: tuple[Node, ...], thickness: Positive, behaviour: Behaviour, material: NDMaterial
) -> None:
    """A quad with four extra modes of strain, so that it does not lock in bending or in plastic flow.

    A rectangular element is exact in pure bending. Its mass matrix is consistent.
    """
    EnhancedQuad(tag, nodes, IN_PLANE, material, (0.0, 0.0), thickness, "Strain" in behaviour).add_to(builder)


@kernel
def _eliminate(matrix: Floats, floor: Floats) -> None:
    """Gauss-Jordan on the modes, whose rows and columns come first. It condenses the rest, and solves for the modes."""
    for pivot in range(_MODES):
        clear_column(matrix, pivot, matrix[pivot, pivot] + floor[pivot])


@kernel
def _condense(out: Floats, whole: Floats, floors: Floats) -> None:
    for n in range(len(out)):
        _eliminate(whole[n], floors[n])
        for i in range(_ENDS):
            for j in range(_ENDS):
                out[n, i, j] = whole[n, _MODES + i, _MODES + j]


@kernel
def _correct(
    sizes: Floats, steps: Floats, works: Floats, forces: Floats, stiffness: Floats, floors: Floats, strains: Floats
) -> int:
    """A step of Newton's method on the `forces` of the modes, or half the last step back if that went well too far.

    `works` are those of the forces before the last `steps`. The result is 0, or an unsettled element's row from 1.
    """
    matrix, unsettled = scratch(_MODES, _MODES + 1), 0
    for n in range(len(sizes)):
        work = change = greatest = 0.0
        for i in range(_MODES):
            work += steps[n, i] * forces[n, i]
            matrix[i, _MODES] = -forces[n, i]
            for j in range(_MODES):
                matrix[i, j] = stiffness[n, i, j]
        _eliminate(matrix, floors[n])
        for i in range(_MODES):
            change += abs(matrix[i, _MODES])
        for i in range(strains.shape[1]):
            greatest = max(greatest, abs(strains[n, i]), _LEAST_STRAIN)
        if change <= _TOLERANCE * greatest:
            continue
        unsettled = n + 1
        if works[n] < 0 and work > -works[n] / 2:
            works[n] /= 2
            for i in range(_MODES):
                steps[n, i] /= 2
                sizes[n, i] -= steps[n, i]
        else:
            works[n] = 0.0
            for i in range(_MODES):
                steps[n, i] = matrix[i, _MODES]
                sizes[n, i] += steps[n, i]
                works[n] += steps[n, i] * forces[n, i]
    return unsettled


class EnhancedQuadBatch(PlaneBatch):
    """The `strain_matrix` includes the modes' elastic sizes. So only a nonlinear material needs them found again."""

    is_isoparametric = False

    def __init__(self, elements: Sequence[Plane], coordinates: Floats, dofs: Ints, rows: Rows) -> None:
        super().__init__(elements, coordinates, dofs, rows)
        _, inverse = inverted(self.shape.at(np.zeros((1, 2)))[1] @ self.places)
        gradients = inverse[:, None] @ monomials("rr ss", self.shape.rule.points)[1]
        # Over the volume, so that a uniform stress does no work on them. They are scaled so that a size is a strain.
        modes = strain_matrix_of(gradients, self.formulation.kept) / self.volume[:, :, None, None]
        modes /= np.abs(modes).max(axis=(1, 2), keepdims=True)
        stresses = self.elasticity(np.arange(len(elements)))[:, None] @ modes * self.volume[:, :, None, None]
        works = stresses.reshape(len(elements), -1, _MODES).swapaxes(1, 2)
        stiffness = works @ modes.reshape(len(elements), -1, _MODES)
        self.strain_matrix -= modes @ np.linalg.solve(stiffness, works @ self.deformation_modes())[:, None]
        if not self.linear:
            self._modes, self._floors = modes, _KEPT_STIFFNESS * np.diagonal(stiffness, axis1=1, axis2=2)
            self._sizes = rows.store("modes", np.zeros((len(elements), _MODES))).trial

    def point_operations(self, dt: Floats) -> list[Operation]:
        if self.linear:
            return super().point_operations(dt)
        count, unsettled = len(self.elements), cell()
        strains, modes = self.strains.reshape(count, -1), self._modes.reshape(count, -1, _MODES)
        weighted = (self._modes * self.volume[:, :, None, None]).reshape(modes.shape)
        steps, forces = np.zeros((2, count, _MODES))
        works, stiffness = np.zeros(count), np.zeros((count, _MODES, _MODES))
        each_pass: list[Operation] = [
            product(strains, self.deformation_modes(), self.displacements),
            product(strains, modes, self._sizes, add=True),
            *self.stress_operations(dt),
            transposed_product(forces, weighted, self.stresses.reshape(count, -1)),
            integrated(stiffness, self._modes, self.tangents(), self.volume),
            KernelCall(_correct, self._sizes, steps, works, forces, stiffness, self._floors, strains).into(unsettled),
        ]
        iterating = While(unsettled, each_pass, _MOST_PASSES)
        return [zeroed(works), assigned(unsettled, 1), iterating, checked(unsettled, self._failure)]

    def _failure(self, number: int) -> NotConverged:
        return NotConverged(f"element {self.elements[number - 1].tag} found no balance among its enhanced strains")

    def tangent_operations(self, out: Floats) -> list[Operation]:
        if self.linear:
            return super().tangent_operations(out)
        strains = np.concatenate([self._modes, self.strain_matrix], axis=3)
        whole = np.empty((len(out), _MODES + _ENDS, _MODES + _ENDS))
        return [
            integrated(whole, strains, self.tangents(), self.volume),
            KernelCall(_condense, out, whole, self._floors),
        ]
