"""A kernel's machine code gives what Python gives for the same function."""

import math
from collections import namedtuple

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from interpreter.compiled import KernelCall, kernel, scratch
from interpreter.compiled.kernels import ByColumns, independent, local_copy, multiply_add, vector_of, vector_scratch
from interpreter.compiled.lanes import next_rows, put_rows, take_rows
from interpreter.compiled.translation.module import KernelError

Point = namedtuple("Point", "x y")
TABLE, CORNERS = np.arange(12.0).reshape(3, 4)[:, ::2], (Point(1, 2.5), Point(-3.0, 4))
RECORD = np.dtype([("a", float), ("pair", float, (2,)), ("matrix", float, (2, 3)), ("b", float)])
reals, wholes = st.floats(-9, 9).filter(lambda x: not 0 < abs(x) < 1e-9), st.integers(-9, 9)


@kernel
def arithmetic(out, x, y, m, n):
    out[:8] = x + m, m - n * y, -x, +n, x**2, m**3, abs(m), abs(x) ** y if x else 0
    if n:
        out[8:14] = m // n, m % n, m / n, x // n, x % n, n**-2
    if y:
        out[14:17] = x // y, x % y, divmod(x, y)[1]
    out[17:24] = m & n, m | n, m ^ n, m << abs(n), m >> abs(n), (x < y) + (m < n), (x > 0) & (m > 0)
    out[24:32] = int(x), round(y), math.floor(x), math.ceil(y), math.trunc(x), bool(m), float(n), np.sign(x)


@kernel
def logic(out, x, y, m, n):
    out[:6] = x < y <= m, not m, m and x, n or y or 7, m in (1, 2, 3), n not in (0, x)
    out[6:12] = min(x, y, m), max(m, n), max((x, y)), x if m > n else n, math.isnan(x), math.isfinite(y)
    out[12:15] = max(math.nan, x), max(x, math.nan), min(x, math.nan)
    if (x > 0 and not (y > 0 or m == n)) or (total := x + y) != total:
        out[15] = 1
    elif m:
        out[16] = 2


@kernel
def functions(out, x, y, m, n):
    out[:6] = math.sqrt(abs(x)), math.exp(x), math.log(1 + y * y), math.sin(x), math.cos(m), math.tanh(y)
    out[6:12] = math.atan2(x, y), math.hypot(x, y), math.copysign(m, y), math.expm1(x), math.fmod(x, 2), math.atan(n)


