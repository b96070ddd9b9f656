"""L D U within the envelope of a narrow matrix, in blocks of 4 by 4, whose columns are the processor's vectors.

A triangle is (blocks, 4 columns, 4 rows). Its block column K begins at starts[K], with the block on the diagonal. The
upper triangle is kept transposed, so both have one shape. A symmetric matrix has one triangle, which serves as both.
The triangles end as L D and (D U)ᵀ, and `inverse` as 1/D.
"""

import math
from typing import TypeAlias

import numpy as np

from interpreter.arrays import Floats, Ints
from interpreter.compiled import kernel, scratch, variant_kernel

BLOCK = 4
# There is no pivoting. That is safe while elimination takes no more than this many times its own size from a diagonal.
_MOST_GROWTH = 1e5
_Column: TypeAlias = tuple[float, float, float, float]
_Block: TypeAlias = tuple[_Column, _Column, _Column, _Column]


@kernel
def _read(column: Floats) -> _Column:
    return column[0], column[1], column[2], column[3]


@kernel
def _write(column: Floats, values: _Column) -> None:
    column[0], column[1], column[2], column[3] = values


@variant_kernel(fuses_products=True)
def _less(a: _Column, b: _Column, factor: float) -> _Column:
    return a[0] - b[0] * factor, a[1] - b[1] * factor, a[2] - b[2] * factor, a[3] - b[3] * factor


@variant_kernel(fuses_products=True)
def _plus_products(a: _Column, b: _Column, c: _Column) -> _Column:
    return a[0] + b[0] * c[0], a[1] + b[1] * c[1], a[2] + b[2] * c[2], a[3] + b[3] * c[3]


@kernel
def _factor_corner(lower: Floats, upper: Floats, inverse: Floats, count: int, is_symmetric: bool) -> bool:
    """The block on the diagonal, of which `count` rows are the matrix's. False if a pivot is of no use."""
    for c in range(BLOCK):
        pivot = lower[c, c] if c < count else 1.0
        if not 0 < abs(pivot) < math.inf:
            return False
        inverse[c] = 1 / pivot
        for j in range(c + 1, BLOCK):
            across, down = upper[c, j] * inverse[c], lower[c, j] * inverse[c]
            for i in range(j, BLOCK):
                lower[j, i] -= across * lower[c, i]
                if not is_symmetric:
                    upper[j, i] -= down * upper[c, i]
    return True


@kernel
def _eliminate(own: Floats, other: Floats, starts: Ints, K: int, inverse: Floats, taken: Floats, m: Floats) -> None:
    """Finish block column K of one triangle, and add to what has been `taken` from each later diagonal: Σ l² |d|."""
    first, height = np.uint64(starts[K]), starts[K + 1] - starts[K]
    for c in range(BLOCK):
        for j in range(c + 1, BLOCK):
            m[c, j] = other[first, c, j] * inverse[c]
            taken[K, j] += abs(own[first, c, j] * own[first, c, j] * inverse[c])
    sizes = -abs(inverse[0]), -abs(inverse[1]), -abs(inverse[2]), -abs(inverse[3])
    for row in range(1, height):
        block, zero = own[first + row], (0.0, 0.0, 0.0, 0.0)
        a = _read(block[0])
        b = _less(_read(block[1]), a, m[0, 1])
        e = _less(_less(_read(block[2]), a, m[0, 2]), b, m[1, 2])
        d = _less(_less(_less(_read(block[3]), a, m[0, 3]), b, m[1, 3]), e, m[2, 3])
        so_far = _less(
            _less(_read(taken[K + row]), _plus_products(zero, a, a), sizes[0]), _plus_products(zero, b, b), sizes[1]
        )
        so_far = _less(_less(so_far, _plus_products(zero, e, e), sizes[2]), _plus_products(zero, d, d), sizes[3])
        _write(block[1], b)
        _write(block[2], e)
        _write(block[3], d)
        _write(taken[K + row], so_far)


@kernel
def _times(a: _Column, factor: float) -> _Column:
    return a[0] * factor, a[1] * factor, a[2] * factor, a[3] * factor


@kernel
def _over_pivots(block: Floats, inverse: Floats) -> _Block:
    a, b = _times(_read(block[0]), inverse[0]), _times(_read(block[1]), inverse[1])
    return a, b, _times(_read(block[2]), inverse[2]), _times(_read(block[3]), inverse[3])


@kernel
def _less_product(column: Floats, block: _Block, m: _Column) -> None:
    rest = _less(_less(_read(column), block[0], m[0]), block[1], m[1])
    _write(column, _less(_less(rest, block[2], m[2]), block[3], m[3]))


@kernel
def _pass_on(own: Floats, other: Floats, starts: Ints, K: int, inverse: Floats) -> None:
    """Take block column K from the later ones of its triangle. Two block rows share each reading of the other."""
    first, height = np.uint64(starts[K]), starts[K + 1] - starts[K]
    for row in range(height - 1, 0, -2):
        low, high = _over_pivots(own[first + row], inverse), _over_pivots(own[np.uint64(first + row - 1)], inverse)
        for J in range(1, row):
            m, target = other[first + J], np.uint64(starts[np.uint64(K + J)] + row - 1 - J)
            for j in range(BLOCK):
                across = _read(m[:, j])
                _less_product(own[target, j], high, across)
                _less_product(own[target + 1, j], low, across)
        for j in range(BLOCK):
            _less_product(own[np.uint64(starts[K + row]), j], low, _read(other[first + row, :, j]))


