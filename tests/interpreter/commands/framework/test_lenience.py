"""Slips that OpenSees runs on from. So does Kingpost, with a warning."""

from pytest import approx

CANTILEVER = "model basic -ndm 2; node 1 0 0; node 2 2 0; fix 1 1 1 1; element frame 1 1 2 -E 1 -A 1 -I 1"


def test_a_pattern_passes_over_the_load_on_a_missing_element(run):
    run(CANTILEVER, "pattern Plain 1 Linear { eleLoad -ele 1 7 -type -beamUniform -3 }; analyze")
    assert run("nodeReaction 1 2") == approx(6)
    assert "element 7, which does not exist" in run.err


def test_outside_a_pattern_the_load_on_a_missing_element_is_an_error(run):
    assert "element 7, which does not exist" in run.error(CANTILEVER, "eleLoad -ele 7 -type -beamUniform -3")


def test_masses_that_are_left_out_are_zero(run):
    assert run(CANTILEVER, "mass 2 4 5; nodeMass 2") == [4, 5, 0]
    assert "the rest are 0" in run.err


def test_a_motion_imposed_on_a_fixed_support_moves_it(run):
    pattern = "pattern MultipleSupport 1 { groundMotion 1 Plain -disp {Linear -factor 0.5}; imposedMotion 1 1 1 }"
    assert run(CANTILEVER, "mass 2 1 1 0", pattern, "analysis Transient; analyze 2 0.1; nodeDisp 1 1") == approx(0.1)


def test_imk_bilin_takes_a_rate_of_deterioration_above_one(run):
    side = "0.03 0.2 0.4 100 1.1 0.2"
    run(f"uniaxialMaterial IMKBilin 1 20000 {side} {side} 1 1 1 1 1 1 1.15 1.15; testUniaxialMaterial 1")
    assert run("setStrain 0.001; getStress") == approx(20000 * 0.001)
