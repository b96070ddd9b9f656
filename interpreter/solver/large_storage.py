"""LAPACK's dense and banded solvers and SuperLU, chosen from the pattern of the matrix."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
from scipy import sparse

from interpreter.arrays import Floats, Ints
from interpreter.solver.assembly import Entries, Scatter
from interpreter.solver.banded import Banded
from interpreter.solver.constraint_map import ConstraintMap
from interpreter.solver.interruptible import in_background
from interpreter.solver.storage import Solve, Storage, ZeroPivot

# A band is the fastest up to these sizes, by a factor of 4 for a space frame, because LAPACK works on it in blocks.
_BAND_ENTRIES = 2e8
_ALWAYS_BAND_OPERATIONS = 2e8


def pattern(batch_dofs: Sequence[Ints], constraints: ConstraintMap) -> Any:
    """A sparse matrix with an entry wherever an element joins two unknowns, and on the diagonal."""
    size = constraints.size
    graph = sparse.eye_array(size, dtype=np.float32, format="csr")
    for dofs in batch_dofs:
        places, unknowns, _ = constraints.spread(dofs.ravel())
        ones = np.ones(len(places), dtype=np.float32)
        incidence = sparse.csr_array((ones, (places // dofs.shape[1], unknowns)), shape=(len(dofs), size))
        graph = graph + incidence.T.tocsr() @ incidence
    return graph


def column_heights(graph: Any, positions: Ints) -> Ints:
    """For each unknown, how far before it lies the first that it is joined to, if `positions` renumbers them."""
    return np.asarray(positions - np.minimum.reduceat(positions[graph.indices], graph.indptr[:-1]))


def narrow_numbering(graph: Any) -> Ints:
    """Each unknown's new position: by reverse Cuthill-McKee, unless the script's own order has a narrower band."""
    from scipy.sparse.csgraph import reverse_cuthill_mckee

    orders = [np.arange(graph.shape[0]), np.argsort(reverse_cuthill_mckee(graph, symmetric_mode=True))]
    return min(orders, key=lambda positions: ((heights := column_heights(graph, positions)).max(), heights.sum()))


def choose_storage(batch_dofs: Sequence[Ints], entries: Sequence[Entries], constraints: ConstraintMap) -> Storage:
    size = constraints.size
    graph = pattern(batch_dofs, constraints)
    positions = narrow_numbering(graph)
    heights = column_heights(graph, positions)
    width = int(heights.max()) + 1
    # A few long rows, as from a diaphragm, leave a band mostly empty.
    is_full = heights.mean() > 0.15 * width
    if size * width**2 < _ALWAYS_BAND_OPERATIONS or (is_full and size * width < _BAND_ENTRIES):
        return Banded(positions, width, entries)
    return Sparse(graph, entries)


class Sparse(Storage):
    name = "sparse"

    def __init__(self, graph: Any, entries: Sequence[Entries]) -> None:
        graph.sort_indices()
        self._graph = graph
        size = graph.shape[0]
        keys = np.repeat(np.arange(size), np.diff(graph.indptr)) * size + graph.indices
        self.scatter = Scatter(entries, lambda rows, columns: np.searchsorted(keys, rows * size + columns), len(keys))
        self.diagonal = np.searchsorted(keys, np.arange(size) * (size + 1))

    def factor(self, assemble: Callable[[], Floats]) -> Solve:
        from scipy.sparse.linalg import splu

        graph = self._graph
        matrix = sparse.csc_array((assemble()[:-1], graph.indices, graph.indptr), shape=graph.shape)
        by_lu = partial(splu, matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=1e-6, options={"SymmetricMode": True})
        try:
            factors = in_background(by_lu)
        except RuntimeError:
            raise ZeroPivot from None
        return lambda loads: np.asarray(factors.solve(loads), dtype=np.float64)
