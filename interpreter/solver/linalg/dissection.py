"""Nested dissection (George 1973): cut the structure in two, number the cut last, and do the same to each half."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product

import numpy as np

from interpreter.arrays import Floats, Ints

# In unknowns. Smaller parts would mean less fill, and more calls.
_SMALLEST_PART = 80
# In space, and in a part of so many nodes, it pays to try cuts on each side of the middle too.
_LARGE_PART = 150
_PERCENTILES = (50, 30, 37, 44, 56, 63, 70)
_AXES_IN_SPACE = 8
_BITS = (1 << np.arange(62))[:, None]


def dissected(points: Floats, weights: Ints, edges: Ints) -> Iterator[Ints]:
    """Groups of nodes, in the order of their elimination. `points` is (nodes, 3), and `edges` is (2, edges)."""
    # Counted in grid lines, a frame's joints are a lattice, and its diagonal planes cut the fewest.
    lines = np.array([np.unique(axis, return_inverse=True)[1] for axis in points.T])
    lines = lines[lines.any(axis=1)]
    diagonals = [(1, *signs) for signs in product((1, -1), repeat=len(lines) - 1)] if len(lines) > 1 else []
    # The node's own number serves as an axis too, for springs whose nodes are all in one place.
    axes = np.vstack([np.arange(len(points)), lines, *(np.dot(diagonal, lines) for diagonal in diagonals)])
    return _groups(np.arange(len(points)), axes.astype(np.int32), weights, edges[0], edges[1])


def _groups(nodes: Ints, axes: Ints, weights: Ints, a: Ints, b: Ints) -> Iterator[Ints]:
    """The edges join a to b, which count within `nodes`."""
    count = len(nodes)
    if count < 4 or weights[nodes].sum() <= _SMALLEST_PART:
        yield nodes
        return
    places = axes.take(nodes, axis=1)
    percentiles = _PERCENTILES if count > _LARGE_PART and len(axes) == _AXES_IN_SPACE else _PERCENTILES[:1]
    ranks = [count * percentile // 100 for percentile in percentiles]
    # A bit for each cut: whether the node lies before it, and whether it has a neighbour on the other side.
    halves = (places[:, None] < np.partition(places, ranks)[:, ranks, None]).reshape(-1, count)
    sides, crossed = _BITS[: len(halves), 0] @ halves, np.zeros(count, dtype=np.int64)
    crossing = np.flatnonzero(differences := sides[a] ^ sides[b])
    for ends in (a, b):
        np.bitwise_or.at(crossed, ends[crossing], differences[crossing])
    borders = crossed & _BITS[: len(halves)] != 0
    cuts, firsts = np.concatenate([borders & ~halves, borders & halves]), np.concatenate([halves, halves])
    sizes, before = cuts.sum(axis=1), firsts.sum(axis=1)
    best = np.where(4 * before >= count, sizes / (before * (count - before) + 1), np.inf).argmin()
    first, cut = firsts[best], cuts[best]
    for half in (first & ~cut, ~(first | cut)):
        within, numbers = np.flatnonzero(half[a] & half[b]), half.cumsum() - 1
        yield from _groups(nodes[half], axes, weights, numbers[a[within]], numbers[b[within]])
    yield nodes[cut]
