"""Sparse Cholesky factorisation of a large matrix, panel by panel."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from interpreter.arrays import Floats, Ints
from interpreter.compiled import KernelCall, kernel
from interpreter.solver.equations.assembly import Entries, Scatter
from interpreter.solver.linalg.elimination import Elimination
from interpreter.solver.linalg.panels import Panels
from interpreter.solver.linalg.pivoting import with_pivoting
from interpreter.solver.linalg.storage import Solve, Storage
from interpreter.solver.linalg.substitution import Cholesky


@kernel
def _place_of(row: int, rows: Ints, low: int, high: int) -> int:
    while high - low > 1:
        middle = (low + high) >> 1
        low, high = (middle, high) if rows[np.uint64(middle)] <= row else (low, middle)
    return low


@kernel
def _find_slots(
    firsts: Ints, row_starts: Ints, rows: Ints, starts: Ints, panel_of: Ints, down: Ints, across: Ints, slots: Ints
) -> None:
    """For each pair of a row in down[n] and a column in across[n]."""
    for n in range(len(slots)):
        for i in range(down.shape[1]):
            row, last_panel, start = down[n, i], -1, 0
            for j in range(across.shape[1]):
                column, slots[n, i, j] = across[n, j], starts[-1]
                if 0 <= column <= row:
                    s = panel_of[column]
                    if s != last_panel:
                        is_own = row < firsts[s + 1]
                        place = (
                            row - firsts[s]
                            if is_own
                            else _place_of(row, rows, row_starts[s], row_starts[s + 1]) - row_starts[s]
                        )
                        last_panel, start = s, starts[s] + place * (firsts[s + 1] - firsts[s]) - firsts[s]
                    slots[n, i, j] = start + column


class Supernodal(Storage):
    name = "sparse"

    def __init__(self, positions: Ints, panels: Panels, entries: Sequence[Entries]) -> None:
        self._positions, self._panels = positions, panels
        self._elimination = Elimination(panels)
        self.scatter = Scatter(entries, self.slot_of, int(panels.starts[-1]))
        self.diagonal = self.slot_of(*[np.arange(len(positions))] * 2)
        self._is_definite = True

    def slot_of(self, rows: Ints, columns: Ints) -> Ints:
        """The spare slot for an entry that renumbering puts above the diagonal."""
        renumbered = np.append(self._positions, -1).astype(np.int32)
        down, across = (renumbered[each].reshape(len(each), max(each.shape[1:], default=1)) for each in (rows, columns))
        slots: Ints = np.empty((*down.shape, across.shape[1]), np.int32 if self._panels.starts[-1] < 2**31 else np.intp)
        KernelCall(_find_slots, *self._panels, down, across, slots)()
        return slots.reshape(np.broadcast_shapes(rows.shape, columns.shape))

    def factor(self, assemble: Callable[[], Floats]) -> Solve:
        return self.cholesky(assemble()) or self._with_pivoting(assemble())

    def cholesky(self, factors: Floats) -> Solve | None:
        """It overwrites the values. None if the matrix is not positive definite."""
        self._is_definite = self._elimination.run(factors)
        return Cholesky(self._positions, self._panels, self._elimination.halves, factors) if self._is_definite else None

    def is_definite(self) -> bool:
        return self._is_definite

    def _with_pivoting(self, values: Floats) -> Solve:
        panels, slots = self._panels, np.flatnonzero(values[:-1])
        panel = np.searchsorted(panels.starts, slots, side="right") - 1
        down, across = np.divmod(slots - panels.starts[panel], np.diff(panels.firsts)[panel])
        rows, columns = panels.rows[panels.row_starts[panel] + down], panels.firsts[panel] + across
        return with_pivoting(rows, columns, values[slots], self._positions)
