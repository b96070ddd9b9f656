"""L D U within the envelope of a narrow unsymmetric matrix, as kernels: they join a program, and need no scipy.

The values are two skylines of one shape: the columns of the lower triangle, and then the rows of the upper.
"""

from __future__ import annotations

import numpy as np

from interpreter.arrays import Floats, Ints
from interpreter.compiled import variant_kernel
from interpreter.solver.linalg.pivoting import PivotedLU, from_triangles
from interpreter.solver.linalg.skyline import MOST_GROWTH, Skyline, envelope_entries
from interpreter.solver.linalg.storage import Solve


@variant_kernel(reorders_sums=True)
def _factor(starts: Ints, values: Floats, last_values: Floats, factors: Floats, pivots: Floats) -> bool:
    """Column j ends as 1/d and l, and row j as u. False if the matrix needs pivoting.

    Elimination takes from an entry no more than the geometric mean of its row's Σ l² |d| and its column's Σ u² |d|.
    The last entry of `pivots` remembers that the factors are sound, and then the same values need no work.
    """
    size, half, is_same = len(starts) - 1, starts[-1], pivots[-1] != 0
    for n in range(len(factors)):
        is_same &= values[n] == last_values[n]
    if is_same:
        return True
    for n in range(len(factors)):
        factors[n] = last_values[n] = values[n]
    pivots[-1], first = 0.0, 0
    lower_growth = upper_growth = 0.0
    for j in range(size):
        column, row = factors[starts[j] : starts[j + 1]], factors[half + starts[j] : half + starts[j + 1]]
        while starts[first + 1] - starts[first] <= j - first:
            first += 1
        from_lower = from_upper = 0.0
        for i in range(first, j):
            start, end = starts[i] + j - i, starts[i + 1]
            below, beside = factors[start:end], factors[half + start : half + end]
            if below[0] != 0 or beside[0] != 0:
                down, across = below[0] * pivots[i], beside[0] * pivots[i]
                from_lower += abs(down * below[0])
                from_upper += abs(across * beside[0])
                for k in range(len(below)):
                    column[k] -= across * below[k]
                for k in range(len(beside)):
                    row[k] -= down * beside[k]
        diagonal, pivots[j] = abs(values[starts[j]]), column[0]
        if not (0 < abs(column[0]) < np.inf and diagonal > 0):
            return False
        lower_growth, upper_growth = max(lower_growth, from_lower / diagonal), max(upper_growth, from_upper / diagonal)
        if not lower_growth * upper_growth <= MOST_GROWTH**2:
            return False
        inverse = 1 / column[0]
        for k in range(len(column)):
            column[k] *= inverse
            row[k] *= inverse
        column[0] = inverse
    pivots[-1] = 1.0
    return True


@variant_kernel(reorders_sums=True)
def _substitute(starts: Ints, factors: Floats, order: Ints, vector: Floats, x: Floats) -> None:
    half = starts[-1]
    for j in range(len(x)):
        x[j] = vector[order[j]]
    for j in range(len(x)):
        known, column, later = x[j], factors[starts[j] + 1 : starts[j + 1]], x[j + 1 :]
        for k in range(len(column)):
            later[k] -= column[k] * known
    for j in range(len(x) - 1, -1, -1):
        total, row, later = 0.0, factors[half + starts[j] + 1 : half + starts[j + 1]], x[j + 1 :]
        for k in range(len(row)):
            total += row[k] * later[k]
        x[j] = vector[order[j]] = x[j] * factors[starts[j]] - total


class SkylineLU(Skyline):
    _triangles = 2
    _kernels = _factor, _substitute
    _last_lu: PivotedLU | None = None

    def _slot_of(self, rows: Ints, columns: Ints) -> Ints:
        rows, columns, starts = self._positions[rows], self._positions[columns], self._starts
        return np.where(
            rows < columns, (starts[-1] + starts[rows] - rows) + columns, (starts[columns] - columns) + rows
        )

    def is_definite(self) -> bool:
        """A large skew part can call for pivoting, though every pivot is positive."""
        if self._last_factors is None and self._last_lu:
            return self._last_lu.has_positive_pivots()
        return super().is_definite()

    def _with_pivoting(self, values: Floats) -> Solve:
        self._last_lu, (lower, upper) = None, values[:-1].reshape(2, -1)
        self._last_lu = from_triangles(*envelope_entries(self._starts), lower, upper, self._positions)
        return self._last_lu.solve
