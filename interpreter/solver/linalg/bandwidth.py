"""The pattern of a matrix and the width of its band, as the textbooks count them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy import sparse

from interpreter.arrays import Ints
from interpreter.solver.equations.constraint_map import ConstraintMap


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
