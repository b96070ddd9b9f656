"""Frame members.

An elastic one is an elasticBeamColumn or an ElasticTimoshenkoBeam where OpenSees' element is right for all that it has
and carries. Otherwise it is a ModElasticBeam, whose three coefficients can give any bending stiffness exactly.
"""

from __future__ import annotations

import math

import numpy as np

from interpreter.arrays import Floats
from interpreter.elements.frame.elastic_beam_column import TIMOSHENKO, ElasticFrame, bending_stiffness
from interpreter.elements.frame.mod_elastic_beam import PRISMATIC, ModifiedFrame
from interpreter.elements.frame.section_frames import SectionFrame
from interpreter.elements.members.member_loads import Temperature
from interpreter.elements.nodes import GRID
from interpreter.output.export.load_plan import LoadPlan
from interpreter.output.export.local_loads import is_uniform
from interpreter.output.export.script import Level, Script, Words, flag, option, space_of
from interpreter.output.export.sections import integration_words, transformation_tag

EULER, MODIFIED = "elasticBeamColumn", "ModElasticBeam"
_USUAL_RULES = {"forceBeamColumn": "Lobatto", "dispBeamColumn": "Legendre"}


def in_space(member: ElasticFrame | SectionFrame) -> bool:
    return space_of(member.nodes[0])[0] == 3


def springs_of(member: ElasticFrame) -> tuple[float, ...]:
    return member.springs_z + member.springs_y * in_space(member)


def has_shear(member: ElasticFrame) -> bool:
    return any(member.section.rigidities()[4 : 5 + in_space(member)])


def type_for(member: ElasticFrame, plan: LoadPlan) -> str:
    springs, is_space = set(springs_of(member)), in_space(member)
    if isinstance(member, ModifiedFrame) or springs - {0.0, math.inf}:
        return MODIFIED
    only_uniform = all(map(is_uniform, plan.loads_on(member.tag)))
    if has_shear(member):
        transformation, (*_, gay, gaz) = member.transformation, member.section.rigidities()
        is_plain = transformation.kind.linear and not np.any(transformation.offsets) and 0.0 not in springs
        is_whole = member.section.A and gay and (gaz or not is_space)
        name = TIMOSHENKO if is_plain and is_whole and only_uniform else MODIFIED
    else:
        name = MODIFIED if is_space and 0.0 in springs and not only_uniform else EULER
    return MODIFIED if _is_shaken_twice(member, name, plan) and not member.consistent_mass else name


def _is_shaken_twice(member: ElasticFrame, name: str, plan: LoadPlan) -> bool:
    return bool(plan.is_shaken and member.mass) and (name == TIMOSHENKO or (name == EULER and not in_space(member)))


def bending_stiffnesses(member: ElasticFrame) -> Floats:
    """End moments for unit end rotations, about local z and y, (2, 2, 2)."""
    rigidities, length = np.array(member.section.rigidities()), np.full(2, math.hypot(*member.chord))
    return bending_stiffness(length, rigidities[1:3], rigidities[4:], np.array([member.springs_z, member.springs_y]))


def _coefficients(member: ElasticFrame) -> list[tuple[float, ...]]:
    """K11, K33 and K44 about local z and y."""
    if isinstance(member, ModifiedFrame):
        return [member.about_z, member.about_y]
    if set(springs_of(member)) == {math.inf} and not has_shear(member):
        return [PRISMATIC, PRISMATIC]
    length, pairs = (
        math.hypot(*member.chord),
        zip(bending_stiffnesses(member), member.section.rigidities()[1:3], strict=True),
    )
    return [tuple((k[[0, 1, 0], [0, 1, 1]] * length / ei).tolist()) if ei else PRISMATIC for k, ei in pairs]


def _release(name: str, springs: tuple[float, float]) -> Words:
    return option(name, (springs[0] == 0) + 2 * (springs[1] == 0))


def _mass(script: Script, member: ElasticFrame | SectionFrame) -> Words:
    is_consistent = member.mass and member.consistent_mass
    if is_consistent and np.any(member.transformation.offsets):
        text = "OpenSees gives another mass matrix for -cMass with joint offsets. Leave out -cMass"
        script.remark(Level.GAP, text, "element", member.tag)
    return *option("-mass", member.mass), *flag("-cMass", is_consistent)


