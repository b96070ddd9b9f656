"""A progress bar for long runs, on a terminal only. It takes one line, which is cleared before anything else prints."""

from __future__ import annotations

import time
from typing import TextIO

from interpreter.launcher import launch

_QUIET_SECONDS, _REDRAW_SECONDS, _WIDTH = 2.0, 0.1, 30
_CLEAR_LINE = "\r\x1b[K"


class Progress:
    """It counts steps across calls of `analyze`, so a script that takes them one at a time gets one bar."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self.is_on = stream.isatty() and not launch()  # ranks would draw over each other
        # What takes the bar away, while it is drawn.
        self._eraser = ""
        self._started = self._next_draw = 0.0
        self._steps = self._first = self._expected = 0

    def expect(self, steps: int) -> None:
        """A call for so many steps begins."""
        if not self._started:
            self._started = time.monotonic()
            self._next_draw = self._started + _QUIET_SECONDS
        self._first, self._expected = self._steps, steps

    def advance(self, model_time: float, steps: int = 1) -> None:
        self._steps += steps
        now = time.monotonic()
        if self._started and now >= self._next_draw:
            self._next_draw = now + _REDRAW_SECONDS
            self._draw(model_time, now - self._started)

    def _draw(self, model_time: float, seconds: float) -> None:
        from rich.console import Console
        from rich.progress_bar import ProgressBar

        done, is_known = self._steps - self._first, self._expected > 1
        text = f"step {done} of {self._expected}" if is_known else f"step {self._steps}"
        console = Console(file=self._stream)
        self._eraser = _CLEAR_LINE
        if console.legacy_windows:  # it would print escape sequences as text
            console, self._eraser = Console(file=self._stream, color_system=None), f"\r{' ' * console.width}\r"
        with console.capture() as bar:
            console.print(ProgressBar(self._expected if is_known else None, done, _WIDTH), end="")
        label = f" {text}, time {model_time:.5g}, {seconds:.0f} s"[: max(console.width - _WIDTH - 1, 0)]
        self._stream.write(f"{self._eraser}{bar.get()}{label}")
        self._stream.flush()

    def clear(self) -> None:
        if self._eraser:
            eraser, self._eraser = self._eraser, ""
            self._stream.write(eraser)
            self._stream.flush()

    def finish(self) -> None:
        self.clear()
        self._started = self._next_draw = 0.0
        self._steps = self._first = self._expected = 0
