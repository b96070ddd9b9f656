"""The cells of a patch. A section keeps only its fibers' centres and areas, so the cells are found from those."""

from __future__ import annotations

import numpy as np

from interpreter.arrays import Floats
from interpreter.output.plots.view import Points
from interpreter.sections.base import Fibers, Section

_POINTS_A_CIRCLE = 96


def with_cells(section: Section) -> list[tuple[Fibers, Points | None]]:
    """Each group of fibers, with their outlines as z + iy if it is a patch that has enough of them to tell."""
    layout = section.layout(2)
    patches = {id(fibers) for fibers in layout.patches}
    return [(fibers, _cells(fibers) if id(fibers) in patches else None) for fibers in layout.fibers]


def _cells(patch: Fibers) -> Points | None:
    centres, areas = patch.z + 1j * patch.y, np.abs(patch.area)
    steps = np.diff(centres)
    if not len(steps) or not steps.all() or not areas.all():
        return None
    # A row of fibers ends where the step to the next turns back. In a ring it ends where the area changes.
    turns_back = np.r_[(steps / steps[0]).real < 0.2, True]
    changes = np.r_[np.abs(np.diff(areas)) > 1e-9 * areas[0], True]
    for shape, ends in ((_sectors, changes), (_quadrilaterals, turns_back), (_quadrilaterals, np.ones(1, dtype=bool))):
        width = int(ends.argmax()) + 1
        if len(centres) % width == 0:
            cells = shape(centres.reshape(-1, width), areas.reshape(-1, width))
            if cells is not None and _fit(cells - centres[:, None], areas):
                return cells
    return None


def _fit(cells: Points, areas: Floats) -> bool:
    drawn = np.abs((np.conj(cells) * np.roll(cells, -1, axis=1)).imag.sum(axis=1)) / 2
    return bool(np.allclose(drawn, areas, rtol=0.1, atol=0.0))


def _edges(centres: Points) -> Points:
    """Midway between the rows, and as far again beyond the first and the last."""
    padded = np.vstack([2 * centres[:1] - centres[1:2], centres, 2 * centres[-1:] - centres[-2:-1]])
    return np.asarray((padded[1:] + padded[:-1]) / 2)


def _quadrilaterals(centres: Points, areas: Floats) -> Points:
    if 1 in centres.shape:
        along = _edges(centres.reshape(-1, 1))
        steps = np.diff(along, axis=0)
        across = _edges(0.5j * steps * areas.reshape(-1, 1) / np.abs(steps) ** 2)
        grid = np.hstack([along - across, along + across])
    else:
        grid = _edges(_edges(centres).T).T
    return np.stack([grid[:-1, :-1], grid[:-1, 1:], grid[1:, 1:], grid[1:, :-1]], axis=2).reshape(-1, 4)


def _sectors(centres: Points, areas: Floats) -> Points | None:
    """Rows are rings."""
    if centres.shape[1] < 3:
        return None
    first, second, third = centres[0, :3]
    turn = (third - second) / (second - first)
    if abs(abs(turn) - 1) > 1e-6 or abs(turn - 1) < 1e-6:
        return None
    middle, half = (second - turn * first) / (1 - turn), abs(float(np.angle(turn))) / 2
    # With s the sum of the two radii and d their difference, the area is s d half and the centroid s/2 + d²/6s.
    radius = np.abs(centres - middle) / np.sinc(half / np.pi)
    total = 2 * radius
    for _ in range(40):  # Newton's method from above. A whole sector is a double root, at 1.5 times the centroid.
        excess = 3 * total**3 * (total - 2 * radius) + (areas / half) ** 2
        total = np.maximum(total - excess / (6 * total**2 * (2 * total - 3 * radius)), 1.5 * radius * (1 + 1e-8))
    depth = areas / half / total
    arc = np.exp(1j * np.linspace(-half, half, int(_POINTS_A_CIRCLE * half / np.pi) + 2))
    ways = np.exp(1j * np.angle(centres - middle)).reshape(-1, 1)
    outer, inner = ((total + sign * depth).reshape(-1, 1) / 2 * ways * arc for sign in (1, -1))
    return np.asarray(middle + np.hstack([outer, inner[:, ::-1]]))
