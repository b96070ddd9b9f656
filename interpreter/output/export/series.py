"""Time series and ground motions."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from interpreter.declaration.exporter import Word, Words, flag, option
from interpreter.domain import series
from interpreter.domain.ground_motion import INTEGRATION_STEP, GroundMotion
from interpreter.domain.series import TimeSeries
from interpreter.output.export.script import Script


def _wave(s: series.Periodic) -> Words:
    return type(s).__name__, s.start, s.end, s.period, *option("-shift", s.shift), *option("-zeroShift", s.offset)


# All but -factor, which each has.
_WORDS: dict[type[TimeSeries], Callable[[Any], Words]] = {
    series.Constant: lambda s: ("Constant",),
    series.LinearSeries: lambda s: ("Linear",),
    series.Rectangular: lambda s: ("Rectangular", s.start, s.end),
    series.Trig: _wave,
    series.Triangle: _wave,
    series.Pulse: lambda s: (*_wave(s), "-width", s.width),
    series.Ramp: lambda s: ("Ramp", s.start, s.duration, "-smooth", s.smoothness, *option("-offset", s.offset)),
    series.EvenPath: lambda s: (
        *("Path", "-dt", s.dt, "-values", [*s.values]),
        *(*option("-startTime", s.start), *flag("-useLast", s.use_last)),
    ),
    series.TimedPath: lambda s: ("Path", "-time", [*s.times], "-values", [*s.values]),
}


def series_tag(script: Script, record: Any) -> int:
    return script.define("timeSeries", record, (*_WORDS[type(record)](record), *option("-factor", record.factor, 1)))


def is_unlike_opensees(record: TimeSeries) -> bool:
    """OpenSees' Trig is 0 throughout if it is raised by more than its amplitude."""
    return isinstance(record, series.Trig) and abs(record.offset) > abs(record.factor)


def motion_words(script: Script, motion: GroundMotion) -> list[Word]:
    words = [word for name, record in motion.given.items() for word in (name, series_tag(script, record))]
    return [*words, *["-int", "Simpson"] * motion.by_simpson, *option("-dtInt", motion.dt, INTEGRATION_STEP)]
