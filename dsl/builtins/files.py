"""The working directory, and the parts of `file` that ask about names and files."""

from __future__ import annotations

import errno
import os
import re
import stat
import sys
from collections.abc import Callable
from functools import partial, reduce
from operator import or_
from pathlib import Path
from typing import TYPE_CHECKING

from dsl.builtins.io import channel_names
from dsl.builtins.registry import Ensemble, builtin, choose
from dsl.channels import filenames
from dsl.channels.filenames import located
from dsl.channels.oserrors import reported_as, system_error
from dsl.errors import TclError, not_supported
from dsl.values import Value, as_number, to_boolean, to_int, to_text

if TYPE_CHECKING:
    from dsl.interp import Interp

file = Ensemble("file")
file.sub("channels", "?pattern?")(channel_names)

_TYPES = {
    stat.S_IFREG: "file",
    stat.S_IFDIR: "directory",
    stat.S_IFLNK: "link",
    stat.S_IFCHR: "characterSpecial",
    stat.S_IFBLK: "blockSpecial",
    stat.S_IFIFO: "fifo",
    stat.S_IFSOCK: "socket",
}
_STATUS_FIELDS = ("dev", "ino", "nlink", "uid", "gid", "size", "blocks", "blksize", "atime", "mtime", "ctime", "mode")
_CLASS_BITS = {"u": 0o4700, "g": 0o2070, "o": 0o1007, "a": 0o7777}
_PERMISSION_BITS = {"r": 0o444, "w": 0o222, "x": 0o111, "s": 0o6000, "t": 0o1000}


@builtin("pwd")
def pwd(interp: Interp) -> Value:
    return interp.directory.as_posix()


@builtin("cd", "?dirName?")
def cd(interp: Interp, folder: Value = "~") -> Value:
    name = to_text(folder)
    with reported_as(f'couldn\'t change working directory to "{name}"', word=1):
        path = interp.path_to_read(name)
        if not stat.S_ISDIR(path.stat().st_mode):
            raise system_error(errno.ENOTDIR)
        if not os.access(path, os.X_OK):
            raise system_error(errno.EACCES)
        interp.directory = path.resolve()
    return ""


def _declare_name_function(name: str, function: Callable[[str], Value]) -> None:
    file.sub(name, "name")(lambda interp, word: function(to_text(word)))


_declare_name_function("dirname", filenames.dirname)
_declare_name_function("extension", filenames.extension)
_declare_name_function("nativename", lambda name: filenames.join([filenames.expand_home(name)]).replace("/", os.sep))
_declare_name_function("pathtype", filenames.path_type)
_declare_name_function("rootname", lambda name: name.removesuffix(filenames.extension(name)))
_declare_name_function("split", lambda name: [*filenames.split(name)])
_declare_name_function("system", lambda name: "native")
_declare_name_function("tail", filenames.tail)


@file.sub("join", "name ?name ...?")
def join(interp: Interp, first: Value, *rest: Value) -> Value:
    return filenames.join(map(to_text, (first, *rest)))


@file.sub("separator", "?name?")
def separator(interp: Interp, name: Value = "") -> Value:
    return os.sep


@file.sub("volumes")
def volumes(interp: Interp) -> Value:
    if not filenames.WINDOWS:
        return "/"
    return [root for letter in range(ord("A"), ord("Z") + 1) if os.path.exists(root := f"{chr(letter)}:/")]


@file.sub("normalize", "name")
def normalize(interp: Interp, word: Value) -> Value:
    if not (name := to_text(word)):
        return ""
    path = interp.path(filenames.expand_home(name))
    with reported_as(f'could not read "{name}"', word=2):
        # A link that ends the name stays, so that commands can act on the link itself.
        return Path(os.path.normpath(os.path.join(os.path.realpath(path.parent), path.name))).as_posix()


def _declare_test(name: str, test: Callable[[Path], bool]) -> None:
    @file.sub(name, "name")
    def command(interp: Interp, word: Value) -> Value:
        try:
            return int(bool(to_text(word)) and test(interp.path_to_read(to_text(word))))
        except (OSError, ValueError):
            return 0


def _is_executable(path: Path) -> bool:
    runnable = not filenames.WINDOWS or path.is_dir() or path.suffix.lower() in (".exe", ".com", ".cmd", ".bat")
    return runnable and os.access(path, os.X_OK)


_declare_test("exists", Path.exists)
_declare_test("isdirectory", Path.is_dir)
_declare_test("isfile", Path.is_file)
_declare_test("readable", partial(os.access, mode=os.R_OK))
_declare_test("writable", partial(os.access, mode=os.W_OK))
_declare_test("executable", _is_executable)
_declare_test("owned", lambda path: path.stat().st_uid == getattr(os, "geteuid", int)())  # both 0 on Windows


