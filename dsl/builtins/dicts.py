"""`dict`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from dsl.builtins.control import goes_on
from dsl.builtins.registry import Ensemble, choose
from dsl.errors import TclError, wrong_arguments
from dsl.evaluation.scopes import Variable, is_unshared
from dsl.values import Value, to_boolean, to_dict, to_int, to_list, to_text
from dsl.values.glob_patterns import glob_match
from dsl.values.hashorder import HashOrder

if TYPE_CHECKING:
    from dsl.interp import Interp

dict_ = Ensemble("dict")


def _lookup(value: Value, keys: Sequence[Value]) -> Value:
    for key in map(to_text, keys):
        entries = to_dict(value)
        if key not in entries:
            raise TclError(f'key "{key}" not known in dictionary', code=["TCL", "LOOKUP", "DICT", key])
        value = entries[key]
    return value


def _check_path(value: Value | None, keys: Sequence[Value]) -> None:
    """Fail, before anything is changed, if the keys lead through something that is no dictionary."""
    entries = to_dict("" if value is None else value)
    for key in keys:
        entries = to_dict(entries.get(to_text(key), ""))


def _own_entry(entries: dict[str, Value], key: str) -> dict[str, Value]:
    unshared = key in entries and is_unshared(entries, key)
    entry = entries.get(key, "")
    if not (unshared and isinstance(entry, dict)):
        entry = entries[key] = dict(to_dict(entry))
    return entry


def _own_path(variable: Variable, keys: Sequence[Value]) -> dict[str, Value]:
    """The dictionary that the keys lead to, made if need be, which may be changed in place."""
    _check_path(variable.value, keys)
    entries = variable.own_dict()
    for key in keys:
        entries = _own_entry(entries, to_text(key))
    return entries


def _value_of(variable: Variable) -> Value:
    return "" if variable.value is None else variable.value


@dict_.sub("create", "?key value ...?")
def create(interp: Interp, *words: Value) -> Value:
    if len(words) % 2:
        raise wrong_arguments("dict create ?key value ...?")
    return to_dict(list(words))


@dict_.sub("get", "dictionary ?key ...?")
def get(interp: Interp, value: Value, *keys: Value) -> Value:
    return _lookup(value, keys) if keys else to_dict(value)


@dict_.sub("exists", "dictionary key ?key ...?")
def exists(interp: Interp, value: Value, key: Value, *keys: Value) -> Value:
    try:
        _lookup(value, (key, *keys))
    except TclError:
        return 0
    return 1


@dict_.sub("size", "dictionary")
def size(interp: Interp, value: Value) -> Value:
    return len(to_dict(value))


@dict_.sub("info", "dictionary")
def info(interp: Interp, value: Value) -> Value:
    return HashOrder(to_dict(value)).statistics()


@dict_.sub("keys", "dictionary ?pattern?")
def keys_(interp: Interp, value: Value, pattern: Value | None = None) -> Value:
    return [key for key in to_dict(value) if pattern is None or glob_match(to_text(pattern), key)]


@dict_.sub("values", "dictionary ?pattern?")
def values(interp: Interp, value: Value, pattern: Value | None = None) -> Value:
    return [item for item in to_dict(value).values() if pattern is None or glob_match(to_text(pattern), to_text(item))]


@dict_.sub("merge", "?dictionary ...?")
def merge(interp: Interp, *dictionaries: Value) -> Value:
    merged = {key: item for value in dictionaries for key, item in to_dict(value).items()}
    return dictionaries[0] if dictionaries and not any(map(to_dict, dictionaries[1:])) else merged


@dict_.sub("remove", "dictionary ?key ...?")
def remove(interp: Interp, value: Value, *keys: Value) -> Value:
    entries = dict(to_dict(value))
    for key in keys:
        entries.pop(to_text(key), None)
    return entries


@dict_.sub("replace", "dictionary ?key value ...?")
def replace(interp: Interp, value: Value, *words: Value) -> Value:
    if len(words) % 2:
        raise wrong_arguments("dict replace dictionary ?key value ...?")
    return to_dict(value) | to_dict(list(words))


@dict_.sub("set", "dictVarName key ?key ...? value")
def set_(interp: Interp, name: Value, first: Value, second: Value, *rest: Value) -> Value:
    *path, key, value = first, second, *rest
    variable = interp.to_change(name := to_text(name))
    _own_path(variable, path)[to_text(key)] = value
    return interp.changed(name, _value_of(variable))


@dict_.sub("unset", "dictVarName key ?key ...?")
def unset(interp: Interp, name: Value, first: Value, *rest: Value) -> Value:
    *path, key = first, *rest
    variable = interp.to_change(name := to_text(name))
    _lookup(_value_of(variable), path)
    _own_path(variable, path).pop(to_text(key), None)
    return interp.changed(name, _value_of(variable))


@dict_.sub("incr", "dictVarName key ?increment?")
def incr(interp: Interp, name: Value, key: Value, increment: Value = 1) -> Value:
    variable, key = interp.to_change(name := to_text(name)), to_text(key)
    total = to_int(to_dict(_value_of(variable)).get(key, 0)) + to_int(increment)
    entries = variable.own_dict()
    entries[key] = total
    return interp.changed(name, entries)


@dict_.sub("append", "dictVarName key ?value ...?")
def append(interp: Interp, name: Value, key: Value, *new: Value) -> Value:
    entries, key = interp.to_change(name := to_text(name)).own_dict(), to_text(key)
    entries[key] = "".join(map(to_text, (entries.get(key, ""), *new)))
    return interp.changed(name, entries)


@dict_.sub("lappend", "dictVarName key ?value ...?")
def lappend(interp: Interp, name: Value, key: Value, *new: Value) -> Value:
    variable, key = interp.to_change(name := to_text(name)), to_text(key)
    if new:
        to_list(to_dict(_value_of(variable)).get(key, ""))  # fails before anything is changed
    entries = variable.own_dict()
    unshared = key in entries and is_unshared(entries, key)
    items = entries.setdefault(key, "")
    if unshared and isinstance(items, list):
        items += new
    elif new:
        entries[key] = [*to_list(items), *new]
    return interp.changed(name, entries)


def _passes(interp: Interp, names: Value, value: Value) -> Iterator[tuple[str, Value]]:
    """Give two variables each key and its value in turn."""
    variables = [to_text(name) for name in to_list(names)]
    if len(variables) != 2:
        raise TclError("must have exactly two variable names")
    for key, item in to_dict(value).items():
        interp.set(variables[0], key)
        interp.set(variables[1], item)
        yield key, item


@dict_.sub("for", "{keyVarName valueVarName} dictionary script")
def for_(interp: Interp, names: Value, value: Value, script: Value) -> Value:
    body = interp.script(script)
    for _ in _passes(interp, names, value):
        if not goes_on(body):
            break
    return ""


@dict_.sub("map", "{keyVarName valueVarName} dictionary script")
def map_(interp: Interp, names: Value, value: Value, script: Value) -> Value:
    body = interp.script(script)
    mapped: dict[str, Value] = {}
    results: list[Value] = []
    for _ in _passes(interp, names, value):
        if not goes_on(body, results):
            break
        if results:
            mapped[to_text(interp.get(to_text(to_list(names)[0])))] = results.pop()
    return mapped


@dict_.sub("filter", "dictionary filterType ?arg ...?")
def filter_(interp: Interp, value: Value, kind: Value, *words: Value) -> Value:
    kind = choose(kind, ("key", "script", "value"), "filterType")
    if kind != "script":
        return {
            key: item
            for key, item in to_dict(value).items()
            if any(glob_match(to_text(pattern), key if kind == "key" else to_text(item)) for pattern in words)
        }
    if len(words) != 2:
        raise wrong_arguments("dict filter dictionary script {keyVarName valueVarName} filterScript")
    body = interp.script(words[1])
    kept: dict[str, Value] = {}
    results: list[Value] = []
    for key, item in _passes(interp, words[0], value):
        if not goes_on(body, results):
            break
        if results and to_boolean(results.pop()):
            kept[key] = item
    return kept


def _write_back(interp: Interp, name: str, path: Sequence[Value], variables: list[tuple[str, str]]) -> None:
    """Put variables into the dictionary under their keys, unless the script has removed it."""
    if interp.read(name) is None:
        return
    found = interp.scalar(name)
    _check_path(found.value, path)
    if path and not exists(interp, _value_of(found), *path):
        return
    new = [(key, interp.read(variable)) for key, variable in variables]
    if not path and all(item is None and key not in to_dict(_value_of(found)) for key, item in new):
        return
    entries = _own_path(found, path)
    for key, item in new:
        if item is None:
            entries.pop(key, None)
        else:
            entries[key] = item
    interp.changed(name, entries)


@dict_.sub("update", "dictVarName key varName ?key varName ...? script")
def update(interp: Interp, name: Value, *words: Value) -> Value:
    if len(words) < 3 or len(words) % 2 == 0:
        raise wrong_arguments("dict update dictVarName key varName ?key varName ...? script")
    name, entries = to_text(name), to_dict(interp.get(to_text(name)))
    variables = list(zip(map(to_text, words[:-1:2]), map(to_text, words[1::2]), strict=True))
    for key, variable in variables:
        if key in entries:
            interp.set(variable, entries[key])
        else:
            interp.unset(variable, complain=False)
    del entries  # or writing back would find the dictionary shared, and copy it
    try:
        return interp.eval(words[-1])
    finally:
        _write_back(interp, name, (), variables)


@dict_.sub("with", "dictVarName ?key ...? script")
def with_(interp: Interp, name: Value, first: Value, *rest: Value) -> Value:
    *path, script = first, *rest
    variables = []
    for key, item in to_dict(_lookup(interp.get(to_text(name)), path)).items():
        interp.set(key, item)
        variables.append((key, key))
    try:
        return interp.eval(script)
    finally:
        _write_back(interp, to_text(name), path, variables)
