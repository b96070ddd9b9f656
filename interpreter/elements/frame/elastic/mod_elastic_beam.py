"""The elastic member between two hinge springs, with its own stiffness coefficients (Zareian and Medina, 2010)."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar

import numpy as np

from interpreter.arrays import Floats, Ints, times
from interpreter.compiled import Operation
from interpreter.compiled.operations import (
    product,
)
from interpreter.declaration.arguments import (
    NotNegative,
    Switch,
    Tag,
)
from interpreter.declaration.builder import Builder
from interpreter.declaration.forms import form
from interpreter.elements.base import ElementLoad, FactoredLoads
from interpreter.elements.differences import GROUND_INERTIA, Circumstances, Differing
from interpreter.elements.frame.arguments import (
    Mass,
    frame_directions,
)
from interpreter.elements.frame.elastic.elastic_beam_column import (
    ElasticBeamColumn,
)
from interpreter.elements.frame.elastic.member import PRISMATIC, Coefficients, ElasticFrame, ElasticFrameBatch
from interpreter.elements.frame.transformations.linear import Transformation
from interpreter.elements.members.member_loads import Distributed, SelfWeight, Temperature
from interpreter.elements.nodes import (
    Node,
)
from interpreter.errors import ModelError
from interpreter.history import Rows
from interpreter.sections.beam.elastic import ElasticSection


@dataclass(slots=True, eq=False, repr=False)
class ModElasticBeam(ElasticBeamColumn):
    about_z: Coefficients = field(default=PRISMATIC, kw_only=True)
    about_y: Coefficients = field(default=PRISMATIC, kw_only=True)

    class_tags: ClassVar[dict[str, int]] = {"ModElasticBeam2d": 4, "ModElasticBeam3d": 41234}

    @property
    def modifiers(self) -> tuple[Coefficients, Coefficients]:
        return self.about_z, self.about_y

    @classmethod
    def differences_among(cls, elements: Sequence[Any], analysis: Circumstances) -> Differing:
        yield from ElasticFrame.differences_among(elements, analysis)
        if analysis.is_shaken:
            yield GROUND_INERTIA, (member for member in elements if member.mass and member.spelling == _PLANE)

    def linearised(self) -> None:
        return None

    @property
    def class_name(self) -> str:
        return self.spelling

    def batch_type(self) -> type[ModElasticBeamBatch]:
        return ModElasticBeamBatch

    def constants(self) -> dict[str, float]:
        planes = {"z": self.about_z, "y": self.about_y} if self.nodes[0].ndm == 3 else {"": self.about_z}
        named = {f"K{n}{axis}": k for axis, own in planes.items() for n, k in zip((11, 33, 44), own, strict=True)}
        return ElasticFrame.constants(self) | named

    def ignores(self, load: ElementLoad) -> str:
        if isinstance(load, Temperature) and not self.alpha:
            return "it has no -alpha"
        if isinstance(load, SelfWeight):
            return "it takes no -selfWeight"
        is_partial = isinstance(load, Distributed) and (load.start, load.end, load.first) != (0, 1, load.last)
        return "it takes no partial or varying load" if is_partial and self.nodes[0].ndm < 3 else ""


_PLANE, _SPACE = "ModElasticBeam2d", "ModElasticBeam3d"


@form(
    "element ModElasticBeam2d",
    dimensions=(2,),
    synonyms={"-depth": "-d"},
    unsupported=("-damp",),
    example=f"element {_PLANE} 9 1 3 0.01 200e6 8e-5 3.9375 3.9375 2.0625 1",
)
def plane_member(
    builder: Builder,
    tag: Tag,
    i: Node,
    j: Node,
    A: NotNegative,
    E: NotNegative,
    Iz: NotNegative,
    K11: NotNegative,
    K33: NotNegative,
    K44: float,
    transf: Transformation,
    *,
    rho: float = 0.0,
    mass: float = 0.0,
    c_mass: Switch = False,
    alpha: float = 0.0,
    d: NotNegative = 0.0,
) -> None:
    """An elastic plane member whose bending stiffness is K11, K33 and K44 times EI/L, in place of 4, 4 and 2.

    Its mass per length is -rho, and is lumped: OpenSees ignores -mass and -cMass here. Fixed-end forces, and the
    shape between the ends, are those of a prismatic member. -alpha and the depth -d are for -beamTemp.
    """
    directions, section = frame_directions(tag, i, j, transf), ElasticSection(E, A, Iz)
    about_z = (K11, K33, K44)
    member = ModElasticBeam(
        tag, (i, j), directions, transf, section, _PLANE, about_z=about_z, mass=rho, alpha=alpha, depth=d
    )
    builder.add_element(member)
    if mass or c_mass:
        builder.warn(f"{_PLANE} ignores -mass and -cMass, as in OpenSees. Give it a lumped mass per length with -rho")


@form(
    "element ModElasticBeam3d",
    dimensions=(3,),
    unsupported=("-damp",),
    example=f"element {_SPACE} 9 1 3 0.01 200e6 80e6 1e-5 4e-5 8e-5 4 4 2 3.9375 3.9375 2.0625 1",
)
def space_member(
    builder: Builder,
    tag: Tag,
    i: Node,
    j: Node,
    A: NotNegative,
    E: NotNegative,
    G: NotNegative,
    J: NotNegative,
    Iy: NotNegative,
    Iz: NotNegative,
    K11y: NotNegative,
    K33y: NotNegative,
    K44y: float,
    K11z: NotNegative,
    K33z: NotNegative,
    K44z: float,
    transf: Transformation,
    *,
    mass: Mass,
) -> None:
    """An elastic space member with the modifiers of ModElasticBeam2d about each of its axes y and z."""
    directions, section = frame_directions(tag, i, j, transf), ElasticSection(E, A, Iz, Iy, G, J)
    about_y, about_z = (K11y, K33y, K44y), (K11z, K33z, K44z)
    member = ModElasticBeam(tag, (i, j), directions, transf, section, _SPACE, about_z=about_z, about_y=about_y)
    member.mass, member.consistent_mass = mass.mass, mass.c_mass
    builder.add_element(member)


class ModElasticBeamBatch(ElasticFrameBatch):
    """As in OpenSees, the fixed-end forces of member loads stay those of a prismatic member."""

    def __init__(self, elements: Sequence[ModElasticBeam], coordinates: Floats, dofs: Ints, rows: Rows) -> None:
        super().__init__(elements, coordinates, dofs, rows)
        self._prismatic = self.basic_stiffness
        scale = np.ones((len(elements), 6, 6))
        ratios = np.array([(element.about_z, element.about_y) for element in elements]) / PRISMATIC
        scale[:, 1:3, 1:3], scale[:, 3:5, 3:5] = ratios[:, :, [[0, 2], [2, 1]]].swapaxes(0, 1)
        kept = self.geometry.basic
        self.basic_stiffness = self.initial_basic_stiffness = self._prismatic * scale[:, kept][:, :, kept]

    def basic_force_operations(self, dt: Floats) -> list[Operation]:
        elastic, free = product(self.basic_forces, self.basic_stiffness, self.deformations), self.free_deformations
        return [elastic] if free is None else [elastic, product(self.basic_forces, -self._prismatic, free, add=True)]

    def energy(self, displacements: Floats, loads: Mapping[int, FactoredLoads]) -> tuple[float, float]:
        if loaded := next((element for element in self.elements if element.tag in loads), None):
            cause = f"energy cannot treat the load on element {loaded.tag}, a {loaded.type_name}"
            raise ModelError(cause, "Its stiffness modifiers say nothing of its shape between the ends.")
        return super().energy(displacements, loads)

    def fixed_end_forces(self, gathered: Floats) -> Floats:
        return self.held_forces(-times(self._prismatic, gathered[:, self.dofs.shape[1] :]), gathered)
