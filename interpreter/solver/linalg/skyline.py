"""L D Lᵀ within the envelope of a narrow matrix, as kernels: they join a program, and need no scipy."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import reduce

import numpy as np

from interpreter.arrays import Floats, Ints
from interpreter.compiled import BackEnd, KernelCall, Operation, Program, variant_kernel
from interpreter.solver.equations.assembly import Entries, Scatter
from interpreter.solver.linalg.ordering import cuthill_mckee, joined_pairs
from interpreter.solver.linalg.pivoting import with_pivoting
from interpreter.solver.linalg.storage import Solve, Storage

# For columns that are taller on average, a sparse factorisation is quicker.
_MOST_HEIGHT = 110
# A larger matrix keeps the script's own numbering, or else is left to the sparse factorisation.
_MOST_TO_RENUMBER = 6000
# There is no pivoting. That is safe while elimination takes no more than this many times its own size from a diagonal.
_MOST_GROWTH = 1e5


@variant_kernel(reorders_sums=True)
def _factor(starts: Ints, values: Floats, last_values: Floats, factors: Floats, taken: Floats) -> bool:
    """Column j, from its diagonal down, begins at starts[j]. It ends as 1/d and l. False if the matrix needs pivoting.

    The last entry of `taken` remembers that the factors are sound, and then the same values need no work.
    """
    size, is_same = len(starts) - 1, taken[-1] != 0
    for n in range(len(factors)):
        is_same &= values[n] == last_values[n]
    if is_same:
        return True
    for n in range(len(factors)):
        factors[n] = last_values[n] = values[n]
    for j in range(size + 1):
        taken[j] = 0.0
    for j in range(size):
        column = factors[starts[j] : starts[j + 1]]
        if not (0 < abs(column[0]) < np.inf and taken[j] <= _MOST_GROWTH * abs(values[starts[j]])):
            return False
        column[0] = inverse = 1 / column[0]
        for i in range(1, len(column)):
            if column[i] != 0:
                multiplier, below, later = column[i] * inverse, column[i:], factors[starts[j + i] :]
                taken[j + i] += abs(multiplier * column[i])
                for k in range(len(below)):
                    later[k] -= multiplier * below[k]
                column[i] = multiplier
    taken[-1] = 1.0
    return True


@variant_kernel(reorders_sums=True)
def _substitute(starts: Ints, factors: Floats, order: Ints, vector: Floats, x: Floats) -> None:
    for j in range(len(x)):
        x[j] = vector[order[j]]
    for j in range(len(x)):
        known, column, later = x[j], factors[starts[j] + 1 : starts[j + 1]], x[j + 1 :]
        for k in range(len(column)):
            later[k] -= column[k] * known
    for j in range(len(x) - 1, -1, -1):
        total, column, later = 0.0, factors[starts[j] + 1 : starts[j + 1]], x[j + 1 :]
        for k in range(len(column)):
            total += column[k] * later[k]
        x[j] = vector[order[j]] = x[j] * factors[starts[j]] - total


def _heights(positions: Ints, entries: Sequence[Entries]) -> Ints:
    """Of each column from its diagonal down, with the room that elimination fills."""
    own, renumbered = np.arange(len(positions), dtype=np.int32), np.append(positions, -1).astype(np.int32)
    reach = np.append(own, own[:1])
    for each in entries:
        rows, columns = renumbered[each.rows], renumbered[each.columns].ravel()
        last = np.repeat(reduce(np.maximum, rows[:, :, 0].T), rows.shape[1]) if rows.ndim > 1 else rows
        np.maximum.at(reach, columns, last)
    return np.asarray(np.maximum.accumulate(reach[:-1]) - own + 1, dtype=np.intp)


def skyline_for(size: int, entries: Sequence[Entries]) -> Skyline | None:
    """Nothing if the matrix is too wide for it."""
    numberings = [np.arange(size)]
    if 3 < size <= _MOST_TO_RENUMBER:
        numberings.append(size - 1 - cuthill_mckee(size, *joined_pairs(size, entries)))
    shapes = [(positions, _heights(positions, entries)) for positions in numberings]
    positions, heights = min(shapes, key=lambda shape: int(shape[1] @ shape[1]))
    return Skyline(positions, heights, entries) if heights @ heights <= size * _MOST_HEIGHT**2 else None


class Skyline(Storage):
    name = "skyline"
    notices_repeats = True

    def __init__(self, positions: Ints, heights: Ints, entries: Sequence[Entries]) -> None:
        self._positions, self._order, self._heights = positions, np.argsort(positions), heights
        starts: Ints = np.concatenate([[0], np.cumsum(heights)])
        self._starts = starts

        def slot_of(rows: Ints, columns: Ints) -> Ints:
            rows, columns = positions[rows], positions[columns]
            slots: Ints = (starts[columns] - columns) + rows
            np.copyto(slots, starts[-1], where=rows < columns)
            return slots

        self.scatter = Scatter(entries, slot_of, int(starts[-1]))
        self.diagonal = starts[positions]
        self._last_factors: Floats | None = None

    def factor(self, assemble: Callable[[], Floats]) -> Solve:
        return self.refactoring(assemble(), [], BackEnd())()

    def refactoring(self, values: Floats, assembling: list[Operation], back_end: BackEnd) -> Callable[[], Solve]:
        size = len(self._order)
        (last_values, factors), (vector, work) = np.zeros((2, self.scatter.length)), np.zeros((2, size))
        factoring = Program(
            [*assembling, KernelCall(_factor, self._starts, values, last_values, factors, np.zeros(size + 1))], back_end
        )
        substituting = Program([KernelCall(_substitute, self._starts, factors, self._order, vector, work)], back_end)

        def solve(loads: Floats) -> Floats:
            vector[...] = loads
            substituting.run()
            return vector.copy()

        def refactor() -> Solve:
            self._last_factors = factors if factoring.run() else None
            return self._with_pivoting(values) if self._last_factors is None else solve

        return refactor

    def is_definite(self) -> bool:
        """A positive definite matrix never needs pivoting."""
        return self._last_factors is not None and bool(self._last_factors.take(self.diagonal).min() > 0)

    def _with_pivoting(self, values: Floats) -> Solve:
        columns = np.repeat(np.arange(len(self._heights)), self._heights)
        rows = np.arange(len(columns)) - self._starts[columns] + columns
        return with_pivoting(rows, columns, values[:-1], self._positions)
