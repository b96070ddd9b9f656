"""What all frame elements share: a member in its basic system, and a transformation to global axes."""

from __future__ import annotations

import math
from abc import abstractmethod
from collections.abc import Hashable, Iterable, Iterator, Sequence
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, ClassVar, TypeVar

import numpy as np

from interpreter.arrays import Flags, Floats, Ints, congruent, reciprocal, table_of, times, transposed_times
from interpreter.compiled import Operation
from interpreter.compiled.operations import (
    congruence,
    transposed_product,
)
from interpreter.compiled.parallel import in_pieces
from interpreter.compiled.terms import Terms, picking, summed_by
from interpreter.declaration.difference import Difference
from interpreter.declaration.exporter import Exporter, Level, Words, flag, option
from interpreter.elements.base import Element, ElementLoad, FactoredLoads, TagOf
from interpreter.elements.batch import Batch, DampingForces, LocalView, Response, spent
from interpreter.elements.differences import Circumstances, Differing
from interpreter.elements.frame.transformations.linear import LinearTransformation, PDelta, Transformation
from interpreter.elements.members import masses
from interpreter.elements.members.diagrams import Diagrams, factored_terms
from interpreter.elements.members.geometry import (
    BASIC_FORCES,
    MEMBERS_AT_ONCE,
    PARALLEL,
    MemberGeometry,
    default_vecxz,
    local_axes,
)
from interpreter.elements.members.load_words import without_round_off
from interpreter.elements.members.member import Deflected, Member, MemberBatch
from interpreter.elements.members.member_loads import Couple, Distributed, PointForce, SelfWeight
from interpreter.elements.nodes import (
    BEAM,
    GRID,
    PLANE_FRAME,
    RX,
    SPACE_FRAME,
    UX,
    UZ,
    Point,
    force_name,
    space_of,
)
from interpreter.elements.topology import Line
from interpreter.elements.wording import joined, spaced
from interpreter.errors import ModelError
from interpreter.history import Rows
from interpreter.materials.uniaxial.base import distinct

# The names of a frame's end forces, and their order among its local forces.
_END_FORCES = {
    PLANE_FRAME: ("P V M", [0, 1, 2]),
    SPACE_FRAME: ("P Mz Vy My Vz T", [0, 5, 1, 4, 2, 3]),
    BEAM: ("V M", [0, 1]),
    GRID: ("V T M", [0, 1, 2]),
}

CONSISTENT_MASS_ON_ARMS = Difference(
    "`-cMass` with joint offsets",
    "puts the ends' mass at the nodes, without the arms",
    "moves it with the arms",
    "leave out `-cMass`",
)


