"""Four steps of each group, for each degree of freedom: where it and the time are least and greatest."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from interpreter.arrays import Floats, Ints
from interpreter.compiled import KernelCall, kernel

_VALUES_AT_ONCE = 2**16


class Thinned(NamedTuple):
    """Roughly the step of each row, and its times and values, (2, rows, degrees of freedom)."""

    steps: Ints
    points: NDArray[np.float32]


@kernel
def _extremes(numbers: Floats, first: int, end: int) -> tuple[int, int]:
    """The rows of the least and the greatest, the earlier one first."""
    low = high = first
    least = greatest = numbers[first]
    for row in range(first + 1, end):
        low, high = row if numbers[row] < least else low, row if numbers[row] > greatest else high
        least, greatest = min(least, numbers[row]), max(greatest, numbers[row])
    return min(low, high), max(low, high)


@kernel
def _pick(bounds: Ints, times: Floats, values: Floats, points: Floats) -> None:
    for group in range(len(bounds) - 1):
        first, end, a, b = int(np.uint64(bounds[group])), int(np.uint64(bounds[group + 1])), 0, 0
        for column in range(values.shape[1]):
            own = min(column, times.shape[1] - 1)
            if own == column:
                a, b = _extremes(times[:, own], first, end)
            c, d = _extremes(values[:, column], first, end)
            inner = max(a, c), min(b, d)
            for n, row in enumerate((min(a, c), min(inner), max(inner), max(b, d))):
                points[0, 4 * group + n, column] = times[row, own]
                points[1, 4 * group + n, column] = values[row, column]


def thinned(steps: Ints, times: NDArray[np.floating], values: NDArray[np.floating], group: int) -> Thinned:
    """`times` has a column for each of `values`, or one for all."""
    bounds = np.append(np.flatnonzero(np.diff(steps // group, prepend=-1)), len(steps))
    points = np.empty((2, 4 * (len(bounds) - 1), values.shape[1]), dtype=np.float32)
    at_once = _VALUES_AT_ONCE // max(group * values.shape[1], 1) + 1
    for start in range(0, len(bounds) - 1, at_once):
        own = bounds[start : start + at_once + 1]
        rows, kept = slice(own[0], own[-1]), np.empty((2, 4 * (len(own) - 1), values.shape[1]))
        KernelCall(_pick, own - own[0], *(np.ascontiguousarray(each[rows], float) for each in (times, values)), kept)()
        points[:, 4 * start : 4 * (start + at_once)] = kept
    return Thinned(np.linspace(steps[bounds[:-1]], steps[bounds[1:] - 1], 4, axis=1).astype(np.intp).ravel(), points)
