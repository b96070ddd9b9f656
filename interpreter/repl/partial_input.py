"""A forgiving look at text that is still being typed, for colours, completion and the toolbar. It runs nothing."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import Literal

Role = Literal["head", "word", "variable", "string", "comment", "bracket", "space"]

_PIECE = re.compile(
    r"""(?P<end>[\n;]) | (?P<space>(?:[^\S\n]|\\\n)+) | (?P<variable>\$(?:\{[^}\n]*\}|(?:\w|::)+))
    | (?P<mark>[][{}"]) | (?P<text>(?:[^][{}"$;\s\\]|\\.)+|[$\\])""",
    re.X,
)
_COMMENT = re.compile(r"#(?:[^\\\n]|\\[\s\S]?)*")
_CLOSERS = {"[": "]", "{": "}", '"': '"'}


@dataclass
class Level:
    """The script, or something open inside it, and the words of its last command. The last word may be empty."""

    closer: str = ""
    words: list[str] = field(default_factory=lambda: [""])


class Scan:
    """Braces are taken to hold scripts, as they mostly do."""

    def __init__(self, text: str) -> None:
        self.pieces: list[tuple[Role, str]] = []
        self.levels = [Level()]
        at = 0
        while at < len(text):
            level = self.levels[-1]
            starts_command = level.words == [""] and level.closer != '"'
            match = (_COMMENT.match(text, at) if starts_command else None) or _PIECE.match(text, at)
            assert match
            self.pieces.append((self._take(level, match.lastgroup, match[0]), match[0]))
            at = match.end()

    @property
    def in_comment(self) -> bool:
        return bool(self.pieces) and self.pieces[-1][0] == "comment"

    def _take(self, level: Level, kind: str | None, piece: str) -> Role:
        if kind is None:
            return "comment"
        quoted = level.closer == '"'
        if piece == level.closer:
            self.levels.pop()
            return "string" if quoted else "bracket"
        if kind in ("end", "space") and not quoted:
            level.words = [""] if kind == "end" else [*level.words, ""] if level.words[-1] else level.words
            return "space"
        starts_word = not level.words[-1]
        level.words[-1] += piece
        if piece == "[" or (piece in _CLOSERS and starts_word and not quoted):
            self.levels.append(Level(_CLOSERS[piece]))
            return "string" if piece == '"' else "bracket"
        if kind == "variable":
            return "variable"
        return "string" if quoted else "head" if starts_word and len(level.words) == 1 else "word"
