"""The fibers of many sections, gathered by the kind of their material."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from interpreter.arrays import Floats, Ints, summed
from interpreter.compiled import KernelCall, Operation
from interpreter.errors import ModelError
from interpreter.history import Rows
from interpreter.materials.uniaxial.base import MaterialBatch, distinct, gather_by_kind
from interpreter.sections.base import Layout
from interpreter.sections.beam.kernels import add_plane_fibers, add_space_fibers, fiber_strains
from interpreter.size_limits import MAX_FIBER_POINTS


class FiberTable(NamedTuple):
    """One layout's fibers as the script gave them, and the point of the batch that stands for each."""

    y: Floats
    z: Floats
    area: Floats
    tags: Ints
    point: Ints


class _Group:
    def __init__(self, materials: MaterialBatch, starts: Ints, y: Floats, z: Floats, area: Floats) -> None:
        self.materials, self.starts, self.y, self.z, self.area = materials, starts, y, z, area
        self.strain, self.at_rest = np.zeros((2, len(y)))


class FiberBatch:
    """Section s has the layout `layouts[which[s]]`."""

    def __init__(self, layouts: Sequence[Layout], which: Ints, in_space: bool, rows: Rows) -> None:
        self._in_space, self._which = in_space, which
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
        number, y, z, area = np.hstack([merged[layout][1] for layout in which.tolist()])
        section = np.repeat(np.arange(len(which)), counts)
        self._groups: list[_Group] = []
        self._group_of, self._place = np.zeros((2, len(section)), dtype=np.intp)
        for points, batch in gather_by_kind(materials, number.astype(np.intp), rows.part("fibers", section)):
            self._group_of[points], self._place[points] = len(self._groups), np.arange(len(points))
            starts = np.searchsorted(section[points], np.arange(len(which) + 1))
            self._groups.append(_Group(batch, starts, y[points], z[points], area[points]))
        self.linear = all(group.materials.linear for group in self._groups)

    def _merge(self, layout: Layout, materials: Ints) -> tuple[FiberTable, Floats]:
        """In the plane, fibers of one material at one level strain alike, so one point serves them all."""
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
        points = np.array([number[first], y[first] - centre_y, z[first] - centre_z, summed(point, area, len(first))])
        return FiberTable(y, z, area, tags.astype(np.intp), point), points

    def stress_operations(self, deformations: Floats, forces: Floats, stiffness: Floats, dt: Floats) -> list[Operation]:
        """What strains the fibers, and adds their share to the sections' forces and stiffness."""
        operations: list[Operation] = []
        for group in self._groups:
            materials, places = group.materials, (group.starts, group.y, group.z)
            operations += [
                KernelCall(fiber_strains, *places, self._in_space, deformations, group.strain),
                *materials.stress_operations(group.strain, group.at_rest, dt),
                KernelCall(self._add, *places, group.area, materials.stress, materials.tangent, forces, stiffness),
            ]
        return operations

    def add_initial(self, stiffness: Floats) -> None:
        for group in self._groups:
            # Laid out as the trial values are, so that the same compiled kernel serves.
            like = group.materials.tangent
            tangent, unused = (
                np.zeros((len(like), 1 + (not like.flags.contiguous)))[:, 0],
                np.zeros(stiffness.shape[:2]),
            )
            tangent[:] = group.materials.initial_tangent
            KernelCall(self._add, group.starts, group.y, group.z, group.area, tangent, tangent, unused, stiffness)()

    def table(self, section: int) -> FiberTable:
        return self.tables[int(self._which[section])]

    def point(self, section: int, fiber: int) -> tuple[MaterialBatch, int, Floats]:
        """A fiber's material batch, its place there, and the vector that gives its strain from the deformations."""
        point = self._first[section] + self.table(section).point[fiber]
        group, place = self._groups[self._group_of[point]], int(self._place[point])
        return group.materials, place, np.array([1.0, -group.y[place], group.z[place]][: 2 + self._in_space])
