"""OpenSees' elastic beam-column. `member` has its mechanics, which the other elastic members share."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Annotated, Any, ClassVar

from interpreter.declaration.arguments import (
    BadWord,
    Kind,
    NotNegative,
    Tag,
    read_integer,
)
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.exporter import Exporter
from interpreter.declaration.forms import form
from interpreter.elements.base import Element, ElementLoad
from interpreter.elements.differences import Circumstances, Differing
from interpreter.elements.frame.arguments import (
    MASS_DIFFERENCES,
    Mass,
    frame_directions,
)
from interpreter.elements.frame.elastic.export import EULER, member_words, own_words
from interpreter.elements.frame.elastic.export_loads import write_member_load
from interpreter.elements.frame.elastic.member import TIMOSHENKO, ElasticFrame
from interpreter.elements.frame.transformations.linear import LinearTransformation, Transformation
from interpreter.elements.nodes import (
    Node,
)
from interpreter.sections.base import Section
from interpreter.sections.beam.elastic import ElasticSection

TIMOSHENKO_GEOMETRY = Difference(
    "An `ElasticTimoshenkoBeam` with a `PDelta` or `Corotational` transformation",
    "takes that as `Linear`",
    "obeys it",
    "use a `forceBeamColumn` of a `section Elastic` with shear",
)
TIMOSHENKO_OFFSETS = Difference(
    "An `ElasticTimoshenkoBeam` with joint offsets",
    "misapplies them: a cantilever of 4 with two arms of 0.5 stretches 44% too little",
    "joins it to its nodes by rigid arms",
    "use a `forceBeamColumn` of a `section Elastic` with shear",
)
MASS_SHAKEN_TWICE = Difference(
    "The `-mass` of a plane `elasticBeamColumn` or of an `ElasticTimoshenkoBeam`, under `UniformExcitation`",
    "applies the ground's acceleration to that mass twice",
    "applies it once",
    "put the mass at the nodes, with `mass`",
)


@dataclass(slots=True, eq=False, repr=False)
class ElasticBeamColumn(ElasticFrame):
    class_tags: ClassVar[dict[str, int]] = {
        "ElasticBeam2d": 3,
        "ElasticBeam3d": 5,
        "ElasticTimoshenkoBeam2d": 145,
        "ElasticTimoshenkoBeam3d": 146,
    }

    @classmethod
    def differences_among(cls, elements: Sequence[Any], analysis: Circumstances) -> Differing:
        is_timoshenko = elements[0].spelling == TIMOSHENKO
        if is_timoshenko:
            yield TIMOSHENKO_GEOMETRY, (beam for beam in elements if not beam.transformation.kind.linear)
            yield TIMOSHENKO_OFFSETS, (beam for beam in elements if beam.transformation.has_arms)
        else:
            yield from ElasticFrame.differences_among(elements, analysis)
        if analysis.is_shaken:
            yield MASS_SHAKEN_TWICE, (e for e in elements if e.mass and (is_timoshenko or e.nodes[0].ndm == 2))

    def linearised(self) -> Element | None:
        return self.with_geometry(LinearTransformation)

    def words(self, script: Exporter) -> Iterable[Any]:
        return member_words(script, self) if self.is_basic else own_words(script, self)

    def export_load(self, script: Exporter, load: ElementLoad) -> bool:
        if self.is_basic:
            write_member_load(script, self, load)
        return self.is_basic


_PINS = [(math.inf, math.inf), (0.0, math.inf), (math.inf, 0.0), (0.0, 0.0)]
# A large frame has few kinds of member, and those of a kind share one record.
_shared_section = lru_cache(maxsize=256)(ElasticSection)


def _read_release(builder: Builder, word: Any) -> int:
    code = read_integer(builder, word)
    if not 0 <= code <= 3:
        raise BadWord("0 (none), 1 (end i), 2 (end j) or 3 (both)")
    return code


Release = Annotated[int, Kind(_read_release)]


def constants_of_section(section: Section, ndm: int) -> ElasticSection:
    """Of any other section, the rigidities that it starts with."""
    if isinstance(section, ElasticSection):
        return section
    from interpreter.sections.beam.batch import initial_rigidities  # slow to load, and seldom used

    ea, eiz, eiy, gj, gay, gaz = initial_rigidities(section, ndm)
    return ElasticSection(1.0, ea, eiz, eiy, 1.0, gj, gay, gaz)


def add_member(
    builder: Builder,
    spelling: str,
    tag: int,
    ends: tuple[Node, Node],
    section: ElasticSection,
    transformation: Transformation,
    mass: Mass,
    releases: tuple[int, int] = (0, 0),
    heating: tuple[float, float] = (0.0, 0.0),
) -> None:
    directions = frame_directions(tag, *ends, transformation)
    pins = _PINS[releases[0]], _PINS[releases[1]]
    member = ElasticBeamColumn(tag, ends, directions, transformation, section, spelling, *pins)
    member.mass, member.consistent_mass, (member.alpha, member.depth) = mass.mass, mass.c_mass, heating
    builder.add_element(member)


SYNTAX: dict[str, Any] = {
    "synonyms": {"-rho": "-mass", "-releasez": "-release"},
    "unsupported": ("-damp", "-geomNonlinear"),
}
SYNTAX_IN_SPACE: dict[str, Any] = {**SYNTAX, "synonyms": {"-rho": "-mass"}, "dimensions": (3,)}


@form(
    "element elasticBeamColumn",
    aliases=("elasticBeam",),
    dimensions=(2,),
    **SYNTAX,
    differences=MASS_DIFFERENCES,
    damped=True,
    example="element elasticBeamColumn 9 1 3 0.01 200e6 8e-5 1",
)
def plane_beam_column(
    builder: Builder,
    tag: Tag,
    i: Node,
    j: Node,
    A: NotNegative,
    E: NotNegative,
    Iz: NotNegative,
    transf: Transformation,
    *,
    release: Release = 0,
    mass: Mass,
    alpha: float = 0.0,
    depth: NotNegative = 0.0,
) -> None:
    """An elastic member of a plane frame.

    A is its area, E its modulus and Iz its second moment of area. -mass is per unit length. -release 1 puts a hinge at
    end i, 2 at end j, and 3 at both. -alpha and -depth are the coefficient of thermal expansion and the depth of the
    section, for -beamTemp loads.
    """
    add_member(builder, EULER, tag, (i, j), _shared_section(E, A, Iz), transf, mass, (release, 0), (alpha, depth))


@form(
    "element elasticBeamColumn",
    **SYNTAX_IN_SPACE,
    differences=MASS_DIFFERENCES,
    damped=True,
    example="element elasticBeamColumn 9 1 3 0.01 200e6 80e6 1e-5 4e-5 8e-5 1",
)
def space_beam_column(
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
    transf: Transformation,
    *,
    releasez: Release = 0,
    releasey: Release = 0,
    mass: Mass,
) -> None:
    """An elastic member of a space frame.

    -releasez and -releasey release the moment about the local z or y axis: 1 at end i, 2 at end j, and 3 at both.
    """
    section = _shared_section(E, A, Iz, Iy, G, J)
    add_member(builder, EULER, tag, (i, j), section, transf, mass, (releasez, releasey))


@form(
    "element elasticBeamColumn",
    dimensions=(2, 3),
    **SYNTAX,
    differences=MASS_DIFFERENCES,
    damped=True,
    example="element elasticBeamColumn 9 1 3 1 1",
)
def beam_column_of_section(
    builder: Builder,
    tag: Tag,
    i: Node,
    j: Node,
    section: Section,
    transf: Transformation,
    *,
    release: Release = 0,
    releasey: Release = 0,
    mass: Mass,
    alpha: float = 0.0,
    depth: NotNegative = 0.0,
) -> None:
    """An elastic member with the constants of a section, but no shear deformation."""
    constants = replace(constants_of_section(section, i.ndm), Avy=0.0, Avz=0.0)
    add_member(builder, EULER, tag, (i, j), constants, transf, mass, (release, releasey), (alpha, depth))
