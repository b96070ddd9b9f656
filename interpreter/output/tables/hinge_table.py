"""The plastic hinges of a collapse, in the order in which they formed."""

from __future__ import annotations

from typing import TYPE_CHECKING

from interpreter.output.tables.table import Cell, Column, Table

if TYPE_CHECKING:
    from interpreter.solver.collapse.collapse_load import Collapse


def hinge_table(collapse: Collapse) -> Table:
    hinges = collapse.hinges
    in_space = any(hinge.axis != "M" for hinge in hinges)
    rotation = Column("rotation", max(abs(hinge.rotation) for hinge in hinges))
    columns: list[Column | str] = ["hinge", "factor", "element", "x/L", "node", *["axis"] * in_space]
    columns += ["moment", rotation, "unloads at"]
    rows: list[list[Cell]] = []
    notes = ["Moments and plastic rotations, at collapse, are positive in sagging."]
    for number, hinge in enumerate(hinges, 1):
        place: list[Cell] = [hinge.element, hinge.position, hinge.node, *[hinge.axis] * in_space]
        rows.append([number, hinge.factor, *place, hinge.moment, hinge.rotation, hinge.unloaded])
        if hinge.has_moved:
            element, position = hinge.formed_at
            notes.append(
                f"Hinge {number} formed at x/L = {position:.4g} of element {element}, and moved with the peak."
            )
    if any(hinge.factor == 0 for hinge in hinges):
        notes.append("A hinge at factor 0 formed under the constant loads.")
    of_case = "" if collapse.case is None else f" of {collapse.case}"
    return Table(f"Plastic hinges{of_case}: collapse at a load factor of {collapse.factor:.6g}", columns, rows, notes)
