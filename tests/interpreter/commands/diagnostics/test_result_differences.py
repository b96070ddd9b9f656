"""Series, recorders and queries beside OpenSees 3.8.0, on which each difference and each list of values was seen."""

from pathlib import Path

import pytest
from pytest import approx

BARS = """
model basic -ndm 1 -ndf 1; node 1 0; node 2 1 -mass 1; node 3 2 -mass 1; fix 1 1
uniaxialMaterial Elastic 1 100; element truss 1 1 2 1 1; element truss 2 2 3 1 1
"""
LOADED = f"{BARS}; pattern Plain 1 Linear {{load 3 100}}; analysis Static"
NODE, ELEMENT = "recorder Node -file a.out", "recorder Element -file a.out"


@pytest.mark.parametrize(
    ("differing", "same"),
    [
        ("timeSeries Path 2 -dt 1 -values {0 1} -fact 2", "timeSeries Path 2 -dt 1 -values {0 1} -fact 1"),
        ("timeSeries Path 2 -dt 1 -file plain", "timeSeries Path 2 -dt 1 -filePath plain"),
        ("timeSeries Path 2 -dt 1 -filePath commas", "timeSeries Path 2 -dt 1 -filePath plain"),
        ("timeSeries Trig 2 0 1 1 -zeroShift 2", "timeSeries Trig 2 0 1 1 -zeroShift 0.5"),
        (f"{ELEMENT} -ele 1 force -time", f"{ELEMENT} -ele 1 force -closeOnWrite"),
        (f"{ELEMENT} -ele 1 -dof 2 force", f"{ELEMENT} -time -ele 1 -dof 2 force"),
        ("recorder Node -csv a.out -node 2 -dof 1 disp", "recorder Element -csv a.out -ele 1 force"),
        (f"{NODE} -node 2 -node 3 -dof 1 disp", f"{NODE} -node 2 3 -dof 1 disp"),
        (f"{NODE} -node {{2 3}} -dof 1 disp", f"{NODE} -node {{2}} -dof 1 disp"),
        (f"{NODE} -odd -node 2 -dof 1 disp", f"{NODE} -load -node 2 -dof 1 disp"),
        (f"{NODE} -node 2 -dof 1 disp vel", f"{NODE} -node 2 -dof 1 vel"),
        (f"{NODE} -node 1 -dof 1 reactions", f"{NODE} -node 1 -dof 1 reaction"),
        (f"{NODE} -node 2 -dof 1 incrDisp", f"{NODE} -node 2 -dof 1 disp"),
        ("recorder Node -file new/a.out -node 2 -dof 1 disp", f"{NODE} -node 2 -dof 1 disp"),
        ("recorder EnvelopeElement -file a -closeOnWrite -ele 1 force", f"{ELEMENT} -closeOnWrite -ele 1 force"),
        ("recorder EnvelopeDrift -dT 2 -iNode 1 -jNode 2 -perpDirn 1", "recorder Drift -dT 2 1 2 1 1"),
        ("analyze 1; nodeReaction 1 1", "analyze 1; reactions; nodeReaction 1 1"),
        ("analyze 1; nodeReaction 1", f"{NODE} -node 1 -dof 1 reaction; analyze 1; nodeReaction 1"),
        ("analyze 1; nodeDOFs 2", "numberer Plain; analyze 1; nodeDOFs 2"),
    ],
)
def test_a_difference_is_announced_only_where_it_is_met(run, differing, same):
    Path("plain").write_text("1 2 3\n")
    Path("commas").write_text("1.5, 2.5, 3.5\n")
    run(LOADED, same, "analyze 1; wipe")
    assert "OpenSees" not in run.err
    run(LOADED, differing, "analyze 1")
    assert "note: " in run.err and "For the same numbers in both" in run.err