def _status(interp: Interp, word: Value, follow_links: bool = True) -> os.stat_result:
    with reported_as(f'could not read "{to_text(word)}"', word=2):
        return located(interp, to_text(word)).stat(follow_symlinks=follow_links)


def type_name(status: os.stat_result) -> str:
    return _TYPES.get(stat.S_IFMT(status.st_mode), "unknown")


@file.sub("size", "name")
def size(interp: Interp, name: Value) -> Value:
    return _status(interp, name).st_size


@file.sub("type", "name")
def type_(interp: Interp, name: Value) -> Value:
    return type_name(_status(interp, name, follow_links=False))


@file.sub("stat", "name varName")
def stat_(interp: Interp, name: Value, array: Value) -> Value:
    return _store_status(interp, to_text(array), _status(interp, name))


@file.sub("lstat", "name varName")
def lstat(interp: Interp, name: Value, array: Value) -> Value:
    return _store_status(interp, to_text(array), _status(interp, name, follow_links=False))


def _store_status(interp: Interp, array: str, status: os.stat_result) -> Value:
    for field in _STATUS_FIELDS:
        if (number := getattr(status, f"st_{field}", None)) is not None:
            interp.set(f"{array}({field})", int(number))
    interp.set(f"{array}(type)", type_name(status))
    return ""


@file.sub("atime", "name ?time?")
def atime(interp: Interp, name: Value, time: Value | None = None) -> Value:
    if time is not None:
        _set_times(interp, name, "access", (to_int(time), _status(interp, name).st_mtime))
    return int(_status(interp, name).st_atime)


@file.sub("mtime", "name ?time?")
def mtime(interp: Interp, name: Value, time: Value | None = None) -> Value:
    if time is not None:
        _set_times(interp, name, "modification", (_status(interp, name).st_atime, to_int(time)))
    return int(_status(interp, name).st_mtime)


def _set_times(interp: Interp, name: Value, which: str, times: tuple[float, float]) -> None:
    with reported_as(f'could not set {which} time for file "{to_text(name)}"', word=2):
        os.utime(interp.path(to_text(name)), times)


@file.sub("readlink", "name")
def readlink(interp: Interp, name: Value) -> Value:
    with reported_as(f'could not read link "{to_text(name)}"', word=2):
        return filenames.forward(os.readlink(located(interp, to_text(name))))


@file.sub("attributes", "name ?-option value ...?")
def attributes(interp: Interp, name: Value, *words: Value) -> Value:
    status, path = _status(interp, name), interp.path(to_text(name))
    mode = stat.S_IMODE(status.st_mode)
    found: dict[str, Value]
    if sys.platform == "win32":
        found = {"-readonly": int(not mode & stat.S_IWRITE)}
    else:
        found = {"-group": _name_or(path.group, status.st_gid), "-owner": _name_or(path.owner, status.st_uid)}
        found["-permissions"] = f"{mode:05o}"
    options = [choose(word, found) for word in words[::2]]
    if len(words) < 2:
        return found[options[0]] if options else found
    if len(words) % 2:
        raise TclError(f'value for "{to_text(words[-1])}" missing')
    for option, value in zip(options, words[1::2], strict=True):
        if option in ("-group", "-owner"):
            raise not_supported(f"changing a file's {option[1:]}")
        mode = (0o444 if to_boolean(value) else 0o666) if option == "-readonly" else _permissions(value, mode)
    with reported_as(f'could not set permissions for file "{to_text(name)}"', word=2):
        path.chmod(mode)
    return ""


def _name_or(look_up: Callable[[], str], number: int) -> Value:
    try:
        return look_up()
    except KeyError:
        return number


def _permissions(value: Value, mode: int) -> int:
    """The mode that 0644, rw-r--r-- or u+x,go-w makes of a file's present one."""
    number, text = as_number(value), to_text(value)
    if isinstance(number, int):
        return number
    if re.fullmatch("([r-][w-][x-]){3}", text):
        return sum(0o400 >> place for place, letter in enumerate(text) if letter != "-")
    for clause in text.split(","):
        if not (match := re.fullmatch("([ugoa]*)([-+=])([rwxst]*)", clause)):
            raise TclError(f'unknown permission string format "{text}"')
        classes = reduce(or_, map(_CLASS_BITS.__getitem__, match[1] or "a"))
        bits = classes & sum(_PERMISSION_BITS[letter] for letter in set(match[3]))
        mode = {"+": mode | bits, "-": mode & ~bits, "=": mode & ~classes | bits}[match[2]]
    return mode
