"""The open channels of an interpreter, by name."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import chain, count
from typing import TextIO

from dsl.channels.streams import Channel, FileChannel, HostChannel
from dsl.errors import TclError
from dsl.values import Value, to_text

_STANDARD = ("stdin", "stdout", "stderr")


class Channels:
    def __init__(self, stdin: TextIO, stdout: TextIO, stderr: TextIO) -> None:
        self.stdin, self.stdout, self.stderr = stdin, stdout, stderr
        # Whether the script has written to stdout or stderr, and to a file that it opened.
        self.printed = False
        self.wrote_file = False
        # The encoding in which files are opened.
        self.system_encoding = "utf-8"
        self.by_name: dict[str, Channel] = {name: HostChannel(self, name) for name in _STANDARD}
        self.flush_stdout = self.by_name["stdout"].flush

    def find(self, word: Value) -> Channel:
        name = to_text(word)
        if channel := self.by_name.get(name):
            return channel
        hint = "A channel is stdout, stderr, stdin, or what `open` returned. It ends with `close`."
        raise TclError(f'can not find channel named "{name}"', hint, code=["TCL", "LOOKUP", "CHANNEL", name])

    def reader(self, word: Value) -> Channel:
        channel = self.find(word)
        if not channel.readable:
            raise TclError(f'channel "{channel.name}" wasn\'t opened for reading')
        return channel

    def writer(self, word: Value) -> Channel:
        channel = (type(word) is str and self.by_name.get(word)) or self.find(word)
        if not channel.writable:
            raise TclError(f'channel "{channel.name}" wasn\'t opened for writing', "To write a file: open $name w")
        return channel

    def add_file(self, descriptor: int, flags: int) -> FileChannel:
        """Take over an open file. As in Tcl, it stands in for a standard channel that the script has closed."""
        names = chain(_STANDARD, (f"file{number}" for number in count(len(_STANDARD))))
        name = next(name for name in names if name not in self.by_name)
        channel = self.by_name[name] = FileChannel(self, name, descriptor, flags)
        return channel

    def close(self, channel: Channel) -> None:
        del self.by_name[channel.name]
        channel.close()

    def flush_all(self) -> None:
        _attempt_all([*(channel.flush for channel in self.by_name.values()), self.flush_stdout])

    def close_all(self) -> None:
        """Close the script's files, and flush the host's streams."""
        files = [channel for channel in self.by_name.values() if isinstance(channel, FileChannel)]
        for channel in files:
            del self.by_name[channel.name]
        steps = [step for channel in reversed(files) for step in (channel.flush, channel.close)]
        _attempt_all([*steps, self.flush_all])


def _attempt_all(steps: Iterable[Callable[[], None]]) -> None:
    """One full disk or closed pipe must not lose what the other channels hold."""
    failures = []
    for step in steps:
        try:
            step()
        except (TclError, BrokenPipeError) as error:
            failures.append(error)
    if failures:
        raise failures[0]
