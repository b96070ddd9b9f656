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

# A file that is asked after gets its content at once, since a compiled library may be the next to open it.
_NAMING = {
    os: ("access", "chdir", "chmod", "lstat", "mkdir", "readlink", "stat", "truncate", "utime"),
    os.path: ("exists", "isdir", "isfile", "islink", "lexists"),
}
_STARTING = frozenset(("os.fork", "os.system", "os.posix_spawn", "subprocess.Popen", "_winapi.CreateProcess"))
_WRITING = os.O_WRONLY | os.O_RDWR
_SYSTEM = ("/dev/", "/proc/", "/sys/", "/etc/", "/usr/", "/lib/", "/System/", "/Library/", "\\\\.\\")
_SETTINGS = ("APPDATA", "LOCALAPPDATA", "SystemRoot", "XDG_CACHE_HOME", "MPLCONFIGDIR", "KINGPOST_CACHE_DIR")


class MirroredFiles:
    """`mirror` calls the Mirror's method of a name. The `libraries` folders, and settings and caches, stay real."""

    def __init__(self, mirror: Callable[..., Any], directory: str, script: str, libraries: Sequence[str]) -> None:
        self._mirror, self._lock = mirror, threading.RLock()
        self._asking_thread: int | None = None
        self._process: int | None = None
        self._start = self._ask("find", PLACE, directory, ".")
        self._root = _folder(self._ask("root"))
        self._project = _folder(directory), _folder(os.path.dirname(os.path.join(directory, script)))
        settings = [_folder(os.environ[name]) for name in _SETTINGS if os.environ.get(name)]
        self._libraries = (*map(os.path.normcase, libraries), os.path.normcase(os.path.join(Path.home(), ".")))
        self._elsewhere = (*_SYSTEM, *settings, _folder(tempfile.gettempdir()))
        self._opened: WeakSet[IO[Any]] = WeakSet()

    @property
    def _is_passive(self) -> bool:
        """A forked worker cannot ask. The mirror may be in this process, and use the wrapped functions itself."""
        return self._process != os.getpid() or self._asking_thread == threading.get_ident()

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
            put(self, "_process", os.getpid())
            sys.addaudithook(self._on_event)
            put(sys, "dont_write_bytecode", True)
            put(sys, "meta_path", [self, *sys.meta_path])
            undoing.callback(self._flush)
            yield

    def copy_of(self, name: Any, intent: str) -> Any:
        """The name to use in place of the script's."""
        if not isinstance(name, str | bytes | os.PathLike) or self._is_passive:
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
                if sum(map(os.path.exists, (module, f"{module}.py", os.path.join(module, "__init__.py")))):
                    invalidate_caches()

    def _is_mirrored(self, path: str) -> bool:
        if self._root.startswith(path) and not any(folder.startswith(path) for folder in self._project):
            return False  # `realpath` looks at the folders on the way to the mirror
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
        with self._lock:
            self._asking_thread = threading.get_ident()
            try:
                return self._mirror(method, *words)
            finally:
                self._asking_thread = None

    def _on_event(self, event: str, details: tuple[Any, ...]) -> None:
        """A library may have taken hold of `open` before it was wrapped. That name can no longer be changed."""
        if event in _STARTING and not self._is_passive:
            self._ask("fill_stand_ins", self._here())  # another process cannot ask, and would find them empty
        elif event == "open":
            name, _, flags = details
            if self.copy_of(name, PLACE if flags & os.O_TRUNC else READ) is not name and flags & _WRITING:
                raise OSError(errno.EPERM, "this would write outside the run's folder. Give a relative name", name)

    def _flush(self) -> None:
        """Python would when it ends, but the files are collected before that."""
        for file in [*self._opened]:
            with suppress(OSError, ValueError):
                file.flush()

    def _wrappers(self) -> Iterator[tuple[object, str, Callable[[Any], Any]]]:
        yield from ((owner, "open", self._open) for owner in (builtins, io))
        yield os, "open", self._open_by_flags
        if numpy_files := sys.modules.get("numpy.lib._datasource"):  # behind loadtxt and savetxt
            yield numpy_files, "open", self._open
        yield from ((owner, name, self._naming) for owner, names in _NAMING.items() for name in names)
        yield from ((os, name, self._listing) for name in ("listdir", "scandir"))
        yield from ((os, name, self._removing) for name in ("remove", "unlink", "rmdir"))
        yield shutil, "rmtree", self._removing  # it walks by descriptors, which have no names to look up
        yield from ((os, name, self._moving) for name in ("rename", "replace"))
        yield from ((os, name, _refusing_links) for name in ("link", "symlink"))
        if hasattr(windows := sys.modules.get("_winapi"), "CopyFile2"):  # behind shutil.copy2, with no `open`
            yield windows, "CopyFile2", self._copying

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

    def _naming(self, plain: Any) -> Any:
        def run(path: Any, *words: Any, **options: Any) -> Any:
            return plain(path if options.get("dir_fd") else self.copy_of(path, READ), *words, **options)

        return run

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
            with self._taking_away(path, LOOK) as copy:
                return plain(copy, *words, **options)

        return run

    def _copying(self, plain: Any) -> Any:
        def run(source: str, target: str, *words: Any) -> Any:
            return plain(self.copy_of(source, READ), self.copy_of(target, PLACE), *words)

        return run

    def _moving(self, plain: Any) -> Any:
        def run(src: Any, dst: Any, **options: Any) -> None:
            with self._taking_away(src, TREE) as copy:
                plain(copy, self.copy_of(dst, LOOK), **options)

        return run

    @contextmanager
    def _taking_away(self, name: Any, intent: str) -> Iterator[Any]:
        """The mirror must not bring it again."""
        yield (copy := self.copy_of(self.copy_of(name, intent), PLACE))
        if self._is_copy(copy):
            self._ask("note_removals", self._here(), [os.fsdecode(copy)])

    def _is_copy(self, name: Any) -> bool:
        is_name = isinstance(name, str | bytes | os.PathLike) and not self._is_passive
        return is_name and _folder(os.fsdecode(name)).startswith(self._root)


def _folder(name: str | Path) -> str:
    return os.path.normcase(os.path.join(os.path.abspath(name), ""))


def _refusing_links(plain: Any) -> Any:
    def run(*words: Any, **options: Any) -> None:
        raise OSError(errno.EPERM, "a link could lead out of the run's folder. Copy the file")

    return run
