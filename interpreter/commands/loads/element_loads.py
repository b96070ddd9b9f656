"""eleLoad. The loads of solids import their elements on need, so that a frame starts without them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from dsl.errors import TclError, nearest
from interpreter.commands.diagnostics.differences.loads import REPEATED_SURFACE_LOAD, SOME_END_VALUES, met_by
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command, family
from interpreter.commands.loads.patterns import loads_to_extend
from interpreter.declaration.arguments import Fraction, Tag
from interpreter.domain.patterns import AppliedLoad
from interpreter.elements.base import Element, ElementLoad
from interpreter.elements.members.member_loads import (
    Couple,
    Distributed,
    DistributedCouple,
    Misfit,
    PointForce,
    SelfWeight,
    Temperature,
)
from interpreter.elements.nodes import BEAM, GRID, Node, Point
from interpreter.elements.shell_loads import SHELL_EXAMPLE, SURFACE_EXAMPLE, OwnPressure, Pressure
from interpreter.elements.solid_loads import BRICK_EXAMPLE, BodyForce, BrickWeight, Traction
from interpreter.errors import TagError, tag_ranges


def _is_in_a_pattern(context: Context) -> bool:
    """Load cases and loads outside a pattern are Kingpost's own, so OpenSees' ways do not bind them."""
    return context.case is None and isinstance(context.domain.current_pattern, int)


@dataclass
class Selection:
    """The options that choose the elements."""

    ele: tuple[Tag, ...] = ()
    range: tuple[Tag, Tag] | None = None
    type: bool = False

    def elements(self, context: Context) -> list[Element]:
        known, bounds = context.domain.elements, self.range
        if not self.ele and not bounds:
            raise TclError("eleLoad names no element", "Usage: eleLoad -ele tag ... -type ...")
        if absent := [tag for tag in self.ele if tag not in known]:
            cause = f"eleLoad names element {tag_ranges(absent)}, which does not exist"
            if not _is_in_a_pattern(context):
                raise TagError(cause, known.so_far(), "element", absent[0], is_missing=True)
            context.warn(f"{cause}, and passes over it, as in OpenSees. {known.so_far()}")
        span = range(min(bounds), max(bounds) + 1) if bounds else range(0)
        in_range = (tag for tag in (span if len(span) < len(known) else known) if tag in span and tag in known)
        return [known[tag] for tag in (*self.ele, *in_range) if tag in known]


def _unknown_type(context: Context, name: str) -> None:
    from interpreter.commands.framework.unknown_types import family_lacking, how_to_list

    if family_lacking(name) == "eleLoad":
        raise _ELE_LOAD.unknown_type(name)
    offer = nearest(name, _ELE_LOAD.types) or how_to_list("eleLoad")
    context.warn(f"eleLoad has no type {name}, so this load is ignored, as in OpenSees. {offer}")


_ELE_LOAD = family("eleLoad")
_ELE_LOAD.type_option = "-type"
_ELE_LOAD.on_unknown_type = _unknown_type


def _declare(name: str, values: str, **details: Any) -> Callable[[Callable[..., None]], Callable[..., None]]:
    kind = name.removeprefix("eleLoad ")
    example = details.pop("example", f"eleLoad -ele 2 -type {kind} {values}")
    return command(
        name,
        aliases=(kind[1:], *details.pop("aliases", ())),
        shown={"-range": "first last"},
        own=("-global", "-projected"),
        example=example,
        **details,
    )


def _apply(context: Context, on: Selection, build: Callable[[Element], ElementLoad], has_span: bool = False) -> None:
    elements, applied, is_in_a_pattern = on.elements(context), [], _is_in_a_pattern(context)
    if not elements and not on.ele:
        context.warn("eleLoad loads nothing: there is no element in its range")
    for element in elements:
        load = element.as_read(build(element))
        if reason := element.ignores(load) or (is_in_a_pattern and _why_unfelt(element, load)):
            # OpenSees has no -beamTemp in space, and stops there.
            likeness = "" if isinstance(load, Temperature) and element.nodes[0].ndm == 3 else ", as in OpenSees"
            context.warn(f"element {element.tag} ignores this load{likeness}: {reason}")
            continue
        element.check_load(load)
        applied.append(AppliedLoad(element.tag, load))
    loads_to_extend(context).on_elements += applied
    context.domain.changed(loads=True)
    for tag, load in applied if is_in_a_pattern else ():
        for difference in met_by(context.domain.elements[tag], load, context.program, has_span):
            context.differs(difference, f"element {tag}")


def _why_unfelt(element: Element, load: ElementLoad) -> str:
    """A range of tags often takes in springs and panels along with the members that it is meant for."""
    if not (element.is_member or element.is_extension) and isinstance(
        load, Distributed | PointForce | DistributedCouple
    ):
        return f"a {element.type_name} takes no {load.name} load"
    if isinstance(load, OwnPressure) and element.type_name != "SurfaceLoad":
        return "it is for SurfaceLoad elements" + ". On a shell, use -pressure p" * bool(element.surface())
    return ""


def _note_missing_end_values(context: Context, start: Sequence[float], end: Sequence[float | None]) -> None:
    is_cut_short = end[0] is not None and any(a and b is None for a, b in zip(start, end, strict=True))
    if is_cut_short and _is_in_a_pattern(context):
        context.differs(SOME_END_VALUES)


def _vector(element: Element, components: Sequence[float]) -> Point:
    """From a script's order, which is across the member first and along it last."""
    if element.nodes[0].ndm == 3:
        y, z, x = components
        return x, y, z
    across, along = components
    if along and element.directions in (BEAM, GRID):
        raise TclError(f"element {element.tag} only bends: it cannot carry a load along its axis")
    return (0.0, 0.0, across) if element.directions == GRID else (along, across, 0.0)


