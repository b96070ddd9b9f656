"""Finding the pkgIndex.tcl files, and running them.

The user's own are run at each search, as in Tcl. Those of installed libraries, of which tcllib alone has over a
hundred, wait until a script asks about a package that they offer.
"""

from __future__ import annotations

import os
import re
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from dsl.channels import filenames
from dsl.channels.decoding import decode
from dsl.errors import TclError
from dsl.evaluation.scopes import Frame, Variable
from dsl.packages.database import Index, database
from dsl.packages.places import is_tcllib, usual_places
from dsl.source import Source
from dsl.values import Value, to_list, to_text

if TYPE_CHECKING:
    from dsl.interp import Interp

_NAME = "pkgIndex.tcl"
_OFFER = re.compile(r"\bifneeded\s+(\S+)")


def auto_path(interp: Interp) -> list[str]:
    return [*map(to_text, to_list(interp.get("::auto_path")))] if interp.exists("::auto_path") else []


def is_installed(interp: Interp, folder: str) -> bool:
    return is_tcllib(folder) or f"{folder}/".startswith(interp.library_folders)


def files_matching(interp: Interp, folder: str, pattern: str) -> list[str]:
    """By Tcl's own `glob`, through which a host may be showing the script copies of its files."""
    try:
        return [*map(to_text, to_list(interp.call(["::glob", "-nocomplain", "-directory", folder, "--", pattern])))]
    except TclError:  # a folder that cannot be read has nothing to offer
        return []


def search_indexes(interp: Interp, name: Value, *requirements: Value) -> Value:
    """The last folder comes first, so that of two equal versions the one earlier on the path is kept."""
    usual = usual_places()
    pending = [*auto_path(interp), *usual]
    seen, found = set(pending), set[str]()
    while pending:
        folder = pending.pop()
        installed = folder in usual or is_installed(interp, folder)
        for path in _installed_indexes(interp, folder) if installed else _own_indexes(interp, folder):
            if path not in found:
                found.add(path)
                _take_in(interp, path, to_text(name), installed or is_tcllib(path))
        added = [one for one in dict.fromkeys(auto_path(interp)) if one not in seen]
        seen.update(added)
        pending += added
    return ""


def _own_indexes(interp: Interp, folder: str) -> list[str]:
    return [*files_matching(interp, folder, f"*/{_NAME}"), *files_matching(interp, folder, _NAME)]


def _installed_indexes(interp: Interp, folder: str) -> list[str]:
    whole, inside = interp.directory / os.path.expanduser(folder), []
    with suppress(OSError, ValueError), os.scandir(whole) as entries:
        inside = sorted(entry.name for entry in entries if entry.is_dir())
    tails = [*(f"{name}/{_NAME}" for name in inside), _NAME]
    return [f"{folder.rstrip('/')}/{tail}" for tail in tails if os.path.isfile(f"{whole}/{tail}")]


def _take_in(interp: Interp, path: str, wanted: str, installed: bool) -> None:
    known, folder = database(interp), filenames.dirname(path)
    # tcllib's outermost index only puts its folder on the path.
    if (
        (names := known.installed.get(path)) is not None
        and wanted not in names
        and (names or folder in auto_path(interp))
    ):
        return
    try:
        data = Path(interp.directory, path).expanduser().read_bytes() if installed else interp.read_bytes(path)
    except OSError:
        return
    index = Index(folder, path, decode(data))
    if installed:
        if not f"{folder}/".startswith(interp.library_folders):
            interp.library_folders += (f"{folder}/",)
        names = known.installed[path] = _offered_by(index.text)
        if names and wanted not in names:
            known.waiting[index] = names
            return
        known.waiting.pop(index, None)
    _run_package_index(interp, index)


def _offered_by(text: str) -> frozenset[str]:
    """Nothing if the index must be run to tell."""
    names = _OFFER.findall(text)
    is_plain = "auto_path" not in text and all(re.fullmatch(r"[\w:.+-]+", name) for name in names)
    return frozenset(names if is_plain else ())


def run_waiting(interp: Interp, name: str | None = None) -> None:
    """Run the waiting indexes that offer a package, or all. They replace no offer that was made in the meantime."""
    known = database(interp)
    if due := [index for index, names in known.waiting.items() if name is None or name in names]:
        earlier = {package: dict(offers) for package, offers in known.offers.items()}
        for index in due:
            del known.waiting[index]
        for index in due:
            _run_package_index(interp, index)
        for package, offers in earlier.items():
            known.offers.setdefault(package, {}).update(offers)


def _run_package_index(interp: Interp, index: Index) -> None:
    try:
        run_index(interp, index)
    except TclError as error:
        # One that belongs to another Tcl on this machine is no fault of the user's.
        if not is_installed(interp, index.folder):
            interp.warn(f"error reading package index file {index.path}: {error.message}", error.site or interp.site)


def run_index(interp: Interp, index: Index) -> None:
    """In a frame of its own, where `dir` is its folder."""
    variables = {name: interp.variable(f"::{name}") for name in ("auto_path", "auto_index", "env")}
    frame = Frame(interp.root, {**variables, "dir": Variable(index.folder)}, interp.frame, ["source", index.path])
    frame.links = frozenset(variables)
    interp.nested(lambda: interp.run_source(Source(index.path, index.text, is_library=True)), frame)
