"""`kingpost sweep`, from its words to its table."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Sequence
from contextlib import ExitStack
from functools import partial
from pathlib import Path

from dsl.errors import TclError, printable
from interpreter.file_mirror.inputs import Inputs
from interpreter.sweep.cluster import connected, run_on_cluster
from interpreter.sweep.local import run_locally
from interpreter.sweep.options import planned_runs, read_options
from interpreter.sweep.progress import progress
from interpreter.sweep.runs import OK, Outcome, SweepError, cause_of, counted
from interpreter.sweep.store import Stored, opened


def main(words: Sequence[str]) -> int:
    """The exit status. Ctrl-C is left to the caller, once the runs have been stopped."""
    sweep = _Sweep(read_options(words))
    try:
        try:
            sweep.carry_out()
        except OSError as error:
            raise SweepError(f"the sweep cannot go on: {cause_of(error)}") from None
        finally:
            sweep.say_how_to_resume()
        return sweep.report()
    except (SweepError, TclError) as error:
        print(printable(f"kingpost: {error.report() if isinstance(error, TclError) else error}"), file=sys.stderr)
        return 1


class _Sweep:
    def __init__(self, options: argparse.Namespace) -> None:
        self._options, self._runs, self._inputs = options, planned_runs(options), Inputs()
        # Under each run's place in the table.
        self._results: dict[int, Stored] = {}

    def carry_out(self) -> None:
        options, runs, results = self._options, self._runs, self._results
        with ExitStack() as stack:
            run_all = run_locally
            if options.scheduler is not None:
                client = stack.enter_context(connected(options.scheduler))
                run_all = partial(run_on_cluster, client)
                if not client.nthreads():
                    self._say(f"note: the scheduler at {options.scheduler} has no workers yet. Waiting for one")
            store = stack.enter_context(opened(options.folder))
            if options.resume:
                results.update({n: kept for n, run in enumerate(runs) if (kept := store.current(run, self._inputs))})
                self._say(f"note: {len(results)} of {counted(len(runs), 'run')} kept, {len(runs) - len(results)} to do")
            to_do = {store.work / str(number): run for number, run in enumerate(runs) if number not in results}
            advance = stack.enter_context(progress(len(to_do), options.quiet))

            def finish(folder: Path, outcome: Outcome) -> None:
                results[int(folder.name)] = store.add(to_do[folder], outcome, folder)
                advance(outcome.status == OK)

            run_all(to_do, self._inputs, options.jobs, finish)

    def say_how_to_resume(self) -> None:
        if 0 < len(self._results) < len(self._runs):
            done = f"{len(self._results)} of {len(self._runs)} runs are saved"
            self._say(f"note: {done}. To go on, give the same command with --resume")

    def report(self) -> int:
        from rich.console import Console

        from interpreter.output.tables.layout import render
        from interpreter.sweep import summary

        results = [self._results[number] for number in range(len(self._runs))]
        for warning in (*summary.warnings_of(results), *summary.unused_settings(results)):
            self._say(warning)
        try:
            if self._options.csv:  # first, in case standard output is a pipe that has closed
                self._save(self._options.csv, results)
        finally:
            render(summary.shown_table(self._runs, results), Console(markup=False, highlight=False, emoji=False))
        return 0 if all(stored.outcome.status == OK for stored in results) else 1

    def _save(self, path: Path, results: Sequence[Stored]) -> None:
        from interpreter.output.files import write_whole
        from interpreter.output.tables.saving import csv_text
        from interpreter.sweep.summary import saved_table

        if self._inputs.has_read(path):
            raise SweepError(f'--csv would overwrite "{path}", which the script reads. Name another, and add --resume')
        write_whole(path, csv_text([saved_table(self._runs, results)]))

    def _say(self, text: str) -> None:
        if not self._options.quiet:
            print(printable(text), file=sys.stderr, flush=True)
