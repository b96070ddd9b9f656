"""The syntax tree. Offsets count from the start of the text that was parsed."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TypeAlias


@dataclass(slots=True)
class BracedText:
    """What lies between a pair of braces."""

    start: int
    end: int


@dataclass(slots=True)
class VariableRef:
    name: str
    index: Word | None = None


@dataclass(slots=True)
class Bracketed:
    statements: list[Statement]


@dataclass(slots=True)
class Joined:
    parts: list[Word]


@dataclass(slots=True)
class Expanded:
    word: Word


@dataclass(slots=True)
class Command:
    words: list[Word]
    offsets: list[int]


@dataclass(slots=True)
class PlainLines:
    """Whole lines with nothing to substitute, each at most one command and a comment."""

    text: str
    offset: int


@dataclass(slots=True)
class Fault:
    """A syntax error. It is raised when reached, so that the commands before it run."""

    message: str
    hint: str
    offset: int
    command_offset: int
    # More text could mend it: a brace, bracket or quote is still open.
    unfinished: bool = False


@dataclass(slots=True)
class NumberText:
    text: str


@dataclass(slots=True)
class Operation:
    """An operator of `expr` and its one, two or three operands."""

    operator: str
    operands: list[Expression]


@dataclass(slots=True)
class FunctionCall:
    name: str
    arguments: list[Expression]


Word: TypeAlias = str | BracedText | VariableRef | Bracketed | Joined | Expanded
Statement: TypeAlias = Command | PlainLines | Fault
Expression: TypeAlias = Word | NumberText | Operation | FunctionCall
