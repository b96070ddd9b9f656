"""Tables on a terminal or in a pipe. A number is never cut: a wide table is split into blocks of columns."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rich.cells import cell_len
from rich.console import Console
from rich.text import Text

from interpreter.output.tables.extremes import cleaned, starred
from interpreter.output.tables.table import Cell, Column, Table
from interpreter.output.wording import MARK, plain, significant
from interpreter.spelling import spelled

_GAP = "  "
_DIGITS = 6
_FEWEST_DIGITS = 4
_NARROWEST_TEXT = 16


class _Strip(NamedTuple):
    """One column as text, its heading first. Numbers are already padded to one width."""

    cells: list[str]
    is_text: bool

    @property
    def width(self) -> int:
        return max(map(cell_len, self.cells))


def render(table: Table, console: Console) -> None:
    """Every row, then the notes and an empty line."""
    console.print(Text(plain(table.title), style="bold"))
    table = cleaned(table)
    stars = starred(table)
    if table.rows:
        for number, block in enumerate(_blocks(table, stars, console.width, console.encoding)):
            if number:
                console.print()
            _draw_block(block, console)
    legend = f"{MARK} the largest magnitude {'of its kind' if table.quantities else 'in its column'}"
    for note in [legend] * any(stars) + list(table.notes):
        for line in _wrapped(plain(note), console.width):
            console.print(Text(line), soft_wrap=True)
    console.print()


def _blocks(table: Table, stars: Sequence[set[int]], width: int, encoding: str) -> Iterator[list[_Strip]]:
    """Fewer digits are better than a split table, but if it must be split it keeps them all."""
    columns = list(zip(table.headings, zip(*table.rows, strict=True), stars, strict=True))
    for digits in (*range(_DIGITS, _FEWEST_DIGITS - 1, -1), _DIGITS):
        strips = [_strip(*column, digits, encoding) for column in columns]
        if _least_width(strips) <= width:
            break
    keys, block = strips[: table.keys], list[_Strip]()
    for strip in strips[table.keys :]:
        if block and _least_width([*keys, *block, strip]) > width:
            yield keys + block
            block = []
        block.append(strip)
    yield keys + block


def _least_width(strips: Sequence[_Strip]) -> int:
    """Text in the last column may run over several lines."""
    widths = [strip.width for strip in strips]
    if strips[-1].is_text:
        widths[-1] = min(widths[-1], _NARROWEST_TEXT)
    return sum(widths) + len(_GAP) * (len(widths) - 1)


def _strip(column: Column, cells: Sequence[Cell], stars: set[int], digits: int, encoding: str) -> _Strip:
    name = spelled(plain(column.name), encoding)
    if all(cell is None or isinstance(cell, str) for cell in cells):
        return _Strip([name, *(spelled(plain(str(cell or "")), encoding) for cell in cells)], True)
    texts = _on_the_point(cells, digits, column.marked)
    if stars:
        texts = [(text.rstrip() + MARK * (row in stars)).ljust(len(text) + 1) for row, text in enumerate(texts)]
        name += " "
    width = max(map(cell_len, [name, *texts]))
    return _Strip([" " * (width - cell_len(text)) + text for text in (name, *texts)], False)


def _on_the_point(values: Sequence[Cell], digits: int, is_result: bool) -> list[str]:
    """Numbers of one width with their decimal points in line. Results all have exponents if one needs it."""
    reals = [abs(value) for value in values if isinstance(value, float) and value and math.isfinite(value)]
    exponents = is_result and bool(reals) and not (min(reals) >= 1e-3 and max(reals) < 1e9)
    texts = [
        significant(value, digits, exponents)
        if isinstance(value, float)
        else ""
        if value is None
        else plain(str(value))
        for value in values
    ]
    wholes = [len(text.partition(".")[0].partition("e")[0]) for text in texts]
    before, after = max(wholes), max(len(text) - whole for text, whole in zip(texts, wholes, strict=True))
    return [(" " * (before - whole) + text).ljust(before + after) for text, whole in zip(texts, wholes, strict=True)]


def _draw_block(strips: Sequence[_Strip], console: Console) -> None:
    widths = [strip.width for strip in strips]
    indent = sum(widths[:-1]) + len(_GAP) * (len(widths) - 1)
    if strips[-1].is_text:
        widths[-1] = min(widths[-1], max(console.width - indent, _NARROWEST_TEXT))
    lines = []
    for *cells, last in zip(*(strip.cells for strip in strips), strict=True):
        start = "".join(
            cell + " " * (width - cell_len(cell)) + _GAP for cell, width in zip(cells, widths, strict=False)
        )
        pieces = _wrapped(last, widths[-1]) if strips[-1].is_text else [last]
        lines.append((start + ("\n" + " " * indent).join(pieces)).rstrip())
    rule = ("-" if console.options.ascii_only else "─") * (indent + widths[-1])
    body = Text("\n".join(lines[1:]))
    if console.is_terminal:
        body.highlight_regex(r"-?\d[\d.e+-]*\*", "bold")
    for text in (Text(lines[0], style="bold"), Text(rule, style="dim"), body):
        console.print(text, soft_wrap=True)


def _wrapped(text: str, width: int) -> list[str]:
    """Broken at spaces only, so that no number is."""
    lines: list[str] = []
    for word in text.split(" "):
        if lines and cell_len(lines[-1]) + 1 + cell_len(word) <= width:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines
