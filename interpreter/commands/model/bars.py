"""Trusses and springs."""

import math
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from dsl.errors import TclError
from interpreter.commands.diagnostics.differences.words import (
    BARE_SWITCH_OF_A_BAR,
    CLOCKWISE_ORIENT,
    DAMPING_AFTER_ORIENT,
)
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command
from interpreter.declaration.arguments import Count, NotNegative, Positive, Switch, Tag
from interpreter.elements.link.zero_length import GLOBAL_AXES, Axes, ZeroLength, local_row
from interpreter.elements.nodes import (
    PLANE_FRAME,
    RZ,
    UX,
    UZ,
    Directions,
    Node,
    displacement_name,
    dof_index,
    shared_directions,
)
from interpreter.elements.truss.corot_truss import CorotTruss
from interpreter.elements.truss.truss import Truss
from interpreter.materials.uniaxial.base import Uniaxial
from interpreter.materials.uniaxial.elastic.elastic import Elastic
from interpreter.sections.base import Section

T = TypeVar("T")


def bar_directions(tag: int, i: Node, j: Node) -> Directions:
    own = i.directions
    if own is j.directions and i.ndm == j.ndm <= len(own) and own[0] == UX and own[-1] <= RZ:
        return own
    directions = shared_directions(i, j)
    if directions and directions[-1] > RZ:
        directions = tuple(direction for direction in directions if direction <= RZ)
    if i.ndm != j.ndm or directions[: i.ndm] != (0, 1, 2)[: i.ndm]:
        cause = f"element {tag} is a truss, but its nodes do not move along every axis"
        raise TclError(cause, "Use `model basic`, or `element spring` for a support.")
    return directions


@dataclass(frozen=True)
class BarOptions:
    rho: float = 0.0
    c_mass: Switch = False
    do_rayleigh: Switch = False
    alpha: float = 0.0


def _add_bar(
    context: Context, kind: type[Truss], tag: int, i: Node, j: Node, area: float, law: Uniaxial, options: BarOptions
) -> None:
    directions = bar_directions(tag, i, j)
    bar = kind(tag, (i, j), directions, options.rho, options.c_mass, options.alpha, area, law, options.do_rayleigh)
    context.add_element(bar)


def _declare_bar(name: str, kind: type[Truss], setting: str) -> None:
    """Its forms with a material and with a section."""

    def of_material(
        context: Context, tag: Tag, i: Node, j: Node, A: NotNegative, material: Uniaxial, *, options: BarOptions
    ) -> None:
        _add_bar(context, kind, tag, i, j, A, material, options)

    def of_section(context: Context, tag: Tag, i: Node, j: Node, section: Section, *, options: BarOptions) -> None:
        from interpreter.sections.beam.axial import AxialSection

        if all(slot.code != "P" for slot in section.layout(i.ndm).slots):
            raise TclError(f"the section of element {tag} does not resist P", "Give it an axial response.")
        _add_bar(context, kind, tag, i, j, 1.0, AxialSection(section, i.ndm), options)

    of_material.__doc__ = f"A bar of any uniaxial material{setting}. -rho is its mass per unit length."
    of_section.__doc__ = f"A bar whose axial force is that of a section{setting}."
    command(
        f"element {name}", unsupported=("-useInitialDisp",), own=("-alpha",), example=f"element {name} 9 1 3 0.002 1"
    )(of_material)
    bare = dict.fromkeys(("-cMass alone", "-doRayleigh alone"), BARE_SWITCH_OF_A_BAR)
    for spelling in (name, f"{name}Section"):
        command(f"element {spelling}", own=("-alpha",), differences=bare, example=f"element {spelling} 9 1 3 1")(
            of_section
        )


_declare_bar("truss", Truss, "")
_declare_bar("corotTruss", CorotTruss, ", in large displacements")


@command("element truss", extension=True, synonyms={"-rho": "-mass"}, example="element truss 9 1 3 -E 200e6 -A 0.002")
def elastic_truss(
    context: Context,
    tag: Tag,
    i: Node,
    j: Node,
    *,
    E: Positive,
    A: Positive,
    alpha: float = 0.0,
    mass: NotNegative = 0.0,
    c_mass: Switch = False,
) -> None:
    """An elastic bar, alone or among frames. -alpha is for -beamTemp, and -mass is per unit length."""
    _add_bar(context, Truss, tag, i, j, A, Elastic(E), BarOptions(mass, c_mass, True, alpha))


