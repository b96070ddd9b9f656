"""Cholesky's elimination of one panel: it takes the updates of the earlier panels that reach it, and is then factored.

Only that panel is written to, and each entry's terms are added in a fixed order. So threads can share the panels in
any way, and the digits are the same.
"""

import math
from typing import TypeAlias

import numpy as np

from interpreter.arrays import CACHE_LINE, Floats, Ints
from interpreter.compiled import kernel, scratch, variant_kernel
from interpreter.compiled.kernels import LANES, Vector, multiply_add, prefetch, put_vector, spread, vector_at

# A tile of products is as large as fills the processor's vector registers.
DOWN, ACROSS = 4, 3 * LANES
# So many rows stay in the processor's cache while they meet all the columns.
_BAND = 96
_Line: TypeAlias = tuple[Vector, Vector, Vector]
_Tile: TypeAlias = tuple[_Line, _Line, _Line, _Line]
FINISHED, NOT_DEFINITE = -1, -2


@kernel
def _line_at(numbers: Floats, start: int) -> _Line:
    return vector_at(numbers, start), vector_at(numbers, start + LANES), vector_at(numbers, start + 2 * LANES)


@kernel
def _put_line(numbers: Floats, start: int, line: _Line) -> None:
    put_vector(numbers, start, line[0])
    put_vector(numbers, start + LANES, line[1])
    put_vector(numbers, start + 2 * LANES, line[2])


@kernel
def _plus(total: _Line, line: _Line, factor: float) -> _Line:
    first, second = multiply_add(line[0], factor, total[0]), multiply_add(line[1], factor, total[1])
    return first, second, multiply_add(line[2], factor, total[2])


@kernel
def _multiply(source: Floats, start: int, width: int, more: int, packed: Floats, depth: int) -> _Tile:
    """Four rows times the columns, which are `packed` as (depth, ACROSS). `more` rows follow the first."""
    second, third, fourth = start + min(1, more) * width, start + min(2, more) * width, start + min(3, more) * width
    a = b = c = d = spread(0.0), spread(0.0), spread(0.0)
    for k in range(depth):
        line = _line_at(packed, k * ACROSS)
        a, b = _plus(a, line, source[np.uint64(start + k)]), _plus(b, line, source[np.uint64(second + k)])
        c, d = _plus(c, line, source[np.uint64(third + k)]), _plus(d, line, source[np.uint64(fourth + k)])
    return a, b, c, d


@kernel
def _subtract_line(values: Floats, start: int, line: _Line) -> None:
    _put_line(values, start, _plus(_line_at(values, start), line, -1.0))


@kernel
def _subtract(values: Floats, origins: Ints, rows: Ints, i: int, columns: Ints, products: _Tile, tile: Floats) -> None:
    _put_line(tile, 0, products[0])
    _put_line(tile, ACROSS, products[1])
    _put_line(tile, 2 * ACROSS, products[2])
    _put_line(tile, 3 * ACROSS, products[3])
    for n in range(min(DOWN, len(rows) - i)):
        origin = origins[np.uint64(rows[np.uint64(i + n)])]
        for j in range(len(columns)):
            values[np.uint64(origin + columns[j])] -= tile[n * ACROSS + j]


@kernel
def _fetch_tile(values: Floats, origins: Ints, rows: Ints, i: int, columns: Ints) -> None:
    """So that its entries arrive from memory while their products are formed."""
    for n in range(DOWN):
        origin = origins[np.uint64(rows[np.uint64(min(i + n, len(rows) - 1))])]
        prefetch(values, origin + columns[0])
        prefetch(values, origin + columns[0] + CACHE_LINE)
        prefetch(values, origin + columns[-1])


