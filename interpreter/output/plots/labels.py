"""Placing labels so that none covers another, and few cover a line. Lengths are in points."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from interpreter.arrays import Floats
from interpreter.output.plots.style import INK, TEXT

_CELL = 1.5
_MARGIN = 160.0
_GAPS = (3.0, 7.0, 12.0)
_TURNS = (0, 30, -30, 60, -60, 90, -90, 135, -135, 180)


class Label(NamedTuple):
    """It goes beside the point `at`, in the direction `towards` or within `freedom` degrees of that."""

    text: str
    at: complex
    towards: complex = 1j
    colour: str = INK
    size: float = TEXT
    # The shape of a frame round it, by matplotlib's name.
    frame: str = ""
    freedom: int = 180
    # The radius of the symbol that it names.
    clear: float = 0.0
    bold: bool = False
    # It may be on a dark colour.
    backed: bool = False


class Placed(NamedTuple):
    label: Label
    centre: complex
    half: complex
    covers_ink: bool


@cache
def _advance(character: str) -> float:
    if not character.isascii() and ord(character) >= 0x2E80:
        return 1.0
    font = FontProperties(family="DejaVu Sans", size=100)
    with_it, without = (
        text_to_path.get_text_width_height_descent(text, font, ismath=False)[0] for text in (f"|{character}|", "||")
    )
    return float(with_it - without) / 100


def text_width(text: str, size: float) -> float:
    return size * sum(map(_advance, text))


def _half_size(label: Label) -> complex:
    width, height = text_width(label.text, label.size) * (1.15 if label.bold else 1), label.size
    if label.frame == "circle":
        width = height = max(width, height)
    pad = 2.5 if label.frame else 1.0
    return complex(width / 2 + pad, height / 2 + pad - 0.5)


class Room:
    """A grid of the page that knows where there is ink, and where there are labels."""

    def __init__(self, low: complex, high: complex, strokes: Sequence[Floats]) -> None:
        self._origin = low - complex(_MARGIN, _MARGIN)
        far = (high - low + 2 * complex(_MARGIN, _MARGIN)) / _CELL
        self._ink, self._taken = np.zeros((2, int(far.real) + 2, int(far.imag) + 2), dtype=bool)
        for stroke in strokes:
            self._draw((stroke - [self._origin.real, self._origin.imag]) / _CELL)

    def _draw(self, points: Floats) -> None:
        steps = np.diff(points, axis=0)
        real = np.isfinite(steps).all(axis=1)
        starts, steps = points[:-1][real], steps[real]
        counts = np.abs(steps).max(axis=1, initial=0).astype(np.intp) + 1
        which = np.repeat(np.arange(len(counts)), counts)
        along = (np.arange(len(which)) - (np.cumsum(counts) - counts)[which]) / counts[which]
        x, y = (starts[which] + steps[which] * along[:, None]).astype(np.intp).T
        self._ink[x, y] = True

    def _cells(self, centre: complex, half: complex) -> tuple[slice, slice]:
        low, high = (centre - half - self._origin) / _CELL, (centre + half - self._origin) / _CELL
        return slice(max(int(low.real), 0), int(high.real) + 1), slice(max(int(low.imag), 0), int(high.imag) + 1)

    def place(self, label: Label, must: bool) -> Placed | None:
        """The first clear place close by. If it `must` be written, it may go further off, or hide a few lines."""
        half = _half_size(label)
        best, least = None, math.inf if must else 1
        for centre in _places(label, half, _GAPS if must else _GAPS[:1]):
            cells = self._cells(centre, half)
            if not self._taken[cells].any() and (hidden := int(np.count_nonzero(self._ink[cells]))) < least:
                best, least = centre, hidden
                if not hidden:
                    break
        if best is None:
            return None
        self._taken[self._cells(best, half + 0.5)] = True
        return Placed(label, best, half, least > 0)


def _places(label: Label, half: complex, gaps: Sequence[float]) -> Iterator[complex]:
    """Near places first, and among them those in the wanted direction."""
    wanted = cmath.phase(label.towards or 1j)
    options = [(gap, turn) for gap in gaps for turn in _TURNS if abs(turn) <= label.freedom]
    for gap, turn in sorted(options, key=lambda option: option[0] + abs(option[1]) / 20):
        way = cmath.rect(1, wanted + math.radians(turn))
        # The point of the label's outline that faces the anchor.
        edge = complex(max(-1, min(1, 2 * way.real)) * half.real, max(-1, min(1, 2 * way.imag)) * half.imag)
        yield label.at + way * (gap - 1 + label.clear) + edge
