"""Building lists, and taking them apart."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING

from dsl.builtins.registry import builtin
from dsl.errors import TclError, wrong_arguments
from dsl.evaluation.scopes import is_unshared
from dsl.size_limits import MAX_LIST_LENGTH, check_items, check_length
from dsl.values import Value, concat, to_index, to_int, to_list, to_text

if TYPE_CHECKING:
    from dsl.interp import Interp

_LSET_ARGUMENTS = "listVar ?index? ?index ...? value"
_PLAIN_WORD = re.compile(r"[\w.+-]*", re.A)


@builtin("list", "?arg ...?")
def list_(interp: Interp, *items: Value) -> Value:
    return list(items)


@builtin("llength", "list")
def llength(interp: Interp, items: Value) -> Value:
    return len(to_list(items))


def _path(indices: Sequence[Value]) -> Sequence[Value]:
    """The indices into a nested list: they are given one a word, or all in one word."""
    if len(indices) != 1:
        return indices
    try:
        return to_list(indices[0])
    except TclError:
        return indices


@builtin("lindex", "list ?index ...?")
def lindex(interp: Interp, value: Value, *indices: Value) -> Value:
    for index in indices if indices and type(indices[0]) is int else _path(indices):
        items = value if type(value) is list else to_list(value)
        at = index if type(index) is int else to_index(index, len(items) - 1)
        value = items[at] if 0 <= at < len(items) else ""
    return value


def _span(items: list[Value], first: Value, last: Value) -> tuple[int, int]:
    start = max(to_index(first, len(items) - 1), 0)
    return start, max(to_index(last, len(items) - 1) + 1, start)


@builtin("lrange", "list first last")
def lrange(interp: Interp, value: Value, first: Value, last: Value) -> Value:
    items = to_list(value)
    return items[slice(*_span(items, first, last))]


@builtin("lreplace", "list first last ?element ...?")
def lreplace(interp: Interp, value: Value, first: Value, last: Value, *new: Value) -> Value:
    items = to_list(value)
    start, stop = _span(items, first, last)
    check_items(start + len(new) + len(items) - stop)
    return [*items[:start], *new, *items[stop:]]


@builtin("linsert", "list index ?element ...?")
def linsert(interp: Interp, value: Value, index: Value, *new: Value) -> Value:
    items = to_list(value)
    at = max(to_index(index, len(items)), 0)
    check_items(len(items) + len(new))
    return [*items[:at], *new, *items[at:]]


@builtin("lappend", "varName ?value ...?")
def lappend(interp: Interp, name: Value, *new: Value) -> Value:
    name = to_text(name)
    variable = interp.to_change(name) if interp.tracer else interp.scalar(name)
    if not new and variable.value is not None:
        to_list(variable.value)  # it must be a list, but keeps its spelling
        return variable.value
    items = variable.own_list()
    if len(items) + len(new) > MAX_LIST_LENGTH:
        check_items(len(items) + len(new))
    items += new
    return interp.changed(name, items) if interp.tracer else items


@builtin("lreverse", "list")
def lreverse(interp: Interp, value: Value) -> Value:
    return to_list(value)[::-1] or value


@builtin("lrepeat", "count ?value ...?")
def lrepeat(interp: Interp, count: Value, *items: Value) -> Value:
    times = to_int(count)
    if times < 0:
        raise TclError(f'bad count "{times}": must be integer >= 0', word=1)
    check_items(times * len(items))
    return list(items) * times if items else []


@builtin("lassign", "list ?varName ...?")
def lassign(interp: Interp, value: Value, *names: Value) -> Value:
    items = to_list(value)
    for index, name in enumerate(names):
        interp.set(to_text(name), items[index] if index < len(items) else "")
    return items[len(names) :]


def _positions(value: Value, indices: Sequence[Value]) -> list[int]:
    """Where `lset` goes at each depth. One past the end appends."""
    positions = []
    for index in indices:
        items = to_list(value)
        at = to_index(index, len(items) - 1)
        if not 0 <= at <= len(items):
            hint = f"The index is {at}, and the list has {len(items)} items. They count from 0."
            raise TclError("list index out of range", hint, code="TCL OPERATION LSET BADINDEX")
        positions.append(at)
        value = items[at] if at < len(items) else ""
    return positions


def _own_item(items: list[Value], at: int) -> list[Value]:
    """An item as a list that may be changed in place."""
    if at == len(items):
        items.append("")
    unshared = is_unshared(items, at)
    item = items[at]
    if not (unshared and isinstance(item, list)):
        item = items[at] = list(to_list(item))
    return item


@builtin("lset", _LSET_ARGUMENTS)
def lset(interp: Interp, name: Value, *words: Value) -> Value:
    if not words:
        raise wrong_arguments(f"lset {_LSET_ARGUMENTS}")
    name = to_text(name)
    positions = _positions(interp.get(name), _path(words[:-1]))
    if not positions:
        return interp.set(name, words[-1])
    last = positions.pop()
    whole = items = interp.scalar(name).own_list()
    for at in positions:
        items = _own_item(items, at)
    items[last : last + 1] = words[-1:]
    return interp.changed(name, whole) if interp.tracer else whole


@builtin("concat", "?arg ...?")
def concat_(interp: Interp, *values: Value) -> Value:
    # Where the text would be the same, the items stay as they are: printing and reading numbers is slow.
    items: list[Value] = []
    for value in values:
        if isinstance(value, str) and not _PLAIN_WORD.fullmatch(value):
            return concat(values)
        more = to_list(value)
        if items and more and isinstance(more[0], str) and more[0].startswith("#"):
            return concat(values)
        check_items(len(items) + len(more))
        items += more
    return items


@builtin("join", "list ?joinString?")
def join(interp: Interp, value: Value, separator: Value = " ") -> Value:
    texts, between = [*map(to_text, to_list(value))], to_text(separator)
    check_length(sum(map(len, texts)) + len(between) * (len(texts) - 1))
    return between.join(texts)


@builtin("split", "string ?splitChars?")
def split(interp: Interp, string: Value, characters: Value = " \t\n\r") -> Value:
    text, separators = to_text(string), to_text(characters)
    if not text or not separators:
        check_items(len(text))
        return list(text)
    for separator in separators[1:]:
        text = text.replace(separator, separators[0])
    check_items(text.count(separators[0]) + 1)
    return list(text.split(separators[0]))
