"""Standard output and error, as the `kingpost` command needs them."""

from __future__ import annotations

import errno
import io
import os
import sys
from typing import Any, TextIO

from interpreter.spelling import SPELL_OUT


class _WindowsPipe(io.FileIO):
    """Windows calls a write to a pipe that nobody reads an invalid argument."""

    def write(self, data: Any) -> int:
        try:
            return super().write(data)
        except OSError as error:
            if error.errno != errno.EINVAL:
                raise
            raise BrokenPipeError(errno.EPIPE, os.strerror(errno.EPIPE)) from None


def prepared(stream: TextIO | None) -> TextIO:
    """It takes any text. A stream that was closed before the start drops what is written."""
    if not isinstance(stream, io.TextIOWrapper):
        return stream or io.StringIO()
    stream.reconfigure(errors=SPELL_OUT)
    if os.name != "nt" or stream not in (sys.__stdout__, sys.__stderr__) or stream.isatty():
        return stream
    pipe = _WindowsPipe(stream.fileno(), "w", closefd=False)
    buffer: Any = pipe if stream.write_through else io.BufferedWriter(pipe)
    return io.TextIOWrapper(buffer, stream.encoding, SPELL_OUT, None, stream.line_buffering, stream.write_through)
