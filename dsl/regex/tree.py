"""The parts of a regular expression, and what can be told from their shape."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TypeAlias

Node: TypeAlias = "Character | Constraint | Series | Choice | Repeat | Group | Backreference"
LONGEST, SHORTEST = "longest", "shortest"


@dataclass(frozen=True, eq=False)
class Character:
    """Any one character that a Python pattern matches."""

    python: str


@dataclass(frozen=True, eq=False)
class Constraint:
    """A test of a position. A search sees nothing before its start, so one that looks back has a form for there."""

    python: str
    at_start: str | None = None


@dataclass(frozen=True, eq=False)
class Series:
    items: tuple[Node, ...]


@dataclass(frozen=True, eq=False)
class Choice:
    branches: tuple[Node, ...]


@dataclass(frozen=True)
class Repeat:
    """Compared by value, since an automaton makes new ones as it counts down."""

    body: Node
    least: int
    most: int | None
    prefers: str | None = None


@dataclass(frozen=True, eq=False)
class Group:
    body: Node
    number: int


@dataclass(frozen=True, eq=False)
class Backreference:
    group: Group


ANY_TEXT = Repeat(Character("(?s:.)"), 0, None)


def children(node: Node) -> tuple[Node, ...]:
    match node:
        case Series(nodes) | Choice(nodes):
            return nodes
        case Repeat(body) | Group(body):
            return (body,)
    return ()


def walk(node: Node) -> Iterator[Node]:
    yield node
    for child in children(node):
        yield from walk(child)


def preference(node: Node) -> str | None:
    """Whether a part prefers the longest or the shortest match: the first quantifier or choice in it decides."""
    if isinstance(node, Choice):
        return LONGEST
    if isinstance(node, Repeat) and (node.prefers or node.most == 0):
        return node.prefers if node.most != 0 else None
    return next(filter(None, map(preference, children(node))), None)


def is_flat(node: Node) -> bool:
    """Whether the only freedom is how often single characters repeat, greedily.

    Of two ways to match such a pattern, the further end of each part makes a third. So the greedy way, which
    Python finds first, is also the longest in every part.
    """
    if isinstance(node, Repeat):
        return isinstance(node.body, Character) and node.prefers != SHORTEST
    return not isinstance(node, Choice | Backreference) and all(map(is_flat, children(node)))


def to_python(node: Node) -> str:
    """A pattern for `re` that matches the same texts."""
    match node:
        case Character(python) | Constraint(python):
            return python
        case Series(items):
            return "".join(map(to_python, items))
        case Choice(branches):
            return f"(?:{'|'.join(map(to_python, branches))})"
        case Repeat(body, least, most):
            return f"(?:{to_python(body)}){{{least},{'' if most is None else most}}}"
        case Group(body):
            return f"({to_python(body)})"
        case Backreference(group):
            return f"(?:\\{group.number})"
