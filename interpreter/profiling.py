"""`--profile`: where a run's time went. It looks at the stack every few milliseconds, so it hardly slows the run."""

from __future__ import annotations

import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType

_SECONDS_BETWEEN_LOOKS = 0.002
# With Python's own 5 ms, the next write to a file would come first, and get the blame.
_SECONDS_TO_GET_A_TURN = 1e-4
_PARTS = {
    "script": "its own lines, and the commands that build the model",
    "elements": "elements, sections and materials",
    "solver": "assembly, factorisation and iteration",
    "recorders": "reading results and writing their files",
    "tables": "and pictures",
    "loading": "modules and machine code, and compiling on a first run",
}
_RECORDING = "interpreter.output.recorders"
_LOADING = ("importlib", "interpreter.compiled.loader")
_MECHANICS = ("interpreter.elements", "interpreter.sections", "interpreter.materials")
# The elements' kernels have no frames of their own. These functions run them.
_RUNS_MECHANICS = ("Structure.update", "ElementTangents.form")


def _part_of(frame: FrameType | None) -> str:
    stack = []
    while frame:
        stack.append((frame.f_globals.get("__name__", ""), frame.f_code.co_qualname))
        frame = frame.f_back
    part = "script"
    for module, function in reversed(stack):
        if module.startswith(_LOADING):
            return "loading"
        if module.startswith("dsl.interp"):
            part = "script"
        elif function == "Structure.__init__":
            part = "elements"
        elif part in ("script", "solver") and module.startswith("interpreter.output"):
            part = "recorders" if module.startswith(_RECORDING) else "tables"
        elif part == "script" and module.startswith("interpreter.solver"):
            part = "solver"
        if part == "solver" and (module.startswith(_MECHANICS) or function in _RUNS_MECHANICS):
            part = "elements"
    return part


class Profile:
    def __init__(self) -> None:
        self._seconds = dict.fromkeys(_PARTS, 0.0)
        self._last_look = time.perf_counter()

    def _look(self, _: int, frame: FrameType | None) -> None:
        """A long call into machine code delays the look, so each counts for all the time since the last."""
        before, self._last_look = self._last_look, time.perf_counter()
        self._seconds[_part_of(frame)] += self._last_look - before

    @contextmanager
    def watching(self) -> Iterator[None]:
        has_timer = hasattr(signal, "setitimer") and threading.current_thread() is threading.main_thread()
        with self._by_timer() if has_timer else self._by_thread():
            yield

    @contextmanager
    def _by_timer(self) -> Iterator[None]:
        previous = signal.signal(signal.SIGALRM, self._look)
        signal.setitimer(signal.ITIMER_REAL, _SECONDS_BETWEEN_LOOKS, _SECONDS_BETWEEN_LOOKS)
        try:
            yield
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
            signal.signal(signal.SIGALRM, previous)

    @contextmanager
    def _by_thread(self) -> Iterator[None]:
        """Less even: a thread gets its turn most often where numpy lets it in."""
        done, watched = threading.Event(), threading.get_ident()

        def watch() -> None:
            while not done.wait(_SECONDS_BETWEEN_LOOKS):
                self._look(0, sys._current_frames().get(watched))

        interval = sys.getswitchinterval()
        sys.setswitchinterval(_SECONDS_TO_GET_A_TURN)
        (watcher := threading.Thread(target=watch)).start()
        try:
            yield
        finally:
            done.set()
            watcher.join()
            sys.setswitchinterval(interval)

    def report(self) -> str:
        total = sum(self._seconds.values()) or 1e-9
        lines = [f"{part:10}{time:8.2f} s{time / total:6.0%}  {_PARTS[part]}" for part, time in self._seconds.items()]
        return "\n".join(["Where the time went", *lines, f"{'total':10}{total:8.2f} s"])