@kernel
def take_values(values: Floats, last_values: Floats, factors: Floats) -> bool:
    """Copy them to the other two, unless they are the last ones again. All three are flat."""
    for first in range(0, len(factors), BLOCK**2):
        differences = 0
        for n in range(first, first + BLOCK**2):
            differences += values[n] != last_values[n]
        if differences:
            for n in range(len(factors)):
                factors[n] = last_values[n] = values[n]
            return True
    return False


@variant_kernel(fixed_shapes=True)
def factor(starts: Ints, size: int, before: Floats, triangles: Floats, inverse: Floats, taken: Floats) -> float:
    """It gives 0 if the matrix needs pivoting, 1 if every pivot is positive, and otherwise -1.

    `triangles` is (blocks, 1 or 2, 4, 4), `before` is a copy of it, and `taken` is (block columns, 1 or 2, 4).
    Elimination takes from an entry no more than the geometric mean of its row's Σ l² |d| and its column's Σ u² |d|.
    """
    last, m = triangles.shape[1] - 1, scratch(BLOCK, BLOCK)
    lower, upper, sign, growths = triangles[:, 0], triangles[:, last], 1.0, (0.0, 0.0)
    taken[:] = 0.0
    for K in range(len(inverse)):
        corner = np.uint64(starts[K])
        if not _factor_corner(lower[corner], upper[corner], inverse[K], size - BLOCK * K, not last):
            return 0.0
        for side in range(last + 1):
            _eliminate(triangles[:, side], triangles[:, last - side], starts, K, inverse[K], taken[:, side], m)
        for side in range(last + 1):
            _pass_on(triangles[:, side], triangles[:, last - side], starts, K, inverse[K])
        for c in range(min(BLOCK, size - BLOCK * K)):
            share = 1 / abs(before[corner, 0, c, c])
            growths = max(growths[0], taken[K, 0, c] * share), max(growths[1], taken[K, last, c] * share)
            if not (growths[0] * growths[1] <= _MOST_GROWTH**2 and share < math.inf):
                return 0.0
            sign = -1.0 if inverse[K, c] < 0 else sign
    return sign


@kernel
def is_positive(sign: float) -> bool:
    return sign > 0


@variant_kernel(fixed_shapes=True, fuses_products=True)
def substitute(
    starts: Ints, triangles: Floats, inverse: Floats, positions: Ints, loads: Floats, out: Floats, x: Floats
) -> None:
    """`x` is room for the solution in the order of elimination, (block columns, 4)."""
    lower, upper = triangles[:, 0], triangles[:, triangles.shape[1] - 1]
    x[-1] = 0.0
    for n in range(len(loads)):
        x[divmod(np.uint64(positions[n]), BLOCK)] = loads[n]
    for K in range(len(x)):
        first, (a, b, c, d), per_pivot = np.uint64(starts[K]), _read(x[K]), _read(inverse[K])
        corner = lower[first]
        a *= per_pivot[0]
        b = (b - corner[0, 1] * a) * per_pivot[1]
        c = (c - corner[0, 2] * a - corner[1, 2] * b) * per_pivot[2]
        d = (d - corner[0, 3] * a - corner[1, 3] * b - corner[2, 3] * c) * per_pivot[3]
        _write(x[K], (a, b, c, d))
        for row in range(1, starts[K + 1] - first):
            block = lower[first + row]
            rest = _less(_less(_read(x[K + row]), _read(block[0]), a), _read(block[1]), b)
            _write(x[K + row], _less(_less(rest, _read(block[2]), c), _read(block[3]), d))
    for K in range(len(x) - 1, -1, -1):
        first, per_pivot = np.uint64(starts[K]), _read(inverse[K])
        corner, p = upper[first], (0.0, 0.0, 0.0, 0.0)
        q = r = s = p
        for row in range(starts[K + 1] - first - 1, 0, -1):
            block, known = upper[first + row], _read(x[K + row])
            p, q = _plus_products(p, _read(block[0]), known), _plus_products(q, _read(block[1]), known)
            r, s = _plus_products(r, _read(block[2]), known), _plus_products(s, _read(block[3]), known)
        d = x[K, 3] - sum(s) * per_pivot[3]
        c = x[K, 2] - (sum(r) + corner[2, 3] * d) * per_pivot[2]
        b = x[K, 1] - (sum(q) + corner[1, 3] * d + corner[1, 2] * c) * per_pivot[1]
        a = x[K, 0] - (sum(p) + corner[0, 3] * d + corner[0, 2] * c + corner[0, 1] * b) * per_pivot[0]
        _write(x[K], (a, b, c, d))
    for n in range(len(out)):
        out[n] = x[divmod(np.uint64(positions[n]), BLOCK)]
