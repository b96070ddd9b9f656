"""Running a Python script for a page. Its own figures, such as those of opsvis, are among the pictures."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from typing import TYPE_CHECKING, TextIO, cast

from dsl.source import Site
from interpreter.ops.host import PythonContext, PythonEngine, PythonSession, serve_ops_from, standard_streams
from interpreter.python import windowless
from interpreter.python.faults import frames_of, is_users, is_users_file, site_in, source_of, with_text
from interpreter.python.script import Script
from interpreter.report.script_run import LoggingContext, LoggingEngine, LoggingSession, Run, carried_out
from interpreter.report.transcript import TeeStream

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class _Engine(LoggingEngine, PythonEngine):
    pass


class _Context(LoggingContext, PythonContext):
    def _deliver(self, kind: str, message: str, site: Site) -> None:
        super()._deliver(kind, message, with_text(site))

    def keep_plot_of(self, site: Site, figure: Figure) -> None:
        super().keep_plot_of(with_text(site), figure)


class _Session(LoggingSession, PythonSession):
    _engine_type, _context_type = _Engine, _Context  # type: ignore[assignment]


def run_script(script: str, arguments: Sequence[str], *, strict: bool, quiet: bool) -> Run:
    run, program = Run(script, arguments), Script(script, arguments)
    session = _Session(*standard_streams(), strict=strict, quiet=quiet)
    session.tcl.log = session.context.log = run
    session.note_buckling_calls()
    serve_ops_from(session)

    def keep_figure(figure: Figure) -> None:
        calls = [site_in(code, offset) for code, offset in frames_of(sys._getframe()) if is_users(code)]
        source = source_of(program.path)
        session.context.keep_plot_of(calls[-1] if calls else Site(source, len(source.text.rstrip())), figure)

    def work() -> None:
        _add_listing(run, program.path)
        try:
            program.run(session.context)
        finally:
            for module in [*sys.modules.values()]:
                if is_users_file(file := str(getattr(module, "__dict__", {}).get("__file__"))):
                    _add_listing(run, file)
            windowless.show()

    windowless.open_no_windows(keep_figure)
    with (
        redirect_stdout(cast(TextIO, TeeStream(sys.stdout, run.transcript, "stdout"))),
        redirect_stderr(cast(TextIO, TeeStream(sys.stderr, run.transcript, "stderr"))),
    ):
        return carried_out(work, run, session)


def _add_listing(run: Run, file: str) -> None:
    source = source_of(file)
    run.sources[source.name, source.text.encode()] = source
    run.inputs.add(Path(file))
