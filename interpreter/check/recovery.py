"""What a check keeps track of as it goes on past errors, in a script of either language."""

from __future__ import annotations

from abc import ABC, abstractmethod

from dsl import Interp
from dsl.errors import ScriptExit, TclError
from dsl.source import Site
from interpreter.check.findings import Findings
from interpreter.check.follow_on_errors import FollowOnErrors, Statement

# A loop is left after so many passes that analyse, ask for results or fail.
_BLIND_PASSES = 100
# Once all loops together have made so many of those, each makes only two.
_BLIND_PASSES_IN_ALL = 2000
MOST_PASSES = 1_000_000


class Recovery(ABC):
    def __init__(self, tcl: Interp, findings: Findings) -> None:
        self._tcl, self._findings = tcl, findings
        self.follow_on = FollowOnErrors(tcl)
        # Counts the analyses and the failures.
        self.events = 0
        self._blind_passes = 0
        self._running: list[Statement] = []

    def remark(self, severity: str, message: str, site: Site) -> None:
        if not (severity == "note" and self.follow_on.is_incomplete) and not self.follow_on.includes_warning(
            message, self._running
        ):
            self._findings.add_remark(severity, message, site)

    def report(self, error: TclError) -> None:
        self._findings.add("error", self._locate(error))
        if self._findings.is_full:
            raise ScriptExit(1)

    @abstractmethod
    def _locate(self, error: TclError) -> TclError:
        """Return the error with its line, and the calls that led there."""

    def _leave_endless_loop(self, site: Site) -> None:
        message = f"this loop has not ended after {MOST_PASSES:,} passes, so the check leaves it. Can it end?"
        self._findings.add_remark("warning", message, site)

    def _has_had_enough(self, blind_passes: int) -> bool:
        return blind_passes >= (_BLIND_PASSES if self._blind_passes < _BLIND_PASSES_IN_ALL else 2)
