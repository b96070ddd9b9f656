"""File names as Tcl takes them apart and puts them together: with forward slashes, on every platform."""

from __future__ import annotations

import errno
import os
import re
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from dsl.channels.oserrors import system_error
from dsl.errors import TclError

if TYPE_CHECKING:
    from dsl.interp import Interp

WINDOWS = os.name == "nt"
_ESCAPES_UNDONE = {ord(control): f"/{letter}" for control, letter in zip("\a\b\f\n\r\t\v", "abfnrtv", strict=True)}
_WINDOWS_ROOT = r"[A-Za-z]:/?|//[^/]+/[^/]+|"


def located(interp: Interp, name: str) -> Path:
    """The file of that name. An empty name means no file, rather than the working directory."""
    if not name:
        raise system_error(errno.ENOENT)
    return interp.path(name)


def files_alike(path: Path) -> list[Path]:
    """The files whose names differ from this one in letter case at most."""
    if os.path.lexists(path):
        return [path]
    if path.parent == path:
        return []
    found: list[Path] = []
    for folder in files_alike(path.parent):
        with suppress(OSError):
            names = [name for name in ("..", *os.listdir(folder)) if name.casefold() == path.name.casefold()]
            found += [folder / name for name in names]
    return found


def as_on_windows(directory: Path, name: str) -> Path:
    """The file that a name means to a script from Windows, where a backslash parts folders, in any letter case."""
    path = directory / os.path.expanduser(name)
    if "\0" in name or os.path.lexists(path):
        return path
    plain = name.replace("\\", "/")
    # In "data\test.txt", Tcl has already read \t as a tab.
    for spelling in dict.fromkeys((plain.translate(_ESCAPES_UNDONE), plain)):
        path = directory / os.path.expanduser(spelling)
        if len(folders := files_alike(path.parent)) == 1:
            return folders[0] / path.name
    return path


def forward(name: str) -> str:
    return name.replace("\\", "/") if WINDOWS else name


def root_of(name: str) -> str:
    """The slash, drive, share or ~user that a name starts from, if any."""
    match = re.match((_WINDOWS_ROOT if WINDOWS else "") + r"/|~[^/]*", forward(name))
    return match[0] if match else ""


def path_type(name: str) -> str:
    root = root_of(name)
    if WINDOWS and (root == "/" or root.endswith(":")):
        return "volumerelative"
    return "absolute" if root else "relative"


def split(name: str) -> list[str]:
    root = root_of(name)
    parts = [protected(part) for part in forward(name)[len(root) :].split("/") if part]
    return [root, *parts] if root else parts


def protected(part: str) -> str:
    """A name that will not be taken for a user's home."""
    return f"./{part}" if part.startswith("~") else part


def join(names: Iterable[str]) -> str:
    joined = ""
    for name in names:
        root = root_of(name)
        rest = forward(name)[len(root) :]
        if root:
            joined = root
        elif joined and rest.startswith("./~"):
            rest = rest[2:]
        for part in filter(None, rest.split("/")):
            joined = child(joined, part)
    return joined


def child(folder: str, name: str) -> str:
    bare = not folder or folder.endswith("/") or (WINDOWS and folder.endswith(":"))
    return folder + name if bare else f"{folder}/{name}"


def expand_home(name: str) -> str:
    expanded = forward(os.path.expanduser(name))
    if expanded.startswith("~"):
        raise TclError(f'user "{root_of(name)[1:]}" doesn\'t exist')
    return expanded


def dirname(name: str) -> str:
    parts = _parts(name)
    return join(parts[:-1]) or root_of(join(parts)) or "."


def tail(name: str) -> str:
    parts = _parts(name)
    return parts[-1] if parts and not root_of(parts[-1]) else ""


def extension(name: str) -> str:
    match = re.search(r"\.[^./]*\Z", forward(name))
    return match[0] if match else ""


def _parts(name: str) -> list[str]:
    parts = split(name)
    return split(expand_home(name)) if len(parts) == 1 else parts
