"""Entries that are kept between runs."""

from __future__ import annotations

import os
from collections.abc import Iterable
from contextlib import suppress
from itertools import islice
from pathlib import Path

from prompt_toolkit.history import FileHistory

_MOST_RECALLED = 5000
_LONGEST_STORED = 20_000


class InputHistory(FileHistory):
    """Where the file cannot be read or written, the history lasts for this run only."""

    def __init__(self) -> None:
        folder = os.environ.get("XDG_STATE_HOME") or os.environ.get("LOCALAPPDATA") or "~/.local/state"
        self._path = Path(os.path.expanduser(folder), "kingpost", "history")
        super().__init__(self._path)

    def load_history_strings(self) -> Iterable[str]:
        try:
            return list(islice(super().load_history_strings(), _MOST_RECALLED))
        except OSError:
            return []

    def store_string(self, string: str) -> None:
        # The path is relative if there is no home at all.
        if len(string) <= _LONGEST_STORED and self._path.is_absolute():
            with suppress(OSError, UnicodeError):
                self._path.parent.mkdir(parents=True, exist_ok=True)
                self._path.touch(mode=0o600)
                super().store_string(string)
