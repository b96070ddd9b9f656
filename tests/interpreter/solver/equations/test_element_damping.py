"""The `damping` command, against closed forms and the numbers that OpenSees 3.8.0 gave for the same scripts."""

import json
import math
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

SOLVER = "constraints Plain; numberer Plain; system FullGeneral; test NormDispIncr 1e-11 100; algorithm Newton"
UNIFORM = "Uniform 1 0.05 1 100"
SPRING = """model basic -ndm 1 -ndf 1; node 1 0; node 2 0 -mass 10; fix 1 1; set load {2 10}
uniaxialMaterial Steel02 1 30 5e3 0.05 18 0.925 0.15"""
COLUMN = """model basic -ndm 2 -ndf 3; node 1 0 0; node 2 0 3 -mass 10 10 1; fix 1 1 1 1; set load {2 10 -300 0}
geomTransf PDelta 1; geomTransf Corotational 2; section Elastic 1 2e8 0.02 7e-5"""
PANEL = """model basic -ndm 2 -ndf 2; node 1 0 0; node 2 0 1 -mass 10 10; node 3 1 0; node 4 1.2 1 -mass 10 10
fixY 0 1 1; nDMaterial ElasticIsotropic 1 1e5 0.2; set load {2 30 -10}"""
PLATE = """model basic -ndm 3 -ndf 6; set load {2 30 -10 3 0 0 0}
foreach {n x y z} {1 0 0 0 3 0.3 1 0 4 0.3 1.1 1 2 0 0 1} {node $n $x $y $z -mass 10 10 10 1 1 1}
fixZ 0 1 1 1 1 1 1; section ElasticMembranePlateSection 1 2e7 0.2 0.1 0"""
ZERO_LENGTH = "zeroLength 1 1 2 -mat 1 -dir 1"


def defined(model, element, damping=UNIFORM):
    return f"wipe; {model}; timeSeries Trig 1 0 100 0.3; damping {damping}; element {element}"


SHAKING = f"pattern Plain 1 1 {{eval load $load}}; {SOLVER}; analysis Transient; analyze 30 0.01"


def shaken(*model, response="force"):
    return f"""{defined(*model)}
    pattern Plain 2 Linear {{eval load $load}}; {SOLVER}; integrator LoadControl 1; analysis Static; analyze 1
    loadConst -time 0; wipeAnalysis; {SHAKING}
    reactions; set plain [nodeReaction 1]; reactions -dynamic
    list [nodeDisp 2] $plain [nodeReaction 1] [eleResponse 1 {response}]"""


CASES = {
    **{
        damping: shaken(SPRING, f"{ZERO_LENGTH} -damp 1", damping, response="basicForce")
        for damping in (
            UNIFORM,
            "Uniform 1 0.03 1 10 -activateTime 0.105 -deactivateTime 0.405",
            "SecStif 1 0.004 -activateTime 0.015",
            "URD 1 3 1 0.04 10 0.1 100 0.04",
            "URDbeta 1 2 2 0.1 20 0.05",
        )
    },
    **{
        f"{element} {axes}": shaken(COLUMN, element, response=f"{axes}DampingForces")
        for element, axes in (
            ("elasticBeamColumn 1 1 2 0.02 2e8 7e-5 1 -damp 1", "global"),
            ("dispBeamColumn 1 1 2 3 1 2 -damp 1", "basic"),
            ("forceBeamColumn 1 1 2 3 1 2; region 1 -ele 1 -damp 1", "local"),
        )
    },
    "quad": shaken(PANEL, "quad 1 1 3 4 2 0.2 PlaneStress 1 0 0 0 0 -damp 1"),
    "shell": shaken(PLATE, "ShellDKGQ 1 1 3 4 2 1 -damp 1"),
}


@pytest.mark.parametrize("name", CASES)
def test_script_gives_the_numbers_of_opensees(run, name):
    expected = json.loads((Path(__file__).parent / "recorded" / "element_damping.json").read_text())[name]
    for found, row in zip(run(CASES[name]), expected, strict=True):
        assert np.atleast_1d(found) == approx(row, abs=1e-6 * np.abs(row).max())


