"""The shape of a sparse Cholesky factor, as dense panels: some neighbouring columns, and the rows that they fill."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from interpreter.arrays import Ints, sorted_set
from interpreter.solver.equations.constraint_map import ConstraintMap
from interpreter.solver.equations.dofs import DofTable
from interpreter.solver.linalg.dissection import dissected

# A wide cut becomes several panels, so that Ctrl-C is heard between them.
_MOST_NODES = 96


class Panels(NamedTuple):
    """Panel s has the columns from firsts[s], and the rows rows[row_starts[s]:], of which its own come first.

    Its values lie row by row from starts[s]. All three end with a total. `panel_of` is for each column.
    """

    firsts: Ints
    row_starts: Ints
    rows: Ints
    starts: Ints
    panel_of: Ints


def _starts(counts: Ints | Sequence[int]) -> Ints:
    return np.concatenate([[0], np.cumsum(counts)]).astype(np.intp)


def _ranges(starts: Ints, counts: Ints) -> Ints:
    """Many runs of whole numbers, end to end."""
    offsets = _starts(counts)
    return np.repeat(starts - offsets[:-1], counts) + np.arange(offsets[-1])


def _edges(batch_dofs: Sequence[Ints], dofs: DofTable, constraints: ConstraintMap, owner: Ints, count: int) -> Ints:
    """The pairs of nodes whose unknowns some element joins. `owner` is the node of each unknown."""
    C, keys = constraints.C, [np.zeros(0, dtype=np.intp)]
    # A tied node stands for the nodes that it follows.
    tied, followed = np.divmod(sorted_set(dofs.node_of[C.rows] * count + owner[C.columns]), count)
    counts = np.bincount(tied, minlength=len(dofs.nodes))
    starts = _starts(counts)

    def join(first: Ints, second: Ints) -> None:
        a, second = followed[_ranges(starts[first], counts[first])], np.repeat(second, counts[first])
        a, b = np.repeat(a, counts[second]), followed[_ranges(starts[second], counts[second])]
        keys.append(sorted_set((np.minimum(a, b) * count + np.maximum(a, b))[a != b]))

    join(*[np.flatnonzero(counts > 1)] * 2)
    for each in batch_dofs:
        nodes = dofs.node_of.astype(np.int32)[each.T]
        for first, second in combinations(nodes[np.diff(nodes, axis=0, prepend=-1).any(axis=1)], 2):
            join(first, second)
    return np.array(np.divmod(sorted_set(np.concatenate(keys)), count))


def _filled(bounds: list[int], edges: Ints) -> list[Ints]:
    """For each panel, the later nodes that it is joined to once all before it have been eliminated."""
    panel_of = np.repeat(np.arange(len(bounds) - 1), np.diff(bounds))
    earlier, later = np.divmod(sorted_set(panel_of[edges.min(axis=0)] * bounds[-1] + edges.max(axis=0)), bounds[-1])
    parts = [[own] for own in np.split(later, np.searchsorted(earlier, np.arange(1, len(bounds) - 1)))]
    filled = []
    for own, end in zip(parts, bounds[1:], strict=True):
        nodes = own[0] if len(own) == 1 else sorted_set(np.concatenate(own))
        filled.append(nodes := nodes[nodes >= end])
        if len(nodes):
            parts[panel_of[nodes[0]]].append(nodes)
    return filled


def plan_panels(batch_dofs: Sequence[Ints], dofs: DofTable, constraints: ConstraintMap) -> tuple[Ints, Panels]:
    """Each unknown's new position, and the panels."""
    nodes, owner, weights = np.unique(dofs.node_of[constraints.free], return_inverse=True, return_counts=True)
    edges = _edges(batch_dofs, dofs, constraints, owner, len(nodes))
    groups = [
        group[start : start + _MOST_NODES]
        for group in dissected(dofs.positions[nodes], weights, edges)
        for start in range(0, len(group), _MOST_NODES)
    ]
    order, bounds = np.concatenate(groups), _starts([*map(len, groups)]).tolist()
    positions = np.argsort(_ranges(_starts(weights)[order], weights[order]))
    filled = _filled(bounds, np.argsort(order)[edges])
    in_panels = [
        np.concatenate([np.arange(*own), later]) for *own, later in zip(bounds, bounds[1:], filled, strict=False)
    ]
    listed, sizes, node_firsts = np.concatenate(in_panels), weights[order], _starts(weights[order])
    firsts, row_starts = node_firsts[bounds], _starts(sizes[listed])[_starts([*map(len, in_panels)])]
    widths, rows = np.diff(firsts), _ranges(node_firsts[listed], sizes[listed])
    starts, panel_of = _starts(widths * np.diff(row_starts)), np.repeat(np.arange(len(widths)), widths)
    return positions, Panels(firsts, row_starts, rows, starts, panel_of)