@kernel
def vectors(out, x, y, m, n):
    a, b, room = vector_of(x, y, m, n), vector_of(n, x, 0.5, y), vector_scratch(3, 2)
    room[0, 0], room[0, 1], room[1, 0] = a * b - m, x / (1 + abs(a)), np.where(a < b, -a, y)
    room[1, 1], room[2, 0], room[2, 1] = np.where(a == 0, 7, b), a**2, multiply_add(a, 2, b)
    room[2, 0] += 1
    for place in range(24):
        out[place] = room[place // 8, place // 4 % 2][place % 4]
    out[24], out[25] = a[-1], (a >= b)[abs(n) % 4]


@kernel
def loops(out, x, y, m, n):
    total = 0
    for i in range(m, n):
        for j in range(n, m, -2):
            if j == i:
                continue
            if total > 40:
                break
            total += x * j
            last = j
        else:
            out[30] += 1
        out[i] += total
    for i in range(abs(m) - 1, -1, -1):
        out[9 + i] = out[-i - 1] + 1
    numbers = range(m, 20, n or 3)
    for i in numbers:
        out[0] += i - numbers.start
    count = 0
    while True:
        count, y = count + 1, y / 2
        if abs(y) < 0.01:
            break
    out[20:22] = count, last if m + 2 < n else -1
    for number, (corner, weight) in enumerate(zip(CORNERS, out[20:23], strict=False)):
        out[24 + number] = corner.x * weight + corner[1]


@kernel
def _split(x, scale=2.0, other=None):
    if other is not None:
        return Point(other, x)
    if x < 0:
        return Point(0, 1)
    return Point(y=x * scale, x=x)


@kernel
def calls_and_tuples(out, x, y, m, n):
    first, second = _split(x), _split(y, other=m)
    everything = (*first, *second, _split(x, 3).y)
    out[:5], out[5], out[6] = everything, everything[m % 5 - 5], sum(everything[1:-1])
    changing = m
    out[changing] += 1
    changing = x, y
    x, y = y, changing[0]
    out[10:13] = x, y, TABLE[m % 3, -1] + len(TABLE)


@kernel
def views(out, x, y, m, n):
    room = scratch(3, abs(n) + 1)
    room[:] = x
    room[1] = y
    room[2, ::2] = m
    for i, value in enumerate(room.T[-1]):
        out[i] = value
    out[3:6] = len(out[m:n]), len(out[n:]), room.size + room.shape[1]
    out[m:][:2] = 5


@pytest.mark.parametrize("function", [arithmetic, logic, functions, vectors, loops, calls_and_tuples, views])
@settings(max_examples=150)
@given(reals, reals, wholes, wholes)
def test_machine_code_agrees_with_python(function, x, y, m, n):
    expected, found = np.zeros((2, 40))
    function(expected, x, y, m, n)
    KernelCall(function, found, x, y, m, n)()
    np.testing.assert_allclose(found, expected, rtol=4e-16)


@kernel
def _doubling(chosen, numbers):
    count, rows = next_rows(chosen, 0)
    while count:
        put_rows(numbers, rows, 2 * take_rows(numbers, rows))
        count, rows = next_rows(chosen, rows[-1] + 1)


@settings(derandomize=True, deadline=None)
@given(st.lists(st.booleans(), min_size=1, max_size=14))
def test_lanes_take_each_chosen_row_once(chosen):
    numbers = np.arange(1.0, len(chosen) + 1)
    expected = np.where(chosen, 2 * numbers, numbers)
    KernelCall(_doubling, np.array(chosen), numbers)()
    np.testing.assert_equal(numbers, expected)


@kernel
def _change(record, x):
    record.pair[-1] += record.a * x
    record.matrix[1] = record.matrix[0]
    record.b = record.matrix[1, 2] + record.pair[1]


@kernel
def records(old, new, x):
    for n in independent(0, len(old)):
        own = local_copy(old[n])
        _change(own, x)
        new[n] = own


@pytest.mark.parametrize("by_columns", [False, True])
def test_records_agree_with_numpys_in_either_layout(by_columns):
    old, new, expected = np.arange(90.0).reshape(9, 10), np.zeros((9, 10)), np.zeros((9, 10))
    records(*(each.view(RECORD).ravel().view(np.recarray) for each in (old, expected)), 0.5)
    if by_columns:
        old, new = np.asfortranarray(old), np.asfortranarray(new)
    KernelCall(records, *(ByColumns(a.T, RECORD) if by_columns else a.view(RECORD).ravel() for a in (old, new)), 0.5)()
    assert (new == expected).all()


@kernel
def _copy(out, source):
    for n in range(len(out)):
        out[n] = source[n]


@pytest.mark.parametrize("target", [bool, np.int32, np.int64, float])
@pytest.mark.parametrize("source", [bool, np.int32, np.uint8, float])
def test_numbers_are_stored_as_numpy_stores_them(source, target):
    numbers = np.array([0, 9, -3.5, 9, 200, 9]).astype(np.int64 if source is np.uint8 else float).astype(source)[::2]
    KernelCall(_copy, out := np.zeros(3, target), numbers)()
    assert (out == numbers.astype(target)).all()


@kernel
def _by_zero(out, x, n):
    out[:] = 1 / x, x / x, math.sqrt(x - 1), math.log(x), 5 // n, 5 % n


def test_what_python_would_raise_is_inf_or_nan():
    KernelCall(_by_zero, out := np.ones(6), 0.0, 0)()
    np.testing.assert_equal(out, [math.inf, math.nan, math.nan, -math.inf, 0, 0])


@kernel
def _whole_arrays(x):
    return x + x


@kernel
def _a_list(x):
    return [x][0]


@kernel
def _float_index(x):
    return x[x[0]]


@kernel
def _two_kinds(x):
    return x if x[0] else 0.0


@kernel
def _printing(x):
    print(x)


@kernel
def _recursive(x):
    return _recursive(x)


@kernel
def _branching_lanes(x):
    return 1 if vector_of(x[0], 1, 2, 3) > 1 else 0


@kernel
def _vector_as_number(x):
    x[0] = vector_of(0, 1, 2, 3)


@pytest.mark.parametrize(
    ("function", "cause"),
    [
        (_whole_arrays, "arrays need a loop"),
        (_a_list, "no such expression"),
        (_float_index, "whole number"),
        (_two_kinds, "different kinds"),
        (_printing, "can call other kernels"),
        (_recursive, "cannot call itself"),
        (_branching_lanes, "np.where"),
        (_vector_as_number, "does not fit"),
    ],
)
def test_what_cannot_be_translated_is_refused_at_its_line(function, cause):
    with pytest.raises(KernelError, match=f"test_translation.py:{function.__code__.co_firstlineno + 2}: .*{cause}"):
        KernelCall(function, np.ones(2))()


def test_a_kernel_whose_file_was_edited_after_its_import_is_not_compiled(tmp_path):
    file, names = tmp_path / "law.py", {}
    file.write_text("def law(x):\n    return 2.5 * x\n")
    exec(compile(file.read_text(), str(file), "exec"), names)
    file.write_text("def law(x):\n    return 3.25 * x\n")
    with pytest.raises(KernelError, match="has changed"):
        KernelCall(kernel(names["law"]), 1.0)()
