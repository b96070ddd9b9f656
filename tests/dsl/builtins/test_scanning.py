"""The `scan` command. The tables hold what tclsh 8.6.13 gives."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dsl import Interp
from dsl.values import to_text

RESULTS = [
    ("scan {12 3.5e1 W} {%d %f %s}", "12 35.0 W"),
    ('set n [scan {NPTS= 4000, DT= .005} {NPTS=%d, DT=%f} a b]; set r "$n $a $b"', "2 4000 0.005"),
    ("scan {08 010 0x1f ff 17 101} {%d %i %i %x %o %b}", "8 8 31 255 15 5"),
    ("scan 1.25-3.5E-02 %f%f", "1.25 -0.035"),
    ("scan 12345 %2d%*1d%d", "12 45"),
    ("scan {ab]1} {%[]a-z]%[^a]}", r"ab\] 1"),
    ("scan {a b} {%2$s %1$s}", "b a"),
    ("scan { A} %c%c%n", "32 65 2"),
    ("scan {1 x} {%d %d}", "1 {}"),
    ("scan {} %d", ""),
    ("scan {} %d a", "-1"),
    ("scan x %d a", "0"),
    ("scan - %d a", "-1"),
    (
        "scan {-1 99999999999999999999 99999999999999999999} {%u %d %lld}",
        "18446744073709551615 9223372036854775807 99999999999999999999",
    ),
    ("scan 5% %d%%", "5"),
]
ERRORS = [
    ("scan a %y", 'bad scan conversion character "y"'),
    ("scan a %2c", "field width may not be specified in %c conversion"),
    ("scan a {%[a}", "unmatched [ in format string"),
    ("scan a %d%d x", "different numbers of variable names and field specifiers"),
    ("scan a %d x y", "variable is not assigned by any conversion specifiers"),
    ("scan a {%1$d%1$d}", 'variable is assigned by multiple "%n$" conversion specifiers'),
    ("scan a {%1$d%d}", 'cannot mix "%" and "%n$" conversion specifiers'),
]


@pytest.mark.parametrize(("script", "result"), RESULTS)
def test_result_is_that_of_tclsh(tcl, script, result):
    assert tcl(script) == result


@pytest.mark.parametrize(("script", "message"), ERRORS)
def test_error_is_that_of_tclsh(tcl, script, message):
    assert tcl.error(script) == message


def test_a_failed_scan_sets_no_variable(tcl):
    assert tcl("set a 0; set b(1) 0; catch {scan {1 2} {%d %d} a b}; set a") == "0"


@settings(derandomize=True, max_examples=200, deadline=None, database=None)
@given(
    st.text("0189+-.ex ,", max_size=8),
    st.lists(st.from_regex(r"[ ,]?%(c|\*?[1-3]?([diuoxfs]|\[\^?0-8\]))", fullmatch=True), min_size=1, max_size=3),
)
def test_conversions_agree_with_tclsh(tclsh, text, fields):
    script = "scan " + to_text([text, "".join(fields)])
    assert to_text(Interp().run(script)) == tclsh(script)[1]
