"""The `trace` command."""

from __future__ import annotations

from typing import TYPE_CHECKING

from dsl.builtins.deferred import Options
from dsl.builtins.registry import alternatives, choose
from dsl.errors import TclError, nearest, wrong_arguments
from dsl.evaluation.imports import Place
from dsl.tracing.callbacks import Trace
from dsl.tracing.commands import ON_EXECUTION, ON_NAME, CommandTracer
from dsl.tracing.variables import VariableTracer
from dsl.values import Value, to_list, to_text

if TYPE_CHECKING:
    from dsl.interp import Interp

_trace = Options("trace")
# In the order of `trace info`.
_OPERATIONS = {"execution": ON_EXECUTION, "command": ON_NAME, "variable": ("array", "read", "write", "unset")}


def trace(interp: Interp, option: Value, *words: Value) -> Value:
    return _trace.run(interp, option, words)


def _variables(interp: Interp) -> VariableTracer:
    interp.tracer = interp.tracer or VariableTracer(interp)
    return interp.tracer


def _commands(interp: Interp) -> CommandTracer:
    interp.command_tracer = interp.command_tracer or CommandTracer(interp)
    return interp.command_tracer


def _place(interp: Interp, word: Value) -> Place:
    home, tail = interp.command_home(name := to_text(word))
    if home is None:
        hint = nearest(name, interp.root.commands) or "Define the proc before you trace it."
        raise TclError(f'unknown command "{name}"', hint, word=3, code=["TCL", "LOOKUP", "COMMAND", name])
    return home, tail


def _request(action: str, word: Value, rest: tuple[Value, ...]) -> tuple[str, tuple[str, ...]]:
    """The kind of trace, and its operations."""
    kind = choose(word, _OPERATIONS)
    if len(rest) != 3:
        raise wrong_arguments(f"trace {action} {kind} name opList command")
    known, given = _OPERATIONS[kind], [*map(to_text, to_list(rest[1]))]
    choices = alternatives(known if kind == "execution" else sorted(known))
    if not given:
        raise TclError(f'bad operation list "": must be one or more of {choices}', word=4)
    for operation in given:
        if operation not in known:
            raise TclError(f'bad operation "{operation}": must be {choices}', word=4)
    return kind, tuple(operation for operation in known if operation in given)


@_trace.form("add", "type ?arg ...?")
def add(interp: Interp, word: Value, *rest: Value) -> Value:
    kind, operations = _request("add", word, rest)
    new = Trace(operations, rest[2], interp.site)
    if kind == "variable":
        _variables(interp).add(to_text(rest[0]), new)
    else:
        _commands(interp).add(_place(interp, rest[0]), new)
    return ""


@_trace.form("info", "type name")
def info(interp: Interp, word: Value, *rest: Value) -> Value:
    kind = choose(word, _OPERATIONS)
    if len(rest) != 1:
        raise wrong_arguments(f"trace info {kind} name")
    if kind == "variable":
        traces = interp.tracer.traces_on(to_text(rest[0])) if interp.tracer else []
    else:
        traces = _commands(interp).traces_on(_place(interp, rest[0]))
    return [[[*one.operations], one.command] for one in traces if one.operations[0] in _OPERATIONS[kind]]


@_trace.form("remove", "type ?arg ...?")
def remove(interp: Interp, word: Value, *rest: Value) -> Value:
    kind, operations = _request("remove", word, rest)
    if kind != "variable":
        _commands(interp).remove(_place(interp, rest[0]), operations, rest[2])
    elif interp.tracer:
        interp.tracer.remove(to_text(rest[0]), operations, rest[2])
    return ""


def _from_letters(word: Value) -> tuple[str, ...]:
    if not (letters := to_text(word)) or letters.strip("rwua"):
        raise TclError(f'bad operations "{letters}": should be one or more of rwua', word=3)
    return tuple(operation for operation in _OPERATIONS["variable"] if operation[0] in letters)


@_trace.form("variable", "name ops command")
def variable(interp: Interp, name: Value, letters: Value, command: Value) -> Value:
    _variables(interp).add(to_text(name), Trace(_from_letters(letters), command, interp.site, is_old_style=True))
    return ""


@_trace.form("vdelete", "name ops command")
def vdelete(interp: Interp, name: Value, letters: Value, command: Value) -> Value:
    return remove(interp, "variable", name, [*_from_letters(letters)], command)


@_trace.form("vinfo", "name")
def vinfo(interp: Interp, name: Value) -> Value:
    traces = interp.tracer.traces_on(to_text(name)) if interp.tracer else []
    return [["".join(sorted((each[0] for each in one.operations), key="rwua".index)), one.command] for one in traces]
