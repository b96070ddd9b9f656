"""Commands that few scripts use. Each one's module is imported when it is first called, to keep start-up short."""

from __future__ import annotations

from collections.abc import Callable
from importlib import import_module
from typing import TYPE_CHECKING

from dsl.builtins.registry import BUILTINS, INITIALISERS, USAGES, Function, choose, with_count_check
from dsl.evaluation.scopes import TclCommand
from dsl.values import Value

if TYPE_CHECKING:
    from dsl.interp import Interp

# Each command's function under `dsl`, and its arguments.
_DEFERRED = {
    "package": ("packages.command.package", "option ?arg ...?"),
    "tclPkgUnknown": ("packages.indexes.search_indexes", "name ?arg ...?"),
    "tclPkgSetup": ("packages.autoload.set_up_package", "dir pkg version files"),
    "tcl::tm::UnknownHandler": ("packages.modules.search_modules", "original name ?arg ...?"),
    "tcl::tm::path": ("packages.modules.path", "subcommand ?arg ...?"),
    "tcl::tm::roots": ("packages.modules.roots", "paths"),
    "unknown": ("packages.autoload.unknown", "name ?arg ...?"),
    "auto_import": ("packages.autoload.auto_import", "pattern"),
    "auto_load": ("packages.autoload.auto_load", "cmd ?namespace?"),
    "auto_qualify": ("packages.autoload.auto_qualify", "cmd namespace"),
    "auto_reset": ("packages.autoload.auto_reset", ""),
    "trace": ("tracing.command.trace", "option ?arg ...?"),
    "tcl::prefix": ("evaluation.prefixes.prefix", "subcommand ?arg ...?"),
    "oo::object": ("objects.commands.object_", "method ?arg ...?"),
    "oo::class": ("objects.commands.class_", "method ?arg ...?"),
    "oo::define": ("objects.commands.define", "className arg ?arg ...?"),
    "oo::objdefine": ("objects.commands.objdefine", "objectName arg ?arg ...?"),
    "oo::copy": ("objects.commands.copy", "sourceName ?targetName? ?targetNamespace?"),
    "interp": ("evaluation.aliases.interp_", "cmd ?arg ...?"),
}


class Options:
    """The forms of a command such as `package`. Tcl words a bad one as a bad option, and lists them as declared."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._forms: dict[str, TclCommand] = {}

    def form(self, option: str, arguments: str = "") -> Callable[[Function], Function]:
        def declare(function: Function) -> Function:
            self._forms[option] = with_count_check(function, f"{self._name} {option} {arguments}")
            return function

        return declare

    def run(self, interp: Interp, option: Value, words: tuple[Value, ...]) -> Value:
        return self._forms[choose(option, self._forms)](interp, [*words])


def on_first_call(path: str, usage: str) -> TclCommand:
    command: TclCommand | None = None

    def run(interp: Interp, words: list[Value]) -> Value:
        nonlocal command
        if command is None:
            module, _, function = path.rpartition(".")
            command = with_count_check(getattr(import_module(f"dsl.{module}"), function), usage)
        return command(interp, words)

    return run


def _make_namespaces(interp: Interp) -> None:
    """Libraries add procs to these before they make their first class."""
    for name in ("define", "objdefine", "Helpers"):
        interp.root.descend(["oo", name], create=True)


INITIALISERS.append(_make_namespaces)
for _name, (_path, _arguments) in _DEFERRED.items():
    USAGES[_name] = f"{_name} {_arguments}".strip()
    BUILTINS[_name] = on_first_call(_path, USAGES[_name])
