"""What a recorder reads: some results of some nodes or elements, as one row of numbers.

As in OpenSees, the columns are settled at the first row: a node or element that does not exist by then gets none.
One that is removed later keeps its columns, and they read 0.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np

from dsl.errors import nearest
from interpreter.arrays import Floats, Ints
from interpreter.compiled.terms import Terms, side_by_side, summed_by, terms_of
from interpreter.elements.batch import Batch
from interpreter.errors import tag_ranges
from interpreter.output.recorders.added_series import AddedSeries
from interpreter.output.recorders.record_files import Columns
from interpreter.solver.equations.structure import Structure
from interpreter.solver.state import State

Reader = Callable[[], Floats]
Warn = Callable[[str], None]


class Field(NamedTuple):
    """A value at every degree of freedom, and the letter that heads its columns in an XML file."""

    read: Callable[[State], Floats]
    letter: str
    # The same at some of them as sums, if it is such.
    terms: Callable[[State, Ints], Terms] | None = None


class Probe(ABC):
    reads_reactions = False
    # Whether it has `terms` will not change with more steps.
    is_settled = True

    @abstractmethod
    def columns(self, state: State, warn: Warn) -> list[Columns]:
        """Settle the columns."""

    @abstractmethod
    def reader(self, state: State) -> Reader:
        """A reader of those columns, good until the model changes."""

    def terms(self, state: State) -> Terms | None:
        """Those columns as sums, good until the loads change."""
        return terms_of(self.reader(state))

    def completed(self, rows: Floats) -> Floats:
        """Rows that have come from its `terms`, each after its time, with whatever those leave out."""
        return rows


def _existing(tags: Sequence[int], known: Any, noun: str, warn: Warn) -> list[int]:
    """A range may have gaps, but a tag that was named should exist."""
    found = (
        [tag for tag in tags if tag in known] if not isinstance(tags, range) else sorted(t for t in known if t in tags)
    )
    if not isinstance(tags, range) and len(found) < len(tags):
        warn(f"the recorder leaves out {noun} {tag_ranges(set(tags) - set(found))}, which the model does not have")
    elif not found:
        warn(f"the recorder has no {noun}s to record")
    return found


def _dof_numbers(state: State, pairs: Sequence[tuple[int, int]]) -> tuple[Ints, Floats]:
    """The model's number for each (node, dof), and 1 where there is such a degree of freedom."""
    first, nodes = state.structure.dofs.first, state.domain.nodes
    numbers = [first[tag] + dof if tag in first and 0 <= dof < len(nodes[tag].directions) else -1 for tag, dof in pairs]
    array = np.array(numbers, dtype=np.intp)
    return np.maximum(array, 0), (array >= 0).astype(float)


class NodeProbe(Probe):
    """`series`, one for each of the `dofs`, are added to the values: a ground motion makes them absolute."""

    def __init__(
        self, tags: Sequence[int] | None, dofs: Sequence[int], field: Field, series: AddedSeries | None
    ) -> None:
        self._tags, self._dofs, self._field, self._series = tags, dofs, field, series
        self._nodes: list[int] = []
        self.reads_reactions = field.letter == "R"

    def columns(self, state: State, warn: Warn) -> list[Columns]:
        nodes = state.domain.nodes
        self._nodes = sorted(nodes) if self._tags is None else _existing(self._tags, nodes, "node", warn)
        if any(not 0 <= dof < len(nodes[tag].directions) for tag in self._nodes for dof in self._dofs):
            warn("the recorder names a -dof that its nodes do not have: that column is 0")
        names = [f"{self._field.letter}{dof + 1}" for dof in self._dofs]
        places = [{f"coord{n}": f"{x:g}" for n, x in enumerate(nodes[tag].position, 1)} for tag in self._nodes]
        return [Columns("NodeOutput", {"nodeTag": t, **at}, names) for t, at in zip(self._nodes, places, strict=True)]

    def reader(self, state: State) -> Reader:
        numbers, exists = _dof_numbers(state, [(tag, dof) for tag in self._nodes for dof in self._dofs])
        field, series = self._field.read, self._series

        if exists.all() and not series:
            return lambda: field(state)[numbers]

        def read() -> Floats:
            values = field(state)[numbers] * exists
            if series:
                values += series.values(state) * len(self._nodes)
            return values

        return read

    @property
    def is_settled(self) -> bool:  # type: ignore[override]
        return self._series is None or self._series.is_checked

    def terms(self, state: State) -> Terms | None:
        if self._field.terms is None or not self.is_settled:
            return None
        numbers, exists = _dof_numbers(state, [(tag, dof) for tag in self._nodes for dof in self._dofs])
        return self._field.terms(state, numbers).taken(np.where(exists, np.arange(len(exists)), -1))

    def completed(self, rows: Floats) -> Floats:
        if self._series:
            rows[:, 1:] += np.tile(self._series.at(rows[:, 0].tolist()), len(self._nodes))
        return rows


