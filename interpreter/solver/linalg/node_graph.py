"""Which nodes the elements join. Unknowns are ordered node by node, on a graph a fraction of the matrix's size."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from interpreter.arrays import Floats, Ints, ranges_of, sorted_set, starts_of
from interpreter.solver.equations.constraint_map import ConstraintMap
from interpreter.solver.equations.dofs import DofTable


class NodeGraph(NamedTuple):
    """Of the nodes that have unknowns: their places, (nodes, 3), their counts of unknowns, and (2, edges)."""

    points: Floats
    weights: Ints
    edges: Ints

    @property
    def entries(self) -> int:
        """Those of the matrix, in both triangles."""
        first, second = self.weights[self.edges]
        return int(2 * first @ second + self.weights @ self.weights)

    def positions_for(self, order: Ints) -> Ints:
        """Each unknown's position, once the nodes are in that order."""
        return np.argsort(ranges_of(starts_of(self.weights)[order], self.weights[order]))


def node_graph(batch_dofs: Sequence[Ints], dofs: DofTable, constraints: ConstraintMap) -> NodeGraph:
    nodes, owner, weights = np.unique(dofs.node_of[constraints.free], return_inverse=True, return_counts=True)
    return NodeGraph(dofs.positions[nodes], weights, _edges(batch_dofs, dofs, constraints, owner, len(nodes)))


def _edges(batch_dofs: Sequence[Ints], dofs: DofTable, constraints: ConstraintMap, owner: Ints, count: int) -> Ints:
    """The pairs of nodes whose unknowns some element joins. `owner` is the node of each unknown."""
    C, keys = constraints.C, [np.zeros(0, dtype=np.intp)]
    # A tied node stands for the nodes that it follows.
    tied, followed = np.divmod(sorted_set(dofs.node_of[C.rows] * count + owner[C.columns]), count)
    counts = np.bincount(tied, minlength=len(dofs.nodes))
    starts = starts_of(counts)
    # The one node that each stands for, or -1, if none follows several.
    sole = np.where(counts, np.append(followed, -1)[starts[:-1]], -1) if counts.max() < 2 else None

    def join(first: Ints, second: Ints) -> None:
        if sole is None:
            a, second = followed[ranges_of(starts[first], counts[first])], np.repeat(second, counts[first])
            a, b = np.repeat(a, counts[second]), followed[ranges_of(starts[second], counts[second])]
        else:
            a, b = sole[first], sole[second]
        low = np.minimum(a, b)
        keys.append(sorted_set((low * count + np.maximum(a, b))[(a != b) & (low >= 0)]))

    join(*[np.flatnonzero(counts > 1)] * 2)
    for each in batch_dofs:
        nodes = dofs.node_of.astype(np.int32)[each.T]
        for first, second in combinations(nodes[np.diff(nodes, axis=0, prepend=-1).any(axis=1)], 2):
            join(first, second)
    return np.array(np.divmod(sorted_set(np.concatenate(keys)), count))
