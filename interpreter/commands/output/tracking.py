"""`track`: results to keep for each step, and the pictures of one against another."""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from dsl.errors import TclError, nearest
from dsl.values import Value, as_number, to_list, to_text
from interpreter.arrays import Floats
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command, query
from interpreter.commands.output.pictures import SHOWN, Page, deliver
from interpreter.commands.queries.storey_queries import LEVELS, each_way
from interpreter.declaration.arguments import PositiveDof, Script
from interpreter.output.recorders.tracks import StoreyTrack

LABELS = SHOWN | {"-xlabel": "text", "-ylabel": "text"}
_BUILT_IN = ("time", "step")
_MOST_TRACKED = 100
_EXAMPLE = "track sway {nodeDisp 3 ux}; track shear {baseShear ux}; analyze"


class Series(NamedTuple):
    name: str
    values: Floats
    notes: tuple[str, ...] = ()


def _number(context: Context, name: str, script: Value) -> float:
    if context.kept.get("tracking"):
        raise TclError(f'the query of "{name}" takes a step', "It should only ask for results.")
    revision, context.kept["tracking"], tcl = context.domain.revision, True, context.tcl
    try:
        result = tcl.nested(partial(tcl.eval, script), tcl.global_frame)
    finally:
        context.kept["tracking"] = False
    if context.domain.revision != revision:
        raise TclError(f'the query of "{name}" changes the model', "It should only ask for results.")
    items = to_list(result)
    if len(items) != 1 or (number := as_number(items[0])) is None:
        hint = "Of several numbers, pick one: {lindex [eleResponse 1 localForce] 2}"
        raise TclError(f'the query of "{name}" must give one number, not "{to_text(result)[:60]}"', hint)
    return float(number)


def _forgiving(read: Callable[[], float], name: str, warn: Callable[[str], None]) -> float:
    """A long run should not stop because an element that it watched has been removed."""
    try:
        return read()
    except TclError as error:
        warn(f'"{name}" has no value at some steps: {error.message}')
        return math.nan


@command("track", extension=True, example="track sway {nodeDisp 3 ux}")
def track(context: Context, name: str, query: Script) -> None:
    """Keep the value of a query after each later step, under a name that `plot xy` and `tracked` can use.

    The query can use global variables. It runs between the steps, so it is slower than a recorder.
    """
    queries = context.trace.tracks.queries
    if name in _BUILT_IN or as_number(name) is not None:
        raise TclError(f'"{name}" cannot name a query', "time, step and numbers have their own meanings.", word=1)
    if name not in queries.queries and len(queries.queries) >= _MOST_TRACKED:
        raise TclError(f"{_MOST_TRACKED} queries are tracked already", "For more results, use a recorder.")
    read = partial(_number, context, name, query)
    read()
    queries.name(name, partial(_forgiving, read, name, partial(context.warn, site=context.tcl.site)))


@command("track storeys", aliases=("stories",), extension=True, shown=LEVELS, example="track storeys")
def track_storeys(context: Context, direction: PositiveDof | None = None, *, levels: tuple[float, ...] = ()) -> None:
    """Keep the drifts and shears of the storeys in the steps to come, so that `show storeys` has their peaks."""
    warn = partial(context.warn, site=context.tcl.site)
    found = {each.direction: StoreyTrack(each, warn) for each in each_way(context, direction, levels)}
    context.trace.tracks.storeys.update(found)


def _tracked(context: Context, name: str, every_stage: bool) -> Series:
    trace = context.trace
    names = [*trace.tracks.queries.queries]
    if name not in (*names, *_BUILT_IN) or not names:
        known = f"{nearest(name, names)} There are: {', '.join([*names, *_BUILT_IN])}.".strip()
        hint = known if names else "Name it before `analyze`, as in: track sway {nodeDisp 3 ux}"
        raise TclError(f'nothing is tracked as "{name[:60]}"', hint)
    steps = trace.tracks.queries.steps(0 if every_stage else trace.stage_start)
    column = steps.times if name == "time" else steps.numbers * 1.0
    values = steps.values[:, names.index(name)] if name in names else column - (name == "step") * column[:1].sum()
    if np.isnan(values).all():
        raise TclError(f'no step has been taken since "{name}" was named', "Put `track` before `analyze`.")
    notes = ["Thinned to save memory: the peaks are among the steps kept."] * steps.is_thinned
    if len(trace.tracks.queries.steps().times) > len(values):
        notes.append("The last stage of the analysis: -all adds those before it.")
    return Series(name, values, tuple(notes))


@query("tracked", extension=True, example=f"{_EXAMPLE}; tracked sway")
def tracked(context: Context, name: str, *, all_: bool = False) -> Value:
    """Return the values of a tracked query in the last stage of the analysis, or with -all in every stage.

    The names `time` and `step` give the times and the numbers of the same steps.
    """
    values = _tracked(context, name, all_).values
    return [*values[~np.isnan(values)].tolist()]


def _series(context: Context, word: Value, axis: str, every_stage: bool) -> Series:
    if isinstance(word, str) and word in context.trace.tracks.queries.queries:
        return _tracked(context, word, every_stage)
    items = to_list(word)
    numbers = [as_number(item) for item in items]
    if numbers == [None] or (numbers and all(number is None for number in numbers)):
        return _tracked(context, to_text(word), every_stage)
    for item, number in zip(items, numbers, strict=True):
        if number is None or not abs(number) < 1e150:
            raise TclError(f'the list of {axis} has "{to_text(item)[:40]}", which is not a number that can be drawn')
    if not items:
        raise TclError(f"the list of {axis} is empty", "Give a list of numbers, or a name from `track`.")
    return Series(axis, np.array(numbers, dtype=float))


@command(
    "plot xy", extension=True, shown=LABELS | {"more": "..."}, example=f"{_EXAMPLE}; plot xy sway shear -file loop.svg"
)
def plot_xy(
    context: Context,
    x: Script,
    y: Script,
    *more: Script,
    xlabel: str | None = None,
    ylabel: str | None = None,
    all_: bool = False,
    page: Page,
) -> str:
    """One or more results against another. Each is a name from `track`, `time`, `step`, or a list of numbers.

    A tracked query has the steps since the time was last set. -all adds the stages before that.
    """
    from interpreter.output import plots

    across = _series(context, x, "x", all_)
    ups = [_series(context, each, f"y{n}" if more else "y", all_) for n, each in enumerate((y, *more), 1)]
    for up in ups:
        if len(up.values) != len(across.values):
            counts = f'"{across.name}" has {len(across.values)} values, and "{up.name}" has {len(up.values)}'
            raise TclError(counts, "Give as many of one as of the other.")
    notes = [*dict.fromkeys(note for each in (across, *ups) for note in each.notes)]
    lines = [(up.name, up.values) for up in ups]
    return deliver(context, plots.xy(page.look, across.values, lines, xlabel or across.name, ylabel, notes), page, "xy")
