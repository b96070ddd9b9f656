"""Tcl modules: packages of one file, such as shapes/steel-1.2.tm for version 1.2 of shapes::steel."""

from __future__ import annotations

import os
import re
from typing import TYPE_CHECKING

from dsl.builtins.registry import choose
from dsl.channels import filenames
from dsl.errors import TclError, wrong_arguments
from dsl.packages.database import database
from dsl.packages.indexes import files_matching, is_installed
from dsl.packages.places import usual_places
from dsl.packages.versions import VERSION, best
from dsl.values import Value, to_list, to_text

if TYPE_CHECKING:
    from dsl.interp import Interp

_MINOR_VERSIONS = range(6, -1, -1)
_MODULE = re.compile(rf"([^\W\d]\w*)-({VERSION})\.tm")


def _under_root(root: str) -> list[str]:
    return [filenames.join([root, "tcl8", name]) for name in (*(f"8.{minor}" for minor in _MINOR_VERSIONS), "site-tcl")]


def _paths(interp: Interp) -> list[str]:
    known = database(interp)
    if known.module_paths is None:
        # Debian keeps Tcl's own modules straight in tcl8.6/tcl8.
        usual = [path for root in usual_places()[::-1] for path in (f"{root}/tcl8.6/tcl8", *_under_root(root))]
        paths = [*filter(os.path.isdir, usual)]
        interp.library_folders += tuple(f"{path}/" for path in paths)
        for name in (f"::env(TCL8{mark}{minor}_TM_PATH)" for minor in _MINOR_VERSIONS for mark in "._"):
            if interp.exists(name):
                paths += filter(None, to_text(interp.get(name)).split(os.pathsep))
        known.module_paths = [*dict.fromkeys(paths)][::-1]
    return known.module_paths


def _add(interp: Interp, new: list[str]) -> None:
    paths = _paths(interp).copy()
    for path in new:
        for known in paths:
            if known.startswith(f"{path}/") or path.startswith(f"{known}/"):
                relation = "ancestor" if len(path) < len(known) else "subdirectory"
                raise TclError(f"{path} is {relation} of existing module path {known}.")
        if path not in paths:
            paths.insert(0, path)
    database(interp).module_paths = paths


def path(interp: Interp, action: Value, *words: Value) -> Value:
    action, paths = choose(action, ("add", "list", "remove"), "subcommand"), [*map(to_text, words)]
    if action == "add":
        _add(interp, paths)
    elif action == "remove":
        database(interp).module_paths = [known for known in _paths(interp) if known not in paths]
    elif paths:
        raise wrong_arguments("tcl::tm::path list")
    return [*_paths(interp)] if action == "list" else ""


def roots(interp: Interp, folders: Value) -> Value:
    whole = [to_text(interp.call(["::file", "normalize", root])) for root in to_list(folders)]
    _add(interp, [path for root in whole for path in _under_root(root)])
    return ""


def _files_in(interp: Interp, folder: str) -> list[str]:
    if not is_installed(interp, folder):
        return files_matching(interp, folder, "*.tm")
    try:
        return [f"{folder}/{name}" for name in sorted(os.listdir(interp.directory / folder))]
    except (OSError, ValueError):
        return []


def search_modules(interp: Interp, otherwise: Value, name: Value, *requirements: Value) -> Value:
    """Offer the modules that lie where this one would. If none of them will do, call `otherwise`."""
    known, (*parents, _) = database(interp), to_text(name).split("::")
    versions = []
    for root in _paths(interp):
        for file in _files_in(interp, filenames.join([root, *parents])):
            if module := _MODULE.fullmatch(file.rpartition("/")[2]):
                package, version = "::".join([*parents, module[1]]), module[2]
                if known.spelling(package, version) not in known.offers.get(package, ()):
                    commands: list[Value] = [
                        ["package", "provide", package, version],
                        ["source", "-encoding", "utf-8", file],
                    ]
                    known.offer(package, version, ";".join(map(to_text, commands)))
                if package == name:
                    versions.append(version)
    if not best(versions, [*map(to_text, requirements)], known.prefers_stable) and to_list(otherwise):
        interp.call([*to_list(otherwise), name, *requirements])
    return ""
