"""Recorders: a row after each step, or the extremes of all steps."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

import numpy as np

from dsl.errors import TclError
from dsl.source import Site
from interpreter.arrays import Floats, is_bounded
from interpreter.errors import not_finite
from interpreter.output.probes import Probe, Reader, Warn
from interpreter.output.record_files import Columns, RowFile
from interpreter.solver.state import State
from interpreter.solver.structure import Structure

_TIME = Columns("TimeOutput", {}, ["time"])


@dataclass(eq=False)
class Recorder:
    """With an `interval`, a step is recorded only if that much time has passed since the last that was."""

    name: str
    site: Site
    file: RowFile
    owns_stream: bool
    probe: Probe
    warn: Warn
    with_time: bool = False
    interval: float = 0.0
    interval_tolerance: float = 1e-5
    flushes: bool = False
    rows: int = field(default=0, init=False)
    _columns: list[Columns] | None = field(default=None, init=False)
    _bound: tuple[Structure, Reader] | None = field(default=None, init=False)
    _next_time: float = field(default=0.0, init=False)

    def record(self, state: State) -> None:
        if self.interval:
            if state.time - self._next_time < -self.interval * self.interval_tolerance:
                return
            self._next_time = state.time + self.interval
        if self._columns is None:
            self._columns = self.probe.columns(state, self.warn)
            self.file.start(self.heading(self._columns))
        if self._bound is None or self._bound[0] is not state.structure:
            self._bound = state.structure, self.probe.reader(state)
        values = self._bound[1]() + 0.0  # which turns -0 into 0
        if not is_bounded(values) and not np.isfinite(values).all():
            raise not_finite(f'a result for the recorder of "{self.name}"')
        self.take(state.time, values)
        self.rows += 1

    def heading(self, columns: list[Columns]) -> list[Columns]:
        return [_TIME, *columns] if self.with_time else columns

    def take(self, time: float, values: Floats) -> None:
        self.file.write([time, *values.tolist()] if self.with_time else values.tolist())
        if self.flushes:
            self.flush()

    def restart(self) -> None:
        self._next_time = 0.0

    def flush(self) -> None:
        self.file.stream.flush()

    def close(self) -> None:
        try:
            self.file.finish()
        finally:
            if self.owns_stream:
                self.file.stream.close()


@dataclass(eq=False)
class EnvelopeRecorder(Recorder):
    """Three rows: the least, the greatest and the greatest absolute value, each after its time if that is asked for."""

    # Negated least, greatest and absolute values, so that each is a maximum, and when each occurred.
    _peaks: Floats | None = field(default=None, init=False)
    _times: Floats = field(default_factory=lambda: np.zeros(0), init=False)

    def heading(self, columns: list[Columns]) -> list[Columns]:
        if not self.with_time:
            return columns
        return [group._replace(names=[n for name in group.names for n in ("time", name)]) for group in columns]

    def take(self, time: float, values: Floats) -> None:
        candidates = np.array([-values, values, np.abs(values)])
        if self._peaks is None:
            self._peaks, self._times = candidates, np.full(candidates.shape, time)
        else:
            self._times[candidates > self._peaks] = time
            np.maximum(self._peaks, candidates, out=self._peaks)

    def restart(self) -> None:
        super().restart()
        self._peaks = None

    def close(self) -> None:
        try:
            if self._columns is not None:
                zeros = np.zeros((3, sum(len(group.names) for group in self._columns)))
                values, times = (zeros, zeros) if self._peaks is None else (self._peaks, self._times)
                values = values * [[-1], [1], [1]] + 0.0
                for row in np.stack([times, values], axis=2).reshape(3, -1) if self.with_time else values:
                    self.file.write(row.tolist())
        finally:
            super().close()


def for_each(recorders: Iterable[Recorder], action: Callable[[Recorder], None]) -> None:
    """A file that cannot be written does not keep the others from their rows. The first failure is then raised."""
    failure = None
    for recorder in recorders:
        try:
            action(recorder)
        except BrokenPipeError:
            raise
        except OSError as error:
            if failure is None:
                cause = f'cannot write "{recorder.name}": {(error.strerror or str(error)).lower()}'
                failure = TclError(cause, "The file lacks its last rows. Make room, or record somewhere else.")
                failure.locate(recorder.site)
    if failure:
        raise failure
