"""Sums and products on arrays that stay in place. The mechanics is written with these, as programs.

Each function gives an operation that writes into `out`, or with `add` adds to it. A factor may be a `cell`.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from interpreter.arrays import Floats, Ints, congruent, times
from interpreter.compiled import KernelCall, plain_kernel, scratch, variant_kernel


def _put(out: Floats, values: Any, add: bool) -> None:
    if add:
        out += values
    else:
        out[...] = values


def _flat(array: Any) -> Any:
    """A view, or the operation would work on a copy."""
    assert array.ndim == 1 or array.flags.c_contiguous
    return array if array.ndim == 1 else array.reshape(-1)


@variant_kernel(with_numpy=lambda out, x, factor, add: _put(out, x if factor == 1 else factor * x, add))
def _scaled(out: Floats, x: Floats, factor: float, add: bool) -> None:
    if add:
        for n in range(len(out)):
            out[n] += factor * x[n]
    else:
        for n in range(len(out)):
            out[n] = factor * x[n]


def scaled(out: Floats, x: Floats, factor: float | Floats = 1.0, add: bool = False) -> KernelCall:
    """factor × x."""
    assert out.size == x.size
    return KernelCall(_scaled, _flat(out), _flat(x), factor, add)


def zeroed(out: Floats) -> KernelCall:
    return scaled(out, np.zeros(out.size))


@variant_kernel(with_numpy=lambda out, factors, x, add: _put(out, factors[:, None] * x, add))
def _row_scaled(out: Floats, factors: Floats, x: Floats, add: bool) -> None:
    if out.shape[1] == 1:  # one long loop can use vector instructions
        for n in range(len(out)):
            out[n, 0] = factors[n] * x[n, 0] + (out[n, 0] if add else 0.0)
        return
    for n in range(len(out)):
        for i in range(out.shape[1]):
            out[n, i] = factors[n] * x[n, i] + (out[n, i] if add else 0.0)


def row_scaled(out: Floats, factors: Floats, x: Floats, add: bool = False) -> KernelCall:
    """factors[n] × x[n], where x[n] is a number, a vector or a matrix."""
    assert out.size == x.size
    shape = factors.size, out.size // max(factors.size, 1)
    out, x = (each if each.shape == shape else _flat(each).reshape(shape) for each in (out, x))
    return KernelCall(_row_scaled, out, _flat(factors), x, add)


@variant_kernel(with_numpy=lambda out, weights, rows: weights.dot(rows, out))
def _combination(out: Floats, weights: Floats, rows: Floats) -> None:
    out[:] = 0.0
    for row in range(len(rows)):
        for n in range(len(out)):
            out[n] += weights[row] * rows[row, n]


def combination(out: Floats, weights: Floats, rows: Floats) -> KernelCall:
    """Σ weights[r] × rows[r]."""
    return KernelCall(_combination, out, weights, rows)


@variant_kernel(with_numpy=lambda out, x, y: np.divide(x, y, out))
def _quotient(out: Floats, x: Floats, y: Floats) -> None:
    for n in range(len(out)):
        out[n] = x[n] / y[n]


def quotient(out: Floats, x: Floats, y: Floats) -> KernelCall:
    """x / y, of vectors."""
    return KernelCall(_quotient, out, x, y)


@variant_kernel(with_numpy=lambda out, source, indices: _put(out, source[indices], False))
def _gathered(out: Floats, source: Floats, indices: Ints) -> None:
    for n in range(len(out)):
        out[n] = source[np.uint64(indices[n])]


def gathered(out: Floats, source: Floats, indices: Ints) -> KernelCall:
    """source[indices]."""
    assert out.size == indices.size
    return KernelCall(_gathered, _flat(out), _flat(source), indices.ravel())


@variant_kernel(with_numpy=lambda out, indices, x: out.put(indices, x))
def _placed(out: Floats, indices: Ints, x: Floats) -> None:
    for n in range(len(indices)):
        out[np.uint64(indices[n])] = x[n]


def placed(out: Floats, indices: Ints, x: Floats) -> KernelCall:
    """out[indices] = x."""
    assert x.size == indices.size
    return KernelCall(_placed, _flat(out), indices.ravel(), _flat(x))


@variant_kernel(with_numpy=lambda out, indices, x, factor: np.add.at(out, indices, x if factor == 1 else factor * x))
def _added_at(out: Floats, indices: Ints, x: Floats, factor: float) -> None:
    for n in range(len(indices)):
        out[np.uint64(indices[n])] += factor * x[n]


def added_at(out: Floats, indices: Ints, x: Floats, factor: float | Floats = 1.0) -> KernelCall:
    """out[indices] += factor × x, as often as an index occurs."""
    assert x.size == indices.size
    return KernelCall(_added_at, _flat(out), indices.ravel(), _flat(x), factor)


@variant_kernel(with_numpy=lambda out, indices, x, sources, factor: np.add.at(out, indices, factor * x[sources]))
def _added_from(out: Floats, indices: Ints, x: Floats, sources: Ints, factor: float) -> None:
    for n in range(len(indices)):
        out[np.uint64(indices[n])] += factor * x[np.uint64(sources[n])]


def added_from(out: Floats, indices: Ints, x: Floats, sources: Ints, factor: Floats) -> KernelCall:
    """out[indices] += factor × x[sources]."""
    return KernelCall(_added_from, _flat(out), indices, _flat(x), sources, factor)


@variant_kernel(
    with_numpy=lambda out, rows, columns, values, x, factor: np.add.at(out, rows, values * x[columns] * factor)
)
def _added_sparse(out: Floats, rows: Ints, columns: Ints, values: Floats, x: Floats, factor: float) -> None:
    for n in range(len(rows)):
        out[np.uint64(rows[n])] += values[n] * x[np.uint64(columns[n])] * factor


def added_sparse(
    out: Floats, rows: Ints, columns: Ints, values: Floats, x: Floats, factor: float | Floats = 1.0
) -> KernelCall:
    """out += factor × A x, for the matrix with those entries."""
    return KernelCall(_added_sparse, _flat(out), rows, columns, values, _flat(x), factor)


@variant_kernel(
    fixed_shapes=True, fuses_products=True, with_numpy=lambda out, matrices, x, add: _put(out, times(matrices, x), add)
)
def _product(out: Floats, matrices: Floats, x: Floats, add: bool) -> None:
    """A member's results are all found before any is written, or each would have to read `x` again."""
    totals = scratch(out.shape[1])
    for n in range(len(out)):
        for i in range(out.shape[1]):
            total = 0.0
            for j in range(x.shape[1]):
                total += matrices[n, i, j] * x[n, j]
            totals[i] = total
        if add:
            for i in range(out.shape[1]):
                totals[i] += out[n, i]
        for i in range(out.shape[1]):
            out[n, i] = totals[i]


