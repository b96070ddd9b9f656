"""One run of a Tcl script."""

from __future__ import annotations

import io
from collections.abc import Callable
from typing import Any, TextIO

from dsl.errors import not_supported
from dsl.evaluation.scopes import TclCommand
from dsl.values import Value
from interpreter.commands.output.silence import show_if_silent
from interpreter.file_mirror.engine import MirroredInterp
from interpreter.session import Session
from interpreter.sweep.collecting import ListeningContext, allowing_exit, collect
from interpreter.sweep.overrides import Overrides
from interpreter.sweep.runs import Outcome, Run


class _Engine(MirroredInterp):
    def _link(self, command: TclCommand, words: list[str]) -> Value:
        raise not_supported("making a link in a sweep", "It could lead out of the run's folder. Use `file copy`.")


class _Session(Session):
    _engine_type, _context_type = _Engine, ListeningContext
    tcl: MirroredInterp
    context: ListeningContext


def run_tcl(run: Run, mirror: Callable[..., Any], log: TextIO, outcome: Outcome) -> None:
    session = _Session(log, log, io.StringIO(), strict=run.strict)
    session.tcl.work_in(run.directory, mirror)
    session.context.warnings = outcome.warnings
    with session:
        outcome.unused = Overrides(session.tcl, run.settings).unused
        with allowing_exit():
            session.run_file(run.script, run.arguments)
        if not run.collect:
            with session.running():
                show_if_silent(session.context)
    collect(session.context, run, session.tcl.get, outcome)
