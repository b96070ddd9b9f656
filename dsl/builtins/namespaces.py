"""`namespace`."""

from __future__ import annotations

from typing import TYPE_CHECKING

from dsl.builtins.ensembles import ScriptEnsemble, namespace_ensemble
from dsl.builtins.evaluation import script_of
from dsl.builtins.registry import Ensemble
from dsl.builtins.variables import link, namespace_variable
from dsl.errors import TclError, wrong_arguments
from dsl.evaluation.imports import Imported, exported, origin
from dsl.evaluation.scopes import Frame, Namespace, split_qualified
from dsl.values import Value, to_list, to_text
from dsl.values.glob_patterns import glob_match
from dsl.values.hashorder import HashOrder

if TYPE_CHECKING:
    from dsl.interp import Interp

namespace = Ensemble("namespace")
namespace.sub("ensemble", "subcommand ?arg ...?")(namespace_ensemble)


def _find(interp: Interp, name: Value, create: bool = False) -> Namespace | None:
    name = to_text(name)
    if not name and interp.frame.namespace is not interp.root:
        return None
    qualifiers, tail = split_qualified(name)
    return interp.base_of(name).descend([*qualifiers, tail], create)


def _require(interp: Interp, name: Value | None) -> Namespace:
    """The namespace of that name, or the current one."""
    if name is None:
        return interp.frame.namespace
    found, name = _find(interp, name), to_text(name)
    if found is None:
        where = "" if name.startswith("::") else f' in "{interp.frame.namespace.path}"'
        raise TclError(f'namespace "{name}" not found{where}', code=["TCL", "LOOKUP", "NAMESPACE", name])
    return found


def _run_in(interp: Interp, home: Namespace, script: tuple[Value, ...], words: list[Value]) -> Value:
    return interp.nested(script_of(interp, script), Frame(home, home.variables, interp.frame, ["namespace", *words]))


@namespace.sub("eval", "name arg ?arg...?")
def eval_(interp: Interp, name: Value, first: Value, *rest: Value) -> Value:
    home = _find(interp, name, create=True)
    if home is None:
        raise TclError('can\'t create namespace "": only global namespace can have empty name')
    return _run_in(interp, home, (first, *rest), ["eval", name, first, *rest])


@namespace.sub("inscope", "name arg ?arg...?")
def inscope(interp: Interp, name: Value, script: Value, *rest: Value) -> Value:
    words = (script, list(rest)) if rest else (script,)
    return _run_in(interp, _require(interp, name), words, ["inscope", name, script, *rest])


@namespace.sub("code", "arg")
def code(interp: Interp, script: Value) -> Value:
    if to_text(script).startswith("::namespace inscope "):
        return script
    return ["::namespace", "inscope", interp.frame.namespace.path, script]


@namespace.sub("current")
def current(interp: Interp) -> Value:
    return interp.frame.namespace.path


@namespace.sub("parent", "?name?")
def parent(interp: Interp, name: Value | None = None) -> Value:
    outer = _require(interp, name).parent
    return outer.path if outer else ""


@namespace.sub("children", "?name? ?pattern?")
def children(interp: Interp, name: Value | None = None, pattern: Value = "*") -> Value:
    home, pattern = _require(interp, name), to_text(pattern)
    pattern = pattern if pattern.startswith("::") else home.qualify(pattern)
    return [path for path in map(home.qualify, HashOrder(home.children)) if glob_match(pattern, path)]


@namespace.sub("exists", "name")
def exists(interp: Interp, name: Value) -> Value:
    return int(_find(interp, name) is not None)


@namespace.sub("delete", "?name name...?")
def delete(interp: Interp, *names: Value) -> Value:
    doomed: list[Namespace] = []
    for name in names:
        found = _find(interp, name)
        if found is None:
            raise TclError(f'unknown namespace "{to_text(name)}" in namespace delete command')
        doomed += found.walk()
    if interp.tracer:
        for home in doomed:
            interp.tracer.leave(home)
    for home in [*interp.root.walk()]:
        home.search_path = [other for other in home.search_path if other not in doomed]
        home.resolved.clear()
        for name, command in list(home.commands.items()):
            if home in doomed or (isinstance(command, ScriptEnsemble) and command.namespace in doomed):
                interp.delete_command(home, name)
    for home in doomed:
        for name, variable in home.variables.items():
            if name not in home.links:
                variable.clear()
        if home.parent:
            home.parent.children.pop(split_qualified(home.path)[1], None)
    return ""


@namespace.sub("qualifiers", "string")
def qualifiers_(interp: Interp, name: Value) -> Value:
    return to_text(name).rpartition("::")[0].rstrip(":")


@namespace.sub("tail", "string")
def tail_(interp: Interp, name: Value) -> Value:
    return split_qualified(to_text(name))[1]


