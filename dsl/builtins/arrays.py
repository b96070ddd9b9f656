"""`array` and `parray`."""

from __future__ import annotations

import re
from contextlib import suppress
from typing import TYPE_CHECKING

from dsl.builtins.registry import Ensemble, builtin, choose
from dsl.builtins.searching import matcher
from dsl.errors import TclError
from dsl.evaluation.scopes import Variable, split_element
from dsl.values import Value, to_list, to_text

if TYPE_CHECKING:
    from dsl.interp import Interp

array = Ensemble("array")


def _find(interp: Interp, name: Value) -> Variable | None:
    if interp.tracer:
        interp.tracer.before_array_command(to_text(name))
    variable = interp.find(to_text(name))
    return variable.plain if variable and variable.plain.elements is not None else None


def _require(interp: Interp, name: Value) -> Variable:
    variable = _find(interp, name)
    if variable is None:
        raise TclError(f'"{to_text(name)}" isn\'t an array', code=["TCL", "LOOKUP", "ARRAY", name])
    return variable


def _contents(variable: Variable | None, pattern: Value | None = None, mode: str = "-glob") -> dict[str, Value]:
    """The elements that are set and match, in tclsh's order."""
    if variable is None or not (elements := variable.elements):
        return {}
    keys = variable.order() if pattern is None else filter(matcher(mode, pattern), variable.order())
    return {key: value for key in keys if (value := elements[key].value or elements[key].plain.value) is not None}


@array.sub("exists", "arrayName")
def exists(interp: Interp, name: Value) -> Value:
    return int(_find(interp, name) is not None)


@array.sub("size", "arrayName")
def size(interp: Interp, name: Value) -> Value:
    variable = _find(interp, name)
    return variable.size() if variable else 0


@array.sub("names", "arrayName ?mode? ?pattern?")
def names(interp: Interp, name: Value, first: Value | None = None, pattern: Value | None = None) -> Value:
    if first is None or pattern is None:
        return list(_contents(_find(interp, name), first))
    return list(_contents(_find(interp, name), pattern, choose(first, ("-exact", "-glob", "-regexp"))))


@array.sub("get", "arrayName ?pattern?")
def get(interp: Interp, name: Value, pattern: Value | None = None) -> Value:
    return to_list(_read(interp, name, _contents(_find(interp, name), pattern)))


def _read(interp: Interp, name: Value, contents: dict[str, Value]) -> dict[str, Value]:
    """The values after any read traces. As in Tcl, an element is left out if its trace fails."""
    if not interp.tracer:
        return contents
    values = {}
    for key in contents:
        with suppress(TclError):
            values[key] = interp.get(f"{to_text(name)}({key})")
    return values


@array.sub("set", "arrayName list")
def set_(interp: Interp, name: Value, value: Value) -> Value:
    name = to_text(name)
    if interp.tracer:
        interp.tracer.before_array_command(name)
    variable = interp.variable(name).plain
    if split_element(name)[1] is not None:
        raise TclError(f"can't set \"{name}\": variable isn't array")
    items = to_list(value)
    if len(items) % 2:
        raise TclError("list must have an even number of elements", word=3)
    if variable.value is not None:
        what = f'set "{name}({to_text(items[0])})"' if items else f'array set "{name}"'
        raise TclError(f"can't {what}: variable isn't array")
    if variable.elements is None:
        variable.elements = {}
    for key, item in zip(items[::2], items[1::2], strict=True):
        if interp.tracer:
            interp.set(f"{name}({to_text(key)})", item)
        else:
            variable.element(to_text(key)).value = item
    return ""


@array.sub("unset", "arrayName ?pattern?")
def unset(interp: Interp, name: Value, pattern: Value | None = None) -> Value:
    if (variable := _find(interp, name)) is None:
        return ""
    if pattern is None:
        del variable  # or it would seem that another name is linked to it
        interp.unset(to_text(name))
        return ""
    for key in _contents(variable, pattern):
        if interp.tracer:
            interp.unset(f"{to_text(name)}({key})", complain=False)
        else:
            variable.unset_element(key)
    return ""


@array.sub("statistics", "arrayName")
def statistics(interp: Interp, name: Value) -> Value:
    return _require(interp, name).order().statistics()


@array.sub("startsearch", "arrayName")
def startsearch(interp: Interp, name: Value) -> Value:
    variable = _require(interp, name)
    searches = variable.order().searches
    number = max(searches, default=0) + 1
    searches[number] = list(reversed(_contents(variable)))
    return f"s-{number}-{to_text(name)}"


def _search(interp: Interp, name: Value, identifier: Value) -> tuple[dict[int, list[str]], int]:
    searches, text = _require(interp, name).order().searches, to_text(identifier)
    match = re.fullmatch(r"s-([0-9]{1,18})-(.*)", text, re.S)
    if match is None:
        raise TclError(f'illegal search identifier "{text}"')
    if match[2] != to_text(name):
        raise TclError(f'search identifier "{text}" isn\'t for variable "{to_text(name)}"')
    if int(match[1]) not in searches:
        raise TclError(f'couldn\'t find search "{text}"')
    return searches, int(match[1])


@array.sub("anymore", "arrayName searchId")
def anymore(interp: Interp, name: Value, identifier: Value) -> Value:
    searches, number = _search(interp, name, identifier)
    return int(bool(searches[number]))


@array.sub("nextelement", "arrayName searchId")
def nextelement(interp: Interp, name: Value, identifier: Value) -> Value:
    searches, number = _search(interp, name, identifier)
    return searches[number].pop() if searches[number] else ""


@array.sub("donesearch", "arrayName searchId")
def donesearch(interp: Interp, name: Value, identifier: Value) -> Value:
    searches, number = _search(interp, name, identifier)
    del searches[number]
    return ""


@builtin("parray", "a ?pattern?")
def parray(interp: Interp, name: Value, pattern: Value | None = None) -> Value:
    contents = _read(interp, name, _contents(_require(interp, name), pattern))
    labels = {key: f"{to_text(name)}({key})" for key in sorted(contents)}
    width = max(map(len, labels.values()), default=0)
    for key, label in labels.items():
        interp.call(["::puts", "stdout", f"{label:{width}} = {to_text(contents[key])}"])
    return ""
