"""Predefined variables and encodings. The tables hold what tclsh 8.6.13 gives."""

import os

import pytest

from dsl import Interp

RESULTS = [
    (
        "list $tcl_version $tcl_patchLevel $tcl_interactive $tcl_precision $argc $argv $tcl_platform(engine)",
        "8.6 8.6.13 0 0 0 {} Tcl",
    ),
    ("encoding system", "utf-8"),
    (r"encoding convertto \u03b8", "Î¸"),
    (r"encoding convertfrom utf-8 \xce\xb8\xb5", "θµ"),
    (r"encoding convertfrom cp1252 \x80", "€"),
    (r"encoding convertto ascii \u03b8", "?"),
    ("pid stdout", ""),
]
ERRORS = [
    ("encoding convertto morse a", 'unknown encoding "morse"'),
]


@pytest.mark.parametrize(("script", "expected"), RESULTS)
def test_variables_and_encodings_are_as_in_tclsh(tcl, script, expected):
    assert tcl(script) == expected


@pytest.mark.parametrize(("script", "message"), ERRORS)
def test_errors_are_worded_as_in_tclsh(tcl, script, message):
    assert tcl.error(script) == message


def test_env_is_a_copy_of_the_environment(monkeypatch):
    monkeypatch.setenv("RECORDS", "here")
    assert Interp().run("list $env(RECORDS) [set env(RECORDS) there]") == ["here", "there"]
    assert os.environ["RECORDS"] == Interp().run("set env(RECORDS)") == "here"


def test_pid_is_the_hosts(tcl):
    assert tcl("pid") == str(os.getpid())


def test_the_system_encoding_is_that_of_new_files(tcl, tmp_path):
    tcl("encoding system iso8859-1; set f [open t w]; puts -nonewline $f µ; close $f")
    assert (tmp_path / "t").read_bytes() == b"\xb5"
