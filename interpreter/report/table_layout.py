"""Tables and matrices as rows of text, cut to the length of a page and the width of its paper."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from interpreter.output.tables.extremes import LONGEST, cleaned, starred, summarised
from interpreter.output.tables.matrix import Matrix, column_blocks
from interpreter.output.tables.table import Cell, Column, Table
from interpreter.output.wording import MARK, significant

MOST_ROWS = 500
# In characters of the printed tables' font.
_PAPER_WIDTH = 108
_GAP = 2
# Longer text wraps.
_WIDEST_TEXT = 24


class Entry(NamedTuple):
    """A number is padded on its right, to bring the decimal points of its column into line."""

    text: str
    is_number: bool = False
    is_largest: bool = False


class Grid(NamedTuple):
    headings: Sequence[Entry]
    rows: Sequence[Sequence[Entry]]


class Layout(NamedTuple):
    """A wide table is several grids, each with the key columns."""

    grids: Sequence[Grid]
    notes: Sequence[str]


def shortened(table: Table) -> Table:
    """A long table's first rows, with those that hold its extremes."""
    if len(table.rows) <= MOST_ROWS:
        return table
    extremes = {id(row) for row in summarised(table, "").rows}
    rows = [row for number, row in enumerate(table.rows) if number < LONGEST or id(row) in extremes]
    also = " and those with the least and the greatest values" * any(column.marked for column in table.headings)
    note = f"Of {len(table.rows):,} rows, these are the first {LONGEST}{also}. `show` with -csv saves them all."
    return replace(table, rows=rows, notes=[*table.notes, note])


def laid_out(table: Table) -> Layout:
    table = cleaned(shortened(table))
    if not table.rows:
        return Layout([], table.notes)
    stars = starred(table)
    columns = [_column(*parts) for parts in zip(table.headings, zip(*table.rows, strict=True), stars, strict=True)]
    widths = [min(max(len(entry.text) for entry in column), _WIDEST_TEXT) + _GAP for column in columns]
    keys, others = columns[: table.keys], columns[table.keys :]
    room = max(_PAPER_WIDTH - sum(widths[: table.keys]), 1)
    grids = []
    for block in list(column_blocks(widths[table.keys :], room)) or [range(0)]:
        headings, *rows = zip(*keys, *(others[n] for n in block), strict=True)
        grids.append(Grid(headings, rows))
    legend = f"{MARK} the largest magnitude {'of its kind' if table.quantities else 'in its column'}."
    return Layout(grids, [legend] * any(stars) + list(table.notes))


def _column(column: Column, cells: Sequence[Cell], stars: set[int]) -> list[Entry]:
    """Its heading first."""
    texts = ["" if cell is None else significant(cell) if isinstance(cell, float) else str(cell) for cell in cells]
    numbers = [isinstance(cell, int | float) for cell in cells]
    if not any(numbers):
        return [Entry(text) for text in (column.name, *texts)]
    texts = [text + MARK * (row in stars) for row, text in enumerate(texts)]
    tails = [len(text.lstrip("-0123456789")) * number for text, number in zip(texts, numbers, strict=True)]
    longest = max(tails)
    entries = [Entry(text + " " * (longest - tails[row]), True, row in stars) for row, text in enumerate(texts)]
    return [Entry(column.name, True), *entries]


def matrix_grids(matrix: Matrix) -> list[Grid]:
    """Each row starts with its label."""
    cells = matrix.cells()
    columns = zip(matrix.column_labels, *cells, strict=True)
    widths = [max(map(len, column)) + _GAP for column in columns]
    labelled = list(zip(matrix.row_labels, cells, strict=True))
    return [
        Grid(
            [Entry(matrix.column_labels[n]) for n in block],
            [[Entry(label), *(Entry(row[n], True) for n in block)] for label, row in labelled],
        )
        for block in column_blocks(widths, _PAPER_WIDTH - max(map(len, matrix.row_labels), default=0) - 2 * _GAP)
    ]
