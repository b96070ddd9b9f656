"""What a sweep came to: its table, and its warnings."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from interpreter.output.tables.table import Cell, Table
from interpreter.sweep.runs import LOG_NAME, OK, Run, counted
from interpreter.sweep.store import Stored

# Not 007 or 0x10, which are more likely names.
_NUMBER = re.compile(r"[-+]?(?:(?P<whole>0|[1-9][0-9]{0,17})|(?:[0-9]+\.[0-9]*|\.[0-9]+|[0-9]+(?=e))(?:e[-+]?[0-9]+)?)")
_LONGEST_SHOWN = 200


def shown_table(runs: Sequence[Run], results: Sequence[Stored]) -> Table:
    """The values of --set are as they were typed."""
    columns: list[tuple[str, Sequence[Cell]]] = [*_settings(runs).items(), *_outcomes(runs[0], results)]
    if any(reasons := [_shortened(stored.outcome.reason) for stored in results]):
        columns.append(("reason", reasons))
    good = sum(stored.outcome.status == OK for stored in results)
    note = f"{good} of {counted(len(runs), 'run')} ok. Each has its files and {LOG_NAME} in {results[0].folder.parent}"
    return _table(runs[0], columns, [note])


def saved_table(runs: Sequence[Run], results: Sequence[Stored]) -> Table:
    columns = [(name, _distinct_cells(values)) for name, values in _settings(runs).items()]
    columns += _outcomes(runs[0], results)
    columns.append(("reason", [stored.outcome.reason for stored in results]))
    columns.append(("folder", [stored.folder.as_posix() for stored in results]))
    return _table(runs[0], columns, [])


def warnings_of(results: Sequence[Stored]) -> Iterator[str]:
    """Each warning once, though its numbers differ from run to run."""
    alike: defaultdict[tuple[str, str], dict[str, str]] = defaultdict(dict)
    for stored in results:
        for warning in stored.outcome.warnings:
            place, _, message = warning.partition("warning: ")
            alike[place, re.sub(r"[-+]?\d[\d.e+-]*", "", message)].setdefault(stored.folder.name, warning)
    for by_run in alike.values():
        name, warning = next(iter(by_run.items()))
        yield f"{warning}\n  in the run {name}" + f", and {counted(len(by_run) - 1, 'other')}" * (len(by_run) > 1)


def unused_settings(results: Sequence[Stored]) -> Iterator[str]:
    """Only runs that came to the script's end can show that a value is never read."""
    whole = [stored for stored in results if stored.outcome.status == OK]
    for name, cause in whole[0].outcome.unused.items() if whole else ():
        if all(name in stored.outcome.unused for stored in whole):
            remedy = cause or "Check its spelling."
            yield f"warning: {whole[0].run.script} never uses the value of --set {name}. {remedy}"


def _settings(runs: Sequence[Run]) -> dict[str, list[str]]:
    return {name: [run.settings[name] for run in runs] for name in runs[0].settings}


def _outcomes(run: Run, results: Sequence[Stored]) -> list[tuple[str, list[Cell]]]:
    outcomes = [stored.outcome for stored in results]
    columns = [(name, [_cell(outcome.values.get(name)) for outcome in outcomes]) for name in run.collect]
    return [*columns, ("status", [outcome.status for outcome in outcomes])]


def _table(run: Run, columns: Sequence[tuple[str, Sequence[Cell]]], notes: list[str]) -> Table:
    """No two columns share a heading, though a variable is both set and collected, or is called status."""
    headings: list[str] = []
    for name, _ in columns:
        while name in headings:
            name = f"{'final' if len(headings) < len(run.settings) + len(run.collect) else 'run'} {name}"
        headings.append(name)
    rows = list(zip(*(cells for _, cells in columns), strict=True))
    return Table(f"Sweep of {run.script}", headings, rows, notes, keys=len(run.settings))


def _cell(text: str | None) -> Cell:
    match = _NUMBER.fullmatch((text or "").strip().lower())
    if not match or not math.isfinite(float(match[0])):
        return text
    return int(match[0]) if match["whole"] else float(match[0])


def _distinct_cells(values: Sequence[str]) -> list[Cell]:
    """1.1 and 1.10 name two runs, and as numbers they would not."""
    cells = [*map(_cell, values)]
    return cells if len(set(cells)) == len(set(values)) else [*values]


def _shortened(reason: str) -> str:
    line = " ".join(reason.split())
    return line if len(line) <= _LONGEST_SHOWN else f"{line[:_LONGEST_SHOWN]}..."
