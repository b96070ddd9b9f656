"""`logFile`."""

import io
import os
from contextlib import suppress
from pathlib import Path
from typing import TextIO, cast

from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command
from interpreter.output.files import append as append_to
from interpreter.output.files import append_whole, cannot_write, write_whole


class _Logged(io.TextIOBase):
    """A standard stream that is copied to a log. It is no terminal, so that the log gets no colours."""

    def __init__(self, stream: TextIO, log: io.FileIO, echo: bool) -> None:
        self.stream, self.log, self._echo = stream, log, echo

    def write(self, text: str) -> int:
        if not self.log.closed:
            try:
                append_whole(self.log, text.replace("\n", os.linesep))
            except OSError as error:
                with suppress(OSError):
                    self.log.close()
                raise cannot_write(Path(str(self.log.name)), error) from None
        return self.stream.write(text) if self._echo or self.log.closed else len(text)

    def flush(self) -> None:
        self.stream.flush()

    def close(self) -> None:
        """The stream belongs to the host."""


def _stop_logging(context: Context) -> None:
    channels = context.tcl.channels
    out, err = cast(object, channels.stdout), cast(object, channels.stderr)
    if isinstance(out, _Logged) and isinstance(err, _Logged):
        channels.stdout, channels.stderr = out.stream, err.stream
        out.log.close()


@command("logFile", synonyms={"-noecho": "-noEcho"}, example="logFile run.log")
def log_file(context: Context, name: str, *, append: bool = False, no_echo: bool = False) -> None:
    """Copy all that is printed from here on, warnings too, to a file. -noEcho keeps the warnings off the screen."""
    path, channels = context.tcl.path(name), context.tcl.channels
    (append_to if append else write_whole)(path, "")
    try:
        log = path.open("ab", buffering=0)
    except OSError as error:
        raise cannot_write(path, error) from None
    _stop_logging(context)
    channels.stdout = cast(TextIO, _Logged(channels.stdout, log, echo=True))
    channels.stderr = cast(TextIO, _Logged(channels.stderr, log, echo=not no_echo))
    context.at_close.append(lambda: _stop_logging(context))
