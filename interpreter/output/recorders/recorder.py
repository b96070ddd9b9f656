"""Recorders: a row after each step, or the extremes of all steps."""

from __future__ import annotations

import struct
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

import numpy as np

from dsl.errors import TclError
from dsl.source import Site
from interpreter.arrays import Floats, is_bounded
from interpreter.compiled.terms import Terms
from interpreter.errors import not_finite
from interpreter.output.recorders.probes import Probe, Reader, Warn
from interpreter.output.recorders.record_files import Columns, RowFile
from interpreter.solver.equations.structure import Structure
from interpreter.solver.state import State

_TIME = Columns("TimeOutput", {}, ["time"])
# In numbers: how many wait to be written together.
_BLOCK = 2048
_pack_time = struct.Struct("d").pack


@dataclass(eq=False, repr=False)
class Recorder:
    """With an `interval`, a step is recorded only if that much time has passed since the last that was."""

    name: str
    site: Site
    file: RowFile
    probe: Probe
    warn: Warn
    with_time: bool = False
    interval: float = 0.0
    interval_tolerance: float = 1e-5
    flushes: bool = False
    rows: int = field(default=0, init=False)
    _columns: list[Columns] | None = field(default=None, init=False)
    _structure: Structure | None = field(default=None, init=False)
    _revision: int = field(default=-1, init=False)
    _read: Reader = field(init=False)
    # Rows that wait to be formatted together, each as its time and its values in binary.
    _block: list[bytes] = field(default_factory=list, init=False)
    _block_rows: int = field(default=1, init=False)
    _width: int = field(default=1, init=False)
    _rows_written: int = field(default=0, init=False)
    _last_token: object = field(default=None, init=False)
    _next_time: float = field(default=0.0, init=False)
    _has_gap: bool = field(default=False, init=False)
    _last_row: Floats | None = field(default=None, init=False)

    def record(self, state: State) -> None:
        if self.interval and not self._is_due(state.time):
            return
        if not self.is_bound(state):
            self._bind(state)
        self._block.append(_pack_time(state.time) + self._read().tobytes())
        self.rows += 1
        self.write_if_full()

    def is_bound(self, state: State) -> bool:
        return self._revision == state.domain.structure_revision and self._structure is state.last_structure

    def terms(self, state: State) -> Terms | None:
        """Its results as sums, if a program may work those out and keep them for a while."""
        return self.probe.terms(state) if self.file.is_own and not self.flushes else None

    def add_rows(self, rows: Floats, token: object) -> None:
        """Each starts with its time. They are passed over if the last ones came with the same token."""
        if token is not self._last_token:
            due = rows[[*map(self._is_due, rows[:, 0].tolist())]] if self.interval else rows
            content, count = self.probe.completed(due).tobytes(), len(due)
            self._block += [content] if count else []
            self._last_token, self.rows = token, self.rows + count

    def write_if_full(self) -> None:
        if self.rows - self._rows_written >= self._block_rows:
            (self.flush if self.flushes else self._empty_block)()

    def _is_due(self, time: float) -> bool:
        if time - self._next_time < -self.interval * self.interval_tolerance:
            if time < self._next_time - self.interval * (1 + self.interval_tolerance):
                self._warn_of_gap(time)
            return False
        self._next_time = time + self.interval
        return True

    def _warn_of_gap(self, time: float) -> None:
        if not self._has_gap:
            self._has_gap = True
            self.warn(
                f'the time has gone back to {time:g}, and with -dT "{self.name}" gets no rows until it reaches'
                f" {self._next_time:g}, as in OpenSees. Define the recorder after the time is set, or leave out -dT"
            )

    def _bind(self, state: State) -> None:
        if self._columns is None:
            self._columns = self.probe.columns(state, self.warn)
            self.file.start(self.heading(self._columns))
            self._width = width = 1 + sum(len(group.names) for group in self._columns)
            # Rows that share the terminal with `puts` must keep their place.
            self._block_rows = _BLOCK // width if self.file.is_own and not self.flushes else 1
        self._read, self.file.back_end = self.probe.reader(state), state.structure.back_end
        self._structure, self._revision = state.structure, state.structure.revision

    def heading(self, columns: list[Columns]) -> list[Columns]:
        return [_TIME, *columns] if self.with_time else columns

    def _empty_block(self) -> None:
        if not self._block:
            return
        rows = np.frombuffer(b"".join(self._block)).reshape(-1, self._width) + 0.0  # which turns -0 into 0
        self._rows_written = self.rows
        sound = len(rows) if is_bounded(rows) else int(np.isfinite(rows).all(axis=1).cumprod().sum())
        self.take(rows[:sound])
        if sound < len(rows):
            error = not_finite(f'at time {rows[sound, 0]:g}, a result for the recorder of "{self.name}"')
            error.locate(self.site)
            raise error

    def take(self, rows: Floats) -> None:
        """Deal with the rows of the block, each of which starts with its time, and empty it."""
        self._last_row = rows[-1] if len(rows) else self._last_row
        self.file.write(rows if self.with_time else rows[:, 1:], self._block)

    def present_rows(self) -> Floats | None:
        """What was last recorded, as the file has it: one row, or the three of an envelope."""
        self._empty_block()
        return None if self._last_row is None else self._last_row[None, int(not self.with_time) :]

    def forget_extremes(self) -> None:
        """Only an envelope has any."""

    def restart(self) -> None:
        self._next_time = 0.0

    def flush(self) -> None:
        self._empty_block()
        if not self.file.is_own:
            self.file.stream.flush()

    def write_last_rows(self) -> None:
        self._empty_block()

    def close(self) -> None:
        try:
            self.write_last_rows()
        finally:
            self.file.close()


