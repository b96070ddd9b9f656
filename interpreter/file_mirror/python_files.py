"""Sending a Python script's own files to a mirror, as the `engine` does for the files of commands.

The process works in the mirror, and Python's functions on files are wrapped to fill it. A compiled library that opens
files by itself still writes its relative names there.
"""

from __future__ import annotations

import builtins
import errno
import io
import os
import shutil
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from functools import wraps
from importlib import invalidate_caches
from pathlib import Path
from typing import IO, Any
from weakref import WeakSet

from interpreter.file_mirror.inputs import LOOK, PLACE, READ, TREE

_LOOKING = {os: ("access", "chdir", "mkdir", "readlink"), os.path: ("exists", "lexists", "isdir", "isfile", "islink")}
_NEEDING_CONTENT = ("stat", "lstat", "utime", "chmod", "truncate")
_SYSTEM = ("/dev/", "/proc/", "/sys/", "/etc/", "/usr/", "/lib/", "/System/", "/Library/")
_SETTINGS = ("APPDATA", "LOCALAPPDATA", "SystemRoot", "XDG_CACHE_HOME", "MPLCONFIGDIR", "KINGPOST_CACHE_DIR")


class MirroredFiles:
    """`mirror` calls the Mirror's method of a name. The `libraries` folders, and settings and caches, stay real."""

    def __init__(self, mirror: Callable[..., Any], directory: str, script: str, libraries: Sequence[str]) -> None:
        self._mirror, self._lock, self._inside = mirror, threading.RLock(), False
        self._start = self._ask("find", PLACE, directory, ".")
        self._root = _folder(self._ask("root"))
        self._project = _folder(directory), _folder(os.path.dirname(os.path.join(directory, script)))
        settings = [_folder(os.environ[name]) for name in _SETTINGS if os.environ.get(name)]
        self._libraries = (*map(os.path.normcase, libraries), os.path.normcase(os.path.join(Path.home(), ".")))
        self._elsewhere = (*_SYSTEM, *settings, _folder(tempfile.gettempdir()))
        self._opened: WeakSet[IO[Any]] = WeakSet()
        self._process = os.getpid()

    @contextmanager
    def in_force(self) -> Iterator[None]:
        with ExitStack() as undoing:

            def put(owner: object, name: str, value: object) -> None:
                undoing.callback(setattr, owner, name, getattr(owner, name))
                setattr(owner, name, value)

            undoing.callback(os.chdir, os.getcwd())
            os.chdir(self._start)
            for owner, name, wrapper in self._wrappers():
                put(owner, name, wraps(plain := getattr(owner, name))(wrapper(plain)))
            put(sys, "dont_write_bytecode", True)
            put(sys, "meta_path", [self, *sys.meta_path])
            undoing.callback(self._flush)
            yield

    def copy_of(self, name: Any, intent: str) -> Any:
        """The name to use in place of the script's."""
        if not isinstance(name, str | bytes | os.PathLike) or self._inside or os.getpid() != self._process:
            return name
        text = os.fsdecode(name)
        if not text or not self._is_mirrored(os.path.normcase(os.path.join(os.path.abspath(text), ""))):
            return name
        copy = str(self._ask("find", intent, self._here(), text))
        # A relative name is right as it is, and comes back to the script in listings and messages.
        return name if os.path.abspath(text) == copy else copy

    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> None:
        """Bring a module of the user's, for Python's own finders to find."""
        for folder in path or sys.path:
            if os.path.normcase(os.path.abspath(folder)).startswith(self._root):
                module = os.path.join(folder, name.rpartition(".")[2])
                files = (f"{module}.py", os.path.join(module, "__init__.py"))
                if [file for file in files if os.path.isfile(file) and self.copy_of(file, READ)] or os.path.isdir(module):
                    invalidate_caches()

    def _is_mirrored(self, path: str) -> bool:
        if path.startswith(self._root):
            return True
        # The user's project may itself lie in a hidden or temporary folder, and may hold its libraries.
        nearest = max((len(folder) for folder in self._project if path.startswith(folder)), default=0)
        return not any(
            path.startswith(folder) and len(folder) > nearest for folder in (*self._libraries, *self._elsewhere)
        )

    def _here(self) -> str:
        return str(self._ask("real_names", Path.cwd().as_posix()))

    def _ask(self, method: str, *words: object) -> Any:
        """The mirror may be in this process, and use the wrapped functions itself."""
        with self._lock:
            before, self._inside = self._inside, True
            try:
                return self._mirror(method, *words)
            finally:
                self._inside = before

    def _flush(self) -> None:
        """Python would when it ends, but the files are collected before that."""
        for file in [*self._opened]:
            with suppress(OSError, ValueError):
                file.flush()

    def _wrappers(self) -> Iterator[tuple[object, str, Callable[[Any], Any]]]:
        yield from ((owner, "open", self._open) for owner in (builtins, io))
        yield os, "open", self._open_by_flags
        yield from ((owner, name, self._naming(LOOK)) for owner, names in _LOOKING.items() for name in names)
        yield from ((os, name, self._naming(READ)) for name in _NEEDING_CONTENT)
        yield from ((os, name, self._listing) for name in ("listdir", "scandir"))
        yield from ((os, name, self._removing) for name in ("remove", "unlink", "rmdir"))
        yield shutil, "rmtree", self._removing  # it walks by descriptors, which have no names to look up
        yield from ((os, name, self._moving) for name in ("rename", "replace"))
        yield from ((os, name, _refusing_links) for name in ("link", "symlink"))

    def _open(self, plain: Any) -> Any:
        def run(file: Any, mode: str = "r", *words: Any, **options: Any) -> Any:
            opened = plain(self.copy_of(file, PLACE if "w" in mode else READ), mode, *words, **options)
            if opened.writable():
                self._opened.add(opened)
            return opened

        return run

    def _open_by_flags(self, plain: Any) -> Any:
        def run(path: Any, flags: int, *words: Any, **options: Any) -> Any:
            intent = PLACE if flags & os.O_TRUNC else READ
            return plain(path if options.get("dir_fd") else self.copy_of(path, intent), flags, *words, **options)

        return run

    def _naming(self, intent: str) -> Callable[[Any], Any]:
        def wrapper(plain: Any) -> Any:
            def run(path: Any, *words: Any, **options: Any) -> Any:
                return plain(path if options.get("dir_fd") else self.copy_of(path, intent), *words, **options)

            return run

        return wrapper

    def _listing(self, plain: Any) -> Any:
        def run(path: Any = ".") -> Any:
            return plain(self._with_entries("." if path is None else path))

        return run

    def _with_entries(self, folder: Any) -> Any:
        copy = self.copy_of(folder, LOOK)
        if self._is_copy(copy):
            self._ask("match", self._here(), ["-directory", Path(os.path.abspath(os.fsdecode(copy))).as_posix(), "*"])
        return copy

    def _removing(self, plain: Any) -> Any:
        def run(path: Any, *words: Any, **options: Any) -> Any:
            if options.get("dir_fd"):
                return plain(path, *words, **options)
            copy = self.copy_of(path, LOOK)
            plain(copy, *words, **options)
            return self._note_removal(copy)

        return run

    def _moving(self, plain: Any) -> Any:
        def run(src: Any, dst: Any, **options: Any) -> None:
            copy = self.copy_of(src, TREE)
            plain(copy, self.copy_of(dst, LOOK), **options)
            self._note_removal(copy)

        return run

    def _note_removal(self, copy: Any) -> None:
        if self._is_copy(copy):
            self.copy_of(copy, PLACE)
            self._ask("note_removals", self._here(), [os.fsdecode(copy)])

    def _is_copy(self, name: Any) -> bool:
        is_name = isinstance(name, str | bytes | os.PathLike) and not self._inside and os.getpid() == self._process
        return is_name and _folder(os.fsdecode(name)).startswith(self._root)


def _folder(name: str | Path) -> str:
    return os.path.normcase(os.path.join(os.path.abspath(name), ""))


def _refusing_links(plain: Any) -> Any:
    def run(*words: Any, **options: Any) -> None:
        raise OSError(errno.EPERM, "a link could lead out of the run's folder. Copy the file")

    return run
