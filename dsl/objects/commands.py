"""`oo::object`, `oo::class` and the other commands of the namespace oo."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from dsl.builtins.evaluation import script_of
from dsl.builtins.procs import Procedure
from dsl.builtins.registry import with_count_check
from dsl.builtins.variables import link, namespace_variable
from dsl.errors import TclError, wrong_arguments
from dsl.evaluation.scopes import Frame
from dsl.objects import defining
from dsl.objects.methods import next_, nextto, self_
from dsl.objects.model import CONSTRUCTOR, Call, Definitions, Object, World
from dsl.values import Value, to_text

if TYPE_CHECKING:
    from dsl.interp import Interp


def world(interp: Interp) -> World:
    """The first use makes the two classes from which all others descend."""
    if interp.object_world:
        return interp.object_world
    made = interp.object_world = World(interp)
    for name in ("object", "class"):
        made.namespace("::oo").commands.pop(name, None)
    root, meta = made.new_object("::oo::object"), made.new_object("::oo::class")
    root.as_class = made.root_class = Definitions(
        root, {**_OF_OBJECTS}, {name: name == "destroy" for name in _OF_OBJECTS}
    )
    meta.as_class = made.metaclass = Definitions(meta, {**_OF_CLASSES}, {"create": True, "new": True}, [root.as_class])
    root.own.superclasses, meta.own.superclasses = [meta.as_class], [meta.as_class]
    meta.own.is_exported["new"] = False
    made.namespace("::oo::define").commands.update(defining.FOR_CLASSES)
    made.namespace("::oo::objdefine").commands.update(defining.FOR_OBJECTS)
    for function, usage in ((next_, "next"), (nextto, "nextto class ?arg...?"), (self_, "self subcommand")):
        made.namespace("::oo::Helpers").commands[usage.split()[0]] = with_count_check(function, usage)
    return made


def object_(interp: Interp, *words: Value) -> Value:
    return world(interp).root_class.owner(interp, [*words], "oo::object")


def class_(interp: Interp, *words: Value) -> Value:
    return world(interp).metaclass.owner(interp, [*words], "oo::class")


def define(interp: Interp, name: Value, first: Value, *rest: Value) -> Value:
    return defining.define(interp, world(interp).class_named(name), (first, *rest))


def objdefine(interp: Interp, name: Value, first: Value, *rest: Value) -> Value:
    return defining.define(interp, world(interp).object_named(name).own, (first, *rest))


def copy(interp: Interp, name: Value, new_name: Value = "", namespace: Value = "") -> Value:
    original = world(interp).object_named(name)
    made = world(interp).new_object(to_text(new_name) or None, to_text(namespace) or None)

    def copied(layer: Definitions) -> Definitions:
        return replace(layer, owner=made, methods={**layer.methods}, is_exported={**layer.is_exported})

    made.own, made.as_class = copied(original.own), original.as_class and copied(original.as_class)
    return _finish(interp, made, "<cloned>", (made.name, "<cloned>"), [original.name])


def _finish(interp: Interp, made: Object, method: str, called: tuple[Value, ...], words: list[Value]) -> Value:
    try:
        if steps := made.steps(method):
            Call(made, steps, called).run(interp, words)
    except TclError:
        made.deleted(interp)
        raise
    if made.is_ending:
        raise TclError("object deleted in constructor")
    return made.name


def _check(call: Call, words: list[Value], usage: str) -> None:
    required = usage.partition("?")[0].split()
    if len(words) < len(required) or ("..." not in usage and len(words) > len(usage.split())):
        raise wrong_arguments(f"{to_text([*call.words])} {usage}")


def _instantiate(interp: Interp, call: Call, names: list[Value], words: list[Value]) -> Value:
    objects, kind = call.target.world, call.target.as_class
    if kind is None:
        raise TclError(f'object "{call.target.name}" is not a class')
    name, namespace = [*map(to_text, names), None, None][:2]
    made = objects.new_object(name, namespace)
    made.own.superclasses = [kind]
    if objects.metaclass in kind.lineage():
        made.as_class = Definitions(made, superclasses=[objects.root_class])
    return _finish(interp, made, CONSTRUCTOR, (*call.words, *names), words)


def _new(interp: Interp, call: Call, words: list[Value]) -> Value:
    return _instantiate(interp, call, [], words)


def _create(interp: Interp, call: Call, words: list[Value]) -> Value:
    _check(call, words, "objectName ?arg ...?")
    return _instantiate(interp, call, words[:1], words[1:])


def _create_with_namespace(interp: Interp, call: Call, words: list[Value]) -> Value:
    _check(call, words, "objectName namespaceName ?arg ...?")
    return _instantiate(interp, call, words[:2], words[2:])


def _construct_class(interp: Interp, call: Call, words: list[Value]) -> Value:
    _check(call, words, "?definitionScript?")
    return define(interp, call.target.name, words[0]) if words else ""


def _destroy(interp: Interp, call: Call, words: list[Value]) -> Value:
    _check(call, words, "")
    call.target.destroy(interp)
    return ""


def _eval(interp: Interp, call: Call, words: list[Value]) -> Value:
    _check(call, words, "arg ?arg ...?")
    home, code = call.target.namespace, script_of(interp, (*words,))
    return interp.nested(code, Frame(home, home.variables, interp.frame, [*call.words, *words]))


def _unknown(interp: Interp, call: Call, words: list[Value]) -> Value:
    _check(call, words, "method ?arg ...?")
    names = call.target.method_names(with_hidden=call.words[0] == "my")
    if not names:
        raise TclError(f'object "{call.target.name}" has no visible methods')
    choices = " or ".join(filter(None, [", ".join(names[:-1]), names[-1]]))
    raise TclError(
        f'unknown method "{to_text(words[0])}": must be {choices}', code=["TCL", "LOOKUP", "METHOD", words[0]]
    )


def _variable(interp: Interp, call: Call, words: list[Value]) -> Value:
    for name in map(to_text, words):
        variable = namespace_variable(interp, call.target.namespace, name, "define")
        if interp.frame.is_procedure:
            link(interp, name, variable)
    return ""


def _varname(interp: Interp, call: Call, words: list[Value]) -> Value:
    _check(call, words, "varName")
    namespace_variable(interp, call.target.namespace, name := to_text(words[0]), "refer to")
    return name if name.startswith("::") else call.target.namespace.qualify(name)


def _cloned(interp: Interp, call: Call, words: list[Value]) -> Value:
    """Copy the variables and the procs of the original's namespace."""
    _check(call, words, "originObject")
    source, home = call.target.world.object_named(words[0]).namespace, call.target.namespace
    for name, variable in source.variables.items():
        if variable.plain.elements is not None:
            interp.call(["::array", "set", home.qualify(name), interp.call(["::array", "get", source.qualify(name)])])
        elif variable.exists:
            interp.set(home.qualify(name), interp.get(source.qualify(name)))
    for name, command in source.commands.items():
        if isinstance(command, Procedure):
            interp.replace_command(home, name, Procedure(interp, name, home, command.signature, command.body))
    return ""


_OF_OBJECTS = {
    "destroy": _destroy,
    "eval": _eval,
    "unknown": _unknown,
    "variable": _variable,
    "varname": _varname,
    "<cloned>": _cloned,
}
_OF_CLASSES = {
    "new": _new,
    "create": _create,
    "createWithNamespace": _create_with_namespace,
    CONSTRUCTOR: _construct_class,
}
