"""Fiber sections, and the patches and layers that fill them. Plane sections stay plane: ε = ε0 - y κz + z κy.

Where two fibers are equally near a place that a script asks for, round-off decides which is read. So the order of
the arithmetic that places fibers matters: it was chosen to give the same last digits as OpenSees' `fiberData`.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from enum import IntEnum
from functools import cached_property
from itertools import pairwise
from operator import itemgetter

import numpy as np

from interpreter.arrays import Floats
from interpreter.errors import ModelError
from interpreter.materials.uniaxial.base import Uniaxial
from interpreter.sections.base import RIGID_IN_TORSION, Fibers, Layout, Section, Slot
from interpreter.size_limits import MAX_FIBERS


class Part(IntEnum):
    """In the order in which OpenSees numbers fibers."""

    SINGLE = 0
    PATCH = 1
    LAYER = 2


def check_count(count: int) -> None:
    if count > MAX_FIBERS:
        cause = f"this section would have {count:,} fibers, and the limit is {MAX_FIBERS:,}"
        raise ModelError(cause, "A few hundred describe most sections well.")


@dataclass(frozen=True, eq=False)
class FiberSection(Section):
    """As in OpenSees, the member's axis passes through the centroid of the fibers' areas, unless `about_origin`."""

    torsion: float | Uniaxial = RIGID_IN_TORSION
    about_origin: bool = False
    count: int = 0
    # A section shares its list with those that grow from it, and owns the first `_length` entries.
    _parts: list[tuple[Part, Fibers]] = field(default_factory=list)
    _length: int = 0

    def with_fibers(self, part: Part, fibers: Fibers) -> FiberSection:
        check_count(self.count + len(fibers.area))
        parts = self._parts if len(self._parts) == self._length else self._parts[: self._length]
        parts.append((part, fibers))
        return replace(self, count=self.count + len(fibers.area), _parts=parts, _length=len(parts))

    @property
    def patches(self) -> list[Fibers]:
        return [fibers for part, fibers in self._parts[: self._length] if part == Part.PATCH]

    @cached_property
    def fibers(self) -> tuple[Fibers, ...]:
        return tuple(fibers for _, fibers in sorted(self._parts[: self._length], key=itemgetter(0)))

    @cached_property
    def centre(self) -> tuple[float, float]:
        area = sum(float(part.area.sum()) for part in self.fibers)
        if self.about_origin or not area:
            return 0.0, 0.0
        return sum(float(p.y @ p.area) for p in self.fibers) / area, sum(
            float(p.z @ p.area) for p in self.fibers
        ) / area

    def layout(self, ndm: int) -> Layout:
        slots = (Slot("P", None), Slot("Mz", None), Slot("My", None), Slot("T", self.torsion))
        return Layout(slots if ndm == 3 else slots[:2], self.fibers, self.centre)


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
    return Fibers(material, y, z, area.ravel())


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
    return Fibers(material, y.ravel(), z.ravel(), np.repeat(whole - inside, around))


def straight_layer(material: Uniaxial, count: int, area: float, start: Sequence[float], end: Sequence[float]) -> Fibers:
    """A single bar lies midway."""
    spans = zip(start, end, strict=True)
    y, z = (a + (b - a) / (count - 1) * np.arange(count) if count > 1 else np.array([(a + b) / 2]) for a, b in spans)
    return Fibers(material, y, z, np.full(count, area))


def circular_layer(
    material: Uniaxial, count: int, area: float, centre: Sequence[float], radius: float, angles: Sequence[float]
) -> Fibers:
    """On a whole circle, the last bar stops short of the first."""
    first, last = angles
    if abs(last - first) >= 360:
        last -= (last - first) / count
    start, end = math.pi * first / 180, math.pi * last / 180
    turn = start + (end - start) / max(count - 1, 1) * np.arange(count)
    return Fibers(material, centre[0] + radius * np.cos(turn), centre[1] + radius * np.sin(turn), np.full(count, area))


def wide_flange(
    material: Uniaxial, depth: float, web: float, width: float, flange: float, counts: Sequence[int]
) -> tuple[Fibers, ...]:
    """`counts` are the fibers along the web's depth, a flange's thickness, its width, and the web's thickness."""

    def plate(bottom: float, top: float, breadth: float, along_y: int, along_z: int) -> Fibers:
        half = breadth / 2
        return quadrilateral_patch(material, along_y, along_z, (bottom, -half, top, -half, top, half, bottom, half))

    outer, inner = depth / 2, depth / 2 - flange
    flanges = [plate(bottom, top, width, counts[1], counts[2]) for bottom, top in ((inner, outer), (-outer, -inner))]
    plates = flanges[0], plate(-inner, inner, web, counts[0], counts[3]), flanges[1]
    # OpenSees numbers them from the top down.
    return tuple(Fibers(material, part.y[::-1], part.z[::-1], part.area[::-1]) for part in plates)
