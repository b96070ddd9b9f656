"""`storeys`, `baseShear` and `show storeys`. The solver's part is imported on need, to keep the start quick."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import dataclass, field, replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from dsl.errors import TclError
from dsl.values import Value
from interpreter.arrays import Floats, Ints
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command, query
from interpreter.commands.output.pictures import results_of
from interpreter.commands.output.presenting import FILES, Output, analysed, of_last_analysis, present
from interpreter.declaration.arguments import PositiveDof
from interpreter.elements.nodes import dof_number
from interpreter.output.tables.table import Table

if TYPE_CHECKING:
    from interpreter.solver.storeys import Storeys

# Measures some quantities in every mode, and combines each.
Combine = Callable[[Callable[[], Floats]], Floats]
LEVELS = {"-levels": "base level ..."}
_OF_A_RANGE = "Each value is the greatest in size over the range of the loads. They do not occur together."
_ONE_MOMENT = "These are of the last step. For the peaks, put `track storeys` before `analyze`."


@dataclass
class ModalStoreys:
    """While a query is combined over modes, a storey's drift must be read on the same line of nodes in each."""

    combine: Combine
    governing: dict[tuple[int, tuple[float, ...]], Ints] = field(default_factory=dict)
    levels: set[float] = field(default_factory=set)

    def read(self, storeys: "Storeys") -> Floats:
        if (key := (storeys.direction, tuple(storeys.bounds))) not in self.governing:
            self.governing[key] = storeys.governing(self.combine(storeys.modal_reader()))
            self.levels.update(storeys.levels.tolist())
        return storeys.modal_reader()()[self.governing[key]]


@contextmanager
def combining_storeys(context: Context, combine: Combine) -> Iterator[ModalStoreys]:
    modal = context.kept["modal storeys"] = ModalStoreys(combine)
    try:
        yield modal
    finally:
        context.kept.pop("modal storeys", None)


def translation(context: Context, dof: int) -> int:
    """The direction that a script's number or name stands for."""
    if not (nodes := context.domain.nodes):
        raise TclError("there is no model", "Define nodes, elements and supports first.")
    directions = max((node.directions for node in nodes.values()), key=len)
    if (number := dof_number(directions, dof)) > len(directions) or directions[number - 1] > 2:
        raise TclError(f"direction {dof} is not a translation of this model", "Give one such as ux.")
    return directions[number - 1]


def storeys_in(context: Context, direction: int, levels: Sequence[float] = ()) -> "Storeys":
    """A script may ask after every step, so the last ones are kept."""
    from interpreter.solver.storeys import Storeys

    key, state = (direction, tuple(levels)), context.state
    kept = context.kept.get("storeys")
    if not (isinstance(kept, dict) and all(each.structure is state.structure for each in kept.values())):
        kept = context.kept["storeys"] = {}
    if key not in kept:
        kept[key] = Storeys(state, direction, levels)
    found: Storeys = kept[key]
    return found


def each_way(context: Context, dof: int | None, levels: Sequence[float]) -> list["Storeys"]:
    """In one direction, or in all in which the model can sway."""
    from interpreter.solver.storeys import level_directions

    if dof is not None or not context.domain.nodes:
        return [storeys_in(context, translation(context, dof or 1), levels)]
    return [storeys_in(context, each, levels) for each in level_directions(context.state) or [0]]


@query("storeys", aliases=("stories",), extension=True, shown=LEVELS, example="storeys ux")
def storeys(context: Context, direction: PositiveDof, *, levels: tuple[float, ...] = ()) -> Value:
    """Return three values for each storey, from the bottom up: its top level, its drift ratio and its shear.

    The drift ratio is the storey's greatest drift divided by its height. The shear is taken at the bottom of the
    storey. Both are positive under loads in the positive direction.

    The levels are those of the rigid diaphragms. If there are none, they are the heights of the horizontal members, or
    else of the masses. -levels gives them yourself, starting with the base.
    """
    found, modal = storeys_in(context, translation(context, direction), levels), context.kept.get("modal storeys")
    values = modal.read(found) if isinstance(modal, ModalStoreys) else found.greatest(found.read())
    rows: list[Value] = (np.column_stack([found.levels, *values.reshape(2, -1)]) + 0.0).tolist()
    return rows


