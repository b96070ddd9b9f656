"""Keeping a Tcl script going: past its errors, and out of loops that wait for results."""

from __future__ import annotations

from collections.abc import Callable

from dsl import Interp
from dsl.builtins.control import goes_on
from dsl.errors import OK, Jump, ScriptExit, TclError, wrong_arguments
from dsl.evaluation.scopes import Frame, TclCommand
from dsl.source import Site
from dsl.values import Code, Value, to_boolean, to_text
from interpreter.check.findings import Findings
from interpreter.check.follow_on_errors import UNKNOWN, Statement
from interpreter.check.recovery import MOST_PASSES, Recovery

_PASSES_ON_RESULTS = 10_000


class ErrorRecovery(Recovery):
    def __init__(self, tcl: Interp, findings: Findings) -> None:
        super().__init__(tcl, findings)
        self._frames: list[Frame] = []
        self._catching = 0
        tcl.supervise = self._supervised
        commands = tcl.root.commands
        commands.update({"while": self._while, "for": self._for})
        commands.update({name: self._catcher(commands[name]) for name in ("catch", "try")})

    def _locate(self, error: TclError) -> TclError:
        error.locate(self._tcl.site)
        error.calls += self._calls()
        return error

    def _calls(self) -> list[tuple[str, Site]]:
        calls = []
        for depth in reversed(range(1, len(self._running))):
            caller, frame = self._running[depth - 1], self._frames[depth]
            if frame is not self._frames[depth - 1] and frame.is_procedure:
                calls.append((f"proc {to_text(frame.words[0])}, called", caller.site))
            elif caller.text.startswith("source"):
                calls.append((f"{self._running[depth].site.source.name}, sourced", caller.site))
        return calls

    def _supervised(self, code: Code, site: Site, text: str) -> Code:
        statement, follow_on, running, frames = Statement(site, text), self.follow_on, self._running, self._frames

        def run() -> Value:
            asked = follow_on.results_asked
            running.append(statement)
            frames.append(self._tcl.frame)
            try:
                return self._tcl.guarded(code)
            except TclError as error:
                return self._recover(statement, error, asked != follow_on.results_asked)
            except ScriptExit:
                # Results that are not real may have chosen this way out.
                if text.startswith(("exit", "quit")) and follow_on.uses_results(running):
                    return ""
                raise
            finally:
                assigns = follow_on.results_asked and statement.sets and not statement.has_body
                if assigns and (asked != follow_on.results_asked or follow_on.uses_results(running)):
                    follow_on.placeholders |= statement.sets
                elif assigns and text.startswith("set ") and not frames[-1].is_procedure:
                    follow_on.placeholders -= statement.sets
                running.pop()
                frames.pop()

        def run_loop() -> Value:
            if follow_on.uses_results([statement]):
                follow_on.placeholders |= Statement(site, text.partition("\n")[0]).sets
            return run()

        return run_loop if text.startswith("foreach") else run

    def _recover(self, statement: Statement, error: TclError, asked: bool) -> Value:
        # Endless recursion is left to unwind, or each level would start it again.
        if self._catching or ("LIMIT STACK" in to_text(error.code) and len(self._running) > 1):
            raise error
        self.events += 1
        if not self.follow_on.includes(error, self._running, asked):
            self.report(error)
        self.follow_on.note_failure(statement, error)
        if statement.text.startswith(("return", "error")) and self._tcl.frame.is_procedure:
            self.follow_on.note_failure(self._running[self._frames.index(self._tcl.frame) - 1], None)
            raise Jump(OK, UNKNOWN, 1)
        return UNKNOWN

    def _catcher(self, command: TclCommand) -> TclCommand:
        """An error that the script catches is its own affair."""

        def run(interp: Interp, words: list[Value]) -> Value:
            self._catching += 1
            try:
                return command(interp, words)
            finally:
                self._catching -= 1

        return run

    def _while(self, interp: Interp, words: list[Value]) -> Value:
        if len(words) != 2:
            raise wrong_arguments("while test command")
        body = interp.script(words[1])
        return self._loop(interp.expression(words[0]), lambda: goes_on(body))

    def _for(self, interp: Interp, words: list[Value]) -> Value:
        if len(words) != 4:
            raise wrong_arguments("for start test next command")
        start, advance, body = (interp.script(words[at]) for at in (0, 2, 3))
        holds = interp.expression(words[1])
        start()
        return self._loop(holds, lambda: goes_on(body) and goes_on(advance))

    def _loop(self, holds: Code, take_pass: Callable[[], bool]) -> Value:
        statement, follow_on, blind = self._running[-1], self.follow_on, 0
        for passes in range(MOST_PASSES):
            before = self.events + follow_on.results_asked
            if not to_boolean(holds()) or not take_pass():
                return ""
            if before != self.events + follow_on.results_asked:
                blind += 1
                self._blind_passes += 1
            if self._has_had_enough(blind) or (passes == _PASSES_ON_RESULTS and follow_on.uses_results([statement])):
                break
        else:
            self._leave_endless_loop(statement.site)
        follow_on.note_failure(statement, None)
        follow_on.placeholders |= statement.sets
        follow_on.results_asked += 1
        return ""
