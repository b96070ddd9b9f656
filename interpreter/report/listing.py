"""A script's files as numbered, coloured lines."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

from pygments.lexers.python import PythonLexer
from pygments.token import Comment, Keyword, String

from dsl.source import Site, Source
from interpreter.repl.partial_input import Scan
from interpreter.report.script_run import Message
from interpreter.report.transcript import clipped

MOST_FILES, FIRST_LINES, LAST_LINES = 40, 1500, 200
_AROUND_A_MESSAGE = 3
_COLOURED = ("head", "variable", "string", "comment")
_PYTHON_ROLES = {Keyword: "head", String: "string", Comment: "comment"}


class Line(NamedTuple):
    """`pieces` are roles with their text. `flag` is the kind of the message that names the line."""

    number: int
    pieces: Sequence[tuple[str, str]]
    flag: str
    left_out_before: int


class Listing(NamedTuple):
    source: Source
    lines: Sequence[Line]

    def holds(self, site: Site | None) -> bool:
        return site is not None and _is_in(site, self.source)


def _is_in(site: Site, source: Source) -> bool:
    return (site.source.name, site.source.text) == (source.name, source.text)


def listings(sources: Sequence[Source], messages: Sequence[Message]) -> list[Listing]:
    """Of several messages for one line, the first marks it."""
    found = []
    for source in sources[:MOST_FILES]:
        flags = {m.site.line: m.kind for m in reversed(messages) if m.site and _is_in(m.site, source)}
        found.append(Listing(source, list(_lines(source, flags))))
    return found


def _lines(source: Source, flags: Mapping[int, str]) -> Iterator[Line]:
    lines = source.text.removesuffix("\n").split("\n")
    near = {n + step for n in flags for step in range(-_AROUND_A_MESSAGE, _AROUND_A_MESSAGE + 1)}
    shown = [n for n in range(1, len(lines) + 1) if n <= FIRST_LINES or n > len(lines) - LAST_LINES or n in near]
    text = "\n".join(clipped(lines[n - 1]) for n in shown)
    coloured = _coloured(_python_pieces(text) if source.name.lower().endswith(".py") else Scan(text).pieces)
    for before, number, pieces in zip([0, *shown], shown, coloured, strict=False):
        yield Line(number, pieces, flags.get(number, ""), number - before - 1)


def _python_pieces(text: str) -> Iterator[tuple[str, str]]:
    for _, kind, piece in PythonLexer().get_tokens_unprocessed(text):
        yield next((role for family, role in _PYTHON_ROLES.items() if kind in family), ""), piece


def _coloured(pieces: Iterable[tuple[str, str]]) -> list[list[tuple[str, str]]]:
    lines: list[list[tuple[str, str]]] = [[]]
    for role, run in groupby(pieces, lambda piece: piece[0] if piece[0] in _COLOURED else ""):
        first, *others = "".join(piece for _, piece in run).split("\n")
        lines[-1].append((role, first))
        lines += [[(role, other)] for other in others]
    return lines
