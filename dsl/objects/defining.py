"""The commands of `oo::define` and `oo::objdefine`."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, TypeVar

from dsl.builtins.registry import with_count_check
from dsl.errors import TclError
from dsl.evaluation.scopes import Frame, TclCommand
from dsl.objects.methods import Forward, ScriptMethod, world_of
from dsl.objects.model import CONSTRUCTOR, DESTRUCTOR, Definitions, Method
from dsl.values import Value, to_text

if TYPE_CHECKING:
    from dsl.interp import Interp

Item = TypeVar("Item")


def define(interp: Interp, target: Definitions, words: tuple[Value, ...]) -> Value:
    """Run a script of definitions, or a single one."""
    world, kind = world_of(interp), "objdefine" if target is target.owner.own else "define"
    home = world.namespace(f"::oo::{kind}")
    frame = Frame(home, home.variables, interp.frame, [f"oo::{kind}", target.owner.name, *words])
    world.defining.append((target, interp.frame))
    try:
        return interp.nested(interp.script(words[0]) if len(words) == 1 else lambda: interp.call([*words]), frame)
    finally:
        world.defining.pop()


def _target(interp: Interp) -> Definitions:
    world = world_of(interp)
    if not world.defining:
        raise TclError(
            "this command may only be called from within the context of an ::oo::define or ::oo::objdefine command"
        )
    world.layers.clear()
    return world.defining[-1][0]


def _class(interp: Interp, name: Value) -> Definitions:
    """Its name counts from where `oo::define` was called."""
    world, here = world_of(interp), interp.frame
    interp.enter(world.defining[-1][1])
    try:
        return world.class_named(name)
    finally:
        interp.enter(here)


def _add(interp: Interp, name: str, method: Method) -> Value:
    target = _target(interp)
    target.methods[name], target.is_exported[name] = method, "a" <= name[:1] <= "z"
    return ""


def _method(interp: Interp, name: Value, parameters: Value, body: Value) -> Value:
    label = f"{_target(interp).owner.name} {to_text(name)}"
    return _add(interp, to_text(name), ScriptMethod(interp, label, interp.root, parameters, body).invoke)


def _special(interp: Interp, name: str, parameters: Value, body: Value) -> Value:
    _target(interp).methods.pop(name, None)
    return _method(interp, name, parameters, body) if to_text(body) else ""


def _constructor(interp: Interp, parameters: Value, body: Value) -> Value:
    return _special(interp, CONSTRUCTOR, parameters, body)


def _destructor(interp: Interp, body: Value) -> Value:
    return _special(interp, DESTRUCTOR, "", body)


def _forward(interp: Interp, name: Value, command: Value, *words: Value) -> Value:
    return _add(interp, to_text(name), Forward([command, *words]).invoke)


def _export(interp: Interp, *names: Value) -> Value:
    _target(interp).is_exported.update(dict.fromkeys(map(to_text, names), True))
    return ""


def _unexport(interp: Interp, *names: Value) -> Value:
    _target(interp).is_exported.update(dict.fromkeys(map(to_text, names), False))
    return ""


def _take(target: Definitions, name: str) -> tuple[Method, bool]:
    if name not in target.methods:
        raise TclError(f"method {name} does not exist", code=["TCL", "LOOKUP", "METHOD", name])
    return target.methods.pop(name), target.is_exported.pop(name)


def _deletemethod(interp: Interp, first: Value, *rest: Value) -> Value:
    for name in first, *rest:
        _take(_target(interp), to_text(name))
    return ""


def _renamemethod(interp: Interp, old: Value, new: Value) -> Value:
    target, new = _target(interp), to_text(new)
    if new in target.methods:
        raise TclError(f"method called {new} already exists")
    target.methods[new], target.is_exported[new] = _take(target, to_text(old))
    return ""


def _changed(items: list[Item], words: tuple[Value, ...], usual: str, read: Callable[[Value], Item]) -> list[Item]:
    """One of the lists that take -append, -clear and -set."""
    action, *rest = words if words[:1] in (("-append",), ("-clear",), ("-set",)) else (usual, *words)
    return [*dict.fromkeys([*(items if action == "-append" else ()), *map(read, rest)])]


def _variable(interp: Interp, *words: Value) -> Value:
    target = _target(interp)
    for name in map(to_text, words):
        if "::" in name:
            raise TclError(f'invalid declared variable name "{name}": must not contain namespace separators')
    target.variables = _changed(target.variables, words, "-append", to_text)
    return ""


def _filter(interp: Interp, *words: Value) -> Value:
    target = _target(interp)
    target.filters = _changed(target.filters, words, "-append", to_text)
    return ""


def _mixin(interp: Interp, *words: Value) -> Value:
    target = _target(interp)
    mixins = _changed(target.mixins, words, "-set", lambda name: _class(interp, name))
    if any(target in mixin.with_mixins() for mixin in mixins):
        raise TclError("may not mix a class into itself")
    target.mixins = mixins
    return ""


def _superclass(interp: Interp, *words: Value) -> Value:
    target = _target(interp)
    parents = _changed(target.superclasses, words, "-set", lambda name: _class(interp, name))
    if any(target in parent.with_mixins() for parent in parents):
        raise TclError("attempt to form circular dependency graph")
    target.superclasses = parents or [world_of(interp).root_class]
    return ""


def _change_class(interp: Interp, name: Value) -> Value:
    target = _target(interp)
    target.superclasses = [_class(interp, name)]
    return ""


def _self(interp: Interp, first: Value, *rest: Value) -> Value:
    return define(interp, _target(interp).owner.own, (first, *rest))


def _commands(*table: tuple[Callable[..., Value], str]) -> dict[str, TclCommand]:
    return {usage.split()[0]: with_count_check(function, usage) for function, usage in table}


_FOR_BOTH = _commands(
    *((_method, "method name args body"), (_forward, "forward name cmdName ?arg ...?")),
    *((_export, "export"), (_unexport, "unexport"), (_variable, "variable"), (_filter, "filter"), (_mixin, "mixin")),
    *((_deletemethod, "deletemethod name ?name ...?"), (_renamemethod, "renamemethod oldName newName")),
)
FOR_OBJECTS = _FOR_BOTH | _commands((_change_class, "class className"))
FOR_CLASSES = _FOR_BOTH | _commands(
    *((_constructor, "constructor arguments body"), (_destructor, "destructor body")),
    *((_superclass, "superclass"), (_self, "self arg ?arg ...?")),
)
