"""Where each entry of each element's matrix goes in the matrix of the unknowns. It is worked out once for a model."""

from __future__ import annotations

import sys
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from interpreter.arrays import Floats, Ints
from interpreter.compiled import KernelCall, Operation, kernel
from interpreter.compiled.operations import (
    added_from,
    added_sparse,
)
from interpreter.solver.equations.constraint_map import ConstraintMap

# A large matrix is added up in pieces of so many entries, between which Ctrl-C is heard.
_PIECE = 100_000
# An array of more numbers always gets new pages from the system, and never memory that has been freed.
_LARGE = 2**22


class Entries(NamedTuple):
    """Entry `sources[n]` of a batch's flattened matrices, times `weights[n]`, adds to (rows[n], columns[n]).

    Without sources, the entries are taken in turn, and those with a row or a column of -1 are left out.
    """

    rows: Ints
    columns: Ints
    sources: Ints | None = None
    weights: Floats | None = None


def entries_of(dofs: Ints, constraints: ConstraintMap) -> Entries:
    size = dofs.shape[1]
    sole = constraints.sole_unknowns()
    if sole is not None:
        unknowns = sole[dofs]
        return Entries(unknowns[:, :, None], unknowns[:, None, :])
    places, rows, row_weights = constraints.spread(dofs.ravel())
    pairs, columns, column_weights = constraints.spread(dofs[places // size].ravel())
    first, second = np.divmod(pairs, size)
    return Entries(rows[first], columns, places[first] * size + second, row_weights[first] * column_weights)


@kernel
def _add_at(values: Floats, slots: Ints, terms: Floats) -> None:
    spare = len(values) - 1
    for n in range(len(slots)):
        if slots[n] != spare:
            values[np.uint64(slots[n])] += terms[n]


class Scatter:
    """Adds batches' matrices into a flat array. `slot_of` places an entry, or gives `length` to leave it out."""

    def __init__(self, entries: Sequence[Entries], slot_of: Callable[[Ints, Ints], Ints], length: int) -> None:
        self.length = length
        self._plans = []
        for rows, columns, sources, weights in entries:
            slots = slot_of(rows, columns)
            if sources is None:
                slots[rows[:, :, 0] < 0] = slots.swapaxes(1, 2)[columns[:, 0] < 0] = length
            self._plans.append((slots.ravel(), sources, weights))

    def reweigh(self, entries: Sequence[Entries]) -> None:
        """Take the weights of the same entries, after the constraints' coefficients have changed."""
        for (_, _, weights), own in zip(self._plans, entries, strict=True):
            if weights is not None:
                weights[...] = own.weights

    def zeros(self) -> Floats:
        if self.length > _LARGE and sys.platform == "linux":
            from interpreter.solver.linalg.pages import populated_zeros

            return populated_zeros(self.length + 1)
        # Adding into untouched pages, as those of np.zeros are, would fault twice on each: to read and to write.
        return np.full(self.length + 1, 0.0)

    def adding(self, values: Floats, number: int, matrices: Floats, factor: Floats) -> Operation:
        slots, sources, weights = self._plans[number]
        if sources is None or weights is None:
            # Adding to the spare slot would make each entry of the upper triangle wait for the last.
            sources = np.flatnonzero(slots < self.length)
            return added_from(values, slots[sources], matrices, sources, factor)
        return added_sparse(values, slots, sources, weights, matrices, factor)

    def add(self, values: Floats, number: int, matrices: Floats) -> None:
        slots, sources, weights = self._plans[number]
        flat = matrices.ravel()
        if self.length > _LARGE and sources is None:
            KernelCall(_add_at, values, slots, flat)()
            return
        terms = flat if sources is None or weights is None else flat[sources] * weights
        if len(slots) <= _PIECE:
            np.add.at(values, slots, terms)
            return
        for start in range(0, len(slots), _PIECE):
            np.add.at(values, slots[start : start + _PIECE], terms[start : start + _PIECE])


def dense_matrix(blocks: Sequence[tuple[Ints, Floats]], constraints: ConstraintMap) -> Floats:
    """Cᵀ K C, from each batch's degrees of freedom and matrices."""
    size = constraints.size
    scatter = Scatter([entries_of(dofs, constraints) for dofs, _ in blocks], lambda r, c: r * size + c, size * size)
    values = scatter.zeros()
    for number, (_, matrices) in enumerate(blocks):
        scatter.add(values, number, matrices)
    return values[:-1].reshape(size, size)
