"""What a command did while it ran, which its text cannot tell: procs and sourced files call other commands."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

from dsl import Interp
from dsl.evaluation.scopes import TclCommand
from dsl.values import Value, as_number, to_text
from interpreter.commands import all_commands
from interpreter.commands.framework.context import Context
from interpreter.repl.interrupts import Interrupts
from interpreter.repl.restore_points import Version


class StoppedAnalysis(NamedTuple):
    """The number of steps that finished, and the command that takes just those."""

    steps: int
    command: str


class SideEffects:
    def __init__(self, context: Context, interrupts: Interrupts) -> None:
        self._context, self._interrupts = context, interrupts
        self.sourced: set[Path] = set()
        self.start_command()
        commands = context.tcl.root.commands
        commands["source"] = self._noting_file(commands["source"])
        commands["analyze"] = self._counting_steps(commands["analyze"])
        self._declared = {name: self._noting_use(commands[name]) for name in all_commands()}
        commands.update(self._declared)
        context.tcl.commands_changed()

    def start_command(self) -> None:
        self.version = Version(self._context)
        self.used_model = False
        self.stopped: StoppedAnalysis | None = None

    def is_declared(self, name: str) -> bool:
        """Whether the name means one of Kingpost's commands, and not a proc that has taken its place."""
        return name in self._declared and self._context.tcl.root.commands.get(name) is self._declared[name]

    def _noting_use(self, command: TclCommand) -> TclCommand:
        def run(interp: Interp, words: list[Value]) -> Value:
            self.used_model = True
            return command(interp, words)

        return run

    def _noting_file(self, source: TclCommand) -> TclCommand:
        def run(interp: Interp, words: list[Value]) -> Value:
            self.sourced.update(interp.path_to_read(to_text(name)) for name in words[-1:])
            return source(interp, words)

        return run

    def _counting_steps(self, analyze: TclCommand) -> TclCommand:
        def run(interp: Interp, words: list[Value]) -> Value:
            analysis = self._context.analysis
            if not (words and as_number(words[0]) and analysis.settings.kind and "-case" not in words):
                return analyze(interp, words)
            is_first_change, start = self.version.is_current, analysis.steps_taken
            try:
                with self._interrupts.between_steps(analysis):
                    return analyze(interp, words)
            except KeyboardInterrupt:
                if is_first_change and (steps := analysis.steps_taken - start):
                    self.stopped = StoppedAnalysis(steps, to_text(["analyze", steps, *words[1:]]))
                raise

        return run
