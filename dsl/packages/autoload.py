"""Loading a proc when it is first called, from the file that a tclIndex on `auto_path` names for it."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from dsl.channels import filenames
from dsl.channels.decoding import decode
from dsl.errors import TclError
from dsl.packages.database import Index, database
from dsl.packages.indexes import auto_path, run_index
from dsl.values import Value, to_list, to_text

if TYPE_CHECKING:
    from dsl.interp import Interp

_HEADING = "# Tcl autoload index file, version 2.0"


def auto_qualify(interp: Interp, command: Value, namespace: Value) -> list[Value]:
    """The keys of `auto_index` that a name may have. That of a global command has no colons."""
    name, home = re.sub("::+", "::", to_text(command)), to_text(namespace)
    whole = [name] if name.startswith("::") else [f"{home}::{name}"] * (home != "::") + [f"::{name}"]
    return [one if one.count("::") > 1 else one[2:] for one in whole]


def auto_load(interp: Interp, command: Value, namespace: Value = "") -> Value:
    names = [*map(to_text, auto_qualify(interp, command, namespace or interp.frame.namespace.path)), to_text(command)]
    return int(_load(interp, names) or (_read_indexes(interp) and _load(interp, names)))


def auto_import(interp: Interp, pattern: Value) -> Value:
    """Load the commands that `namespace import` is about to look for."""
    if "::" in to_text(pattern):
        _read_indexes(interp)
        for whole in auto_qualify(interp, pattern, interp.frame.namespace.path):
            for name in map(to_text, to_list(interp.call(["::array", "names", "::auto_index", whole]))):
                if not interp.command_home(name)[0] and name.rpartition("::")[0] == to_text(whole).rpartition("::")[0]:
                    _load(interp, [name])
    return ""


def unknown(interp: Interp, name: Value, *words: Value) -> Value:
    """A script's own `unknown` may hand on to this one."""
    return interp.autoloaded(to_text(name))(interp, [*words])


def _load(interp: Interp, names: list[str]) -> bool:
    for name in dict.fromkeys(names):
        if interp.exists(entry := f"::auto_index({name})"):
            interp.nested(interp.script(interp.get(entry)), interp.global_frame)
            if interp.command_home(name if name.startswith("::") else f"::{name}")[0]:
                return True
    return False


def _read_indexes(interp: Interp) -> bool:
    """Say whether `auto_path` has changed since they were last read."""
    known, folders = database(interp), auto_path(interp)
    if folders == known.autoload_path:
        return False
    known.autoload_path = folders
    for folder in reversed(folders):
        path = filenames.join([folder, "tclIndex"])
        try:
            text = decode(interp.read_bytes(path))
        except (OSError, ValueError):
            continue
        if not text.startswith(_HEADING):
            raise TclError(f"{path} isn't a proper Tcl index file", f"Its first line must be: {_HEADING}")
        run_index(interp, Index(folder, path, text))
    return True


def auto_reset(interp: Interp) -> Value:
    database(interp).autoload_path = []
    if interp.exists("::auto_index"):
        interp.unset("::auto_index")
    return ""


def set_up_package(interp: Interp, folder: Value, name: Value, version: Value, files: Value) -> Value:
    """What an index from `pkg_mkIndex -lazy` calls. Each file comes with the way to load it, and its commands."""
    interp.call(["::package", "provide", name, version])
    for entry in to_list(files):
        file, how, commands = [*to_list(entry), "", "", ""][:3]
        script: Value = ["load" if how == "load" else "source", filenames.join([to_text(folder), to_text(file)])]
        for command in to_list(commands):
            interp.set(f"::auto_index({to_text(command)})", script)
    return ""
