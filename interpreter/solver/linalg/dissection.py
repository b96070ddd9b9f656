"""Nested dissection (George 1973): cut the structure in two, number the cut last, and do the same to each half."""

from __future__ import annotations

import math
from itertools import product

import numpy as np

from interpreter.arrays import Floats, Ints
from interpreter.compiled import KernelCall, kernel

# In unknowns. Smaller parts would mean a little less fill, in panels too narrow for vectors.
_SMALLEST_PART = 30
# In space, and in a part of so many nodes, it pays to try cuts on each side of the middle too.
_LARGE_PART = 150
_PERCENTILES = np.array([50, 30, 37, 44, 56, 63, 70])
_AXES_IN_SPACE = 8
# Planes are tried all at once, each as one bit of a node's `sides`: whether the node lies before that plane.
_MOST_PLANES = 62
_IN_A_CUT = -1
# Of two cuts of about one size, a diagonal one leaves parts whose own cuts are smaller.
_COST_IF_STRAIGHT = 1.1


def dissected(points: Floats, weights: Ints, edges: Ints) -> tuple[Ints, Ints]:
    """The nodes in the order of their elimination, and the place in it at which each group of them starts.

    `points` is (nodes, 3), and `edges` is (2, edges).
    """
    count = len(points)
    # Counted in grid lines, a frame's joints are a lattice, and its diagonal planes cut the fewest.
    lines = np.array([np.unique(axis, return_inverse=True)[1] for axis in points.T])
    lines = lines[lines.any(axis=1)]
    diagonals = [(1, *signs) for signs in product((1, -1), repeat=len(lines) - 1)] if len(lines) > 1 else []
    # The node's own number serves as an axis too, for springs whose nodes are all in one place.
    axes = np.vstack([np.arange(count), lines, *(np.dot(diagonal, lines) for diagonal in diagonals)])
    nodes, neighbours = np.divmod(np.sort((edges * count + edges[::-1]).ravel()), count)
    graph = np.searchsorted(nodes, np.arange(count + 1)), neighbours
    order, ends, sides, room = np.arange(count), *np.zeros((3, count), np.intp)
    tallies = np.zeros((3, _MOST_PLANES), np.intp)
    KernelCall(_dissect, axes, 1 + len(lines), weights, *graph, _SMALLEST_PART, order, ends, sides, room, tallies)()
    return order, np.flatnonzero(ends)


@kernel
def _count_below(places: Ints, limit: int) -> int:
    count = 0
    for n in range(len(places)):
        count += places[n] < limit
    return count


@kernel
def _ranked(places: Ints, rank: int) -> int:
    """The one that would have that index if they were sorted."""
    low = high = places[0]
    for n in range(len(places)):
        low, high = min(low, places[n]), max(high, places[n])
    while low < high:
        middle = (low + high + 1) >> 1
        low, high = (middle, high) if _count_below(places, middle) <= rank else (low, middle - 1)
    return int(low)


@kernel
def _lay_planes(part: Ints, axes: Ints, sides: Ints, places: Ints, before: Ints) -> int:
    """Set the `sides` of the part's nodes, and count the nodes `before` each plane. It gives the number of planes."""
    each = len(_PERCENTILES) if len(part) > _LARGE_PART and len(axes) == _AXES_IN_SPACE else 1
    for n in range(len(part)):
        sides[part[n]] = 0
    for axis in range(len(axes)):
        for n in range(len(part)):
            places[n] = axes[axis, part[n]]
        for k in range(each):
            plane, limit = axis * each + k, _ranked(places, len(part) * _PERCENTILES[k] // 100)
            before[plane] = _count_below(places, limit)
            for n in range(len(part)):
                sides[part[n]] |= int(places[n] < limit) << plane
    return len(axes) * each


@kernel
def _best_cut(
    part: Ints, starts: Ints, neighbours: Ints, sides: Ints, crossed: Ints, tallies: Ints, planes: int, straight: int
) -> int:
    """Twice the plane, and 1 more if the cut lies before it. `crossed` gets the planes that each node's edges cross.

    The `tallies` of each plane are the sizes of its two cuts, and of all that lies before it. The first are `straight`.
    """
    tallies[:2] = 0
    for n in range(len(part)):
        own, crossed[n] = sides[part[n]], 0
        for edge in range(starts[part[n]], starts[part[n] + 1]):
            other = sides[neighbours[edge]]
            crossed[n] |= 0 if other == _IN_A_CUT else own ^ other
        for plane in range(planes if crossed[n] else 0):
            tallies[own >> plane & 1, plane] += crossed[n] >> plane & 1
    best, least = 0, math.inf
    for side in range(2):
        for plane in range(planes):
            before = tallies[2, plane]
            cost = tallies[side, plane] / (before * (len(part) - before) + 1)
            cost *= _COST_IF_STRAIGHT if plane < straight else 1.0
            if 4 * before >= len(part) and cost < least:
                best, least = 2 * plane + side, cost
    return best


@kernel
def _divide(part: Ints, plane: int, side: int, sides: Ints, room: Ints) -> tuple[int, int]:
    """Sort it into the first half, the second and the cut. `room` comes as `crossed`. It gives the halves' sizes."""
    first = second = 0
    for n in range(len(part)):
        is_before = sides[part[n]] >> plane & 1
        if is_before == side and room[n] >> plane & 1:
            sides[part[n]] = _IN_A_CUT
        else:
            first, second = first + is_before, second + 1 - is_before
        room[n] = part[n]
    a, b, c = 0, first, first + second
    for n in range(len(part)):
        if sides[room[n]] == _IN_A_CUT:
            part[c], c = room[n], c + 1
        elif sides[room[n]] >> plane & 1:
            part[a], a = room[n], a + 1
        else:
            part[b], b = room[n], b + 1
    return first, second


@kernel
def _dissect(
    axes: Ints,
    straight_axes: int,
    weights: Ints,
    starts: Ints,
    neighbours: Ints,
    smallest: int,
    order: Ints,
    ends: Ints,
    sides: Ints,
    room: Ints,
    tallies: Ints,
) -> None:
    """Each group is a run of `order`. Where one starts, `ends` has its end, and elsewhere 0."""
    start, ends[0] = 0, len(order)
    while start < len(order):
        part, weight = order[start : ends[start]], 0
        for n in range(len(part)):
            weight += weights[part[n]]
        if len(part) < 4 or weight <= smallest or sides[part[0]] == _IN_A_CUT:
            start = ends[start]
            continue
        planes = _lay_planes(part, axes, sides, room[: len(part)], tallies[2])
        straight = planes // len(axes) * straight_axes
        plane, side = divmod(_best_cut(part, starts, neighbours, sides, room, tallies, planes, straight), 2)
        first, second = _divide(part, plane, side, sides, room)
        place = start
        for size in (first, second, len(part) - first - second):
            if size:
                ends[place] = place + size
                place += size
