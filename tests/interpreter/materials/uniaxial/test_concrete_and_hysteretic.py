"""The histories in recorded/ have the stresses and tangents of OpenSees 3.8."""

import json
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

RECORDED = Path(__file__).parent / "recorded"
HISTORIES = [
    history
    for name in ("Concrete01", "Concrete02", "Concrete04", "Hysteretic")
    for history in json.loads((RECORDED / f"{name}.json").read_text())
]
# This envelope rises faster than the stress can follow, and there OpenSees' tangent is not the derivative.
LAGGING = "Concrete01 1 -25 -0.002 -60 -0.004"


def each(histories):
    return pytest.mark.parametrize("history", histories, ids=lambda history: history["material"])


def values(history, name):
    return np.array(history[name].split(), dtype=float)


def start(run, material):
    run(f"model basic -ndm 1; uniaxialMaterial {material}; testUniaxialMaterial 1")


def respond(run, strain, command="setStrain"):
    return run(f"{command} {strain}; list [getStress] [getTangent]")


@each(HISTORIES)
def test_stress_and_tangent_are_those_of_opensees(run, history):
    start(run, history["material"])
    found = np.array([respond(run, strain) for strain in values(history, "strain")])
    for column, name in zip(found.T, ("stress", "tangent"), strict=True):
        expected = values(history, name)
        assert column == approx(expected, rel=0, abs=1e-8 * abs(expected).max())


@each([history for history in HISTORIES if history["material"] != LAGGING])
def test_tangent_is_the_derivative_of_the_trial_stress(run, history):
    start(run, history["material"])
    h, stiffest, committed = 1e-9, abs(values(history, "tangent")).max(), 0.0
    for strain in values(history, "strain"):
        if strain not in (0, committed):  # where the law has corners
            below, above = (respond(run, strain + side * h, "setTrialStrain")[0] for side in (-1, 1))
            assert respond(run, strain, "setTrialStrain")[1] == approx((above - below) / (2 * h), abs=1e-6 * stiffest)
        respond(run, strain)
        committed = strain


@each(HISTORIES)
def test_a_trial_that_is_not_committed_leaves_no_trace(run, history):
    start(run, history["material"])
    strains, stresses = values(history, "strain"), values(history, "stress")
    strays = np.random.default_rng(1).uniform(-2, 2, len(strains)) * abs(strains).max()
    for strain, stress, stray in zip(strains, stresses, strays, strict=True):
        committed = respond(run, strain)
        assert committed[0] == approx(stress, rel=0, abs=1e-8 * abs(stresses).max())
        respond(run, stray, "setTrialStrain")
        assert respond(run, strain, "setTrialStrain") == committed
        respond(run, -stray, "setTrialStrain")


def test_concrete02_that_crushes_to_nothing_is_elastic_before_it_cracks(run):
    start(run, "Concrete02 1 -30 -0.002 0 -0.006 0 3 1500")
    assert respond(run, 5e-5) == approx([1.5, 30000])


def test_concrete04_with_no_residual_loses_its_tension_on_cracking(run):
    start(run, "Concrete04 1 -30 -0.002 -0.006 30000 3 0.001 0")
    assert respond(run, 3e-4) == [0, 0]


@pytest.mark.parametrize("tension", ["3", "-3 0.001"])
def test_concrete04_warns_of_tension_that_it_ignores(run, tension):
    start(run, f"Concrete04 1 -30 -0.002 -0.006 30000 {tension}")
    assert respond(run, 5e-5) == [0, 0]
    assert "carries no tension" in run.err


def test_concrete04_warns_of_a_modulus_below_the_secant(run):
    start(run, "Concrete04 1 -30 -0.002 -0.006 30")
    assert "secant modulus" in run.err


def test_compounding_damage_does_not_overflow(run):
    start(run, "Hysteretic 1 50 0.01 50 0.05 -50 -0.01 -50 -0.05 1 1 0.5 0")
    stresses = [respond(run, 0.1 * (-1) ** n)[0] for n in range(60)]
    assert np.all(np.abs(stresses) <= 50)


@pytest.mark.parametrize(
    ("material", "cause"),
    [
        ("Concrete01 1 -30 0 -6 -0.006", "not 0"),
        ("Concrete02 1 0 -0.002 -6 -0.006", "not 0"),
        ("Concrete04 1 -30 0 -0.006 30000", "not 0"),
        ("Concrete04 1 -30 -0.002 -0.006 15000", "secant modulus"),
        ("Hysteretic 1 50 0.01 60 0.01 -50 -0.01 -60 -0.05 1 1 0 0", "positive envelope"),
        ("Hysteretic 1 50 0.01 60 0.05 50 0.01 60 0.05 1 1 0 0", "negative envelope"),
    ],
)
def test_an_impossible_material_is_refused_and_leaves_its_tag_free(run, material, cause):
    assert cause in run.error("model basic -ndm 1", f"uniaxialMaterial {material}")
    assert run("uniaxialMaterial Elastic 1 7; testUniaxialMaterial 1; getTangent") == 7