def _fractions(start: float, end: float) -> tuple[float, float]:
    if not -1e-9 <= start <= end <= 1 + 1e-9:
        raise TclError(
            f"a load from {start:g} to {end:g} is not within its member",
            "a and b are fractions of the length, with a ≤ b.",
        )
    return max(start, 0.0), min(end, 1.0)


def _spread(element: Element, load: Distributed, is_projected: bool) -> Distributed:
    """Per unit of the member's own length."""
    if not is_projected or not element.is_member:
        return load
    ends = np.add([node.position for node in element.nodes], element.line().offsets)
    squares = (ends[1] - ends[0]) ** 2
    shadows = np.sqrt((1 - np.eye(3)) @ squares / squares.sum())
    (x, y, z), (u, v, w) = (shadows * [load.first, load.last]).tolist()
    return replace(load, first=(x, y, z), last=(u, v, w), in_global=True)


@_declare("eleLoad -beamUniform", "-12", dimensions=(1, 2))
def plane_uniform(
    context: Context,
    wy: float,
    wx: float = 0.0,
    a: float = 0.0,
    b: float = 1.0,
    wyb: float | None = None,
    wxb: float | None = None,
    *,
    on: Selection,
    global_: bool = False,
    projected: bool = False,
) -> None:
    """Force per unit length, from the fraction a to b of a member, changing to wyb and wxb at b.

    The components are in local axes, or with -global in global axes, still per unit of the member's length.
    With -projected they are global too, but wy is per unit of plan, as snow is, and wx per unit of height.
    """
    first, last = (wy, wx), (wy if wyb is None else wyb, wx if wxb is None else wxb)
    span = _fractions(a, b)
    _apply(
        context, on, lambda e: _spread(e, Distributed(_vector(e, first), _vector(e, last), *span, global_), projected)
    )
    _note_missing_end_values(context, first, (wyb, wxb))


