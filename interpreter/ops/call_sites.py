"""The place in a Python file from which a function was called."""

from __future__ import annotations

import os
import re
from dataclasses import dataclass
from types import CodeType, FrameType

from dsl.source import Site, Source


@dataclass(frozen=True, slots=True, eq=False)
class PythonSource(Source):
    """Its offsets count bytecode. Finding a line scans all the code before it, so that waits for a message."""

    code: CodeType

    def line_at(self, offset: int) -> tuple[int, int, int]:
        line = next((line for _, end, line in self.code.co_lines() if offset < end), None)
        return line or self.code.co_firstlineno, offset, offset

    def __reduce__(self) -> tuple[type[Source], tuple[str, str]]:
        """Dask sends an error along with its causes, and code cannot be sent."""
        return Source, (self.name, "")


class Places:
    def __init__(self) -> None:
        # By the id of the code, which its source keeps alive. Hashing code takes as long as the code is.
        self._sources: dict[int, PythonSource] = {}

    def site_of(self, frame: FrameType) -> Site:
        code = frame.f_code
        source = self._sources.get(id(code))
        if source is None:
            source = self._sources[id(code)] = PythonSource(shown_name(code.co_filename), "", code)
        return Site(source, frame.f_lasti)


def shown_name(file: str) -> str:
    """A notebook's cell is compiled under the name of a temporary file."""
    if re.search(r"ipykernel_\d+[/\\]\d+\.py$|^<ipython-input-", file):
        return "<cell>"
    try:
        return file.removeprefix(os.getcwd() + os.sep)
    except OSError:
        return file
