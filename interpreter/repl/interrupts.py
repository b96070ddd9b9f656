"""Ctrl-C, let through only where it does no harm."""

from __future__ import annotations

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from interpreter.solver.analysis import Analysis


class Interrupts:
    def __init__(self) -> None:
        self.pending = False
        self._allowed = False
        self._stepping: Analysis | None = None

    @contextmanager
    def held(self) -> Iterator[None]:
        """Ctrl-C only sets `pending`, so that it cannot cut short the restoring of a model."""
        self.pending = False
        if threading.current_thread() is not threading.main_thread():
            yield
            return
        previous = signal.signal(signal.SIGINT, self._handle)
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, previous)

    @contextmanager
    def allowed(self) -> Iterator[None]:
        self._allowed = True
        try:
            yield
        finally:
            self._allowed = False

    @contextmanager
    def between_steps(self, analysis: Analysis) -> Iterator[None]:
        """The first Ctrl-C lets the step be committed and recorded. A second does not wait."""
        self._stepping = analysis
        try:
            yield
        finally:
            self._stepping = None
            vars(analysis).pop("step", None)
        if self.pending:
            self._stop()

    def _handle(self, *_: object) -> None:
        is_first, self.pending = not self.pending, True
        if self._stepping and is_first:
            # Standing in for the next step costs the loop nothing until it is needed.
            vars(self._stepping)["step"] = self._stop
        elif self._allowed:
            self._stop()

    def _stop(self, *_: object, **__: object) -> None:
        self._allowed = False
        raise KeyboardInterrupt
