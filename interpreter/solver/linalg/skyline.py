"""A narrow matrix within its envelope. It is factored by kernels, which join a program and need no scipy."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import reduce

import numpy as np

from interpreter.arrays import Floats, Ints, aligned
from interpreter.compiled import KernelCall, Operation, Program, When, assigned, cell
from interpreter.solver.equations.assembly import Entries, Scatter
from interpreter.solver.linalg.node_graph import NodeGraph
from interpreter.solver.linalg.ordering import cuthill_mckee
from interpreter.solver.linalg.pivoting import PivotedLU, from_triangles
from interpreter.solver.linalg.skyline_kernels import BLOCK, factor, is_positive, substitute, take_values
from interpreter.solver.linalg.storage import Factors, Solve, Storage

# For columns that are taller on average, a sparse factorisation is quicker.
_MOST_HEIGHT = 110
# So many times that, if the matrix itself fills much of them, as in a slender solid. Dissection would only add fill.
_IF_WELL_FILLED = 2
# A larger matrix keeps the script's own numbering, or else is left to the sparse factorisation.
_MOST_TO_RENUMBER = 6000
# So many slots stay in the cache.
_AT_ONCE = 30_000


def _heights(positions: Ints, entries: Sequence[Entries]) -> Ints:
    """Of each column from its diagonal down, with the room that elimination fills."""
    own, renumbered = np.arange(len(positions), dtype=np.int32), np.append(positions, -1).astype(np.int32)
    reach = np.append(own, own[:1])
    for each in entries:
        rows, columns = renumbered[each.rows], renumbered[each.columns].ravel()
        last = np.repeat(reduce(np.maximum, rows[:, :, 0].T), rows.shape[1]) if rows.ndim > 1 else rows
        np.maximum.at(reach, columns, last)
    return np.asarray(np.maximum.accumulate(reach[:-1]) - own + 1, dtype=np.intp)


def narrow_envelope(size: int, entries: Sequence[Entries], graph: Callable[[], NodeGraph]) -> tuple[Ints, Ints] | None:
    """Each unknown's position, and the height of each column. Nothing if the matrix is too wide for a skyline."""
    numberings = [np.arange(size)]
    if 3 < size <= _MOST_TO_RENUMBER:
        nodes = graph()
        numberings.append(size - 1 - nodes.positions_for(cuthill_mckee(len(nodes.weights), nodes.edges)))
    shapes = [(positions, _heights(positions, entries)) for positions in numberings]
    positions, heights = min(shapes, key=lambda shape: int(shape[1] @ shape[1]))
    height = math.sqrt(heights @ heights / size)
    is_narrow = height <= _MOST_HEIGHT or (
        height <= _IF_WELL_FILLED * _MOST_HEIGHT and height <= 3 * graph().entries / size
    )
    return (positions, heights) if is_narrow else None


class Skyline(Storage):
    """The values are (blocks, triangles, columns, rows), as `skyline_kernels` describes."""

    name = "skyline"
    is_plainly_definite: Floats

    def __init__(self, positions: Ints, heights: Ints, entries: Sequence[Entries], symmetric: bool) -> None:
        self._positions, self._triangles, size = positions, 2 - symmetric, len(positions)
        firsts = np.arange(0, size, BLOCK)
        lowest = (np.arange(size) + heights - 1)[np.minimum(firsts + BLOCK, size) - 1]
        self._starts: Ints = np.concatenate([[0], np.cumsum((lowest - firsts) // BLOCK + 1)])
        self._length = self._triangles * int(self._starts[-1]) * BLOCK**2
        self.scatter = Scatter(entries, self._slot_of, self._length)
        self.diagonal = self._slot_of(*[np.arange(size)] * 2)
        # Of the last factorisation: whether it did without pivoting, and if not, its factors.
        self._sign, self._pivoted = cell(), list[PivotedLU]()
        self.is_plainly_definite = cell()

    def _slot_of(self, rows: Ints, columns: Ints) -> Ints:
        step, (block, within) = self._triangles * BLOCK**2, np.divmod(self._positions, BLOCK)
        # In the lower triangle a slot is the sum of a part for its row and a part for its column.
        down, across = block * step + within, (self._starts[block] - block) * step + within * BLOCK
        slots: Ints = np.empty(np.broadcast_shapes(rows.shape, columns.shape), np.intp)
        count = _AT_ONCE // math.prod(slots.shape[1:]) + 1
        for start in range(0, len(slots), count):
            some = slice(start, start + count)
            row_parts, mirrored_parts = down[rows[some]], down[columns[some]]
            mirrored = self._length if step == BLOCK**2 else mirrored_parts + across[rows[some]] + BLOCK**2
            slots[some] = np.where(row_parts < mirrored_parts, mirrored, row_parts + across[columns[some]])
        return slots

    def factor(self, assemble: Callable[[], Floats]) -> Solve:
        factors = self.in_place(assemble())
        Program(factors.factoring).run()
        return factors

    def in_place(self, values: Floats) -> Factors:
        """The same values are not factored twice in a row."""
        size, columns, shape = len(self._positions), len(self._starts) - 1, (-1, self._triangles, BLOCK, BLOCK)
        last_values, triangles = aligned(self._length), aligned(self._length).reshape(shape)
        last_values[:] = np.nan
        (inverse, x), taken = np.zeros((2, columns, BLOCK)), np.zeros((columns, self._triangles, BLOCK))
        is_new, sign, pivoted = cell(), cell(), list[PivotedLU]()
        eliminating = KernelCall(factor, self._starts, size, last_values.reshape(shape), triangles, inverse, taken)

        def factor_with_pivoting() -> None:
            pivoted.clear()
            self._pivoted = pivoted
            pivoted.append(self._with_pivoting(values[:-1].reshape(shape)))

        def solving(out: Floats, loads: Floats) -> list[Operation]:
            substituting = KernelCall(substitute, self._starts, triangles, inverse, self._positions, loads, out, x)
            return [When(sign, [substituting], [lambda: np.copyto(out, pivoted[0].solve(loads))])]

        factoring: list[Operation] = [
            KernelCall(take_values, values, last_values, triangles.reshape(-1)).into(is_new),
            When(is_new, [eliminating.into(sign)]),
            assigned(self._sign, sign),
            KernelCall(is_positive, sign).into(self.is_plainly_definite),
            When(sign, [], [factor_with_pivoting]),
        ]
        return Factors(factoring, solving, size)

    def is_definite(self) -> bool:
        """A positive definite matrix never needs pivoting. A large skew part can call for it, with positive pivots."""
        if not self._sign and self._triangles == 2 and self._pivoted:
            return self._pivoted[0].has_positive_pivots()
        return bool(self.is_plainly_definite)

    def _with_pivoting(self, values: Floats) -> PivotedLU:
        block, column, row = np.nonzero(values.any(axis=1))
        across = np.searchsorted(self._starts, block, side="right") - 1
        rows, columns = (across + block - self._starts[across]) * BLOCK + row, across * BLOCK + column
        lower, upper = values[block, 0, column, row], values[block, -1, column, row]
        return from_triangles(rows, columns, lower, upper, self._positions)
