"""Solving with a Cholesky factor that lies in panels."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np

from interpreter.arrays import Flags, Floats, Ints
from interpreter.compiled import KernelCall, Operation, Program, kernel, run_once, variant_kernel
from interpreter.compiled.kernels import independent
from interpreter.compiled.parallel import beside_python, on_threads
from interpreter.solver.linalg.panels import Panels
from interpreter.threads import count_threads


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
def _substitute(
    firsts: Ints, row_starts: Ints, rows: Ints, starts: Ints, factors: Floats, panels: Ints, is_forward: bool, x: Floats
) -> None:
    for n in range(len(panels)):
        s = panels[n if is_forward else len(panels) - 1 - n]
        panel, own_rows, own = (
            factors[starts[s] :],
            rows[row_starts[s] : row_starts[s + 1]],
            x[firsts[s] : firsts[s + 1]],
        )
        if is_forward:
            _forward(panel, own_rows, own, x)
        else:
            _backward(panel, own_rows, own, x)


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
    """The factors, as a `Solve`. `halves` are the panels of two parts that do not meet, or nothing."""

    def __init__(self, positions: Ints, panels: Panels, halves: Sequence[Ints], factors: Floats) -> None:
        self._positions, self._panels, self._halves, self._factors = positions, panels, halves, factors
        self._running: Callable[[list[Operation]], None] = on_threads if halves and count_threads() > 1 else run_once
        self._x, self._four = np.zeros(len(positions)), np.zeros((4, len(positions)))
        rest = np.delete(np.arange(len(panels.firsts) - 1), np.concatenate([np.zeros(0, np.intp), *halves]))
        self._through_rest = Program([self._through(rest, is_forward, self._x) for is_forward in (True, False)])
        self._substituting_four = Program([KernelCall(_substitute_four, *panels[:4], factors, self._four)])

    def __call__(self, loads: Floats) -> Floats:
        x = self._x
        x[self._positions] = loads
        if not self._halves:
            self._through_rest.run()
            return x[self._positions]
        # Both halves add to the loads of the rest. The second has a vector of its own for that.
        (forward, backward), second, is_of_second = self._through_halves
        second[:] = np.where(is_of_second, x, 0.0)
        x[is_of_second] = 0.0
        self._running(forward)
        x += second
        self._through_rest.run()
        self._running(backward)
        return x[self._positions]

    def _through(self, panels: Ints, is_forward: bool, x: Floats) -> KernelCall:
        return KernelCall(_substitute, *self._panels[:4], self._factors, panels, is_forward, x)

    @cached_property
    def _through_halves(self) -> tuple[tuple[list[Operation], list[Operation]], Floats, Flags]:
        second, (one, other) = np.zeros(len(self._x)), self._halves
        forward = [beside_python([self._through(*each)]) for each in ((one, True, self._x), (other, True, second))]
        backward = [beside_python([self._through(half, False, self._x)]) for half in self._halves]
        return (forward, backward), second, np.isin(self._panels.panel_of, other)

    def each(self, loads: Floats) -> Floats:
        """For several loads, (cases, unknowns)."""
        solutions = np.empty_like(loads)
        for first in range(0, len(loads), 4):
            some = loads[first : first + 4]
            self._four[: len(some), self._positions], self._four[len(some) :] = some, 0.0
            self._substituting_four.run()
            solutions[first : first + 4] = self._four[: len(some)].take(self._positions, 1)
        return solutions
