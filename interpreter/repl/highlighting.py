"""Colours for the text being typed."""

from __future__ import annotations

from collections.abc import Callable

from prompt_toolkit.document import Document
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.lexers import Lexer

from dsl import Interp
from dsl.values import as_number
from interpreter.declaration.arguments import is_option
from interpreter.repl.partial_input import Role, Scan

# The terminal's own colours, which suit its background.
STYLES = {
    "prompt": "bold",
    "command": "ansiblue bold",
    "option": "ansiyellow",
    "number": "ansicyan",
    "variable": "ansimagenta",
    "string": "ansigreen",
    "comment": "ansibrightblack italic",
}


class Highlighter(Lexer):
    def __init__(self, tcl: Interp) -> None:
        self._tcl = tcl

    def lex_document(self, document: Document) -> Callable[[int], StyleAndTextTuples]:
        lines: list[StyleAndTextTuples] = [[]]
        for role, piece in Scan(document.text).pieces:
            style = f"class:{self._class_of(role, piece)}"
            first, *others = piece.split("\n")
            lines[-1].append((style, first))
            lines += [[(style, other)] for other in others]
        return lambda number: lines[number] if number < len(lines) else []

    def _class_of(self, role: Role, piece: str) -> str:
        if role == "head" and self._tcl.command_home(piece)[0]:
            return "command"
        if role not in ("head", "word"):
            return role
        return "number" if as_number(piece) is not None else "option" if is_option(piece) else "word"
