"""Packages and their versions. The tables hold what tclsh 8.6.13 gives."""

import pytest

RESULTS = [
    ("package require Tcl 8.5", "8.6.13"),
    ("package present Tcl 7 8-9", "8.6.13"),
    ("package provide units 1.2; list [package provide units] [package require -exact units 1.2.0]", "1.2 1.2"),
    ("package provide units 1.2; package forget units; package provide units", ""),
    ("list [package vcompare 1.10 1.9] [package vcompare 1.0 1] [package vcompare 2b1 2.0]", "1 0 -1"),
    ("lmap need {1 1.3 2 1- 1-1.2 1.2-1.2} {package vsatisfies 1.2 $need}", "1 0 0 1 0 1"),
]
ERRORS = [
    ("package require nothing 1.0", "can't find package nothing 1.0"),
    ("package present nothing", "package nothing is not present"),
    ("package require Tcl 9", 'version conflict for package "Tcl": have 8.6.13, need 9'),
    ("package require -exact Tcl 8.6", 'version conflict for package "Tcl": have 8.6.13, need exactly 8.6'),
    ("package provide units one", 'expected version number but got "one"'),
    (
        "package provide units 1; package provide units 2",
        'conflicting versions provided for package "units": 1, then 2',
    ),
    (
        "package install",
        'bad option "install": '
        "must be forget, ifneeded, names, prefer, present, provide, require, "
        "unknown, vcompare, versions, or vsatisfies",
    ),
]


@pytest.mark.parametrize(("script", "expected"), RESULTS)
def test_versions_are_as_in_tclsh(tcl, script, expected):
    assert tcl(script) == expected


@pytest.mark.parametrize(("script", "message"), ERRORS)
def test_errors_are_worded_as_in_tclsh(tcl, script, message):
    assert tcl.error(script) == message