def elastic_frame(script: Script, member: ElasticFrame, plan: LoadPlan) -> Words:
    name, s, is_space = type_for(member, plan), member.section, in_space(member)
    transf = transformation_tag(script, member.transformation, member.vecxz)
    mass = _mass(script, member)
    _remark(script, member, name, plan)
    # A grid has no inertia about a member's axis, which OpenSees takes as J/A. No other result depends on its area.
    area = 1e20 * s.J or s.A if "-cMass" in mass and member.directions == GRID else s.A
    constants = (area, s.E, s.G, s.J, s.Iy, s.Iz) if is_space else (area, s.E, s.Iz)
    if name == TIMOSHENKO:
        return name, s.E, s.G, s.A, *((s.J, s.Iy, s.Iz, s.Avy, s.Avz) if is_space else (s.Iz, s.Avy)), transf, *mass
    if name == MODIFIED:
        about_z, about_y = _coefficients(member)
        if is_space:
            return f"{name}3d", *constants, *about_y, *about_z, transf, *mass
        return f"{name}2d", *constants, *about_z, transf, *option("-rho", member.mass)
    if is_space:
        releases = *_release("-releasez", member.springs_z), *_release("-releasey", member.springs_y)
        return name, *constants, transf, *releases, *mass
    is_heated = any(isinstance(load, Temperature) for load in plan.loads_on(member.tag))
    # OpenSees divides by the depth even if the change is uniform.
    heating = *option("-alpha", member.alpha), *option("-depth", member.depth or float(is_heated))
    return name, *constants, transf, *_release("-release", member.springs_z), *heating, *mass


def _remark(script: Script, member: ElasticFrame, name: str, plan: LoadPlan) -> None:
    def say(level: Level, text: str) -> None:
        script.remark(level, text, "element", member.tag)

    if name == MODIFIED and not isinstance(member, ModifiedFrame):
        springs = set(springs_of(member))
        has = {"end springs": springs - {0.0, math.inf}, "releases": 0.0 in springs, "shear area": has_shear(member)}
        if held := " and ".join(word for word, is_there in has.items() if is_there):
            say(Level.NOTE, f"the coefficients of a {MODIFIED} stand for the {held}. Export again to add loads")
        else:
            say(Level.NOTE, f"it is a {MODIFIED}, since OpenSees shakes the mass of a plane {EULER} twice over")
        if member.mass and member.consistent_mass and (has_shear(member) or not in_space(member)):
            say(Level.LOST, f"a {MODIFIED} cannot have the mass that -cMass gives it. Leave that option out")
    if _is_shaken_twice(member, name, plan):
        say(Level.GAP, "OpenSees would shake its consistent mass twice over. Leave out -cMass")
    if member.plastic_moment < math.inf:
        say(Level.NOTE, "-Mp is left out: only `collapse` uses it, and OpenSees has no such command")


def section_frame(script: Script, member: SectionFrame, plan: LoadPlan) -> Words:
    name = "dispBeamColumn" if member.spelling == "dispBeamColumn" else "forceBeamColumn"
    transf = transformation_tag(script, member.transformation, member.vecxz)
    rule = integration_words(script, member.integration, math.hypot(*member.chord))
    layouts = [section.layout(3) for section in set(member.integration.sections) if in_space(member)]
    if any(all(slot.code != "T" for slot in layout.slots) for layout in layouts):
        text = "a section with no T is rigid in torsion here, and not in OpenSees"
        script.remark(Level.GAP, text, "element", member.tag)
    iteration = getattr(member, "iterations", 10), getattr(member, "tolerance", 1e-12)
    options: Words = *_mass(script, member), *(("-iter", *iteration) if iteration != (10, 1e-12) else ())
    if script.is_python:
        return name, transf, script.define("beamIntegration", member.integration, rule), *options
    if rule[0] == _USUAL_RULES[name]:
        return name, rule[2], rule[1], transf, *options
    return name, transf, [*rule], *options
