"""The file, line and column of everything in a script."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field


@dataclass(frozen=True, slots=True, eq=False)
class Source:
    """A script's text under the name that messages give it. The user cannot mend a library, so it gets no advice."""

    name: str
    text: str
    is_library: bool = field(default=False, kw_only=True)
    _line_starts: list[int] = field(default_factory=list, init=False, repr=False)

    def line_at(self, offset: int) -> tuple[int, int, int]:
        """The number of the line that holds an offset, and where that line starts and ends."""
        starts = self._line_starts
        if not starts:
            starts += [0, *(end.end() for end in re.finditer("\n", self.text))]
        number = bisect_right(starts, offset)
        return number, starts[number - 1], starts[number] - 1 if number < len(starts) else len(self.text)


class Site:
    """Where a command stands in its source."""

    __slots__ = ("offset", "source", "word_offsets")

    def __init__(self, source: Source, offset: int, word_offsets: Sequence[int] | None = ()) -> None:
        self.source = source
        self.offset = offset
        # None for a line of plain words, whose offsets are found only if a message needs one.
        self.word_offsets = word_offsets

    @property
    def line(self) -> int:
        return self.source.line_at(self.offset)[0]

    @property
    def column(self) -> int:
        return self.offset - self.source.line_at(self.offset)[1] + 1

    @property
    def line_text(self) -> str:
        _, start, end = self.source.line_at(self.offset)
        return self.source.text[start:end]

    def word(self, index: int) -> Site:
        """The site of one of the command's words, the command's name being word 0."""
        offsets = self.word_offsets
        if offsets is None:
            start = self.offset - self.column + 1
            offsets = [start + match.start() for match in re.finditer(r"[^\s;]+", self.line_text)]
        return Site(self.source, offsets[index]) if 0 <= index < len(offsets) else Site(self.source, self.offset)

    def near(self, fragment: str) -> Site:
        """The first place at or after this one, on the same line, that reads `fragment`."""
        found = self.source.text.find(fragment, self.offset, self.source.line_at(self.offset)[2])
        return Site(self.source, max(found, self.offset))

    def __str__(self) -> str:
        return f"{self.source.name}:{self.line}"


class LineSite(Site):
    """That of a line of plain words in a listing. Its maker fills it in, in half the time that a call would take."""

    __slots__ = ()
    __init__ = object.__init__
