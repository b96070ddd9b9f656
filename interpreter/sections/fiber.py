"""Fiber sections, and the patches and layers that fill them. Plane sections stay plane: ε = ε0 - y κz + z κy."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from enum import IntEnum
from functools import cached_property
from operator import itemgetter

import numpy as np

from interpreter.arrays import Floats, reciprocal
from interpreter.errors import ModelError
from interpreter.limits import MAX_FIBERS
from interpreter.materials.uniaxial import Uniaxial
from interpreter.sections.base import RIGID_IN_TORSION, Fibers, Layout, Section, Slot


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
    i, j, k, l = np.reshape(corners, (4, 2))
    r, s = np.linspace(0, 1, along_ij + 1)[None, :, None], np.linspace(0, 1, along_jk + 1)[:, None, None]
    grid = r * (1 - s) * (j - i) + r * s * (k - i) + (1 - r) * s * (l - i)
    first, *others = grid[:-1, :-1], grid[:-1, 1:], grid[1:, 1:], grid[1:, :-1]
    b, c, d = (corner - first for corner in others)
    # Each cell is two triangles.
    halves = [(p[..., 0] * q[..., 1] - p[..., 1] * q[..., 0]) / 2 for p, q in ((b, c), (c, d))]
    area = halves[0] + halves[1]
    moment = halves[0][..., None] * (b + c) / 3 + halves[1][..., None] * (c + d) / 3
    y, z = (i + first + moment * reciprocal(area)[..., None]).reshape(-1, 2).T
    return Fibers(material, y, z, area.ravel())


def circular_patch(
    material: Uniaxial,
    around: int,
    across: int,
    centre: Sequence[float],
    radii: Sequence[float],
    angles: Sequence[float],
) -> Fibers:
    """Each fiber has the area and the centroid of its sector of a ring."""
    check_count(around * across)
    edges, bounds = (
        np.linspace(radii[0], radii[1], across + 1)[:, None],
        np.radians(np.linspace(angles[0], angles[1], around + 1)),
    )
    inner, outer, half = edges[:-1], edges[1:], (bounds[1] - bounds[0]) / 2
    middle = bounds[:-1] + half
    radius = 2 / 3 * (outer**3 - inner**3) * reciprocal(outer**2 - inner**2) * np.sinc(half / np.pi)
    area = np.broadcast_to((outer**2 - inner**2) * half, (across, around))
    y, z = centre[0] + radius * np.cos(middle), centre[1] + radius * np.sin(middle)
    return Fibers(material, y.ravel(), z.ravel(), area.ravel())


def straight_layer(material: Uniaxial, count: int, area: float, start: Sequence[float], end: Sequence[float]) -> Fibers:
    """A single bar lies midway."""
    along: Floats = np.linspace(0, 1, count) if count > 1 else np.array([0.5])
    y, z = (start[axis] + along * (end[axis] - start[axis]) for axis in (0, 1))
    return Fibers(material, y, z, np.full(count, area))


def circular_layer(
    material: Uniaxial, count: int, area: float, centre: Sequence[float], radius: float, angles: Sequence[float]
) -> Fibers:
    """On a whole circle, the last bar stops short of the first."""
    whole = abs(angles[1] - angles[0]) >= 360
    turn = np.radians(np.linspace(angles[0], angles[1], count, endpoint=not whole))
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
