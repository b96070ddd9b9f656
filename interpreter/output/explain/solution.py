"""Step 5: the equations of the unknowns, and their solution."""

from __future__ import annotations

import numpy as np

from interpreter.arrays import Floats
from interpreter.output.explain.document import Blocks, Formulas, Text, side_by_side
from interpreter.output.explain.numbering import counted
from interpreter.output.explain.working import Working, cleaned
from interpreter.output.tables.matrix import Matrix, without_round_off
from interpreter.output.tables.table import Cell, Table
from interpreter.solver import matrices


def solution(working: Working) -> Blocks:
    u, free = working.displacements, working.constraints.free
    if working.is_large:
        yield from _summary(working, u)
        return
    if not working.structure.linear:
        yield Text("The displacements were found by iteration, until the element forces balanced the loads.")
        if len(free):
            names = working.labels(free)
            yield Matrix("Tangent stiffness of the unknowns", names, names, matrices.free_stiffness(working.system))
    elif not len(free):
        yield Text("No degree of freedom is free, so there is nothing to solve: the supports set every displacement.")
    elif working.is_partitioned:
        yield from _partitioned(working, u)
    else:
        yield from _reduced(working, u)
    yield side_by_side("All displacements, in global axes", working.labels(range(len(u))), {"u": u})


def _summary(working: Working, u: Floats) -> Blocks:
    dofs = working.dofs
    yield Text(f"The solution has {counted(working.constraints.size, 'unknown')}.")
    rows: list[list[Cell]] = []
    for direction in np.unique(dofs.directions):
        dof = int(np.argmax(np.where(dofs.directions == direction, np.abs(u), -1.0)))
        rows.append([*dofs.label(dof)[::-1], float(u[dof])])
    yield Table("Largest displacements", ["direction", "node", "displacement"], rows)


def _partitioned(working: Working, u: Floats) -> Blocks:
    free, held, sizes = working.constraints.free, working.restrained, working.load_sizes
    names, held_names = working.labels(free), working.labels(held)
    K_ff, K_fs = matrices.free_stiffness(working.system), full_stiffness(working)[np.ix_(free, held)]
    yield Text(
        "$K u = F + R$ is split into its free (f) and support (s) rows. The reactions $R$ act only in the latter."
    )
    yield Formulas([["K_ff u_f + K_fs u_s", "F_f"], ["K_sf u_f + K_ss u_s", "F_s + R"]])
    yield Matrix("$K_ff$", names, names, K_ff)
    right = cleaned(working.loads, sizes)[free]
    columns = {"F_f": right}
    if u[held].any():
        yield Text("Some supports move, so $K_ff u_f = F_f - K_fs u_s$.")
        yield Matrix("$K_fs$", names, held_names, K_fs)
        yield side_by_side("Prescribed displacements", held_names, {"u_s": u[held]})
        scale = np.abs(K_fs) @ np.abs(u[held])
        moved = cleaned(K_fs @ u[held], scale)
        right = cleaned(right - moved, scale)
        columns |= {"K_fs u_s": moved, "F_f - K_fs u_s": right}
    else:
        yield Text("No support moves, so $u_s = 0$ and $K_ff u_f = F_f$.")
    yield side_by_side("The right-hand side, and the solution", names, columns | {"u_f": u[free]})
    yield from _unless_solved(K_ff, u[free], right, working.force_sizes[free])


def _reduced(working: Working, u: Floats) -> Blocks:
    constraints = working.constraints
    names, unknowns = working.labels(range(len(u))), working.labels(constraints.free)
    C, K, q = constraints.C.dense(), full_stiffness(working), u[constraints.free]
    offset = cleaned(u - C @ q, 100 * (np.abs(u) + np.abs(C) @ np.abs(q)))
    reduced = matrices.free_stiffness(working.system)
    yield Text(
        "Some displacements follow others, so striking out rows is not enough. All of them are written in terms of the "
        "free ones $q$, and $u_0$, which is what the supports prescribe. $Cᵀ$ gathers the forces in the same way, "
        "and the reactions drop out."
    )
    yield Formulas([["u", "C q + u_0"], ["Cᵀ K C q", "Cᵀ F - Cᵀ K u_0"]])
    yield Matrix("$C$", names, unknowns, C)
    yield Matrix("$Cᵀ K C$", unknowns, unknowns, reduced)
    right = cleaned(C.T @ working.loads, np.abs(C.T) @ working.load_sizes)
    columns = {"Cᵀ F": right}
    if offset.any():
        yield side_by_side("Prescribed displacements", names, {"u_0": offset})
        scale = np.abs(C.T) @ np.abs(K) @ np.abs(offset)
        moved = cleaned(C.T @ K @ offset, scale)
        right = cleaned(right - moved, scale)
        columns |= {"Cᵀ K u_0": moved, "Cᵀ F - Cᵀ K u_0": right}
    else:
        yield Text("No support moves, so $u_0 = 0$.")
    yield side_by_side("The right-hand side, and the solution", unknowns, columns | {"q": q})
    yield from _unless_solved(reduced, q, right, np.abs(C.T) @ working.force_sizes)


def full_stiffness(working: Working) -> Floats:
    """With its round-off gone, which a part of it would no longer show."""
    return without_round_off(matrices.full_stiffness(working.system))


def _unless_solved(K: Floats, unknowns: Floats, right: Floats, sizes: Floats) -> Blocks:
    if (np.abs(K @ unknowns - right) > 1e-6 * sizes).any():
        yield Text(
            "These displacements do not solve those equations alone: the last analysis had other forces too, such as "
            "inertia or initial stress, or it stopped short of equilibrium."
        )
