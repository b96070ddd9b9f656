"""Splitting the plain lines of a long listing into their shapes and their numbers, in machine code.

A shape is a line with a mark in the place of each number, such as `element truss $ $ $ $ $`. No plain line has a $.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import repeat
from typing import Any, NamedTuple

import numpy as np

from interpreter.arrays import Flags, Floats, Ints
from interpreter.compiled import KernelCall, kernel

NUMBER = "$"
MOST_SHAPES, _LONGEST_SHAPE = 64, 120
_END, _SPACE, _COMMENT, _MARK, _PLUS, _MINUS, _POINT, _ZERO, _SEMICOLON, _E = b"\n #$+-.0;e"
_SMALL_LETTER = 32
_TEXT, _WHOLE, _REAL, _LONG_REAL = range(4)
# A whole number of so many digits and these powers are exact, so one product or quotient is rounded rightly.
_EXACT_DIGITS = 15
_POWERS = np.array([float(10**n) for n in range(23)])


@kernel
def _digits(text: Ints, at: int, end: int, value: float) -> tuple[int, float]:
    while at < end and _ZERO <= text[np.uint64(at)] <= _ZERO + 9:
        value, at = 10 * value + (text[np.uint64(at)] - _ZERO), at + 1
    return at, value


@kernel
def _number(text: Ints, start: int, end: int) -> tuple[int, float]:
    """The kind of a word, and its value. What only Tcl can read, such as 010 or 0x1F, counts as text."""
    is_negative = text[start] == _MINUS
    first = start + (is_negative or text[start] == _PLUS)
    at, value = _digits(text, first, end, 0.0)
    count, power = at - first, 0
    if at == end:
        is_plain = 0 < count <= _EXACT_DIGITS and (count == 1 or text[first] != _ZERO)
        return _WHOLE if is_plain else _TEXT, 0 - value if is_negative else value
    if text[at] == _POINT:
        point = at + 1
        at, value = _digits(text, point, end, value)
        count, power = count + at - point, point - at
    if at + 1 < end and text[at] | _SMALL_LETTER == _E:
        first = at + 1 + (text[at + 1] == _MINUS or text[at + 1] == _PLUS)
        stop, exponent = _digits(text, first, end, 0.0)
        if first < stop <= first + 2:
            power, at = power + int(-exponent if text[at + 1] == _MINUS else exponent), stop
    if at < end or not 0 < count < 100:
        return _TEXT, 0.0
    if count > _EXACT_DIGITS or abs(power) >= len(_POWERS):
        return _LONG_REAL, 0.0
    value = value * _POWERS[power] if power > 0 else value / _POWERS[-power]
    return _REAL, -value if is_negative else value


@kernel
def _shape_number(shapes: Ints, lengths: Ints, length: int) -> int:
    """That of the shape in the last row. A new one takes the first free row, and MOST_SHAPES stands for no room."""
    for number in range(MOST_SHAPES if length < _LONGEST_SHAPE else 0):
        if not lengths[number]:
            shapes[number], lengths[number] = shapes[MOST_SHAPES], length
        if lengths[number] == length:
            differences = 0
            for n in range(length):
                differences += shapes[number, n] != shapes[MOST_SHAPES, n]
            if not differences:
                return number
    return MOST_SHAPES


@kernel
def _scan(text: Ints, shapes: Ints, lengths: Ints, lines: Ints, values: Floats, words: Ints) -> int:
    """It gives the count of lines with a command. Each gets its start, its shape and its first number.

    Each number gets its kind and its start. The text ends with a line's end.
    """
    at = count = numbers = 0
    own = shapes[MOST_SHAPES]
    while at < len(text):
        lines[0, count], lines[2, count], length = at, numbers, 0
        while text[at] != _END and text[at] != _SEMICOLON and (length or text[at] != _COMMENT):
            start = at
            while text[np.uint64(at)] > _SPACE and text[np.uint64(at)] != _SEMICOLON:
                at += 1
            if at == start:
                at += 1
                continue
            kind, value = _number(text, start, at)
            if kind != _TEXT:
                values[numbers], words[0, numbers], words[1, numbers], numbers = value, kind, start, numbers + 1
                own[np.uint64(min(length, _LONGEST_SHAPE))], length = _MARK, length + 1
            else:
                for n in range(np.uint64(start), at):
                    own[np.uint64(min(length, _LONGEST_SHAPE))], length = text[n], length + 1
            own[np.uint64(min(length, _LONGEST_SHAPE))], length = _SPACE, length + 1
        while text[np.uint64(at)] != _END:
            at += 1
        at += 1
        if length:
            lines[1, count], count = _shape_number(shapes, lengths, length), count + 1
    lines[0, count], lines[2, count] = len(text), numbers
    return count


class Scanned(NamedTuple):
    """For each line that has a command: where it starts, the number of its shape, and its first among `values`."""

    starts: Ints
    shape_numbers: Ints
    firsts: Ints
    shapes: list[tuple[str, ...]]
    values: Floats
    is_whole: Flags

    def words_of(self, number: int) -> Iterator[tuple[Any, ...]]:
        """Those after the command's name, for each line of that shape. A column is of ints if all its numbers are."""
        places, columns = self.firsts[self.shape_numbers == number], list[Any]()
        for word in self.shapes[number][1:]:
            if word == NUMBER:
                values = self.values[places]
                columns.append((values.astype(np.int64) if self.is_whole[places].all() else values).tolist())
                places = places + 1
            else:
                columns.append(repeat(word))
        return zip(*columns, strict=False)


def scan(text: str) -> Scanned:
    """Only comments hold other characters than ASCII's."""
    data, most = np.frombuffer(text.encode("ascii", "replace"), np.uint8), len(text) // 2 + 1
    shapes, lengths = np.zeros((MOST_SHAPES + 1, _LONGEST_SHAPE + 1), np.uint8), np.zeros(MOST_SHAPES, np.intp)
    lines, values, words = np.empty((3, text.count("\n") + 1), np.intp), np.empty(most), np.empty((2, most), np.int32)
    count = int(KernelCall(_scan, data, shapes, lengths, lines, values, words)())
    kinds, starts = words[:, : lines[2, count]]
    if len(long := np.flatnonzero(kinds == _LONG_REAL)):
        values[long] = [float(text[at : at + 128].replace(";", " ").split(None, 1)[0]) for at in starts[long].tolist()]
    spelt = [tuple(row[:size].tobytes().decode().split()) for row, size in zip(shapes, lengths, strict=False) if size]
    line_starts, numbers, firsts = lines[:, :count]
    return Scanned(line_starts, numbers, firsts, spelt, values, kinds == _WHOLE)
