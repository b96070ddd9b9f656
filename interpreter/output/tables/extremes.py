"""What stands out in a table: its round-off, its largest values, and the rows that sum up a long one."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from interpreter.output.tables.table import Cell, Table
from interpreter.output.wording import without_round_off

LONGEST = 100
_FIRST_ROWS = 10


def cleaned(table: Table) -> Table:
    """With round-off as 0."""
    columns, rows = table.headings, list[list[Cell]]()
    for row in table.rows:
        own = table.quantities.get(str(row[table.keys - 1]), 0.0) if table.quantities else 0.0
        scales = [max(column.scale, own * column.marked) for column in columns]
        rows.append([without_round_off(c, s) if isinstance(c, float) else c for c, s in zip(row, scales, strict=True)])
    return replace(table, rows=rows)


def _like_values(table: Table) -> Iterable[dict[tuple[int, int], float]]:
    """For each quantity in the marked columns, its values by row and column."""
    marked = [index for index, column in enumerate(table.headings) if column.marked]
    groups: defaultdict[Cell, dict[tuple[int, int], float]] = defaultdict(dict)
    for number, row in enumerate(table.rows):
        for index in marked:
            if isinstance(cell := row[index], float):
                groups[row[table.keys - 1] if table.quantities else index][number, index] = cell
    return groups.values()


def starred(table: Table) -> list[set[int]]:
    """For each column, the rows that have a quantity's largest magnitude. Where all are alike, none stands out."""
    stars: list[set[int]] = [set() for _ in table.columns]
    for values in _like_values(table):
        largest = max(map(abs, values.values()))
        places = [place for place, value in values.items() if math.isclose(abs(value), largest, rel_tol=1e-9)]
        for row, column in places if len(places) < len(values) else ():
            stars[column].add(row)
    return stars


def summarised(table: Table, hint: str) -> Table:
    """A long table's rows with the least and the greatest of each quantity, or its first if it has no results."""
    if len(table.rows) <= LONGEST:
        return table
    extremes = {pick(values, key=values.__getitem__)[0] for values in _like_values(table) for pick in (min, max)}
    kept: Iterable[int] = sorted(extremes) or range(_FIRST_ROWS)
    which = "those with the least and the greatest values" if extremes else f"the first {_FIRST_ROWS}"
    note = f"Of {len(table.rows):,} rows, these are {which}. {hint}"
    return replace(table, rows=[table.rows[number] for number in kept], notes=[*table.notes, note])
