"""Step 1: the degrees of freedom, and each element's code numbers."""

from __future__ import annotations

import numpy as np

from interpreter.errors import listed
from interpreter.output.explain.document import Blocks, Formulas, Line, Text, signed_sum
from interpreter.output.explain.working import Working
from interpreter.output.tables.table import Cell, Table


def counted(count: int, one: str, many: str = "") -> str:
    return f"{count} {one if count == 1 else many or one + 's'}"


def numbering(working: Working) -> Blocks:
    dofs, constraints = working.dofs, working.constraints
    following = sorted(set(constraints.C.rows.tolist()) - set(constraints.free.tolist()))
    kinds = [f"{constraints.size} free", f"{len(working.restrained) - len(following)} restrained"]
    kinds += [f"{len(following)} dependent"] if following else []
    total = counted(dofs.size, "degree of freedom", "degrees of freedom")
    yield Text(f"The model has {counted(len(dofs.nodes), 'node')} and {total}: {listed(kinds)}.")
    if held := working.system.held_rotations():
        yield Text(f"Nothing stiffens the rotation of {listed(held, 6)}, so it is held at zero.")
    if working.is_large:
        return
    yield Text("Each has a code number. The free ones come first, by node and then direction.")
    yield _node_table(working, set(following))
    if following:
        yield Text("Inclined supports and ties make the dependent displacements follow the free ones:")
        yield Formulas([_dependence(working, dof) for dof in following])
    rows: list[list[Cell]] = [
        [
            part.element.tag,
            part.element.type_name,
            " ".join(str(node.tag) for node in part.element.nodes),
            " ".join(map(str, working.code_numbers[part.dofs])),
        ]
        for part in working.parts()
    ]
    yield Table("Code numbers of the elements", ["element", "type", "nodes", "code numbers"], rows)


def _node_table(working: Working, following: set[int]) -> Table:
    dofs, constraints = working.dofs, working.constraints
    held, supported = set(working.system.holds.columns.tolist()), set(constraints.G.columns.tolist())

    def status(dof: int) -> str:
        if constraints.unknown_of[dof] >= 0:
            return "free"
        if dof in following:
            return "dependent"
        return "restrained" if dof in supported else "held" if dof in held else "restrained by a tie"

    rows: list[list[Cell]] = [
        [*dofs.label(dof), int(working.code_numbers[dof]), status(dof)] for dof in range(dofs.size)
    ]
    return Table("Degrees of freedom", ["node", "direction", "code number", "status"], rows, keys=2)


def _dependence(working: Working, dof: int) -> Line:
    def name(number: int) -> str:
        return "{1}({0})".format(*working.dofs.label(number))

    constraints, values = working.constraints, np.zeros(len(working.system.supports))
    working.loading.prescribe(values, working.factors, working.system.supports)
    _, unknowns, weights = constraints.spread(np.array([dof]))
    terms = [(weight, name(constraints.free[unknown])) for unknown, weight in zip(unknowns, weights, strict=True)]
    settled = constraints.S.times(values)[dof]
    return [name(dof), signed_sum(terms + [(settled, "")] * bool(settled))]
