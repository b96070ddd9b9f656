"""What a run's row gets from its script: the warnings, the failed steps, and the variables of `--collect`."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from dsl.errors import ScriptExit, TclError
from dsl.source import Site
from dsl.values import Value, to_text
from interpreter.commands.framework.context import Context
from interpreter.sweep.runs import FAILED, Outcome, Run, counted

_MOST_WARNINGS = 20


class ListeningContext(Context):
    warnings: list[str]
    has_failed_analysis = False

    def _deliver(self, kind: str, message: str, site: Site) -> None:
        super()._deliver(kind, message, site)
        self.has_failed_analysis |= message.startswith("analyze: ")
        if kind == "warning" and len(self.warnings) < _MOST_WARNINGS:
            self.warnings.append(f"{site}: " * bool(site.source.name) + f"warning: {message}")


@contextmanager
def allowing_exit() -> Iterator[None]:
    try:
        yield
    except ScriptExit as leaving:
        if leaving.status:
            raise


def collect(context: ListeningContext, run: Run, value_named: Callable[[str], Value], outcome: Outcome) -> None:
    # A script may retry a failed step, or ignore it. Its row must not look like one in which nothing went wrong.
    if context.failed_steps:
        outcome.reason = f"{counted(context.failed_steps, 'step')} did not converge"
    elif context.has_failed_analysis:
        outcome.reason = "a call of analyze failed"
    for name in run.collect:
        try:
            outcome.values[name] = str(to_text(value_named(name)))
        except TclError as error:
            cause = error.message.rpartition(": ")[2]
            outcome.status, outcome.reason = FAILED, f"cannot collect {name}: {cause}. {error.hint}".strip()
