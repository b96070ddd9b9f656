"""BoucWen, SelfCentering and Fatigue. The histories in recorded/ have the responses of OpenSees 3.8."""

import json
import math
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

RECORDED = Path(__file__).parent / "recorded"
BOUC_WEN, SELF_CENTERING, FATIGUE = (
    json.loads((RECORDED / f"{name}.json").read_text()) for name in ("BoucWen", "SelfCentering", "Fatigue")
)
HISTORIES = BOUC_WEN + SELF_CENTERING + FATIGUE


def each(histories):
    return pytest.mark.parametrize("history", histories, ids=lambda history: history["materials"][-1])


def values(history, name):
    return np.array(history[name].split(), dtype=float)


def slips(history):
    """While it slips, OpenSees' tangent is not the derivative."""
    return any(map(float, history["materials"][0].split()[6:7]))


def start(run, *materials):
    run("model basic -ndm 1", *(f"uniaxialMaterial {material}" for material in materials), "testUniaxialMaterial 9")


def respond(run, strain, command="setStrain"):
    return run(f"{command} {strain}; list [getStress] [getTangent]")


def strain_a_bar(run, strains, *responses):
    """Some responses of a bar of material 9, at each strain."""
    run(f"""
        node 1 0; node 2 1; node 3 2; fix 1 1
        uniaxialMaterial Elastic 7 1; element truss 1 1 2 1 9; element truss 2 1 3 1 7
        timeSeries Path 1 -dt 1 -values {{0 {" ".join(map(str, strains))} 0}}
        pattern Plain 1 1 {{sp 2 1 1.0}}
        constraints Transformation; test NormDispIncr 1e-9 9; integrator LoadControl 1; analysis Static
    """)
    query = " ".join(f"[eleResponse 1 material {response}]" for response in responses)
    return np.array([run(f"analyze 1; concat {query}") for _ in strains])


@each(HISTORIES)
def test_stress_and_tangent_are_those_of_opensees(run, history):
    start(run, *history["materials"])
    found = np.array([respond(run, strain) for strain in values(history, "strain")])
    for column, name in zip(found.T, ("stress", "tangent"), strict=True):
        expected = values(history, name)
        assert column == approx(expected, rel=0, abs=1e-7 * abs(expected).max())


@each(BOUC_WEN + [history for history in SELF_CENTERING if not slips(history)])
def test_tangent_is_the_derivative_of_the_trial_stress(run, history):
    start(run, *history["materials"])
    strains, stiffest, committed = values(history, "strain"), abs(values(history, "tangent")).max(), 0.0
    h = 1e-7 * abs(strains).max()
    for strain in strains:
        if strain not in (0, committed):  # where the law has corners
            below, above = (respond(run, strain + side * h, "setTrialStrain")[0] for side in (-1, 1))
            assert respond(run, strain, "setTrialStrain")[1] == approx((above - below) / (2 * h), abs=1e-5 * stiffest)
        respond(run, strain)
        committed = strain


@each(HISTORIES)
def test_a_trial_that_is_not_committed_leaves_no_trace(run, history):
    start(run, *history["materials"])
    strains, stresses = values(history, "strain"), values(history, "stress")
    strays = np.random.default_rng(1).uniform(-2, 2, len(strains)) * abs(strains).max()
    for strain, stress, stray in zip(strains, stresses, strays, strict=True):
        respond(run, stray, "setTrialStrain")
        assert respond(run, strain)[0] == approx(stress, rel=0, abs=1e-7 * abs(stresses).max())
        respond(run, -stray, "setTrialStrain")
        assert respond(run, strain, "setTrialStrain")[0] == approx(stress, rel=0, abs=1e-7 * abs(stresses).max())


def test_bouc_wen_in_small_steps_follows_its_exponential(run):
    start(run, "BoucWen 9 0 1000 1 50 50 1 0 0 0")
    stress = run("for {set i 1} {$i <= 2000} {incr i} {setStrain [expr {$i*1e-5}]}; getStress")
    assert stress == approx(10 * (1 - math.exp(-2)), rel=2e-4)


