"""OpenSees' elastic beam-columns."""

import math
from dataclasses import dataclass, replace
from typing import Annotated, Any

from dsl.errors import TclError
from interpreter.commands.diagnostics.differences.words import CONSISTENT_MASS_OFF, RHO_ON_A_MEMBER
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command
from interpreter.declaration.arguments import BadWord, Kind, NotNegative, Switch, Tag, read_integer
from interpreter.elements.frame.elastic_beam_column import TIMOSHENKO, ElasticFrame
from interpreter.elements.frame.transformations.linear import Transformation
from interpreter.elements.nodes import PLANE_FRAME, SPACE_FRAME, Directions, Node, displacement_name
from interpreter.sections.base import Section
from interpreter.sections.beam.elastic import ElasticSection

_PINS = [(math.inf, math.inf), (0.0, math.inf), (math.inf, 0.0), (0.0, 0.0)]


def _read_release(context: Context, word: Any) -> int:
    code = read_integer(context, word)
    if not 0 <= code <= 3:
        raise BadWord("0 (none), 1 (end i), 2 (end j) or 3 (both)")
    return code


Release = Annotated[int, Kind(_read_release)]


@dataclass(frozen=True)
class Mass:
    """A member's mass per unit length, which is lumped at its ends unless -cMass spreads it."""

    mass: float = 0.0
    c_mass: Switch = False
    l_mass: bool = False


def require_directions(tag: int, nodes: tuple[Node, ...], wanted: Directions) -> Directions:
    for node in nodes:
        if node.directions != wanted:
            has, needs = (" ".join(map(displacement_name, each)) for each in (node.directions, wanted))
            cause = f"element {tag} needs nodes that move in {needs}, but node {node.tag} has {has}"
            raise TclError(cause, "Check the `model` command before that node.")
    return wanted


def frame_directions(tag: int, i: Node, j: Node, transformation: Transformation) -> Directions:
    if (transformation.vecxz is None) != (i.ndm < 3):
        raise TclError(f"element {tag} has a geomTransf that was made for another number of dimensions")
    return require_directions(tag, (i, j), SPACE_FRAME if i.ndm == 3 else PLANE_FRAME)


def _constants(section: Section, ndm: int) -> ElasticSection:
    """Of any other section, the rigidities that it starts with."""
    if isinstance(section, ElasticSection):
        return section
    from interpreter.sections.beam.batch import initial_rigidities

    ea, eiz, eiy, gj, gay, gaz = initial_rigidities(section, ndm)
    return ElasticSection(1.0, ea, eiz, eiy, 1.0, gj, gay, gaz)


def _add(
    context: Context,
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
    member = ElasticFrame(tag, ends, directions, transformation, section, spelling, *pins)
    member.mass, member.consistent_mass, (member.alpha, member.depth) = mass.mass, mass.c_mass, heating
    context.add_element(member)


_EULER = "elasticBeamColumn"
_COMMON: dict[str, Any] = {
    "synonyms": {"-rho": "-mass", "-releasez": "-release"},
    "unsupported": ("-damp", "-geomNonlinear"),
}
_SPACE: dict[str, Any] = {**_COMMON, "synonyms": {"-rho": "-mass"}, "dimensions": (3,)}
MASS_DIFFERENCES = {"-rho": RHO_ON_A_MEMBER, "-cMass 0": CONSISTENT_MASS_OFF}


@command(
    f"element {_EULER}",
    aliases=("elasticBeam",),
    dimensions=(2,),
    **_COMMON,
    differences=MASS_DIFFERENCES,
    example=f"element {_EULER} 9 1 3 0.01 200e6 8e-5 1",
)
def plane_beam_column(
    context: Context,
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
    """An elastic plane frame member.

    -release frees the moment at end i (1), end j (2) or both (3). -alpha and -depth are for -beamTemp.
    """
    _add(context, _EULER, tag, (i, j), ElasticSection(E, A, Iz), transf, mass, (release, 0), (alpha, depth))


@command(
    f"element {_EULER}",
    **_SPACE,
    differences=MASS_DIFFERENCES,
    example=f"element {_EULER} 9 1 3 0.01 200e6 80e6 1e-5 4e-5 8e-5 1",
)
def space_beam_column(
    context: Context,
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
    """An elastic space frame member.

    The releases free the moment about local z or y at end i (1), end j (2) or both (3).
    """
    section = ElasticSection(E, A, Iz, Iy, G, J)
    _add(context, _EULER, tag, (i, j), section, transf, mass, (releasez, releasey))


@command(
    f"element {_EULER}",
    dimensions=(2, 3),
    **_COMMON,
    differences=MASS_DIFFERENCES,
    example=f"element {_EULER} 9 1 3 1 1",
)
def beam_column_of_section(
    context: Context,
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
    constants = replace(_constants(section, i.ndm), Avy=0.0, Avz=0.0)
    _add(context, _EULER, tag, (i, j), constants, transf, mass, (release, releasey), (alpha, depth))


_SHEAR = f"element {TIMOSHENKO}"


@command(
    _SHEAR,
    aliases=(f"{TIMOSHENKO}2d", f"{TIMOSHENKO}3d"),
    dimensions=(2,),
    **_COMMON,
    example=f"{_SHEAR} 9 1 3 200e6 80e6 0.01 8e-5 0.004 1",
)
def plane_timoshenko(
    context: Context,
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
    _add(context, TIMOSHENKO, tag, (i, j), section, transf, mass)


@command(_SHEAR, **_SPACE, example=f"{_SHEAR} 9 1 3 200e6 80e6 0.01 1e-5 4e-5 8e-5 0.004 0.005 1")
def space_timoshenko(
    context: Context,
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
    _add(context, TIMOSHENKO, tag, (i, j), section, transf, mass)


@command(_SHEAR, dimensions=(2, 3), **_COMMON, example=f"{_SHEAR} 9 1 3 1 1")
def timoshenko_of_section(
    context: Context, tag: Tag, i: Node, j: Node, section: Section, transf: Transformation, *, mass: Mass
) -> None:
    """An elastic member with the constants of a section, its shear areas included."""
    _add(context, TIMOSHENKO, tag, (i, j), _constants(section, i.ndm), transf, mass)
