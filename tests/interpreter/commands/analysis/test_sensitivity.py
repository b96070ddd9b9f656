"""Expected values are the derivatives of closed forms."""

import math
from pathlib import Path

import pytest
from pytest import approx

BAR = """model basic -ndm 1 -ndf 1; node 1 0; node 2 2; fix 1 1
    uniaxialMaterial Steel01 1 10 100 0.1; element truss 1 1 2 3 1
    parameter 1 element 1 E; parameter 2 element 1 fy; parameter 3 element 1 A; parameter 4 node 2 coord 1"""
PULLED = f"""{BAR}; timeSeries Linear 1; pattern Plain 1 1 {{load 2 6}}; parameter 5 loadPattern 1 loadAtNode 2 1
    sensitivityAlgorithm -computeAtEachStep; test NormDispIncr 1e-10 20; analysis Static"""
ALL = "lmap p {1 2 3 4 5} {sensNodeDisp 2 1 $p}"


def test_an_elastic_bar_follows_p_l_over_e_a(run):
    u = 12 * 2 / 300
    assert run(PULLED, f"analyze 2; {ALL}") == approx([-u / 100, 0, -u / 3, u / 2, u / 6], rel=1e-5)
    assert run("nodeDisp 2 1") == approx(u, rel=1e-12)
    assert "the sensitivity to a nodal load" in run.err


def test_the_derivatives_remember_yielding_after_unloading(run):
    # What lasts is L (P / A - fy) (1 / b - 1) / E.
    run(PULLED, "analyze 6; algorithm Newton -initial; integrator LoadControl -1")
    run("for {set n 0} {$n < 6} {incr n} {analyze 1}")
    u = 2 * (12 - 10) * 9 / 100
    assert run("nodeDisp 2 1") == approx(u)
    assert run(ALL) == approx([-u / 100, -0.18, -0.18 * 4, u / 2, 0.18 * 2], rel=1e-5)


def test_under_displacement_control_the_load_factor_has_the_derivative(run):
    run(PULLED, "integrator DisplacementControl 2 1 0.1; analyze 4")
    # λ = A (fy (1 - b) + b E u / L) / 6
    assert run("lmap p {1 2 3} {sensLambda 1 $p}") == approx([0.01, 0.45, 11 / 6], rel=1e-5)
    assert run("sensNodeDisp 2 1 1") == approx(0, abs=1e-9)
    # The load that is held keeps its derivative, so the bar does not spring back in the copies.
    run("loadConst -time 0; integrator LoadControl 0.1; analyze 1")
    assert run("sensNodeDisp 2 1 2") == approx(0, abs=1e-7)


def test_a_second_stage_keeps_the_history_and_takes_a_new_parameter(run):
    run(PULLED, "analyze 6; loadConst -time 0; pattern Plain 2 1 {load 2 -3}")
    run("parameter 6 loadPattern 2 loadAtNode 2 1; analyze 1")
    assert run("list [sensNodeDisp 2 1 2] [sensNodeDisp 2 1 6]") == approx([-0.18, 2 / 300], rel=1e-5)


def test_a_struck_oscillator_has_the_derivative_of_its_sine(run):
    run(BAR, "mass 2 1.5; parameter 5 node 2 mass 1; setNodeVel 2 1 0.5 -commit")
    run("sensitivityAlgorithm -computeByCommand; analysis Transient; analyze 100 0.002; computeGradients")
    # u = v sin(ω t) / ω, with ω = 10 and dω/dm = -ω / 2 m. Newmark's own error is near (ω dt)² / 12.
    assert run("sensNodeDisp 2 1 5") == approx(0.5 * (2 * math.cos(2) - math.sin(2)) / 100 * -10 / 3, rel=2e-4)
    assert run("sensNodeVel 2 1 5") == approx(-0.5 * 0.2 * math.sin(2) * -10 / 3, rel=2e-4)


def test_a_section_of_a_propped_beam(run):
    run("""model basic -ndm 2 -ndf 3; node 1 0 0; node 2 3 0; node 3 3 0; fix 1 1 1 1; fix 3 1 1 1; geomTransf Linear 1
        section Elastic 1 900 1 1; element forceBeamColumn 1 1 2 3 1 1
        uniaxialMaterial Elastic 1 100; element zeroLength 2 3 2 -mat 1 -dir 2; parameter 1 element 2 E
        pattern Plain 1 Linear {load 2 0 8 0}; sensitivityAlgorithm; analysis Static; analyze 1""")
    # M = P L kb / (kb + k), where kb = 3 E I / L³ = 100.
    assert run("sensSectionForce 1 1 2 1") == approx(-24 * 100 / 200**2, rel=1e-5)


def test_reset_starts_them_again(run):
    assert run(PULLED, "analyze 6; reset; analyze 1; sensNodeDisp 2 1 2") == approx(0, abs=1e-9)


def test_with_no_algorithm_the_zero_is_announced(run):
    assert run(BAR, "pattern Plain 1 Linear {load 2 6}; analysis Static; analyze 1; sensNodeDisp 2 1 1") == 0
    assert "no step has followed" in run.err


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        ("integrator ArcLength 0.1 1; analyze 1", "sensitivity with this integrator"),
        ("analyze 1; analyze; sensNodeDisp 2 1 1", "are not known"),
        ("analyze 1; setNodeDisp 2 1 0.5 -commit; analyze 1; sensNodeDisp 2 1 1", "are not known"),
        ("analyze 1; sensNodeDisp 2 1 9", "parameter 9 does not exist"),
        (
            "uniaxialMaterial Elastic 2 5; uniaxialMaterial Parallel 3 1 2; element truss 2 1 2 1 3"
            "; parameter 7 element 2 E; analyze 1",
            "have different values",
        ),
    ],
)
def test_what_cannot_be_differentiated_is_an_error(run, script, cause):
    assert cause in run.error(PULLED, script)


def test_the_manuals_bar_gives_the_result_that_it_quotes(run):
    page = (Path(__file__).parents[4] / "docs/sensitivity.md").read_text(encoding="utf-8")
    script, quoted = page.split("```tcl")[1].split("```")[0].split(";#")
    assert run(script) == float(quoted) == -0.2 / 100
