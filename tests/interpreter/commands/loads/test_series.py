"""Time series, read as the displacement of a unit spring. Lists of values were recorded from OpenSees 3.8.0."""

from pathlib import Path

import pytest
from pytest import approx

SPRING = """
model basic -ndm 1 -ndf 1; node 1 0; node 2 1; fix 1 1
uniaxialMaterial Elastic 1 1; element truss 1 1 2 1 1
"""
HALVES = "integrator LoadControl 0.5; analysis Static; lmap step {1 2 3 4 5 6} {analyze 1; nodeDisp 2 1}"
EVEN, TIMED = "Path 1 -dt 0.8 -values {1 3 -2}", "Path 1 -time {0.7 1.6 2} -values {1 3 -2}"


def factors(run, series):
    """At the times 0.5, 1, ... 3."""
    return run(SPRING, f"timeSeries {series}; pattern Plain 1 1 {{load 2 1}}", HALVES)


@pytest.mark.parametrize(
    ("series", "wanted"),
    [
        ("Linear 1 -factor 2", [1, 2, 3, 4, 5, 6]),
        ("Constant 1 -factor 3", [3, 3, 3, 3, 3, 3]),
        ("Rectangular 1 1 2 -factor 2", [0, 2, 2, 2, 0, 0]),
        ("Trig 1 1 2.5 1.3", [0, 0, 0.6631227, -0.9927089, 0.8229839, 0]),
        ("Trig 1 1 2.5 1.3 -shift 0.3 -factor 2", [0, 0.5910404, 0.8246104, -1.8255, 1.908202, 0]),
        ("Trig 1 1 2.5 1.3 -zeroShift 0.4", [0, 0.3149594, 1.124374, -0.5993633, 1.171694, 0]),
        ("Trig 1 0 9 2.2 -zeroShift 1 -factor -2", [-0.9983572, 0.7958243, 2.940243, 1.756426, -0.7249414, -0.2473959]),
        ("Triangle 1 1 2.5 1.3", [0, 0, 0.4615385, -0.9230769, 0.6153846, 0]),
        ("Triangle 1 1 2.5 1.3 -shift -0.3", [0, -0.9230769, 0.6153846, -0.1538462, -0.3076923, 0]),
        ("Triangle 1 0 9 2.2 -zeroShift 1 -factor 2", [1.818182, 2.363636, 0.5454545, -0.7272727, 1.090909, 2.909091]),
        ("Pulse 1 1 2.5 1.3", [0, 1, 1, 0, 1, 0]),
        ("Pulse 1 0 9 1.3 -width 0.2 -shift 0.4", [0, 1, 0, 0, 0, 0]),
        ("Pulse 1 1 2.5 1.3 -zeroShift 0.4 -factor 2", [0, 2.4, 2.4, 0.4, 2.4, 0]),
        ("Ramp 1 0.7 2", [0, 0.15, 0.4, 0.65, 0.9, 1]),
        ("Ramp 1 0.7 2 -smooth 0.4 -offset 1 -factor 3", [1, 1.210938, 2.125, 3.0625, 3.90625, 4]),
        (EVEN, [2.25, 1.75, -1.375, 0, 0, 0]),
        (f"{EVEN} -useLast -factor 2", [4.5, 3.5, -2.75, -4, -4, -4]),
        (f"{EVEN} -prependZero", [0.625, 1.5, 2.75, 0.5, 0, 0]),
        (f"{EVEN} -startTime 0.7", [0, 1.75, 3, -0.125, 0, 0]),
        (TIMED, [0, 1.666667, 2.777778, -2, 0, 0]),
        ("Path 1 -time {0 1 1 2} -values {0 1 3 4}", [0.5, 1, 3.5, 4, 0, 0]),
    ],
)
def test_series_gives_the_factors_of_opensees(run, series, wanted):
    assert factors(run, series) == approx(wanted, rel=1e-6, abs=1e-9)


def test_path_keeps_its_last_value_where_opensees_drops_it(run):
    assert factors(run, "Path 1 -dt 1 -values {1 3 -2}") == approx([2, 3, 0.5, -2, 0, 0])
    assert "(time 2): OpenSees gives 0 there" in run.err


def test_path_at_given_times_ignores_use_last_with_a_warning(run):
    assert factors(run, f"{TIMED} -useLast")[-2:] == [0, 0]  # as OpenSees 3.8.0 gives
    assert "-useLast is ignored" in run.err


def test_path_reads_files_with_any_layout_of_numbers(run):
    Path("values.txt").write_bytes(b" 0 .2D+01\r\n\r\n-4e0\r\n")
    Path("times.txt").write_text("0 1 3")
    assert factors(run, "Path 1 -fileTime times.txt -filePath values.txt") == approx([1, 2, 0.5, -1, -2.5, -4])


@pytest.mark.parametrize(
    ("series", "first"),
    [("Linear", 0.5), ('"Linear -factor 4"', 2), ("Constant", 1), ('"Series -dt 1 -values {0 6} -factor 2"', 6)],
)
def test_series_can_be_written_inside_the_pattern(run, series, first):
    assert run(SPRING, f"pattern Plain 1 {series} {{load 2 1}}", HALVES)[0] == approx(first)


@pytest.mark.parametrize(
    ("series", "cause"),
    [
        ("Path 1 -values {1 2}", "needs -values or -filePath, and -dt"),
        ("Path 1 -time {0 2 1} -values {1 2 3}", "one time for each value, in order"),
        ("Path 1 -dt 1 -filePath absent.txt", 'cannot read "absent.txt"'),
        ("Path 1 -dt 1 -filePath headed.txt", 'headed.txt:2: "NPTS=" is not a number'),
        ("Trig 1 0 1 0", "period"),
    ],
)
def test_bad_series_is_refused_and_leaves_its_tag_free(run, series, cause):
    Path("headed.txt").write_text("1 2\nNPTS= 2\n1 2\n")
    assert cause in run.error(f"timeSeries {series}")
    assert factors(run, "Constant 1") == approx([1] * 6)


@pytest.mark.parametrize(
    "pattern, query, expected",
    [
        ("UniformExcitation 1 1 -accel 1", "getLoadFactor 1", 0.0),
        ("MultipleSupport 1 {groundMotion 1 Plain -disp 1; imposedMotion 1 1 1}", "nodeDisp 1 1", 0.0),
        ("Plain 1 1 {load 2 1}", "getLoadFactor 1", 3.0),
    ],
)
def test_a_record_of_the_ground_has_ended_at_its_last_time_as_in_opensees(run, pattern, query, expected):
    run("model basic -ndm 1; node 1 0; node 2 1 -mass 1; uniaxialMaterial Elastic 1 9; element truss 1 1 2 1 1")
    run("" if "Support" in pattern else "fix 1 1", "timeSeries Path 1 -dt 0.5 -values {0 2 3}", f"pattern {pattern}")
    assert run("constraints Transformation; analysis Transient; analyze 4 0.25", query) == expected
    assert ("OpenSees gives 0 there" in run.err) == bool(expected)