@namespace.sub("export", "?-clear? ?pattern pattern...?")
def export(interp: Interp, *words: Value) -> Value:
    home, patterns = interp.frame.namespace, [to_text(word) for word in words]
    if not patterns:
        return list(home.exports)
    for pattern in patterns:
        if "::" in pattern:
            raise TclError(f'invalid export pattern "{pattern}": pattern can\'t specify a namespace')
    home.exports = list(dict.fromkeys(patterns[1:] if patterns[0] == "-clear" else home.exports + patterns))
    return ""


def _import_source(interp: Interp, pattern: str) -> tuple[Namespace, str]:
    if not pattern:
        raise TclError("empty import pattern")
    qualifiers, tail = split_qualified(pattern)
    source = interp.base_of(pattern).descend(qualifiers)
    if source is None:
        raise TclError(f'unknown namespace in import pattern "{pattern}"')
    if not qualifiers:
        raise TclError(f'no namespace specified in import pattern "{pattern}"')
    if source is interp.frame.namespace:
        name = split_qualified(source.path)[1]
        raise TclError(f'import pattern "{pattern}" tries to import from namespace "{name}" into itself')
    return source, tail


def _check_import(home: Namespace, source: Namespace, name: str, pattern: str, force: bool) -> None:
    existing = home.commands.get(name)
    if existing and not force and not (isinstance(existing, Imported) and existing.source == (source, name)):
        raise TclError(f'can\'t import command "{name}": already exists')
    command = source.commands[name]
    while isinstance(command, Imported):
        if command.source == (home, name):
            raise TclError(f'import pattern "{pattern}" would create a loop containing command "{home.qualify(name)}"')
        command = command.source[0].commands[command.source[1]]


@namespace.sub("import", "?-force? ?pattern pattern...?")
def import_(interp: Interp, *words: Value) -> Value:
    home, patterns = interp.frame.namespace, [to_text(word) for word in words]
    if not patterns:
        return [name for name, command in home.commands.items() if isinstance(command, Imported)]
    force = patterns[0] == "-force"
    for pattern in patterns[force:]:
        if interp.may_autoload():
            interp.call(["::auto_import", pattern])
        source, tail = _import_source(interp, pattern)
        names = [name for name in exported(source) if glob_match(tail, name)]
        for name in names:
            _check_import(home, source, name, pattern, force)
        for name in names:
            interp.replace_command(home, name, Imported((source, name)))
    return ""


@namespace.sub("forget", "?pattern pattern...?")
def forget(interp: Interp, *patterns: Value) -> Value:
    home = interp.frame.namespace
    for pattern in map(to_text, patterns):
        qualifiers, tail = split_qualified(pattern)
        source = interp.base_of(pattern).descend(qualifiers)
        if source is None:
            raise TclError(f'unknown namespace in namespace forget pattern "{pattern}"')
        for name, command in list(home.commands.items()):
            if not isinstance(command, Imported) or name not in home.commands:
                continue
            places = [command.source, origin(home, name)] if qualifiers else [(home, name)]
            if any(place is source and glob_match(tail, known) for place, known in places):
                interp.delete_command(home, name)
    return ""


@namespace.sub("origin", "name")
def origin_(interp: Interp, name: Value) -> Value:
    home, tail = interp.command_home(to_text(name))
    if home is None:
        raise TclError(f'invalid command name "{to_text(name)}"', word=2)
    home, tail = origin(home, tail)
    return home.qualify(tail)


@namespace.sub("which", "?-command? ?-variable? name")
def which(interp: Interp, first: Value, second: Value | None = None) -> Value:
    option, name = ("-command", to_text(first)) if second is None else (to_text(first), to_text(second))
    if len(option) > 1 and "-command".startswith(option):
        home, tail = interp.command_home(name)
    elif len(option) > 1 and "-variable".startswith(option):
        homes, tail = interp.namespaces_for(name)
        home = next((home for home in homes if tail in home.variables), None)
    else:
        raise wrong_arguments("namespace which ?-command? ?-variable? name")
    return home.qualify(tail) if home else ""


@namespace.sub("upvar", "ns ?otherVar myVar ...?")
def upvar(interp: Interp, name: Value, *words: Value) -> Value:
    if len(words) % 2:
        raise wrong_arguments("namespace upvar ns ?otherVar myVar ...?")
    home = _require(interp, name)
    for other, local in zip(words[::2], words[1::2], strict=True):
        link(interp, to_text(local), namespace_variable(interp, home, to_text(other), "access"))
    return ""


@namespace.sub("path", "?pathList?")
def path_(interp: Interp, names: Value | None = None) -> Value:
    home = interp.frame.namespace
    if names is None:
        return [other.path for other in home.search_path]
    home.search_path = [_require(interp, name) for name in to_list(names)]
    interp.commands_changed()
    return ""


@namespace.sub("unknown", "?script?")
def unknown(interp: Interp, script: Value | None = None) -> Value:
    home = interp.frame.namespace
    if script is None:
        return home.unknown or ("::unknown" if home is interp.root else "")
    home.unknown = to_list(script)
    return script
