"""An exported model gives the same answers."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

STATIC = "integrator LoadControl 1; analysis Static; analyze 1"
TRANSIENT = "integrator Newmark 0.5 0.25; analysis Transient; analyze 20 0.01"
COLUMNS = """model basic -ndm 2 -ndf 3; geomTransf Linear 1; timeSeries Trig 7 0 9 0.3; uniaxialMaterial Elastic 1 50
foreach k {1 2 3} {
    node $k $k 0; node 1$k $k 2; fix $k 1 1 1; mass 1$k 0.1 0.2 0.01
    element elasticBeamColumn $k $k 1$k $k 100 $k 1
}
load 11 1 2 3; load 13 2 1 0"""
TOPS = "concat [nodeDisp 11] [nodeDisp 12] [nodeDisp 13]"
GABLE = """node 1 0 0; node 2 0 4; node 3 5 6; node 4 10 4; node 5 10 0; fix 1 1 1 1; fix 5 1 1 0
set steel {-E 200e6 -A 0.01 -I 8e-5 -alpha 1.2e-5 -depth 0.3}
element frame 1 1 2 {*}$steel -G 80e6 -Av 0.002; element frame 2 2 3 {*}$steel -springs 4000 inf
element frame 3 3 4 {*}$steel -release i; element frame 4 5 4 {*}$steel; element truss 5 2 4 -E 200e6 -A 1e-4
eleLoad -ele 2 3 -type -beamUniform -12 0 0.2 0.9 -global; eleLoad -ele 4 -type -beamMoment 15 0.4
eleLoad -ele 3 -type -beamTemp 30 -10; eleLoad -ele 1 -type -beamUniform -3; sp 5 2 -0.01"""
# From OpenSeesPy 3.8.0, running the exported file.
GABLE_RIDGE = [0.00925362959218819, -0.023754236812142476, -0.0018744095483331064]


def test_a_gable_frame_moves_as_its_export_does_in_opensees(run, export):
    assert run(GABLE, "analyze; nodeDisp 3") == pytest.approx(GABLE_RIDGE, rel=1e-9)
    text = export(options="-analyze")
    assert run("nodeDisp 3") == pytest.approx(GABLE_RIDGE, rel=1e-9)
    types = [line.split()[1] for line in text.splitlines() if line.startswith("element")]
    assert types == ["ElasticTimoshenkoBeam", "ModElasticBeam2d", "elasticBeamColumn", "elasticBeamColumn", "truss"]


OPTIONS = ["-release i", "-release both", "-springs 900 inf", "-Av 0.01", "-transf 1"]
LOADS = [
    "-beamUniform {w} 2 -global",
    "-beamUniform {w} 2 0.1 0.8 {w} 5",
    "-beamPoint {w} 0.3 4 -global",
    "-beamMoment {w} 0.4",
    "-beamTemp 30 -10 5 20",
    "-beamTemp 30",
    "-misfit 0.002",
    "-selfWeight 1 -9",
]


@settings(max_examples=60)
@given(st.booleans(), st.lists(st.sampled_from(OPTIONS), unique=True), st.lists(st.sampled_from(LOADS), min_size=1))
def test_any_member_under_any_loads_keeps_its_displacements_and_end_forces(run, export, in_space, options, loads):
    if in_space:
        run("wipe; node 1 0 0 0; node 2 4 1 2; node 3 9 -1 1; geomTransf Linear 1 0 1 1 -jntOffset 0.1 0 0.2 0 0.3 0")
        member = "-E 2e5 -G 8e4 -A 0.1 -Iz 0.02 -Iy 0.03 -J 0.01"
    else:
        run("wipe; node 1 0 0; node 2 4 1; node 3 9 -1; geomTransf Linear 1 -jntOffset 0.1 0 0 0.3")
        member = "-E 2e5 -G 8e4 -A 0.1 -I 0.02"
    run(f"element frame 1 1 2 {member} -alpha 1e-5 -depth 0.3 -mass 2 {' '.join(options)}")
    run(f"element frame 2 2 3 {member}; fix 1 1 1 1 1 1 1; fix 3 1 1 1 1 1 1")
    run(*(f"eleLoad -ele 1 -type {load.format(w='3 -7' if in_space else '3')}" for load in loads))
    queries = "nodeDisp 2", "eleResponse 1 localForce", "nodeReaction 1"
    before = [run("analyze", query) for query in queries]
    export()
    for query, expected in zip(queries, before, strict=True):
        assert run("analyze", query) == pytest.approx(expected, abs=1e-9 * np.abs(expected).max())


def test_a_beam_becomes_a_plane_frame(run, export):
    export("model beam; node 1 0; node 2 3; fix 1 1 1; element beam 1 1 2 -E 200 -I 4.5; load 2 -1 0")
    assert run(STATIC, "nodeDisp 2") == pytest.approx([0, -27 / 2700, -9 / 1800])
    assert "degrees of freedom 2 and 3" in run.err


def test_a_grid_becomes_a_space_frame(run, export):
    grid = "-E 200 -G 80 -I 4.5 -J 2"
    export(
        "model grid; node 1 0 0; node 2 3 0; node 3 3 2; fix 1 1 1 1; load 3 -1 0 0",
        f"element grid 1 1 2 {grid}; element grid 2 2 3 {grid}",
    )
    assert run(STATIC, "nodeDisp 3 3") == pytest.approx(-(27 + 8) / 2700 - 4 * 3 / 160)


def test_a_roller_on_a_slope_is_an_equation_under_the_one_handler_that_has_them(run, export):
    text = export(
        "node 1 0 0; node 2 2 0; fix 1 1 1 0; fix 2 0 1 0 -angle 30; element truss 1 1 2 -E 50 -A 2; load 2 0 1 0"
    )
    slope = math.tan(math.radians(30))
    assert run(STATIC, "nodeDisp 2") == pytest.approx([slope / 50, slope**2 / 50, 0])
    assert "constraints Lagrange" in text and "fix 1 1 1 1" in text and "fix 2 0 0 1" in text


def test_a_loaded_rotation_that_nothing_stiffens_is_not_fixed(run, export):
    export("node 1 0 0; node 2 2 0; fix 1 1 1 0; fix 2 0 1 0; element truss 1 1 2 -E 50 -A 2; load 2 0 0 1")
    assert "mechanism" in run.error("analyze")


def test_a_heated_bar_between_walls_is_in_compression(run, export):
    bar = "model basic -ndm 1; node 1 0; node 2 2; fix 1 1; fix 2 1; element truss 1 2 1 -E 50 -A 2 -alpha 1e-3"
    text = export(bar, "eleLoad -ele 1 -type -beamTemp 30; eleLoad -ele 1 -type -misfit 0.01")
    assert run(STATIC, "basicForce 1") == pytest.approx(-100 * (0.03 + 0.005))
    assert "element truss 1 1 2" in text and "acts in full" in run.err


def test_a_plate_takes_its_traction_at_the_nodes_and_runs_counterclockwise(run, export):
    text = export(
        "model basic -ndm 2 -ndf 2; node 1 0 0; node 2 2 0; node 3 2 1; node 4 0 1; fix 1 1 1; fix 4 1 0",
        "element cst 1 1 3 2 -E 100 -nu 0.2 -t 0.5; element cst 2 1 3 4 -E 100 -nu 0.2 -t 0.5",
        "eleLoad -ele 1 -type -traction 2 3 5 0",
    )
    assert run(STATIC, "nodeDisp 3") == pytest.approx([0.1, -0.01])
    assert "element tri31 1 1 2 3" in text


@pytest.mark.parametrize(
    ("script", "written"),
    [
        ("equalDOF 11 12 1; equalDOF 12 13 1; equalDOF 13 11 1", ["equalDOF 11 13 1", "constraints Transformation"]),
        ("equalDOF 11 12 1 2; fix 11 1 0 0", ["fix 12 1 0 0", "equalDOF 11 12 2", "constraints Transformation"]),
        ("rigidLink beam 11 12; rigidLink beam 12 13", ["rigidLink beam 11 13", "constraints Transformation"]),
        ("rigidLink beam 11 12; fix 11 1 0 0", ["rigidLink beam 11 12", "constraints Lagrange"]),
        ("equalDOF 11 12 1; equalDOF 13 12 2", ["constraints Lagrange"]),
        ("equalDOF 11 12 1; equalDOF 12 13 2", ["constraints Lagrange"]),
        ("equalDOF_Mixed 11 12 1 1 2", ["equalDOF_Mixed 11 12 1 1 2"]),
        ("sp 1 2 0.1; pattern Plain 4 Linear -fact 3 {sp 1 2 0.2}", ["fix 1 1 0 1", "constraints Transformation"]),
        ("pattern Plain 4 7 {load 12 1 0 0 -const}", ["timeSeries Constant 9"]),
        ("loadCase a {sp 11 2 0.1}", ["fix 11 0 1 0"]),
        ("element spring 9 11 12 30", ["element twoNodeLink 9 11 12 -mat 2 -dir 1 -doRayleigh"]),
        ("element twoNodeLink 9 11 2 -mat 1 1 1 -dir 1 2 3 -shearDist 0.2 -pDelta 0.2 0.3 -mass 1", []),
        (
            "rayleigh 1 0.01 0 0; element frame 9 11 12 -E 100 -A 1 -I 1",
            ["region 1 -eleOnly 1 2 3 -rayleigh 1.0 0.01 0.0 0.0"],
        ),
        ("rayleigh 1 0 0 0; region 3 -ele 1 -rayleigh 2 0 0.02 0", ["region 3 -ele 1", "rayleigh 1.0 0.0 0.0 0.0"]),
        ("eigen 2; modalDamping 0.2", ["modalDamping 0.2 0.2"]),
        (
            "element frame 9 11 12 -E 100 -A 1 -I 1 -mass 2;"
            "pattern UniformExcitation 3 1 -accel 7 -fact 2; load 12 1 0 0",
            ["element ModElasticBeam2d 9 11 12 1.0 100.0 1.0 4.0 4.0 2.0 2 -rho 2.0"],
        ),
        (
            "pattern MultipleSupport 3 {groundMotion 1 Plain -accel 7 -dtInt 0.005 -fact 2; imposedMotion 1 1 1}",
            ["fix 1 0 1 1", "groundMotion 2 Plain -accel 7 -dtInt 0.005", "groundMotion 1 Interpolated 2 -fact 2.0"],
        ),
    ],
)
def test_a_time_history_is_the_same(run, export, script, written):
    before = run(COLUMNS, script, TRANSIENT, TOPS)
    text = export()
    assert run(TRANSIENT, TOPS) == pytest.approx(before, rel=1e-9, abs=1e-13)
    assert set(written) <= {line.strip() for line in text.splitlines()}


@pytest.mark.parametrize(
    "script",
    [
        "fix 11 0 1 0 -angle 30; sp 11 2 0.1",
        "node 9 1 2; fix 9 1 1 1; element zeroLength 9 9 11 -mat 1 -dir 2 -orient 1 1 0 1 -1 0",
        "geomTransf Linear 2 -jntOffset 0 0.1 0 0; element frame 9 11 12 -E 9 -A 1 -I 1 -transf 2 -mass 1 -cMass",
        "element frame 9 11 12 -E 9 -A 1 -I 1 -mass 1 -cMass; pattern UniformExcitation 3 1 -accel 7",
        "section Elastic 1 9 1 1; element dispBeamColumn 9 11 12 2 1 1; eleLoad -ele 9 -type -beamUniform 2 0 0 0.5",
        "element truss 9 11 12 -E 9 -A 1 -alpha 0.1; pattern Plain 3 7 {eleLoad -ele 9 -type -beamTemp 2}",
        "pattern UniformExcitation 3 1 -vel 7",
        "pattern Plain 3 {Trig 0 9 0.3 -zeroShift 3} {load 12 1 0 0}",
    ],
)
def test_what_opensees_would_get_wrong_is_a_gap_that_kingpost_still_runs(run, export, script):
    before = run(COLUMNS, script, TRANSIENT, TOPS)
    export(has_gap=True)
    assert run(TRANSIENT, TOPS) == pytest.approx(before, rel=1e-9, abs=1e-13)
    assert "stops in OpenSees" in run.err


def test_held_loads_act_from_the_first_step(run, export):
    run(COLUMNS, "integrator LoadControl 0.5; analysis Static; analyze 1; loadConst -time 0; load 12 1 0 0")
    before = run(STATIC, TOPS)
    export()
    assert run(STATIC, TOPS) == pytest.approx(before)


def test_the_settlements_of_a_combination_add_up(run, export):
    export(COLUMNS, "loadCase a {sp 1 2 0.1}; loadCase b {sp 1 2 0.01}; combination c {a 2 b 3}", options="-case c")
    assert run(STATIC, "nodeDisp 11 2") == pytest.approx(0.23)


def test_offsets_of_a_corotational_member_in_space_are_a_gap(run, export):
    run("model basic -ndm 3; node 1 0 0 0; node 2 4 0 0; geomTransf Corotational 1 0 0 1 -jntOffset 1 0 0 0 0 0")
    run("fix 1 1 1 1 1 1 1; element elasticBeamColumn 1 1 2 1 1 1 1 1 1 1")
    assert "ignores the joint offsets" in export(has_gap=True)
