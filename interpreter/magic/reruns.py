"""A cell that runs again starts from the model that it found before, so that its loads and steps do not add up."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from dsl import Interp
from dsl.values import Value
from interpreter.commands.framework.context import Context
from interpreter.errors import listed
from interpreter.repl.restore_points import RestorePoint, Version


class Cell(NamedTuple):
    """`identity` stays the same when the cell is edited. Some programs that run notebooks do not give one."""

    name: str
    text: str
    identity: str | None


class _Watch(Version):
    """It also sees an edit of the state, such as `setNodeDisp`."""

    def _read(self) -> tuple[list[object], list[object]]:
        objects, numbers = super()._read()
        return objects, [*numbers, self._context.state.edits]


class _Run(NamedTuple):
    cell: Cell
    before: RestorePoint
    # How many rows each recorder had.
    rows: dict[int, int]
    # It began with no model, or wiped the one that it found.
    has_own_model: bool


class Reruns:
    def __init__(self, context: Context) -> None:
        self._context = context
        # Those that changed the model, in their order.
        self._runs: list[_Run] = []
        self._since_last_run = _Watch(context)
        self._since_cell_began: _Watch | None = None
        commands = context.tcl.root.commands
        self._set_space, self._wipe = commands["model"], commands["wipe"]
        commands["model"] = self._model
        context.tcl.commands_changed()

    @contextmanager
    def running(self, cell: Cell) -> Iterator[None]:
        context = self._context
        if earlier := [n for n, run in enumerate(self._runs) if _is_same(run, cell)]:
            self._go_back(earlier[-1])
        rows = {tag: recorder.rows for tag, recorder in context.recorders.items()}
        before, watch, domain = RestorePoint.take(context), _Watch(context), context.domain
        self._since_cell_began = watch
        try:
            yield
        finally:
            self._since_cell_began = None
            if not watch.is_current:
                has_own_model = context.domain is not domain or not before.snapshot.domain.nodes
                self._runs.append(_Run(cell, before, rows, has_own_model))
                self._since_last_run = _Watch(context)

    def _go_back(self, index: int) -> None:
        context, (run, *later) = self._context, self._runs[index:]
        lost = [each.cell.name for each in later] + ["%kingpost or Python"] * (not self._since_last_run.is_current)
        run.before.restore(context)
        del self._runs[index:]
        self._since_last_run = _Watch(context)
        if run.has_own_model:
            return
        if lost:
            context.say(
                f"note: this cell starts again from the model that it found before, without the later changes by "
                f"{listed(lost)}. If it needs them, run the cells again in their order, from the model's first cell."
            )
        recorders = context.recorders
        if run.rows.keys() - recorders.keys():
            context.say("note: recorders that were closed stay closed. Run the cell that defines them again.")
        if names := [f'"{each.name}"' for tag, each in recorders.items() if each.rows > run.rows.get(tag, 0)]:
            context.say(
                f"warning: the rows of this cell's earlier run are still in {listed(names)}, and new rows follow them. "
                "For clean files, run the cell that defines the recorders again."
            )

    def _model(self, interp: Interp, words: list[Value]) -> Value:
        """A cell that begins by asking for the kind of model that there is already can only mean a new one."""
        domain, watch = self._context.domain, self._since_cell_began
        is_first, space = watch and watch.is_current, (domain.ndm, domain.directions)
        result = self._set_space(interp, words)
        if is_first and domain.nodes and space == (domain.ndm, domain.directions):
            self._wipe(interp, [])
            self._set_space(interp, words)
            self._context.note("this cell begins with `model`, so it starts a new model, as if after `wipe`")
        return result


def _is_same(run: _Run, cell: Cell) -> bool:
    """The same text may be meant twice, as `analyze 10` may, but not if it has built a model from nothing."""
    if cell.identity and cell.identity == run.cell.identity:
        return True
    return cell.text == run.cell.text and not run.before.snapshot.domain.nodes