@_declare("eleLoad -beamUniform", "0 -12", dimensions=(3,))
def space_uniform(
    context: Context,
    wy: float,
    wz: float | None = None,
    wx: float = 0.0,
    a: float = 0.0,
    b: float | None = None,
    wyb: float | None = None,
    wzb: float | None = None,
    wxb: float | None = None,
    *,
    on: Selection,
    global_: bool = False,
    projected: bool = False,
) -> None:
    """Force per unit length on a member in space, with a and b as in the plane.

    With -projected, each global component is per unit of the member's shadow across it. One value alone is vertical.
    """
    if wz is None:
        if not projected:
            raise TclError("eleLoad -beamUniform is missing wz", "In space it takes wy and wz, in local axes.")
        wy, wz = 0.0, wy
    last = (wx if wxb is None else wxb, wy if wyb is None else wyb, wz if wzb is None else wzb)
    load = Distributed((wx, wy, wz), last, *_fractions(a, 1.0 if b is None else b), global_)
    _apply(context, on, lambda e: _spread(e, load, projected), has_span=b is not None)
    _note_missing_end_values(context, (wy, wz, wx), (wyb, wzb, wxb))


@_declare("eleLoad -beamPoint", "-20 0.25", dimensions=(1, 2))
def plane_point(
    context: Context, py: float, x: Fraction, px: float = 0.0, *, on: Selection, global_: bool = False
) -> None:
    """A force at the fraction x of a member, in local axes, or with -global in global axes."""
    _apply(context, on, lambda e: PointForce(_vector(e, (py, px)), x, global_))


@_declare("eleLoad -beamPoint", "0 -20 0.25", dimensions=(3,))
def space_point(
    context: Context, py: float, pz: float, x: Fraction, px: float = 0.0, *, on: Selection, global_: bool = False
) -> None:
    """A force on a member in space."""
    _apply(context, on, lambda _: PointForce((px, py, pz), x, global_))


@_declare("eleLoad -beamMoment", "15 0.5", extension=True)
def couple(context: Context, m: float, x: Fraction, *, on: Selection) -> None:
    """A couple at the fraction x of a member: counterclockwise, with end i on the left and y (in a grid, z) up."""
    _apply(context, on, lambda e: Couple((0.0, -m, 0.0) if e.directions == GRID else (0.0, 0.0, m), x))


@_declare("eleLoad -beamMoment", "15 5 0.5", extension=True, dimensions=(3,))
def space_couple(
    context: Context, mz: float, my: float, x: Fraction, mx: float = 0.0, *, on: Selection, global_: bool = False
) -> None:
    """A couple on a member in space, by the right-hand rule about the local axes, or with -global the global ones."""
    _apply(context, on, lambda _: Couple((mx, my, mz), x, global_))


@_declare("eleLoad -beamUniformMoment", "2", dimensions=(1, 2))
def distributed_couple(context: Context, mz: float, *, on: Selection) -> None:
    """A couple per unit length all along a member: counterclockwise, with end i on the left and y (in a grid, z) up."""
    _apply(context, on, lambda e: DistributedCouple((0.0, -mz, 0.0) if e.directions == GRID else (0.0, 0.0, mz)))


@_declare("eleLoad -beamUniformMoment", "0 1 2", dimensions=(3,))
def space_distributed_couple(context: Context, mx: float, my: float, mz: float, *, on: Selection) -> None:
    """A couple per unit length all along a member in space, by the right-hand rule about the local axes."""
    _apply(context, on, lambda _: DistributedCouple((mx, my, mz)))


@_declare("eleLoad -beamTemp", "30 10")
def temperature(
    context: Context,
    top: float,
    bottom: float | None = None,
    top_j: float | None = None,
    bottom_j: float | None = None,
    *,
    on: Selection,
) -> None:
    """A change of temperature: uniform, or at the top (local +y; in a grid, +z) and bottom faces.

    Two more values give those at end j. A uniform change also works on a truss or a plane element.
    """
    bottom = top if bottom is None else bottom
    if (top_j is None) != (bottom_j is None):
        raise TclError("-beamTemp takes one, two or four temperatures")
    tops, bottoms = (top, top if top_j is None else top_j), (bottom, bottom if bottom_j is None else bottom_j)
    _apply(context, on, lambda e: Temperature(tops, bottoms, across_z=e.directions == GRID))


@_declare("eleLoad -misfit", "0.002", extension=True)
def misfit(context: Context, dL: float, *, on: Selection) -> None:
    """The member was made dL too long."""
    _apply(context, on, lambda _: Misfit(dL))


