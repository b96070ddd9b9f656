"""The signals that end a run. SIGTERM and SIGHUP act as Ctrl-C does, so that files are closed whole."""

from __future__ import annotations

import os
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

# The last is Ctrl-Break, on Windows.
ENDINGS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)]
# A closing terminal, or `timeout`, sends its signal twice. The second must not cut short the closing of files.
_SECONDS_TO_CLOSE = 5.0


class Terminated(KeyboardInterrupt, SystemExit):
    """What cleans up after Ctrl-C does so after this. If nothing catches it, Python leaves quietly with `status`."""

    def __init__(self, number: int) -> None:
        self.code = self.status = 128 + number
        self.name = signal.Signals(number).name


class Endings:
    """The handler of SIGTERM and SIGHUP."""

    def __init__(self) -> None:
        self.heard: Terminated | None = None
        self._deaf_until = 0.0

    def __call__(self, number: int, _: object) -> None:
        if time.monotonic() >= self._deaf_until:
            self.heard, self._deaf_until = Terminated(number), time.monotonic() + _SECONDS_TO_CLOSE
            raise self.heard

    def listen(self) -> None:
        """A signal that is ignored, as under nohup, or that has a handler, is left as it is."""
        for number in ENDINGS if _is_main_thread() else ():
            if signal.getsignal(number) == signal.SIG_DFL:
                signal.signal(number, self)

    def stop_listening(self) -> None:
        for number in ENDINGS if _is_main_thread() else ():
            if signal.getsignal(number) is self:
                signal.signal(number, signal.SIG_DFL)


def listen_for_program() -> None:
    """For a Python program, but not for its workers: a pool ends those by SIGTERM, and hangs if one is slow to hear."""
    multiprocessing = sys.modules.get("multiprocessing")
    if multiprocessing is None or multiprocessing.current_process().name == "MainProcess":
        endings = Endings()
        endings.listen()
        if hasattr(os, "register_at_fork"):
            os.register_at_fork(after_in_child=endings.stop_listening)


@contextmanager
def held() -> Iterator[None]:
    """While files are closed, a signal waits. A second Ctrl-C does not, in case a pipe is stuck."""
    waiting: list[int] = []

    def wait(number: int, _: object) -> None:
        if number == signal.SIGINT and number in waiting:
            raise KeyboardInterrupt
        waiting.append(number)

    try:
        with ExitStack() as handlers:
            for number in (signal.SIGINT, *ENDINGS) if _is_main_thread() else ():
                if callable(signal.getsignal(number)):
                    handlers.callback(signal.signal, number, signal.signal(number, wait))
            yield
    finally:
        for heard in dict.fromkeys(waiting):
            signal.raise_signal(heard)


def _is_main_thread() -> bool:
    return threading.current_thread() is threading.main_thread()
