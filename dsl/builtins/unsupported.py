"""The Tcl commands that are refused. Each says so, and what to use in its place."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from dsl.builtins.io import chan
from dsl.builtins.registry import builtin
from dsl.errors import not_supported
from dsl.values import Value, to_text

if TYPE_CHECKING:
    from dsl.interp import Interp

_NO_EVENTS = "There is no event loop: commands run one after another."
_NO_COROUTINES = "Use a proc that keeps its state in a variable."
_NO_LIBRARIES = "Compiled extensions cannot be loaded. Use `source` for a library written in Tcl."
_HINTS = {
    "socket": "A script has no access to the network. Pass data through files.",
    "load": _NO_LIBRARIES,
    "unload": _NO_LIBRARIES,
    "pkg_mkIndex": "Run it in tclsh, or write pkgIndex.tcl with a `package ifneeded` for each package.",
    "auto_mkindex": "Run it in tclsh, or `source` the files.",
    "vwait": _NO_EVENTS,
    "fileevent": _NO_EVENTS,
    "coroutine": _NO_COROUTINES,
    "yield": _NO_COROUTINES,
    "yieldto": _NO_COROUTINES,
    "zlib": "Unpack the file before the script runs.",
}
_IN_PLACE_OF_PROGRAM = {
    program: command
    for command, programs in {
        "file mkdir": ("mkdir", "md"),
        "file delete": ("rm", "rmdir", "del"),
        "file copy": ("cp", "copy"),
        "file rename": ("mv", "move", "ren"),
        "glob": ("ls", "dir"),
        "read [open $name]": ("cat", "type"),
        "clock format [clock seconds]": ("date",),
        "after": ("sleep",),
        "puts": ("echo",),
        "pwd": ("pwd",),
    }.items()
    for program in programs
}


@builtin("exec", "?-option ...? arg ?arg ...?")
def exec_(interp: Interp, *words: Value) -> Value:
    hint = "A script cannot start other programs. For files, use `file mkdir`, `file copy` and `file delete`."
    program = next((text for text in map(to_text, words) if not text.startswith("-")), "")
    if program in _IN_PLACE_OF_PROGRAM:
        hint = f"Use `{_IN_PLACE_OF_PROGRAM[program]}` in place of `exec {program}`."
    raise not_supported("exec", hint)


def _refusal(name: str, hint: str) -> Callable[..., Value]:
    def refuse(interp: Interp, *words: Value) -> Value:
        raise not_supported(name, hint)

    return refuse


for _name, _hint in _HINTS.items():
    builtin(_name, "?arg ...?")(_refusal(_name, _hint))
for _name in ("create", "event", "pending", "pipe", "pop", "postevent", "push"):
    chan.sub(_name)(_refusal(f"chan {_name}", "A channel is a plain file, stdin, stdout or stderr."))
