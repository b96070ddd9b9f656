"""`interp`, for the one interpreter that there is. Its main use is to give a command another name."""

from __future__ import annotations

from typing import TYPE_CHECKING

from dsl.builtins.deferred import Options
from dsl.errors import TclError, not_supported, wrong_arguments
from dsl.evaluation.scopes import NamedCommand, split_qualified
from dsl.size_limits import MAX_CALL_DEPTH
from dsl.values import Value, to_list, to_text

if TYPE_CHECKING:
    from dsl.interp import Interp

_interp = Options("interp")
_ALIAS_ARGUMENTS = "slavePath slaveCmd ?masterPath masterCmd? ?arg ...?"
_FOR_OTHER_INTERPRETERS = (
    *("bgerror", "cancel", "create", "debug", "delete", "expose", "hide"),
    *("invokehidden", "limit", "marktrusted", "share", "transfer"),
)


class Alias(NamedCommand):
    """Its target is sought from the global namespace at each call, and runs in the caller's frame."""

    def __init__(self, name: str, target: list[Value]) -> None:
        self.name, self.target = name, target
        command = to_text(target[0])
        self.command = command if command.startswith("::") else f"::{command}"

    def __call__(self, interp: Interp, words: list[Value], name: str = "") -> Value:
        typed = to_text(self.target[0])
        command = typed if interp.frame.namespace is interp.root else self.command
        return interp.nested(lambda: interp.call([command, *self.target[1:], *words]))


def interp_(interp: Interp, option: Value, *words: Value) -> Value:
    return _interp.run(interp, option, words)


def _require_this(path: Value) -> None:
    if to_list(path):
        raise TclError(f'could not find interpreter "{to_text(path)}"', code=["TCL", "LOOKUP", "INTERP", path])


def _aliases(interp: Interp) -> dict[str, tuple[str, Alias]]:
    """Each one with its full name, under the name that it was made with."""
    commands = ((home.qualify(name), one) for home in interp.root.walk() for name, one in home.commands.items())
    return {command.name: (name, command) for name, command in commands if isinstance(command, Alias)}


def _leads_to(interp: Interp, new: Alias, own: str) -> bool:
    name = new.command
    for _ in range(MAX_CALL_DEPTH):
        home, tail = interp.command_home(name)
        if name == own or home is None or not isinstance(command := home.commands[tail], Alias):
            break
        name = command.command
    return name == own


@_interp.form("alias", _ALIAS_ARGUMENTS)
def alias(interp: Interp, path: Value, word: Value, *rest: Value) -> Value:
    _require_this(path)
    name = to_text(word)
    if len(rest) > 1 and (len(rest) > 2 or to_text(rest[1])):
        _require_this(rest[0])
        qualifiers, tail = split_qualified(name)
        home = (interp.base_of(name) if qualifiers else interp.root).descend(qualifiers, create=True)
        assert home
        if _leads_to(interp, new := Alias(name, [*rest[1:]]), home.qualify(tail)):
            raise TclError(f'cannot define or rename alias "{name}": would create a loop')
        interp.replace_command(home, tail, new)
        return name
    found = _aliases(interp).get(name)
    if not rest:
        return found[1].target if found else ""
    if to_text(rest[0]):
        raise wrong_arguments(f"interp alias {_ALIAS_ARGUMENTS}")
    if found is None:
        raise TclError(f'alias "{name}" not found', code=["TCL", "LOOKUP", "ALIAS", name])
    return interp.call(["::rename", found[0], ""])


@_interp.form("aliases", "?path?")
def aliases(interp: Interp, path: Value = "") -> Value:
    _require_this(path)
    return [*_aliases(interp)]


@_interp.form("target", "path alias")
def target(interp: Interp, path: Value, name: Value) -> Value:
    _require_this(path)
    if (found := _aliases(interp).get(to_text(name))) is None:
        raise TclError(f'alias "{to_text(name)}" in path "" not found')
    return ["", found[1].target]


@_interp.form("eval", "path arg ?arg ...?")
def eval_(interp: Interp, path: Value, first: Value, *rest: Value) -> Value:
    _require_this(path)
    return interp.call(["::eval", first, *rest])


@_interp.form("exists", "?path?")
def exists(interp: Interp, path: Value = "") -> Value:
    return int(not to_list(path))


@_interp.form("issafe", "?path?")
def issafe(interp: Interp, path: Value = "") -> Value:
    _require_this(path)
    return 0


@_interp.form("children", "?path?")
@_interp.form("slaves", "?path?")
@_interp.form("hidden", "?path?")
def none(interp: Interp, path: Value = "") -> Value:
    _require_this(path)
    return ""


@_interp.form("recursionlimit", "path ?newlimit?")
def recursionlimit(interp: Interp, path: Value, limit: Value | None = None) -> Value:
    _require_this(path)
    if limit is not None:
        raise not_supported("a change of the recursion limit", f"Calls can nest {MAX_CALL_DEPTH} deep.")
    return MAX_CALL_DEPTH


def _refuse(option: str) -> None:
    @_interp.form(option)
    def refuse(interp: Interp, *words: Value) -> Value:
        raise not_supported(f"interp {option}", "There is one interpreter. Use `namespace eval` to keep names apart.")


for _option in _FOR_OTHER_INTERPRETERS:
    _refuse(_option)
