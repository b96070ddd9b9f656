"""The fibers of many sections, gathered by the kind of their material."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from interpreter.arrays import Flags, Floats, Ints, runs_of, summed
from interpreter.compiled import KernelCall, Operation
from interpreter.errors import ModelError
from interpreter.history import Rows
from interpreter.materials.uniaxial.base import MaterialBatch, Part, distinct, gather_by_kind
from interpreter.sections.base import Layout
from interpreter.sections.beam.kernels import add_plane_fibers, add_space_fibers, fiber_strains
from interpreter.size_limits import MAX_FIBER_POINTS
from interpreter.threads import count_threads

# Fewer are strained in less time than it takes to wake a thread.
_POINTS_FOR_A_THREAD = 40_000


class FiberTable(NamedTuple):
    """One layout's fibers as the script gave them, and the point of the batch that stands for each."""

    y: Floats
    z: Floats
    area: Floats
    tags: Ints
    point: Ints


class _Group:
    """The points of one kind of material. `levers` is their y, and in space their z."""

    def __init__(self, materials: MaterialBatch, sections: Ints, levers: Floats, area: Floats) -> None:
        self.materials, self.sections, self.levers, self.area = materials, sections, levers, area
        self.strain, self.at_rest = np.zeros((2, len(area)))


class FiberBatch:
    """Section s has the layout `layouts[which[s]]`. Each member has `count` sections, which follow one another."""

    def __init__(self, layouts: Sequence[Layout], which: Ints, count: int, in_space: bool, rows: Rows) -> None:
        self._in_space, self._which, self._count = in_space, which, count
        self._add = add_space_fibers if in_space else add_plane_fibers
        materials, numbers = distinct([part.material for layout in layouts for part in layout.fibers])
        ends = np.cumsum([len(layout.fibers) for layout in layouts])
        merged = [self._merge(layout, own) for layout, own in zip(layouts, np.split(numbers, ends[:-1]), strict=True)]
        self.tables = [table for table, _ in merged]
        counts = np.array([points.shape[1] for _, points in merged])[which]
        if (total := int(counts.sum())) > MAX_FIBER_POINTS:
            cause = f"the elements have {total:,} fibers in all their sections, and the limit is {MAX_FIBER_POINTS:,}"
            raise ModelError(cause, "Use fewer fibers in a section, or fewer integration points.")
        self._first = np.cumsum(counts) - counts
        number, rank, y, z, area = np.hstack([merged[layout][1] for layout in which.tolist()])
        section, levers = np.repeat(np.arange(len(which)), counts), np.array([y, z][: 1 + in_space])
        # A member's points of one material lie together, so that vector instructions can take them.
        order = np.lexsort((rank, section // count))
        self._groups: list[_Group] = []
        self._group_of, self._place = np.zeros((2, len(section)), dtype=np.intp)
        for own, batch in gather_by_kind(materials, number[order].astype(np.intp), rows.part("fibers", section[order])):
            points = order[own]
            self._group_of[points], self._place[points] = len(self._groups), np.arange(len(points))
            self._groups.append(_Group(batch, section[points], levers.take(points, axis=1), area[points]))
        self.linear = all(group.materials.linear for group in self._groups)

    def _merge(self, layout: Layout, materials: Ints) -> tuple[FiberTable, Floats]:
        """In the plane, fibers of one material at one level strain alike, so one point serves them all.

        The points are given as rows of their materials, those materials' ranks in this layout, y, z and the areas.
        """
        sizes = [len(part.y) for part in layout.fibers]
        y, z, area = (np.concatenate([np.zeros(0), *(part[n] for part in layout.fibers)]) for n in (1, 2, 3))
        z = z * self._in_space
        number, tags = np.repeat(materials, sizes), np.repeat([part.material.tag for part in layout.fibers], sizes)
        places = np.round(np.array([y, z]) / (np.abs([y, z]).max(initial=0.0) or 1.0), 12) + 0.0
        _, first, point = np.unique(np.vstack([number, places]), axis=1, return_index=True, return_inverse=True)
        # In the script's order, which stays the same when other elements bring other materials.
        order = np.argsort(first)
        first, point = first[order], np.argsort(order)[point.ravel()]
        centre_y, centre_z = layout.centre
        _, earliest, same = np.unique(number[first], return_index=True, return_inverse=True)
        levers = y[first] - centre_y, z[first] - centre_z
        points = np.array([number[first], earliest[same], *levers, summed(point, area, len(first))])
        return FiberTable(y, z, area, tags.astype(np.intp), point), points

    def stress_operations(
        self, active: Flags, deformations: Floats, forces: Floats, stiffness: Floats, dt: Floats
    ) -> list[Operation]:
        """What strains the fibers of the `active` members, and adds their share to their sections."""

        def between(first_section: int, end_section: int) -> list[Operation]:
            operations: list[Operation] = []
            for group in self._groups:
                materials, members = group.materials, group.sections // self._count
                first, end = np.searchsorted(members, np.array([first_section, end_section]) // self._count).tolist()
                part = Part(first, members[first:end], active)
                places = runs_of(first, group.sections[first:end], part.members), active, group.levers
                operations += [
                    KernelCall(fiber_strains, *places, deformations, group.strain),
                    *materials.operations_on(part, group.strain, group.at_rest, dt),
                    KernelCall(self._add, *places, group.area, materials.stress, materials.tangent, forces, stiffness),
                ]
            return operations

        total = len(self._place)
        most = total // _POINTS_FOR_A_THREAD * all(group.materials.takes_parts for group in self._groups)
        if most < 2 or (threads := min(most, count_threads())) < 2:
            return between(0, len(self._which))
        from interpreter.compiled.parallel import side_by_side

        cuts = np.searchsorted(self._first, np.arange(threads) * total // threads).tolist()
        return [side_by_side([*map(between, cuts, [*cuts[1:], len(self._which)])])]

    def add_initial(self, stiffness: Floats) -> None:
        for group in self._groups:
            tangent, signed = group.materials.initial_tangent * group.area, [1.0, -group.levers[0], *group.levers[1:]]
            for i, j in product(range(len(signed)), repeat=2):
                stiffness[:, i, j] += summed(group.sections, tangent * (signed[i] * signed[j]), len(stiffness))

    def table(self, section: int) -> FiberTable:
        return self.tables[int(self._which[section])]

    def point(self, section: int, fiber: int) -> tuple[MaterialBatch, int, Floats]:
        """A fiber's material batch, its place there, and the vector that gives its strain from the deformations."""
        point = self._first[section] + self.table(section).point[fiber]
        group, place = self._groups[self._group_of[point]], int(self._place[point])
        return group.materials, place, np.array([1.0, -group.levers[0, place], *group.levers[1:, place]])