@dataclass(slots=True, eq=False, repr=False)
class Frame(Member):
    transformation: Transformation

    bends = True

    def check_shape(self) -> None:
        x, y, z = self.chord
        if (length := math.hypot(x, y, z)) < 1e-3:
            self.require_length(length)
        if vecxz := self.transformation.vecxz:
            a, b, c = vecxz
            if math.hypot(b * z - c * y, c * x - a * z, a * y - b * x) <= PARALLEL * length * math.hypot(a, b, c):
                cause = f"element {self.tag} is parallel to its vecxz ({a:g} {b:g} {c:g}), so it has no local axes"
                raise ModelError(cause, "vecxz must point across the member: it lies in the local x-z plane.")

    @property
    def chord(self) -> Point:
        (xi, yi, zi), (xj, yj, zj) = self.nodes[0].position, self.nodes[1].position
        (ai, bi, ci), (aj, bj, cj) = self.transformation.offsets
        return xj + aj - xi - ai, yj + bj - yi - bi, zj + cj - zi - ci

    @property
    def vecxz(self) -> Point:
        return self.transformation.vecxz or default_vecxz(self.chord)

    @property
    def takes_deformed_shape(self) -> bool:
        return True

    @property
    def variant(self) -> Hashable:
        return self.transformation.kind.__name__

    @property
    def in_space(self) -> bool:
        """In OpenSees, where a grid is a space frame."""
        return space_of(self.nodes[0])[0] == 3

    @classmethod
    def differences_among(cls, elements: Sequence[Any], analysis: Circumstances) -> Differing:
        if analysis.uses_mass:
            consistent = (member for member in elements if member.consistent_mass and member.mass)
            yield CONSISTENT_MASS_ON_ARMS, (member for member in consistent if member.transformation.has_arms)

    @classmethod
    def gather_in_second_order(cls, elements: Sequence[Any], coordinates: Floats, dofs: Ints, rows: Rows) -> Batch[Any]:
        members = [each.with_geometry(PDelta) if each.transformation.kind.linear else each for each in elements]
        return Element.gather_in_second_order(members, coordinates, dofs, rows)

    def with_geometry(self, kind: type[LinearTransformation]) -> Frame:
        member = copy(self)
        member.transformation = replace(self.transformation, kind=kind)
        return member

    def line(self) -> Line:
        own = self.transformation
        return Line(own.offsets, own.vecxz, is_corotational=own.kind.name == "Corotational")

    @abstractmethod
    def constants(self) -> dict[str, float]:
        """Those of its sections, by their usual symbols."""

    def properties(self) -> dict[str, float | str]:
        kind = self.transformation.kind
        constants = self.as_given(self.constants())
        return {"L": math.hypot(*self.chord), **constants, **({} if kind.linear else {"geometry": kind.name})}

    def json(self, tag_of: TagOf) -> dict[str, Any]:
        tag = tag_of(self.transformation)
        named = {} if tag is None else {"crdTransformation": str(tag)}
        return {**self.json_constants(), "massperlength": self.mass, **named}

    def json_constants(self) -> dict[str, float]:
        return self.constants()

    def release_lines(self) -> Iterable[str]:
        """For `print`."""
        return ()

    def mass_words(self, script: Exporter) -> Words:
        is_consistent = self.mass and self.consistent_mass
        if is_consistent and np.any(self.transformation.offsets):
            text = "OpenSees gives another mass matrix for -cMass with joint offsets. Leave out -cMass"
            script.remark(Level.GAP, text, "element", self.tag)
        return *option("-mass", self.mass), *flag("-cMass", is_consistent)

    def in_local_axes(self, load: ElementLoad) -> ElementLoad:
        """Those are the only ones that OpenSees' eleLoad knows."""
        if isinstance(load, SelfWeight):
            x, y, z = (self.mass * component for component in load.gravity)
            load = Distributed((x, y, z), (x, y, z), in_global=True)
        if not getattr(load, "in_global", False):
            return load
        axes = local_axes(np.array([self.chord]), np.array([self.vecxz]))[0]

        def turned(vector: Point, first: int = UX) -> Point:
            is_felt = [first + axis in self.directions for axis in range(3)]
            x, y, z = (without_round_off(axes @ vector) * is_felt).tolist()
            return x, y, z

        if isinstance(load, Distributed):
            return replace(load, first=turned(load.first), last=turned(load.last), in_global=False)
        if isinstance(load, PointForce):
            return PointForce(turned(load.force), load.position)
        assert isinstance(load, Couple)
        return Couple(turned(load.moment, RX), load.position)


F = TypeVar("F", bound=Frame)


