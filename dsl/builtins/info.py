"""`info`."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING

from dsl.builtins.deferred import on_first_call
from dsl.builtins.procs import Procedure
from dsl.builtins.registry import INITIALISERS, Ensemble
from dsl.errors import TclError
from dsl.evaluation.imports import origin
from dsl.evaluation.scopes import Frame, Namespace, split_qualified
from dsl.parsing.parser import is_complete
from dsl.values import Value, to_int, to_text
from dsl.values.glob_patterns import glob_match
from dsl.values.hashorder import HashOrder

if TYPE_CHECKING:
    from dsl.interp import Interp

info = Ensemble("info")
for _kind in ("class", "object"):
    info.subcommands[_kind] = on_first_call(f"objects.inspecting.info_{_kind}", f"info {_kind} subcommand ?arg ...?")


def _matching(names: Iterable[str], pattern: Value) -> list[Value]:
    return [name for name in dict.fromkeys(names) if glob_match(to_text(pattern), name)]


def _listed(
    interp: Interp, pattern: Value, names_in: Callable[[Namespace], Iterable[str]], visible: Iterable[str]
) -> list[Value]:
    """The full names that match in the namespace that a pattern names or, if it names none, the visible ones."""
    qualifiers, tail = split_qualified(to_text(pattern))
    if not qualifiers:
        return _matching(visible, tail)
    home = interp.base_of(to_text(pattern)).descend(qualifiers)
    return [home.qualify(name) for name in HashOrder(names_in(home)) if glob_match(tail, name)] if home else []


@info.sub("exists", "varName")
def exists(interp: Interp, name: Value) -> Value:
    return int(interp.exists(to_text(name)))


def _variables_in(owner: Namespace | Frame) -> list[str]:
    return [name for name, variable in owner.variables.items() if variable.exists or name in owner.links]


@info.sub("vars", "?pattern?")
def vars_(interp: Interp, pattern: Value = "*") -> Value:
    frame = interp.frame
    owners: list[Namespace | Frame] = [frame] if frame.is_procedure else [frame.namespace, interp.root]
    return _listed(interp, pattern, _variables_in, (name for owner in owners for name in _variables_in(owner)))


@info.sub("locals", "?pattern?")
def locals_(interp: Interp, pattern: Value = "*") -> Value:
    frame = interp.frame
    return _matching((name for name in _variables_in(frame) if frame.is_procedure and name not in frame.links), pattern)


@info.sub("globals", "?pattern?")
def globals_(interp: Interp, pattern: Value = "*") -> Value:
    pattern = to_text(pattern)
    return _matching(_variables_in(interp.root), pattern.lstrip(":") if pattern.startswith("::") else pattern)


@info.sub("commands", "?pattern?")
def commands(interp: Interp, pattern: Value = "*") -> Value:
    here = interp.frame.namespace
    visible = (name for home in (here, *here.search_path, interp.root) for name in home.commands)
    return _listed(interp, pattern, lambda home: home.commands, visible)


def _procedure_in(home: Namespace, name: str) -> Procedure | None:
    home, name = origin(home, name)
    command = home.commands[name]
    return command if isinstance(command, Procedure) else None


def _procedures_in(home: Namespace) -> list[str]:
    return [name for name in home.commands if _procedure_in(home, name)]


@info.sub("procs", "?pattern?")
def procs(interp: Interp, pattern: Value = "*") -> Value:
    return _listed(interp, pattern, _procedures_in, _procedures_in(interp.frame.namespace))


@info.sub("functions", "?pattern?")
def functions(interp: Interp, pattern: Value = "*") -> Value:
    homes, _ = interp.namespaces_for("tcl::mathfunc::")
    return _matching((name for home in homes for name in home.commands), pattern)


def _procedure(interp: Interp, name: Value) -> Procedure:
    home, tail = interp.command_home(to_text(name))
    procedure = _procedure_in(home, tail) if home else None
    if procedure is None:
        raise TclError(f'"{to_text(name)}" isn\'t a procedure', word=2, code=["TCL", "LOOKUP", "PROCEDURE", name])
    return procedure


@info.sub("args", "procname")
def args(interp: Interp, name: Value) -> Value:
    return [parameter for parameter, _ in _procedure(interp, name).parameters]


@info.sub("body", "procname")
def body(interp: Interp, name: Value) -> Value:
    return _procedure(interp, name).body


@info.sub("default", "procname arg varname")
def default(interp: Interp, name: Value, parameter: Value, variable: Value) -> Value:
    defaults, parameter = dict(_procedure(interp, name).parameters), to_text(parameter)
    if parameter not in defaults:
        raise TclError(f'procedure "{to_text(name)}" doesn\'t have an argument "{parameter}"', word=3)
    value = defaults[parameter]
    interp.set(to_text(variable), "" if value is None else value)
    return int(value is not None)


@info.sub("level", "?number?")
def level(interp: Interp, number: Value | None = None) -> Value:
    frame = interp.frame
    if number is None:
        return frame.level
    wanted = to_int(number) if to_int(number) > 0 else frame.level + to_int(number)
    while frame.caller:
        if frame.level == wanted:
            return frame.words
        frame = frame.caller
    raise TclError(f'bad level "{to_text(number)}"', word=2)


@info.sub("complete", "command")
def complete(interp: Interp, script: Value) -> Value:
    return int(is_complete(to_text(script)))


@info.sub("script", "?filename?")
def script(interp: Interp, name: Value | None = None) -> Value:
    if name is not None:
        interp.script_name = to_text(name)
    return interp.script_name


@info.sub("tclversion")
def tclversion(interp: Interp) -> Value:
    return interp.get("::tcl_version")


@info.sub("patchlevel")
def patchlevel(interp: Interp) -> Value:
    return interp.get("::tcl_patchLevel")


@info.sub("nameofexecutable")
def nameofexecutable(interp: Interp) -> Value:
    from pathlib import Path

    program = Path(sys.argv[0] if sys.argv else "")
    return (program if program.is_file() else Path(sys.executable)).absolute().as_posix()


@info.sub("library")
def library(interp: Interp) -> Value:
    if (folder := interp.read("::tcl_library")) is None:
        raise TclError("no library has been specified for Tcl", "Kingpost's Tcl has no folder of scripts.")
    return folder


@info.sub("loaded", "?interp?")
def loaded(interp: Interp, path: Value = "") -> Value:
    return ""  # compiled libraries are refused


@info.sub("coroutine")
def coroutine(interp: Interp) -> Value:
    return ""  # and so are coroutines


@info.sub("hostname")
def hostname(interp: Interp) -> Value:
    from platform import node

    return node()


@info.sub("sharedlibextension")
def sharedlibextension(interp: Interp) -> Value:
    return {"win32": ".dll", "darwin": ".dylib"}.get(sys.platform, ".so")


def _set_version(interp: Interp) -> None:
    interp.set("tcl_version", "8.6")
    interp.set("tcl_patchLevel", "8.6.13")


INITIALISERS.append(_set_version)
