"""Bytes to text, and the file, line and column of everything in it."""

from __future__ import annotations

import codecs
import re
from collections.abc import Sequence
from dataclasses import dataclass

_MARKS = ((codecs.BOM_UTF8, "utf-8-sig"), (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"))
_LEGACY_ENCODINGS = ["cp1252", "gb18030", "cp932"]


def decode(data: bytes) -> str:
    """The text of a file in any common encoding, with plain line ends, up to a DOS end-of-file mark."""
    return normalise(_decode(data))


def normalise(text: str) -> str:
    return text.partition("\x1a")[0].replace("\r\n", "\n").replace("\r", "\n")


def _decode(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding, errors="replace")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return data.decode(_legacy_encoding(data), errors="replace")


def _legacy_encoding(data: bytes) -> str:
    # Accents stand alone among ASCII letters. Reading one as half of a double-byte character would swallow the next.
    runs = re.findall(rb"[\x80-\xff]+", data)
    if max(map(len, runs)) < 3:
        return "cp1252"
    from charset_normalizer import from_bytes

    sample = b"\n".join(line for line in data.splitlines() if not line.isascii())
    best = from_bytes(sample, cp_isolation=_LEGACY_ENCODINGS, threshold=1.0).best()
    return best.encoding if best else "cp1252"


@dataclass(frozen=True, slots=True, eq=False)
class Source:
    """A script's text under the name that messages give it."""

    name: str
    text: str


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
        return self.source.text.count("\n", 0, self.offset) + 1

    @property
    def column(self) -> int:
        return self.offset - self.source.text.rfind("\n", 0, self.offset)

    @property
    def line_text(self) -> str:
        text = self.source.text
        end = text.find("\n", self.offset)
        return text[self.offset - self.column + 1 : end if end >= 0 else len(text)]

    def word(self, index: int) -> Site:
        """The site of one of the command's words, the command's name being word 0."""
        offsets = self.word_offsets
        if offsets is None:
            start = self.offset - self.column + 1
            offsets = [start + match.start() for match in re.finditer(r"[^\s;]+", self.line_text)]
        return Site(self.source, offsets[index]) if 0 <= index < len(offsets) else Site(self.source, self.offset)

    def near(self, fragment: str) -> Site:
        """The first place at or after this one, on the same line, that reads `fragment`."""
        found = self.line_text.find(fragment, self.column - 1)
        return Site(self.source, self.offset + max(found - self.column + 1, 0))

    def __str__(self) -> str:
        return f"{self.source.name}:{self.line}"
