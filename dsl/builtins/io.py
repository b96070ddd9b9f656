"""Opening, reading and writing channels. Most commands are also subcommands of `chan`."""

from __future__ import annotations

import errno
import os
import re
import sys
from contextlib import suppress
from typing import TYPE_CHECKING

from dsl.builtins.registry import Ensemble, builtin, choose
from dsl.channels.filenames import located
from dsl.channels.oserrors import os_error, remedy_if_locked
from dsl.errors import TclError, not_supported, wrong_arguments
from dsl.values import Value, as_number, to_int, to_list, to_text
from dsl.values.glob_patterns import glob_match

if TYPE_CHECKING:
    from dsl.interp import Interp

chan = Ensemble("chan")

_MODES = {"r": 0, "w": os.O_CREAT | os.O_TRUNC, "a": os.O_CREAT | os.O_APPEND}
_DIRECTIONS = ("RDONLY", "WRONLY", "RDWR")
_FLAGS = (*_DIRECTIONS, "APPEND", "BINARY", "CREAT", "EXCL", "NOCTTY", "NONBLOCK", "TRUNC")
_ORIGINS = {"start": os.SEEK_SET, "current": os.SEEK_CUR, "end": os.SEEK_END}
_PUTS_USAGE = "?-nonewline? ?channelId? string"
_READ_USAGE = 'channelId ?numChars?" or "read ?-nonewline? channelId'
_COPY_USAGE = "input output ?-size size? ?-command callback?"
_COPY_BLOCK = 1 << 16


def _access(mode: str) -> tuple[int, bool]:
    """The flags that a mode such as w+ or {WRONLY CREAT} means, and whether it is binary."""
    if mode[:1].islower():
        if not re.fullmatch(r"[rwa](b?\+?|\+b)", mode):
            raise TclError(f'illegal access mode "{mode}"', "Use r to read, w to write or a to append.", word=2)
        direction = os.O_RDWR if "+" in mode else os.O_RDONLY if mode[0] == "r" else os.O_WRONLY
        return _MODES[mode[0]] | direction, "b" in mode
    names = [to_text(name) for name in to_list(mode)]
    for name in names:
        if name not in _FLAGS:
            raise TclError(f'invalid access mode "{name}": must be {", ".join(_FLAGS[:-1])}, or TRUNC', word=2)
    directions = [name for name in names if name in _DIRECTIONS]
    if not directions:
        raise TclError("access mode must include either RDONLY, WRONLY, or RDWR", word=2)
    chosen = {*names} - {*_DIRECTIONS} | {directions[-1]}
    return sum(getattr(os, f"O_{name}", 0) for name in chosen), "BINARY" in names


@builtin("open", "fileName ?access? ?permissions?")
def open_(interp: Interp, file: Value, access: Value = "r", permissions: Value = 0o666) -> Value:
    name = to_text(file)
    if name.startswith("|"):
        raise not_supported("opening a pipe to another program", "Run it first, and open the file it writes.", word=1)
    mode = to_text(access)
    flags, binary = _access(mode)
    at_end = flags & os.O_APPEND
    if "+" in mode:  # a+ starts at the end, but writes wherever `seek` goes
        flags &= ~os.O_APPEND
    try:
        only_reads = name and not flags & (os.O_WRONLY | os.O_RDWR | os.O_CREAT)
        path = interp.path_to_read(name) if only_reads else located(interp, name)
        descriptor = os.open(path, flags | getattr(os, "O_BINARY", 0), to_int(permissions) & 0o7777)
    except ValueError:
        raise TclError(f'couldn\'t open "{name}": filename is invalid on this platform', word=1) from None
    except OSError as error:
        is_missing = error.errno == errno.ENOENT
        hint = _remedy_for_missing(interp, name, flags) if is_missing else remedy_if_locked(error.filename or "", error)
        raise os_error(f'couldn\'t open "{name}"', error, hint, word=1) from None
    channel = interp.channels.add_file(descriptor, flags)
    channel.file_name = name
    if at_end:
        with suppress(TclError):  # a device has no end
            channel.seek(0, os.SEEK_END)
    if binary:
        channel.input_translation = channel.output_translation = "lf"
        channel.set_input_eof_char("")
        channel.set_encoding("binary")
    return channel.name


def _remedy_for_missing(interp: Interp, name: str, flags: int) -> str:
    folder = os.path.dirname(name)
    if flags & os.O_CREAT and folder:
        return f"Make the folder first: file mkdir {to_text([folder])}"
    return f"File names count from the working directory, {interp.directory}."