@pytest.mark.parametrize("limits", ["", "1e-8 1"])
def test_bouc_wen_takes_the_true_root_of_a_long_step(run, limits):
    # Newton's method from a positive z finds z = 0.02 / (0.02 * 80 - 1), a tension.
    start(run, f"BoucWen 9 0 1000 1 90 10 1 0 0 0 {limits}")
    assert respond(run, -0.02)[0] == approx(1000 * -0.02 / (1 + 0.02 * 100))


def test_self_centering_draws_a_flag(run):
    start(run, "SelfCentering 9 100 10 100 0.4")
    assert [respond(run, strain)[0] for strain in (1, 3, 2.6, 0.6, 0, -3)] == approx([100, 120, 80, 60, 0, -120])


@each(FATIGUE)
def test_damage_and_failure_are_those_of_opensees(run, history):
    start(run, *history["materials"])
    damage, failure = strain_a_bar(run, values(history, "strain"), "damage", "failure").T
    assert damage == approx(values(history, "damage"), abs=1e-8)
    assert failure.tolist() == values(history, "failure").tolist()


def test_cycles_of_one_range_last_the_life_of_coffin_and_manson(run):
    # (0.02 / 0.101)^(1 / -0.5) is 25.5 cycles, which the 52nd half cycle passes.
    start(run, "Elastic 1 100", "Fatigue 9 1 -E0 0.101 -m -0.5")
    stresses = [respond(run, 0.01 * (-1) ** half)[0] for half in range(53)]
    assert np.abs(stresses) == approx([1] * 52 + [0], abs=1e-7)


def test_cycles_and_range_gives_the_counted_cycle_and_the_open_ones(run):
    start(run, "Elastic 1 100", "Fatigue 9 1 -E0 1000")
    assert strain_a_bar(run, [10, -8, 6, -4, 2], "cyclesAndRange")[-1] == approx([1, 10, 0.5, 10, 0.5, 18])


def test_damage_is_read_through_another_wrapper(run):
    start(run, "Elastic 1 100", "Fatigue 2 1 -E0 100 -m -1", "MinMax 9 2 -max 50")
    assert strain_a_bar(run, [1, 3, -4, 0], "damage")[-1] == approx(0.5 * 2 / 100)


def test_a_broken_bar_sheds_its_force_in_the_next_step(run):
    start(run, "Elastic 1 100", "Fatigue 9 1 -max 1")
    run("""
        node 1 0; node 2 1; fix 1 1; element truss 1 1 2 1 9; element truss 2 1 2 1 1
        pattern Plain 1 Linear {load 2 150}
        test NormDispIncr 1e-9 9; algorithm Newton; integrator LoadControl 1; analysis Static
    """)
    assert [run("analyze 1; nodeDisp 2 1") for _ in range(3)] == approx([0.75, 1.5, 4.5])


@pytest.mark.parametrize(("options", "cause"), [("-m 0", "-m must not be 0"), ("-min 1 -max -1", "less than -max")])
def test_fatigue_refuses_what_has_no_meaning(run, options, cause):
    assert cause in run.error("uniaxialMaterial Elastic 1 1", f"uniaxialMaterial Fatigue 9 1 {options}")


@pytest.mark.parametrize("option", ["-m 0.458", "-Dmax 2", "-e0 0.1", "-D_max 0.5"])
def test_fatigue_warns_of_a_doubtful_option(run, option):
    start(run, "Elastic 1 1", f"Fatigue 9 1 {option}")
    assert option.split()[0] in run.err


def test_a_bar_carries_nothing_from_the_step_in_which_it_breaks(run):
    model = """
        model basic -ndm 1; node 1 0; node 2 1; fix 1 1
        uniaxialMaterial Elastic 1 100; uniaxialMaterial Fatigue 2 1 -max 0.015
        element truss 1 1 2 1 2
        pattern Plain 1 Linear { sp 2 1 0.01 }
        analysis Static
    """
    assert run(model, "analyze 1; basicForce 1") == pytest.approx(1.0)
    assert abs(run("analyze 1; basicForce 1")) < 1e-6