@pytest.mark.parametrize(
    ("series", "steps", "size", "opensees_has_it"),
    [
        ("Path 1 -dt 1 -values {0 1}", 10, 0.1, True),
        ("Path 1 -dt 1 -values {0 1}", 4, 0.25, False),
        ("Path 1 -dt 0.3 -values {0 1}", 3, 0.1, False),
        ("Path 1 -time {0 1} -values {0 1}", 4, 0.25, True),
        ("Path 1 -time {0 0.3} -values {0 1}", 3, 0.1, False),
        ("Rectangular 1 0 0.3", 3, 0.1, False),
        ("Rectangular 1 1 1.05", 10, 0.1, False),
    ],
)
def test_a_series_has_its_value_at_its_ends(run, series, steps, size, opensees_has_it):
    run(BARS, f"timeSeries {series}; pattern Plain 1 1 {{load 2 100}}; integrator LoadControl {size}; analysis Static")
    assert run(f"analyze {steps}; nodeDisp 2 1") == approx(1)
    assert ("OpenSees gives 0 there" not in run.err) == opensees_has_it
    assert run("analyze 1; nodeDisp 2 1") == approx(0)


def test_recorder_value_reads_rows_and_envelopes(run):
    run(BARS, "timeSeries Path 1 -dt 1 -values {0 1 -5 3 2 0}; pattern Plain 1 1 {load 3 100}; analysis Static")
    run("recorder EnvelopeNode -file a -node 2 3 -dof 1 disp; recorder Node -file b -time -node 2 3 -dof 1 disp")
    assert run("recorderValue 0 1") == 0
    assert run("analyze 3; lmap row {0 1 2} {recorderValue 0 2 $row}") == approx([10, 6, -10])
    assert run("lmap column {1 2 3 4} {recorderValue 1 $column}") == approx([3, 3, 6, 0])
    assert run("recorderValue 0 1 0 -reset; recorderValue 0 1") == approx(5)
    assert run("analyze 1; recorderValue 0 1 2") == approx(2)
    assert "no recorder 7" in run.error("recorderValue 7 1")


def test_modal_report_has_the_lines_of_opensees(run):
    run("model basic -ndm 2 -ndf 3; node 1 0 0; node 2 0 3; node 3 1 6; fix 1 1 1 1; mass 2 10 10 0; mass 3 5 5 0")
    run("geomTransf Linear 1; foreach n {1 2} {element elasticBeamColumn $n $n [expr $n+1] 0.1 3e7 1e-3 1}")
    run("eigen 2; modalProperties -file a.txt")
    lines = Path("a.txt").read_text().splitlines()
    assert lines[7] == "* 2. EIGENVALUE ANALYSIS:"
    assert lines[10] == "              1       66.0891       8.12952       1.29385      0.772885"
    at = lines.index("* 9. MODAL PARTICIPATION MASS RATIOS (%):")
    assert lines[at + 4] == "              1        71.706        1.3495       26.9445"


SHAKEN = "timeSeries Trig 1 0 5 0.5; pattern UniformExcitation 1 1 -accel 1 -fact 9.81; analysis Transient"
ADDING = f"{SHAKEN}; timeSeries Trig 2 0 5 0.5 -factor 9.81; {NODE} -timeSeries %s; analyze 3 0.01"
STAGES = f"analysis Static; {NODE} -dT 0.5 -node 2 -dof 1 disp; analyze 2; setTime %s; analyze 1"
TWICE = f"{NODE} -node 2 -dof 1 disp; record; %s; recorder Element -file ./a.out -ele 1 force; record"


@pytest.mark.parametrize(
    ("wrong", "right", "warning"),
    [
        (ADDING % "1 -node 2 -dof 1 accel", ADDING % "2 -node 2 -dof 1 accel", "without the -fact 9.81"),
        (ADDING % "1 -node 2 -dof 1 disp", ADDING % "2 -node 2 -dof 1 accel", "is the -accel of pattern 1"),
        (STAGES % 0, STAGES % 2, "the time has gone back to 1"),
        (TWICE % "", TWICE % "remove recorders", "write over each other"),
    ],
)
def test_a_recorder_that_misleads_is_warned_of(run, wrong, right, warning):
    run(BARS, right, "wipe")
    assert "warning" not in run.err
    run(BARS, wrong)
    assert warning in run.err
