"""The parts of a page: those of `explain`'s document, and pictures."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple, TypeAlias

from dsl.errors import TclError
from interpreter.output.explain import document


class Picture(NamedTuple):
    """`address` is a data URL. As an image, an SVG can run nothing, and its ids cannot meet those of another."""

    address: str
    description: str
    inches: float
    captioned: bool = False


class Scene(NamedTuple):
    """What viewer.js draws."""

    data: dict[str, Any]


class Caution(NamedTuple):
    """Plain text that the reader must not miss."""

    text: str


Block: TypeAlias = document.Block | Picture | Scene | Caution


class Chapter(NamedTuple):
    """`model` is the name of the model that it belongs to, if the script has several."""

    title: str
    blocks: Sequence[Block]
    model: str = ""


def words(text: str) -> document.Text:
    return document.Text(text, literal=True)


def attempted(what: str, make: Callable[[], Iterable[Block]]) -> list[Block]:
    """A part that cannot be worked out says why, and the rest of the page goes on."""
    try:
        return list(make())
    except TclError as error:
        return [Caution(f"{what}: {error.message}. {error.hint}".strip())]
