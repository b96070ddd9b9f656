"""Traces on commands: on their names, and on their execution."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING

from dsl.errors import ERROR, OK, RETURN, Jump, TclError
from dsl.evaluation.imports import Imported, Place
from dsl.evaluation.scopes import NamedCommand, TclCommand
from dsl.tracing.callbacks import Trace, remove_first
from dsl.values import Code, Value

if TYPE_CHECKING:
    from dsl.interp import Interp

ON_NAME = ("rename", "delete")
ON_EXECUTION = ("enter", "leave", "enterstep", "leavestep")


class CommandTracer:
    """The commands themselves stay as they are. What a name resolves to is wrapped, while a trace concerns it."""

    def __init__(self, interp: Interp) -> None:
        self._interp = interp
        # The newest comes first.
        self._traces: dict[Place, list[Trace]] = {}
        # The step traces of the commands that are running. The outermost comes first.
        self._stepping: list[Trace] = []
        self._running: list[Trace] = []
        self._renaming: list[Trace] = []

    def add(self, place: Place, trace: Trace) -> None:
        self._traces.setdefault(place, []).insert(0, trace)
        self._interp.commands_changed()

    def remove(self, place: Place, operations: tuple[str, ...], command: Value) -> None:
        remove_first(self.traces_on(place), operations, command)
        self._interp.commands_changed()

    def traces_on(self, place: Place) -> list[Trace]:
        return self._traces.get(place, [])

    def renamed(self, old: Place, new: Place) -> None:
        if traces := self._traces.pop(old, None):
            self._traces[new] = traces
            self._report(traces, old[0].qualify(old[1]), new[0].qualify(new[1]), "rename")

    def deleting(self, place: Place) -> None:
        """The command still exists while its traces run."""
        if traces := self._traces.pop(place, None):
            self._report(traces, place[0].qualify(place[1]), "", "delete")
            for trace in traces:
                trace.is_removed = True

    def _report(self, traces: list[Trace], old: str, new: str, operation: str) -> None:
        for trace in [*traces]:
            if operation in trace.operations and not trace.is_removed and trace not in self._renaming:
                self._renaming.append(trace)
                try:
                    with suppress(TclError, Jump):
                        trace.call(self._interp, old, new, operation)
                finally:
                    self._renaming.pop()

    def wrapped(self, name: str, place: Place) -> TclCommand | None:
        """What to call in place of a command, if its execution is traced."""
        if not (self._stepping or self._on_execution(place)):
            return None
        return lambda interp, words: self._execute(name, place, interp, words)

    def _on_execution(self, place: Place) -> list[Trace]:
        traces = [trace for trace in self.traces_on(place) if trace.operations[0] in ON_EXECUTION]
        command = place[0].commands.get(place[1])
        return traces + self._on_execution(command.source) if isinstance(command, Imported) else traces

    def _execute(self, name: str, place: Place, interp: Interp, words: list[Value]) -> Value:
        called: list[Value] = [name, *words]
        steps = [] if self._running else [*self._stepping]

        def run() -> Value:
            command = place[0].commands.get(place[1])
            if command is None:  # a trace has taken it away
                return interp.call(called)
            return command(interp, words, name) if isinstance(command, NamedCommand) else command(interp, words)

        def traced() -> Value:
            own = partial(self._on_execution, place)
            return self._between(own, "", called, lambda: self._with_steps(own, run))

        return self._between(lambda: steps, "step", called, traced)

    def _between(self, traces: Callable[[], list[Trace]], suffix: str, called: list[Value], run: Code) -> Value:
        """Run code between the calls for entering and for leaving."""
        self._call(traces(), f"enter{suffix}", called)
        try:
            result = run()
        except TclError as error:
            self._call(reversed(traces()), f"leave{suffix}", called, ERROR, error.message)
            raise
        except Jump as jump:
            self._call(reversed(traces()), f"leave{suffix}", called, RETURN if jump.level else jump.code, jump.value)
            raise
        self._call(reversed(traces()), f"leave{suffix}", called, OK, result)
        return result

    def _with_steps(self, traces: Callable[[], list[Trace]], run: Code) -> Value:
        outer = self._stepping
        new = [trace for trace in traces() if trace.operations[-1].endswith("step") and trace not in outer]
        if not new or self._running:
            return run()
        self._stepping = outer + new
        self._interp.commands_changed()
        try:
            return run()
        finally:
            self._stepping = outer
            self._interp.commands_changed()

    def _call(self, traces: Iterable[Trace], operation: str, *arguments: Value) -> None:
        for trace in traces:
            if operation in trace.operations and not trace.is_removed and trace not in self._running:
                self._running.append(trace)
                try:
                    trace.call(self._interp, *arguments, operation)
                finally:
                    self._running.pop()
