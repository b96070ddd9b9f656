"""Reading the clock, timing and waiting. The calendar is imported on need, since few scripts ask for dates."""

from __future__ import annotations

import os
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

from dsl.builtins.registry import Ensemble, builtin, choose
from dsl.errors import TclError, not_supported, wrong_arguments
from dsl.values import Value, as_number, to_boolean, to_int, to_text

if TYPE_CHECKING:
    from datetime import tzinfo

    from dsl.interp import Interp

clock = Ensemble("clock")

_ZONE_OPTIONS = ("-gmt", "-locale", "-timezone")
_ZONE_USAGE = "?-gmt boolean? ?-locale LOCALE? ?-timezone ZONE?"
_FORMAT_USAGE = f"clockval ?-format string? {_ZONE_USAGE}"
_SCAN_USAGE = f"string ?-base seconds? ?-format string? {_ZONE_USAGE}"
_ENGLISH_LOCALES = ("", "c", "current", "system", "en", "en_us")


@clock.sub("seconds")
def seconds(interp: Interp) -> Value:
    return time.time_ns() // 10**9


@clock.sub("milliseconds")
def milliseconds(interp: Interp) -> Value:
    return time.time_ns() // 10**6


@clock.sub("microseconds")
def microseconds(interp: Interp) -> Value:
    return time.time_ns() // 10**3


@clock.sub("clicks", "?-switch?")
def clicks(interp: Interp, unit: Value = "-microseconds") -> Value:
    coarse = choose(unit, ("-milliseconds", "-microseconds")) == "-milliseconds"
    return milliseconds(interp) if coarse else microseconds(interp)


@clock.sub("format", _FORMAT_USAGE)
def format_(interp: Interp, moment: Value, *words: Value) -> Value:
    from dsl.values import dates

    options = _options(words, ("-format", *_ZONE_OPTIONS), f"clock format {_FORMAT_USAGE}")
    with _within_calendar():
        local = dates.local_time(to_int(moment), _zone(interp, options))
        return dates.format_time(local, to_text(options.get("-format", "%a %b %d %H:%M:%S %Z %Y")))


@clock.sub("scan", _SCAN_USAGE)
def scan(interp: Interp, text: Value, *words: Value) -> Value:
    from dsl.values.datescan import scan_time

    options = _options(words, ("-base", "-format", *_ZONE_OPTIONS), f"clock scan {_SCAN_USAGE}")
    if "-format" not in options:
        raise not_supported("clock scan without -format", "Say how the date is written: -format {%Y-%m-%d %H:%M:%S}")
    base = to_int(options.get("-base", seconds(interp)))
    with _within_calendar():
        return scan_time(to_text(text), to_text(options["-format"]), base, _zone(interp, options))


@clock.sub("add", "clockval ?arg ...?")
def add(interp: Interp, moment: Value, *words: Value) -> Value:
    from dsl.values import dates

    usage = f"clock add clockval ?number units?... {_ZONE_USAGE}"
    if len(words) % 2:
        raise wrong_arguments(usage)
    pairs = list(zip(words[::2], words[1::2], strict=True))
    steps = [pair for pair in pairs if isinstance(as_number(pair[0]), int)]
    options = _options([word for pair in pairs if pair not in steps for word in pair], _ZONE_OPTIONS, usage)
    result, zone = to_int(moment), _zone(interp, options)
    with _within_calendar():
        for count, unit in steps:
            result = dates.add(result, to_int(count), to_text(unit), zone)
    return result


def _options(words: Sequence[Value], names: Sequence[str], usage: str) -> dict[str, Value]:
    if len(words) % 2:
        raise wrong_arguments(usage)
    options = {choose(word, names): value for word, value in zip(words[::2], words[1::2], strict=True)}
    if "-gmt" in options and "-timezone" in options:
        raise TclError("cannot use -gmt and -timezone in same call")
    if (locale := to_text(options.get("-locale", ""))).lower() not in _ENGLISH_LOCALES:
        raise not_supported(f'locale "{locale}"', "Dates are in English. Leave out -locale.")
    return options


def _zone(interp: Interp, options: dict[str, Value]) -> tzinfo | None:
    from dsl.values.dates import find_zone

    def setting(name: str) -> str:
        return to_text(interp.read(f"::env({name})") or "")

    if to_boolean(options.get("-gmt", 0)):
        return find_zone("GMT")
    # The C library has read the process's own TZ already.
    changed = setting("TZ") if setting("TZ") != os.environ.get("TZ") else ""
    return find_zone(to_text(options.get("-timezone", "")) or setting("TCL_TZ") or changed)


@contextmanager
def _within_calendar() -> Iterator[None]:
    try:
        yield
    except (OverflowError, ValueError, OSError):
        raise not_supported("a date before 1753 or after 9999", "A clock value counts seconds from 1970.") from None


@builtin("time", "command ?count?")
def time_(interp: Interp, script: Value, count: Value = 1) -> Value:
    repeats, code = to_int(count), interp.script(script)
    start = time.perf_counter_ns()
    for _ in range(repeats):
        code()
    elapsed = (time.perf_counter_ns() - start) // 1000
    return [elapsed / repeats if repeats > 1 else elapsed * (repeats == 1), "microseconds", "per", "iteration"]


@builtin("after", "option ?arg ...?")
def after(interp: Interp, delay: Value, *script: Value) -> Value:
    wait = as_number(delay)
    if not isinstance(wait, int) and delay not in ("cancel", "idle", "info"):
        raise TclError(f'bad argument "{to_text(delay)}": must be cancel, idle, info, or an integer')
    if script or not isinstance(wait, int):
        raise not_supported("running a script later with after", "There is no event loop. `after ms` only waits.")
    interp.channels.flush_stdout()
    time.sleep(max(wait, 0) / 1000)
    return ""


@builtin("update", "?idletasks?")
def update(interp: Interp, what: Value = "idletasks") -> Value:
    choose(what, ["idletasks"])
    return ""  # no event is ever waiting
