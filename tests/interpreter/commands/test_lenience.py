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
