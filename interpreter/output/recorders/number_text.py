"""Rows of numbers as printf's %g writes them, in machine code. Python's formatting can take longer than the steps."""

from __future__ import annotations

import math

import numpy as np

from interpreter.arrays import Floats, Ints
from interpreter.compiled import KernelCall, kernel
from interpreter.compiled.kernels import bits_of

_SMALLEST, _LARGEST = 1e-280, 1e280
_POWERS = np.array([float(f"1e{n}") for n in range(-300, 301)])
_ZERO, _POINT, _MINUS, _PLUS, _E = b"0.-+e"
# Beside its digits a number can have a sign, a point, an exponent and a line's end.
_MOST_BESIDE_DIGITS = 10


@kernel
def _rounded(size: float, precision: int, powers: Floats) -> tuple[int, int]:
    """Its digits as a whole number, or -1 if they are in doubt, and the power of ten of the first."""
    middle = len(powers) // 2
    exponent = int(((bits_of(size) >> 52) - 1023) * 0.30103 + middle) - middle - 1
    while size >= powers[middle + exponent + 1]:
        exponent += 1
    scaled = size * powers[middle + precision - 1 - exponent]
    digits = int(scaled + 0.5)
    if abs(abs(scaled - digits) - 0.5) < 1e-15 * scaled:
        return -1, 0
    return (digits // 10, exponent + 1) if digits >= powers[middle + precision] else (digits, exponent)


@kernel
def _put_number(text: Ints, at: int, digits: int, count: int, exponent: int) -> int:
    """`count` is the precision. It gives the place after the number."""
    is_plain = -4 <= exponent < count
    before_point = exponent + 1 if is_plain else 1
    while count > max(before_point, 1) and digits % 10 == 0:
        digits, count = digits // 10, count - 1
    if before_point < 1:
        count, before_point = count + 1 - before_point, 1
    end = at + count + (count > before_point)
    text[at + before_point] = _POINT
    for n in range(count - 1, -1, -1):
        text[at + n + (n >= before_point)], digits = _ZERO + digits % 10, digits // 10
    if is_plain:
        return end
    size = abs(exponent)
    text[end], text[end + 1], text[end + 2] = _E, _MINUS if exponent < 0 else _PLUS, _ZERO + size // 100
    end += 2 + (size >= 100)
    text[end], text[end + 1] = _ZERO + size // 10 % 10, _ZERO + size % 10
    return end + 2


@kernel
def _put_rows(text: Ints, rows: Floats, precision: int, marks: Ints, powers: Floats) -> int:
    """`marks` is the separator, and then the end of a line. It gives the length, or 0 if some number is unusual."""
    at = 0
    for row in rows:
        for value in row:
            text[at] = _MINUS
            at += math.copysign(1.0, value) < 0
            digits, exponent = 0, 0
            if value != 0:
                if not _SMALLEST < abs(value) < _LARGEST:
                    return 0
                digits, exponent = _rounded(abs(value), precision, powers)
            if digits < 0:
                return 0
            at = _put_number(text, at, digits, precision, exponent)
            text[at], at = marks[0], at + 1
        at -= 1
        for mark in marks[1:]:
            text[at], at = mark, at + 1
    return at


def rows_as_text(rows: Floats, precision: int, separator: str, newline: str) -> bytes:
    """Nothing if Python must write them, as it must a number that is not finite, or one that is half way."""
    text = np.empty(rows.size * (precision + _MOST_BESIDE_DIGITS), np.uint8)
    marks = np.frombuffer((separator + newline).encode(), np.uint8)
    length = KernelCall(_put_rows, text, np.ascontiguousarray(rows), precision, marks, _POWERS)()
    return text[: int(length)].tobytes()