def without_spare(context: Context, tag: int, option: str, values: tuple[T, ...], count: int) -> tuple[T, ...]:
    if len(values) > count:
        context.warn(f"element {tag}: {option} takes {count} here, and has {len(values)} values: the rest are ignored")
    return values[:count]


def oriented_axes(tag: int, ndm: int, orient: tuple[float, ...]) -> Axes:
    """From the local x axis and a vector in the local x-y plane, which a plane model may leave out."""
    if not orient:
        return GLOBAL_AXES
    if len(orient) == 3 and ndm < 3:
        orient = (*orient, -orient[1], orient[0], 0.0)
    if len(orient) != 6:
        raise TclError(f"element {tag}: -orient takes 6 numbers", "Usage: -orient x1 x2 x3 yp1 yp2 yp3")
    z = np.cross(orient[:3], orient[3:])
    if not z.any():
        raise TclError(f"element {tag}: the two vectors of -orient are parallel, or one is zero")
    x, y, z = ((v / np.linalg.norm(v)).tolist() for v in (np.array(orient[:3]), np.cross(z, orient[:3]), z))
    return (x[0], x[1], x[2]), (y[0], y[1], y[2]), (z[0], z[1], z[2])


def note_clockwise_axes(context: Context, tag: int, ndm: int, axes: Axes) -> None:
    if ndm == 2 and axes[2][2] < 0:
        context.differs(CLOCKWISE_ORIENT, f"element {tag}")


@command(
    "element zeroLength",
    synonyms={"-dof": "-dir"},
    shown={"-mat": "tag ...", "-dir": "dir ...", "-orient": "x1 x2 x3 yp1 yp2 yp3"},
    unsupported=("-damp", "-dampMats"),
    differences={"-orient -doRayleigh": DAMPING_AFTER_ORIENT},
    example="node 9 0 3; element zeroLength 9 2 9 -mat 1 1 -dir 1 2",
)
def zero_length(
    context: Context,
    tag: Tag,
    i: Node,
    j: Node,
    *,
    mat: tuple[Uniaxial, ...],
    dir: tuple[int, ...],
    orient: tuple[float, ...] = (),
    do_rayleigh: Switch = False,
) -> None:
    """Springs between two nodes at one place: one material for each direction.

    Directions 1 to 3 are along the local axes, and 4 to 6 about them. In a plane frame, 3 is the rotation too.
    """
    dir = without_spare(context, tag, "-dir", dir, len(mat)) if mat else dir
    orient = without_spare(context, tag, "-orient", orient, 6)
    if not mat or len(mat) != len(dir) or min(dir) < 1 or max(dir) > 6:
        raise TclError(
            f"element {tag} needs one -dir, from 1 to 6, for each -mat", f"It has {len(mat)} and {len(dir)}."
        )
    directions, axes = shared_directions(i, j), oriented_axes(tag, i.ndm, orient)
    acts_in = tuple(RZ if number - 1 == UZ and directions == PLANE_FRAME else number - 1 for number in dir)
    for number, direction in zip(dir, acts_in, strict=True):
        if not any(local_row(axes, direction, directions)):
            context.warn(f"element {tag}: its nodes do not move in -dir {number}, so that material does nothing")
    if any(number != 1 for number in dir):
        note_clockwise_axes(context, tag, i.ndm, axes)
    if math.dist(i.position, j.position) > 1e-6 * max(math.hypot(*i.position), math.hypot(*j.position)):
        context.warn(f"the nodes of zeroLength {tag} are apart: it carries no moment across the gap")
    context.add_element(ZeroLength(tag, (i, j), directions, mat, acts_in, axes, do_rayleigh))


@command("element spring", extension=True, example="element spring 9 1 3 500 -dof 2")
def spring(context: Context, tag: Tag, i: Node, j: Node, k: NotNegative, *, dof: Count = 1) -> None:
    """A spring on one global degree of freedom, between nodes at any distance."""
    directions, direction = shared_directions(i, j), i.directions[dof_index(i, dof)]
    if direction not in directions:
        raise TclError(f"element {tag}: node {j.tag} does not move in {displacement_name(direction)}")
    if i is j:
        raise TclError(f"element {tag} joins node {i.tag} to itself", "For a spring support, join it to a fixed node.")
    context.add_element(ZeroLength(tag, (i, j), directions, (Elastic(k),), (direction,), GLOBAL_AXES, True, "spring"))
