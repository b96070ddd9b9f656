"""Loads on elements."""

from collections.abc import Iterator
from typing import Any

from interpreter.declaration.difference import Difference, Peer

_AT_NODES = "divide the member, and use nodal loads and loads that are uniform over whole elements"
_FORCE_BASED = "use a `forceBeamColumn`"

HINGE_UNDER_A_LOAD = Difference(
    "A released end under a partial or trapezoidal load, a temperature gradient, or in space a point load",
    "leaves a moment at the hinge",
    "leaves no moment there",
    "make the hinge of two nodes, with an `equalDOF` in the other directions",
)
PARTIAL_LOAD = Difference(
    "A partial or trapezoidal load on a `dispBeamColumn` or an `ElasticTimoshenkoBeam`",
    "ignores it",
    "applies it",
    _FORCE_BASED,
)
POINT_LOAD_WITH_SHEAR = Difference(
    "A point load on an `ElasticTimoshenkoBeam`", "ignores it", "applies it", "put a node there, and load that"
)
TRAPEZOID_IN_SPACE = Difference(
    "A trapezoidal load on an elastic member in space",
    "ignores the values at its end, and takes it as uniform",
    "applies them",
    _AT_NODES,
)
WHOLE_TRAPEZOID_IN_SPACE = Difference(
    "A trapezoidal load from 0 to 1 on any other member in space",
    "ignores the values at its end, and takes it as uniform",
    "applies them",
    "give it as two loads, from 0 to 0.5 and from 0.5 to 1, on a `forceBeamColumn`",
    only_in="the executable",
)
SOME_END_VALUES = Difference(
    "A trapezoidal load with only some of the values at its end",
    "takes the missing values as 0",
    "takes them to be the same as at the start",
    "give them all",
    only_in="OpenSeesPy",
)
TRAPEZOID_WITH_SHEAR = Difference(
    "A trapezoidal load along z on a `forceBeamColumn` whose sections deform in shear",
    "gives the sections a Vz that is out of equilibrium",
    "follows statics",
    _AT_NODES,
)
VARYING_GRADIENT = Difference(
    "A `-beamTemp` whose gradient varies along the member",
    "has fixed-end forces that are not in equilibrium",
    "gives the exact ones",
    "divide the member, and give each part one gradient",
)
HEAT_WITH_NO_DEPTH = Difference(
    "A `-beamTemp` on a member with `-alpha` and no depth",
    "gives NaN",
    "stretches the member",
    "give the member a depth",
)
WEIGHT_OF_A_MEMBER = Difference(
    "`-selfWeight` on a frame member or a truss",
    "ignores it",
    "applies the weight of its mass",
    "use `-beamUniform`, or on a truss nodal loads",
)
WEIGHT_OF_A_PLANE = Difference(
    "`-selfWeight` on a plane element with a density and no body force",
    "ignores it",
    "applies its weight",
    "give the element the density as its body forces b1 and b2, or load the nodes",
)
REVERSED_WEIGHT_OF_A_SHELL = Difference(
    "`-selfWeight` on a `ShellMITC4` or `ShellDKGT`",
    "applies the weight against the given acceleration, so that 0 0 -9.81 lifts a slab",
    "applies it in the direction of the acceleration",
    "use nodal loads",
)
WEIGHT_OF_A_SHELL = Difference(
    "`-selfWeight` on a `ShellDKGQ`, `ShellNLDKGQ` or `ASDShellQ4`",
    "ignores it",
    "applies its weight",
    "use nodal loads",
)
REPEATED_SURFACE_LOAD = Difference(
    "A second `-surfaceLoad` on one `SurfaceLoad` element",
    "applies only the last",
    "adds them",
    "give each load an element of its own",
)
REMOVED_SURFACE_LOAD = Difference(
    "Removing the pattern that holds a `-surfaceLoad`",
    "keeps the pressure at its last value",
    "takes it away",
    "remove the `SurfaceLoad` element too",
)
REMOVED_WEIGHT = Difference(
    "Removing the pattern that scales an element's body force",
    "then applies that force in full",
    "takes it away",
    "keep the pattern, and bring its factor to 0",
)
_END_FORCES = "put two opposite forces of that size across the member, at its nodes"
DISTRIBUTED_COUPLE = Difference(
    "`eleLoad -type -beamUniformMoment`",
    "ignores this load, which only OpenSeesPy has",
    "applies it",
    _END_FORCES,
    only_in="the executable",
)
UNFELT_DISTRIBUTED_COUPLE = Difference(
    "`-beamUniformMoment` in space, or on an `ElasticTimoshenkoBeam` or a `ModElasticBeam2d`",
    "ignores it",
    "applies it",
    _END_FORCES,
    only_in="OpenSeesPy",
)

