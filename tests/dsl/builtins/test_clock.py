"""Dates, timing and waiting. The tables hold what tclsh 8.6.13 gives."""

import time

import pytest

from dsl.errors import TclError

RESULTS = [
    ("clock format 0 -gmt 1", "Thu Jan 01 00:00:00 GMT 1970"),
    ("clock format 1700000000 -gmt 1 -format {%Y-%m-%d %T %j %a %B %e}", "2023-11-14 22:13:20 318 Tue November 14"),
    (
        "clock format 1000000 -gmt 1 -format {%c|%D|%r|%l%p|%N|%J|%F|%%}",
        "Mon Jan 12 13:46:40 1970|01/12/1970|01:46:40 pm| 1PM| 1|2440599|%F|%",
    ),
    ("clock format 1609459200 -gmt 1 -format {%G-W%V-%u %U %W %y %C %s}", "2020-W53-5 00 00 21 20 1609459200"),
    ("clock format -86400 -timezone +0530", "Wed Dec 31 05:30:00 +0530 1969"),
    ("set env(TZ) UTC+3; clock format 0 -format {%H %z}", "21 -0300"),
    ("clock add 1706659200 1 month -gmt 1", "1709164800"),
    ("clock add 1709164800 -1 year 2 weeks 3 hours -gmt 1", "1678762800"),
    ("clock scan {1994-01-17 04:30:55} -format {%Y-%m-%d %H:%M:%S} -timezone -0800", "758809855"),
    ("clock scan {may 18, 40 8:37 PM} -format {%B %d, %y %I:%M %p} -gmt 1", "-934773780"),
    ("clock scan 2023-02-30T00:00+0100 -format %Y-%m-%dT%R%z", "1677711600"),
    ("clock scan 12:30 -format %R -base 5000000 -gmt 1", "4969800"),
    ("clock scan 2020-W53-5 -format %G-W%V-%u -gmt 1", "1609459200"),
    (
        "set n 0; list [lrange [time {incr n} 3] 1 end] $n [time {incr n} 0] [update]",
        "{microseconds per iteration} 3 {0 microseconds per iteration} {}",
    ),
]
ERRORS = [
    ("clock format soon", 'expected integer but got "soon"'),
    ("clock format 0 -gmt 1 -timezone :UTC", "cannot use -gmt and -timezone in same call"),
    ("clock format 0 -timezone nowhere", "time zone nowhere not found"),
    ("clock scan x -format %Y", "input string does not match supplied format"),
    (
        "clock add 0 1 fortnight",
        'unknown unit "fortnight", must be  years, months, weeks, days, hours, minutes or seconds',
    ),
    ("after soon", 'bad argument "soon": must be cancel, idle, info, or an integer'),
    ("time {error inside}", "inside"),
]


@pytest.mark.parametrize(("script", "expected"), RESULTS)
def test_dates_are_as_in_tclsh(tcl, script, expected):
    assert tcl(script) == expected


@pytest.mark.parametrize(("script", "message"), ERRORS)
def test_errors_are_worded_as_in_tclsh(tcl, script, message):
    assert tcl.error(script) == message


@pytest.mark.parametrize(
    ("unit", "nanoseconds"),
    [
        ("seconds", 10**9),
        ("milliseconds", 10**6),
        ("microseconds", 1000),
        ("clicks", 1000),
        ("clicks -milliseconds", 10**6),
    ],
)
def test_the_clock_counts_from_1970(tcl, monkeypatch, unit, nanoseconds):
    monkeypatch.setattr(time, "time_ns", lambda: 1_700_000_000 * 10**9)
    assert int(tcl(f"clock {unit}")) * nanoseconds == 1_700_000_000 * 10**9


def test_after_waits_in_milliseconds(tcl, monkeypatch):
    waits = []
    monkeypatch.setattr(time, "sleep", waits.append)
    tcl("after 250; after -5")
    assert waits == [0.25, 0]


@pytest.mark.parametrize(
    "script",
    [
        "after 10 {puts a}",
        "after idle a",
        "clock scan tomorrow",
        "clock format 0 -locale de",
        "clock format 1700000000000",
    ],
)
def test_what_is_lacking_is_refused(tcl, script):
    with pytest.raises(TclError, match="not supported"):
        tcl(script)
