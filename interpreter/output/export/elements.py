"""Elements. Each writer gives an element's type and the words that follow its nodes."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from interpreter.elements.base import Element, ElementLoad
from interpreter.elements.continuum.plane import Plane
from interpreter.elements.continuum.solids import Solid
from interpreter.elements.continuum.std_brick import Brick
from interpreter.elements.link.two_node_link import TwoNodeLink
from interpreter.elements.link.zero_length import GLOBAL_AXES, Axes, ZeroLength
from interpreter.elements.members.member_loads import Misfit, Temperature
from interpreter.elements.nodes import RZ, UX
from interpreter.elements.truss.truss import Truss
from interpreter.materials.uniaxial.elastic.elastic import Elastic
from interpreter.materials.uniaxial.wrappers.init_strain_material import InitStrainMaterial
from interpreter.output.export.frames import elastic_frame, section_frame
from interpreter.output.export.load_plan import LoadPlan
from interpreter.output.export.materials import material_tag, solid_material_tag
from interpreter.output.export.script import Level, Script, Words, flag, option, space_of
from interpreter.output.export.sections import section_tag


def write_element(script: Script, element: Element, plan: LoadPlan) -> None:
    script.enter_space_of(element.nodes[0])
    name, *words = _WRITERS[type(element).__name__](script, element, plan)
    if len({space_of(node) for node in element.nodes}) > 1 or (isinstance(element, Solid) and script.ndf != script.ndm):
        text = "OpenSees cannot join it to nodes with these degrees of freedom. Check the `model` before them"
        script.remark(Level.GAP, text, "element", element.tag)
    script.call("element", name, element.tag, *_node_tags(script, element), *words)


def _node_tags(script: Script, element: Element) -> list[int]:
    tags = [node.tag for node in element.nodes]
    if isinstance(element, Truss) and script.ndm == 1:
        # On a line, OpenSees takes a bar that runs from right to left as stretched when it is squeezed.
        return [node.tag for node in sorted(element.nodes, key=lambda node: node.position)]
    if isinstance(element, Plane) and element.twice_area() < 0:
        tags = [tags[0], *tags[:0:-1]]
    elif isinstance(element, Brick) and element.point_volumes().sum() < 0:
        tags = tags[4:] + tags[:4]
    else:
        return tags
    script.remark(Level.NOTE, "the nodes are put in counterclockwise order", "element", element.tag)
    return tags


def is_self_straining(load: ElementLoad) -> bool:
    return isinstance(load, Temperature | Misfit)


def initial_strain(element: Element, plan: LoadPlan) -> float | None:
    """What a bar's heat and misfit add to its material's strain, if it is elastic and they do not vary in time."""
    if not isinstance(element, Truss) or not isinstance(element.material, Elastic):
        return None
    length, total = math.dist(*(node.position for node in element.nodes)), 0.0
    for planned, load in plan.on_element.get(element.tag, ()):
        if is_self_straining(load) and not planned.is_steady:
            return None
        if isinstance(load, Temperature):
            total -= planned.pattern.factor(1.0) * element.alpha * sum(load.top) / 2
        elif isinstance(load, Misfit):
            total -= planned.pattern.factor(1.0) * load.excess / length
    return total


def _truss(script: Script, bar: Truss, plan: LoadPlan) -> Words:
    options: Words = (
        *option("-rho", bar.mass),
        *option("-cMass", int(bool(bar.mass and bar.consistent_mass))),
        *option("-doRayleigh", int(bar.rayleigh)),
    )
    strain = initial_strain(bar, plan)
    if strain is None and any(isinstance(load, Temperature) for load in plan.loads_on(bar.tag)):
        options = *options, "-alpha", bar.alpha
    if section := getattr(bar.material, "section", None):
        return f"{bar.type_name}Section", section_tag(script, section), *options
    if strain:
        text = "-beamTemp or -misfit is written as an initial strain, which acts in full whatever the load factor"
        script.remark(Level.WARNING, text, "element", bar.tag)
    return (
        bar.type_name,
        bar.area,
        material_tag(script, InitStrainMaterial(bar.material, strain) if strain else bar.material),
        *options,
    )


def _orient(axes: Axes) -> Words:
    return "-orient", *axes[0], *axes[1]


def _given_axes(script: Script, element: Any, is_axial: bool) -> Words:
    if script.ndm == 2 and element.axes[2][2] < 0 and not is_axial:
        script.remark(Level.GAP, "OpenSees ignores a y axis that is clockwise from x", "element", element.tag)
    return _orient(element.axes) if element.axes != GLOBAL_AXES else ()


def _springs(script: Script, element: ZeroLength, numbers: list[int]) -> Words:
    return "-mat", *(material_tag(script, material) for material in element.materials), "-dir", *numbers


def _zero_length(script: Script, element: ZeroLength, plan: LoadPlan) -> Words:
    i, j = element.nodes
    apart = [axis for axis in range(3) if i.position[axis] != j.position[axis]]
    if element.spelling == "spring" and apart == [*element.acts_in]:
        return "twoNodeLink", *_springs(script, element, [1]), "-doRayleigh"
    if max(element.acts_in) > RZ:
        script.remark(Level.LOST, "OpenSees has no spring on this degree of freedom", "element", element.tag)
    orient = _given_axes(script, element, set(element.acts_in) == {UX})
    springs = _springs(script, element, [direction + 1 for direction in element.acts_in])
    return "zeroLength", *springs, *orient, *option("-doRayleigh", int(element.rayleigh))


def _link(script: Script, link: TwoNodeLink, plan: LoadPlan) -> Words:
    directions = space_of(link.nodes[0])[1]
    chord = np.subtract(link.nodes[1].position, link.nodes[0].position) / (link.length or 1)
    is_usual = script.ndm < 3 and np.allclose(link.axes[0], chord if link.length else GLOBAL_AXES[0], 0, 1e-14)
    words = [*_springs(script, link, [directions.index(direction) + 1 for direction in link.acts_in])]
    words += () if is_usual else _orient(link.axes)
    if link.moment_shares:
        about_z, about_y = link.moment_shares
        words += ["-pDelta", *(about_y if script.ndm == 3 else ()), *about_z]
    if link.shear_distances != (0.5, 0.5):
        words += ["-shearDist", *link.shear_distances[: max(script.ndm - 1, 1)]]
    return "twoNodeLink", *words, *flag("-doRayleigh", link.rayleigh), *option("-mass", link.total_mass)


def _zero_length_section(script: Script, element: Any, plan: LoadPlan) -> Words:
    orient = _given_axes(script, element, is_axial=False)
    damping = option("-doRayleigh", int(element.rayleigh), 1)
    return "zeroLengthSection", section_tag(script, element.section), *orient, *damping


def _standing_force(solid: Solid) -> tuple[float, ...]:
    """A body force that a pattern scales is among that pattern's loads."""
    return tuple(0.0 if solid.body_force_in_pattern else float(value) for value in solid.body_force)


