"""PEER records as Path series."""

from pathlib import Path

import pytest
from pytest import approx

TITLE = "PEER STRONG MOTION RECORD\nTest shake, 01/02/2003, Station 4, 090\nACCELERATION IN UNITS OF G\n"
NEW, OLD = "NPTS=    5, DT=   .0200 SEC\n", "    5    0.02000    NPTS, DT\n"
DATA = "  .1000000E-02 1.2E-03-4.5E-03\n -.25-.5\n"
PATH = "timeSeries Path 1 -filePath shake.AT2 -factor 1000"
FACTORS = """
model basic -ndm 1 -ndf 1
node 1 0; node 2 1; fix 1 1; element spring 1 1 2 1
pattern Plain 1 1 {load 2 1}
integrator LoadControl 0.02; analysis Static
lmap step {1 2 3} {analyze 1; nodeDisp 2 1}
"""


@pytest.mark.parametrize("header", [NEW, OLD, "NPTS= 5, DT= .02000 SEC, 0 POLE\r\n"])
def test_record_gives_its_own_time_step_and_fields_may_touch(run, header):
    Path("shake.AT2").write_text(TITLE + header + DATA)
    assert run(PATH, FACTORS) == approx([1.2, -4.5, -250])
    assert run.err == ""


def test_time_step_of_the_script_wins_with_a_warning(run):
    Path("shake.AT2").write_text(TITLE + NEW + DATA)
    assert run(f"{PATH} -dt 0.04", FACTORS)[:2] == approx([1.1, 1.2])
    assert "gives a time step of 0.02" in run.err


def test_more_values_than_the_header_says_is_a_warning_unless_they_are_padding(run):
    Path("shake.AT2").write_text(TITLE + NEW + DATA + "0 0")
    run(PATH)
    assert run.err == ""
    Path("shake.AT2").write_text(TITLE + NEW + DATA + "7")
    run("wipe", PATH)
    assert "holds 6 values, but its header says NPTS is 5" in run.err


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (None, "cannot read"),
        ("", "holds no numbers"),
        (TITLE + NEW, "holds no numbers"),
        (TITLE + NEW + "1 2 3", "holds 3 values, but its header says NPTS is 5"),
        (TITLE + NEW + "1 2\n3 4-5", 'shake.AT2:6: "4-5" is not a number'),
        (TITLE + NEW + "1 2 3 4 1e999", "is not a number"),
        (TITLE + "NPTS= 1, DT= 0\n1", "DT must be greater than 0"),
    ],
)
def test_faulty_record_is_an_error_at_its_line(run, text, cause):
    if text is not None:
        Path("shake.AT2").write_text(text)
    report = run.error(f"set g 9.81\n{PATH}")
    assert cause in report
    assert "model.tcl:2" in report
