"""A static answer owes nothing to the clock and the motion that earlier steps have left."""

import pytest
from pytest import approx

OSCILLATOR = """
model basic -ndm 1 -ndf 1
node 1 0; node 2 0 -mass 1; fix 1 1
uniaxialMaterial {}
element zeroLength 1 1 2 -mat 1 -dir 1 -doRayleigh 1
rayleigh 0.2 0.01 0 0
loadCase wind {{load 2 8}}
"""
SHAKEN = "pattern UniformExcitation 1 1 -accel {Trig 0 99 0.7}; analysis Transient; analyze 101 0.1"
STILL = f"{SHAKEN}; remove loadPattern 1; pattern Plain 2 Linear {{load 2 8}}"


@pytest.mark.parametrize("material", ["Elastic 1 40", "Elastic 1 40 3", "Steel01 1 10 40 0.1"])
@pytest.mark.parametrize("script", [f"{SHAKEN}; analyze -case wind", f"{STILL}; analyze"])
def test_loads_act_on_a_model_at_rest(run, material, script):
    run(OSCILLATOR.format(material), script, "show reactions")
    assert run("list [nodeDisp 2 1] [nodeVel 2 1] [nodeAccel 2 1]") == approx([8 / 40, 0, 0])
    assert "inertia" not in run.out
    assert "reactions balance" in run.out


def test_static_steps_keep_the_velocity_but_balance_without_it(run):
    speed = run(OSCILLATOR.format("Elastic 1 40"), STILL, "nodeVel 2 1")
    run("wipeAnalysis; analysis Static; analyze 1; show reactions")
    assert run("nodeVel 2 1") == speed != 0
    assert "inertia" not in run.out
    assert "reactions balance" in run.out


def test_case_does_not_start_from_the_load_factor_of_a_pattern(run):
    run(OSCILLATOR.format("Steel01 1 10 40 0.1"), "pattern Plain 1 Linear {load 2 0.1}; analysis Static; analyze 20")
    assert run("analyze -case wind; nodeDisp 2 1") == approx(8 / 40)


def test_case_puts_back_a_support_that_the_ground_has_moved(run):
    run(OSCILLATOR.format("Elastic 1 40"), "remove sp 1 1")
    run("pattern MultipleSupport 1 {groundMotion 1 Plain -disp Linear; imposedMotion 1 1 1}")
    run("analysis Transient; analyze 3 0.1; analyze -case wind")
    assert run("list [nodeDisp 1 1] [nodeDisp 2 1]") == approx([0, 8 / 40])


def test_envelope_leaves_the_motion_as_it_was(run):
    motion = "list [getTime] [nodeVel 2 1] [nodeAccel 2 1]"
    before = run(OSCILLATOR.format("Elastic 1 40 3"), SHAKEN, motion)
    assert run("envelope {nodeDisp 2 1}") == approx([8 / 40, 8 / 40])
    assert run(motion) == before


def test_initial_velocity_outlasts_a_static_answer(run):
    assert run(OSCILLATOR.format("Elastic 1 40"), "setNodeVel 2 1 3; analyze -case wind; nodeVel 2 1") == 3


def test_analyze_with_no_count_says_that_it_does_not_shake(run):
    run(OSCILLATOR.format("Elastic 1 40"), SHAKEN, "analyze")
    assert "this `analyze` is static" in run.err
