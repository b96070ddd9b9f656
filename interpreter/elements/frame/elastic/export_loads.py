"""What `export` writes for a load on an elastic member.

A load that OpenSees lacks, ignores or gets wrong there is written as point loads with the same fixed-end
forces. A member acts on the structure through those alone, so displacements, reactions and end forces are exact.
"""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from interpreter.arrays import Floats
from interpreter.declaration.exporter import Exporter, Level
from interpreter.elements.base import ElementLoad
from interpreter.elements.frame.elastic.export import EULER, bending_stiffnesses, has_shear, springs_of, type_for
from interpreter.elements.frame.elastic.member import ElasticFrame
from interpreter.elements.members.load_words import (
    is_uniform,
    without_round_off,
    write_load,
    write_torque,
)
from interpreter.elements.members.member_loads import (
    Distributed,
    LoadIntegrals,
    PointForce,
    Temperature,
    basic_deformations,
    basic_reactions,
)
from interpreter.elements.nodes import (
    RY,
    RZ,
    UX,
    UY,
    UZ,
)

_PLACES = np.array([0.0, 0.25, 0.75, 1.0])
# Hermite's cubics at those places: what a unit force there puts on Vi, Mi/L, Vj and Mj/L of a prismatic member.
_SHARES = np.array([[1, 0, -3, 2], [0, 1, -2, 1], [0, 0, 3, -2], [0, 0, -1, 1]]) @ _PLACES ** np.arange(4)[:, None]


def write_member_load(script: Exporter, member: ElasticFrame, given: ElementLoad) -> None:
    load = member.in_local_axes(given)
    if _is_right_in_opensees(script, member, load):
        write_load(script, member, load)
        return
    effect = "End forces are exact, and results between the ends are not"
    text = f"a {given.name} load is written as point loads with the same fixed-end forces. {effect}"
    script.remark(Level.NOTE, text, "element", member.tag)
    for point in _point_loads(member, load):
        write_load(script, member, point)
    write_torque(script, member, load)


def _is_right_in_opensees(script: Exporter, member: ElasticFrame, load: ElementLoad) -> bool:
    is_simple = is_uniform(load) or isinstance(load, PointForce)
    is_partial = isinstance(load, Distributed) and (load.first == load.last or not member.in_space)
    is_rigid = set(springs_of(member)) == {math.inf}
    if type_for(script, member) != EULER:
        return is_rigid and (is_uniform(load) if has_shear(member) else is_simple)
    if isinstance(load, Temperature):
        is_even = len(set(load.top)) == len(set(load.bottom)) == 1
        return is_even and not member.in_space and (is_rigid or load.top == load.bottom)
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
