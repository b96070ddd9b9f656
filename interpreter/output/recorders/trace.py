"""The displacements after each step, kept in bounded memory so that curves and histories need no recorder.

A stage is a run of steps on one clock. When the steps outgrow their room, earlier stages go first. Then the steps are
put in equal groups, and of each group a degree of freedom keeps four: where it and the time are least and greatest.
"""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from interpreter.arrays import Floats, Ints
from interpreter.history import History, Rows
from interpreter.output.recorders.thinning import Thinned, thinned
from interpreter.output.recorders.tracks import Tracks
from interpreter.solver.equations.dofs import DofTable
from interpreter.solver.equations.loading import LoadSet
from interpreter.solver.state import Checkpoint, State

WHOLE_BYTES = THINNED_BYTES = 4 * 2**20
# A larger model keeps those of its last nodes.
MOST_DOFS = 16_384
_MOST_GROUPS, _MOST_STAGES = 2048, 1000
_DOFS_A_NODE = 1024


class Stage(NamedTuple):
    start: int
    is_static: bool
    # Its loads, if they were the same all through and it is the last stage.
    sets: Sequence[LoadSet] | None


class Path(NamedTuple):
    """One degree of freedom through one stage. `group` is 1, or the number of steps of which four were kept."""

    stage: Stage
    steps: Ints
    times: Floats
    values: Floats
    group: int


