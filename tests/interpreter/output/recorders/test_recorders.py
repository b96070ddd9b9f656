"""Recorders' files. The portal's rows were recorded from OpenSees 3.8.0."""

import struct
from pathlib import Path
from xml.etree import ElementTree

import pytest
from pytest import approx

PORTAL = """
model basic -ndm 2 -ndf 3
node 1 0 0; node 2 0 3; node 3 4 3; node 4 4 0; fix 1 1 1 1; fix 4 1 1 0
geomTransf Linear 1
foreach e {1 2 3} { element elasticBeamColumn $e $e [expr {$e + 1}] 0.01 2e6 1e-3 1 }
pattern Plain 1 Linear { load 2 10 0 0; eleLoad -ele 2 -type -beamUniform -3 }
timeSeries Linear 7; region 1 -ele 3 2; region 2 -node 3 2
"""
THERE_AND_BACK = "integrator LoadControl 1; analysis Static; analyze 1; integrator LoadControl -1.5; analyze 1; wipe"
# Node 2 moves by a third of the time.
SPRING = "model basic -ndm 1; node 1 0; node 2 2; fix 1 1; element spring 1 1 2 3; load 2 1; analysis Static"


def rows(name="out"):
    return [[float(word) for word in line.split()] for line in Path(name).read_text().splitlines()]


@pytest.mark.parametrize(
    ("recorder", "wanted"),
    [
        (
            "Node -time -node 3 2 -dof 3 1 disp",
            [
                [1, -0.000404957, 0.0153868, -0.0055398, 0.0160167],
                [-0.5, 0.000202478, -0.00769342, 0.0027699, -0.00800835],
            ],
        ),
        ("Node -nodeRange 1 1 -dof 1 2 3 reaction", [[-6.85067, 1.9923, 13.9692], [3.42534, -0.996151, -6.9846]]),
        ("Node -precision 3 -node 2 -dof 1 disp", [[0.016], [-0.00801]]),
        ("Node -node 2 -dof 1 unbalance", [[10], [-5]]),
        ("Node -timeSeries 7 -node 2 -dof 1 disp", [[1.01602], [-0.508008]]),
        ("Node -node 2 77 -dof 1 5 disp", [[0.0160167, 0], [-0.00800835, 0]]),
        ("Node -region 1 -dof 1 disp", [[0.0153868, 0, 0.0160167], [-0.00769342, 0, -0.00800835]]),
        ("Node -region 2 -dof 1 disp", [[0.0153868, 0.0160167], [-0.00769342, -0.00800835]]),
        ("Element -time -ele 2 basicForce", [[1, -3.14933, -6.58281, -9.44798], [-0.5, 1.57466, 3.29141, 4.72399]]),
        (
            "Element -eleRange 1 2 -dof 2 1 localForce",
            [[6.85067, 1.9923, 1.9923, 3.14933], [-3.42534, -0.996151, -0.996151, -1.57466]],
        ),
        ("Element -region 2 basicForce", [[-3.14933, -6.58281, -9.44798], [1.57466, 3.29141, 4.72399]]),
        (
            "EnvelopeNode -node 2 -dof 1 3 disp",
            [[-0.00800835, -0.0055398], [0.0160167, 0.0027699], [0.0160167, 0.0055398]],
        ),
        ("EnvelopeNode -time -node 2 -dof 3 disp", [[1, -0.0055398], [-0.5, 0.0027699], [1, 0.0055398]]),
        ("EnvelopeElement -time -ele 2 -dof 1 force", [[-0.5, -1.57466], [1, 3.14933], [1, 3.14933]]),
    ],
)
def test_recorder_writes_the_rows_of_opensees(run, recorder, wanted):
    run(PORTAL, "recorder " + recorder.replace(" ", " -file out ", 1), THERE_AND_BACK)
    assert rows() == wanted


@pytest.mark.parametrize(
    ("options", "text"),
    [
        ("-file out", "1 0.333333\n2 0.666667\n"),
        ("-file out -precision 9", "1 0.333333333\n2 0.666666667\n"),
        ("-file out -scientific -precision 2", "1.00e+00 3.33e-01\n2.00e+00 6.67e-01\n"),
        ("-csv out", "1,0.333333\n2,0.666667\n"),
        ("-file out -dT 2", "1 0.333333\n"),
    ],
)
def test_text_formats(run, options, text):
    run(SPRING, f"recorder Node {options} -time -node 2 -dof 1 disp; analyze 2")
    assert Path("out").read_text() == text


