"""LU with pivoting, for the matrices that the quicker factorisations cannot take."""

from __future__ import annotations

from functools import partial

import numpy as np

from interpreter.arrays import Floats, Ints
from interpreter.solver.linalg.interruptible import in_background
from interpreter.solver.linalg.storage import NUMPY_LIMIT, Solve, ZeroPivot, by_inverse


def with_pivoting(rows: Ints, columns: Ints, values: Floats, positions: Ints) -> Solve:
    """From the lower triangle of a symmetric matrix, whose unknowns `positions` has renumbered for little fill."""
    size, order = len(positions), np.argsort(positions)
    if size <= NUMPY_LIMIT:
        dense = np.zeros((size, size))
        dense[order[rows], order[columns]] = dense[order[columns], order[rows]] = values
        return by_inverse(dense)
    from scipy import sparse
    from scipy.sparse.linalg import splu

    lower = sparse.csc_array((np.where(rows == columns, values / 2, values), (rows, columns)), shape=(size, size))
    matrix = sparse.csc_array(lower + lower.T)
    try:
        factors = in_background(partial(splu, matrix, "NATURAL", 1e-6, options={"SymmetricMode": True}))
    except RuntimeError:
        raise ZeroPivot from None
    return lambda loads: np.asarray(factors.solve(loads[order]), dtype=np.float64)[positions]
