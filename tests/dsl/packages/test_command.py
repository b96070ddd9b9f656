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


OFFERS = "foreach v {1.0 1.10 1.9 2.0 2.1b1 3a1} {package ifneeded p $v [list package provide p $v]}; "


@pytest.mark.parametrize(
    "script",
    [
        *(
            f"{OFFERS}package require {words}"
            for words in ("p", "p 1", "p 1-1.10", "p 2.1", "p 4 1", "-exact p 1", "p 5")
        ),
        f"{OFFERS}list [package prefer] [package prefer latest] [package prefer stable] [package require p]",
        f"{OFFERS}package ifneeded p 1 new; list [package versions p] [package ifneeded p 1.0] [package ifneeded p 7]",
        f"{OFFERS}package require p; package forget p; list [package versions p] [package provide p]",
        f"{OFFERS}list [expr {{{{p}} in [package names]}}] [catch {{package present p 1}} m] $m",
        "package ifneeded p 1 {set l [info level]; package provide p 1}; proc f {} {package require p}; f; set l",
        *(
            f"package ifneeded p 1 {{{body}}}; list [catch {{package require p}} m] $m $errorCode [package provide p]"
            for body in ("", "package provide p 2", "package require p 1", "break", "package provide p 1; error no")
        ),
        "package unknown {lappend asked}; catch {package require a}; catch {package require -exact a 1}; set asked",
        "package unknown {package provide p 3 ;#}; package require p",
        "package unknown {}; package require p 1 2-3 4-4",
        *("package unknown", "package prefer x", "package ifneeded p", "package require p x", "package present p 1-2"),
    ],
)
def test_offered_packages_are_chosen_and_loaded_as_in_tclsh(tcl, fresh_tclsh, script):
    script = f"list [catch {{{script}}} result] $result"
    assert tcl(script) == fresh_tclsh(script)