def oscillator(run, damping, hertz=1.0):
    run("wipe; model basic -ndm 1; node 1 0; node 2 0 -mass 1; fix 1 1; timeSeries Constant 1 -factor 2")
    run(f"uniaxialMaterial Elastic 1 {(2 * math.pi * hertz) ** 2}; damping {damping}; element {ZERO_LENGTH} -damp 1")


@pytest.mark.parametrize(
    ("damping", "hertz"),
    [
        ("Uniform 1 0.01 1 100", 2),
        ("Uniform 1 0.01 1 100", 40),
        ("Uniform 1 0.005 1 100 -fact 1", 10),
        ("URD 1 2 1 0.02 100 0.04", 1),
        (f"SecStiff 1 {0.01 / math.pi}", 1),
    ],
)
def test_free_vibration_decays_at_the_ratio_that_was_asked_for(run, damping, hertz):
    oscillator(run, damping, hertz)
    run("setNodeVel 2 1 1 -commit; recorder Node -file v.out -node 2 -dof 1 vel; algorithm Linear")
    run(f"analysis Transient; analyze 1000 {0.01 / hertz}; wipe")
    v = np.loadtxt("v.out")
    peaks = v[1:-1][(v[1:-1] > v[:-2]) & (v[1:-1] > v[2:])]
    assert math.log(peaks[2] / peaks[8]) / (12 * math.pi) == approx(0.01, rel=0.12)


@pytest.mark.parametrize("damping", [UNIFORM, "SecStif 1 0.004 -activateTime 0.105"])
def test_one_solution_is_enough_for_an_elastic_model(run, damping):
    def moved(algorithm):
        oscillator(run, damping)
        run(f"pattern Plain 1 Linear {{load 2 1}}; {SOLVER}; algorithm {algorithm}; analysis Transient")
        return run("analyze 20 0.01; analyze 20 0.02; nodeDisp 2 1")

    assert moved("Linear") == approx(moved("Newton"), rel=1e-9)


def test_damping_of_a_loaded_element_gives_no_jolt(run):
    run(defined(SPRING, ZERO_LENGTH), "pattern Plain 1 Constant {load 2 10}; analysis Static; analyze 1")
    assert run("region 1 -ele 1 -damp 1; analysis Transient; analyze 3 0.01; nodeVel 2 1") == approx(0, abs=1e-7)


def test_secant_damping_after_gravity_gives_no_jolt_and_says_that_opensees_does(run):
    run(defined(SPRING, f"{ZERO_LENGTH} -damp 1", "SecStif 1 0.004"), "pattern Plain 1 Constant {load 2 10}")
    run("analysis Static; analyze 1; analysis Transient; analyze 3 0.01")
    assert run("nodeVel 2 1") == approx(0, abs=1e-7)
    assert "shakes the model" in run.err


def test_statics_after_a_time_history_has_no_damping(run):
    quad = "quad 1 1 3 4 2 0.2 PlaneStress 1"
    statics = "remove loadPattern 1; pattern Plain 2 Constant {eval load $load}; analysis Static; analyze 1; nodeDisp 2"
    expected = run(defined(PANEL, quad), SHAKING, statics)
    assert run(defined(PANEL, f"{quad} -damp 1"), SHAKING, statics) == approx(expected)


@pytest.mark.parametrize(
    "damping",
    [f"{UNIFORM} -fact 1 -deactivateTime 0.25", "SecStif 1 0.004", "URD 1 2 1 0.1 9 0.05", "URDbeta 1 2 2 0.1 20 0.05"],
)
def test_export_keeps_the_damping(run, damping):
    expected = run(defined(SPRING, f"{ZERO_LENGTH} -damp 1", damping), "export model.tcl", SHAKING, "nodeDisp 2 1")
    assert run("wipe; source model.tcl", SHAKING, "nodeDisp 2 1") == approx(expected)


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("damping Uniform 2 0.05 10 1", "must rise"),
        ("damping URD 2 3 1 0.1 10 0.1", "takes 6 more numbers"),
        ("damping URDbeta 2 1 0 0.1", "above 0"),
        ("element zeroLength 2 1 2 -mat 1 -dir 1 -damp 7", "damping 7, which does not exist"),
    ],
)
def test_bad_words_are_named(run, command, cause):
    assert cause in run.error(defined(SPRING, ZERO_LENGTH), command)
