"""A Session for checking: which commands it replaces, and with what."""

from __future__ import annotations

import io
import os
from collections.abc import Callable, Sequence
from contextlib import suppress
from copy import copy
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from dsl import Interp
from dsl.errors import ScriptExit, TclError
from dsl.evaluation.scopes import TclCommand
from dsl.source import Site
from dsl.values import Value, as_number, to_float, to_list
from interpreter.check.dry_analysis import DryAnalysis
from interpreter.check.error_recovery import ErrorRecovery
from interpreter.check.findings import Findings
from interpreter.check.follow_on_errors import QUERIES
from interpreter.check.recovery import Recovery
from interpreter.commands import all_commands
from interpreter.commands.analysis.motion import modes_wanted
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import Command
from interpreter.domain.model import Domain
from interpreter.errors import ModelError
from interpreter.file_mirror.engine import MirroredInterp
from interpreter.file_mirror.inputs import Inputs
from interpreter.file_mirror.mirror import Mirror
from interpreter.session import Session

# These solve, or show results. Their words are checked, and they do nothing.
_ONLY_READ = ("show", "explain", "plot", "report", "export", "help")


def check(
    name: str, arguments: Sequence[str] = (), text: str | None = None, *, strict: bool = False, quiet: bool = False
) -> Findings:
    """Check the file of that name, or else `text`."""
    with (
        open(os.devnull, "w", encoding="utf-8", errors="replace") as hidden,
        TemporaryDirectory(prefix="kingpost-check-", ignore_cleanup_errors=True) as scratch,
    ):
        session, mirror = _MirroredSession(hidden, hidden, io.StringIO()), Mirror(Path(scratch), Inputs().answer)
        session.tcl.work_in(os.getcwd(), lambda method, *words: getattr(mirror, method)(*words))
        findings = Findings(strict, quiet, mirror.real_names)
        session.begin(ErrorRecovery(session.tcl, findings))
        try:
            with session, suppress(ScriptExit):
                session.run_file(name, arguments) if text is None else session.run(text, name)
        except TclError as error:
            findings.add("error", error)
    return findings


class DryContext(Context):
    recovery: Recovery
    analysis: DryAnalysis

    def start_model(self, domain: Domain) -> None:
        super().start_model(domain)
        self.analysis = DryAnalysis(self.state, self.note, self._record_step, self._fault)
        if hasattr(self, "recovery"):
            self.recovery.follow_on.start_model()

    def _deliver(self, kind: str, message: str, site: Site) -> None:
        self.recovery.remark(kind, message, site)

    def _record_step(self) -> None:
        self.recovery.events += 1
        self.record()

    def _fault(self, error: ModelError) -> None:
        if not self.recovery.follow_on.is_incomplete and error.message != self.kept.get("fault"):
            self.kept["fault"] = error.message
            self.recovery.report(error)
        # The step counts as taken, so the script is told of a success that it would not have.
        self.recovery.follow_on.placeholders.add("analyze")
        self.recovery.follow_on.results_asked += 1


class DrySession(Session):
    _context_type = DryContext
    context: DryContext

    def begin(self, recovery: Recovery) -> None:
        self.context.recovery, self._follow_on = recovery, recovery.follow_on
        commands, declared = self.tcl.root.commands, all_commands()
        stand_ins: dict[str, Callable[..., Any]] = dict.fromkeys(_ONLY_READ, lambda *words, **options: None)
        stand_ins |= {"eigen": self._eigen, "buckling": self._buckling, "collapse": self._collapse}
        stand_ins |= dict.fromkeys(("responseSpectrumAnalysis", "responseSpectrum"), self._spectrum)
        for name in stand_ins.keys() & declared.keys():
            commands[name] = self._bound(_with_function(declared[name], stand_ins[name]))
        commands["nodeDisp"] = self._with_controlled_movement(commands["nodeDisp"])
        commands.update({name: self._after(self._ask, commands[name]) for name in QUERIES if name in commands})
        commands.update({name: self._reading(commands[name]) for name in ("gets", "read")})
        commands["after"] = lambda interp, words: ""
        self.tcl.commands_changed()

    def _ask(self) -> None:
        self._follow_on.results_asked += 1

    def _reading(self, command: TclCommand) -> TclCommand:
        """A file that is read after an analysis may be a recorder's, and nobody types an answer."""

        def run(interp: Interp, words: list[Value]) -> Value:
            if "stdin" in words or (self.context.answered and self.context.recorders_made):
                self._ask()
            return command(interp, words)

        return run

    def _with_controlled_movement(self, node_disp: TclCommand) -> TclCommand:
        """A loop that pushes a node to a target then ends as it would in earnest."""

        def run(interp: Interp, words: list[Value]) -> Value:
            result, moved = node_disp(interp, words), self.context.analysis.moved
            tag = int(as_number(words[0]) or 0)
            if isinstance(result, list):
                return [to_float(value) + moved.get((tag, dof), 0.0) for dof, value in enumerate(to_list(result))]
            return to_float(result) + moved.get((tag, int(to_float(words[1])) - 1), 0.0)

        return run

    def _eigen(self, context: Context, *words: Value) -> Value:
        count, flags = modes_wanted(context, words)
        context.traps.before_analysis()
        return [*self.context.analysis.find_modes(count, needs_mass="standard" not in flags)]

    def _spectrum(self, context: Context, *words: Any, request: Any, **options: Any) -> Value:
        if context.state.modes is None:
            raise ModelError("a response spectrum analysis needs the modes", "Call `eigen n` before it.")
        for _ in context.state.modes.eigenvalues:
            context.record()
        return context.tcl.eval(request.query or "")

    def _buckling(self, context: Context, count: int = 1, *, case: str | None = None) -> Value:
        self._collapse(context, case=case)
        return [float(number) for number in range(1, min(count, 1000) + 1)]

    def _collapse(self, context: Context, *, case: str | None = None) -> float:
        if case is not None:
            context.domain.case_factors(case)
        context.kept["collapse"] = None
        context.state.system.factor(examine=True)
        return 1.0


class _MirroredSession(DrySession):
    _engine_type = MirroredInterp
    tcl: MirroredInterp


def _with_function(command: Command, function: Callable[..., Any]) -> Command:
    """A command that reads its words as this one does, and then calls another function."""
    other = Command(command.name)
    for form in command.all_forms():
        _ = form.signature
        twin = copy(form)
        twin.function = function
        if form in command.forms:
            other.forms.append(twin)
        else:
            other.add_type(twin, command.names_of_type(form.name.partition(" ")[2]))
    return other
