"""Results of elements that have no diagram: the forces in springs, and stresses."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from interpreter.arrays import Ints
from interpreter.elements.batch import Batch
from interpreter.elements.nodes import RX, UX, displacement_name
from interpreter.output.tables.member_results import chosen_rows
from interpreter.output.tables.member_tables import by_tag
from interpreter.output.tables.scales import Scales
from interpreter.output.tables.table import Cell, Column, Table
from interpreter.solver.state import State


def springs(state: State, scales: Scales, tags: Sequence[int] = ()) -> list[Table]:
    """And the forces of any other element that is not a member, a shell or a solid."""
    rows: list[list[Cell]] = []
    sizes: dict[str, float] = {}
    others: list[Table] = []
    for batch, numbers in chosen_rows(state, tags):
        if found := batch.spring_results():
            forces, deformations = found.forces.tolist(), found.deformations.tolist()
            for number in numbers.tolist():
                element = batch.elements[number]
                ends, acts_in = [node.tag for node in element.nodes], element.line().acts_in
                for direction, force, change in zip(acts_in, forces[number], deformations[number], strict=True):
                    rows.append([element.tag, displacement_name(direction), *ends, force, change])
                    sizes[displacement_name(direction)] = scales.force(direction)
        elif not (batch.elements[0].is_member or batch.elements[0].surface() or batch.stress_field(numbers[:1])):
            others += response_table(batch, numbers, "forces", ("basicForce", "globalForce"), scales.force(UX))
    if not rows:
        return others
    change = Column("deformation", min(scales.displacement(direction) for direction in range(2 * RX)))
    columns: list[Column | str] = ["element", "acts in", "node i", "node j", Column("force", marked=True), change]
    note = "In the spring's own axes. Both are positive when node j moves further than node i."
    return [Table("Spring forces", columns, by_tag(rows), [note], 2, sizes), *others]


def response_table(batch: Batch[Any], rows: Ints, title: str, words: Sequence[str], scale: float) -> Iterator[Table]:
    """The first of these responses that the elements have, under its own names."""
    if found := next(filter(None, (batch.response(rows, [word]) for word in words)), None):
        names, values = list(found.names), found.read()
        names = [
            f"{name} {names[: n + 1].count(name)}" if names.count(name) > 1 else name for n, name in enumerate(names)
        ]
        scale = scale or float(np.abs(values).max(initial=0.0))
        table = [[batch.elements[row].tag, *own] for row, own in zip(rows, values.tolist(), strict=True)]
        columns = [Column(name, scale, True) for name in names]
        yield Table(f"Element {title} ({batch.elements[0].type_name})", ["element", *columns], by_tag(table))


def bar_stresses(state: State, scales: Scales, tags: Sequence[int] = ()) -> list[Table]:
    bars = [(batch, rows, found) for batch, rows in chosen_rows(state, tags) if (found := batch.bar_results())]
    rows: list[list[Cell]] = []
    for batch, numbers, results in bars:
        values = np.column_stack(results)[numbers].tolist()
        chosen = zip((batch.elements[number] for number in numbers.tolist()), values, strict=True)
        rows += [[bar.tag, *own] for bar, own in chosen if not getattr(bar, "unit_moduli", "")]
    if not rows:
        return []
    force, area = scales.force(UX), max(float(results.area.max()) for *_, results in bars) or 1.0
    columns: list[Column | str] = ["element", "A", Column("N", force), Column("stress", force / area, True)]
    loaded = any(row[0] in state.loading.by_element for row in rows)
    note = "Tension is positive." + " Under a load along a bar, these are its mean values." * loaded
    return [Table("Bar stresses", columns, by_tag(rows), [note])]
