"""The parts of `file` that make, copy, move and delete."""

from __future__ import annotations

import errno
import os
import stat
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from dsl.builtins.files import file, readlink
from dsl.builtins.registry import choose
from dsl.channels import filenames
from dsl.channels.filenames import located
from dsl.channels.oserrors import os_error, reported_as, system_error
from dsl.errors import TclError, wrong_arguments
from dsl.values import Value, to_text

if TYPE_CHECKING:
    from dsl.interp import Interp

_TRANSFER_USAGE = "?-option value ...? source ?source ...? target"


def _force_and_names(words: Sequence[Value]) -> tuple[bool, list[str]]:
    force, names = False, [to_text(word) for word in words]
    while names and names[0].startswith("-"):
        option = names.pop(0)
        if option == "--":
            break
        if option != "-force":
            raise TclError(f'bad option "{option}": must be -force or --')
        force = True
    return force, names


def _is_folder(path: Path) -> bool:
    """Whether it is a folder itself, and no link to one."""
    return stat.S_ISDIR(path.lstat().st_mode)


@file.sub("mkdir", "?dir ...?")
def mkdir(interp: Interp, *names: Value) -> Value:
    for name in names:
        parts = filenames.split(to_text(name)) or [""]
        for length in range(1, len(parts) + 1):
            folder = filenames.join(parts[:length])
            with reported_as(f'can\'t create directory "{folder}"'):
                located(interp, folder).mkdir(exist_ok=True)
    return ""


@file.sub("delete", "?-force? ?--? ?name ...?")
def delete(interp: Interp, *words: Value) -> Value:
    force, names = _force_and_names(words)
    for name in names:
        with reported_as(f'error deleting "{name}"'), suppress(FileNotFoundError):
            _remove(located(interp, name), force)
    return ""


def _remove(path: Path, force: bool) -> None:
    if not _is_folder(path):
        if filenames.WINDOWS and not path.is_symlink():
            path.chmod(stat.S_IWRITE)  # Windows does not delete a read-only file
        path.unlink()
    elif force:
        import shutil

        shutil.rmtree(path)
    else:
        path.rmdir()


@file.sub("copy", _TRANSFER_USAGE)
def copy(interp: Interp, *words: Value) -> Value:
    return _transfer(interp, words, "copy", "copying", _copy)


@file.sub("rename", _TRANSFER_USAGE)
def rename(interp: Interp, *words: Value) -> Value:
    return _transfer(interp, words, "rename", "renaming", _move)


def _transfer(
    interp: Interp, words: Sequence[Value], command: str, verb: str, action: Callable[[Path, Path], None]
) -> Value:
    force, names = _force_and_names(words)
    if len(names) < 2:
        raise wrong_arguments(f"file {command} {_TRANSFER_USAGE}")
    *sources, last = names
    into_folder = bool(last) and os.path.isdir(interp.path(last))
    if len(sources) > 1 and not into_folder:
        raise TclError(f'error {verb}: target "{last}" is not a directory')
    for source in sources:
        target = filenames.join([last, filenames.tail(source)]) if into_folder else last
        with reported_as(f'error {verb} "{source}"'):
            old = located(interp, source)
            old_status = old.lstat()
        both = f'error {verb} "{source}"' + f' to "{target}"' * (target != source)
        with reported_as(both):
            new = located(interp, target)
            if os.path.lexists(new):
                if not force:
                    raise os_error(both, system_error(errno.EEXIST), f"To replace it: file {command} -force ...")
                if os.path.samestat(old_status, new.lstat()):
                    continue
                if _is_folder(old) != _is_folder(new):
                    kinds = ("directory", "file") if _is_folder(new) else ("file", "directory")
                    raise TclError(f'can\'t overwrite {kinds[0]} "{target}" with {kinds[1]} "{source}"')
            if _is_folder(old) and Path(os.path.realpath(new.parent)).is_relative_to(old.resolve()):
                raise TclError(f"{both}: trying to rename a volume or move a directory into itself")
            action(old, new)
    return ""


def _copy(source: Path, target: Path) -> None:
    import shutil

    if _is_folder(source):
        os.stat(target.parent)  # copytree would make a missing one
        shutil.copytree(source, target, symlinks=True)
        return
    if target.is_symlink() or (target.is_file() and (source.is_symlink() or not os.access(target, os.W_OK))):
        _remove(target, force=False)
    shutil.copy2(source, target, follow_symlinks=False)


def _move(source: Path, target: Path) -> None:
    try:
        source.replace(target)
    except OSError as error:
        if error.errno != errno.EXDEV:
            raise system_error(errno.EEXIST) if error.errno == errno.ENOTEMPTY else error from None
        _copy(source, target)
        _remove(source, force=True)


@file.sub("link", "?-linktype? linkname ?target?")
def link(interp: Interp, first: Value, second: Value | None = None, third: Value | None = None) -> Value:
    if second is None:
        return readlink(interp, first)
    hard = third is not None and choose(first, ("-symbolic", "-hard")) == "-hard"
    name, target = map(to_text, (first, second) if third is None else (second, third))
    action = f'could not create new link "{name}"'
    with reported_as(action):
        path = located(interp, name)
        if os.path.lexists(path):
            raise TclError(f"{action}: that path already exists")
        os.stat(path.parent)
        # A symbolic link's target counts from the link's own folder.
        existing = interp.path(target) if hard else path.parent / filenames.expand_home(target)
        if not (target and existing.exists()):
            raise TclError(f'{action}: target "{target}" doesn\'t exist')
        if hard:
            path.hardlink_to(existing)
        else:
            path.symlink_to(filenames.expand_home(target), existing.is_dir())
    return target


@file.sub("tempfile", "?nameVar? ?template?")
def tempfile(interp: Interp, variable: Value | None = None, template: Value = "") -> Value:
    from tempfile import mkstemp

    if variable is not None:
        interp.scalar(to_text(variable))  # refuses an array before the file is made
    folder, tail = os.path.split(to_text(template))
    stem, suffix = os.path.splitext(tail)
    with reported_as("can't create temporary file"):
        descriptor, path = mkstemp(suffix, f"{stem or 'tcl'}_", interp.path(folder) if folder else None)
    if variable is not None:
        interp.set(to_text(variable), filenames.forward(path))
    else:
        with suppress(OSError):  # Windows does not delete an open file
            os.unlink(path)
    return interp.channels.add_file(descriptor, os.O_RDWR).name
