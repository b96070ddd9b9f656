"""`lsort`, and the ways of comparing items that it shares with `lsearch`."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import TYPE_CHECKING, Any, TypeAlias

from dsl.builtins.registry import builtin, choose
from dsl.errors import TclError
from dsl.values import Value, as_number, to_float, to_index, to_int, to_list, to_text
from dsl.values.characters import lower

if TYPE_CHECKING:
    from dsl.interp import Interp

Key: TypeAlias = Callable[[Value], Any]

_OPTIONS = (
    *("-ascii", "-command", "-decreasing", "-dictionary", "-increasing", "-index"),
    *("-indices", "-integer", "-nocase", "-real", "-stride", "-unique"),
)
_FOLLOWED_BY = {"-command": "comparison command", "-index": "list index", "-stride": "stride length"}
_DIGITS_OR_CHARACTER = re.compile(r"([0-9]+)|(.)", re.S)


def _dictionary_key(value: Value) -> tuple[list[tuple[str, int, str]], list[int]]:
    """Runs of digits compare as numbers. Case and leading zeros only break ties."""
    order, ties = [], []
    for digits, character in _DIGITS_OR_CHARACTER.findall(to_text(value)):
        number = digits.lstrip("0")
        order.append(("0", len(number), number) if digits else (lower(character), 0, ""))
        ties.append(len(digits) if digits else character.islower())
    return order, ties


def sort_key(kind: str, nocase: bool) -> Key:
    if kind == "-ascii":
        return (lambda value: lower(to_text(value))) if nocase else to_text
    keys: dict[str, Key] = {"-dictionary": _dictionary_key, "-integer": to_int, "-real": to_float}
    return keys[kind]


def _sorted_by_command(interp: Interp, command: Value, keys: list[Value], sign: int, unique: bool) -> list[int]:
    """The keys' places, by a merge sort. Python's own takes so much of the stack that a recursion would exhaust it."""
    prefix = to_list(command)

    def merged(left: list[int], right: list[int]) -> list[int]:
        order, i, j = [], 0, 0
        while i < len(left) and j < len(right):
            # Tcl asks whether the earlier item is greater, so a command that gives only 0 or 1 sorts too.
            answer = as_number(interp.call([*prefix, keys[left[i]], keys[right[j]]]))
            if not isinstance(answer, int):
                raise TclError("-compare command returned non-integer result")
            if sign * answer > 0 or (unique and not answer):  # the last of equal items stays
                order.append(right[j])
                i, j = i + (not answer), j + 1
            else:
                order.append(left[i])
                i += 1
        return order + left[i:] + right[j:]

    # Runs of equal length are merged at once, as a binary counter carries.
    runs: list[list[int]] = []
    for at in range(len(keys)):
        runs.append([at])
        for _ in range((at ^ (at + 1)).bit_length() - 1):
            runs[-2:] = [merged(runs[-2], runs[-1])]
    while len(runs) > 1:
        runs[-2:] = [merged(runs[-2], runs[-1])]
    return runs[0] if runs else []


def option_value(words: Iterator[Value], option: str) -> Value:
    value = next(words, None)
    if value is None:
        raise TclError(f'"{option}" option must be followed by {_FOLLOWED_BY[option]}')
    return value


def index_path(value: Value) -> list[Value]:
    """The value of an -index option."""
    path = to_list(value)
    for index in path:
        counts_from_end = to_index(index, 0) != to_index(index, 1)
        if to_index(index, 0) > 0 if counts_from_end else to_index(index, 0) < 0:
            raise TclError(f'index "{to_text(index)}" cannot select an element from any list')
    return path


def select(value: Value, path: list[Value]) -> Value:
    for index in path:
        items = to_list(value)
        at = to_index(index, len(items) - 1)
        if not 0 <= at < len(items):
            raise TclError(f'element {at} missing from sublist "{to_text(value)}"')
        value = items[at]
    return value


def _group_leaders(items: list[Value], stride: int, path: list[Value]) -> list[Value]:
    """The item of each group that the first index picks."""
    if len(items) % stride:
        raise TclError("list size must be a multiple of the stride length")
    offset = to_index(path[0], stride - 1) if path else 0
    if not 0 <= offset < stride:
        raise TclError('when used with "-stride", the leading "-index" value must be within the group')
    return items[offset::stride]


@builtin("lsort", "?-option value ...? list")
def lsort(interp: Interp, first: Value, *rest: Value) -> Value:
    *options, value = first, *rest
    kind, stride, descending = "-ascii", 1, False
    command: Value = ""
    path: list[Value] = []
    flags = set()
    words = iter(options)
    for word in words:
        match option := choose(word, _OPTIONS):
            case "-index":
                path = index_path(option_value(words, option))
            case "-stride":
                if (stride := to_int(option_value(words, option))) < 2:
                    raise TclError("stride length must be at least 2")
            case "-command":
                kind, command = option, option_value(words, option)
            case "-increasing" | "-decreasing":
                descending = option == "-decreasing"
            case "-indices" | "-nocase" | "-unique":
                flags.add(option)
            case _:
                kind = option
    items = leaders = to_list(value)
    if stride > 1 and items:
        leaders, path = _group_leaders(items, stride, path), path[1:]
    if path:
        leaders = [select(item, path) for item in leaders]
    if kind == "-command":
        order = _sorted_by_command(interp, command, leaders, -1 if descending else 1, "-unique" in flags)
    else:
        keys = list(map(sort_key(kind, "-nocase" in flags), leaders))
        order = sorted(range(len(keys)), key=keys.__getitem__, reverse=descending)
        if "-unique" in flags:  # the last of equal items stays
            order = [at for at, following in pairwise(order) if keys[at] != keys[following]] + order[-1:]
    if stride > 1:
        order = [at for group in order for at in range(group * stride, (group + 1) * stride)]
    return list(order) if "-indices" in flags else [items[at] for at in order]
