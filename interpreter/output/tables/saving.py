"""Tables as CSV and JSON, with every row and every digit."""

from __future__ import annotations

import csv
import io
import json
import math
from collections.abc import Sequence

from interpreter.output.tables.table import Cell, Table
from interpreter.output.wording import plain


def csv_text(tables: Sequence[Table]) -> str:
    """Several tables share one heading, and a first column says which a row is from."""
    tables = [table for table in tables if not table.aside] or tables
    names = [[column.name for column in table.headings] for table in tables]
    source = ["table"] * (len(tables) > 1)
    heading = list(dict.fromkeys(name for some in (source, *names) for name in some))
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(map(_csv_cell, heading))
    for table, own in zip(tables, names, strict=True):
        for row in table.rows:
            cells = {"table": table.title, **dict(zip(own, row, strict=True))}
            writer.writerow(_csv_cell(cells.get(name)) for name in heading)
    return text.getvalue()


def _csv_cell(cell: Cell) -> Cell:
    if isinstance(cell, str):
        # A spreadsheet would run such text as a formula.
        return "'" * cell.lstrip().startswith(("=", "+", "-", "@")) + plain(cell)
    return float(cell) + 0.0 if isinstance(cell, float) else cell


def json_text(tables: Sequence[Table]) -> str:
    """A list of tables, each with its title, columns, notes and rows. A row maps the columns' names to its values."""
    texts = []
    for table in tables:
        names = [column.name for column in table.headings]
        about = json.dumps({"title": table.title, "columns": names, "notes": list(table.notes)})
        rows = ",\n".join(f"  {json.dumps(dict(zip(names, map(_json_cell, row), strict=True)))}" for row in table.rows)
        texts.append(f' {about[:-1]}, "rows": [\n{rows}\n ]}}')
    return "[\n" + ",\n".join(texts) + "\n]\n"


def _json_cell(cell: Cell) -> Cell:
    if isinstance(cell, float):
        return cell + 0.0 if math.isfinite(cell) else str(cell)
    return cell
