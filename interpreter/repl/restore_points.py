"""Points to which the model can be taken back."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

from dsl.source import Site
from dsl.values import Value
from interpreter.commands import all_commands
from interpreter.commands.framework.context import Context, Snapshot

# A snapshot costs as much as the model is large, so a listing shares one among this many lines.
_LONGEST_REPLAY = 500
_BYTES_A_RECORD = 100


class Version:
    """Tells whether the model, its state, its recorders or the choice of analysis have changed since it was made.

    Unlike `Context.mark`, it passes over a query that solves and then puts everything back, as `envelope` does.
    """

    def __init__(self, context: Context) -> None:
        self._context = context
        self._objects, self._numbers = self._read()

    def _read(self) -> tuple[list[object], list[object]]:
        context = self._context
        objects = [context.domain, context.state.applied, *vars(context.analysis.settings).values()]
        return objects, [context.domain.revision, context.state.time, *context.recorders]

    @property
    def is_current(self) -> bool:
        objects, numbers = self._read()
        return numbers == self._numbers and [*map(id, objects)] == [*map(id, self._objects)]


class Literal(NamedTuple):
    """A command that only adds to the model and has nothing to substitute, so that it does the same on each run."""

    name: str
    words: list[Value]
    site: Site


@dataclass(frozen=True)
class RestorePoint:
    """A snapshot, and the literal commands that have been run since."""

    snapshot: Snapshot
    kept: dict[str, object]
    recorders_made: int
    size: int
    since: tuple[Literal, ...] = ()

    @classmethod
    def take(cls, context: Context) -> RestorePoint:
        snapshot = context.snapshot()
        size = _BYTES_A_RECORD * (len(snapshot.domain.nodes) + len(snapshot.domain.elements))
        size += sum(rows.nbytes for _, rows in snapshot.checkpoint.saved.values())
        return cls(snapshot, dict(context.kept), context.recorders_made, size)

    def after(self, literal: Literal) -> RestorePoint | None:
        """The point one command later, unless it is time for a new snapshot."""
        return replace(self, since=(*self.since, literal)) if len(self.since) < _LONGEST_REPLAY else None

    def restore(self, context: Context) -> None:
        # An interrupt can fall between an edit and the note of it, which would pass for no change.
        context.domain.changed()
        context.restore(self.snapshot)
        context.kept, context.recorders_made = dict(self.kept), self.recorders_made
        for name, words, context.tcl.site in self.since:
            all_commands()[name](context, words)
