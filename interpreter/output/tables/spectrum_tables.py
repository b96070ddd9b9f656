"""Tables of results in which each value is combined over the modes."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from interpreter.arrays import Floats
from interpreter.output.tables import element_tables, member_tables, node_tables
from interpreter.output.tables.scales import Scales
from interpreter.output.tables.table import Column, Table
from interpreter.solver.state import State


def _tables(state: State) -> list[Table]:
    scales = Scales(state)
    tables = node_tables.displacements(state, scales) + node_tables.reactions(state, scales)
    return tables + member_tables.end_forces(state, scales) + element_tables.springs(state, scales)


def _values(table: Table) -> list[float]:
    return [cell for row in table.rows for cell in row if isinstance(cell, float)]


def combined_tables(state: State, combine: Callable[[Callable[[], Floats]], Floats], rule: str) -> list[Table]:
    """`combine` measures some quantities in every mode, and combines each."""
    layouts: list[Table] = []

    def measure() -> Floats:
        layouts[:] = _tables(state)
        return np.array([value for table in layouts for value in _values(table)])

    values, tables = iter(combine(measure).tolist()), []
    for layout in layouts:
        rows = [[next(values) if isinstance(cell, float) else cell for cell in row] for row in layout.rows]
        scale = max(_values(replace(layout, rows=rows)), default=0.0)
        columns = [Column(column.name, scale, column.marked and not layout.quantities) for column in layout.headings]
        tables.append(Table(f"{layout.title}, by {rule}", columns, rows, keys=layout.keys))
    note = "Each value is a peak of either sign, from the spectrum alone. The peaks do not occur together."
    return [*tables[:-1], replace(tables[-1], notes=[note])]
