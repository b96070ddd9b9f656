"""Time series."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from typing import Annotated, Any

from dsl.errors import TclError
from dsl.values import Value, as_number, to_list, to_text
from interpreter.commands.diagnostics.differences.series import PATH_FACT, PATH_FILE, RAISED_SINE
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command, family
from interpreter.commands.framework.kinds import KINDS
from interpreter.commands.loads.series_ends import watch_ends
from interpreter.commands.loads.series_files import Layout, Record, read_record
from interpreter.declaration.arguments import BadWord, Fraction, Kind, Positive, Tag
from interpreter.domain import series
from interpreter.domain.series import TimeSeries


def _read_series(context: Context, word: Value) -> Any:
    """A tag, or a series written in place such as "Linear -factor 2"."""
    if as_number(word) is not None:
        return KINDS[TimeSeries].read(context, word)
    if not (words := to_list(word)):
        raise BadWord("a time series")
    kind, *rest = words
    forms = family("timeSeries").forms_of(to_text(kind))
    numbers = next((n for n, item in enumerate(rest) if as_number(item) is None), len(rest))
    has_tag = numbers >= forms[0].least
    return forms.make_untagged(context, context.domain.series, rest[has_tag:])


Series = Annotated[TimeSeries, Kind(_read_series, numeric=False)]


def _declare(name: str, example: str, *aliases: str) -> Callable[[Callable[..., None]], Callable[..., None]]:
    kind = name.removeprefix("timeSeries ")
    synonyms = {"-dT": "-dt"} if kind == "Path" else {"-fact": "-factor", "-phaseShift": "-shift"}
    return command(
        name,
        aliases=aliases,
        synonyms=synonyms,
        reads="loosely" if kind in ("Linear", "Constant") else "exactly",
        example=f"{name} 9 {example}".strip(),
    )


def _add(context: Context, tag: int, record: TimeSeries) -> None:
    context.domain.define(context.domain.series, tag, record)
    if isinstance(record, series.Bounded):
        watch_ends(context, record, context.tcl.site)


@_declare("timeSeries Linear", "", "LinearSeries")
def linear(context: Context, tag: Tag, *, factor: float = 1.0) -> None:
    """A factor proportional to time."""
    _add(context, tag, series.LinearSeries(factor))


@_declare("timeSeries Constant", "-factor 1.5", "ConstantSeries")
def constant(context: Context, tag: Tag, *, factor: float = 1.0) -> None:
    """A factor that does not change."""
    _add(context, tag, series.Constant(factor))


@_declare("timeSeries Rectangular", "0 2")
def rectangular(context: Context, tag: Tag, start: float, end: float, *, factor: float = 1.0) -> None:
    """A constant factor between two times, and 0 outside them."""
    _add(context, tag, series.Rectangular(start, end, factor))


@dataclass(frozen=True)
class Wave:
    factor: float = 1.0
    shift: float = 0.0
    zero_shift: float = 0.0


@_declare("timeSeries Trig", "0 10 0.8", "Sine", "TrigSeries", "SineSeries")
def trig(context: Context, tag: Tag, start: float, end: float, period: Positive, *, wave: Wave) -> None:
    """A sine wave between two times. -shift is in radians."""
    _add(context, tag, series.Trig(start, end, period, wave.shift, wave.factor, wave.zero_shift))
    if abs(wave.zero_shift) > abs(wave.factor) > 0:
        context.differs(RAISED_SINE)


@_declare("timeSeries Triangle", "0 10 0.8", "TriangleSeries")
def triangle(context: Context, tag: Tag, start: float, end: float, period: Positive, *, wave: Wave) -> None:
    """A triangular wave between two times. -shift is a time."""
    _add(context, tag, series.Triangle(start, end, period, wave.shift, wave.factor, wave.zero_shift))


@_declare("timeSeries Pulse", "0 10 0.8 -width 0.3", "PulseSeries")
def pulse(
    context: Context, tag: Tag, start: float, end: float, period: Positive, *, width: Fraction = 0.5, wave: Wave
) -> None:
    """A pulse in each period, between two times. -width is a fraction of the period."""
    _add(context, tag, series.Pulse(start, end, period, wave.shift, wave.factor, wave.zero_shift, width))


@_declare("timeSeries Ramp", "0 2 -smooth 0.5", "RampSeries")
def ramp(
    context: Context,
    tag: Tag,
    start: float,
    duration: Positive,
    *,
    smooth: Fraction = 0.0,
    offset: float = 0.0,
    factor: float = 1.0,
) -> None:
    """A factor that rises from 0 to -factor over the given duration. -smooth rounds the corners of the ramp."""
    _add(context, tag, series.Ramp(start, duration, smooth, offset, factor))


@_declare("timeSeries Path", "-dt 0.5 -values {0 1 -1 0}", "Series")
def path(
    context: Context,
    tag: Tag,
    *,
    dt: Positive | None = None,
    values: tuple[float, ...] = (),
    time: tuple[float, ...] = (),
    file_path: str = "",
    file_time: str = "",
    factor: float = 1.0,
    use_last: bool = False,
    prepend_zero: bool = False,
    start_time: float = 0.0,
    layout: Layout,
    fact: float | None = None,
    file: str = "",
) -> None:
    """A factor that follows given values, joined by straight lines.

    Give the values with -values, or in a file with -filePath. Give a constant step between them with -dt, or their
    times with -time or -fileTime. After the last value the factor is 0. With -dt and -useLast, it keeps the last value.

    -filePath also reads a PEER record (.AT2) unchanged, and takes the time step from its header. If the file is a
    table, -column chooses the column of values and -timeColumn the column of times, counted from 1. -skipLines skips a
    header.

    -fact means -factor, and -file means -filePath. If -file is given without -dt, each line of the file has a time and
    a value.
    """
    name = file_path or file
    if values and name:
        context.warn(f'"{name}" is not read, as in OpenSees, since -values is given too. Leave one of them out')
        name = ""
    if layout != Layout() and not name:
        raise TclError("-column, -timeColumn and -skipLines need a file", "Name it with -filePath.")
    if layout.time_column and (dt or time or file_time):
        raise TclError("a Path series with -timeColumn has its times", "Leave out -dt, -time and -fileTime.")
    is_paired = bool(file and not (file_path or dt or time or file_time))
    record = read_record(context, name, layout, dt, is_paired) if name else Record([*values])
    points = record.values
    times = read_record(context, file_time, Layout()).values if file_time else [*(time or record.times)]
    if dt is None and not times:
        dt = record.dt
    elif dt and record.dt and not math.isclose(dt, record.dt, rel_tol=1e-6):
        context.warn(f'-dt {dt:g} is used, but the header of "{name}" gives a time step of {record.dt:g}')
    if not points or (dt is None and not times):
        raise TclError("a Path series needs -values or -filePath, and -dt, -time, -fileTime or -timeColumn")
    scale = factor if fact is None else fact
    if dt is not None:
        if any(not math.isclose(given, start_time + n * dt, abs_tol=1e-3 * dt) for n, given in enumerate(times)):
            context.warn(f"the times are ignored, as in OpenSees, since -dt {dt:g} is given too. Leave one of them out")
        _add(context, tag, series.EvenPath([0.0] * prepend_zero + points, dt, start_time, scale, use_last))
    else:
        if len(times) != len(points) or any(later < earlier for earlier, later in pairwise(times)):
            counts = f"it has {len(times)} and {len(points)}"
            raise TclError(f"a Path series needs one time for each value, in order: {counts}")
        _warn_of_unused(context, use_last and bool(points[-1]), prepend_zero and bool(points[0]), start_time)
        _add(context, tag, series.TimedPath(points, times, scale))
    if scale != factor:
        context.differs(PATH_FACT)
    if name and not file_path:
        context.differs(PATH_FILE)


def _warn_of_unused(context: Context, use_last: bool, prepend_zero: bool, start_time: float) -> None:
    for option, matters, remedy in (
        ("-useLast", use_last, "The factor ends at 0. To hold the last value, repeat it at a later time"),
        ("-prependZero", prepend_zero, "Start the values with 0, at an earlier time"),
        ("-startTime", start_time, "Add it to each time"),
    ):
        if matters:
            context.warn(f"{option} is ignored with a list of times, as in OpenSees. {remedy}")
