"""Renumbering a small matrix for a narrow band. scipy can too, but takes longer to load than such a model to run."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from interpreter.arrays import Ints, sorted_set
from interpreter.solver.equations.assembly import Entries


def joined_pairs(size: int, entries: Sequence[Entries]) -> tuple[Ints, Ints]:
    """The row and the column of each entry of the matrix, row by row."""
    keys = [np.where((e.rows < 0) | (e.columns < 0), 0, e.rows * size + e.columns).ravel() for e in entries]
    return np.divmod(sorted_set(np.concatenate(keys)), size)


def cuthill_mckee(size: int, rows: Ints, columns: Ints) -> Ints:
    """Each unknown's position in a breadth-first search from a far end, taking those with few neighbours first."""
    degrees = np.bincount(rows, minlength=size)
    ranked, ends = columns[np.lexsort((degrees[columns], rows))].tolist(), np.cumsum(degrees).tolist()
    neighbours = [ranked[start:end] for start, end in zip([0, *ends], ends, strict=False)]

    def search(first: int) -> list[int]:
        found, seen = [first], {first}
        for unknown in found:
            new = [other for other in neighbours[unknown] if other not in seen]
            seen.update(new)
            found += new
        return found

    order: dict[int, None] = {}
    for unknown in np.argsort(degrees, kind="stable").tolist():
        if unknown not in order:
            order |= dict.fromkeys(search(search(unknown)[-1]))
    return np.argsort([*order])
