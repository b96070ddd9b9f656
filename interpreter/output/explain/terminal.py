"""A document in the terminal."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from textwrap import fill

from rich.console import Console
from rich.text import Text as Styled

from dsl.errors import printable
from interpreter.output.explain.document import Block, Formulas, Heading, Text, converted
from interpreter.output.tables.layout import render
from interpreter.output.tables.matrix import Matrix, render_matrix
from interpreter.output.tables.table import Table
from interpreter.spelling import spelled

# It stands for a space at which no line may break, and every encoding has it.
_UNBROKEN = "\0"


def _plain(text: str) -> str:
    return text.replace("$", "")


def show(document: Iterable[Block], console: Console) -> None:
    encoding = console.encoding
    for block in document:
        match block:
            case Heading(text, level):
                rule = ("═" if level == 1 else "─") * min(len(spelled(text, encoding)), console.width)
                console.print(Styled(f"{text}\n{rule}", style="bold"))
            case Text(text, literal):
                words = printable(text) if literal else converted(text, str, lambda m: m.replace(" ", _UNBROKEN))
                lines = fill(spelled(words, encoding), min(console.width, 100), break_on_hyphens=False)
                console.print(Styled(lines.replace(_UNBROKEN, " ")))
            case Formulas(formulas):
                for parts in formulas:
                    console.print(Styled(_equation([spelled(part, encoding) for part in parts], console.width)))
            case Matrix():
                labels = [_plain(label) for label in block.column_labels]
                render_matrix(replace(block, title=_plain(block.title), column_labels=labels), console)
            case Table():
                render(block, console)
                continue
        console.print()


def _equation(parts: Sequence[str], width: int) -> str:
    """A line that is too long goes on below its first equals sign."""
    lines = [f"  {parts[0]}"]
    indent = " " * len(lines[0])
    for number, part in enumerate(parts[1:]):
        if number and len(lines[-1]) + len(part) + 3 > width:
            lines.append(indent)
        lines[-1] += f" = {part}"
    return "\n".join(fill(line, width, subsequent_indent=indent + "   ", break_on_hyphens=False) for line in lines)
