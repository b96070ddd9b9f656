"""Results of elements that have no diagram: the forces in springs, and stresses."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from interpreter.arrays import Ints
from interpreter.elements.base import Batch
from interpreter.elements.continuum import std_brick as brick
from interpreter.elements.continuum.plane import PlaneBatch, principal_stresses
from interpreter.elements.continuum.solids import SolidBatch
from interpreter.elements.nodes import RX, UX, displacement_name
from interpreter.output.tables.member_results import chosen_rows
from interpreter.output.tables.member_tables import by_tag
from interpreter.output.tables.scales import Scales
from interpreter.output.tables.table import Cell, Column, Table
from interpreter.output.wording import ROUND_OFF
from interpreter.solver.state import State


def springs(state: State, scales: Scales, tags: Sequence[int] = ()) -> list[Table]:
    """And the forces of any other element that is neither a member nor a solid."""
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
        elif not batch.elements[0].is_member and not isinstance(batch, SolidBatch):
            others += _response(batch, numbers, "forces", ("basicForce", "globalForce"), scales.force(UX))
    if not rows:
        return others
    change = Column("deformation", min(scales.displacement(direction) for direction in range(2 * RX)))
    columns: list[Column | str] = ["element", "acts in", "node i", "node j", Column("force", marked=True), change]
    note = "In the spring's own axes. Both are positive when node j moves further than node i."
    return [Table("Spring forces", columns, by_tag(rows), [note], 2, sizes), *others]


def _response(batch: Batch[Any], rows: Ints, title: str, words: Sequence[str], scale: float) -> Iterator[Table]:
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


def plane_stresses(state: State, scales: Scales, tags: Sequence[int] = ()) -> list[Table]:
    """And the stresses of any other solid."""
    chosen = list(chosen_rows(state, tags))
    planes = [(batch, rows) for batch, rows in chosen if isinstance(batch, PlaneBatch)]
    others = [
        (batch, rows) for batch, rows in chosen if not (batch.elements[0].is_member or isinstance(batch, SolidBatch))
    ]
    tables = [table for batch, rows in others for table in _response(batch, rows, "stresses", ["stresses"], 0.0)]
    for batch, numbers in chosen:
        if isinstance(batch, brick.BrickBatch):
            tables += _brick_stresses(batch, numbers, scales)
    if not planes:
        return tables
    has_points = any(batch.stresses.shape[1] > 1 for batch, _ in planes)
    has_zz = any(batch.plane_strain for batch, _ in planes)
    edge = max(float(np.sqrt(np.abs(batch.volume.sum(axis=1) * batch.thickness)).mean()) for batch, _ in planes)
    scale = max(
        scales.force(UX) / (edge or np.inf), *(float(np.abs(batch.stresses).max()) / 100 for batch, _ in planes)
    )
    rows: list[list[Cell]] = []
    for batch, numbers in planes:
        at = batch.stresses[numbers]
        principal = principal_stresses(at)
        # The angle of a difference that is round-off would be any at all.
        differences = np.stack([at[..., 0] - at[..., 1], np.zeros(at.shape[:2]), at[..., 2]], axis=2)
        principal[..., 2] = principal_stresses(np.where(np.abs(differences) > ROUND_OFF * scale, differences, 0.0))[
            ..., 2
        ]
        across = [batch.stress_across(numbers)] * has_zz
        values = np.dstack([at, *across, principal, batch.von_mises(numbers)]).tolist()
        for number, points in zip(numbers.tolist(), values, strict=True):
            tag = batch.elements[number].tag
            rows += [[tag, point, *own] if has_points else [tag, *own] for point, own in enumerate(points, 1)]
    keys = ["element", *["point"] * has_points]
    named = [Column(name, scale, True) for name in ("sxx", "syy", "sxy", *["szz"] * has_zz, "s1", "s2", "von Mises")]
    note = "Tension is positive. s1 and s2 are principal in the plane, and the angle is in degrees from x to s1."
    notes = [note + " Point n is the Gauss point nearest to the element's nth node." * has_points]
    return [Table("Stresses", [*keys, *named[:-1], "angle", named[-1]], by_tag(rows), notes, len(keys)), *tables]


def _brick_stresses(batch: brick.BrickBatch, numbers: Ints, scales: Scales) -> Iterator[Table]:
    face = float(np.cbrt(batch.volume.sum(axis=1)).mean()) ** 2
    scale = max(scales.force(UX) / (face or np.inf), float(np.abs(batch.stresses).max()) / 100)
    at = batch.stresses[numbers]
    note = "Tension is positive. Gauss points 1 to 8 are nearest to the element's nodes 1, 5, 4, 8, 2, 6, 3 and 7."
    principal = np.dstack([brick.principal_stresses(at), batch.von_mises(numbers)])
    for title, names, values, notes in (
        ("Brick stresses", ("sxx", "syy", "szz", "sxy", "syz", "szx"), at, [note]),
        ("Principal stresses in bricks", ("s1", "s2", "s3", "von Mises"), principal, []),
    ):
        rows: list[list[Cell]] = [
            [batch.elements[number].tag, point, *own]
            for number, points in zip(numbers.tolist(), values.tolist(), strict=True)
            for point, own in enumerate(points, 1)
        ]
        yield Table(title, ["element", "point", *(Column(name, scale, True) for name in names)], by_tag(rows), notes, 2)


def bar_stresses(state: State, scales: Scales, tags: Sequence[int] = ()) -> list[Table]:
    bars = [(batch, rows, found) for batch, rows in chosen_rows(state, tags) if (found := batch.bar_results())]
    rows: list[list[Cell]] = []
    for batch, numbers, results in bars:
        values = np.column_stack(results)[numbers].tolist()
        rows += [[batch.elements[number].tag, *own] for number, own in zip(numbers.tolist(), values, strict=True)]
    if not rows:
        return []
    force, area = scales.force(UX), max(float(results.area.max()) for *_, results in bars) or 1.0
    columns: list[Column | str] = ["element", "A", Column("N", force), Column("stress", force / area, True)]
    loaded = any(row[0] in state.loading.by_element for row in rows)
    note = "Tension is positive." + " Under a load along a bar, these are its mean values." * loaded
    return [Table("Bar stresses", columns, by_tag(rows), [note])]
