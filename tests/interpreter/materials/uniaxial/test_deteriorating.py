"""The histories in recorded/ have the stresses of OpenSees 3.8, and for IMKBilin its tangents too."""

import json
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

RECORDED = Path(__file__).parent / "recorded"
BILIN, IMK_BILIN = (json.loads((RECORDED / f"{name}.json").read_text()) for name in ("Bilin", "IMKBilin"))
# One envelope: yield at (1, 10), a cap at (5, 12), a residual of 3 from 12.5, and fracture at 30.
PLAIN = {
    "Bilin": "Bilin 1 10 0.05 0.05 10 -10 1e9 1e9 0 1e9 1 1 1 1 4 4 10 10 0.3 0.3 30 30 1 1",
    "IMKBilin": "IMKBilin 1 10 4 10 30 10 1.2 0.3 4 10 30 10 1.2 0.3 1e9 1e9 1e9 1 1 1 1 1",
}


def each(histories):
    return pytest.mark.parametrize("history", histories, ids=lambda history: history["material"])


def values(history, name):
    return np.array(history[name].split(), dtype=float)


def start(run, material):
    run(f"model basic -ndm 1; uniaxialMaterial {material}; testUniaxialMaterial 1")


def respond(run, strain, command="setStrain"):
    return run(f"{command} {strain}; list [getStress] [getTangent]")


def changed(name, place, word):
    words = PLAIN[name].split()
    words[place] = word
    return " ".join(words)


@each(BILIN + IMK_BILIN)
def test_stress_is_that_of_opensees(run, history):
    start(run, history["material"])
    found, expected = [respond(run, strain)[0] for strain in values(history, "strain")], values(history, "stress")
    assert found == approx(expected, rel=0, abs=1e-6 * abs(expected).max())


@each(IMK_BILIN)
def test_imk_bilin_has_the_secant_tangent_of_opensees(run, history):
    start(run, history["material"])
    found, expected = [respond(run, strain)[1] for strain in values(history, "strain")], values(history, "tangent")
    carries = values(history, "stress") != 0  # a spent hinge keeps a stale tangent in OpenSees
    assert np.array(found)[carries] == approx(expected[carries], rel=0, abs=1e-6 * abs(expected).max())


@each(BILIN)
def test_bilin_tangent_is_the_derivative_of_the_trial_stress(run, history):
    start(run, history["material"])
    h, stiffest, committed = 1e-9, respond(run, 0)[1], 0.0
    for strain in values(history, "strain"):
        below, above = (respond(run, strain + side * h, "setTrialStrain")[0] for side in (-1, 1))
        stress, tangent = respond(run, strain)
        if stress * committed >= 0:  # a step that unloads and yields again stops at the yield stress
            assert tangent == approx((above - below) / (2 * h), abs=1e-6 * stiffest)
        committed = stress


@each(BILIN + IMK_BILIN)
def test_a_trial_that_is_not_committed_leaves_no_trace(run, history):
    start(run, history["material"])
    strains, stresses = values(history, "strain"), values(history, "stress")
    strays = np.random.default_rng(1).uniform(-1, 1, len(strains))  # many are past fracture
    for strain, stress, stray in zip(strains, stresses, strays, strict=True):
        committed = respond(run, strain)
        assert committed[0] == approx(stress, rel=0, abs=1e-6 * abs(stresses).max())
        respond(run, stray, "setTrialStrain")
        assert respond(run, strain, "setTrialStrain") == committed
        respond(run, -stray / 20, "setTrialStrain")


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("name", PLAIN)
def test_a_push_follows_the_envelope_to_fracture(run, name, sign):
    start(run, PLAIN[name])
    found = [sign * respond(run, sign * strain)[0] for strain in (0.5, 3, 5, 10, 20, 31)]
    assert found == approx([5, 11, 12, 6, 3, 0])


def test_bilin_reloads_past_the_cap_in_one_step_and_keeps_its_strength(run):
    start(run, PLAIN["Bilin"])
    assert [respond(run, strain)[0] for strain in (8, 7, 6, 10)][-1] == approx(6)


def test_imk_bilin_takes_either_sign_for_its_negative_side(run):
    start(run, "IMKBilin 1 10 4 10 30 10 1.2 0.3 -4 -10 -30 -10 1.2 0.3 1e9 1e9 1e9 1 1 1 1 1")
    assert respond(run, -10)[0] == approx(-6)


@pytest.mark.parametrize("name", PLAIN)
def test_a_spring_is_pushed_past_its_cap(run, name):
    start(run, PLAIN[name])
    run("""
        node 1 0; node 2 0; fix 1 1; element zeroLength 1 1 2 -mat 1 -dir 1
        pattern Plain 1 Linear {load 2 1}
        test NormUnbalance 1e-9 20; algorithm Newton; integrator DisplacementControl 2 1 0.3; analysis Static
    """)
    assert run("list [analyze 30] [getTime]") == approx([0, 12 - 1.2 * (9 - 5)])


def test_bilin_warns_once_of_where_it_departs_from_opensees(run):
    run("model basic -ndm 1; foreach tag {1 2 3} {uniaxialMaterial " + changed("Bilin", 1, "$tag") + "}")
    run("foreach tag {1 2 3} {testUniaxialMaterial $tag}")
    assert run.err.count("A `Bilin` hinge") == 1


@pytest.mark.parametrize(
    ("name", "place", "word", "message"),
    [
        ("Bilin", 2, "0", "K0 must be positive"),
        ("Bilin", 3, "1", "as_Plus must be at least 0 and below 1"),
        ("Bilin", 6, "10", "My_Neg must be negative"),
        ("Bilin", 7, "-1", "Lamda_S must be 0 or more"),
        ("Bilin", 18, "-10", "theta_pc_Neg must be positive"),
        ("IMKBilin", 3, "0", "dp_pos must be positive"),
        ("IMKBilin", 8, "3", "FresFy_pos must be from 0 to 1"),
        ("IMKBilin", 12, "0", "Fy_neg must be other than 0"),
    ],
)
def test_a_bad_argument_is_named_and_defines_nothing(run, name, place, word, message):
    assert message in run.error("model basic -ndm 1", f"uniaxialMaterial {changed(name, place, word)}")
    run(f"uniaxialMaterial {PLAIN[name]}")
