"""LAPACK's banded solvers."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from scipy.linalg import lapack

from interpreter.arrays import Floats, Ints
from interpreter.solver.assembly import Entries, Scatter
from interpreter.solver.interruptible import banded_cholesky, in_background
from interpreter.solver.storage import Solve, Storage, ZeroPivot
from interpreter.threads import all_cores

_THREADED_OPERATIONS = 2e10
# From here on, a factorisation can take long enough for Ctrl-C to seem unheard.
_LONG_OPERATIONS = 2e9


class Banded(Storage):
    """The lower band, column by column. Cholesky, or LU if the matrix turns out not to be positive definite."""

    name = "banded"

    def __init__(self, positions: Ints, width: int, entries: Sequence[Entries]) -> None:
        self.size, self.width = len(positions), width
        self._positions, self._order = positions, np.argsort(positions)
        length = self.size * width

        def slot_of(rows: Ints, columns: Ints) -> Ints:
            rows, columns = positions[rows], positions[columns]
            return np.where(rows >= columns, columns * (width - 1) + rows, length)

        self.scatter = Scatter(entries, slot_of, length)
        self.diagonal = positions * width

    def factor(self, assemble: Callable[[], Floats]) -> Solve:
        if self.size * self.width**2 < _THREADED_OPERATIONS:
            return self._factor(assemble)
        with all_cores():
            return self._factor(assemble)

    def _factor(self, assemble: Callable[[], Floats]) -> Solve:
        positions, order = self._positions, self._order
        is_long = self.size * self.width**2 >= _LONG_OPERATIONS
        band = self._band(assemble())
        if is_long:
            failed = in_background(partial(banded_cholesky, band))
        else:
            band, failed = lapack.dpbtrf(band, lower=1, overwrite_ab=1)
        if not failed:
            return lambda loads: lapack.dpbtrs(band, loads[order], lower=1, overwrite_b=1)[0][positions]
        band = band[:0].copy()  # frees its memory
        return banded_lu(self._band(assemble()), positions)

    def _band(self, values: Floats) -> Floats:
        return values[:-1].reshape(self.size, self.width).T


def banded_lu(lower: Floats, positions: Ints) -> Solve:
    """For a symmetric matrix that needs pivoting, from its lower band."""
    (width, size), order = lower.shape, np.argsort(positions)
    half = width - 1
    # The top third of LAPACK's general band is room for pivoting.
    band = np.zeros((3 * half + 1, size), order="F")
    band[2 * half :] = lower
    for distance in range(1, width):
        band[2 * half - distance, distance:] = lower[distance, :-distance]
    by_lu = partial(lapack.dgbtrf, band, half, half, overwrite_ab=1)
    factors, pivots, failed = in_background(by_lu) if size * width**2 >= _LONG_OPERATIONS else by_lu()
    if failed:
        raise ZeroPivot
    return lambda loads: lapack.dgbtrs(factors, half, half, loads[order], pivots, overwrite_b=1)[0][positions]
