"""`kingpost check` for a Python script. It goes on past a call that fails, but not past a fault in Python itself."""

from __future__ import annotations

import ast
import io
import os
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, redirect_stderr, redirect_stdout, suppress
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from types import CodeType
from typing import Any
from unittest.mock import patch

from dsl import Interp
from dsl.errors import ScriptExit, TclError
from dsl.source import Site
from dsl.values import Value, to_text
from interpreter.check.dry_run import DryContext, DrySession
from interpreter.check.findings import Findings
from interpreter.check.follow_on_errors import Statement
from interpreter.check.recovery import MOST_PASSES, Recovery
from interpreter.file_mirror.inputs import Inputs
from interpreter.file_mirror.mirror import Mirror
from interpreter.ops.errors import OpenSeesError
from interpreter.ops.host import PythonContext, PythonEngine, PythonSession, serve_ops_from, standard_streams
from interpreter.python.faults import fault_of, frames_of, is_of_other_library, is_users, site_in, source_of, with_text
from interpreter.python.script import Script

# For the loops that cannot be left: `for`, and those of other files.
_MOST_ANALYSES = 20_000
_PASSES = "__kingpost_passes__"
# These are faults whatever the results are.
_OF_THE_TEXT = (SyntaxError, ImportError)


class _Context(DryContext, PythonContext):
    pass


class _Session(DrySession, PythonSession):
    _engine_type, _context_type = PythonEngine, _Context


def check_python(name: str, arguments: Sequence[str] = (), *, strict: bool = False, quiet: bool = False) -> Findings:
    with ExitStack() as stack:
        hidden = stack.enter_context(open(os.devnull, "w", encoding="utf-8", errors="replace"))
        scratch = stack.enter_context(TemporaryDirectory(prefix="kingpost-check-", ignore_cleanup_errors=True))
        mirror, script = Mirror(Path(scratch), Inputs().answer), Script(name, arguments)
        findings = Findings(strict, quiet, mirror.real_names)
        for change in (redirect_stdout(hidden), redirect_stderr(hidden), patch("sys.stdin", io.StringIO())):
            stack.enter_context(change)
        stack.enter_context(patch("time.sleep", lambda seconds: None))
        stack.enter_context(script.mirrored(lambda method, *words: getattr(mirror, method)(*words), os.getcwd()))
        session = _Session(*standard_streams())
        session.begin(recovery := _PythonRecovery(session.tcl, findings))
        serve_ops_from(session, recovery.supervised)
        script.variables[_PASSES] = recovery.passes
        try:
            with session, suppress(ScriptExit):
                script.run(session.context, _CountedLoops().visit)
        except TclError as error:
            recovery.stop_at(error)
    return findings


class _PythonRecovery(Recovery):
    def __init__(self, tcl: Interp, findings: Findings) -> None:
        super().__init__(tcl, findings)
        self._has_failed = False

    def supervised(self, name: str, run: Callable[[list[Value]], Any]) -> Callable[[list[Value]], Any]:
        def attempt(words: list[Value]) -> Any:
            if self.events > _MOST_ANALYSES:
                self._note_end(self._tcl.site, f"after {_MOST_ANALYSES:,} analyses")
                raise ScriptExit(0)
            try:
                return run([*words])
            except TclError as error:
                if any(_is_caught(code, offset) for code, offset in frames_of(sys._getframe())):
                    raise
                self._recover(Statement(self._tcl.site, to_text([name, *words])), error)
                return None

        return attempt

    def passes(self) -> Iterator[None]:
        """Those of a `while` loop, which may wait for results that never come."""
        blind, caller = 0, sys._getframe(1)
        for _ in range(MOST_PASSES):
            before = self.events + self.follow_on.results_asked
            yield
            if before != self.events + self.follow_on.results_asked:
                blind += 1
                self._blind_passes += 1
            if self._has_had_enough(blind):
                return
        self._leave_endless_loop(site_in(caller.f_code, caller.f_lasti))

    def remark(self, severity: str, message: str, site: Site) -> None:
        super().remark(severity, message, with_text(site))

    def stop_at(self, error: TclError) -> None:
        cause = error.__cause__
        if isinstance(cause, EOFError):
            self._note_end(error.site, "since the script asks for input")
        elif isinstance(cause, _OF_THE_TEXT) or _is_unknown_name(cause, error.site):
            self._findings.add("error", error)
        elif self._has_failed:
            self._note_end(error.site, "since the script needs what a failed call would have given")
        elif self.follow_on.results_asked or self.events:
            self._note_end(error.site, f"since the script computes with results, which are not real ({error.message})")
        else:
            self._findings.add("error", error)

    def _note_end(self, site: Site | None, reason: str) -> None:
        self._findings.add_remark("note", f"the check ends here, {reason}", with_text(site or self._tcl.site))

    def _recover(self, statement: Statement, error: TclError) -> None:
        self.events += 1
        # Any number may have been computed from results.
        is_unsure = self.follow_on.results_asked and re.search(r"\b(nan|inf)\b", statement.text, re.I)
        if not is_unsure and not self.follow_on.includes(error, [statement], False):
            self.report(error)
        self.follow_on.note_failure(statement, error)
        self._has_failed = True

    def _locate(self, error: TclError) -> TclError:
        return fault_of(OpenSeesError.of(error, self._tcl.site), frames_of(sys._getframe()))


class _CountedLoops(ast.NodeTransformer):
    """`while test: body` becomes `for _ in passes(): if not test: break; body`."""

    def visit_While(self, node: ast.While) -> ast.stmt:
        self.generic_visit(node)
        if node.orelse:
            return node
        leave = ast.copy_location(ast.If(ast.UnaryOp(ast.Not(), node.test), [ast.Break()], []), node)
        passes = ast.Call(ast.Name(_PASSES, ast.Load()), [], [])
        return ast.copy_location(ast.For(ast.Name(f"{_PASSES}_", ast.Store()), passes, [leave, *node.body], []), node)


def _is_caught(code: CodeType, offset: int) -> bool:
    """An error inside a `try` is the script's own affair."""
    if not os.path.isfile(code.co_filename) or _is_ours(code):
        return False
    line = site_in(code, offset).line
    return any(first <= line <= last for first, last in _guarded_lines(code.co_filename))


def _is_ours(code: CodeType) -> bool:
    return not is_users(code) and not is_of_other_library(code)


@cache
def _guarded_lines(file: str) -> list[tuple[int, int]]:
    tries = (node for node in ast.walk(ast.parse(source_of(file).text)) if isinstance(node, ast.Try) and node.handlers)
    return [(node.body[0].lineno, node.body[-1].end_lineno or 0) for node in tries]


def _is_unknown_name(cause: BaseException | None, site: Site | None) -> bool:
    """A name that is given a value elsewhere may lack one only because of the results."""
    if isinstance(cause, AttributeError):
        return isinstance(cause.obj, type(sys))
    if not isinstance(cause, NameError) or not cause.name or not site:
        return False
    names = (node for node in ast.walk(ast.parse(site.source.text)) if isinstance(node, ast.Name))
    return not any(node.id == cause.name and isinstance(node.ctx, ast.Store) for node in names)
