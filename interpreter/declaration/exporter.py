"""What a type may ask of the script that `export` is writing."""

from __future__ import annotations

from collections.abc import Sequence
from enum import Enum, auto
from typing import Any, Protocol, TypeAlias

# A list is one word in Tcl, and so many arguments in Python.
Word: TypeAlias = int | float | str | list[Any]
Words: TypeAlias = Sequence[Word]

MISMATCHED_NODES = "OpenSees cannot join it to nodes with these degrees of freedom. Check the `model` before them"


class Level(Enum):
    # No result changes, but it is not as the user wrote it.
    NOTE = auto()
    # Exact on a condition, or with something left out.
    WARNING = auto()
    # Written for Kingpost alone.
    GAP = auto()
    # Not written at all.
    LOST = auto()


class Exporter(Protocol):
    # Those of the last `model` that was written.
    ndm: int
    ndf: int
    is_python: bool
    # Some pattern is a UniformExcitation.
    is_shaken: bool

    def call(self, *words: Word) -> None: ...

    def tag_of(self, record: Any) -> int:
        """Of a material or a section, which is written now if it has not been."""

    def define(self, command: str, record: object, words: Words) -> int:
        """The same for any other thing with a tag. `words` lack the tag."""

    def loads_on(self, element: int) -> Sequence[tuple[Any, float | None]]:
        """Each load on an element, with its factor unless that varies in time."""

    def remark(self, level: Level, text: str, noun: str = "", tag: int = 0) -> None: ...


def option(name: str, value: float, usual: float = 0.0) -> Words:
    return () if value == usual else (name, value)


def flag(name: str, is_set: object) -> Words:
    return (name,) if is_set else ()
