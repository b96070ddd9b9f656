"""An elastic member with a rotational spring at each end, which can yield: componentElement.

It is a force-based member. Each spring is a station that weighs one unit of length, so its curvature is a rotation.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, cast

import numpy as np

from interpreter.arrays import Floats, Ints
from interpreter.declaration.arguments import NotNegative, Positive, Tag
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.exporter import Exporter, Level, option
from interpreter.declaration.forms import form
from interpreter.elements.base import ElementLoad, TagOf
from interpreter.elements.batch import Response
from interpreter.elements.differences import GROUND_INERTIA, Circumstances, Differing
from interpreter.elements.frame.arguments import frame_directions
from interpreter.elements.frame.force_beam_column import ForceBeamColumn, ForceBeamColumnBatch
from interpreter.elements.frame.frame import FrameBatch
from interpreter.elements.frame.integration import Integration, Stations, legendre
from interpreter.elements.frame.transformations.linear import Transformation
from interpreter.elements.members.load_words import is_uniform
from interpreter.elements.members.member import Deflected
from interpreter.elements.members.member_loads import Distributed, LoadIntegrals, PointForce, basic_deformations
from interpreter.elements.nodes import Node
from interpreter.materials.uniaxial.base import Uniaxial
from interpreter.sections.base import Layout, Section, Slot
from interpreter.sections.beam.elastic import ElasticSection

MASS_OF_A_COMPONENT = Difference(
    "`-mass` on a `componentElement`", "gives the member no mass", "takes it as `-rho`", "write `-rho`"
)
_BY_PARTS = "use an `elasticBeamColumn` between two `zeroLength` springs"
UNFELT_LOAD = Difference(
    "A partial or trapezoidal load on a `componentElement`, or in space a point load",
    "ignores it, or takes it as uniform",
    "applies it",
    _BY_PARTS,
)
LOAD_ALONG_A_COMPONENT = Difference(
    "A load along the axis of a `componentElement`",
    "adds it to the end forces and the reactions again each time that they are read",
    "counts it once",
    _BY_PARTS,
)
LOCAL_FORCES_IN_SPACE = Difference(
    "The `localForce` of a `componentElement` in space",
    "gives the six forces of a plane member, and then six stray ones",
    "gives all twelve",
    "read its `basicForce`",
)


# A hinge's stiffness in torsion, as a multiple of the member's GJ.
_RIGID = 1e14


@dataclass(eq=False, repr=False)
class _Hinge(Section):
    springs: tuple[Uniaxial, ...]
    torsion: float

    type_name = "hinge"

    def layout(self, ndm: int) -> Layout:
        slots = *map(Slot, ("Mz", "My"), self.springs), Slot("T", self.torsion)
        return Layout(slots if ndm == 3 else slots[:1])


@dataclass(eq=False, repr=False)
class _EndSprings(Integration):
    def stations(self, length: float) -> Stations:
        inside = legendre(2)
        return Stations([0.0, *inside.positions, 1.0], [1 / length, *inside.weights, 1 / length])


@dataclass(slots=True, eq=False, repr=False, kw_only=True)
class ComponentElement(ForceBeamColumn):
    class_tags: ClassVar[dict[str, int]] = {"ComponentElement2d": 195, "ComponentElement3d": 195195}
    takes_partial_loads = False

    @property
    def class_name(self) -> str:
        return f"ComponentElement{self.nodes[0].ndm}d"

    @property
    def beam(self) -> ElasticSection:
        return cast(ElasticSection, self.integration.sections[1])

    @property
    def hinges(self) -> tuple[Uniaxial, ...]:
        """At i and j about z, and in space the same about y."""
        at_i, at_j = (cast(_Hinge, section).springs for section in self.integration.sections[::3])
        return tuple(spring for pair in zip(at_i, at_j, strict=True) for spring in pair)

    def batch_type(self) -> type[ComponentElementBatch]:
        return ComponentElementBatch

    def made_of(self) -> Iterable[Any]:
        return self.hinges

    def constants(self) -> dict[str, float]:
        names = ("A", "E", "G", "J", "Iy", "Iz") if self.in_space else ("A", "E", "Iz")
        return {name: getattr(self.beam, name) for name in names}

    def json(self, tag_of: TagOf) -> dict[str, Any]:
        return {**ForceBeamColumn.json(self, tag_of), "materials": [str(tag_of(hinge)) for hinge in self.hinges]}

    def words(self, script: Exporter) -> Iterable[Any]:
        transf, hinges = self.transformation.tag_in(script, self.vecxz), map(script.tag_of, self.hinges)
        return "componentElement", *self.constants().values(), transf, *hinges, option("-rho", self.mass)

    def differences_under(self, load: ElementLoad) -> Iterable[Difference]:
        if isinstance(load, Distributed | PointForce):
            if self.in_space if isinstance(load, PointForce) else not is_uniform(load):
                yield UNFELT_LOAD
            elif (load.force if isinstance(load, PointForce) else load.first)[0]:
                yield LOAD_ALONG_A_COMPONENT

    def response_difference(self, words: Sequence[str]) -> Difference | None:
        return LOCAL_FORCES_IN_SPACE if self.in_space and [*words] in (["localForce"], ["localForces"]) else None

    def export_load(self, script: Exporter, load: ElementLoad) -> bool:
        for difference in self.differences_under(self.in_local_axes(load)):
            script.remark(Level.WARNING, f"given its load, OpenSees {difference.opensees}", "element", self.tag)
        return ForceBeamColumn.export_load(self, script, load)

    @classmethod
    def differences_among(cls, elements: Sequence[Any], analysis: Circumstances) -> Differing:
        if analysis.is_shaken:
            yield GROUND_INERTIA, (member for member in elements if member.mass)


def _add(
    builder: Builder,
    tag: int,
    ends: tuple[Node, Node],
    beam: ElasticSection,
    transf: Transformation,
    hinges: tuple[Uniaxial, ...],
    rho: float,
) -> None:
    at_i, at_j = (_Hinge(hinges[end::2], _RIGID * beam.G * beam.J) for end in (0, 1))
    rule = _EndSprings((at_i, beam, beam, at_j), (0,) * 4)
    common = tag, ends, frame_directions(tag, *ends, transf), transf, rule, "componentElement"
    builder.add_element(ComponentElement(*common, mass=rho))


_NAME = "element componentElement"
_SYNTAX: dict[str, Any] = {
    "synonyms": {"-mass": "-rho"},
    "differences": {"-mass": MASS_OF_A_COMPONENT},
    "unsupported": ("-stiffness", "-cMass"),
}


@form(
    _NAME, aliases=("componentElement2d",), dimensions=(2,), example=f"{_NAME} 9 1 3 0.01 200e6 8e-5 1 1 1", **_SYNTAX
)
def in_the_plane(
    builder: Builder, tag: Tag, i: Node, j: Node, A: Positive, E: Positive, Iz: Positive, transf: Transformation,
    hingeI: Uniaxial, hingeJ: Uniaxial, *, rho: NotNegative = 0.0,
) -> None:  # fmt: skip
    """An elastic member with a rotational spring at each end.

    hingeI and hingeJ are materials that relate moment to rotation. -rho is the mass per unit length. The response
    `hingeDefoAndForce` gives each spring's rotation and moment, and `hingeTangent` gives its stiffness.
    """
    _add(builder, tag, (i, j), ElasticSection(E, A, Iz), transf, (hingeI, hingeJ), rho)


@form(
    _NAME,
    aliases=("componentElement3d",),
    dimensions=(3,),
    example=f"{_NAME} 9 1 3 0.01 200e6 80e6 1e-5 4e-5 8e-5 1 1 1 1 1",
    **_SYNTAX,
)
def in_space(
    builder: Builder, tag: Tag, i: Node, j: Node, A: Positive, E: Positive, G: Positive, J: Positive, Iy: Positive,
    Iz: Positive, transf: Transformation, hingeIz: Uniaxial, hingeJz: Uniaxial, hingeIy: Uniaxial, hingeJy: Uniaxial,
    *, rho: NotNegative = 0.0,
) -> None:  # fmt: skip
    """The same in space, with springs about local z and y."""
    _add(builder, tag, (i, j), ElasticSection(E, A, Iz, Iy, G, J), transf, (hingeIz, hingeJz, hingeIy, hingeJy), rho)


class ComponentElementBatch(ForceBeamColumnBatch):
    def gather_loads(self, loads: Sequence[tuple[int, ElementLoad]]) -> Floats:
        """The loads deform the part between the springs as in closed form, and not by its two stations."""
        gathered = super().gather_loads(loads)
        free, at_sections = self._split(gathered)
        integral = LoadIntegrals(loads, self.elements, self.geometry.axes, self.length)
        rigidities = np.array([self.rigidities(row) for row in range(len(free))], dtype=float)
        free[...] = basic_deformations(integral, rigidities)[:, self.geometry.basic]
        width = at_sections.shape[1] // self.count
        at_sections[:, width:-width] = 0.0
        return gathered

    def deflected(self, shape: Floats | None) -> Deflected:
        return FrameBatch.deflected(self, shape)

    def response(self, rows: Ints, words: Sequence[str]) -> Response | None:
        """It shows no sections."""
        return FrameBatch.response(self, rows, words)

    def responses(self, rows: Ints) -> dict[str, Response]:
        """As in OpenSees, those of the hinges are of the two about z."""
        sections, ends = self.sections, rows[:, None] * self.count + [0, self.count - 1]

        def pairs() -> Floats:
            return np.stack([sections.deformations[ends, 0], sections.forces[ends, 0]], axis=2).reshape(len(rows), -1)

        return {
            **FrameBatch.responses(self, rows),
            "hingeDefoAndForce": Response(("theta1", "M1", "theta2", "M2"), pairs),
            "hingeTangent": Response(("k1", "k2"), lambda: sections.stiffness[ends, 0, 0]),
        }
