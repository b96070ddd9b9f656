"""The syntax tree. Offsets count from the start of the text that was parsed."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TypeAlias


@dataclass(slots=True, eq=False, repr=False)
class BracedText:
    """What lies between a pair of braces."""

    start: int
    end: int


@dataclass(slots=True, eq=False, repr=False)
class VariableRef:
    name: str
    index: Word | None = None


@dataclass(slots=True, eq=False, repr=False)
class Bracketed:
    statements: list[Statement]


@dataclass(slots=True, eq=False, repr=False)
class Joined:
    parts: list[Word]


@dataclass(slots=True, eq=False, repr=False)
class Expanded:
    word: Word


@dataclass(slots=True, eq=False, repr=False)
class Invocation:
    words: list[Word]
    offsets: list[int]


@dataclass(slots=True, eq=False, repr=False)
class PlainLines:
    """Whole lines with nothing to substitute, each at most one command and a comment."""

    text: str
    offset: int


@dataclass(slots=True, eq=False, repr=False)
class Fault:
    """A syntax error. It is raised when reached, so that the commands before it run."""

    message: str
    hint: str
    offset: int
    command_offset: int
    # More text could mend it: a brace, bracket or quote is still open.
    unfinished: bool = False


@dataclass(slots=True, eq=False, repr=False)
class NumberText:
    text: str


@dataclass(slots=True, eq=False, repr=False)
class Operation:
    """An operator of `expr` and its one, two or three operands."""

    operator: str
    operands: list[Expression]


@dataclass(slots=True, eq=False, repr=False)
class FunctionCall:
    name: str
    arguments: list[Expression]


Word: TypeAlias = str | BracedText | VariableRef | Bracketed | Joined | Expanded
Statement: TypeAlias = Invocation | PlainLines | Fault
Expression: TypeAlias = Word | NumberText | Operation | FunctionCall
