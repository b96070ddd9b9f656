"""The files that recorders write, in OpenSees' formats. Rows are written whole."""

from __future__ import annotations

from collections.abc import Sequence
from typing import IO, Any, NamedTuple

from interpreter.arrays import Floats


class Columns(NamedTuple):
    """The columns of one node or element, as the head of an XML file describes them."""

    element: str
    attributes: dict[str, object]
    names: Sequence[str]


class RowFile:
    """Numbers separated by spaces, or by commas."""

    def __init__(self, stream: IO[Any], precision: int = 6, separator: str = " ", style: str = "g") -> None:
        self.stream = stream
        self._number, self._separator = f"%.{precision}{style}", separator
        self._format = ""

    def start(self, groups: Sequence[Columns]) -> None:
        self._format = self._separator.join([self._number] * sum(len(group.names) for group in groups))

    def formatted(self, rows: Floats) -> str | bytes:
        return f"{self._format}\n" * len(rows) % tuple(rows.ravel().tolist())

    def finish(self) -> None:
        """Write what must come last."""


class BinaryFile(RowFile):
    """Doubles in the machine's order, and a newline byte after each row."""

    def formatted(self, rows: Floats) -> bytes:
        return b"".join([row.tobytes() + b"\n" for row in rows])


class XmlFile(RowFile):
    _started = False

    def start(self, groups: Sequence[Columns]) -> None:
        from xml.sax.saxutils import escape, quoteattr

        super().start(groups)
        self._format = f"        {self._format} "
        lines = ['<?xml version="1.0" encoding="UTF-8"?>', "<OpenSees>"]
        for element, attributes, names in groups:
            lines.append(f"    <{element}{''.join(f' {k}={quoteattr(str(v))}' for k, v in attributes.items())}>")
            lines += [f"        <ResponseType>{escape(name)}</ResponseType>" for name in names]
            lines.append(f"    </{element}>")
        self.stream.write("\n".join([*lines, "    <Data>\n"]))
        self._started = True

    def finish(self) -> None:
        if not self._started:
            self.start([])
        self.stream.write("    </Data>\n</OpenSees>\n")
