"""Sparse Cholesky factorisation of a large matrix, panel by panel."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from interpreter.arrays import Floats, Ints
from interpreter.compiled import KernelCall, Program, kernel, variant_kernel
from interpreter.compiled.kernels import independent
from interpreter.solver.equations.assembly import Entries, Scatter
from interpreter.solver.linalg.elimination import Elimination
from interpreter.solver.linalg.panels import Panels
from interpreter.solver.linalg.pivoting import with_pivoting
from interpreter.solver.linalg.storage import Solve, Storage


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


@variant_kernel(reorders_sums=True, fuses_products=True)
def _forward(panel: Floats, rows: Ints, own: Floats, x: Floats) -> None:
    """Below the panel's own rows, four are taken at a time."""
    width = len(own)
    whole = len(rows) - (len(rows) - width) % 4
    for i in range(width):
        line, total = panel[i * width :], 0.0
        for j in range(i):
            total += line[j] * own[j]
        own[i] = (own[i] - total) / line[i]
    for i in range(width, whole, 4):
        line, a, b, c, d = panel[i * width :], 0.0, 0.0, 0.0, 0.0
        for j in range(width):
            a, b = a + line[j] * own[j], b + line[width + j] * own[j]
            c, d = c + line[2 * width + j] * own[j], d + line[3 * width + j] * own[j]
        x[rows[i]] -= a
        x[rows[i + 1]] -= b
        x[rows[i + 2]] -= c
        x[rows[i + 3]] -= d
    for i in range(whole, len(rows)):
        line, total = panel[i * width :], 0.0
        for j in range(width):
            total += line[j] * own[j]
        x[rows[i]] -= total


@variant_kernel(fuses_products=True)
def _backward(panel: Floats, rows: Ints, own: Floats, x: Floats) -> None:
    """The rows below are read in the order in which they lie, which the processor foresees."""
    width = len(own)
    whole = len(rows) - (len(rows) - width) % 4
    for i in range(width, whole, 4):
        line, a, b, c, d = panel[i * width :], x[rows[i]], x[rows[i + 1]], x[rows[i + 2]], x[rows[i + 3]]
        for j in independent(0, width):
            own[j] -= line[j] * a + line[width + j] * b + line[2 * width + j] * c + line[3 * width + j] * d
    for i in range(whole, len(rows)):
        line, known = panel[i * width :], x[rows[i]]
        for j in independent(0, width):
            own[j] -= line[j] * known
    for i in range(width - 1, -1, -1):
        line = panel[i * width :]
        own[i] = known = own[i] / line[i]
        for j in independent(0, i):
            own[j] -= line[j] * known


@kernel
def _substitute(firsts: Ints, row_starts: Ints, rows: Ints, starts: Ints, factors: Floats, x: Floats) -> None:
    for s in range(len(firsts) - 1):
        _forward(factors[starts[s] :], rows[row_starts[s] : row_starts[s + 1]], x[firsts[s] : firsts[s + 1]], x)
    for s in range(len(firsts) - 2, -1, -1):
        _backward(factors[starts[s] :], rows[row_starts[s] : row_starts[s + 1]], x[firsts[s] : firsts[s + 1]], x)


@variant_kernel(reorders_sums=True, fuses_products=True)
def _substitute_four(firsts: Ints, row_starts: Ints, rows: Ints, starts: Ints, factors: Floats, x: Floats) -> None:
    """The same for x of (4, unknowns). Most of the time goes in fetching the factors, which four can share."""
    for s in range(len(firsts) - 1):
        own, width = x[:, firsts[s] : firsts[s + 1]], firsts[s + 1] - firsts[s]
        for i in range(row_starts[s + 1] - row_starts[s]):
            line, row = factors[starts[s] + i * width :], rows[row_starts[s] + i]
            a = b = c = d = 0.0
            for j in range(min(i, width)):
                a, b = a + line[j] * own[0, j], b + line[j] * own[1, j]
                c, d = c + line[j] * own[2, j], d + line[j] * own[3, j]
            share = 1 / line[i] if i < width else 1.0
            x[0, row], x[1, row] = (x[0, row] - a) * share, (x[1, row] - b) * share
            x[2, row], x[3, row] = (x[2, row] - c) * share, (x[3, row] - d) * share
    for s in range(len(firsts) - 2, -1, -1):
        own, width = x[:, firsts[s] : firsts[s + 1]], firsts[s + 1] - firsts[s]
        for i in range(row_starts[s + 1] - row_starts[s] - 1, -1, -1):
            line, row = factors[starts[s] + i * width :], rows[row_starts[s] + i]
            for k in range(4 if i < width else 0):
                own[k, i] /= line[i]
            a, b, c, d = x[0, row], x[1, row], x[2, row], x[3, row]
            for j in independent(0, min(i, width)):
                own[0, j], own[1, j] = own[0, j] - line[j] * a, own[1, j] - line[j] * b
                own[2, j], own[3, j] = own[2, j] - line[j] * c, own[3, j] - line[j] * d


class Cholesky:
    """The factors, as a `Solve`."""

    def __init__(self, positions: Ints, panels: Panels, factors: Floats) -> None:
        self._positions, self._x, self._four = positions, np.zeros(len(positions)), np.zeros((4, len(positions)))
        self._substituting = Program([KernelCall(_substitute, *panels[:4], factors, self._x)])
        self._substituting_four = Program([KernelCall(_substitute_four, *panels[:4], factors, self._four)])

    def __call__(self, loads: Floats) -> Floats:
        self._x[self._positions] = loads
        self._substituting.run()
        return self._x[self._positions]

    def each(self, loads: Floats) -> Floats:
        """For several loads, (cases, unknowns)."""
        solutions = np.empty_like(loads)
        for first in range(0, len(loads), 4):
            some = loads[first : first + 4]
            self._four[: len(some), self._positions], self._four[len(some) :] = some, 0.0
            self._substituting_four.run()
            solutions[first : first + 4] = self._four[: len(some)].take(self._positions, 1)
        return solutions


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
        return Cholesky(self._positions, self._panels, factors) if self._is_definite else None

    def is_definite(self) -> bool:
        return self._is_definite

    def _with_pivoting(self, values: Floats) -> Solve:
        panels, slots = self._panels, np.flatnonzero(values[:-1])
        panel = np.searchsorted(panels.starts, slots, side="right") - 1
        down, across = np.divmod(slots - panels.starts[panel], np.diff(panels.firsts)[panel])
        rows, columns = panels.rows[panels.row_starts[panel] + down], panels.firsts[panel] + across
        return with_pivoting(rows, columns, values[slots], self._positions)
