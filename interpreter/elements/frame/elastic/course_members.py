"""Kingpost's own frame, beam and grid members, which need no geomTransf, section or material."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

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
from interpreter.elements.frame.elastic.releases import ForceNames, release_ends
from interpreter.elements.frame.transformations.linear import Transformation
from interpreter.elements.members.constants import ShapeOptions, plastic_moments, with_rigidities
from interpreter.elements.members.geometry import default_vecxz, local_axes
from interpreter.elements.members.load_words import without_round_off
from interpreter.elements.nodes import (
    BEAM,
    GRID,
    PLANE_FRAME,
    SPACE_FRAME,
    Directions,
    Node,
)
from interpreter.sections.beam.elastic import ElasticSection

if TYPE_CHECKING:
    from interpreter.sections.shapes.shape import Shape

Ends = Literal["i", "j", "both", "none", "0", "1", "2", "3"]
Springs = tuple[Stiffness, Stiffness]
_PLAIN = Transformation()
_SHOWN = {"-springs": "ki kj", "-release": "i|j|both", "-vecxz": "x y z", "-transf": "tag"}
_SHOWN |= {"-releaseI": "forces", "-releaseJ": "forces", "-foundation": "k", "-roll": "degrees"}
_OWN: dict[str, Any] = {
    "extension": True,
    "synonyms": {"-Iz": "-I", "-EIz": "-EI", "-Avy": "-Av", "-rho": "-mass"},
    "shown": _SHOWN | {"constants": "?A E Iz? ?transf?"},
}


@dataclass(frozen=True)
class Extras:
    """The options that mean the same for every kind of member."""

    alpha: float = 0.0
    depth: Positive = 0.0
    mass: NotNegative = 0.0
    c_mass: Switch = False
    Mp: Positive = float("inf")
    release_i: ForceNames = ()
    release_j: ForceNames = ()
    foundation: NotNegative = 0.0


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
    shape: Shape | None,
    unit_moduli: str,
) -> None:
    if (section.Avy or section.Avz) and (not section.G or "G" in unit_moduli):
        raise TclError(f"element {tag} has a shear area but no shear modulus", "Give it -G too.")
    if unit_moduli and extras.mass and extras.c_mass and (section.Avy or section.Avz or (section.J and section.A)):
        raise TclError(
            f"element {tag}: rigidities alone do not give the rotary inertia of -cMass", "Give -E and -G too."
        )
    require_directions(tag, nodes, directions)
    member = ElasticBeamColumn(tag, nodes, directions, transformation, section, spelling, *springs)
    member.shape, member.unit_moduli = shape, unit_moduli
    about_z, about_y = plastic_moments(tag, shape, extras.Mp)
    member.plastic_moment = about_y if directions == GRID else about_z
    member.plastic_moment_y = about_y if directions == SPACE_FRAME and about_y != about_z else None
    member.alpha, member.depth = extras.alpha, extras.depth
    member.mass, member.consistent_mass = extras.mass, extras.c_mass
    member.foundation = extras.foundation
    if extras.release_i or extras.release_j:
        release_ends(member, extras.release_i, extras.release_j)
    if not member.is_basic and not transformation.kind.linear:
        cause = (
            f"element {tag} cannot be {transformation.kind.name} with -EA inf, -foundation or a release of N, V or T"
        )
        raise TclError(cause, "Leave out -transf, and use `analyze -secondOrder`.")
    builder.add_element(member)


def _rolled(transformation: Transformation, nodes: tuple[Node, Node], degrees: float) -> Transformation:
    """Turned about the member's axis by the right-hand rule, from y towards z."""
    first, last = np.add([node.position for node in nodes], transformation.offsets)
    x, y, z = (last - first).tolist()
    vecxz = transformation.vecxz or default_vecxz((x, y, z))
    if not degrees or not np.cross(vecxz, (x, y, z)).any():
        return transformation
    _, across, up = local_axes(np.array([(x, y, z)]), np.array([vecxz]))[0]
    x, y, z = without_round_off(up * np.cos(np.radians(degrees)) - across * np.sin(np.radians(degrees))).tolist()
    return replace(transformation, vecxz=(x, y, z))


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
        EA: Stiffness | None = None,
        EI: Positive | None = None,
        release: Ends = "none",
        springs: Springs = RIGID,
        G: Positive = 0.0,
        Av: Positive = 0.0,
        transf: Transformation = _PLAIN,
        extras: Extras,
        profile: ShapeOptions,
    ) -> None:
        if constants:
            if len(constants) not in (3, 4) or E or A or I or constants[-1] % 1 * (len(constants) == 4):
                raise TclError(f"element {tag} takes either A E Iz ?transfTag?, or -E -A -I", f"For example: {example}")
            A, E, I = constants[:3]
            transf = builder.find("geomTransf", int(constants[3])) if constants[3:] else transf
        directions = BEAM if i.directions == BEAM else PLANE_FRAME
        shape, unit_moduli = profile.read(builder, tag), "" if E else "E"
        only_bends = spelling == "beam" or directions == BEAM
        area, inertia = (0.0 if only_bends else shape.A, shape.Iz) if shape else (0.0, 0.0)
        E, A, I = with_rigidities(tag, "E", E, {"A": (A, EA, area), "I": (I, EI, inertia)})
        needed = {
            "-E": E,
            "-EA" if unit_moduli and E else "-A": A or only_bends,
            "-EI" if unit_moduli and E else "-I": I,
        }
        if not all(needed.values()):
            lacking = ", ".join(name for name, value in needed.items() if not value)
            raise TclError(f"element {tag} is missing {lacking}", f"For example: {example}")
        section = ElasticSection(
            E, A if spelling == "frame" and not (only_bends and math.isinf(A)) else 0.0, I, G=G, Avy=Av
        )
        ends = _ends(springs, release), RIGID
        _add(builder, spelling, tag, (i, j), directions, section, transf, ends, extras, shape, unit_moduli)

    member.__doc__ = f"""{summary}

    Give its properties as options, or as plain numbers in the order A E Iz, as in elasticBeamColumn. -EA and -EI each
    replace a modulus and a property. With `-EA inf`, the member does not stretch. -shape takes A and I from a named
    shape, about its strong axis unless -weak is given. -Mp is the plastic moment, which -shape with -Fy also gives.

    -release puts a hinge at an end. -springs gives rotational springs at the ends: 0 is a hinge, and inf is rigid.
    -releaseI and -releaseJ list the forces that are released at that end, from N, V and M.

    -G and -Av add shear deformation. -mass is per unit length. -alpha and -depth are the coefficient of thermal
    expansion and the depth of the section, for -beamTemp loads. -foundation is the stiffness of an elastic foundation:
    the force per unit length for a unit deflection.
    """
    form(name, dimensions=(1, 2), example=example, **_OWN)(member)


