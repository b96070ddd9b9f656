"""Springs between two nodes, whatever their distance: each is a uniaxial material on one relative displacement."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, ClassVar

import numpy as np

from dsl.errors import TclError
from interpreter.arrays import Floats, Ints
from interpreter.compiled import Operation
from interpreter.compiled.operations import (
    congruence,
    placed,
    product,
    transposed_product,
)
from interpreter.compiled.terms import picking
from interpreter.declaration.arguments import (
    Dof,
    NamedDirection,
    Switch,
    Tag,
    without_spare,
)
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.exporter import Exporter, Level, option
from interpreter.declaration.forms import form
from interpreter.elements.base import Element, TagOf
from interpreter.elements.batch import Batch, LocalView, Response, SpringResults
from interpreter.elements.differences import Circumstances, Differing
from interpreter.elements.link.orientation import (
    given_axes,
    local_row,
    note_clockwise_axes,
    oriented_axes,
)
from interpreter.elements.nodes import (
    PLANE_FRAME,
    RZ,
    UX,
    UZ,
    Node,
    displacement_name,
    shared_directions,
)
from interpreter.elements.topology import GLOBAL_AXES, LINE, Axes, Line
from interpreter.elements.wording import constants_of, spaced, two_node_heading
from interpreter.history import Rows
from interpreter.materials.uniaxial.base import Uniaxial, distinct, gather_materials, material_response
from interpreter.materials.uniaxial.elastic.elastic import Elastic

DAMPING_AFTER_ORIENT = Difference(
    "`-doRayleigh` after the `-orient` of a zeroLength",
    "ignores it",
    "damps the spring",
    "put it before `-orient`",
    "the executable",
)
_RESULTANTS = dict(enumerate(("P", "Vy", "Vz", "T", "My", "Mz")))

DASHPOT_WITH_RAYLEIGH = Difference(
    "A `zeroLength -doRayleigh 1` with an `eta` or a `Viscous` material",
    "leaves the dashpot out of the matrix, so `algorithm Linear` is out of equilibrium and Newton's method can fail",
    "includes the dashpot. Answers that converge agree",
    "give the dashpot a `zeroLength` of its own, without `-doRayleigh`",
)


@dataclass(slots=True, eq=False, repr=False)
class ZeroLength(Element):
    """Material n acts along or about the local direction `acts_in[n]`."""

    materials: tuple[Uniaxial, ...]
    acts_in: tuple[int, ...]
    axes: Axes = GLOBAL_AXES
    rayleigh: bool = False
    spelling: str = "zeroLength"

    topology = LINE
    class_tags: ClassVar[dict[str, int]] = {"ZeroLength": 19}

    @property
    def is_extension(self) -> bool:
        return self.spelling == "spring"

    @property
    def type_name(self) -> str:
        return self.spelling

    @property
    def variant(self) -> Hashable:
        return len(self.materials)

    def batch_type(self) -> type[ZeroLengthBatch]:
        return ZeroLengthBatch

    def line(self) -> Line:
        return Line(acts_in=self.acts_in, axes=self.axes)

    @classmethod
    def differences_among(cls, elements: Sequence[Any], analysis: Circumstances) -> Differing:
        def is_troubled(law: Any) -> bool:
            is_itself = law.dashpot == "nonlinear" or (law.dashpot and not analysis.iterates)
            return is_itself or any(map(is_troubled, law.made_of()))

        if analysis.is_time_history:
            yield DASHPOT_WITH_RAYLEIGH, (e for e in elements if e.rayleigh and any(map(is_troubled, e.materials)))

    def linearised(self) -> Element | None:
        return self

    def json(self, tag_of: TagOf) -> dict[str, Any]:
        directions = [_RESULTANTS.get(direction, str(direction)) for direction in self.acts_in]
        laws = [str(law.tag) for law in self.materials]
        given = {} if all(law.tag for law in self.materials) else self.properties()
        return {"materials": laws, "dof": directions, "transMatrix": self.axes, **given}

    def words(self, script: Exporter) -> Iterable[Any]:
        i, j = self.nodes
        if self.is_extension and [a for a in range(3) if i.position[a] != j.position[a]] == [*self.acts_in]:
            return "twoNodeLink", "-mat", self.materials, "-dir", 1, "-doRayleigh"
        if max(self.acts_in) > RZ:
            script.remark(Level.LOST, "OpenSees has no spring on this degree of freedom", "element", self.tag)
        orient = given_axes(script, self.tag, self.axes, set(self.acts_in) == {UX})
        springs = "-mat", self.materials, "-dir", *(direction + 1 for direction in self.acts_in)
        return "zeroLength", springs, orient, option("-doRayleigh", int(self.rayleigh))

    def properties(self) -> dict[str, float | str]:
        return {
            f"{'k' if isinstance(law, Elastic) else 'material'}_{displacement_name(direction)}": (
                law.E if isinstance(law, Elastic) else law.tag
            )
            for law, direction in zip(self.materials, self.acts_in, strict=True)
        }


@form(
    "element zeroLength",
    synonyms={"-dof": "-dir"},
    shown={"-mat": "tag ...", "-dir": "dir ...", "-orient": "x1 x2 x3 yp1 yp2 yp3"},
    damped=True,
    unsupported=("-dampMats",),
    differences={"-orient -doRayleigh": DAMPING_AFTER_ORIENT},
    example="node 9 0 3; element zeroLength 9 2 9 -mat 1 1 -dir 1 2",
)
def zero_length(
    builder: Builder,
    tag: Tag,
    i: Node,
    j: Node,
    *,
    mat: tuple[Uniaxial, ...],
    dir: tuple[Dof, ...],
    orient: tuple[float, ...] = (),
    do_rayleigh: Switch = False,
) -> None:
    """Springs between two nodes at the same place. Give one material for each direction.

    Directions 1 to 3 are translations along the local axes, and 4 to 6 are rotations about them. In a plane frame,
    direction 3 also means the rotation.
    """
    dir = without_spare(builder, tag, "-dir", dir, len(mat)) if mat else dir
    orient = without_spare(builder, tag, "-orient", orient, 6)
    if not mat or len(mat) != len(dir) or min(dir) < 1 or max(dir) > 6:
        raise TclError(
            f"element {tag} needs one -dir, from 1 to 6, for each -mat", f"It has {len(mat)} and {len(dir)}."
        )
    directions, axes = shared_directions(i, j), oriented_axes(tag, i.ndm, orient)
    if any(type(number) is NamedDirection and number - 1 == UZ for number in dir) and directions == PLANE_FRAME:
        raise TclError(f"element {tag}: a plane frame does not move in uz", "Its rotation is rz.")
    acts_in = tuple(RZ if number - 1 == UZ and directions == PLANE_FRAME else number - 1 for number in dir)
    for number, direction in zip(dir, acts_in, strict=True):
        if not any(local_row(axes, direction, directions)):
            builder.warn(f"element {tag}: its nodes do not move in -dir {number}, so that material does nothing")
    if any(number != 1 for number in dir):
        note_clockwise_axes(builder, tag, i.ndm, axes)
    if math.dist(i.position, j.position) > 1e-6 * max(math.hypot(*i.position), math.hypot(*j.position)):
        builder.warn(f"the nodes of zeroLength {tag} are apart: it carries no moment across the gap")
    builder.add_element(ZeroLength(tag, (i, j), directions, mat, acts_in, axes, do_rayleigh))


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

    @cached_property
    def damped_forces(self) -> Floats:
        return self.basic_forces

    def damping_end_force_operations(self, damping: Floats, out: Floats) -> list[Operation]:
        return [transposed_product(out, self.compatibility, damping)]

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

    def basic_system(self) -> tuple[Floats, Floats]:
        return self.compatibility, self.materials.tangent.reshape(*self._shape, 1) * np.eye(self._shape[1])

    def spring_results(self) -> SpringResults:
        return SpringResults(self.basic_forces, self.deformations)

    def printout(self, row: int, flag: int, tag_of: TagOf) -> Iterator[str]:
        element, deformations, forces = self.elements[row], self.deformations[row], self.basic_forces[row]
        if flag == 1:
            yield f"{element.tag}  {spaced(deformations)} {spaced(forces)}"
            return
        yield two_node_heading(element.tag, element.class_name, element.nodes)
        for law, direction in zip(element.materials, element.acts_in, strict=True):
            yield f"\tMaterial1d, tag: {law.tag}, dir: {direction}\n\t\t{law.type_name} {constants_of(law)}"
        yield f"\tdeformation: {spaced(deformations)}force: {spaced(forces)}"

    def local_view(self, row: int) -> LocalView:
        axes = self.elements[row].axes
        rotation = np.kron(np.eye(2), [local_row(axes, direction, self.directions) for direction in self.directions])
        return LocalView(rotation @ self.stiffness()[row] @ rotation.T, np.asarray(rotation, dtype=float))

    def response(self, rows: Ints, words: Sequence[str]) -> Response | None:
        if len(words) > 2 and words[0] == "material" and words[1].isdecimal() and 1 <= int(words[1]) <= self._shape[1]:
            spring = int(words[1]) - 1
            points = rows * self._shape[1] + spring
            found = material_response(self.materials, points, picking(self.deformations, (rows, spring)), words[2:])
            return Response(*found) if found else None
        return super().response(rows, words)

    def responses(self, rows: Ints) -> dict[str, Response]:
        springs = range(1, self._shape[1] + 1)
        forces, deformations = [f"P{n}" for n in springs], [f"e{n}" for n in springs]
        axes = np.array([self.elements[row].axes for row in rows])

        def stiffness() -> Floats:
            diagonal = self.materials.tangent.reshape(self._shape)[rows]
            return (diagonal[:, :, None] * np.eye(len(springs))).reshape(len(rows), -1)

        damping, read_forces = self.damping_forces, picking(self.basic_forces, rows)

        def both() -> Floats:
            return np.hstack([self.deformations[rows], self.basic_forces[rows]])

        return {
            **super().responses(rows),
            "basicForce": Response(forces, (lambda: read_forces() + damping.inner[rows]) if damping else read_forces),
            "deformation": Response(deformations, picking(self.deformations, rows)),
            "deformationANDforce": Response(deformations + forces, both),
            "basicStiffness": Response([f"K{a}{b}" for a in springs for b in springs], stiffness),
            "rayleighForces": self.damping_response(rows),
            "xaxis": Response("XYZ", lambda: axes[:, 0]),
            "yaxis": Response("XYZ", lambda: axes[:, 1]),
            "zaxis": Response("XYZ", lambda: axes[:, 2]),
        }
