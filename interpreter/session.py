"""A Session: one Tcl engine with the model commands, and one model."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import partial
from typing import Self, TextIO

import numpy as np

from dsl import Interp
from dsl.errors import TclError, not_supported
from dsl.evaluation.closures import Listing
from dsl.evaluation.scopes import TclCommand
from dsl.values import Value, to_text
from interpreter.commands.framework.binding import bound
from interpreter.commands.framework.catalog import command_names, loaded
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import Command
from interpreter.commands.framework.unsupported import NAMES
from interpreter.signals import held


class Session:
    """Runs scripts. Two sessions in one process do not meet.

    A fault in a script raises TclError, whose `report()` names the line and the cause; `exit` raises ScriptExit.
    With `strict` a warning is raised as an error, and with `quiet` warnings and notes are not shown.
    Close the session, or use it in a `with` block, so that recorders' files are complete.
    `tcl`, `context` and `running` are for the command line and the REPL, and may change between releases.
    """

    _engine_type: type[Interp] = Interp
    _context_type: type[Context] = Context

    def __init__(
        self,
        stdout: TextIO | None = None,
        stderr: TextIO | None = None,
        stdin: TextIO | None = None,
        *,
        strict: bool = False,
        quiet: bool = False,
    ) -> None:
        self.tcl = self._engine_type(stdout, stderr, stdin)
        self.context = self._context_type(self.tcl, strict, quiet)
        self.tcl.warn = self.context.warn
        commands = self.tcl.root.commands
        commands.update({name: _refusal(name) for name in NAMES})
        self.context.command_named = loaded
        commands.update({name: bound(self.context, partial(loaded, name)) for name in command_names()})
        # So that a script which reads a recorder's file finds every row so far.
        commands.update({name: self._after(self.context.flush_recorders, commands[name]) for name in ("open", "file")})
        if self.context.progress.is_on:
            commands["puts"] = self._after(self.context.progress.clear, commands["puts"])
        self.tcl.commands_changed()
        self.tcl.run_listing = partial(_run_listing, self.context, dict(commands))

    def run(self, text: str, name: str = "<script>") -> str:
        """Run a script's text, and return the result of its last command."""
        with self.running():
            return to_text(self.tcl.run(text, name))

    def run_file(self, path: str | os.PathLike[str], arguments: Sequence[str] = ()) -> str:
        """Run a script's file, with `argv0`, `argv` and `argc` set."""
        name = os.fspath(path)
        self.tcl.set("argv0", name)
        self.tcl.set("argv", [*arguments])
        self.tcl.set("argc", len(arguments))
        with self.running():
            return to_text(self.tcl.run_file(name))

    def close(self) -> None:
        """Close the recorders, and the files that scripts left open."""
        with held(), ExitStack() as steps:
            steps.callback(self.tcl.channels.close_all)
            steps.callback(self.context.finish_model)
            for step in self.context.at_close:
                steps.callback(step)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @contextmanager
    def running(self) -> Iterator[None]:
        # The solver checks its results for overflow itself, and says what it means.
        with np.errstate(all="ignore"):
            self.context.was_cut_short = False
            self.context.repeats.clear()
            try:
                yield
            except (TclError, KeyboardInterrupt, OSError):
                self.context.was_cut_short = True
                raise
            finally:
                self.context.progress.finish()
                self.context.flush_recorders()

    def _bound(self, command: Command) -> TclCommand:
        return bound(self.context, lambda kind: command)

    @staticmethod
    def _after(preparation: Callable[[], None], command: TclCommand) -> TclCommand:
        def run(interp: Interp, words: list[Value]) -> Value:
            preparation()
            return command(interp, words)

        return run


def _run_listing(context: Context, commands: dict[str, TclCommand], listing: Listing) -> Value:
    from interpreter.commands.framework.listings import ListingReader

    return ListingReader(context, commands, listing).run()


def _refusal(name: str) -> TclCommand:
    def refuse(_: Interp, words: list[Value]) -> Value:
        raise not_supported(f"the OpenSees command {name}", "`help` lists what Kingpost has.")

    return refuse
