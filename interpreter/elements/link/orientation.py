"""The local axes of links, which -orient gives."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from dsl.errors import TclError
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.exporter import Exporter, Level, Words
from interpreter.elements.nodes import (
    RX,
)
from interpreter.elements.topology import GLOBAL_AXES, Axes

CLOCKWISE_ORIENT = Difference(
    "a plane zeroLength or zeroLengthSection whose `-orient` has y clockwise from x",
    "takes y counterclockwise from x",
    "follows the y that is given",
    "give a y that is counterclockwise from x",
    "OpenSeesPy",
)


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


def note_clockwise_axes(builder: Builder, tag: int, ndm: int, axes: Axes) -> None:
    if ndm == 2 and axes[2][2] < 0:
        builder.differs(CLOCKWISE_ORIENT, f"element {tag}")


def local_row(axes: Axes, acts_in: int, directions: Sequence[int]) -> list[float]:
    """A node's displacement in one local direction, as coefficients of its degrees of freedom."""
    if acts_in >= 2 * RX:
        return [float(direction == acts_in) for direction in directions]
    return [axes[acts_in % 3][d % 3] if d // 3 == acts_in // 3 else 0.0 for d in directions]


def orient_words(axes: Axes) -> Words:
    return "-orient", *axes[0], *axes[1]


def given_axes(script: Exporter, tag: int, axes: Axes, is_axial: bool) -> Words:
    """For `export`: the option, unless the axes are the global ones."""
    if script.ndm == 2 and axes[2][2] < 0 and not is_axial:
        script.remark(Level.GAP, "OpenSees ignores a y axis that is clockwise from x", "element", tag)
    return orient_words(axes) if axes != GLOBAL_AXES else ()