class Trace:
    def __init__(self) -> None:
        # The time and the loads of the last row. While the state has both, the stage goes on.
        self.time = np.nan
        self.sets: Sequence[LoadSet] | None = None
        self.is_static = True
        self._view: memoryview = memoryview(b"")
        # Each column is a node's serial number and a place among its degrees of freedom.
        self._columns: Ints = np.zeros(0, dtype=np.intp)
        self._dofs: DofTable | None = None
        self._newest = 0
        self.tracks = Tracks()
        self._clear()

    def _clear(self, first: int = 0) -> None:
        # The rows that are whole, and the number of the first among all rows so far.
        self._times, self._values, self._first = array("d"), bytearray(), first
        self._thinned: Thinned | None = None
        self._group = 4
        self._stages: list[Stage] = []
        self._room = 0

    @property
    def count(self) -> int:
        return self._first + len(self._times)

    @property
    def stage_start(self) -> int:
        """The number of the last stage's first row."""
        return self._stages[-1].start if self._stages else self.count

    def add(self, state: State) -> None:
        """After a step. The peaks of a response spectrum are no steps."""
        applied = state.applied
        if applied.mode or (applied.sets is not self.sets and not self._take_loads(state)):
            return
        self.time = time = state.time
        self._times.append(time)
        self._values += self._view
        if len(self._values) > self._room:
            self._make_room()
        self._track(state)

    def _track(self, state: State) -> None:
        for track in self.tracks.active(self.is_static):
            track.record(state, self.count - 1, self.stage_start)

    def add_rows(self, times: Floats, displacements: Floats) -> None:
        """Of more steps under the same loads."""
        self.time = float(times[-1])
        self._times.frombytes(times.tobytes())
        self._values += displacements.tobytes()
        if len(self._values) > self._room:
            self._make_room()

    def before_steps(self, state: State, is_static: bool) -> None:
        """Begin a stage if the clock has been set, or the kind of analysis has changed."""
        self._follow(state)
        if not (self._stages and state.is_analysed and (state.time, is_static) == (self.time, self.is_static)):
            self._begin(is_static, state.time, state.structure.displacement.committed)
            self._track(state)

    def before_solving(self, state: State, baseline: Checkpoint | None) -> None:
        """`analyze` with no count is a stage of its own, which starts from the baseline if there is one."""
        self._follow(state)
        start = state.structure.displacement
        if baseline:
            start = Rows(History(baseline.saved), "nodes", start.owners).store("displacement", 0 * start.committed)
        self._begin(True, (baseline or state).time, start.committed)
        if not baseline:
            self._track(state)

    def _begin(self, is_static: bool, time: float, displacements: Floats) -> None:
        if self._thinned or len(self._stages) >= _MOST_STAGES:
            self._clear(self.count)
        self._stages[-1:] = [stage._replace(sets=None) for stage in self._stages[-1:]]
        self._stages.append(Stage(self.count, is_static, None))
        self.time, self.sets, self.is_static = time, None, is_static
        self._times.append(time)
        self._values += displacements[-MOST_DOFS:].tobytes()
        self._make_room()

    def _take_loads(self, state: State) -> bool:
        """They are gathered again after any edit of the model. False if there is no stage to add to."""
        if not self._stages or not state.is_analysed:
            return False
        self._follow(state)
        stage, self.sets = (
            self._stages[-1] if self._stages else Stage(self.count, self.is_static, None),
            state.applied.sets,
        )
        is_unchanged = self.count <= stage.start + 1 or stage.sets is self.sets
        self._stages[-1:] = [stage._replace(sets=self.sets if is_unchanged else None)]
        return True

    def _follow(self, state: State) -> None:
        """Fit the columns to the model's nodes."""
        structure = state.structure
        self._view = structure.displacement.committed[-MOST_DOFS:].data.cast("B")
        if (dofs := structure.dofs) is not self._dofs:
            serials = dofs.serials
            places = np.arange(dofs.size) - dofs.starts[dofs.node_of]
            columns = (serials[dofs.node_of] * _DOFS_A_NODE + places)[-MOST_DOFS:]
            if self._stages and not np.array_equal(columns, self._columns):
                self._rearrange(columns)
            self._dofs, self._columns, self._newest = dofs, columns, max(self._newest, int(serials.max(initial=0)))
            self._room = 0

    def _rearrange(self, columns: Ints) -> None:
        """A new node has not moved before. An old one that comes back has, and nothing is known of how."""
        order = np.argsort(self._columns)
        source = order[np.searchsorted(self._columns, columns, sorter=order).clip(max=len(order) - 1)]
        is_kept = self._columns[source] == columns
        if (columns[~is_kept] // _DOFS_A_NODE <= self._newest).any():
            self._clear(self.count)
            return
        if len(self._times) * len(columns) * 8 > WHOLE_BYTES or self._thinned:
            self._thin(len(columns))
        self._values = bytearray(np.where(is_kept, self._whole()[:, source], 0.0).tobytes())
        if self._thinned:
            self._thinned = self._thinned._replace(points=self._thinned.points[:, :, source])
            self._thinned.points[1][:, ~is_kept] = 0.0

    def _whole(self) -> Floats:
        return np.frombuffer(self._values).reshape(len(self._times), len(self._columns))

    def _make_room(self) -> None:
        width = len(self._columns)
        self._room = WHOLE_BYTES * width // (width + 1)
        if len(self._values) > self._room:
            self._drop_earlier_stages()
        if len(self._values) > self._room:
            self._thin(width)

    def _drop_earlier_stages(self) -> None:
        del self._stages[:-1]
        if (rows := self._stages[0].start - self._first) > 0:
            del self._times[:rows], self._values[: rows * 8 * len(self._columns)]
            self._first += rows

    def _thin(self, width: int) -> None:
        """Leaves no whole rows, and as many groups as fit at this `width`."""
        self._drop_earlier_stages()
        start, old = self._stages[0].start, self._thinned
        most = min(_MOST_GROUPS, THINNED_BYTES // (32 * max(width, len(self._columns))))
        was = self._group
        while self.count - start > most * self._group:
            self._group *= 2
        parts = [old] if old else []
        if old and (self._group > was or len(old.steps) > 4 * most):
            parts = [thinned(old.steps, old.points[0], old.points[1], self._group)]
        self._thinned = old = None
        if self._times:
            steps = np.arange(self._first, self.count) - start
            parts.append(thinned(steps, np.frombuffer(self._times)[:, None], self._whole(), self._group))
        self._times, self._values, self._first = array("d"), bytearray(), self.count
        self._thinned = Thinned(np.concatenate([p.steps for p in parts]), np.concatenate([p.points for p in parts], 1))

    def go_back(self, count: int, time: float) -> None:
        """To when there were so many rows, as `undo` does."""
        self._cut(count)
        self.tracks.go_back(count)
        self.time, self.sets, self.is_static = time, None, not self._stages or self._stages[-1].is_static

    def _cut(self, count: int) -> None:
        """A group that has any later step goes whole."""
        if count >= self.count:
            return
        self._stages = [stage for stage in self._stages if stage.start < count]
        if count <= self._first and not (self._thinned and self._stages):
            self._clear(count)
            return
        rows = max(count - self._first, 0)
        del self._times[rows:], self._values[rows * 8 * len(self._columns) :]
        if self._thinned and count < self._first:
            kept = self._thinned.steps // self._group < (count - self._stages[0].start) // self._group
            self._thinned, self._first = Thinned(self._thinned.steps[kept], self._thinned.points[:, kept]), count

    @property
    def has_steps(self) -> bool:
        ends = [stage.start for stage in self._stages[1:]] + [self.count]
        return any(end - stage.start > 1 for stage, end in zip(self._stages, ends, strict=False))

    def frames(self, dofs: DofTable, most: int) -> tuple[Floats, Floats] | None:
        """The times and all displacements of evenly chosen steps of the last stage, unless some were not kept."""
        if self._thinned or dofs is not self._dofs or dofs.size > len(self._columns):
            return None
        first, end = self.stage_start - self._first, len(self._times)
        rows = np.arange(first, end, -((first - end) // most) or 1)
        return np.frombuffer(self._times)[rows], self._whole()[rows]

    def paths(self, serial: int, dof: int) -> list[Path]:
        """For each stage that took a step. There are none for a degree of freedom that is not traced."""
        column = np.flatnonzero(self._columns == serial * _DOFS_A_NODE + dof)
        ends, found = [stage.start for stage in self._stages[1:]] + [self.count], []
        for stage, end in zip(self._stages, ends, strict=False) if len(column) else ():
            rows = np.arange(max(stage.start, self._first), end) - self._first
            steps, times = rows + self._first - stage.start, np.frombuffer(self._times)[rows]
            values, group = self._whole()[rows, column], 1
            if self._thinned:
                kept, group = self._thinned.points[:, :, column[0]], self._group
                steps, times, values = np.r_[self._thinned.steps, steps], np.r_[kept[0], times], np.r_[kept[1], values]
            path = Path(stage, steps, times, values, group)
            found += [path] * (end - stage.start > 1)
        return found
