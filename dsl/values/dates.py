"""The Gregorian calendar as `clock` writes it and counts in it. A zone of None is the machine's own."""

from __future__ import annotations

import re
from calendar import monthrange
from collections.abc import Callable
from datetime import UTC, datetime, timedelta, timezone, tzinfo

from dsl.errors import TclError

# Spelt out, since the C library's names follow the machine's language.
MONTHS = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)
WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
JULIAN_DAY_OF_ORDINAL_0 = 1721425
GROUP = re.compile(r"%[EO]?(.)", re.S)

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
# Before this year Tcl may count in the Julian calendar.
_FIRST_YEAR = 1753
_SECONDS = {"hour": 3600, "minute": 60, "second": 1}
_SHORTHANDS = {
    "c": "%a %b %e %H:%M:%S %Y",
    "+": "%a %b %e %H:%M:%S %Z %Y",
    "D": "%m/%d/%Y",
    "x": "%m/%d/%Y",
    "T": "%H:%M:%S",
    "X": "%H:%M:%S",
    "R": "%H:%M",
    "r": "%I:%M:%S %P",
    "h": "%b",
    "n": "\n",
    "t": "\t",
}
_FIELDS: dict[str, Callable[[datetime], object]] = {
    "a": lambda time: WEEKDAYS[time.weekday()][:3],
    "A": lambda time: WEEKDAYS[time.weekday()],
    "b": lambda time: MONTHS[time.month - 1][:3],
    "B": lambda time: MONTHS[time.month - 1],
    "C": lambda time: time.year // 100,
    "e": lambda time: f"{time.day:2}",
    "g": lambda time: f"{time.isocalendar().year % 100:02}",
    "J": lambda time: time.toordinal() + JULIAN_DAY_OF_ORDINAL_0,
    "k": lambda time: f"{time.hour:2}",
    "l": lambda time: f"{time.hour % 12 or 12:2}",
    "N": lambda time: f"{time.month:2}",
    "p": lambda time: "AM" if time.hour < 12 else "PM",
    "P": lambda time: "am" if time.hour < 12 else "pm",
    "s": lambda time: int(time.timestamp()),
}
_AS_IN_C = "dGHIjmMSuUVwWyYzZ%"


def find_zone(name: str) -> tzinfo | None:
    """The zone that +0530, UTC+3 or :Europe/Rome names."""
    bare = name.removeprefix(":")
    if bare in ("", "localtime"):
        return None
    if bare.upper() in ("GMT", "UTC", "Z"):
        return timezone(timedelta(), bare)
    if match := re.fullmatch(r"([A-Za-z]{3,}|(?=[+-]))([+-]?)([01]?\d|2[0-3])(?::?(\d\d))?(?::?(\d\d))?", name):
        label, sign, hours, minutes, seconds = match.groups("0")
        offset = timedelta(hours=int(hours), minutes=int(minutes), seconds=int(seconds))
        # After a label, as in POSIX, offsets count westwards.
        return timezone(-offset if (sign == "-") != bool(label) else offset, label or name)
    from zoneinfo import ZoneInfo

    try:
        return ZoneInfo(bare)
    except (KeyError, ValueError, OSError):
        shown = name if name == bare else f'"{name}"'
        raise TclError(f"time zone {shown} not found", "Give an offset such as -0800, or Region/City.") from None


def local_time(seconds: int, zone: tzinfo | None) -> datetime:
    return _gregorian((_EPOCH + timedelta(seconds=seconds)).astimezone(zone))


def clock_value(wall_time: datetime, zone: tzinfo | None) -> int:
    """The moment at which the zone's clocks show that time: the first, if they show it twice."""
    return int(_gregorian(wall_time).replace(tzinfo=zone, fold=0).timestamp())


def _gregorian(time: datetime) -> datetime:
    if time.year < _FIRST_YEAR:
        raise OverflowError(time)
    return time


def spell_out(template: str) -> str:
    """A format without the groups that stand for several others."""
    return GROUP.sub(lambda group: _SHORTHANDS.get(group[1], group[0]), template)


def format_time(time: datetime, template: str) -> str:
    def field(group: re.Match[str]) -> str:
        if group[1] in _FIELDS:
            return str(_FIELDS[group[1]](time))
        return time.strftime(f"%{group[1]}") if group[1] in _AS_IN_C else group[0]

    return GROUP.sub(field, spell_out(template))


def add(seconds: int, count: int, unit: str, zone: tzinfo | None) -> int:
    """Days and longer units keep the time of day, across a change to summer time too."""
    singular = unit.removesuffix("s")
    if singular in _SECONDS:
        return seconds + count * _SECONDS[singular]
    time = local_time(seconds, zone)
    if singular in ("day", "week"):
        return clock_value(time + timedelta(days=count * (7 if singular == "week" else 1)), zone)
    if singular not in ("month", "year"):
        raise TclError(f'unknown unit "{unit}", must be  years, months, weeks, days, hours, minutes or seconds')
    year, month = divmod(time.year * 12 + time.month - 1 + count * (12 if singular == "year" else 1), 12)
    return clock_value(time.replace(year, month + 1, min(time.day, monthrange(year, month + 1)[1])), zone)