class DriftProbe(Probe):
    """The difference of two nodes' displacements, over their distance along the axis `across`."""

    def __init__(self, pairs: Sequence[tuple[int, int]], dof: int, across: int) -> None:
        self._pairs, self._dof, self._across = pairs, dof, across
        self._heights: list[float] = []

    def columns(self, state: State, warn: Warn) -> list[Columns]:
        nodes, kept, groups = state.domain.nodes, [], []
        for i, j in self._pairs:
            height = (
                nodes[j].position[self._across] - nodes[i].position[self._across] if i in nodes and j in nodes else None
            )
            if not height:
                cause = "one does not exist" if height is None else "they are level in -perpDirn"
                warn(f"the recorder leaves out the drift between nodes {i} and {j}: {cause}")
                continue
            kept.append((i, j))
            self._heights.append(abs(height))
            groups.append(Columns("DriftOutput", {"node1": i, "node2": j, "lengthPerpDirn": abs(height)}, ["drift"]))
        self._pairs = kept
        return groups

    def reader(self, state: State) -> Reader:
        lower, lower_exists = _dof_numbers(state, [(i, self._dof) for i, _ in self._pairs])
        upper, upper_exists = _dof_numbers(state, [(j, self._dof) for _, j in self._pairs])
        scale, displacements = lower_exists * upper_exists / self._heights, state.structure.displacement.trial
        return summed_by(
            lambda: Terms.of(displacements, np.column_stack([upper, lower]), np.outer(scale, [1, -1])),
            lambda: (displacements[upper] - displacements[lower]) * scale,
        )


class ElementProbe(Probe):
    """With `picked`, only those columns of each element's response."""

    def __init__(self, tags: Sequence[int] | None, words: Sequence[str], picked: Sequence[int]) -> None:
        self._tags, self._words, self._picked = tags, words, picked
        # For each element that answers: its serial number and its number of columns.
        self._elements: list[tuple[int, int, int]] = []

    def columns(self, state: State, warn: Warn) -> list[Columns]:
        elements, places, groups = state.domain.elements, state.structure.places, []
        for tag in sorted(elements) if self._tags is None else _existing(self._tags, elements, "element", warn):
            element, (batch, row) = elements[tag], places[tag]
            response = batch.response(np.array([row]), self._words)
            if response is None:
                warn(f"{unknown_response(batch, row, self._words)} It is left out of the recorder.")
                continue
            names = [[*response.names, ""][min(n, len(response.names))] for n in self._picked] or response.names
            self._elements.append((tag, element.serial, len(names)))
            ends = {f"node{n}": node.tag for n, node in enumerate(element.nodes, 1)}
            groups.append(Columns("ElementOutput", {"eleType": element.class_name, "eleTag": tag, **ends}, names))
        return groups

    def reader(self, state: State) -> Reader:
        structure, readers = state.structure, []
        placed = [(*self._place(structure, tag, serial), width) for tag, serial, width in self._elements]
        for (batch, width), run in groupby(placed, key=lambda place: (place[0], place[2])):
            readers.append(self._read_rows(batch, np.array([row for _, row, _ in run]), width))
        if len(readers) == 1:
            return readers[0]
        return summed_by(
            lambda: side_by_side([*map(terms_of, readers)]),
            lambda: np.concatenate([read() for read in readers]) if readers else np.zeros(0),
        )

    @staticmethod
    def _place(structure: Structure, tag: int, serial: int) -> tuple[Batch[Any] | None, int]:
        place = structure.places.get(tag)
        return place if place and place[0].elements[place[1]].serial == serial else (None, 0)

    def _read_rows(self, batch: Batch[Any] | None, rows: Ints, width: int) -> Reader:
        response = batch.response(rows, self._words) if batch else None
        if response is None:
            return summed_by(lambda: Terms(len(rows) * width), lambda: np.zeros(len(rows) * width))
        if not self._picked:
            return summed_by(lambda: terms_of(response.read), lambda: response.read().astype(float, copy=False).ravel())
        picked, count = np.array(self._picked), len(response.names)
        exists = picked < count

        def terms() -> Terms | None:
            whole = terms_of(response.read)
            return whole and whole.taken(np.where(exists, picked + count * np.arange(len(rows))[:, None], -1).ravel())

        return summed_by(terms, lambda: (response.read().take(picked * exists, 1) * exists).ravel())


def unknown_response(batch: Batch[Any], row: int, words: Sequence[str]) -> str:
    element, known = batch.elements[row], list(batch.responses(np.array([row])))
    offer = (nearest(words[0], known) if len(words) == 1 else "") or f"It has {', '.join(known)}."
    return f'element {element.tag} ({element.type_name}) has no response "{" ".join(words)}". {offer}'
