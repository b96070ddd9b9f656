"""Between Python's values and Tcl's. Numbers stay numbers."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from numbers import Integral, Real
from typing import Any, Self, SupportsFloat, TypeAlias

import numpy as np

from dsl.errors import TclError
from dsl.values import Value, as_number, to_list, to_text

Argument: TypeAlias = "str | SupportsFloat | os.PathLike[str] | Iterable[Argument] | Callable[[], object]"
NATIVE = frozenset((int, float, str))


class Callback(str):
    """A Python function where Tcl has a script in braces."""

    function: Callable[[], Any]

    def __new__(cls, function: Callable[[], Any]) -> Self:
        word = super().__new__(cls, "<function>")
        word.function = function
        return word


def to_value(thing: object) -> Value:
    if isinstance(thing, np.ndarray | np.generic):
        thing = thing.tolist()
    if isinstance(thing, str):
        return str.__str__(thing)
    if isinstance(thing, Integral):
        return int(thing)
    if isinstance(thing, Real):
        return float(thing)
    if isinstance(thing, os.PathLike | bytes):
        return os.fsdecode(thing)
    if isinstance(thing, Mapping):
        return [to_value(part) for pair in thing.items() for part in pair]
    if isinstance(thing, Iterable):
        return [item if type(item) in NATIVE else to_value(item) for item in thing]
    if callable(thing):
        return Callback(thing)
    if isinstance(thing, SupportsFloat) and not isinstance(thing, complex):
        try:
            return float(thing)
        except (TypeError, ValueError):
            pass
    hint = "Arguments are numbers, strings, paths, and lists or arrays of them."
    raise TclError(
        f"{thing!r:.60} cannot be an argument", hint + " Leave out one that is not wanted." * (thing is None)
    )


def to_words(arguments: Iterable[object], keeps_lists: bool) -> list[Value]:
    """In OpenSeesPy's functions a list stands for its items, as if it had a star."""
    words: list[Any] = [each if type(each) in NATIVE else _quickly(each) for each in arguments]
    return words if keeps_lists or list not in map(type, words) else [*_flat(words)]


def _quickly(thing: Any) -> Value:
    """numpy's usual scalars come in long loops."""
    kind = type(thing)
    return float(thing) if kind is np.float64 else int(thing) if kind is np.int64 else to_value(thing)


def _flat(words: list[Value]) -> Iterator[Value]:
    for word in words:
        if isinstance(word, list):
            yield from _flat(word)
        else:
            yield word


def from_value(value: Value) -> Any:
    """A number, an array if it is a list of numbers or of equal lists of them, and otherwise text."""
    if isinstance(value, dict):
        return {key: from_value(item) for key, item in value.items()}
    try:
        numbers = _numbers(value)
        array = np.array(numbers)
    except (TclError, ValueError, RecursionError):
        return to_text(value)
    return array if isinstance(numbers, list) else numbers


def _numbers(value: Value) -> Any:
    """A list that a command returned stays a list, even of one number."""
    if not isinstance(value, list) and (number := as_number(value)) is not None:
        return int(number) if isinstance(number, int) else float(number)
    items = to_list(value)
    if items == [value]:
        raise ValueError(value)
    return [item if type(item) is float else _numbers(item) for item in items]
