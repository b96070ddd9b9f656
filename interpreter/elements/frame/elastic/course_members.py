"""Kingpost's own frame, beam and grid members, which need no geomTransf, section or material."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any, Literal

from dsl.errors import TclError
from interpreter.declaration.arguments import (
    NotNegative,
    Positive,
    Stiffness,
    Switch,
    Tag,
)
from interpreter.declaration.builder import Builder
from interpreter.declaration.forms import form
from interpreter.elements.frame.arguments import (
    require_directions,
)
from interpreter.elements.frame.elastic.elastic_beam_column import (
    ElasticBeamColumn,
)
from interpreter.elements.frame.elastic.member import RIGID
from interpreter.elements.frame.transformations.linear import Transformation
from interpreter.elements.nodes import (
    BEAM,
    GRID,
    PLANE_FRAME,
    SPACE_FRAME,
    Directions,
    Node,
)
from interpreter.sections.beam.elastic import ElasticSection

Ends = Literal["i", "j", "both", "none", "0", "1", "2", "3"]
Springs = tuple[Stiffness, Stiffness]
_PLAIN = Transformation()
_SHOWN = {"-springs": "ki kj", "-release": "i|j|both", "-vecxz": "x y z", "-transf": "tag"}
_OWN: dict[str, Any] = {
    "extension": True,
    "synonyms": {"-Iz": "-I", "-Avy": "-Av", "-rho": "-mass"},
    "shown": _SHOWN,
}


@dataclass(frozen=True)
class Extras:
    """The options that mean the same for every kind of member."""

    alpha: float = 0.0
    depth: Positive = 0.0
    mass: NotNegative = 0.0
    c_mass: Switch = False
    Mp: Positive = float("inf")


def _ends(springs: Springs, release: str) -> Springs:
    """A release makes a pin of that end, whatever its spring."""
    at_i, at_j = release in ("i", "both", "1", "3"), release in ("j", "both", "2", "3")
    return 0.0 if at_i else springs[0], 0.0 if at_j else springs[1]


def _add(
    builder: Builder,
    spelling: str,
    tag: int,
    nodes: tuple[Node, Node],
    directions: Directions,
    section: ElasticSection,
    transformation: Transformation,
    springs: tuple[Springs, Springs],
    extras: Extras,
) -> None:
    if (section.Avy or section.Avz) and not section.G:
        raise TclError(f"element {tag} has a shear area but no shear modulus", "Give it -G too.")
    require_directions(tag, nodes, directions)
    member = ElasticBeamColumn(tag, nodes, directions, transformation, section, spelling, *springs, extras.Mp)
    member.alpha, member.depth = extras.alpha, extras.depth
    member.mass, member.consistent_mass = extras.mass, extras.c_mass
    builder.add_element(member)


def _declare_plane_member(name: str, summary: str, example: str) -> None:
    spelling = name.split()[1]

    def member(
        builder: Builder,
        tag: Tag,
        i: Node,
        j: Node,
        *constants: Positive,
        E: Positive = 0.0,
        A: Positive = 0.0,
        I: Positive = 0.0,
        release: Ends = "none",
        springs: Springs = RIGID,
        G: Positive = 0.0,
        Av: Positive = 0.0,
        transf: Transformation = _PLAIN,
        extras: Extras,
    ) -> None:
        if constants:
            if len(constants) not in (3, 4) or E or A or I or constants[-1] % 1 * (len(constants) == 4):
                raise TclError(f"element {tag} takes either A E Iz ?transfTag?, or -E -A -I", f"For example: {example}")
            A, E, I = constants[:3]
            transf = builder.find("geomTransf", int(constants[3])) if constants[3:] else transf
        directions = BEAM if i.directions == BEAM else PLANE_FRAME
        needed = {"-E": E, "-A": A or spelling == "beam" or directions == BEAM, "-I": I}
        if not all(needed.values()):
            lacking = ", ".join(name for name, value in needed.items() if not value)
            raise TclError(f"element {tag} is missing {lacking}", f"For example: {example}")
        section = ElasticSection(E, A * (spelling == "frame"), I, G=G, Avy=Av)
        _add(builder, spelling, tag, (i, j), directions, section, transf, (_ends(springs, release), RIGID), extras)

    member.__doc__ = f"""{summary}

    The constants may also be given bare, as in elasticBeamColumn: A E Iz ?transfTag?. -springs are rotational end
    springs (0 is a pin, inf is rigid), -G and -Av add shear deformation, -alpha and -depth are for -beamTemp, and -mass
    is per unit length.
    """
    form(name, dimensions=(1, 2), example=example, **_OWN)(member)


_declare_plane_member("element frame", "A plane frame member.", "element frame 9 1 3 -E 200e6 -A 0.01 -I 8e-5")
_declare_plane_member("element beam", "A member that only bends.", "element beam 9 1 3 -E 200e6 -I 8e-5")


@form(
    "element frame",
    dimensions=(3,),
    extension=True,
    synonyms={"-rho": "-mass"},
    shown=_SHOWN | {"-releasez": "i|j|both", "-releasey": "i|j|both"},
    example="element frame 9 1 3 -E 200e6 -G 80e6 -A 0.01 -J 1e-5 -Iy 4e-5 -Iz 8e-5",
)
def space_frame(
    builder: Builder,
    tag: Tag,
    i: Node,
    j: Node,
    *constants: Positive,
    E: Positive = 0.0,
    G: Positive = 0.0,
    A: Positive = 0.0,
    J: Positive = 0.0,
    Iy: Positive = 0.0,
    Iz: Positive = 0.0,
    vecxz: tuple[float, float, float] | None = None,
    release: Ends = "none",
    releasez: Ends = "none",
    releasey: Ends = "none",
    springs: Springs = RIGID,
    Av: Positive = 0.0,
    Avy: Positive = 0.0,
    Avz: Positive = 0.0,
    transf: Transformation = _PLAIN,
    extras: Extras,
) -> None:
    """A space frame member.

    The constants may also be given bare: A E G J Iy Iz ?transfTag?. vecxz is global Z, or global X for a member along
    Z. -release and -springs act about both bending axes, and -Av is both shear areas.
    """
    if constants:
        if len(constants) not in (6, 7) or any((E, G, A, J, Iy, Iz)) or constants[-1] % 1 * (len(constants) == 7):
            raise TclError(f"element {tag} takes either A E G J Iy Iz ?transfTag?, or -E -G -A -J -Iy -Iz")
        A, E, G, J, Iy, Iz = constants[:6]
        transf = builder.find("geomTransf", int(constants[6])) if constants[6:] else transf
    needed = {"-E": E, "-G": G, "-A": A, "-J": J, "-Iy": Iy, "-Iz": Iz}
    if lacking := [name for name, value in needed.items() if not value]:
        raise TclError(
            f"element {tag} is missing {', '.join(lacking)}", f"A space frame member needs {' '.join(needed)}."
        )
    section = ElasticSection(E, A, Iz, Iy, G, J, Avy or Av, Avz or Av)
    both = _ends(springs, release)
    transf = replace(transf, vecxz=vecxz) if vecxz else transf
    ends = _ends(both, releasez), _ends(both, releasey)
    _add(builder, "frame", tag, (i, j), SPACE_FRAME, section, transf, ends, extras)


@form(
    "element grid",
    dimensions=(2,),
    extension=True,
    synonyms={"-Iy": "-I", "-Avz": "-Av", "-rho": "-mass"},
    shown=_SHOWN,
    example="model grid; node 8 0 0; node 9 4 0; element grid 9 8 9 -E 200e6 -G 80e6 -I 8e-5 -J 1e-5",
)
def grid(
    builder: Builder,
    tag: Tag,
    i: Node,
    j: Node,
    *,
    E: Positive,
    G: Positive,
    I: Positive,
    J: NotNegative,
    release: Ends = "none",
    springs: Springs = RIGID,
    Av: Positive = 0.0,
    extras: Extras,
) -> None:
    """A member of a grid, in bending and torsion. Its local z is global z."""
    section = ElasticSection(E, Iy=I, G=G, J=J, Avz=Av)
    _add(builder, "grid", tag, (i, j), GRID, section, _PLAIN, (RIGID, _ends(springs, release)), extras)
