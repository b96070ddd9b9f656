"""One channel: lines and characters from and to a file, or one of the host's streams."""

from __future__ import annotations

import errno
import os
import re
import weakref
from abc import ABC, abstractmethod
from contextlib import suppress
from io import TextIOWrapper
from typing import TYPE_CHECKING, TextIO

from dsl.channels import charsets
from dsl.channels.decoding import wide_encoding
from dsl.channels.oserrors import os_error, reported_as, system_error
from dsl.errors import TclError
from dsl.size_limits import check_length

if TYPE_CHECKING:
    from dsl.channels.open_channels import Channels

NATIVE_TRANSLATION = "crlf" if os.name == "nt" else "lf"
_LINE_ENDS = {"lf": "\n", "cr": "\r", "crlf": "\r\n"}
_LINE_END_PATTERNS = {name: re.compile(end) for name, end in {**_LINE_ENDS, "auto": "\r\n?|\n"}.items()}
_BLOCK = 8192


class Channel(ABC):
    """Text is kept as it came until it is read, so that options can change and `tell` can count at any point."""

    def __init__(self, owner: Channels, name: str, readable: bool, writable: bool) -> None:
        self.owner = owner
        self.name = name
        self.readable = readable
        self.writable = writable
        self.at_end = False
        self.blocking = True
        self.buffering = "full"
        self.buffer_size = 4096
        self.encoding = owner.system_encoding
        self.input_translation, self.output_translation = "auto", "lf"
        self.input_eof_char = self.output_eof_char = ""
        self._text, self._position = "", 0
        self._beyond_eof_char = ""

    @property
    def unread(self) -> str:
        return self._text[self._position :] + self._beyond_eof_char

    def read_line(self) -> str | None:
        """The next line without its end, or None when there is no more."""
        self.at_end = False
        search = _LINE_END_PATTERNS[self.input_translation].search
        while not (match := search(self._text, self._position)):
            if not self._fill():
                self.at_end = True
                return charsets.as_latin_1(self._take(len(self._text))) or None
        line = self._text[self._position : match.start()]
        self._position = match.end()
        if self.input_translation == "auto" and match[0] == "\r":
            self._take_line_feed()
        return charsets.as_latin_1(line)

    def read(self, count: int) -> str:
        """That many characters, or as many as there are."""
        self.at_end = False
        pieces, wanted = [], count
        while count > 0:
            if self._position == len(self._text) and not self._fill():
                self.at_end = True
                break
            piece = self._take(count)
            if piece.endswith("\r") and self.input_translation in ("auto", "crlf"):
                piece += self._take_line_feed()
            if "\r" in piece:
                piece = _LINE_END_PATTERNS[self.input_translation].sub("\n", piece)
            pieces.append(piece)
            count -= len(piece)
            check_length(wanted - count)
        return charsets.as_latin_1("".join(pieces))

    def set_encoding(self, encoding: str) -> None:
        self.encoding = encoding

    def set_input_eof_char(self, character: str) -> None:
        self.input_eof_char, self.at_end = character, False
        self._hold(self.unread)

    def seek(self, offset: int, origin: int) -> None:
        raise os_error(f'error during seek on "{self.name}"', system_error(errno.ESPIPE))

    def tell(self) -> int:
        return -1

    def truncate(self, length: int) -> None:
        raise os_error(f'error during truncate on "{self.name}"', system_error(errno.EINVAL))

    def close(self) -> None:
        self.flush()

    @abstractmethod
    def write(self, text: str) -> None: ...

    @abstractmethod
    def flush(self) -> None: ...

    @abstractmethod
    def _fetch(self, size: int) -> str:
        """More text, of about that size at most. Nothing at the end."""

    def _take(self, count: int) -> str:
        piece = self._text[self._position : self._position + count]
        self._position += len(piece)
        return piece

    def _take_line_feed(self) -> str:
        if self._position == len(self._text):
            self._fill()
        return self._take(self._text.startswith("\n", self._position))

    def _fill(self) -> bool:
        if self._beyond_eof_char:
            return False
        kept = self.unread
        check_length(len(kept))
        try:
            # Doubling keeps a very long line from taking quadratic time.
            self._hold(kept + self._fetch(max(_BLOCK, len(kept))))
        except BrokenPipeError:
            raise
        except (OSError, ValueError) as error:
            raise os_error(f'error reading "{self.name}"', error) from None
        return len(self._text) > len(kept)

    def _hold(self, text: str) -> None:
        end = text.find(self.input_eof_char) if self.input_eof_char else -1
        self._text, self._beyond_eof_char = (text, "") if end < 0 else (text[:end], text[end:])
        self._position = 0


class HostChannel(Channel):
    """stdin, stdout or stderr. The host's stream does the buffering, and is never closed."""

    def __init__(self, owner: Channels, name: str) -> None:
        super().__init__(owner, name, readable=name == "stdin", writable=name != "stdin")
        self.buffering = "none" if name == "stderr" else "line"

    @property
    def _stream(self) -> TextIO:
        stream: TextIO = getattr(self.owner, self.name)
        return stream

    def write(self, text: str) -> None:
        self.owner.printed = True
        if self.name == "stderr":
            self.owner.flush_stdout()
        if self.output_translation != "lf":
            text = text.replace("\n", _LINE_ENDS[self.output_translation])
        stream = self._stream
        try:
            if self.encoding != "utf-8" and isinstance(stream, TextIOWrapper):
                stream.flush()
                stream.buffer.write(charsets.encode(text, self.encoding))
            else:
                stream.write(text)
        except UnicodeEncodeError:
            stream.write(charsets.join_surrogates(text).encode(stream.encoding, "replace").decode(stream.encoding))
        except BrokenPipeError:
            raise
        except OSError as error:
            raise os_error(f'error writing "{self.name}"', error) from None
        if self.buffering == "none":
            self.flush()

    def flush(self) -> None:
        try:
            if self.writable:
                self._stream.flush()
        except BrokenPipeError:
            raise
        except OSError as error:
            raise os_error(f'error flushing "{self.name}"', error) from None

    def _fetch(self, size: int) -> str:
        self.owner.flush_stdout()
        stream = self._stream
        if isinstance(stream, TextIOWrapper) and stream.errors == "strict":
            with suppress(OSError):  # too late, once the host has read from it
                stream.reconfigure(errors="surrogateescape")
        return stream.readline()


