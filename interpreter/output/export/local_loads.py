"""Loads on members in local axes, which are the only ones that OpenSees' eleLoad knows."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from interpreter.arrays import Floats
from interpreter.elements.base import ElementLoad
from interpreter.elements.frame.frame import Frame
from interpreter.elements.members.geometry import local_axes
from interpreter.elements.members.member_loads import Couple, Distributed, PointForce, SelfWeight
from interpreter.elements.nodes import RX, UX, Point


def is_uniform(load: ElementLoad) -> bool:
    """The same force per unit length all along."""
    is_even = isinstance(load, Distributed) and (load.start, load.end, load.first) == (0, 1, load.last)
    return is_even or isinstance(load, SelfWeight)


def without_round_off(values: Floats) -> Floats:
    return np.where(np.abs(values) > 1e-14 * np.abs(values).max(), values, 0.0)


def in_local_axes(member: Frame, load: ElementLoad) -> ElementLoad:
    if isinstance(load, SelfWeight):
        x, y, z = (member.mass * component for component in load.gravity)
        load = Distributed((x, y, z), (x, y, z), in_global=True)
    if not getattr(load, "in_global", False):
        return load
    axes = local_axes(np.array([member.chord]), np.array([member.vecxz]))[0]

    def turned(vector: Point, first: int = UX) -> Point:
        is_felt = [first + axis in member.directions for axis in range(3)]
        x, y, z = (without_round_off(axes @ vector) * is_felt).tolist()
        return x, y, z

    if isinstance(load, Distributed):
        return replace(load, first=turned(load.first), last=turned(load.last), in_global=False)
    if isinstance(load, PointForce):
        return PointForce(turned(load.force), load.position)
    assert isinstance(load, Couple)
    return Couple(turned(load.moment, RX), load.position)
