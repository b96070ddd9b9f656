"""Setting variables, and reaching those of other frames."""

from __future__ import annotations

from typing import TYPE_CHECKING

from dsl.builtins.registry import builtin
from dsl.errors import TclError, wrong_arguments
from dsl.evaluation.scopes import Frame, Namespace, Variable, split_element, split_qualified
from dsl.size_limits import check_length
from dsl.values import Value, as_number, to_int, to_text

if TYPE_CHECKING:
    from dsl.interp import Interp


@builtin("set", "varName ?newValue?")
def set_(interp: Interp, name: Value, value: Value | None = None) -> Value:
    return interp.get(to_text(name)) if value is None else interp.set(to_text(name), value)


@builtin("unset", "?-nocomplain? ?--? ?name ...?")
def unset(interp: Interp, *words: Value) -> Value:
    names = [to_text(word) for word in words]
    complain = names[:1] != ["-nocomplain"]
    del names[: 0 if complain else 1]
    for name in names[names[:1] == ["--"] :]:
        interp.unset(name, complain)
    return ""


@builtin("incr", "varName ?increment?")
def incr(interp: Interp, name: Value, increment: Value = 1) -> Value:
    name = to_text(name)
    variable = interp.variables.get(name) or interp.variable(name, "read")
    if variable.elements is not None or interp.tracer:
        variable = interp.to_change(name)
    try:
        variable.value = (0 if variable.value is None else to_int(variable.value)) + to_int(increment)
    except TclError as error:
        error.hint = "incr counts in whole numbers. For others, write: set x [expr {$x + $step}]"
        raise
    return interp.changed(name, variable.value) if interp.tracer else variable.value


@builtin("append", "varName ?value ...?")
def append(interp: Interp, name: Value, *values: Value) -> Value:
    if not values:
        return interp.get(to_text(name))
    name = to_text(name)
    if interp.tracer and len(values) > 1 and interp.tracer.covers(name):  # each value is one write
        return [append(interp, name, value) for value in values][-1]
    variable = interp.scalar(name)
    text, additions = "" if variable.value is None else to_text(variable.value), [*map(to_text, values)]
    check_length(len(text) + sum(map(len, additions)))
    # With no other holder, Python extends a string in place.
    variable.value = ""
    text += "".join(additions)
    variable.value = text
    return interp.changed(name, text) if interp.tracer else text


def link(interp: Interp, name: str, target: Variable) -> None:
    """Make a name of the current frame mean another variable."""
    if name[-1:] == ")" and "(" in name:
        cause = "can't create a scalar variable that looks like an array element"
        raise TclError(f'bad variable name "{name}": {cause}')
    owner: Frame | Namespace | None = interp.frame
    tail = name
    if "::" in name or not interp.frame.is_procedure:
        qualifiers, tail = split_qualified(name)
        owner = interp.base_of(name).descend(qualifiers)
    if owner is None:
        raise TclError(f"can't create \"{name}\": parent namespace doesn't exist")
    existing = owner.variables.get(tail)
    if existing is not None and tail not in owner.links:
        if existing is target:
            raise TclError("can't upvar from variable to itself")
        if existing.plain is not existing:
            raise TclError(f'variable "{name}" has traces: can\'t use for upvar')
        if existing.exists:
            raise TclError(f'variable "{name}" already exists')
    owner.variables[tail] = target
    owner.links |= {tail}


def namespace_variable(interp: Interp, namespace: Namespace, name: str, action: str) -> Variable:
    """The variable whose name counts from a namespace, made (unset) if need be."""
    if variable := namespace.variables.get(name):
        return variable
    base = interp.root if name.startswith("::") else namespace
    if base.descend(split_qualified(split_element(name)[0])[0]) is None:
        raise TclError(f"can't {action} \"{name}\": parent namespace doesn't exist")
    return interp.variable(base.qualify(name), action)


def is_level(word: Value) -> bool:
    return isinstance(word, int) or (isinstance(word, str) and (word[:1] == "#" or word[:1].isdigit()))


def frame_at(interp: Interp, level: Value) -> Frame:
    """The frame that a level such as 1 or #0 names."""
    if level == 1 and type(level) is int and (caller := interp.frame.caller):
        return caller
    text = to_text(level)
    number = as_number(text.removeprefix("#"))
    frame: Frame | None = interp.frame
    if isinstance(number, int):
        wanted = number if text.startswith("#") else interp.frame.level - number
        while frame and frame.level != wanted:
            frame = frame.caller
        if frame:
            return frame
    raise TclError(f'bad level "{text}"')


@builtin("upvar", "?level? otherVar localVar ?otherVar localVar ...?")
def upvar(interp: Interp, *words: Value) -> Value:
    if len(words) < 2:
        raise wrong_arguments("upvar ?level? otherVar localVar ?otherVar localVar ...?")
    here, there = interp.frame, frame_at(interp, words[0] if len(words) % 2 else 1)
    names = [to_text(word) for word in words[len(words) % 2 :]]
    for other, local in zip(names[::2], names[1::2], strict=True):
        interp.enter(there)
        try:
            target = interp.variable(other, "access")
        finally:
            interp.enter(here)
        link(interp, local, target)
    return ""


@builtin("global", "?varName ...?")
def global_(interp: Interp, *names: Value) -> Value:
    if interp.frame.is_procedure:
        for name in map(to_text, names):
            target = interp.root.variables.get(name) or namespace_variable(interp, interp.root, name, "access")
            link(interp, split_qualified(name)[1] if "::" in name else name, target)
    return ""


@builtin("variable", "?name value...? name ?value?")
def variable(interp: Interp, *words: Value) -> Value:
    for index in range(0, len(words), 2):
        name = to_text(words[index])
        if split_element(name)[1] is not None:
            raise TclError(f'can\'t define "{name}": name refers to an element in an array')
        frame = interp.frame
        target = namespace_variable(interp, frame.namespace, name, "access" if frame.is_procedure else "define")
        if frame.is_procedure:
            link(interp, split_qualified(name)[1], target)
        if index + 1 < len(words):
            interp.set(name, words[index + 1])
    return ""