@builtin("close", "channelId ?direction?")
@chan.sub("close", "channelId ?direction?")
def close(interp: Interp, name: Value, direction: Value | None = None) -> Value:
    channel = interp.channels.find(name)
    if direction is not None:
        side = choose(direction, ("read", "write"), "direction")
        if not (channel.readable if side == "read" else channel.writable):
            raise TclError(f"Half-close of {side}-side not possible, side not opened or already closed")
        if channel.readable and channel.writable:
            raise not_supported("closing one side of a file", word=2)
    interp.channels.close(channel)
    return ""


@builtin("puts", _PUTS_USAGE)
@chan.sub("puts", _PUTS_USAGE)
def puts(interp: Interp, first: Value, second: Value | None = None, third: Value | None = None) -> Value:
    name: Value
    if second is None:
        name, text = "stdout", to_text(first) + "\n"
    elif first == "-nonewline":
        name, text = ("stdout", to_text(second)) if third is None else (second, to_text(third))
    elif third is None:
        name, text = first, f"{second if type(second) is str else to_text(second)}\n"
    elif third == "nonewline":
        name, text = first, to_text(second)
    else:
        raise wrong_arguments(f"puts {_PUTS_USAGE}")
    interp.channels.writer(name).write(text)
    return ""


@builtin("gets", "channelId ?varName?")
@chan.sub("gets", "channelId ?varName?")
def gets(interp: Interp, name: Value, variable: Value | None = None) -> Value:
    line = interp.channels.reader(name).read_line()
    if variable is None:
        return line or ""
    interp.set(to_text(variable), line or "")
    return -1 if line is None else len(line)


@builtin("read", _READ_USAGE)
@chan.sub("read", _READ_USAGE.replace('"read', '"chan read'))
def read(interp: Interp, first: Value, second: Value | None = None) -> Value:
    if first == "-nonewline":
        if second is None:
            raise wrong_arguments(f"read {_READ_USAGE}")
        first, second = second, "nonewline"
    channel = interp.channels.reader(first)
    if second is None or second == "nonewline":
        text = channel.read(sys.maxsize)
        return text if second is None else text.removesuffix("\n")
    count = as_number(second)
    if not isinstance(count, int) or count < 0:
        raise TclError(f'expected non-negative integer but got "{to_text(second)}"', code="TCL VALUE NUMBER")
    return channel.read(count)


@builtin("eof", "channelId")
@chan.sub("eof", "channelId")
def eof(interp: Interp, name: Value) -> Value:
    return int(interp.channels.find(name).at_end)


@builtin("flush", "channelId")
@chan.sub("flush", "channelId")
def flush(interp: Interp, name: Value) -> Value:
    interp.channels.writer(name).flush()
    return ""


@builtin("seek", "channelId offset ?origin?")
@chan.sub("seek", "channelId offset ?origin?")
def seek(interp: Interp, name: Value, offset: Value, origin: Value = "start") -> Value:
    interp.channels.find(name).seek(to_int(offset), _ORIGINS[choose(origin, _ORIGINS, "origin")])
    return ""


@builtin("tell", "channelId")
@chan.sub("tell", "channelId")
def tell(interp: Interp, name: Value) -> Value:
    return interp.channels.find(name).tell()


@builtin("fblocked", "channelId")
@chan.sub("blocked", "channelId")
def fblocked(interp: Interp, name: Value) -> Value:
    interp.channels.reader(name)
    return 0  # every read waits for its data


@builtin("fcopy", _COPY_USAGE)
@chan.sub("copy", _COPY_USAGE)
def fcopy(interp: Interp, source: Value, target: Value, *options: Value) -> Value:
    if len(options) not in (0, 2, 4):
        raise wrong_arguments(f"fcopy {_COPY_USAGE}")
    reader, writer = interp.channels.reader(source), interp.channels.writer(target)
    size = -1
    for option, value in zip(options[::2], options[1::2], strict=True):
        if choose(option, ("-size", "-command")) == "-command":
            raise not_supported("copying in the background", "Leave out -command.")
        size = to_int(value)
    limit, copied = sys.maxsize if size < 0 else size, 0
    while text := reader.read(min(_COPY_BLOCK, limit - copied)):
        writer.write(text)
        copied += len(text)
    writer.flush()
    return copied


@chan.sub("names", "?pattern?")
def channel_names(interp: Interp, pattern: Value = "*") -> Value:
    return [name for name in interp.channels.by_name if glob_match(to_text(pattern), name)]


@chan.sub("truncate", "channelId ?length?")
def truncate(interp: Interp, name: Value, length: Value | None = None) -> Value:
    channel = interp.channels.find(name)
    if length is not None and to_int(length) < 0:
        raise TclError("cannot truncate to negative length of file")
    channel.truncate(channel.tell() if length is None else to_int(length))
    return ""