class FileChannel(Channel):
    def __init__(self, owner: Channels, name: str, descriptor: int, flags: int) -> None:
        super().__init__(
            owner, name, readable=not flags & os.O_WRONLY, writable=bool(flags & (os.O_WRONLY | os.O_RDWR))
        )
        self.output_translation = NATIVE_TRANSLATION
        self.input_eof_char = "\x1a" if os.name == "nt" else ""
        self._descriptor = descriptor
        self.file_name = ""
        self._decoder = charsets.decoder(self.encoding)
        self._outlet = _Outlet(descriptor)
        self._pending = self._outlet.pending
        self._has_read = False
        # What a script wrote reaches the file even if nothing closes the channel.
        self._release = weakref.finalize(self, self._outlet.close)

    def write(self, text: str) -> None:
        self.owner.wrote_file = True
        if self._has_read:
            with suppress(TclError):  # a device has no position to go back to
                self._move(0, os.SEEK_CUR)
        urgent = self.buffering != "full" and (self.buffering == "none" or "\n" in text)
        if self.output_translation != "lf":
            text = text.replace("\n", _LINE_ENDS[self.output_translation])
        self._pending += (
            text.encode() if self.encoding == "utf-8" and text.isascii() else charsets.encode(text, self.encoding)
        )
        if urgent or len(self._pending) >= self.buffer_size:
            self._drain("writing")

    def flush(self) -> None:
        self._drain("flushing")

    def close(self) -> None:
        if self.writable and self.output_eof_char:
            self._pending += charsets.encode(self.output_eof_char, self.encoding)
        with reported_as(""):
            self._release()

    def set_encoding(self, encoding: str) -> None:
        data = self._read_ahead()
        self.encoding, self._decoder = encoding, charsets.decoder(encoding)
        self._outlet.has_lines = encoding != "binary"
        self._hold(self._decoder.decode(data))

    def tell(self) -> int:
        try:
            return os.lseek(self._descriptor, 0, os.SEEK_CUR) + len(self._pending) - len(self._read_ahead())
        except OSError:
            return -1

    def seek(self, offset: int, origin: int) -> None:
        self._move(offset, origin)
        self.at_end = False

    def truncate(self, length: int) -> None:
        self.seek(0, os.SEEK_CUR)
        with reported_as(f'error during truncate on "{self.name}"'):
            os.ftruncate(self._descriptor, length)

    def _move(self, offset: int, origin: int) -> None:
        self.flush()
        with reported_as(f'error during seek on "{self.name}"'):
            os.lseek(self._descriptor, offset - len(self._read_ahead()) if origin == os.SEEK_CUR else offset, origin)
        self._outlet.unfinished = 0
        self._decoder.reset()
        self._hold("")
        self._has_read = False

    def _read_ahead(self) -> bytes:
        return charsets.original_bytes(self.unread, self.encoding) + self._decoder.getstate()[0]

    def _drain(self, action: str) -> None:
        try:
            self._outlet.drain()
        except OSError as error:
            hint = f'The file is "{self.file_name}".' if self.file_name else ""
            raise os_error(f'error {action} "{self.name}"', error, hint) from None

    def _fetch(self, size: int) -> str:
        self.flush()
        at_start = not self._has_read and self.tell() <= 0
        self._has_read = True
        while True:
            data = os.read(self._descriptor, size)
            if at_start and self.encoding == "utf-8" and (wide := wide_encoding(data)):
                self.encoding = wide.replace("-le", "le").replace("-be", "be")
                self._decoder = charsets.decoder(self.encoding)
            text = self._decoder.decode(data, final=not data)
            if len(data) < size and not self.writable and self.input_translation == "auto":
                text = text.removesuffix("\x1a")  # the mark that ends a DOS file
            if text and at_start:
                text, at_start = text.removeprefix("\ufeff"), False
            if text or not data:
                return text


class _Outlet:
    """What waits to be written to a file. If the disk fills, the file ends with its last whole line."""

    def __init__(self, descriptor: int) -> None:
        self._descriptor = descriptor
        self.pending = bytearray()
        self.has_lines = True
        # How many bytes have been written since the last line ended.
        self.unfinished = 0

    def drain(self) -> None:
        pending = self.pending
        try:
            while pending:
                count = os.write(self._descriptor, pending)
                end = pending.rfind(b"\n", 0, count)
                self.unfinished = count - end - 1 + (self.unfinished if end < 0 else 0)
                del pending[:count]
        except OSError:
            with suppress(OSError):  # a pipe or a device cannot go back
                self._drop_cut_line()
            raise
        finally:
            pending.clear()  # so that a failure is reported once

    def close(self) -> None:
        try:
            self.drain()
        finally:
            os.close(self._descriptor)

    def _drop_cut_line(self) -> None:
        descriptor, cut, self.unfinished = self._descriptor, self.unfinished, 0
        if self.has_lines and cut and os.lseek(descriptor, 0, os.SEEK_CUR) == os.fstat(descriptor).st_size:
            os.ftruncate(descriptor, os.lseek(descriptor, -cut, os.SEEK_CUR))
