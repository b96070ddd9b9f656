"""What every subject of `show` shares: its options, its tags, and the way to the screen or a file."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from dsl.errors import TclError
from dsl.values import Value, to_int, to_list
from interpreter.arrays import Floats
from interpreter.commands.framework.context import Context
from interpreter.domain import model
from interpreter.output.files import write_whole
from interpreter.output.tables.table import Table
from interpreter.output.wording import significant
from interpreter.solver.state import State

if TYPE_CHECKING:
    from interpreter.output.explain.document import Block
    from interpreter.output.tables.matrix import Matrix

# For the `shown` of a declaration.
FILES = {"-csv": "file", "-json": "file"}
_LARGEST_MATRIX = 60
_EVERY_ROW = "Add -all to see them all, or save them with -csv file."


@dataclass(frozen=True)
class Output:
    """-csv and -json save the tables in place of showing them. -all shows every row of a long one."""

    csv: str | None = None
    json: str | None = None
    all: bool = False

    @property
    def saves(self) -> bool:
        return self.csv is not None or self.json is not None

    @property
    def is_complete(self) -> bool:
        return self.all or self.saves


class HostedContext(Context):
    """For a Python program, which may want the tables themselves and not their text."""

    # If set, it gets each table that would be shown: with every digit, and again with its round-off as 0.
    on_table: Callable[[Table, Table], None] | None = None
    # If set, it gets the working of each `explain` that would be shown.
    on_working: Callable[[Sequence["Block"]], None] | None = None


def tags_in(words: Sequence[Value], table: model.Table[Any]) -> list[int]:
    """A word may be a list of tags. Each must exist."""
    tags = list(dict.fromkeys(to_int(item) for word in words for item in to_list(word)))
    for tag in tags:
        _ = table[tag]
    return tags


def analysed(context: Context) -> State:
    if not context.state.is_analysed:
        raise TclError("the model has not been analysed, so it has no results to show", "Run `analyze` first.")
    return context.state


def of_last_analysis(state: State, tables: Sequence[Table]) -> list[Table]:
    """With the case, the load factor or the time in each title, and a warning if the model has changed since."""
    case = state.applied.case
    if state.applied.mode:
        which = f", mode {state.applied.mode} of the spectrum"
    elif case is not None:
        which = f", {'combination' if case in state.domain.combinations else 'case'} {case}"
    else:
        is_factor = not state.applied.dt and state.time in state.applied.factors
        at = f", at {'load factor' if is_factor else 'time'} {significant(state.time)}"
        which = "" if abs(state.time - 1) < 1e-12 else at
    which += ", second order" * state.is_second_order
    stale = ["OUT OF DATE: the model has been edited since it was analysed. Run `analyze` again."] * state.is_outdated
    return [replace(table, title=table.title + which, notes=[*table.notes, *stale]) for table in tables]


def headed(context: Context, table: Table) -> Table:
    """With the model's units, for a reader. Files and programs get the plain names of the columns."""
    if context.unit_system is None:
        return table
    from interpreter.output.tables.headings import with_units

    return with_units(table, context.unit_system)


def present(context: Context, tables: Sequence[Table], output: Output, *, named: bool = False) -> None:
    """Show tables, or save them. A long one is summed up, unless the script `named` what it wants to see."""
    from interpreter.output.tables.extremes import cleaned, summarised

    if output.saves:
        _save(context, tables, output)
        return
    shown = tables if named or output.all else [summarised(table, _EVERY_ROW) for table in tables]
    if isinstance(context, HostedContext) and context.on_table:
        for table in shown:
            context.on_table(table, headed(context, cleaned(table)))
        return
    from interpreter.output.tables.layout import render

    console = context.console()
    for table in shown:
        render(headed(context, table), console)


def present_matrix(context: Context, matrix: "Matrix", output: Output, notes: Sequence[str] = ()) -> None:
    from interpreter.output.tables.matrix import render_matrix, without_round_off

    def as_table(values: Floats) -> Table:
        rows = [[label, *row] for label, row in zip(matrix.row_labels, values.tolist(), strict=True)]
        return Table(matrix.title, ["dof", *matrix.column_labels], rows, notes)

    height, width = len(matrix.row_labels), len(matrix.column_labels)
    if output.saves:
        _save(context, [as_table(matrix.values)], output)
    elif height > _LARGEST_MATRIX and not output.all:
        note = f"It has {height} rows and {width} columns. {_EVERY_ROW}"
        present(context, [Table(matrix.title, [], [], [note])], output)
    elif isinstance(context, HostedContext) and context.on_table:
        context.on_table(as_table(matrix.values), as_table(without_round_off(matrix.values)))
    else:
        console = context.console()
        render_matrix(matrix, console)
        for line in (*notes, ""):
            console.print(line)


def _save(context: Context, tables: Sequence[Table], output: Output) -> None:
    from interpreter.output.tables.saving import csv_text, json_text

    files = [(name, text) for name, text in ((output.csv, csv_text), (output.json, json_text)) if name is not None]
    for path in (context.tcl.path(name) for name, _ in files):
        # Checked first, so that a slip in the second name leaves the first file alone.
        if os.path.isdir(path) or not os.path.isdir(path.parent):
            cause = "it is a folder" if os.path.isdir(path) else "its folder does not exist"
            raise TclError(f'cannot write "{path}": {cause}', "Name a file in a folder that exists.")
    for name, text_of in files:
        write_whole(context.tcl.path(name), text_of(tables))
    context.tcl.channels.wrote_file = True
