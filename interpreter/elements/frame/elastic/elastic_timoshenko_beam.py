"""The commands of ElasticTimoshenkoBeam, which is an elastic member with shear areas."""

from __future__ import annotations

from interpreter.declaration.arguments import (
    NotNegative,
    Tag,
)
from interpreter.declaration.builder import Builder
from interpreter.declaration.forms import form
from interpreter.elements.frame.arguments import (
    Mass,
)
from interpreter.elements.frame.elastic.elastic_beam_column import (
    SYNTAX,
    SYNTAX_IN_SPACE,
    add_member,
    constants_of_section,
)
from interpreter.elements.frame.elastic.member import TIMOSHENKO
from interpreter.elements.frame.transformations.linear import Transformation
from interpreter.elements.nodes import (
    Node,
)
from interpreter.sections.base import Section
from interpreter.sections.beam.elastic import ElasticSection

_SHEAR = "element ElasticTimoshenkoBeam"


@form(
    _SHEAR,
    aliases=(f"{TIMOSHENKO}2d", f"{TIMOSHENKO}3d"),
    dimensions=(2,),
    **SYNTAX,
    example=f"{_SHEAR} 9 1 3 200e6 80e6 0.01 8e-5 0.004 1",
)
def plane_timoshenko(
    builder: Builder,
    tag: Tag,
    i: Node,
    j: Node,
    E: NotNegative,
    G: NotNegative,
    A: NotNegative,
    Iz: NotNegative,
    Avy: NotNegative,
    transf: Transformation,
    *,
    mass: Mass,
) -> None:
    """An elastic plane frame member with shear deformation."""
    section = ElasticSection(E, A, Iz, G=G, Avy=Avy)
    add_member(builder, TIMOSHENKO, tag, (i, j), section, transf, mass)


@form(_SHEAR, **SYNTAX_IN_SPACE, example=f"{_SHEAR} 9 1 3 200e6 80e6 0.01 1e-5 4e-5 8e-5 0.004 0.005 1")
def space_timoshenko(
    builder: Builder,
    tag: Tag,
    i: Node,
    j: Node,
    E: NotNegative,
    G: NotNegative,
    A: NotNegative,
    J: NotNegative,
    Iy: NotNegative,
    Iz: NotNegative,
    Avy: NotNegative,
    Avz: NotNegative,
    transf: Transformation,
    *,
    mass: Mass,
) -> None:
    """An elastic space frame member with shear deformation."""
    section = ElasticSection(E, A, Iz, Iy, G, J, Avy, Avz)
    add_member(builder, TIMOSHENKO, tag, (i, j), section, transf, mass)


@form(_SHEAR, dimensions=(2, 3), **SYNTAX, example=f"{_SHEAR} 9 1 3 1 1")
def timoshenko_of_section(
    builder: Builder, tag: Tag, i: Node, j: Node, section: Section, transf: Transformation, *, mass: Mass
) -> None:
    """An elastic member with the constants of a section, its shear areas included."""
    add_member(builder, TIMOSHENKO, tag, (i, j), constants_of_section(section, i.ndm), transf, mass)
