"""Joint2D, against closed forms and the answers of OpenSees 3.8.0 in recorded/."""

import json
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

NODES = """model basic -ndm 2 -ndf 3; node 1 0 -0.3; node 2 0.25 0; node 3 0 0.3; node 4 -0.25 0
    uniaxialMaterial Elastic 1 100; uniaxialMaterial Elastic 2 40
"""
SOLVER = "constraints Transformation; system BandGeneral; test NormDispIncr 1e-11 50; algorithm Newton\n"


def cruciform(joint, transformation="Linear", in_time=False):
    steps = (
        """mass 13 30 30 0; rayleigh 0.3 0 0.002 0; timeSeries Trig 2 0 9 0.5 -factor 5
        pattern UniformExcitation 2 1 -accel 2; integrator Newmark 0.5 0.25; analysis Transient; set dt 0.01"""
        if in_time
        else """timeSeries Path 2 -dt 1 -values {0 0.03 -0.05 0.08 0}; pattern Plain 2 2 {sp 13 1 1}
        integrator LoadControl 0.05; analysis Static; set dt {}"""
    )
    return f"""{NODES}node 11 0 -1.6; node 12 2.6 0; node 13 0 1.7; node 14 -2.2 0
        fix 11 1 1 0; fix 12 0 1 0; fix 14 0 1 0; geomTransf {transformation} 1
        foreach i {{1 2 3 4}} {{element elasticBeamColumn $i $i 1$i 0.25 2.8e7 0.0036 1}}
        uniaxialMaterial Steel01 3 150 1.2e5 0.03; uniaxialMaterial Steel01 4 210 1.1e5 0.05
        element Joint2D 5 {joint}
        pattern Plain 1 Linear {{load 13 0 -600 0}}
        {SOLVER}integrator LoadControl 1; analysis Static; analyze 1; loadConst -time 0; wipeAnalysis
        {SOLVER}{steps}
        foreach leg {{1 2 3}} {{
            analyze 20 {{*}}$dt
            lappend rows [concat [eleResponse 5 defoANDforce] [eleResponse 5 node] [eleResponse 5 size] [nodeDisp 13]]
        }}
        set rows"""


CASES = {
    "panel alone": cruciform("1 2 3 4 20 4 0"),
    "springs, clockwise from the right": cruciform("2 1 4 3 20 3 0 3 4 4 0"),
    "shaken": cruciform("1 2 3 4 20 0 3 0 3 4 0", in_time=True),
    "large displacements": cruciform("1 2 3 4 20 0 3 0 3 4 1", "Corotational"),
    "length held": cruciform("1 2 3 4 20 0 3 0 3 4 2", "Corotational"),
}


@pytest.mark.parametrize("name", CASES)
def test_it_gives_the_numbers_of_opensees(run, name):
    recorded = np.array(json.loads((Path(__file__).parent / "recorded" / "joint2d.json").read_text())[name])
    peaks = np.abs(recorded).max(axis=0)
    # The length is put right as the next step starts, so the columns' shortening lags that of OpenSees by one step.
    tolerance = 5e-4 if name == "length held" else 1e-6
    assert (np.abs(run(CASES[name]) - recorded) <= tolerance * peaks + 1e-12).all()


def test_a_shear_on_top_turns_the_spring_below_and_shears_the_panel(run):
    run(NODES, "element Joint2D 5 1 2 3 4 20 2 0 0 0 1 0; fix 1 1 1 1; load 3 2 0 0; analyze")
    assert run("nodeDisp 3 1") == approx(2 * 0.6**2 * (1 / 40 + 1 / 100))
    assert run("eleResponse 5 spring 5 stress") == approx(2 * 0.6)
    run("show reactions")
    assert "The loads and the reactions balance" in run.out


@pytest.mark.parametrize(("flag", "miss"), [(1, 3e-3), (2, 1e-3)])
def test_in_large_displacements_it_is_an_inverted_pendulum(run, flag, miss):
    """k θ = H h cos θ + P h sin θ."""
    run(NODES, f"element Joint2D 5 1 2 3 4 20 1 {flag}; fix 1 1 1 1; pattern Plain 1 Linear {{load 3 60 -80 0}}")
    run(SOLVER, "integrator LoadControl 0.002; analysis Static; analyze 500")
    angle = -run("nodeDisp 20 3")
    assert 100 * angle == approx(0.6 * (60 * np.cos(angle) + 80 * np.sin(angle)), rel=miss)
    assert run("nodeDisp 3") == approx([0.6 * np.sin(angle), 0.6 * (np.cos(angle) - 1), 0], rel=miss)
    assert angle > 0.5


def test_its_node_and_ties_come_and_go_with_it(run):
    run(NODES, "element Joint2D 5 1 2 3 4 20 1 0")
    assert run("nodeCoord 20") == [0, 0]
    assert "still used by element 5" in run.error("remove node 20")
    run("remove element 5")
    assert run("getNodeTags") == [1, 2, 3, 4] and not run.session.context.domain.ties


def test_export_keeps_a_mass_and_a_support_on_its_centre(run):
    run(NODES, "element Joint2D 5 1 2 3 4 20 1 0; fix 20 1 1 1 0; mass 20 0 0 0 4; export flat.tcl")
    assert run(Path("flat.tcl").read_text(), "eigen -fullGenLapack 1") == approx(100 / 4)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("5 1 2 3 4 4 1 0", "makes node 4 itself"),
        ("5 1 3 2 4 20 1 0", "enclose no panel"),
        ("5 1 2 3 9 20 1 0", "must halve each other"),
        ("5 1 2 3 4 20 1 3", "lrgDsp must be 0, 1 or 2"),
        ("5 1 2 3 4 20 0 7 0 0 1 0", "uniaxialMaterial 7 does not exist"),
        ("5 1 2 3 4 20 1 0 -damage 1", "not supported"),
        ("6 1 2 3 4 20 1 0", "element 6 already exists"),
    ],
)
def test_a_bad_joint_is_refused_and_leaves_nothing(run, words, message):
    assert message in run.error(NODES, "node 9 -0.4 0; element truss 6 1 9 1 1", f"element Joint2D {words}")
    assert run("getNodeTags") == [1, 2, 3, 4, 9] and not run.session.context.domain.ties


def test_the_plain_handler_gets_a_note(run):
    run(NODES, "element Joint2D 5 1 2 3 4 20 1 0; fix 1 1 1 1; constraints Plain; analysis Static; analyze 1")
    assert "`Joint2D`" in run.err and "OpenSees ignores the constraint" in run.err
