"""What a script prints, passed on to the terminal and kept for the page in bounded memory."""

from __future__ import annotations

import io
from collections import deque
from itertools import groupby
from typing import NamedTuple, TextIO

FIRST_LINES, LAST_LINES = 1000, 200
LONGEST_LINE = 2000


class Passage(NamedTuple):
    """`kind` is stdout, stderr, or gap for the words that stand in for lines left out."""

    kind: str
    text: str


def clipped(line: str) -> str:
    return line if len(line) <= LONGEST_LINE else f"{line[:LONGEST_LINE]} … (the rest of this line is left out)"


class Transcript:
    """The first lines and the last of both streams, in the order in which they were written."""

    def __init__(self) -> None:
        self._first: list[Passage] = []
        self._last: deque[Passage] = deque(maxlen=LAST_LINES)
        self._count = 0
        self._unfinished = Passage("stdout", "")

    def add(self, kind: str, text: str) -> None:
        if kind != self._unfinished.kind and self._unfinished.text:
            self.add(self._unfinished.kind, "\n")
        *lines, rest = (self._unfinished.text + text).split("\n")
        self._unfinished = Passage(kind, rest[: LONGEST_LINE + 1])
        for line in lines:
            keeper = self._first if self._count < FIRST_LINES else self._last
            keeper.append(Passage(kind, clipped(line.removesuffix("\r"))))
            self._count += 1

    def passages(self) -> list[Passage]:
        if self._unfinished.text:
            self.add(self._unfinished.kind, "\n")
        missing = self._count - len(self._first) - len(self._last)
        gap = [Passage("gap", f"… {missing:,} lines are left out here …")] * (missing > 0)
        runs = groupby([*self._first, *gap, *self._last], lambda line: line.kind)
        return [Passage(kind, "".join(f"{line.text}\n" for line in lines)) for kind, lines in runs]


class TeeStream(io.TextIOBase):
    """A standard stream that is copied to a transcript. If its reader goes away, the page is still wanted."""

    def __init__(self, stream: TextIO, transcript: Transcript, kind: str) -> None:
        self._stream: TextIO | None = stream
        self._transcript, self._kind = transcript, kind

    def write(self, text: str) -> int:
        if self._stream:
            try:
                self._stream.write(text)
            except OSError:
                self._stream = None
        self._transcript.add(self._kind, text)
        return len(text)

    def flush(self) -> None:
        if self._stream:
            try:
                self._stream.flush()
            except OSError:
                self._stream = None

    def close(self) -> None:
        """The stream belongs to the host."""
