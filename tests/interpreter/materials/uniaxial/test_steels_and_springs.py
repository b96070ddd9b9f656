"""The histories beside this file are from OpenSees 3.8.0, with a strain rate of 10 times the strain."""

import json
from pathlib import Path

import pytest
from pytest import approx

HISTORIES = json.loads((Path(__file__).parent / "recorded" / "steels_and_springs.json").read_text())
MODEL = "model basic -ndm 1 -ndf 1"
STATE = "list [getStress] [getTangent]"
each_history = pytest.mark.parametrize("case", HISTORIES, ids=lambda case: case["script"].split("Material ", 1)[1])


def follow(run, material, strains):
    run(MODEL, f"uniaxialMaterial {material}", "testUniaxialMaterial 9")
    return [run(f"setStrain {strain}", "getStress") for strain in strains]


@each_history
def test_stresses_and_tangents_are_those_of_opensees(run, case):
    run(MODEL, case["script"], "testUniaxialMaterial 9")
    stresses, tangents = zip(*(run(f"setStrain {e} {10 * e}", STATE) for e in case["strains"]), strict=True)
    assert stresses == approx(case["stresses"], rel=1e-8, abs=1e-8)
    assert tangents == approx(case["tangents"], rel=1e-8, abs=1e-8)


@each_history
def test_tangent_is_the_slope_of_the_stress(run, case):
    run(MODEL, case["script"], "testUniaxialMaterial 9")
    for strain in case["strains"]:
        below, above = (run(f"setTrialStrain {strain + nudge}", "getStress") for nudge in (-1e-9, 1e-9))
        assert run(f"setStrain {strain}", "getTangent") == approx((above - below) / 2e-9, rel=1e-5, abs=0.01)


@each_history
def test_trials_leave_no_trace(run, case):
    run(MODEL, case["script"], "testUniaxialMaterial 9")
    for strain, stress in zip(case["strains"], case["stresses"], strict=True):
        committed = run(f"setTrialStrain 0.05; setTrialStrain -0.05; setStrain {strain} {10 * strain}", STATE)
        assert committed[0] == approx(stress, rel=1e-8, abs=1e-8)
        repeated = run(f"setTrialStrain 0.05; setTrialStrain {strain} {10 * strain}", STATE)
        assert repeated == approx(committed, rel=1e-12)


def test_multilinear_unloads_elastically_after_a_pause(run):
    assert follow(run, "MultiLinear 9 1 10 2 14 4 16", [3, 3, 2.5]) == approx([15, 15, 10])


def test_multilinear_may_list_the_origin(run):
    assert follow(run, "MultiLinear 9 0 0 1 10 2 14", [3, 2, -3]) == approx([18, 8, -18])


def test_overlapped_gap_starts_under_stress(run):
    assert follow(run, "ElasticPPGap 9 10 10 -0.5", [0, 2]) == approx([5, 10])
    assert "opposite signs" in run.err


def test_hardening_says_that_it_ignores_eta(run):
    assert follow(run, "Hardening 9 10 10 0 10 0.5", [3]) == approx([20])
    assert "ignores eta" in run.err


@pytest.mark.parametrize(("moduli", "tangent"), [("10 0 20", 10), ("20 0 10", 20), ("0 0 20", 20)])
def test_unstrained_elastic_has_its_tension_modulus_if_any(run, moduli, tangent):
    assert run(MODEL, f"uniaxialMaterial Elastic 9 {moduli}", "testUniaxialMaterial 9; getTangent") == tangent


@pytest.mark.parametrize(
    ("material", "cause"),
    [
        ("Steel01 9 400 2e5 0.01 0.1 0 0 1", "a2 must be greater than 0"),
        ("Hardening 9 10 1 -5 -5", "E + Hiso + Hkin"),
        ("ElasticBilin 9 10 2 1 20", "missing eps2N"),
        ("ElasticMultiLinear 9 -strain 0 1 2 -stress 0 1", "3 strains and 2 stresses"),
        ("ElasticMultiLinear 9 -strain 0 2 1 -stress 0 1 2", "1 follows 2"),
        ("MultiLinear 9 1 10 2", "3 numbers"),
        ("MultiLinear 9 -1 -10 2 14", "-1 follows 0"),
    ],
)
def test_bad_material_is_refused_and_leaves_its_tag_free(run, material, cause):
    assert cause in run.error(MODEL, f"uniaxialMaterial {material}")
    assert follow(run, "Elastic 9 3", [2]) == [6]


def test_elastic_pp_loaded_exactly_to_yield_is_yielding_in_the_next_step(run):
    run("""
        model basic -ndm 1 -ndf 1; node 1 0; node 2 1; fix 1 1
        uniaxialMaterial ElasticPP 1 100 0.01; element truss 1 1 2 1 1
        uniaxialMaterial Elastic 2 10; element truss 2 1 2 1 2
        pattern Plain 1 Linear {load 2 1.1}; integrator LoadControl 1; algorithm Linear; analysis Static
    """)
    assert run("analyze 2; nodeDisp 2 1") == approx(0.01 + 1.1 / 10)
