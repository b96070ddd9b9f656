"""Loads on members as `eleLoad` commands, for `export`."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from interpreter.arrays import Floats
from interpreter.declaration.exporter import Exporter, Level, Words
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
from interpreter.elements.nodes import Point, space_of


def is_uniform(load: ElementLoad) -> bool:
    """The same force per unit length all along."""
    is_even = isinstance(load, Distributed) and (load.start, load.end, load.first) == (0, 1, load.last)
    return is_even or isinstance(load, SelfWeight)


def is_self_straining(load: ElementLoad) -> bool:
    return isinstance(load, Temperature | Misfit)


def write_for_kingpost(script: Exporter, element: Element, load: ElementLoad) -> None:
    script.remark(Level.GAP, f"OpenSees cannot apply this {load.name} load", "element", element.tag)
    write_load(script, element, load)


def write_load(script: Exporter, element: Element, load: ElementLoad) -> None:
    is_space = space_of(element.nodes[0])[0] == 3
    script.call("eleLoad", "-ele", element.tag, "-type", load.name, *_values(load, is_space))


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


def without_round_off(values: Floats) -> Floats:
    return np.where(np.abs(values) > 1e-14 * np.abs(values).max(), values, 0.0)


def write_torque(script: Exporter, member: Element, load: ElementLoad) -> None:
    """The part of a load that no point force can stand for."""
    if isinstance(load, Couple | DistributedCouple) and load.moment[0]:
        write_for_kingpost(script, member, replace(load, moment=(load.moment[0], 0.0, 0.0)))