def product(out: Floats, matrices: Floats, x: Floats, add: bool = False) -> KernelCall:
    """A x for each member of a batch: (n, k, m) and (n, m) give (n, k)."""
    assert matrices.shape == (*out.shape, x.shape[1])
    return KernelCall(_product, out, matrices, x, add)


def transposed_product(out: Floats, matrices: Floats, x: Floats, add: bool = False) -> KernelCall:
    """Aᵀ x for each member of a batch: (n, k, m) and (n, k) give (n, m)."""
    return product(out, matrices.swapaxes(1, 2), x, add)


@variant_kernel(
    fixed_shapes=True, fuses_products=True, with_numpy=lambda out, outer, inner: congruent(outer, inner, out)
)
def _congruence(out: Floats, outer: Floats, inner: Floats) -> None:
    size, ends = outer.shape[1:]
    shares, row = scratch(size), scratch(ends)
    for n in range(len(out)):
        for i in range(ends):
            for b in range(size):
                total = 0.0
                for a in range(size):
                    total += outer[n, a, i] * inner[n, a, b]
                shares[b] = total
            for j in range(ends):
                total = 0.0
                for b in range(size):
                    total += shares[b] * outer[n, b, j]
                row[j] = total
            for j in range(ends):
                out[n, i, j] = row[j]


def congruence(out: Floats, outer: Floats, inner: Floats) -> KernelCall:
    """Aᵀ k A for each member of a batch: (n, k, m) and (n, k, k) give (n, m, m)."""
    return KernelCall(_congruence, out, outer, inner)


@variant_kernel(with_numpy=lambda total, x, add: _put(total, x.dot(x), add))
def _squares(total: Floats, x: Floats, add: bool) -> None:
    total[0] = dot(x, x) + (total[0] if add else 0.0)


@variant_kernel(reorders_sums=True, with_numpy=np.dot)
def dot(x: Floats, y: Floats) -> float:
    total = 0.0
    for n in range(len(x)):
        total += x[n] * y[n]
    return total


def sum_of_squares(out: Floats, arrays: list[Floats]) -> list[KernelCall]:
    """`out` is a cell."""
    return [KernelCall(_squares, out.reshape(1), _flat(x), n > 0) for n, x in enumerate(arrays)]


@plain_kernel
def _both_finite(x: float, y: float) -> bool:
    return math.isfinite(x) and math.isfinite(y)


def is_finite(first: Floats, second: Floats) -> KernelCall:
    """It gives whether both cells are."""
    return KernelCall(_both_finite, first, second)


@plain_kernel
def _sum(x: float, y: float) -> float:
    return x + y


def sum_of(out: Floats, first: Floats, second: float | Floats) -> KernelCall:
    """Of cells."""
    return KernelCall(_sum, first, second).into(out)


def counted(count: Floats) -> KernelCall:
    """Add 1 to a cell."""
    return sum_of(count, count, 1.0)


@variant_kernel(with_numpy=lambda x, y, so_far: so_far + np.count_nonzero(x != y))
def _differences(x: Floats, y: Floats, so_far: float) -> float:
    for n in range(len(x)):
        so_far += x[n] != y[n]
    return so_far


def count_differences(out: Floats, pairs: list[tuple[Floats, Floats]]) -> list[KernelCall]:
    """Set the cell `out` to the number of places at which the vectors of each pair differ, if there are any pairs."""
    return [KernelCall(_differences, x, y, out if n else 0.0).into(out) for n, (x, y) in enumerate(pairs)]
