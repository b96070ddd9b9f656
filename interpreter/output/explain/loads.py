"""Step 4: fixed-end forces and equivalent nodal loads."""

from __future__ import annotations

import numpy as np

from interpreter.arrays import Floats
from interpreter.elements.members.member import MemberBatch
from interpreter.output.explain.document import Blocks, Formulas, Text, side_by_side
from interpreter.output.explain.element_matrices import element_heading
from interpreter.output.explain.load_terms import fixed_end_formulas, in_words
from interpreter.output.explain.numbering import counted
from interpreter.output.explain.working import Part, Working, cleaned
from interpreter.output.tables.matrix import Matrix

MEANING = "The fixed-end forces $f_0$ are what the nodes exert on an element while they are all held still."


def loads(working: Working) -> Blocks:
    held = working.structure.assemble(working.fixed_end_forces)
    if working.is_large:
        nodes = len(set(working.dofs.node_of[working.nodal_loads != 0].tolist()))
        elements = sum(int(forces.any(axis=1).sum()) for forces in working.fixed_end_forces)
        yield Text(
            f"There are loads on {counted(nodes, 'node')}, and fixed-end forces in {counted(elements, 'element')}."
        )
        return
    names, P = working.labels(range(working.dofs.size)), working.nodal_loads
    loaded = [part for part in working.parts() if is_loaded(working, part)]
    if not loaded:
        yield Text("No element is loaded, so there are no fixed-end forces, and $F$ is just the loads on the nodes.")
        yield side_by_side("Nodal loads", names, {"F": P})
        return
    yield Text(MEANING)
    for part in loaded:
        yield element_heading(part)
        yield from fixed_end_forces(working, part)
    yield Text(
        "Summed at each node in global axes, they are $F_0$. Letting the nodes go applies the equivalent nodal loads "
        "$-F_0$, which join the loads $P$ that act on the nodes themselves."
    )
    sizes = working.load_sizes
    columns = {"P": P, "F_0": cleaned(held, sizes), "F = P - F_0": cleaned(working.loads, sizes)}
    yield side_by_side("Nodal loads", names, columns)


def is_loaded(working: Working, part: Part) -> bool:
    return bool(part.fixed_end_forces.any()) or any(
        working.factors[number] for number, _ in working.loading.by_element.get(part.element.tag, ())
    )


def fixed_end_forces(working: Working, part: Part) -> Blocks:
    batch, row, sizes = part.batch, part.row, working.load_sizes[part.dofs]
    shares: dict[str, Floats] = {}
    acting = [(working.factors[n], load) for n, load in working.loading.by_element.get(part.element.tag, ())]
    acting = [(factor, load) for factor, load in acting if factor]
    for number, (factor, load) in enumerate(acting, 1):
        forces = batch.fixed_end_forces(factor * batch.gather_loads([(row, load)]))[row]
        shares[f"load {number}"] = local = part.to_local(cleaned(forces, sizes / 100))
        yield Text(f"Load {number} is {in_words(load, factor)}.")
        if lines := fixed_end_formulas(part, load, factor, local):
            yield Formulas(lines)
        explained = {line[0] for line in lines}
        if isinstance(batch, MemberBatch) and any(f"f_0({n + 1})" not in explained for n in np.flatnonzero(local)):
            yield Text(
                f"{'The other' if lines else 'Its'} end forces have no short formula. They undo the deformation that "
                "the load causes in the simply supported member."
            )
    if batch.standing_loads is not None and batch.standing_loads[row].any():
        shares["own loads"] = -batch.standing_loads[row]
        yield Text("The element's own pressure and body force act on it throughout.")
    locked = working.locked_in[working.structure.batches.index(batch)][row]
    if batch.linear and locked.any():
        shares["added late"] = part.to_local(locked)
        yield Text("The element was added unstrained to the deformed model, so holding its nodes at zero takes force.")
    total = cleaned(part.fixed_end_forces, sizes / 100)
    columns = shares if len(shares) > 1 else {}
    columns |= {"$f_0$": part.to_local(total)} | ({"$Tᵀ f_0$": total} if part.is_turned else {})
    title = "Fixed-end forces" + ": $f_0$ in local axes, and $Tᵀ f_0$ in global" * part.is_turned
    yield Matrix(title, working.labels(part.dofs), list(columns), np.column_stack(list(columns.values())))
