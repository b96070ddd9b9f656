"""The patches and layers that fill a fiber section.

Where two fibers are equally near a place that a script asks for, round-off decides which is read. So the order of
the arithmetic that places fibers matters: it was chosen to give the same last digits as OpenSees' `fiberData`.
"""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Annotated

import numpy as np

from interpreter.arrays import Floats
from interpreter.declaration.arguments import bounded, read_integer
from interpreter.errors import ModelError
from interpreter.materials.uniaxial.base import Uniaxial
from interpreter.sections.base import Fibers
from interpreter.size_limits import MAX_FIBERS

MOST_CELLS = 5000
Cells = Annotated[int, bounded(read_integer, lambda n: 0 <= n <= MOST_CELLS, f"from 0 to {MOST_CELLS}")]


def check_count(count: int) -> None:
    if count > MAX_FIBERS:
        cause = f"this section would have {count:,} fibers, and the limit is {MAX_FIBERS:,}"
        raise ModelError(cause, "A few hundred describe most sections well.")


def quadrilateral_patch(material: Uniaxial, along_ij: int, along_jk: int, corners: Sequence[float]) -> Fibers:
    """`corners` are y z of I, J, K and L. Areas are negative if they run clockwise."""
    check_count(along_ij * along_jk)
    i, j, k, l = np.reshape(corners, (4, 2, 1, 1))
    r, s = (
        -1 + 2 / max(along_ij, 1) * np.arange(along_ij + 1),
        -1 + 2 / max(along_jk, 1) * np.arange(along_jk + 1)[:, None],
    )
    grid = (1 - r) * (1 - s) / 4 * i + (1 + r) * (1 - s) / 4 * j + (1 + r) * (1 + s) / 4 * k + (1 - r) * (1 + s) / 4 * l
    vertices = grid[:, :-1, :-1], grid[:, :-1, 1:], grid[:, 1:, 1:], grid[:, 1:, :-1], grid[:, :-1, :-1]
    # Green's theorem, around each cell.
    area, moment_y, moment_z = np.zeros((3, along_jk, along_ij))
    for (y, z), (next_y, next_z) in pairwise(vertices):
        dy, dz = next_y - y, next_z - z
        mean_yz = y * z + (y * dz + z * dy) / 2 + dy * dz / 3
        area += dz * (y + next_y) / 2
        moment_y -= dy * mean_yz
        moment_z += dz * mean_yz
    y, z = _centroid(np.array([moment_y, moment_z]), area, vertices[0]).reshape(2, -1)
    outline = {"divisions": (along_ij, along_jk), "vertices": np.reshape(corners, (4, 2)).tolist()}
    return Fibers(material, y, z, area.ravel(), {"type": "quad", "material": material.tag, **outline})


def _centroid(moment: Floats, area: Floats, if_empty: Floats) -> Floats:
    return np.asarray(np.divide(moment, area, out=np.array(if_empty), where=area != 0))


def circular_patch(
    material: Uniaxial,
    around: int,
    across: int,
    centre: Sequence[float],
    radii: Sequence[float],
    angles: Sequence[float],
) -> Fibers:
    """Each fiber has the area and the centroid of its sector of a ring: a whole sector, less the one inside it."""
    check_count(around * across)
    start, end = (math.pi * angle / 180 for angle in angles)
    depth, turn = (radii[1] - radii[0]) / across, (end - start) / around
    inner = radii[0] + depth * np.arange(across)[:, None]
    outer, half, middle = inner + depth, turn / 2, start + turn * np.arange(around) + turn / 2
    whole, inside = half * outer * outer, half * inner * inner
    whole_arm, inside_arm = (2 * edge * math.sin(half) / (3 * half or 1) for edge in (outer, inner))
    radius = _centroid(whole * whole_arm - inside * inside_arm, whole - inside, inner)
    y, z = centre[0] + radius * np.cos(middle), centre[1] + radius * np.sin(middle)
    outline = {"divisions": (across, around), "center": centre, "radii": radii, "angles": angles}
    shape = {"type": "circ", "material": material.tag, **outline}
    return Fibers(material, y.ravel(), z.ravel(), np.repeat(whole - inside, around), shape)


def straight_layer(material: Uniaxial, count: int, area: float, start: Sequence[float], end: Sequence[float]) -> Fibers:
    """A single bar lies midway."""
    spans = zip(start, end, strict=True)
    y, z = (a + (b - a) / (count - 1) * np.arange(count) if count > 1 else np.array([(a + b) / 2]) for a, b in spans)
    bars = {"area": area, "nReinfBars": count, "start": start, "end": end}
    return Fibers(material, y, z, np.full(count, area), {"type": "layerStraight", "material": material.tag, **bars})


def circular_layer(
    material: Uniaxial, count: int, area: float, centre: Sequence[float], radius: float, angles: Sequence[float]
) -> Fibers:
    """On a whole circle, the last bar stops short of the first."""
    first, last = angles
    if abs(last - first) >= 360:
        last -= (last - first) / count
    start, end = math.pi * first / 180, math.pi * last / 180
    turn = start + (end - start) / max(count - 1, 1) * np.arange(count)
    y, z = centre[0] + radius * np.cos(turn), centre[1] + radius * np.sin(turn)
    bars = {"area": area, "nReinfBars": count, "center": centre, "radius": radius, "angles": (first, last)}
    return Fibers(material, y, z, np.full(count, area), {"type": "layerCirc", "material": material.tag, **bars})