@dataclass(eq=False, repr=False)
class EnvelopeRecorder(Recorder):
    """Three rows: the least, the greatest and the greatest absolute value, each after its time if that is asked for."""

    # Negated least, greatest and absolute values, so that each is a maximum, and when each occurred.
    _peaks: Floats | None = field(default=None, init=False)
    _times: Floats = field(default_factory=lambda: np.zeros(0), init=False)
    _starts_afresh: bool = field(default=False, init=False)

    def heading(self, columns: list[Columns]) -> list[Columns]:
        if not self.with_time:
            return columns
        return [group._replace(names=[n for name in group.names for n in ("time", name)]) for group in columns]

    def take(self, rows: Floats) -> None:
        if len(rows):
            candidates = np.array([-rows[:, 1:], rows[:, 1:], np.abs(rows[:, 1:])])
            peaks, times = candidates.max(axis=1), rows[candidates.argmax(axis=1), 0]
            if self._peaks is not None and not self._starts_afresh:
                peaks, times = np.maximum(self._peaks, peaks), np.where(peaks > self._peaks, times, self._times)
            self._peaks, self._times, self._starts_afresh = peaks, times, False
        self._block.clear()

    def restart(self) -> None:
        super().restart()
        self._peaks = None
        self._block.clear()

    def present_rows(self) -> Floats | None:
        self._empty_block()
        return self._extremes()

    def forget_extremes(self) -> None:
        """They stand until the next step."""
        self._empty_block()
        self._starts_afresh = True

    def write_last_rows(self) -> None:
        try:
            self._empty_block()
        finally:
            if (rows := self._extremes()) is not None:
                self.file.write(rows, self._block)

    def _extremes(self) -> Floats | None:
        if self._columns is None:
            return None
        zeros = np.zeros((3, sum(len(group.names) for group in self._columns)))
        values, times = (zeros, zeros) if self._peaks is None else (self._peaks, self._times)
        values = values * [[-1], [1], [1]] + 0.0
        return np.stack([times, values], axis=2).reshape(3, -1) if self.with_time else values


def for_each(recorders: Iterable[Recorder], action: Callable[..., None], *arguments: object) -> None:
    """A file that cannot be written does not keep the others from their rows. The first failure is then raised."""
    failure = None
    for recorder in recorders:
        try:
            action(recorder, *arguments)
        except BrokenPipeError:
            raise
        except TclError as error:
            failure = failure or error
        except OSError as error:
            if failure is None:
                cause = f'cannot write "{recorder.name}": {(error.strerror or str(error)).lower()}'
                failure = TclError(cause, "The file lacks its last rows. Make room, or record somewhere else.")
                failure.locate(recorder.site)
    if failure:
        raise failure
