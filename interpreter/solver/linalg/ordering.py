"""Renumbering a small matrix for a narrow band. scipy can too, but takes longer to load than such a model to run."""

from __future__ import annotations

import numpy as np

from interpreter.arrays import Ints


def cuthill_mckee(size: int, edges: Ints) -> Ints:
    """The nodes in a breadth-first search from a far end, taking those with few neighbours first."""
    rows, columns = np.hstack([edges, edges[::-1]])
    degrees = np.bincount(rows, minlength=size)
    ranked, ends = columns[np.lexsort((columns, degrees[columns], rows))].tolist(), np.cumsum(degrees).tolist()
    neighbours = [ranked[start:end] for start, end in zip([0, *ends], ends, strict=False)]

    def search(first: int) -> list[int]:
        found, seen = [first], {first}
        for node in found:
            new = [other for other in neighbours[node] if other not in seen]
            seen.update(new)
            found += new
        return found

    order: dict[int, None] = {}
    for node in np.argsort(degrees, kind="stable").tolist():
        if node not in order:
            order |= dict.fromkeys(search(search(node)[-1]))
    return np.array([*order])
