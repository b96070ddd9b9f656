"""A large unsymmetric matrix, K = S + W, with S symmetric and W skew.

Where W is small beside S, as in a corotational frame, K⁻¹ = Σ (-S⁻¹ W)ⁿ S⁻¹ needs only the Cholesky factors of S,
which cost a fraction of SuperLU's. Otherwise SuperLU factors K.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache

import numpy as np

from interpreter.arrays import Floats, Ints, sorted_set
from interpreter.compiled import KernelCall, Program, kernel
from interpreter.solver.equations.assembly import Entries, Scatter
from interpreter.solver.linalg.panels import Panels
from interpreter.solver.linalg.pivoting import PivotedLU, from_triangles
from interpreter.solver.linalg.storage import Solve, Storage
from interpreter.solver.linalg.supernodal import Supernodal

# Both are in the norm √(xᵀ S x). The error that is left, as a share of the solution:
_TOLERANCE = 1e-12
# and the greatest ratio of one term to the last at which the series is worth summing.
_MOST_RATIO = 0.25


@kernel
def _skew_loads(rows: Ints, columns: Ints, skew: Floats, x: Floats, out: Floats) -> None:
    """-W x, from the lower triangle of W."""
    for n in range(len(out)):
        out[n] = 0.0
    for n in range(len(skew)):
        out[rows[n]] -= skew[n] * x[columns[n]]
        out[columns[n]] += skew[n] * x[rows[n]]


def _joined_pairs(size: int, entries: Sequence[Entries]) -> tuple[Ints, Ints]:
    """The row and the column of each entry of the matrix, row by row."""
    keys = [np.where((e.rows < 0) | (e.columns < 0), 0, e.rows * size + e.columns).ravel() for e in entries]
    return np.divmod(sorted_set(np.concatenate(keys)), size)


class SparseUnsymmetric(Storage):
    """The values are the entries of the lower triangle, and then their mirror images in the same order."""

    name = "sparse"

    def __init__(self, positions: Ints, panels: Panels, entries: Sequence[Entries]) -> None:
        size, self._positions = len(positions), positions
        rows, columns = _joined_pairs(size, entries)
        self._rows, self._columns = rows, columns = rows[rows >= columns], columns[rows >= columns]
        keys = rows * size + columns

        def slot_of(down: Ints, across: Ints) -> Ints:
            pairs = np.maximum(down, across) * size + np.minimum(down, across)
            return np.asarray(np.searchsorted(keys, pairs) + len(keys) * (down < across))

        self.scatter = Scatter(entries, slot_of, 2 * len(keys))
        self.diagonal = slot_of(*[np.arange(size)] * 2)
        self._symmetric = Supernodal(positions, panels, [])
        is_below = positions[rows] > positions[columns]
        self._panel_slots = self._symmetric.slot_of(
            np.where(is_below, rows, columns), np.where(is_below, columns, rows)
        )
        self._last_lu: PivotedLU | None = None

    def factor(self, assemble: Callable[[], Floats]) -> Solve:
        lower, upper = assemble()[:-1].reshape(2, -1)
        upper[self.diagonal] = lower[self.diagonal]
        self._last_lu = None
        pivoted = cache(lambda: self._with_pivoting(lower, upper))
        symmetric = self._symmetric.scatter.zeros()
        symmetric[self._panel_slots] = (lower + upper) / 2
        if (solve := self._symmetric.cholesky(symmetric)) is None:
            del symmetric
            self._last_lu = pivoted()
            return self._last_lu.solve
        series = self._series(solve, (lower - upper) / 2)

        def by_series_or_lu(loads: Floats) -> Floats:
            solution = None if pivoted.cache_info().currsize else series(loads)
            return pivoted().solve(loads) if solution is None else solution

        return by_series_or_lu

    def is_definite(self) -> bool:
        """The pivots of K are positive if S is positive definite."""
        return self._last_lu is None or self._last_lu.has_positive_pivots()

    def _series(self, solve: Solve, skew: Floats) -> Callable[[Floats], Floats | None]:
        """Its sum for some loads, or None if it converges too slowly.

        S⁻¹ W is skew in the inner product of S, so the terms that are left add up to no more than the last one.
        """
        kept, (term, forces) = np.flatnonzero(skew), np.zeros((2, len(self._positions)))
        loading = Program([KernelCall(_skew_loads, self._rows[kept], self._columns[kept], skew[kept], term, forces)])

        def total(loads: Floats) -> Floats | None:
            term[...] = solution = solve(loads)
            first = energy = float(term @ loads)
            while energy > _TOLERANCE**2 * first:
                loading.run()
                term[...] = solve(forces)
                solution += term
                energy, before = float(term @ forces), energy
                if not energy <= _MOST_RATIO**2 * before:
                    return None
            return solution

        return total

    def _with_pivoting(self, lower: Floats, upper: Floats) -> PivotedLU:
        rows, columns = self._positions[self._rows], self._positions[self._columns]
        return from_triangles(rows, columns, lower, upper, self._positions)