@kernel
def _update(
    values: Floats, origins: Ints, source: Floats, width: int, depth: int, rows: Ints, count: int, room: Floats
) -> None:
    """Take away L Lᵀ in the columns of the first `count` rows. `source` holds L, of which `depth` columns are used.

    Entry (row, column) lies at origins[row] + column. Some entries above the diagonal are spoilt.
    """
    tile, packed = room[: DOWN * ACROSS], room[DOWN * ACROSS :]
    for j in range(count):
        line, lane = source[j * width :], packed[j // ACROSS * ACROSS * depth + j % ACROSS :]
        for k in range(depth):
            lane[k * ACROSS] = line[k]
    for top in range(0, len(rows), _BAND):
        ahead = (top + _BAND) * width
        for left in range(0, min(count, top + _BAND), ACROSS):
            columns, sliver = rows[left : min(left + ACROSS, count)], packed[left * depth :]
            first, is_run = columns[0], columns[-1] - columns[0] == ACROSS - 1 and len(columns) == ACROSS
            for i in range(max(top, left), min(top + _BAND, len(rows)), DOWN):
                _fetch_tile(values, origins, rows, i, columns)
                # The next band arrives meanwhile too, bit by bit.
                for _ in range(depth // (3 * CACHE_LINE)):
                    prefetch(source, ahead := ahead + CACHE_LINE)
                products = _multiply(source, i * width, width, len(rows) - 1 - i, sliver, depth)
                if is_run and i + DOWN <= len(rows):
                    _subtract_line(values, origins[np.uint64(rows[np.uint64(i)])] + first, products[0])
                    _subtract_line(values, origins[np.uint64(rows[np.uint64(i + 1)])] + first, products[1])
                    _subtract_line(values, origins[np.uint64(rows[np.uint64(i + 2)])] + first, products[2])
                    _subtract_line(values, origins[np.uint64(rows[np.uint64(i + 3)])] + first, products[3])
                else:
                    _subtract(values, origins, rows, i, columns, products, tile)


@variant_kernel(fuses_products=True)
def _factor_corner(block: Floats, width: int, count: int, corner: Floats) -> bool:
    """`corner` gets the factor too, with the reciprocals on its diagonal, and the identity beyond `count`."""
    corner[:] = 0.0
    for i in range(ACROSS):
        corner[i, i] = 1.0
    for i in range(count):
        for j in range(i + 1):
            entry = block[i * width + j]
            for k in range(j):
                entry -= corner[i, k] * corner[j, k]
            if j < i:
                block[i * width + j] = corner[i, j] = entry * corner[j, j]
            elif entry > 0:
                block[i * width + i] = math.sqrt(entry)
                corner[i, i] = 1 / math.sqrt(entry)
            else:
                return False
    return True


@variant_kernel(fuses_products=True)
def _divide(block: Floats, width: int, height: int, count: int, corner: Floats, lanes: Floats) -> None:
    """Solve each row for the corner's transpose. The rows are turned, so that a vector has one entry of several."""
    for top in range(0, height, ACROSS):
        some = min(ACROSS, height - top)
        for i in range(some):
            row = block[(top + i) * width :]
            for j in range(count):
                lanes[j * ACROSS + i] = row[j]
        for j in range(count):
            line = _line_at(lanes, j * ACROSS)
            for k in range(j):
                line = _plus(line, _line_at(lanes, k * ACROSS), -corner[j, k])
            _put_line(lanes, j * ACROSS, _plus((spread(0.0), spread(0.0), spread(0.0)), line, corner[j, j]))
        for i in range(some):
            row = block[(top + i) * width :]
            for j in range(count):
                row[j] = lanes[j * ACROSS + i]


@kernel
def eliminate(
    firsts: Ints,
    row_starts: Ints,
    rows: Ints,
    starts: Ints,
    update_starts: Ints,
    updates: Ints,
    values: Floats,
    is_done: Ints,
    task: Ints,
    origins: Ints,
    room: Floats,
) -> int:
    """The panels from task[0] to task[1], starting at update task[2], which it moves on.

    An update is a panel, and the start and end in `rows` of the columns that it changes. If that panel is an earlier
    task's and not yet done, this gives its number.
    """
    corner, lanes = scratch(ACROSS, ACROSS), scratch(ACROSS * ACROSS)
    for t in range(task[0], task[1]):
        own, width, panel = rows[row_starts[t] : row_starts[t + 1]], firsts[t + 1] - firsts[t], values[starts[t] :]
        for i in range(len(own)):
            origins[np.uint64(own[i])] = starts[t] + i * width - firsts[t]
        while task[2] < update_starts[t + 1]:
            s, first, end = updates[task[2]]
            if s < task[0] and not is_done[s]:
                return int(s)
            depth = firsts[s + 1] - firsts[s]
            source = values[starts[s] + (first - row_starts[s]) * depth :]
            _update(values, origins, source, depth, depth, rows[first : row_starts[s + 1]], end - first, room)
            task[2] += 1
        for left in range(0, width, ACROSS):
            count, block = min(ACROSS, width - left), panel[left * width + left :]
            if left:
                _update(values, origins, panel[left * width :], width, left, own[left:], count, room)
            if not _factor_corner(block, width, count, corner):
                return NOT_DEFINITE
            lanes[:] = 0.0
            _divide(block[count * width :], width, len(own) - left - count, count, corner, lanes)
    return FINISHED
