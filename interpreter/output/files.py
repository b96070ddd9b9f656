"""Writing a file so that a failure leaves the old one as it was."""

from __future__ import annotations

import os
import shutil
from contextlib import suppress
from io import FileIO
from pathlib import Path

from dsl.channels.filenames import WINDOWS
from dsl.channels.oserrors import remedy_if_locked
from dsl.errors import TclError


def write_whole(path: Path, text: str) -> None:
    """In UTF-8, with the line endings that `text` has."""
    write_bytes(path, text.encode("utf-8", "replace"))


def write_bytes(path: Path, data: bytes) -> None:
    try:
        if path.exists() and not path.is_file():
            path.write_bytes(data)  # a pipe or a device must not be replaced
        else:
            _replace(Path(os.path.realpath(path)), data)
    except (OSError, ValueError) as error:
        raise cannot_write(path, error) from None


def append(path: Path, text: str) -> None:
    try:
        with path.open("ab", buffering=0) as stream:
            append_whole(stream, text)
    except (OSError, ValueError) as error:
        raise cannot_write(path, error) from None


def append_whole(stream: FileIO, text: str) -> None:
    """All of the text, or on a full disk none of it."""
    data, done = text.encode("utf-8", "replace"), 0
    try:
        while done < len(data):
            done += stream.write(data[done:])
    except OSError:
        with suppress(OSError):  # a pipe or a device cannot go back
            stream.truncate(stream.seek(-done, os.SEEK_END))
        raise


def cannot_write(path: Path, error: Exception) -> TclError:
    cause = (getattr(error, "strerror", None) or str(error)).lower()
    hint = remedy_if_locked(path, error) or "Name a file in a folder that you can write to."
    return TclError(f'cannot write "{path}": {cause}', hint)


def _replace(target: Path, data: bytes) -> None:
    draft = target.with_name(f".kingpost-{os.urandom(6).hex()}")
    try:
        draft.write_bytes(data)
        if target.exists():
            target.open("ab").close()  # a read-only file refuses, as it would if written in place
            shutil.copymode(target, draft)
        try:
            draft.replace(target)
        except PermissionError:
            if not WINDOWS:
                raise
            target.write_bytes(data)  # there a file that a viewer has open can be written, but not replaced
    finally:
        with suppress(OSError):
            draft.unlink()
