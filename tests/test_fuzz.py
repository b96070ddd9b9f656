"""A quick run of the fuzzer, and one script for each kind of fault that long runs guard against."""

import subprocess
import sys
from pathlib import Path

import pytest

BAR = """
model basic -ndm 1 -ndf 1
node 1 0; node 2 1; fix 1 1
uniaxialMaterial Elastic 1 1.0
element truss 1 1 2 1.0 1
"""
CANTILEVER = """
model basic -ndm 2 -ndf 3
node 1 0 0; node 2 0 3; node 3 4 3; fix 1 1 1 1
geomTransf Linear 1
element elasticBeamColumn 1 1 2 0.01 200e6 8e-5 1
element elasticBeamColumn 2 2 3 0.01 200e6 8e-5 1
load 3 0 -10 0
"""
# Its flexibility overflows, so it has no forces to report.
WITH_BROKEN_MEMBER = CANTILEVER + "analyze; element ElasticTimoshenkoBeam 9 1 3 200e6 80e6 0.01 8e-5 5e-324 1"


@pytest.mark.skipif(sys.platform == "win32", reason="the fuzzer needs the signals of Unix")
def test_mutated_scripts_end_well_or_in_a_message():
    fuzzer = [sys.executable, Path(__file__).with_name("fuzz.py"), "--count", "150", "--seed", "1"]
    done = subprocess.run(fuzzer, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    assert done.stdout.startswith("150 scripts") and ": 0 ended well" not in done.stdout


def test_a_step_beyond_the_range_of_the_arithmetic_fails_and_is_undone(run):
    assert run(BAR, "pattern Plain 1 Linear {load 2 1e299}; algorithm Linear; analysis Static; analyze 1") == -3
    assert run("nodeDisp 2 1") == 0 and "beyond the range" in run.err


def test_the_norm_of_a_diverged_step_can_be_compared(run):
    run(BAR, "pattern Plain 1 Linear {load 2 1e299}; test NormDispIncr 1e-8 5; analysis Static; analyze 1")
    assert run("expr {[lindex [testNorms] 0] > 1e-8}") == 1


def test_a_query_refuses_to_answer_nan(run):
    assert "the answer of eleForce is not a finite number" in run.error(WITH_BROKEN_MEMBER, "eleForce 9")


@pytest.mark.parametrize("subject", ["reactions", "stiffness 9"])
def test_show_refuses_to_print_nan(run, subject):
    assert "is not a finite number" in run.error(WITH_BROKEN_MEMBER, f"show {subject}")


def test_a_recorder_refuses_to_write_nan(run):
    run(WITH_BROKEN_MEMBER, "recorder Element -file ends.out -ele 9 force")
    assert '"ends.out" is not a finite number' in run.error("record")


def test_a_specimen_refuses_a_strain_whose_stress_overflows_and_stays_as_it_was(run):
    run("uniaxialMaterial Elastic 1 1e200; testUniaxialMaterial 1; setStrain 2")
    assert "at a strain of 1e+200 is not a finite number" in run.error("setStrain 1e200")
    assert run("list [getStrain] [getStress]") == [2, 2e200]


def test_a_vanishing_bending_stiffness_is_explained(run):
    assert "model.tcl:1" in run.error(CANTILEVER.replace("8e-5", "1e-160"), "analyze")


def test_an_arc_needs_loads_that_move_the_model(run):
    run(BAR, "pattern Plain 1 Linear {load 2 1e-300}; integrator ArcLength 0.1 0; analysis Static")
    assert run("analyze 1") == -3 and "too small to move the model" in run.err


def test_stresses_are_shown_for_a_vanishing_thickness(run):
    run(CANTILEVER, "nDMaterial ElasticIsotropic 1 30e6 0.2; element tri31 9 1 3 2 5e-324 PlaneStrain 1")
    run("analyze; show stresses")
    assert "von Mises" in run.out


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        ("mass 2 1; integrator Newmark 0.5 5e-324; analysis Transient; analyze 1 0.01", "1/(beta dt²)"),
        ("timeSeries Trig 1 0 10 5e-324; pattern Plain 1 1 {load 2 1}; analyze", "phase of a Trig series"),
    ],
)
def test_a_vanishing_divisor_is_named(run, script, cause):
    assert cause in run.error(BAR, script)


def test_a_hinge_of_vanishing_stiffness_gives_a_finite_stress(run):
    run("uniaxialMaterial Bilin 1 5e-324 0.01 0.01 1e4 -1e4 2 2 0 2 1 1 1 1 0.03 0.03 0.2 0.2 0.4 0.4 0.4 0.4 1 1")
    assert run("testUniaxialMaterial 1; getStress") == 0


def test_an_element_needs_nodes_with_matching_degrees_of_freedom(run):
    run(CANTILEVER, "uniaxialMaterial Elastic 1 1.0; model beam; node 9 0 3")
    assert "do not match" in run.error("element zeroLength 9 2 9 -mat 1 -dir 1")
    assert run("getEleTags") == [1, 2]
