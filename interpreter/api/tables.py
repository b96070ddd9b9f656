"""The tables of `show`, as data that a notebook can display."""

from __future__ import annotations

import io
import json
from collections.abc import Sequence
from dataclasses import dataclass, replace
from html import escape
from typing import Any

import numpy as np
from numpy.typing import NDArray

from interpreter.api.notebook import plain_console
from interpreter.output.table import Cell, render
from interpreter.output.table import Table as PlainTable
from interpreter.output.wording import plain, significant

_MOST_ROWS_SHOWN = 60


@dataclass(frozen=True, repr=False)
class Table:
    """`table["N"]` is a column as an array. `pandas.DataFrame(table.rows, columns=table.columns)` takes it whole."""

    title: str
    columns: list[str]
    # An empty cell is None.
    rows: list[list[Cell]]
    notes: list[str]

    def __getitem__(self, column: str) -> NDArray[Any]:
        """In a column of numbers, an empty cell is NaN."""
        if column not in self.columns:
            raise KeyError(f"{self.title} has no column {column!r}. It has {', '.join(self.columns)}.")
        at = self.columns.index(column)
        cells = [row[at] for row in self.rows]
        if any(isinstance(cell, str) for cell in cells):
            return np.array(cells, dtype=object)
        return np.array([np.nan if cell is None else cell for cell in cells])

    def _shortened(self) -> Table:
        if len(self.rows) <= _MOST_ROWS_SHOWN:
            return self
        note = f"These are the first {_MOST_ROWS_SHOWN} of {len(self.rows):,} rows."
        return replace(self, rows=self.rows[:_MOST_ROWS_SHOWN], notes=[*self.notes, note])

    def __repr__(self) -> str:
        text, shown = io.StringIO(), self._shortened()
        render(PlainTable(shown.title, shown.columns, shown.rows, shown.notes), plain_console(text))
        return text.getvalue().rstrip()

    def _repr_html_(self) -> str:
        shown = self._shortened()
        head = "".join(f"<th>{_html(name)}</th>" for name in shown.columns)
        body = "".join(f"<tr>{''.join(f'<td>{_html(cell)}</td>' for cell in row)}</tr>" for row in shown.rows)
        grid = f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>" if shown.rows else ""
        notes = "".join(f"<p><small>{_html(note)}</small></p>" for note in shown.notes)
        # The classes keep MathJax from the dollar signs in a user's names.
        return f'<div class="tex2jax_ignore mathjax_ignore"><p><b>{_html(shown.title)}</b></p>{grid}{notes}</div>'


def _html(cell: Cell) -> str:
    return "" if cell is None else significant(cell) if isinstance(cell, float) else escape(plain(str(cell)))


class Tables(list[Table]):
    """A list of tables that displays as they do."""

    @classmethod
    def from_json(cls, text: str) -> Tables:
        return cls(
            Table(each["title"], each["columns"], _rows(each["rows"], each["columns"]), each["notes"])
            for each in json.loads(text)
        )

    def __repr__(self) -> str:
        return "\n\n".join(map(repr, self))

    def _repr_html_(self) -> str:
        return "".join(table._repr_html_() for table in self)


def _rows(records: Sequence[dict[str, Cell]], columns: Sequence[str]) -> list[list[Cell]]:
    """JSON has no infinity, so it comes as text."""
    cells = ([record[name] for name in columns] for record in records)
    return [[float(cell) if cell == "inf" or cell == "-inf" else cell for cell in row] for row in cells]