_TIMOSHENKO = "ElasticTimoshenkoBeam"
_ELASTIC = ("elasticBeamColumn", "ModElasticBeam2d", "ModElasticBeam3d")


def met_by(element: Any, load: Any, program: Peer, has_span: bool = False) -> Iterator[Difference]:
    """What one load on one element meets. `has_span` tells whether the script gave its fractions a and b."""
    name = element.type_name
    is_own_bar = name == "truss" and not (element.material.tag or element.variant)
    if element.is_extension or is_own_bar or getattr(load, "in_global", False):
        return
    yield from element.differences_under(load)
    in_space = element.nodes[0].ndm == 3
    match load.name:
        case "-beamUniform":
            yield from _met_by_distributed(element, load, has_span and program == "OpenSeesPy")
        case "-beamPoint" if name == _TIMOSHENKO and any(load.force):
            yield POINT_LOAD_WITH_SHEAR
        case "-beamPoint" if in_space and 0 < load.position < 1 and _bends_at_a_hinge(element, load.force):
            yield HINGE_UNDER_A_LOAD
        case "-beamTemp" if name in _ELASTIC and not in_space:
            at_i, at_j = (top - bottom for top, bottom in zip(load.top, load.bottom, strict=True))
            if not element.depth:
                yield HEAT_WITH_NO_DEPTH
            if abs(at_i - at_j) > 1e-12 * abs(at_i):
                yield VARYING_GRADIENT
            if (at_i or at_j) and 0 in element.springs_z:
                yield HINGE_UNDER_A_LOAD
        case "-selfWeight" if any(load.gravity):
            if element.surface():
                yield REVERSED_WEIGHT_OF_A_SHELL if name in ("ShellMITC4", "ShellDKGT") else WEIGHT_OF_A_SHELL
            elif not element.nd_materials():
                yield WEIGHT_OF_A_MEMBER
            elif not element.has_body_force:
                yield WEIGHT_OF_A_PLANE
        case "-beamUniformMoment" if any(load.moment):
            yield DISTRIBUTED_COUPLE
            if in_space or name in (_TIMOSHENKO, "ModElasticBeam2d"):
                yield UNFELT_DISTRIBUTED_COUPLE


def met_by_removal(element: Any, load: Any) -> Iterator[Difference]:
    """What is met when the last load of its kind on that element goes with its pattern."""
    if load.name == "-surfaceLoad" and element.type_name == "SurfaceLoad":
        yield REMOVED_SURFACE_LOAD
    elif load.name in ("-selfWeight", "-BrickW") and element.nd_materials() and element.has_body_force:
        yield REMOVED_WEIGHT


def _met_by_distributed(member: Any, load: Any, span_makes_it_partial: bool) -> Iterator[Difference]:
    name, varies, is_partial = member.type_name, load.first != load.last, (load.start, load.end) != (0, 1)
    if member.nodes[0].ndm < 3:
        is_partial = is_partial or varies
    else:
        is_partial = is_partial or span_makes_it_partial
        if varies and name in _ELASTIC:
            yield TRAPEZOID_IN_SPACE
        elif varies and not is_partial:
            yield WHOLE_TRAPEZOID_IN_SPACE
    if not is_partial or not any(load.first + load.last):
        return
    if name in ("dispBeamColumn", _TIMOSHENKO):
        yield PARTIAL_LOAD
    elif _bends_at_a_hinge(member, load.first) or _bends_at_a_hinge(member, load.last):
        yield HINGE_UNDER_A_LOAD
    elif load.first[2] != load.last[2] and "Vz" in getattr(member, "resultants", ()):
        yield TRAPEZOID_WITH_SHEAR


def _bends_at_a_hinge(member: Any, force: tuple[float, float, float]) -> bool:
    _, y, z = force
    return member.type_name == "elasticBeamColumn" and bool(
        (y and 0 in member.springs_z) or (z and 0 in member.springs_y)
    )