@_declare("eleLoad -selfWeight", "0 -9.81")
def self_weight(context: Context, gx: float, gy: float = 0.0, gz: float = 0.0, *, on: Selection) -> None:
    """An element's mass times an acceleration in global axes.

    On a plane or solid element with a body force, the factors scale that force, which then acts by this load alone.
    """
    _apply(context, on, lambda _: SelfWeight((gx, gy, gz)))
    for element in on.elements(context):
        if lost := [axis for n, axis in enumerate("xyz") if (gx, gy, gz)[n] and n not in element.directions]:
            context.warn(f"element {element.tag} does not move along {lost[0]}, so that part of its weight is left out")
    _move_to_pattern(context, on, lambda element: element.with_weight_in_pattern())


def _move_to_pattern(context: Context, on: Selection, moved: Callable[[Element], Element]) -> None:
    for element in on.elements(context):
        if (scaled := moved(element)) is not element:
            context.domain.elements[element.tag] = scaled
            context.domain.changed(structure=True)


@_declare("eleLoad -BrickW", "", dimensions=(3,), example=f"{BRICK_EXAMPLE}; eleLoad -ele 9 -type -BrickW")
def brick_weight(context: Context, *, on: Selection) -> None:
    """A brick's own body force, which then acts through this load alone."""
    _apply(context, on, lambda _: BrickWeight())
    _move_to_pattern(context, on, lambda element: element.with_weight_in_pattern())


_SHELL, _SURFACE = (f"{each}; eleLoad -ele 9 -type" for each in (SHELL_EXAMPLE.format("ShellMITC4"), SURFACE_EXAMPLE))


@_declare("eleLoad -pressure", "", extension=True, dimensions=(3,), example=f"{_SHELL} -pressure -5")
def pressure(context: Context, p: float, *, on: Selection) -> None:
    """Force per unit area on a shell, along its local z axis. It does not follow the shell as that turns."""
    _apply(context, on, lambda _: Pressure(p))


@_declare("eleLoad -surfaceLoad", "", aliases=("-SurfaceLoad",), dimensions=(3,), example=f"{_SURFACE} -surfaceLoad")
def surface_load(context: Context, *, on: Selection) -> None:
    """The pressure of a SurfaceLoad element, which then acts through this load alone."""
    _apply(context, on, lambda _: OwnPressure())
    is_repeated = any(not e.own_loads() and e.type_name == "SurfaceLoad" for e in on.elements(context))
    if is_repeated and _is_in_a_pattern(context):
        context.differs(REPEATED_SURFACE_LOAD)
    _move_to_pattern(context, on, lambda element: element.with_pressure_in_pattern())


_TRIANGLE = "element cst 9 1 2 3 -E 30e6 -nu 0.2 -t 0.2; eleLoad -ele 9 -type"


@_declare("eleLoad -traction", "", extension=True, dimensions=(2,), example=f"{_TRIANGLE} -traction 2 3 0 -50")
def traction(context: Context, n1: Node, n2: Node, tx: float, ty: float, *, on: Selection) -> None:
    """Stress on a plane element's edge from n1 to n2, in global axes."""
    _apply(context, on, lambda _: Traction((n1.tag, n2.tag), (tx, ty)))


@_declare("eleLoad -bodyForce", "", extension=True, dimensions=(2,), example=f"{_TRIANGLE} -bodyForce 0 -24")
def body_force(context: Context, bx: float, by: float, *, on: Selection) -> None:
    """Force per unit volume on a plane element, in global axes."""
    _apply(context, on, lambda _: BodyForce((bx, by)))


@_declare(
    "eleLoad -bodyForce",
    "",
    extension=True,
    dimensions=(3,),
    example=f"{BRICK_EXAMPLE}; eleLoad -ele 9 -type -bodyForce 0 0 -5",
)
def brick_body_force(context: Context, bx: float, by: float, bz: float, *, on: Selection) -> None:
    """Force per unit volume on a brick or a shell, in global axes."""
    _apply(context, on, lambda _: BodyForce((bx, by, bz)))
