"""The commands that have been run: what `undo` takes back and `save` writes."""

from __future__ import annotations

from collections import deque
from dataclasses import dataclass

from interpreter.repl.restore_points import RestorePoint
from interpreter.repl.tcl_state import Change

MOST_UNDOS = 100
_MOST_BYTES = 256 * 2**20


@dataclass(eq=False, slots=True)
class Entry:
    """`text` repeats a command. If that is withdrawn, `change` still repeats what it did to variables and procs."""

    text: str
    change: Change | None = None
    uses_model: bool = False


class Journal:
    def __init__(self) -> None:
        self._entries: list[Entry] = []
        # For each change of the model: its command, the place of its entry, and the way back.
        self._undoable: deque[tuple[str, int, RestorePoint]] = deque()
        self._bytes = 0
        self.has_forgotten = False

    def add(self, entry: Entry) -> None:
        self._entries.append(entry)

    def add_undoable(self, entry: Entry, label: str, before: RestorePoint) -> None:
        self._undoable.append((label, len(self._entries), before))
        self._entries.append(entry)
        self._bytes += before.size
        while len(self._undoable) > MOST_UNDOS or (self._bytes > _MOST_BYTES and len(self._undoable) > 1):
            self._bytes -= self._undoable.popleft()[2].size
            self.has_forgotten = True

    def take_back(self) -> tuple[str, RestorePoint] | None:
        """Withdraw the last change of the model, and the queries since, which would now fail or answer otherwise."""
        if not self._undoable:
            return None
        label, place, before = self._undoable.pop()
        self._bytes -= before.size
        for entry in self._entries[place:]:
            if entry.uses_model:
                entry.text = ""
        return label, before

    def script(self) -> str:
        lines = []
        for entry in self._entries:
            if entry.text:
                lines.append(entry.text)
            elif entry.change:
                lines += entry.change.commands()
        return "".join(f"{line}\n" for line in lines)