class FrameBatch(MemberBatch[F]):
    """Gathered loads are (members, m + any): the reactions of the basic system, then what a subclass needs."""

    synonyms: ClassVar[dict[str, str]] = {
        **MemberBatch.synonyms,
        "localForces": "localForce",
        "basicForces": "basicForce",
        **{f"{axes}DampingForce": f"{axes}DampingForces" for axes in ("global", "local", "basic")},
        **dict.fromkeys(("basicDeformations", "chordRotation", "chordDeformation"), "basicDeformation"),
        **{f"{axis}local": f"{axis}axis" for axis in "xyz"},
    }
    tangent_always_changes = True

    # (members, k, k), now and before any load.
    basic_stiffness: Floats
    initial_basic_stiffness: Floats

    def __init__(self, elements: Sequence[F], coordinates: Floats, dofs: Ints, rows: Rows) -> None:
        super().__init__(elements, coordinates, dofs, rows)
        transformations, which = distinct([element.transformation for element in elements])
        are_given = all(transformation.vecxz for transformation in transformations)
        vecxz = table_of(transformations, "vecxz")[which] if are_given else table_of(elements, "vecxz")
        offsets = np.array([transformation.offsets for transformation in transformations])[which]
        self.geometry = MemberGeometry(coordinates, vecxz, offsets, self.directions)
        self.length = self.geometry.length
        self.transformation = elements[0].transformation.kind(self.geometry, rows.part("transformation"))
        self.linear, self.symmetric = self.transformation.linear, self.transformation.symmetric
        self.is_second_order = not self.transformation.linear
        self.initial_stiffness_turns = self.transformation.initial_stiffness_turns
        self.deformations: Floats = np.zeros((len(elements), len(self.geometry.basic)))
        self.basic_forces: Floats = np.zeros_like(self.deformations)

    @property
    def axes(self) -> Floats:
        return self.geometry.axes

    @property
    def reactions(self) -> Floats | None:
        """Those of the member loads on the basic system, in local axes."""
        return None if self.loads is None else self.loads[:, : self.dofs.shape[1]]

    @abstractmethod
    def basic_force_operations(self, dt: Floats) -> list[Operation]:
        """What sets the `basic_forces` and `basic_stiffness` for the trial `deformations`."""

    @abstractmethod
    def rigidities(self, row: int) -> Sequence[float]:
        """EA, EIz, EIy, GJ, G Avy and G Avz, for the shape of a member between its ends."""

    def update_operations(self, dt: Floats) -> list[Operation]:
        transformation, reactions = self.transformation, self.reactions
        return [
            *transformation.deformation_operations(self.displacements, self.deformations),
            *self.basic_force_operations(dt),
            *transformation.end_force_operations(self.displacements, self.basic_forces, self.forces),
            *([] if reactions is None else [transposed_product(self.forces, self.geometry.rotation, reactions, True)]),
        ]

    @cached_property
    def damped_forces(self) -> Floats:
        return self.basic_forces

    def damping_end_force_operations(self, damping: Floats, out: Floats) -> list[Operation]:
        return self.transformation.end_force_operations(self.displacements, damping, out)

    def initial_stiffness(self) -> Floats:
        if self.initial_stiffness_turns:
            return self._matrices(self.initial_stiffness_operations)
        matrix, basic = self.transformation.matrix, self.initial_basic_stiffness
        stiffness = np.empty((*self.dofs.shape, self.dofs.shape[1]))
        in_pieces(lambda some: congruent(matrix[some], basic[some], stiffness[some]), len(matrix), MEMBERS_AT_ONCE)
        return stiffness

    def initial_stiffness_operations(self, out: Floats) -> list[Operation]:
        matrix = self.transformation.current if self.initial_stiffness_turns else self.transformation.matrix
        return [congruence(out, matrix, self.initial_basic_stiffness)]

    def tangent_operations(self, out: Floats) -> list[Operation]:
        return self.transformation.tangent_operations(self.basic_stiffness, self.basic_forces, out)

    def mass(self) -> Floats | None:
        per_length, is_consistent = table_of(self.elements, "mass", "consistent_mass").T
        if not per_length.any():
            return None
        total, kept = per_length * self.length, self.geometry.kept
        lumped: Floats = (total * (1 - is_consistent) / 2)[:, None, None] * np.diag(kept % 6 <= UZ)
        if not is_consistent.any():
            return lumped
        local = masses.consistent(total * is_consistent, self.length, self.mass_constants())
        return lumped + congruent(self.geometry.rotation, local[:, kept][:, :, kept])

    def mass_constants(self) -> Floats:
        """See `masses.consistent`."""
        return np.zeros((len(self.elements), 5))

    def lost_stiffness(self) -> Flags:
        return spent(self.basic_stiffness, self.initial_basic_stiffness)

    def deformation_modes(self) -> Floats:
        resisted = np.diagonal(self.initial_basic_stiffness, axis1=1, axis2=2) != 0
        matrix = self.transformation.matrix
        return matrix if resisted.all() else np.asarray(matrix * resisted[:, :, None])

    def basic_system(self) -> tuple[Floats, Floats]:
        return self.transformation.matrix, self.basic_stiffness

    def axial_forces(self) -> Floats:
        return self.basic_forces[:, 0].copy() if UX in self.directions else super().axial_forces()

    def local_view(self, row: int) -> LocalView:
        stiffness = congruent(self.geometry.compatibility[row], self.basic_stiffness[row])
        return LocalView(stiffness, self.geometry.rotation[row])

    def local_forces(self, rows: Ints) -> Floats:
        forces = transposed_times(self.geometry.compatibility.take(rows, 0), self.basic_forces.take(rows, 0))
        return forces if self.reactions is None else forces + self.reactions[rows]

    def diagrams(self, row: int, displacements: Floats, loads: FactoredLoads) -> Diagrams:
        geometry, length = self.geometry, float(self.length[row])
        forces, moved = np.zeros((2, 12))
        forces[geometry.kept] = self.local_forces(np.array([row]))[0]
        moved[geometry.kept] = geometry.rotation[row] @ displacements
        terms = factored_terms(loads, self.elements[row], geometry.axes[row], length)
        return Diagrams(self.directions, length, terms, forces[:6], moved.reshape(2, 6), self.rigidities(row))

    def basic_deformations_of(self, shape: Floats | None) -> Floats:
        if shape is None:
            return self.deformations
        return times(self.geometry.compatibility, times(self.geometry.rotation, shape))

    def deflected(self, shape: Floats | None) -> Deflected:
        rows, end_forces = np.arange(len(self.length)), np.zeros((len(self.length), 6))
        if shape is None:
            forces = self.local_forces(rows)
        else:
            basic_forces = times(self.basic_stiffness, self.basic_deformations_of(shape))
            forces = transposed_times(self.geometry.compatibility, basic_forces)
        end_forces[:, list(self.directions)] = forces[:, : len(self.directions)]
        return Deflected(end_forces, reciprocal(np.array([self.rigidities(row) for row in rows.tolist()], dtype=float)))

    def printout(self, row: int, flag: int, tag_of: TagOf) -> Iterator[str]:
        member = self.elements[row]
        yield f"\n{member.class_name}: {member.tag}\n\tConnected Nodes: {joined(member.nodes)}"
        if (tag := tag_of(member.transformation)) is not None:
            yield f"\tCoordTransf: {tag}"
        yield f"\tmass density:  {member.mass:g}, cMass: {member.consistent_mass:d}"
        yield from member.release_lines()
        names, order = _END_FORCES.get(self.directions, ("P", [0]))
        for end, forces in enumerate(self.local_forces(np.array([row])).reshape(2, -1), 1):
            yield f"\tEnd {end} Forces ({names}): {spaced(forces[order]).rstrip()}"

    def responses(self, rows: Ints) -> dict[str, Response]:
        names = [BASIC_FORCES[index] for index in self.geometry.basic]
        entries = [f"{a}_{b}" for a in names for b in names]
        axes = self.geometry.axes

        def offsets() -> Floats:
            return np.array([self.elements[row].transformation.offsets for row in rows], dtype=float).reshape(-1, 6)

        def local_terms() -> Terms:
            terms = Terms.of(self.basic_forces, rows[:, None], self.geometry.compatibility[rows].swapaxes(1, 2))
            return terms if self.reactions is None else terms.plus(Terms.of(self.reactions, rows))

        return {
            **super().responses(rows),
            "localForce": Response(self.local_names(), summed_by(local_terms, lambda: self.local_forces(rows))),
            "basicForce": Response(names, picking(self.basic_forces, rows)),
            "basicDeformation": Response([f"v{name}" for name in names], picking(self.deformations, rows)),
            "basicStiffness": Response(entries, lambda: self.basic_stiffness[rows].reshape(len(rows), -1)),
            "rayleighForces": self.damping_response(rows),
            **(self._damping_responses(rows, names, self.damping_forces) if self.damping_forces else {}),
            "xaxis": Response("XYZ", lambda: axes[rows, 0]),
            "yaxis": Response("XYZ", lambda: axes[rows, 1]),
            "zaxis": Response("XYZ", lambda: axes[rows, 2]),
            "offsets": Response([f"{axis}_{end}" for end in "12" for axis in "XYZ"], offsets),
        }

    def _damping_responses(self, rows: Ints, names: list[str], damping: DampingForces) -> dict[str, Response]:
        compatibility = self.geometry.compatibility[rows]
        return {
            "globalDampingForces": Response(self.end_names(force_name), lambda: damping.at_ends[rows]),
            "localDampingForces": Response(
                self.local_names(), lambda: transposed_times(compatibility, damping.inner[rows])
            ),
            "basicDampingForces": Response(names, lambda: damping.inner[rows]),
        }

    def held_forces(self, basic_forces: Floats, gathered: Floats) -> Floats:
        """Fixed-end forces in global axes, from the basic forces that hold some gathered loads."""
        local = transposed_times(self.geometry.compatibility, basic_forces) + gathered[:, : self.dofs.shape[1]]
        return times(self.geometry.rotation.swapaxes(1, 2), local)
