"""`info object` and `info class`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from dsl.builtins.registry import choose
from dsl.errors import TclError, wrong_arguments
from dsl.objects.commands import world
from dsl.objects.methods import Forward, ScriptMethod
from dsl.objects.model import CONSTRUCTOR, DESTRUCTOR, Definitions, Object, method_names
from dsl.values import Value, to_text
from dsl.values.glob_patterns import glob_match

if TYPE_CHECKING:
    from dsl.interp import Interp

_OF_BOTH = ("definition", "filters", "forward", "methods", "mixins", "variables")


def info_object(interp: Interp, word: Value, name: Value, *words: Value) -> Value:
    question = choose(word, sorted([*_OF_BOTH, "class", "isa", "namespace", "vars"]), "subcommand")
    if question == "isa":
        return int(_is_a(interp, name, words))
    found = world(interp).object_named(name)
    match question:
        case "class" if words:
            return int(world(interp).class_named(words[0]) in found.layers)
        case "class":
            return found.own.superclasses[0].owner.name
        case "namespace":
            return found.namespace.path
        case "vars":
            return _matching((name for name, variable in found.namespace.variables.items() if variable.exists), words)
    return _about(found.own, question, words)


def info_class(interp: Interp, word: Value, name: Value, *words: Value) -> Value:
    others = ("constructor", "destructor", "instances", "subclasses", "superclasses")
    question = choose(word, sorted([*_OF_BOTH, *others]), "subcommand")
    found, objects = world(interp).class_named(name), world(interp).objects
    match question:
        case "constructor":
            return _about(found, "definition", (CONSTRUCTOR,)) if CONSTRUCTOR in found.methods else ""
        case "destructor":
            return method.body if isinstance(method := _behind(found, DESTRUCTOR), ScriptMethod) else ""
        case "instances":
            return _matching((one.name for one in objects if found in one.own.superclasses + one.own.mixins), words)
        case "subclasses":
            classes = (one.as_class for one in objects if one.as_class)
            return _matching((one.owner.name for one in classes if found in one.superclasses + one.mixins), words)
        case "superclasses":
            return [parent.owner.name for parent in found.superclasses]
    return _about(found, question, words)


def _matching(names: Iterable[str], words: tuple[Value, ...]) -> Value:
    return [name for name in names if not words or glob_match(to_text(words[0]), name)]


def _is_a(interp: Interp, word: Value, words: tuple[Value, ...]) -> bool:
    kind = choose(word, ("class", "metaclass", "mixin", "object", "typeof"), "category")
    needs_class = kind in ("mixin", "typeof")
    if len(words) != 1 + needs_class:
        raise wrong_arguments(f"info object isa {kind} objName{' className' * needs_class}")
    found: Object | None = world(interp).find(words[0])
    if found is None or kind == "object":
        return found is not None
    if needs_class:
        other = world(interp).find(words[1])
        return other is not None and other.as_class in (found.layers if kind == "typeof" else found.own.mixins)
    return found.as_class is not None and (kind == "class" or world(interp).metaclass in found.as_class.lineage())


def _behind(layer: Definitions, name: str) -> object:
    return getattr(layer.methods.get(name), "__self__", None)


def _about(layer: Definitions, question: str, words: tuple[Value, ...]) -> Value:
    match question:
        case "methods":
            options = {choose(word, ("-all", "-private")) for word in words}
            return [
                *method_names([layer, *layer.with_mixins()] if "-all" in options else [layer], "-private" in options)
            ]
        case "filters" | "variables":
            return [*getattr(layer, question)]
        case "mixins":
            return [mixin.owner.name for mixin in layer.mixins]
    if len(words) != 1:
        kind, noun = ("object", "objName") if layer is layer.owner.own else ("class", "className")
        raise wrong_arguments(f"info {kind} {question} {noun} methodName")
    if (name := to_text(words[0])) not in layer.methods:
        raise TclError(f'unknown method "{name}"')
    method = _behind(layer, name)
    if question == "forward" and isinstance(method, Forward):
        return method.prefix
    if question == "definition" and isinstance(method, ScriptMethod):
        return [method.signature, method.body]
    what = "prefix argument list" if question == "forward" else "definition"
    raise TclError(f"{what} not available for this kind of method")
