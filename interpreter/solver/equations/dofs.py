"""The numbering of all degrees of freedom: by node tag, then by direction."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from itertools import chain

import numpy as np

from interpreter.arrays import Flags, Floats, Ints, table_of
from interpreter.domain.constraints import Term
from interpreter.elements.base import Element
from interpreter.elements.nodes import RX, RZ, Node, PanelNode, displacement_name


class DofTable:
    def __init__(self, nodes: Mapping[int, Node]) -> None:
        tags = sorted(nodes)
        self.nodes = [*map(nodes.__getitem__, tags)]
        self.tags: Ints = np.fromiter(tags, np.intp)
        self.serials: Ints = np.fromiter([node.serial for node in self.nodes], np.intp)
        self.positions: Floats = table_of(self.nodes, "position") if self.nodes else np.zeros((0, 3))
        directions = [node.directions for node in self.nodes]
        are_alike = bool(tags) and directions.count(directions[0]) == len(tags)
        counts = np.full(len(tags), len(directions[0])) if are_alike else np.fromiter(map(len, directions), np.intp)
        self.starts: Ints = np.cumsum(counts) - counts
        self.size = int(counts.sum())
        # For each degree of freedom: its node's place in `nodes`, and its direction.
        self.node_of: Ints = np.repeat(np.arange(len(counts)), counts)
        self.directions: Ints = (
            np.tile(directions[0], len(tags)) if are_alike else np.fromiter(chain.from_iterable(directions), np.intp)
        )
        self.first: dict[int, int] = dict(zip(tags, self.starts.tolist(), strict=True))

    def first_at(self, revision: int) -> dict[int, int]:
        """The same for the nodes that the model had at that revision."""
        if (is_old := self.serials <= revision).all():
            return self.first
        return dict(zip(self.tags[is_old].tolist(), self.starts[is_old].tolist(), strict=True))

    @cached_property
    def is_rotation(self) -> Flags:
        return (self.directions >= RX) & (self.directions <= RZ)

    @cached_property
    def extent(self) -> float:
        """A length by which rotations compare with translations, and moments with forces."""
        return float(np.ptp(self.positions, axis=0).max()) or 1.0 if self.nodes else 1.0

    def of_node(self, node: Node) -> slice:
        start = self.first[node.tag]
        return slice(start, start + len(node.directions))

    def numbered(self, terms: Iterable[Term]) -> list[tuple[int, float]]:
        """A constraint's terms, each with the number of its degree of freedom in place of its node and direction."""
        return [(self.first[tag] + dof, coefficient) for tag, dof, coefficient in terms]

    def of_elements(self, elements: Sequence[Element]) -> tuple[Floats, Ints]:
        """The coordinates, (elements, nodes, 3), and the degrees of freedom, (elements, m), of elements of one kind."""
        tags = np.fromiter([node.tag for element in elements for node in element.nodes], np.intp)
        places = self._places_of(tags).reshape(len(elements), -1)
        counts = [*map(len, elements[0].node_directions)]
        dofs = np.repeat(self.starts.take(places), counts, axis=1)
        dofs += np.concatenate([*map(np.arange, counts)])
        return self.positions.take(places, 0), dofs

    def _places_of(self, tags: Ints) -> Ints:
        """A table is quicker than a search, where the tags lie close together."""
        span = int(self.tags[-1] - self.tags[0]) + 1
        if span > len(tags):
            return np.searchsorted(self.tags, tags)
        table = np.empty(span, np.intp)
        table[self.tags - self.tags[0]] = np.arange(len(self.tags))
        return np.asarray(table.take(tags - self.tags[0]))

    def taken_over(self, earlier: DofTable, values: Floats) -> Floats:
        """Values at the degrees of freedom of an earlier model, with 0 for the nodes that have been added since."""
        now, then = self.serials[self.node_of], earlier.serials[earlier.node_of]
        result = np.zeros(self.size)
        result[np.isin(now, then)] = values[np.isin(then, now)]
        return result

    def rigid_motion(self, dof: int) -> Floats:
        """A unit movement of all nodes in their degree of freedom `dof`. A rotation is about the origin."""
        chosen = np.arange(self.size) - self.starts[self.node_of] == dof
        motion: Floats = chosen.astype(float)
        for node in self.nodes if dof == 2 else ():
            if isinstance(node, PanelNode):
                motion[self.of_node(node)] = -node.position[1], node.position[0], 1.0, 1.0
        for axis in range(3):
            turning = self.node_of[chosen & (self.directions == RX + axis)]
            if not len(turning):
                continue
            carried = np.isin(self.node_of, turning) & (self.directions < RX)
            motion[carried] = np.cross(np.eye(3)[axis], self.positions)[self.node_of[carried], self.directions[carried]]
        return motion

    def label(self, dof: int) -> tuple[int, str]:
        """The node's tag and the direction's name."""
        return int(self.tags[self.node_of[dof]]), displacement_name(int(self.directions[dof]))

    def describe(self, dofs: Sequence[int]) -> list[str]:
        """Such as "node 3 (ux, uy)" for each node."""
        names: dict[int, list[str]] = {}
        for tag, name in map(self.label, sorted(dofs)):
            names.setdefault(tag, []).append(name)
        return [f"node {tag} ({', '.join(directions)})" for tag, directions in names.items()]