_declare_plane_member(
    "element frame", "An elastic member of a plane frame.", "element frame 9 1 3 -E 200e6 -A 0.01 -I 8e-5"
)
_declare_plane_member("element beam", "An elastic member that only bends.", "element beam 9 1 3 -E 200e6 -I 8e-5")


@form(
    "element frame",
    dimensions=(3,),
    extension=True,
    synonyms={"-rho": "-mass"},
    shown=_SHOWN | {"constants": "?A E G J Iy Iz? ?transf?", "-releasez": "i|j|both", "-releasey": "i|j|both"},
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
    EA: Stiffness | None = None,
    EI: Positive | None = None,
    EIy: Positive | None = None,
    EIz: Positive | None = None,
    GJ: Positive | None = None,
    vecxz: tuple[float, float, float] | None = None,
    roll: float = 0.0,
    release: Ends = "none",
    releasez: Ends = "none",
    releasey: Ends = "none",
    springs: Springs = RIGID,
    Av: Positive = 0.0,
    Avy: Positive = 0.0,
    Avz: Positive = 0.0,
    transf: Transformation = _PLAIN,
    extras: Extras,
    profile: ShapeOptions,
) -> None:
    """An elastic member of a space frame.

    Give its properties as options, or as plain numbers in the order A E G J Iy Iz. -EA, -EIy, -EIz and -GJ each replace
    a modulus and a property, and -EI sets both bending stiffnesses.

    By default vecxz is global Z, or global X for a member along Z. -roll turns the member about its own axis, from y
    towards z. A -shape has its web along local y, or with -weak along local z.

    -release and -springs act about both bending axes, and -Av sets both shear areas. -releaseI and -releaseJ list the
    forces that are released at that end, from N, Vy, Vz, T, My and Mz. -foundation acts along both y and z. The other
    options are those of the plane member.
    """
    if constants:
        if len(constants) not in (6, 7) or any((E, G, A, J, Iy, Iz)) or constants[-1] % 1 * (len(constants) == 7):
            raise TclError(f"element {tag} takes either A E G J Iy Iz ?transfTag?, or -E -G -A -J -Iy -Iz")
        A, E, G, J, Iy, Iz = constants[:6]
        transf = builder.find("geomTransf", int(constants[6])) if constants[6:] else transf
    shape, unit_moduli = profile.read(builder, tag), "E" * (not E) + "G" * (not G)
    own = (shape.A, shape.Iy, shape.Iz, shape.J) if shape else (0.0,) * 4
    given = {"A": (A, EA, own[0]), "Iy": (Iy, EIy or EI, own[1]), "Iz": (Iz, EIz or EI, own[2])}
    E, A, Iy, Iz = with_rigidities(tag, "E", E, given)
    G, J = with_rigidities(tag, "G", G, {"J": (J, GJ, own[3])})
    is_level = i.position[2] == j.position[2]
    if shape and shape.Iz > shape.Iy and is_level and not vecxz and not roll and transf is _PLAIN:
        builder.note("a level member's -shape has its web level too. If z is up, add -weak to stand it upright")
    needed = {"-E": E, "-G": G, "-A": A, "-J": J, "-Iy": Iy, "-Iz": Iz}
    if lacking := [name for name, value in needed.items() if not value]:
        raise TclError(
            f"element {tag} is missing {', '.join(lacking)}", f"A space frame member needs {' '.join(needed)}."
        )
    section = ElasticSection(E, A, Iz, Iy, G, J, Avy or Av, Avz or Av)
    both = _ends(springs, release)
    transf = _rolled(replace(transf, vecxz=vecxz) if vecxz else transf, (i, j), roll)
    ends = _ends(both, releasez), _ends(both, releasey)
    _add(builder, "frame", tag, (i, j), SPACE_FRAME, section, transf, ends, extras, shape, unit_moduli)


