"""The forces in many members at once, with the signs of their diagrams."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from interpreter.arrays import Floats, Ints
from interpreter.elements.batch import Batch
from interpreter.elements.members.diagrams import result_names
from interpreter.elements.members.member import MemberBatch, members_of
from interpreter.elements.members.member_loads import Couple, PointForce
from interpreter.elements.nodes import UX
from interpreter.solver import results
from interpreter.solver.state import State

# Each member's diagram takes about a millisecond, so a summary traces no more than these.
MOST_TRACED = 1500
# From what the node exerts on end i to N, Vy, Vz, T, My and Mz. End j has the opposite signs.
_SIGNS = np.array([-1.0, 1, 1, -1, 1, -1])


def chosen_rows(state: State, tags: Sequence[int]) -> Iterator[tuple[Batch[Any], Ints]]:
    """Each batch with the rows of those elements, or with all its rows if there are no tags."""
    wanted = set(tags)
    for batch in state.structure.batches:
        if rows := [row for row, element in enumerate(batch.elements) if not wanted or element.tag in wanted]:
            yield batch, np.array(rows)


def chosen_members(state: State, tags: Sequence[int]) -> list[tuple[MemberBatch[Any], Ints]]:
    return [(members, rows) for batch, rows in chosen_rows(state, tags) if (members := members_of(batch))]


class MemberForces:
    """Some members of one batch. `names` has their forces, each with its local direction."""

    def __init__(self, state: State, batch: MemberBatch[Any], rows: Ints) -> None:
        self._state, self.batch, self.rows = state, batch, rows
        self.elements = [batch.elements[row] for row in rows.tolist()]
        self.is_truss = not batch.bends
        names = result_names(batch.directions)[0].items()
        self.names = {"N": UX} if self.is_truss else {name: d for name, d in names if d in batch.directions}
        loaded, always = state.loading.by_element, batch.loads_itself
        self.loaded = [n for n, each in enumerate(self.elements) if always or each.tag in loaded]

    @cached_property
    def ends(self) -> Floats:
        """(members, 2, forces), just inside each end."""
        directions = list(self.names.values())
        picked = [0] if self.is_truss else [self.batch.directions.index(direction) for direction in directions]
        local = self.batch.local_forces(self.rows).reshape(len(self.rows), 2, -1)
        ends: Floats = local[:, :, picked] * _SIGNS[directions] * [[1], [-1]]
        for n in self.loaded:
            loads = self._state.loading.by_element.get(self.elements[n].tag, [])
            is_at_end = any(isinstance(load, PointForce | Couple) and load.position in (0, 1) for _, load in loads)
            if is_at_end or self.batch.bows:
                forces = results.diagrams(self._state, self.elements[n].tag).forces
                ends[n] = [[forces[name](end) for name in self.names] for end in (0.0, 1.0)]
        return ends

    def extremes(self, traced: bool) -> Floats:
        """(members, forces, 4): the least value and its x, then the greatest. Unless `traced`, of the ends alone."""
        at_i, at_j = self.ends.swapaxes(0, 1)
        slack = 1e-12 * np.maximum(np.abs(at_i), np.abs(at_j))
        found = [np.minimum(at_i, at_j), at_j < at_i - slack, np.maximum(at_i, at_j), at_j > at_i + slack]
        extremes: Floats = np.stack(found, axis=2)
        for n in self.loaded if traced else ():
            forces = results.diagrams(self._state, self.elements[n].tag).forces
            extremes[n] = [np.ravel(forces[name].extremes()) for name in self.names]
        extremes[:, :, 1::2] *= self.batch.length[self.rows, None, None]
        return extremes


def member_forces(state: State, tags: Sequence[int]) -> list[MemberForces]:
    return [MemberForces(state, batch, rows) for batch, rows in chosen_members(state, tags)]
