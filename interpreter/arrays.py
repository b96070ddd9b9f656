"""Array types, and products over a whole batch."""

import math
from collections.abc import Sequence
from itertools import chain
from operator import attrgetter, countOf
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.intp]
Flags: TypeAlias = NDArray[np.bool_]
# einsum takes longer to start, and half as long for each member.
_FEW = 30
# The numbers in a line of the processor's cache.
CACHE_LINE = 8


def table_of(records: Sequence[object], *names: str) -> Floats:
    """Some fields of many records, (records, numbers). One field may be a tuple of numbers, if it is the only one."""
    read = attrgetter(*names)
    first = read(records[0])
    # Most often all have the same, and comparing is quicker than converting.
    if read(records[-1]) == first and countOf(map(read, records), first) == len(records):
        return np.tile(np.array(first, float), (len(records), 1))
    numbers = chain.from_iterable(map(read, records)) if isinstance(first, tuple) else map(read, records)
    return np.fromiter(numbers, float, len(records) * np.size(first)).reshape(len(records), -1)


def is_bounded(values: Floats) -> bool:
    """No NaN, and nothing so large that its square overflows, as it would in a norm or an energy."""
    flat = values.ravel()
    return math.isfinite(flat.dot(flat))


def times(matrices: Floats, vectors: Floats) -> Floats:
    """A x for each member of a batch: (n, k, m) and (n, m) give (n, k)."""
    product: Floats = (
        np.einsum("nkm,nm->nk", matrices, vectors) if len(vectors) > _FEW else np.matvec(matrices, vectors)
    )
    return product


def transposed_times(matrices: Floats, vectors: Floats) -> Floats:
    """Aᵀ x for each member of a batch: (n, k, m) and (n, k) give (n, m)."""
    product: Floats = (
        np.einsum("nkm,nk->nm", matrices, vectors) if len(vectors) > _FEW else np.vecmat(vectors, matrices)
    )
    return product


def congruent(outer: Floats, inner: Floats, out: Floats | None = None) -> Floats:
    """Aᵀ k A for each member of a batch: (n, k, m) and (n, k, k) give (n, m, m)."""
    product: Floats = np.matmul(outer.swapaxes(-1, -2), inner @ outer, out=out)
    return product


def reciprocal(values: Floats) -> Floats:
    """1/x, and 0 where x is 0: the compliance of a stiffness that a member may lack."""
    result = np.zeros(np.shape(values))
    np.divide(1.0, values, out=result, where=values != 0)
    return result


def summed(indices: Ints, values: Floats, size: int) -> Floats:
    """A vector of `size` entries, with each value added at its index."""
    total: Floats = np.bincount(indices, values, size) if len(indices) else np.zeros(size)  # type: ignore[assignment]
    return total


def starts_of(counts: Ints) -> Ints:
    return np.concatenate([[0], np.cumsum(counts)]).astype(np.intp)


def ranges_of(starts: Ints, counts: Ints) -> Ints:
    """Many runs of whole numbers, end to end."""
    offsets = starts_of(counts)
    return np.repeat(starts - offsets[:-1], counts) + np.arange(offsets[-1])


def sorted_set(numbers: Ints) -> Ints:
    """np.unique of whole numbers, in a fraction of its time."""
    ordered = np.sort(numbers)
    is_new = np.ones(len(ordered), dtype=np.bool_)
    is_new[1:] = ordered[1:] != ordered[:-1]
    return ordered[is_new]


def runs_of(first: int, *labels: Ints) -> Ints:
    """For each run of neighbours that have the same labels: its start and its end, counted from `first`, and those."""
    table = np.column_stack(labels)
    starts = np.flatnonzero(np.diff(table, axis=0, prepend=-1).any(axis=1))
    return np.column_stack([first + starts, first + np.append(starts, len(table))[1:], table[starts]])


def named(*fields: str | tuple[str, *tuple[int, ...]]) -> np.dtype[np.void]:
    """The type of a row of floats that have names. A field that is an array comes with its length: ("peaks", 2)."""
    layout = [(each, float, ()) if isinstance(each, str) else (each[0], float, each[1:]) for each in fields]
    return np.dtype(layout, align=True)


def aligned(size: int) -> Floats:
    """Zeros that start on a line of the processor's cache. A vector that straddles two takes twice as long to move."""
    room = np.zeros(size + CACHE_LINE)
    return room[-room.ctypes.data // room.itemsize % CACHE_LINE :][:size]
