"""The open files of an interpreter."""

from typing import TextIO


class Channels:
    def __init__(self, stdin: TextIO, stdout: TextIO, stderr: TextIO) -> None:
        self.stdin, self.stdout, self.stderr = stdin, stdout, stderr
        self.printed = False

    def flush_all(self) -> None:
        self.stdout.flush()

    def close_all(self) -> None:
        self.flush_all()