def test_binary_rows_are_doubles_and_a_newline(run):
    run(SPRING, "recorder Node -binary out -time -node 2 -dof 1 disp; analyze 2; wipe")
    assert struct.unpack("=2dc2dc", Path("out").read_bytes()) == approx((1, 1 / 3, b"\n", 2, 2 / 3, b"\n"))


def test_drift_is_the_difference_over_the_distance(run):
    run(SPRING, "foreach kind {Drift EnvelopeDrift} {recorder $kind -file $kind -iNode 1 -jNode 2 -dof 1 -perpDirn 1}")
    run("integrator LoadControl -3; analyze 2; wipe")
    assert (rows("Drift"), rows("EnvelopeDrift")) == ([[-0.5], [-1]], [[-1], [-0.5], [1]])


def test_files_are_complete_after_a_script_has_failed(run):
    run(SPRING, "recorder Node -xml xml -time -node 2 -dof 1 disp; recorder EnvelopeNode -file out -node 2 -dof 1 disp")
    run.error("integrator LoadControl 3; analyze 2; nodeDisp 99")
    run.session.close()
    page = ElementTree.parse("xml")
    assert [column.text for column in page.iter("ResponseType")] == ["time", "D1"]
    assert page.find("Data").text.split() == ["3", "1", "6", "2"]
    assert rows() == [[1], [2], [2]]


def test_failed_step_writes_no_row(run):
    run(SPRING, "recorder Node -file out -node 2 -dof 1 disp; analyze 1; remove sp 1; analyze 1")
    assert rows() == [[0.333333]]


def test_record_adds_a_row_and_a_removed_recorder_adds_none(run):
    run(SPRING, "set r [recorder Node -file out -time -node 2 -dof 1 disp]; record; analyze 1; remove recorder $r")
    run("analyze 1")
    assert rows() == [[0, 0], [1, 0.333333]]


def test_script_can_read_its_recorder_at_once(run):
    assert run(SPRING, "recorder Element -file out -ele 1 basicForce; analyze 2; read [open out]") == [1, 2]


def test_removed_element_keeps_its_column(run):
    run(SPRING, "element spring 2 1 2 1; recorder Element -file out -ele 1 2 basicForce")
    run("analyze 1; remove element 1; analyze 1")
    assert rows() == [[0.75, 0.25], [0, 2]]


@pytest.mark.parametrize(
    ("steps", "warning"),
    [
        ("analyze 1; recorder Node -file out -node 2 -dof 1 disp", "nothing was recorded"),
        ("recorder Node -file out -node 2 8 -dof 1 disp; analyze 1", "leaves out node 8"),
        ("recorder Node -file out -node 2 disp; analyze 1", "no -dof"),
        ("recorder Element -file out -ele 1 froce; analyze 1", 'no response "froce"'),
        ("recorder Node -file data/out -node 2 -dof 1 disp; analyze 1", "Kingpost makes it"),
    ],
)
def test_recorder_that_may_surprise_gets_a_warning(run, steps, warning):
    run(SPRING, steps, "wipe")
    assert warning in run.err


def test_file_that_cannot_be_written_is_an_error(run):
    assert 'cannot write "taken"' in run.error(
        SPRING, "file mkdir taken", "recorder Node -file taken -node 2 -dof 1 disp"
    )


def test_drift_is_over_the_absolute_distance(run):
    run(SPRING, "recorder Drift -file out -iNode 2 -jNode 1 -dof 1 -perpDirn 1; analyze 3; wipe")
    assert rows()[-1] == approx([-1 / 2])


def test_too_few_series_are_ignored(run):
    recorders = [f"recorder Node -file {name} -node 2 3 -dof 1 3 disp" for name in ("out -timeSeries 7", "plain")]
    run(PORTAL, *recorders, THERE_AND_BACK)
    assert rows() == rows("plain") != []
    assert "is ignored" in run.err
