"""L D Lᵀ within the envelope of a narrow symmetric matrix, as kernels: they join a program, and need no scipy."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import reduce

import numpy as np

from interpreter.arrays import Floats, Ints
from interpreter.compiled import BackEnd, KernelCall, Operation, Program, variant_kernel
from interpreter.solver.equations.assembly import Entries, Scatter
from interpreter.solver.linalg.ordering import cuthill_mckee, joined_pairs
from interpreter.solver.linalg.pivoting import with_pivoting
from interpreter.solver.linalg.storage import InPlace, Refactoring, Solve, Storage

# For columns that are taller on average, a sparse factorisation is quicker.
_MOST_HEIGHT = 110
# A larger matrix keeps the script's own numbering, or else is left to the sparse factorisation.
_MOST_TO_RENUMBER = 6000
# There is no pivoting. That is safe while elimination takes no more than this many times its own size from a diagonal.
MOST_GROWTH = 1e5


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
        if not (0 < abs(column[0]) < np.inf and taken[j] <= MOST_GROWTH * abs(values[starts[j]])):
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


def narrow_envelope(size: int, entries: Sequence[Entries]) -> tuple[Ints, Ints] | None:
    """Each unknown's position, and the height of each column. Nothing if the matrix is too wide for a skyline."""
    numberings = [np.arange(size)]
    if 3 < size <= _MOST_TO_RENUMBER:
        numberings.append(size - 1 - cuthill_mckee(size, *joined_pairs(size, entries)))
    shapes = [(positions, _heights(positions, entries)) for positions in numberings]
    positions, heights = min(shapes, key=lambda shape: int(shape[1] @ shape[1]))
    return (positions, heights) if heights @ heights <= size * _MOST_HEIGHT**2 else None


def envelope_entries(starts: Ints) -> tuple[Ints, Ints]:
    """The row and the column of each value of the lower triangle."""
    columns = np.repeat(np.arange(len(starts) - 1), np.diff(starts))
    return np.arange(len(columns)) - starts[columns] + columns, columns


class Skyline(Storage):
    name = "skyline"
    notices_repeats = True
    # How many triangles are stored, and the kernels that work on them.
    _triangles = 1
    _kernels: tuple[Callable[..., bool], Callable[..., None]] = _factor, _substitute

    def __init__(self, positions: Ints, heights: Ints, entries: Sequence[Entries]) -> None:
        self._positions, self._order = positions, np.argsort(positions)
        self._starts: Ints = np.concatenate([[0], np.cumsum(heights)])
        self.scatter = Scatter(entries, self._slot_of, self._triangles * int(self._starts[-1]))
        self.diagonal = self._starts[positions]
        self._last_factors: Floats | None = None

    def _slot_of(self, rows: Ints, columns: Ints) -> Ints:
        rows, columns, starts = self._positions[rows], self._positions[columns], self._starts
        slots: Ints = (starts[columns] - columns) + rows
        np.copyto(slots, starts[-1], where=rows < columns)
        return slots

    def factor(self, assemble: Callable[[], Floats]) -> Solve:
        return self.refactoring(assemble(), [], BackEnd()).run()

    def refactoring(self, values: Floats, assembling: list[Operation], back_end: BackEnd) -> Refactoring:
        size = len(self._order)
        (last_values, factors), (vector, work) = np.zeros((2, self.scatter.length)), np.zeros((2, size))
        (factor, substitute), room = self._kernels, np.zeros(size + 1)
        factor_call = KernelCall(factor, self._starts, values, last_values, factors, room)
        substitute_call = KernelCall(substitute, self._starts, factors, self._order, vector, work)
        factoring, substituting = Program([*assembling, factor_call], back_end), Program([substitute_call], back_end)

        def solve(loads: Floats) -> Floats:
            vector[...] = loads
            substituting.run()
            return vector.copy()

        def refactor() -> Solve:
            self._last_factors = factors if factoring.run() else None
            return self._with_pivoting(values) if self._last_factors is None else solve

        def accept() -> Solve:
            self._last_factors = factors
            return solve

        return Refactoring(refactor, InPlace(assembling, factor_call, substitute_call, vector, accept))

    def is_definite(self) -> bool:
        """A positive definite matrix never needs pivoting."""
        return self._last_factors is not None and bool(self._last_factors.take(self.diagonal).min() > 0)

    def _with_pivoting(self, values: Floats) -> Solve:
        return with_pivoting(*envelope_entries(self._starts), values[:-1], self._positions)
