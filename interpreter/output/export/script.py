"""A script in the making: its calls, the tags that it has given out, and what the user is to be told."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from enum import Enum, auto
from itertools import count
from typing import Any, NamedTuple, TypeAlias

from interpreter.domain.model import Domain
from interpreter.elements.nodes import BEAM, GRID, PLANE_FRAME, SPACE_FRAME, Directions, Node
from interpreter.errors import tag_ranges

# A list is one word in Tcl, and so many arguments in Python.
Word: TypeAlias = int | float | str | list[Any]
Words: TypeAlias = Sequence[Word]


class Statement(NamedTuple):
    words: Words
    body: list[Line] | None = None


# Text is a comment, or a blank line.
Line: TypeAlias = Statement | str


class Level(Enum):
    # No result changes, but it is not as the user wrote it.
    NOTE = auto()
    # Exact on a condition, or with something left out.
    WARNING = auto()
    # Written for Kingpost alone.
    GAP = auto()
    # Not written at all.
    LOST = auto()


def space_of(node: Node) -> tuple[int, Directions]:
    """Its dimensions and directions in OpenSees, where a beam is a plane frame, and a grid a space frame."""
    return {BEAM: (2, PLANE_FRAME), GRID: (3, SPACE_FRAME)}.get(node.directions, (node.ndm, node.directions))


def dof_number(node: Node, index: int) -> int:
    return space_of(node)[1].index(node.directions[index]) + 1


def spread(node: Node, values: Iterable[float]) -> list[float]:
    """From a value for each of its own degrees of freedom to one for each that it has in OpenSees."""
    own = dict(zip(node.directions, values, strict=False))
    return [own.get(direction, 0.0) for direction in space_of(node)[1]]


def option(name: str, value: float, usual: float = 0.0) -> Words:
    return () if value == usual else (name, value)


def flag(name: str, is_set: object) -> Words:
    return (name,) if is_set else ()


class Script:
    def __init__(self, domain: Domain, is_python: bool) -> None:
        self.domain, self.is_python = domain, is_python
        self.lines: list[Line] = []
        self.ndm = self.ndf = 0
        tables: dict[str, Mapping[int, object]] = {
            "uniaxialMaterial": domain.materials,
            "nDMaterial": domain.solid_materials,
            "section": domain.sections,
            "geomTransf": domain.transformations,
            "beamIntegration": domain.integrations,
            "timeSeries": domain.series,
            "region": domain.regions,
            "pattern": {key: pattern for key, pattern in domain.patterns.items() if isinstance(key, int)},
        }
        self._own_tags = {id(record): tag for table in tables.values() for tag, record in table.items()}
        self._spare_tags = {command: count(max([0, *table]) + 1) for command, table in tables.items()}
        self._defined: dict[Hashable, int] = {}
        self._remarks: dict[tuple[Level, str, str], list[int]] = {}

    def call(self, *words: Word) -> None:
        self.lines.append(Statement(words))

    @contextmanager
    def block(self, *words: Word) -> Iterator[None]:
        outer, self.lines = self.lines, []
        yield
        outer.append(Statement(words, self.lines))
        self.lines = outer

    @contextmanager
    def part(self, title: str) -> Iterator[None]:
        """A heading, unless nothing comes under it."""
        start = len(self.lines)
        yield
        if len(self.lines) > start:
            self.lines[start:start] = ["", title]

    def enter_space_of(self, node: Node) -> None:
        """OpenSees reads most commands by the dimensions of the last `model`."""
        ndm, directions = space_of(node)
        if (ndm, len(directions)) != (self.ndm, self.ndf):
            self.ndm, self.ndf = ndm, len(directions)
            self.call("model", "basic", "-ndm", self.ndm, "-ndf", self.ndf)

    def spare_tag(self, command: str) -> int:
        return next(self._spare_tags[command])

    def define(
        self, command: str, record: object, words: Words, body: Callable[[], list[Line] | None] | None = None
    ) -> int:
        """The tag of a material, section or the like, which is written now if it has not been. `words` lack the tag.

        It keeps the user's tag. Those that have none get spare ones, and are written once if they are alike.
        """
        own = self._own_tags.get(id(record))
        key = command, id(record) if own is not None or body else None, repr(words)
        if key not in self._defined:
            # One record can need two definitions, as a transformation does for members of two orientations.
            is_free = own is not None and (command, own) not in self._defined
            tag = own if own is not None and is_free else self.spare_tag(command)
            self._defined[key] = self._defined[command, tag] = tag
            inside = body() if body else None
            self.lines.append(Statement((command, words[0], tag, *words[1:]), inside))
        return self._defined[key]

    def remark(self, level: Level, text: str, noun: str = "", tag: int = 0) -> None:
        """A comment here, and one message for all the things of which the same is said."""
        self._remarks.setdefault((level, noun, text), []).append(tag)
        lead = "NO EQUIVALENT: " if level in (Level.GAP, Level.LOST) else ""
        self.lines.append(f"{lead}{noun} {tag}: {text}" if noun else f"{lead}{text[0].upper()}{text[1:]}")

    def messages(self) -> list[tuple[Level, str]]:
        return [
            (level, f"{noun} {tag_ranges(set(tags))}: {text}" if noun else text)
            for (level, noun, text), tags in self._remarks.items()
        ]
