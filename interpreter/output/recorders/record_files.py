"""The files that recorders write, in OpenSees' formats. They hold whole rows, even on a full disk."""

from __future__ import annotations

import os
from collections.abc import Sequence
from contextlib import suppress
from io import FileIO
from typing import IO, Any, NamedTuple

from interpreter.arrays import Floats
from interpreter.compiled import BackEnd

_WORTH_A_KERNEL, _WORTH_A_CALL = 6000, 500
# With more, too many numbers lie so near a tie that one product cannot tell how they round.
_MOST_DIGITS_IN_A_KERNEL = 10


class Columns(NamedTuple):
    """The columns of one node or element, as the head of an XML file describes them."""

    element: str
    attributes: dict[str, object]
    names: Sequence[str]


class RowFile:
    """Numbers separated by spaces, or by commas. The stream is a file with no buffer, or the host's text stream."""

    def __init__(self, stream: IO[Any], precision: int = 6, separator: str = " ", style: str = "g") -> None:
        self.stream = stream
        self.is_own = isinstance(stream, FileIO)
        self._number, self._separator = f"%.{precision}{style}", separator
        self._newline = os.linesep if self.is_own else "\n"
        self._format = ""
        # Machine code can write these, once the model runs as such and the count of numbers makes it worth loading.
        self._precision, self._is_plain = precision, style == "g" and 0 < precision <= _MOST_DIGITS_IN_A_KERNEL
        self.back_end, self._count = BackEnd(), 0
        self._width = 0
        # What the disk has yet to take. After a failure it is tried again, so that the file has no gap.
        self._unwritten = b""
        # What follows the last row, and whether the file ends with it yet.
        self._tail, self._has_tail = b"", False

    def start(self, groups: Sequence[Columns]) -> None:
        self._width = sum(len(group.names) for group in groups)
        self._format = self._separator.join([self._number] * self._width)

    def write(self, rows: Floats, block: list[bytes]) -> None:
        """Write the rows, and empty the block that they come from."""
        content = self._formatted(rows) if self._width else b""
        # Ctrl-C is not heard between these two lines, so no row is lost and none is written twice.
        del block[:]
        self._unwritten += content
        self._drain()

    def close(self) -> None:
        try:
            self._drain()
        finally:
            if self.is_own:
                self.stream.close()

    def _formatted(self, rows: Floats) -> bytes:
        self._count += rows.size
        if self._count > _WORTH_A_KERNEL and rows.size > _WORTH_A_CALL and self.back_end.is_compiled and self._is_plain:
            from interpreter.output.recorders.number_text import rows_as_text

            if text := rows_as_text(rows, self._precision, self._separator, self._newline):
                return text
        return (f"{self._format}{self._newline}" * len(rows) % tuple(rows.ravel().tolist())).encode()

    def _whole(self, content: bytes) -> int:
        """The length of the whole rows that `content` starts with."""
        return content.rfind(b"\n") + 1

    def _drain(self) -> None:
        if not self._unwritten:
            return
        if self._has_tail:
            self.stream.seek(-len(self._tail), os.SEEK_END)
        rows, done = self._unwritten, 0
        content = rows + self._tail if self.is_own else rows.decode()
        try:
            self._unwritten, self._has_tail = b"", bool(self._tail)
            done = self.stream.write(content)
            while self.is_own and done < len(content):
                done += self.stream.write(content[done:])
        except OSError:
            self._has_tail = False
            if self.is_own:
                self._take_back(rows, done)
            raise

    def _take_back(self, rows: bytes, done: int) -> None:
        """Of `done` bytes, keep the whole rows that leave room for the tail."""
        kept = self._whole(rows[: max(done - len(self._tail), 0)])
        self._unwritten = rows[kept:]
        with suppress(OSError):  # a pipe or a device cannot go back
            if self.stream.seek(kept - done, os.SEEK_CUR) and self._tail:
                self.stream.write(self._tail)
                self._has_tail = True
            self.stream.truncate()


class BinaryFile(RowFile):
    """Doubles in the machine's order, and a newline byte after each row."""

    def _formatted(self, rows: Floats) -> bytes:
        return b"".join([row.tobytes() + b"\n" for row in rows])

    def _whole(self, content: bytes) -> int:
        return len(content) - len(content) % (8 * self._width + 1)


class XmlFile(RowFile):
    """Each write ends with the closing tags, and the next goes over them. So a full disk has room for them."""

    _head = _end = b""

    def start(self, groups: Sequence[Columns]) -> None:
        from xml.sax.saxutils import escape, quoteattr

        super().start(groups)
        self._format, self._is_plain = f"        {self._format} ", False
        lines = ['<?xml version="1.0" encoding="UTF-8"?>', "<OpenSees>"]
        for element, attributes, names in groups:
            lines.append(f"    <{element}{''.join(f' {k}={quoteattr(str(v))}' for k, v in attributes.items())}>")
            lines += [f"        <ResponseType>{escape(name)}</ResponseType>" for name in names]
            lines.append(f"    </{element}>")
        self._unwritten = self._head = self._newline.join([*lines, "    <Data>", ""]).encode()
        self._end = self._newline.join(["    </Data>", "</OpenSees>", ""]).encode()
        self._tail = self._end if os.path.isfile(self.stream.name) else b""

    def close(self) -> None:
        if not self._head:
            self.start([])
        if not self._tail:
            self._unwritten += self._end
        super().close()

    def _whole(self, content: bytes) -> int:
        return 0 if self._head.startswith(content[:-1]) else super()._whole(content)