@form(
    "element grid",
    dimensions=(2,),
    extension=True,
    synonyms={"-Iy": "-I", "-EIy": "-EI", "-Avz": "-Av", "-rho": "-mass"},
    shown=_SHOWN,
    example="model grid; node 8 0 0; node 9 4 0; element grid 9 8 9 -E 200e6 -G 80e6 -I 8e-5 -J 1e-5",
)
def grid(
    builder: Builder,
    tag: Tag,
    i: Node,
    j: Node,
    *,
    E: Positive = 0.0,
    G: Positive = 0.0,
    I: Positive = 0.0,
    J: NotNegative | None = None,
    EI: Positive | None = None,
    GJ: NotNegative | None = None,
    release: Ends = "none",
    springs: Springs = RIGID,
    Av: Positive = 0.0,
    extras: Extras,
    profile: ShapeOptions,
) -> None:
    """An elastic member of a grid, in bending and torsion. Its local z axis is the global z axis.

    -EI and -GJ each replace a modulus and a property. A -shape bends about its strong axis, unless -weak is given. The
    other options are those of `element frame`.
    """
    shape, unit_moduli = profile.read(builder, tag, is_turned=True), "E" * (not E) + "G" * (not G)
    has_torsion_constant = J is not None or GJ is not None or shape
    E, I = with_rigidities(tag, "E", E, {"I": (I, EI, shape.Iy if shape else 0.0)})
    G, J = with_rigidities(tag, "G", G, {"J": (J or 0.0, GJ, shape.J if shape and J is None else 0.0)})
    if lacking := [
        name for name, value in {"-E": E, "-G": G, "-I": I, "-J": has_torsion_constant}.items() if not value
    ]:
        raise TclError(f"element {tag} is missing {', '.join(lacking)}", "A grid member needs -E -G -I -J, or -EI -GJ.")
    section = ElasticSection(E, Iy=I, G=G, J=J, Avz=Av)
    _add(
        builder,
        "grid",
        tag,
        (i, j),
        GRID,
        section,
        _PLAIN,
        (RIGID, _ends(springs, release)),
        extras,
        shape,
        unit_moduli,
    )
