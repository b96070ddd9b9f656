"""The elastic member: a beam, a grid member, a plane or a space frame, with end springs and shear deformation."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import Any

import numpy as np

from interpreter.arrays import Floats, Ints, reciprocal, table_of, times
from interpreter.compiled import Operation
from interpreter.compiled.operations import (
    product,
    row_scaled,
    scaled,
)
from interpreter.declaration.records import Record
from interpreter.elements.base import Element, ElementLoad
from interpreter.elements.batch import Batch, Response
from interpreter.elements.frame.frame import Frame, FrameBatch
from interpreter.elements.frame.transformations.linear import LinearTransformation, PDelta
from interpreter.elements.members.diagrams import result_names
from interpreter.elements.members.geometry import local_axes
from interpreter.elements.members.member_loads import (
    ALONG,
    TORQUE,
    LoadIntegrals,
    MemberLoad,
    Temperature,
    basic_deformations,
    basic_reactions,
)
from interpreter.elements.nodes import (
    GRID,
    RX,
    SPACE_FRAME,
    UX,
)
from interpreter.elements.topology import Line
from interpreter.errors import ModelError
from interpreter.history import Rows
from interpreter.materials.uniaxial.base import distinct
from interpreter.sections.beam.elastic import ElasticSection

RIGID = (math.inf, math.inf)
TIMOSHENKO = "ElasticTimoshenkoBeam"
# The moments at end i, at end j and carried over, for a unit rotation, in units of EI/L.
Coefficients = tuple[float, float, float]
PRISMATIC = (4.0, 4.0, 2.0)


@dataclass(slots=True, eq=False, repr=False)
class ElasticFrame(Frame):
    """The springs are rotational, at ends i and j, about local z and y: 0 is a pin and infinity is rigid."""

    section: ElasticSection
    spelling: str
    springs_z: tuple[float, float] = RIGID
    springs_y: tuple[float, float] = RIGID
    plastic_moment: float = math.inf
    # In space, if it is not the same about both axes.
    plastic_moment_y: float | None = field(default=None, init=False)
    # The other end forces that are released, by their places among the 12 of a space frame.
    slides: tuple[int, ...] = field(default=(), init=False)
    # Force per unit length for a unit deflection.
    foundation: float = field(default=0.0, init=False)

    def capacity(self, moment: str) -> float:
        """The plastic moment for M, Mz or My."""
        return self.plastic_moment_y if moment == "My" and self.plastic_moment_y else self.plastic_moment

    @property
    def modifiers(self) -> tuple[Coefficients, Coefficients] | None:
        """About local z and y, if its bending stiffness is given by such, and not by its section and springs."""
        return None

    @property
    def is_extension(self) -> bool:
        return self.spelling in ("frame", "beam", "grid")

    @property
    def type_name(self) -> str:
        return self.spelling

    @property
    def class_name(self) -> str:
        return f"{TIMOSHENKO if self.spelling == TIMOSHENKO else 'ElasticBeam'}{max(self.nodes[0].ndm, 2)}d"

    @property
    def takes_deformed_shape(self) -> bool:
        return not self.is_extension or not self.transformation.kind.linear

    def batch_type(self) -> type[ElasticFrameBatch]:
        if self.is_basic:
            return ElasticFrameBatch
        from interpreter.elements.frame.elastic.exact import ExactFrameBatch

        return ExactFrameBatch

    @property
    def is_basic(self) -> bool:
        """Its basic system says all about it."""
        return not self.slides and not self.foundation and math.inf > self.section.A

    @property
    def variant(self) -> Hashable:
        return self.transformation.kind.__name__, self.is_basic, self.modifiers is None

    @classmethod
    def gather_in_second_order(cls, elements: Sequence[Any], coordinates: Floats, dofs: Ints, rows: Rows) -> Batch[Any]:
        first = elements[0]
        if first.modifiers or first.transformation.kind not in (LinearTransformation, PDelta):
            return Frame.gather_in_second_order(elements, coordinates, dofs, rows)
        if UX not in first.directions:
            return Element.gather_in_second_order(elements, coordinates, dofs, rows)
        from interpreter.elements.frame.elastic.exact import BowingFrameBatch

        members = [each.with_geometry(LinearTransformation) for each in elements]
        return BowingFrameBatch(members, coordinates, dofs, rows)

    def line(self) -> Line:
        (zi, zj), (yi, yj) = self.springs_z, self.springs_y
        return Frame.line(self)._replace(end_springs=(min(zi, yi), min(zj, yj)))

    def made_of(self) -> Iterable[Record]:
        return ()

    def json_constants(self) -> dict[str, float]:
        s, about_z, about_y = self.section, release_code(self.springs_z), release_code(self.springs_y)
        is_plane = len(self.directions) < 6 and not s.J
        in_space = {} if is_plane else {"G": s.G, "Jx": s.J, "Iy": s.Iy}
        in_shear = {"G": s.G, "Avy": s.Avy, "Avz": s.Avz} if s.Avy or s.Avz else {}
        releases = {"release": about_z} if is_plane else {"releasez": about_z, "releasey": about_y}
        modifiers = {name: value for name, value in self.constants().items() if name.startswith("K")}
        constants = {"E": s.E, "A": s.A, "Iz": s.Iz, **in_space, **in_shear, **releases, **modifiers}
        return {name: value for name, value in constants.items() if value < math.inf}

    def release_lines(self) -> Iterable[str]:
        about_z, about_y = release_code(self.springs_z), release_code(self.springs_y)
        if self.directions == SPACE_FRAME:
            return f"\trelease about z:  {about_z}", f"\trelease about y:  {about_y}"
        return (f"\trelease code:  {about_y if self.directions == GRID else about_z}",)

    def constants(self) -> dict[str, float]:
        section = {name: getattr(self.section, name) for name in ("E", "G", "A", "Iz", "Iy", "J", "Avy", "Avz")}
        extras = {"alpha": self.alpha, "depth": self.depth, "mass": self.mass, "Mpy": self.plastic_moment_y or 0.0}
        extras["foundation"] = self.foundation
        springs = dict(zip(("kz_i", "kz_j", "ky_i", "ky_j"), self.springs_z + self.springs_y, strict=True))
        finite = {name: value for name, value in (springs | {"Mp": self.plastic_moment}).items() if value < math.inf}
        return {name: value for name, value in (section | extras).items() if value} | finite

    def released(self, end: int) -> list[str]:
        """The names of the forces among its `slides` at end 0 or 1."""
        return [name for name, d in result_names(self.directions)[0].items() if 6 * end + d in self.slides]

    def properties(self) -> dict[str, float | str]:
        slides = {f"free at {name}": " ".join(self.released(end)) for end, name in enumerate("ij")}
        return Frame.properties(self) | {name: forces for name, forces in slides.items() if forces}

    def ignores(self, load: ElementLoad) -> str:
        is_of_opensees = self.spelling in ("elasticBeamColumn", TIMOSHENKO)
        return "it has no -alpha" if is_of_opensees and isinstance(load, Temperature) and not self.alpha else ""

    def check_load(self, load: ElementLoad) -> None:
        Frame.check_load(self, load)
        if isinstance(load, Temperature) and load.top != load.bottom and not self.depth:
            raise ModelError(f"element {self.tag} has no depth for the temperature to vary through", "Give it -depth.")
        lacking = {
            ALONG: UX in self.directions and not self.section.A,
            TORQUE: RX in self.directions and not self.section.J,
        }
        if any(lacking.values()) and isinstance(load, MemberLoad):
            axes = local_axes(np.array([self.chord]), np.array([self.vecxz]))[0]
            terms = list(load.terms(self, axes, 1.0))
            if any(
                lacking.get(t.channel) and abs(t.coefficient) > 1e-12 * max(abs(u.coefficient) for u in terms)
                for t in terms
            ):
                raise ModelError(f"element {self.tag} only bends: it cannot carry a load along or about its axis")


def release_code(springs: tuple[float, float]) -> int:
    return (springs[0] == 0) + 2 * (springs[1] == 0)


def bending_stiffness(length: Floats, ei: Floats, gav: Floats, springs: Floats) -> Floats:
    """End moments for unit end rotations, (members, 2, 2): bending, shear and the end springs in series."""
    bending, shear = length / 6 * reciprocal(ei), reciprocal(gav * length)
    near, far = 2 * bending + shear, shear - bending
    # Each end's own stiffness while the other is pinned. Written so, a release is simply a zero.
    own = reciprocal(near[:, None] + reciprocal(springs)) * (springs != 0) * (ei != 0)[:, None]
    coupling = -far * own[:, 0] * own[:, 1]
    stiffness: Floats = np.stack([own[:, 0], coupling, coupling, own[:, 1]], axis=1) / (1 + far * coupling)[:, None]
    return stiffness.reshape(-1, 2, 2)


class ElasticFrameBatch(FrameBatch[ElasticFrame]):
    def __init__(self, elements: Sequence[ElasticFrame], coordinates: Floats, dofs: Ints, rows: Rows) -> None:
        super().__init__(elements, coordinates, dofs, rows)
        sections, which = distinct([element.section for element in elements])
        rigidities = chain.from_iterable([section.rigidities() for section in sections])
        self._rigidities = np.fromiter(rigidities, float).reshape(-1, 6)[which]
        self._springs = np.hstack([table_of(elements, "springs_z"), table_of(elements, "springs_y")])
        ea, eiz, eiy, gj, gay, gaz = self._rigidities.T
        stiffness = np.zeros((len(elements), 6, 6))
        stiffness[:, 0, 0], stiffness[:, 5, 5] = ea / self.length, gj / self.length
        stiffness[:, 1:3, 1:3] = bending_stiffness(self.length, eiz, gay, self._springs[:, :2])
        stiffness[:, 3:5, 3:5] = bending_stiffness(self.length, eiy, gaz, self._springs[:, 2:])
        kept = self.geometry.basic
        stiffness = stiffness if len(kept) == 6 else np.ascontiguousarray(stiffness[:, kept[:, None], kept])
        self.basic_stiffness = self.initial_basic_stiffness = stiffness

    @property
    def free_deformations(self) -> Floats | None:
        return None if self.loads is None else self.loads[:, self.dofs.shape[1] :]

    def basic_force_operations(self, dt: Floats) -> list[Operation]:
        if (free := self.free_deformations) is None:
            return [product(self.basic_forces, self.basic_stiffness, self.deformations)]
        elastic = np.zeros(free.shape)
        return [
            scaled(elastic, self.deformations),
            row_scaled(elastic, np.full(len(free), -1.0), free, add=True),
            product(self.basic_forces, self.basic_stiffness, elastic),
        ]

    def tangent_operations(self, out: Floats) -> list[Operation]:
        transformation = self.transformation
        if transformation.linear or transformation.current is not transformation.matrix:
            return super().tangent_operations(out)
        return [scaled(out, self.initial_stiffness()), *transformation.geometric_operations(self.basic_forces, out)]

    def rigidities(self, row: int) -> Sequence[float]:
        return self.elements[row].section.rigidities()

    def mass_constants(self) -> Floats:
        """As in OpenSees, only a member that deforms in shear has rotary inertia in bending."""
        _, eiz, eiy, _, gay, gaz = self._rigidities.T
        area, iz, iy, polar = np.array(
            [(e.section.A, e.section.Iz, e.section.Iy, e.section.J) for e in self.elements]
        ).T
        shear = [12 * ei * reciprocal(ga) / self.length**2 for ei, ga in ((eiz, gay), (eiy, gaz))]
        return np.column_stack([*shear, *(np.array([iz * (gay > 0), iy * (gaz > 0), polar]) * reciprocal(area))])

    def gather_loads(self, loads: Sequence[tuple[int, ElementLoad]]) -> Floats:
        geometry = self.geometry
        integral = LoadIntegrals(loads, self.elements, geometry.axes, self.length)
        deformations = basic_deformations(integral, self._rigidities)
        return np.hstack([basic_reactions(integral)[:, geometry.kept], deformations[:, geometry.basic]])

    def fixed_end_forces(self, gathered: Floats) -> Floats:
        return self.held_forces(-times(self.basic_stiffness, gathered[:, self.dofs.shape[1] :]), gathered)

    def spring_energy(self) -> Floats:
        """What the end springs hold, (members,)."""
        forces = np.zeros((len(self.elements), 6))
        forces[:, self.geometry.basic] = self.basic_forces
        return np.asarray((forces[:, 1:5] ** 2 * reciprocal(self._springs)).sum(axis=1) / 2)

    def responses(self, rows: Ints) -> dict[str, Response]:
        responses = super().responses(rows)
        if self.directions == SPACE_FRAME:  # OpenSees knows this word in space only
            responses["deformations"] = responses["basicDeformation"]
        return responses
