"""Rotations that nothing stiffens, such as that of a joint of trusses in a frame model.

They are no mechanism in an engineer's sense, so they are held. In space their axis can be skew: a member that is
released in bending still resists twist about its own axis.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from interpreter.arrays import Flags, Floats, Ints, reciprocal, summed
from interpreter.solver.equations.constraint_map import ConstraintMap, Equation
from interpreter.solver.equations.structure import Structure

_NO_STIFFNESS = 1e-13
_LARGEST_GROUP = 3000


def idle_rotations(structure: Structure, constraints: ConstraintMap) -> list[Equation]:
    """Equations that hold them."""
    dofs = structure.dofs
    is_candidate = dofs.is_rotation[constraints.free]
    if not is_candidate.any():
        return []
    _drop_stiff_joints(structure, constraints, is_candidate)
    if not is_candidate.any():
        return []
    modes = [_rotational_modes(structure, number) for number in range(len(structure.batches))]
    # A sparse matrix B with a row for each deformation that the candidates cause: the idle ones are its null space.
    rows: list[dict[int, float]] = []
    for batch, matrices in zip(structure.batches, modes, strict=True):
        places, unknowns, weights = constraints.spread(batch.dofs.ravel())
        chosen = is_candidate[unknowns]
        by_element: dict[int, dict[int, Floats]] = {}
        for place, unknown, weight in zip(*(a[chosen].tolist() for a in (places, unknowns, weights)), strict=True):
            element, column = divmod(place, batch.dofs.shape[1])
            columns = by_element.setdefault(element, {})
            columns[unknown] = columns.get(unknown, 0.0) + weight * matrices[element, :, column]
        for columns in by_element.values():
            for values in np.array(list(columns.values())).T.tolist():
                rows.append({u: value for u, value in zip(columns, values, strict=True) if abs(value) > 1e-14})
    return [
        [(int(constraints.free[unknown]), value) for unknown, value in equation]
        for unknowns, group_rows in _groups(np.flatnonzero(is_candidate).tolist(), rows)
        for equation in _holds(unknowns, group_rows, dofs.node_of[constraints.free[unknowns]])
    ]


def _rotational_modes(structure: Structure, number: int) -> Floats:
    """A batch's straining modes, each scaled to unit size, with translations measured against the model's extent."""
    batch, dofs = structure.batches[number], structure.dofs
    modes = batch.deformation_modes()
    scale = np.where(dofs.is_rotation[batch.dofs[0]], 1.0, dofs.extent)
    return np.asarray(modes * reciprocal(np.abs(modes * scale).max(axis=2, keepdims=True, initial=0.0)))


def _drop_stiff_joints(structure: Structure, constraints: ConstraintMap, candidates: Flags) -> None:
    """The usual case, quickly: a node is not idle if some element resists its every rotation."""
    dofs = structure.dofs
    stiff = np.zeros(dofs.size)
    for batch in structure.batches:
        matrices = batch.deformation_modes()
        starts = np.cumsum([0, *map(len, batch.elements[0].node_directions)])
        for start, end in pairwise(starts.tolist()):
            turning = start + np.flatnonzero(dofs.is_rotation[batch.dofs[0, start:end]])
            if not len(turning):
                continue
            joints = batch.dofs[:, turning]
            # One element at each joint settles most of them.
            for is_first_round in (True, False):
                if not len(rows := np.flatnonzero(~stiff[joints].all(axis=1))):
                    break
                rows = rows[np.unique(joints[rows, 0], return_index=True)[1]] if is_first_round else rows
                block = matrices[rows[:, None], :, turning]
                weighted = block * reciprocal(np.einsum("nmk,nmk->nk", block, block))[:, None]
                stiff[joints[rows[np.linalg.det(weighted @ block.swapaxes(1, 2)) > 1e-6]]] = 1.0
    C = constraints.C
    candidates &= summed(C.columns, stiff[C.rows], constraints.size) == 0


def _groups(unknowns: list[int], rows: list[dict[int, float]]) -> Iterator[tuple[list[int], list[dict[int, float]]]]:
    """The unknowns that rows join, directly or through others, with those rows."""
    rows_of: dict[int, list[int]] = {unknown: [] for unknown in unknowns}
    for number, row in enumerate(rows):
        for unknown in row:
            rows_of[unknown].append(number)
    for seed in unknowns:
        group, numbers, waiting = [], set(), [seed]
        while waiting:
            if (unknown := waiting.pop()) in rows_of:
                group.append(unknown)
                for number in rows_of.pop(unknown):
                    numbers.add(number)
                    waiting += rows[number]
        if 0 < len(group) <= _LARGEST_GROUP:
            yield sorted(group), [rows[number] for number in sorted(numbers)]


def _holds(unknowns: list[int], rows: list[dict[int, float]], nodes: Ints) -> Iterator[list[tuple[int, float]]]:
    if not rows:
        yield from ([(unknown, 1.0)] for unknown in unknowns)
        return
    column = {unknown: number for number, unknown in enumerate(unknowns)}
    matrix = np.zeros((len(rows), len(unknowns)))
    for number, row in enumerate(rows):
        matrix[number, [column[unknown] for unknown in row]] = list(row.values())
    matrix /= np.linalg.norm(matrix, axis=1, keepdims=True)
    sizes, vectors = np.linalg.eigh(matrix.T @ matrix)
    null = vectors[:, sizes < _NO_STIFFNESS * sizes[-1]].T
    while len(null):
        # Hold one node's share of one null vector: a short equation, that turns with the model if it is turned.
        shares = summed(nodes - nodes.min(), (null**2).sum(axis=0), 0)
        at_node = np.flatnonzero(nodes == nodes.min() + np.argmax(shares > 0.5 * shares.max()))
        mix, _, axes = np.linalg.svd(null[:, at_node], full_matrices=False)
        terms = [(unknowns[index], value) for index, value in zip(at_node, axes[0].tolist(), strict=True)]
        yield sorted((term for term in terms if abs(term[1]) > 1e-12), key=lambda term: -abs(term[1]))
        # A Householder reflection puts that vector in the first row, and leaves the rest at right angles to it.
        mirror = mix[:, 0].copy()
        mirror[0] += np.copysign(1.0, mirror[0])
        null = (null - np.outer(2 * mirror / (mirror @ mirror), mirror @ null))[1:]