@query("baseShear", extension=True, example="baseShear ux")
def base_shear(context: Context, direction: PositiveDof) -> float:
    """Return the total force that the elements apply to the supports in one direction. It has the sign of the loads."""
    from interpreter.solver.storeys import base_shears

    shears = base_shears(context.state, [translation(context, direction)])
    return context.repeatable(lambda: float(shears.read()[0]) + 0.0)


def combined_storeys(found: "Storeys", combine: Combine, rule: str) -> Table:
    """Each drift is combined from the modes' drifts, and is not the difference of combined displacements."""
    from interpreter.output.tables.storey_tables import storey_table

    peaks = found.greatest(combine(found.modal_reader()))
    table = storey_table(found, peaks)
    return replace(table, title=f"{table.title}, by {rule}")


def spectrum_storeys(context: Context, dof: int, combine: Combine, rule: str) -> list[Table]:
    """None for a model that is no building."""
    with suppress(TclError):
        return [combined_storeys(storeys_in(context, translation(context, dof)), combine, rule)]
    return []


def tracked_peaks(context: Context, found: "Storeys") -> Table | None:
    """Over the last stage, if it was tracked and is a time history."""
    from interpreter.output.tables.storey_tables import peak_table

    trace = context.trace
    track = trace.tracks.storeys.get(found.direction)
    if track is None or trace.is_static or context.state.applied.mode:
        return None
    steps = track.steps(trace.stage_start)
    if not len(steps.times):
        return None
    table = peak_table(track.storeys, steps.times, steps.values)
    return replace(table, title=f"{table.title}, from time {steps.times[0]:g} to {steps.times[-1]:g}")


def storey_tables(context: Context, ways: Sequence["Storeys"], may_be_peaks: bool = True) -> list[Table]:
    from interpreter.output.tables.scales import Scales
    from interpreter.output.tables.storey_tables import storey_table

    state, tables = analysed(context), []
    scales = Scales(state)
    for found in (each.of(state) for each in ways):
        if may_be_peaks and (peaks := tracked_peaks(context, found)):
            tables.append(peaks)
            continue
        sizes = scales.displacement(found.direction), scales.force(found.direction)
        table = storey_table(found, found.greatest(found.read()), sizes)
        notes = [*table.notes, *[_ONE_MOMENT] * (bool(state.applied.dt) and may_be_peaks)]
        tables += of_last_analysis(state, [replace(table, notes=notes)])
    return tables


def _at_any_section(read: Callable[[], Floats], _: object) -> Floats:
    return read()


def _ranged_tables(context: Context, ways: Sequence["Storeys"], case: str) -> list[Table]:
    """Each line of nodes has its own extremes, and a storey has the greatest of those."""
    from interpreter.commands.analysis.envelopes import Over, envelope_of
    from interpreter.output.tables.storey_tables import storey_table
    from interpreter.solver.envelopes import Readings

    tables, kind = [], "combination" if case in context.domain.combinations else "case"
    with envelope_of(context, Over(case)) as envelope:
        for found in ways:
            read = found.modal_reader()
            least, most = envelope.extremes(Readings(np.array(envelope.read(partial(_at_any_section, read))))).values
            table = storey_table(found, found.greatest(np.where(-least > most * (1 + 1e-9), least, most)))
            tables.append(replace(table, title=f"{table.title}, {kind} {case}", notes=[*table.notes, _OF_A_RANGE]))
    return tables


@command("show storeys", aliases=("storey", "stories"), extension=True, shown=FILES | LEVELS, example="show storeys ux")
def show_storeys(
    context: Context,
    direction: PositiveDof | None = None,
    *,
    case: str | None = None,
    levels: tuple[float, ...] = (),
    output: Output,
) -> None:
    """The drift and the shear of each storey, in one direction or in each, for the last analysis or a -case.

    After a time history that followed `track storeys`, they are the peaks.
    """
    tracked = context.trace.tracks.storeys
    if tracked and not levels:
        levels = tuple(next(iter(tracked.values())).storeys.bounds)
    ways = each_way(context, direction, levels)
    is_as_tracked = all(
        each.direction not in tracked or tracked[each.direction].storeys.bounds == each.bounds for each in ways
    )
    if case is not None and context.domain.ranges_in(case):
        tables = _ranged_tables(context, ways, case)
    else:
        with nullcontext() if case is None else results_of(context, case):
            tables = storey_tables(context, ways, case is None and is_as_tracked)
    present(context, tables, output, named=True)
