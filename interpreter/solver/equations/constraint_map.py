"""All constraints as one sparse map, u = C q + S g.

u are all the displacements, q the unknowns, and g the values that supports prescribe. The map is exact,
whatever the order in which supports and ties were chained.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from interpreter.arrays import Floats, Ints, ranges_of, starts_of, summed

# Pairs of a degree of freedom and its coefficient. The first is the one to eliminate, if it can be.
Equation: TypeAlias = Sequence[tuple[int, float]]
# Coefficients by degree of freedom, and under the key -1 - k that of the value of support k.
_Sum: TypeAlias = dict[int, float]
_CANCELLED = 1e-11


class Triplets(NamedTuple):
    """A sparse matrix that needs numpy alone."""

    rows: Ints
    columns: Ints
    values: Floats
    shape: tuple[int, int]

    @classmethod
    def of(cls, entries: Iterable[tuple[int, int, float]], shape: tuple[int, int]) -> Triplets:
        rows, columns, values = np.array(list(entries), dtype=float).reshape(-1, 3).T
        return cls(rows.astype(np.intp), columns.astype(np.intp), values.copy(), shape)

    @classmethod
    def of_rows(cls, rows: Sequence[Equation], size: int) -> Triplets:
        return cls.of(((row, *term) for row, terms in enumerate(rows) for term in terms), (len(rows), size))

    def times(self, vector: Floats) -> Floats:
        return summed(self.rows, self.values * vector[self.columns], self.shape[0])

    def transposed_times(self, vector: Floats) -> Floats:
        return summed(self.columns, self.values * vector[self.rows], self.shape[1])

    def dense(self) -> Floats:
        height, width = self.shape
        return summed(self.rows * width + self.columns, self.values, height * width).reshape(self.shape)


class ConstraintMap:
    def __init__(self, size: int, supports: Sequence[Equation], ties: Sequence[Equation]) -> None:
        elimination = _Elimination()
        for number, terms in enumerate(supports):
            if len(terms) == 1 and terms[0][1] == 1 and terms[0][0] not in elimination.solved:
                elimination.solved[terms[0][0]] = {-1 - number: 1.0}
            else:
                elimination.add([*terms, (-1 - number, -1.0)])
        for terms in ties:
            elimination.add(terms)
        solved = elimination.finished()
        is_free = np.ones(size, dtype=bool)
        is_free[list(solved)] = False
        # The degree of freedom of each unknown, and the unknown of each degree of freedom, or -1.
        self.free: Ints = np.flatnonzero(is_free)
        self.unknown_of: Ints = np.where(is_free, np.cumsum(is_free) - 1, -1)
        self.size = len(self.free)

        entries = [(dof, key, value) for dof, terms in solved.items() for key, value in terms.items()]
        tied = Triplets.of((entry for entry in entries if entry[1] >= 0), (size, size))
        rows = np.concatenate([self.free, tied.rows])
        order = np.argsort(rows, kind="stable")
        columns = self.unknown_of[np.concatenate([self.free, tied.columns])]
        values = np.concatenate([np.ones(self.size), tied.values])
        self.C = Triplets(rows[order], columns[order], values[order], (size, self.size))
        self.S = Triplets.of(((dof, -1 - key, value) for dof, key, value in entries if key < 0), (size, len(supports)))
        # The equations themselves: G u = g, and H u = 0.
        self.G, self.H = Triplets.of_rows(supports, size), Triplets.of_rows(ties, size)
        # No equation follows from others, so no values of the supports can contradict each other.
        self.supports_are_independent = len(solved) == len(supports) + len(ties)
        self._selects = not len(tied.rows)

    def reduce(self, forces: Floats) -> Floats:
        """Cᵀ f."""
        return forces[self.free] if self._selects else self.C.transposed_times(forces)

    def expand(self, unknowns: Floats) -> Floats:
        """C q."""
        if not self._selects:
            return self.C.times(unknowns)
        full = np.zeros(self.C.shape[0])
        full[self.free] = unknowns
        return full

    def carry_followers(self, values: Floats, changed: int | Ints) -> None:
        """In place: bring in line those that are tied to some degrees of freedom whose values have changed."""
        followers = self.C.rows[np.isin(self.C.columns, self.unknown_of[changed])]
        values[followers] = (self.expand(values[self.free]) + self.S.times(self.G.times(values)))[followers]

    def spread(self, dofs: Ints) -> tuple[Ints, Ints, Floats]:
        """The entries of the rows `dofs` of C: for each, its place in `dofs`, its unknown and its value."""
        counts = np.bincount(self.C.rows, minlength=self.C.shape[0])
        places = np.repeat(np.arange(len(dofs)), counts[dofs])
        entries = ranges_of(starts_of(counts)[dofs], counts[dofs])
        return places, self.C.columns[entries], self.C.values[entries]

    def sole_unknowns(self) -> Ints | None:
        """If each degree of freedom simply equals one unknown or none: that unknown, or -1."""
        if np.any(self.C.values != 1) or np.any(np.diff(self.C.rows) == 0):
            return None
        unknowns = np.full(self.C.shape[0], -1)
        unknowns[self.C.rows] = self.C.columns
        return unknowns


class _Elimination:
    """Gauss-Jordan on sparse rows. A row is brought up to date only when it is needed, so long chains stay cheap."""

    def __init__(self) -> None:
        self.solved: dict[int, _Sum] = {}

    def finished(self) -> dict[int, _Sum]:
        """Each eliminated degree of freedom, in terms of free ones."""
        self._refresh(dof for dof, terms in self.solved.items() if max(terms, default=-1) >= 0)
        return self.solved

    def add(self, equation: Equation) -> None:
        self._refresh(dof for dof, _ in equation)
        terms = self._substituted(equation)
        candidates = [key for key in terms if key >= 0]
        if not candidates:
            return  # it repeats earlier ones; whether it agrees with them shows when supports are moved
        pivot = max(candidates, key=lambda key: abs(terms[key]))
        if abs(terms.get(equation[0][0], 0.0)) >= 1e-6 * abs(terms[pivot]):
            pivot = equation[0][0]
        scale = -terms.pop(pivot)
        self.solved[pivot] = {key: value / scale for key, value in terms.items()}

    def _refresh(self, dofs: Iterable[int]) -> None:
        """Rid these rows of all that has been eliminated since they were written, the deepest first."""
        solved = self.solved
        pending = [(dof, False) for dof in dofs if dof in solved]
        while pending:
            dof, is_ready = pending.pop()
            if is_ready:
                solved[dof] = self._substituted(solved[dof].items())
            elif stale := [(key, False) for key in solved[dof] if key in solved]:
                pending += [(dof, True), *stale]

    def _substituted(self, equation: Iterable[tuple[int, float]]) -> _Sum:
        total: _Sum = {}
        largest: _Sum = {}
        for dof, coefficient in equation:
            for key, value in self.solved.get(dof, {dof: 1.0}).items():
                total[key] = total.get(key, 0.0) + coefficient * value
                largest[key] = max(largest.get(key, 0.0), abs(coefficient * value))
        return {key: value for key, value in total.items() if abs(value) > _CANCELLED * largest[key]}
