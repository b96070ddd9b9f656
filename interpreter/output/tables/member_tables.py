"""Forces and deflections of members: at their ends, at their extremes, and at stations along them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from interpreter.elements.members.singularity import Singularity
from interpreter.output.tables.member_results import MOST_TRACED, MemberForces, chosen_members, member_forces
from interpreter.output.tables.scales import Scales
from interpreter.output.tables.table import Cell, Column, Table
from interpreter.output.wording import ROUND_OFF
from interpreter.solver import results
from interpreter.solver.state import State

_SIGNS = "Local axes. Tension and sagging are positive, and V = dM/dx."
X_NOTE = "x is the distance from the member's first node."
UNTRACED = "Forces between the ends may be greater: there are too many loaded members to trace. Name some, or add -all."
_EXTREMES: Sequence[Column | str] = (Column("min", marked=True), "min at x", Column("max", marked=True), "max at x")
_STATIONS = 10


def by_tag(rows: list[list[Cell]]) -> list[list[Cell]]:
    return sorted(rows, key=lambda row: int(row[0] or 0))


def end_forces(state: State, scales: Scales) -> list[Table]:
    return _at_ends(member_forces(state, ()), scales)


def _at_ends(groups: Sequence[MemberForces], scales: Scales) -> list[Table]:
    bars, frames = [g for g in groups if g.is_truss], [g for g in groups if not g.is_truss]
    kinds = {tuple(group.names): group.names for group in frames}.values()
    tables = [_end_forces([g for g in frames if g.names == names], scales) for names in kinds]
    return [*tables, _bar_forces(bars, scales)] if bars else tables


def forces(state: State, scales: Scales, tags: Sequence[int] = (), complete: bool = False) -> list[Table]:
    groups = member_forces(state, tags)
    tables = _at_ends(groups, scales)
    if not (tags or complete) and sum(len(group.loaded) for group in groups) > MOST_TRACED:
        return [*tables, Table("Extremes along members", [], [], [UNTRACED])]
    tables += _force_extremes(groups, scales, bool(tags))
    for group in groups if tags else ():
        sizes = {name: scales.force(direction) for name, direction in group.names.items()}
        for n, element in enumerate(group.elements):
            if not group.is_truss or n in group.loaded:
                along = results.diagrams(state, element.tag)
                tables.append(_stations(f"Forces along element {element.tag}", along.length, along.forces, sizes))
    return tables


def _end_forces(groups: Sequence[MemberForces], scales: Scales) -> Table:
    rows: list[list[Cell]] = [
        [element.tag, node.tag, *values]
        for group in groups
        for element, ends in zip(group.elements, group.ends.tolist(), strict=True)
        for node, values in zip(element.nodes, ends, strict=True)
    ]
    columns = [Column(name, scales.force(direction), True) for name, direction in groups[0].names.items()]
    return Table("Member end forces", ["element", "node", *columns], by_tag(rows), [_SIGNS], keys=2)


def _bar_forces(groups: Sequence[MemberForces], scales: Scales) -> Table:
    scale = scales.force(0)
    varies = any((np.ptp(group.ends, axis=1) > ROUND_OFF * scale).any() for group in groups)
    names = ["N at i", "N at j"] if varies else ["N"]
    rows: list[list[Cell]] = [
        [element.tag, *(node.tag for node in element.nodes), *ends[: len(names)]]
        for group in groups
        for element, ends in zip(group.elements, group.ends[:, :, 0].tolist(), strict=True)
    ]
    columns: list[Column | str] = ["element", "node i", "node j", *(Column(name, scale, True) for name in names)]
    return Table("Bar forces", columns, by_tag(rows), ["Tension is positive."])


def _force_extremes(groups: Sequence[MemberForces], scales: Scales, named: bool) -> Iterator[Table]:
    rows: list[list[Cell]] = []
    sizes = {name: scales.force(direction) for group in groups for name, direction in group.names.items()}
    left_out = False
    for group in groups:
        listed = range(len(group.elements)) if named and not group.is_truss else group.loaded
        left_out |= len(listed) < len(group.elements)
        extremes = group.extremes(traced=True) if listed else np.zeros(0)
        for n in listed:
            for name, (least, at_least, most, at_most) in zip(group.names, extremes[n].tolist(), strict=True):
                if most - least > ROUND_OFF * sizes[name]:
                    rows.append([group.elements[n].tag, name, least, at_least, most, at_most])
    rest = "Any other force is constant along its member" + ", or has its extremes at the ends" * left_out
    if rows:
        columns: list[Column | str] = ["element", "force", *_EXTREMES]
        title = "Extremes along members" if named else "Extremes along loaded members"
        yield Table(title, columns, by_tag(rows), [f"{X_NOTE} {rest}."], 2, sizes)


def deflections(state: State, scales: Scales, tags: Sequence[int] = (), complete: bool = False) -> list[Table]:
    chosen = chosen_members(state, tags)
    if not (tags or complete) and (count := sum(len(rows) for _, rows in chosen)) > MOST_TRACED:
        hint = f"{count:,} members are too many to trace. Name some, or add -all. `show displacements` has the nodes."
        return [Table("Deflections along members", [], [], [hint])]
    # A member's local axes mix the global ones.
    scale = min(scales.displacement(direction) for direction in range(3))
    rows: list[list[Cell]] = []
    sizes: dict[str, float] = {}
    stations = []
    for batch, numbers in chosen:
        for tag in (batch.elements[number].tag for number in numbers):
            along = results.diagrams(state, tag)
            extremes = {name: shape.extremes() for name, shape in along.displacements.items()}
            for name, (least, most) in extremes.items():
                rows.append(
                    [tag, name, least.value, least.position * along.length, most.value, most.position * along.length]
                )
            # The terms of a shape may cancel, as in a heated member whose ends are held.
            terms = {name: sum(abs(c) for _, _, c in shape.terms) for name, shape in along.displacements.items()}
            own = {name: max(scale, size / 100) for name, size in terms.items()}
            sizes |= {name: max(size, sizes.get(name, 0.0)) for name, size in own.items()}
            if tags:
                stations.append(_stations(f"Deflections of element {tag}", along.length, along.displacements, own))
    moving = [
        row for row in rows if complete or any(abs(float(row[n] or 0)) > ROUND_OFF * sizes[str(row[1])] for n in (2, 4))
    ]
    meanings = {"u": "u is along the member", "v": "v is along its y axis", "w": "w is along its z axis"}
    note = f"Local axes, with the movement of the ends: {', '.join(meanings[name] for name in sizes)}. {X_NOTE}"
    notes = [note + " What does not move is left out." * (len(moving) < len(rows))]
    table = Table("Deflections along members", ["element", "along", *_EXTREMES], by_tag(moving), notes, 2, sizes)
    return [table, *stations] if rows else []


def _stations(title: str, length: float, functions: Mapping[str, Singularity], sizes: Mapping[str, float]) -> Table:
    """Evenly spaced, at each extreme, and wherever a load starts or stops. A jump has a row for each side."""
    breaks = {position for name in sizes for position in functions[name].breaks()}
    positions = sorted(breaks)
    peaks = [
        extreme.position
        for name, size in sizes.items()
        for extreme in functions[name].extremes()
        if abs(extreme.value) > ROUND_OFF * size
    ]
    for x in [n / _STATIONS for n in range(_STATIONS + 1)] + peaks:
        positions += [x] * all(abs(x - other) > 1e-7 for other in positions)
    rows: list[list[Cell]] = []
    for x in sorted(positions):
        before, after = ([functions[name](x, side) for name in sizes] for side in (True, False))
        jumps = any(abs(a - b) > ROUND_OFF * size for a, b, size in zip(before, after, sizes.values(), strict=True))
        rows += [[x, x * length, *values] for values in [before] * jumps + [after]]
    return Table(title, ["x/L", "x", *(Column(name, size, True) for name, size in sizes.items())], rows, keys=2)