def _plane(script: Script, element: Plane, plan: LoadPlan) -> Words:
    material = element.material
    if any(map(is_self_straining, plan.loads_on(element.tag))):
        constants = "-E", material.modulus, "-nu", material.poisson, "-t", element.thickness, "-alpha", element.alpha
        return "cst", *constants, *option("-rho", material.density), *flag("-planeStrain", element.plane_strain)
    behaviour = "PlaneStrain" if element.plane_strain else "PlaneStress"
    extras = element.pressure, element.density, *_standing_force(element)
    name = "tri31" if len(element.nodes) == 3 else "quad"
    return name, element.thickness, behaviour, solid_material_tag(script, material), *(extras if any(extras) else ())


def _brick(script: Script, brick: Brick, plan: LoadPlan) -> Words:
    return "stdBrick", solid_material_tag(script, brick.material), *_standing_force(brick)


# By the name of the class, since importing some of them loads the compiler.
_WRITERS: dict[str, Callable[[Script, Any, LoadPlan], Words]] = {
    "Brick": _brick,
    "CorotTruss": _truss,
    "DisplacementBased": section_frame,
    "ElasticFrame": elastic_frame,
    "ForceBased": section_frame,
    "ModifiedFrame": elastic_frame,
    "Plane": _plane,
    "Truss": _truss,
    "TwoNodeLink": _link,
    "ZeroLength": _zero_length,
    "ZeroLengthSection": _zero_length_section,
}
