"""Loads on frame members.

A load that OpenSees lacks, ignores or gets wrong on an elastic member is written as point loads with the same fixed-end
forces. A member acts on the structure through those alone, so displacements, reactions and end forces are exact.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from interpreter.arrays import Floats
from interpreter.elements.base import Element, ElementLoad
from interpreter.elements.frame.elastic_beam_column import ElasticFrame
from interpreter.elements.frame.section_frames import SectionFrame
from interpreter.elements.members.member_loads import (
    Couple,
    Distributed,
    DistributedCouple,
    LoadIntegrals,
    Misfit,
    PointForce,
    Temperature,
    basic_deformations,
    basic_reactions,
)
from interpreter.elements.nodes import RY, RZ, UX, UY, UZ, Point
from interpreter.output.export.frames import EULER, bending_stiffnesses, has_shear, in_space, springs_of, type_for
from interpreter.output.export.load_plan import LoadPlan
from interpreter.output.export.local_loads import in_local_axes, is_uniform, without_round_off
from interpreter.output.export.script import Level, Script, Words, space_of

_PLACES = np.array([0.0, 0.25, 0.75, 1.0])
# Hermite's cubics at those places: what a unit force there puts on Vi, Mi/L, Vj and Mj/L of a prismatic member.
_SHARES = np.array([[1, 0, -3, 2], [0, 1, -2, 1], [0, 0, 3, -2], [0, 0, -1, 1]]) @ _PLACES ** np.arange(4)[:, None]


def write_frame_load(script: Script, member: ElasticFrame | SectionFrame, given: ElementLoad, plan: LoadPlan) -> None:
    load = in_local_axes(member, given)
    if _is_right_in_opensees(member, load, plan):
        _write(script, member, load)
    elif (
        isinstance(member, SectionFrame)
        and isinstance(load, DistributedCouple)
        and member.resultants.isdisjoint(("Vy", "Vz"))
    ):
        text = f"a {load.name} load is written as two opposite forces at the ends, which bend the member alike"
        script.remark(Level.NOTE, text, "element", member.tag)
        _, my, mz = load.moment
        _write(script, member, PointForce((0.0, -mz, my), 0.0))
        _write(script, member, PointForce((0.0, mz, -my), 1.0))
        _write_torque(script, member, load)
    elif isinstance(member, SectionFrame):
        write_for_kingpost(script, member, load)
    else:
        effect = "End forces are exact, and results between the ends are not"
        text = f"a {given.name} load is written as point loads with the same fixed-end forces. {effect}"
        script.remark(Level.NOTE, text, "element", member.tag)
        for point in _point_loads(member, load):
            _write(script, member, point)
        _write_torque(script, member, load)


def _write_torque(script: Script, member: Element, load: ElementLoad) -> None:
    """The part of a load that no point force can stand for."""
    if isinstance(load, Couple | DistributedCouple) and load.moment[0]:
        write_for_kingpost(script, member, replace(load, moment=(load.moment[0], 0.0, 0.0)))


def write_for_kingpost(script: Script, element: Element, load: ElementLoad) -> None:
    script.remark(Level.GAP, f"OpenSees cannot apply this {load.name} load", "element", element.tag)
    _write(script, element, load)


def _write(script: Script, element: Element, load: ElementLoad) -> None:
    is_space = space_of(element.nodes[0])[0] == 3
    script.call("eleLoad", "-ele", element.tag, "-type", load.name, *_values(load, is_space))


def _is_right_in_opensees(member: ElasticFrame | SectionFrame, load: ElementLoad, plan: LoadPlan) -> bool:
    is_simple = is_uniform(load) or isinstance(load, PointForce)
    is_partial = isinstance(load, Distributed) and (load.first == load.last or not in_space(member))
    if isinstance(member, SectionFrame):
        return is_simple or (is_partial and member.spelling != "dispBeamColumn")
    is_rigid = set(springs_of(member)) == {math.inf}
    if type_for(member, plan) != EULER:
        return is_rigid and (is_uniform(load) if has_shear(member) else is_simple)
    if isinstance(load, Temperature):
        is_even = len(set(load.top)) == len(set(load.bottom)) == 1
        return is_even and not in_space(member) and (is_rigid or load.top == load.bottom)
    return is_simple or (is_partial and is_rigid)


def _fixed_end_forces(member: ElasticFrame, load: ElementLoad, length: float) -> Floats:
    """In local axes, (2, 6), with the member's end springs and shear deformation."""
    integral = LoadIntegrals([(0, load)], [member], np.eye(3)[None], np.array([length]))
    rigidities = member.section.rigidities()
    free = basic_deformations(integral, np.array([rigidities]))[0]
    about_z, about_y = -np.einsum("pij,pj->pi", bending_stiffnesses(member), free[1:5].reshape(2, 2))
    forces, ends = basic_reactions(integral)[0].reshape(2, 6), np.array([1, -1])
    forces[:, UX] += ends * rigidities[0] * free[0] / length
    forces[:, RZ], forces[:, RY] = about_z, about_y
    forces[:, UY] += ends * about_z.sum() / length
    forces[:, UZ] -= ends * about_y.sum() / length
    return np.asarray(forces)


def _point_loads(member: ElasticFrame, load: ElementLoad) -> Iterator[PointForce]:
    length = math.hypot(*member.chord)
    on_nodes, forces = -_fixed_end_forces(member, load, length), np.zeros((4, 3))
    forces[[0, -1], UX] = on_nodes[:, UX]
    for across, about, sign in ((UY, RZ, 1), (UZ, RY, -1)):
        forces[:, across] = np.linalg.solve(_SHARES, (on_nodes[:, [across, about]] * [1, sign / length]).ravel())
    for (x, y, z), place in zip(without_round_off(forces).tolist(), _PLACES.tolist(), strict=True):
        if x or y or z:
            yield PointForce((x, y, z), place)


def _values(load: ElementLoad, is_space: bool) -> Words:
    """The words after a load's type."""

    def across(vector: Point) -> tuple[float, ...]:
        return vector[1:] if is_space else vector[1:2]

    if isinstance(load, Distributed):
        rest = () if is_uniform(load) else (load.start, load.end, *across(load.last), load.last[0])
        return *across(load.first), *((load.first[0], *rest) if rest or load.first[0] else ())
    if isinstance(load, PointForce):
        return *across(load.force), load.position, *((load.force[0],) if load.force[0] else ())
    if isinstance(load, Couple):
        mx, my, mz = load.moment
        return (mz, my, load.position, mx) if is_space else (mz, load.position)
    if isinstance(load, DistributedCouple):
        return load.moment if is_space else load.moment[2:]
    if isinstance(load, Temperature):
        at_i, at_j = zip(load.top, load.bottom, strict=True)
        return at_i if at_i == at_j else (*at_i, *at_j)
    assert isinstance(load, Misfit)
    return (load.excess,)
