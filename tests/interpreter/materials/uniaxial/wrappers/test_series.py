import random

import pytest
from pytest import approx

from tests.interpreter.materials.uniaxial.histories import (
    STATE,
)
from tests.interpreter.materials.uniaxial.wrappers.rig import PARTS, stresses_at


def test_bilinear_and_elastic_in_series_are_bilinear(run):
    """The slopes are 1 / (1/10 + 1/5) and 1 / (1/1 + 1/5), so b is 1/4."""
    run(PARTS, "uniaxialMaterial Series 9 1 2", f"uniaxialMaterial Steel01 8 10 {10 / 3} 0.25")
    numbers = random.Random(1)
    strains = [numbers.uniform(-12, 12) for _ in range(60)]
    run("testUniaxialMaterial 8")
    expected = [run(f"setStrain {strain}", STATE) for strain in strains]
    run("testUniaxialMaterial 9")
    for strain, state in zip(strains, expected, strict=True):
        assert run(f"setTrialStrain 40; setStrain {strain}", STATE) == approx(state)
        assert run(f"setTrialStrain -40; setTrialStrain {strain}", STATE) == approx(state)


def test_series_tangent_is_the_slope_of_its_stress(run):
    run(PARTS, "uniaxialMaterial Steel02 4 9 20 0.05; uniaxialMaterial Series 9 1 2 4; testUniaxialMaterial 9")
    for strain in 1, 3, 9, 7, -2, -12, 4:
        below, above = (run(f"setTrialStrain {strain + nudge}", "getStress") for nudge in (-1e-5, 1e-5))
        assert run(f"setStrain {strain}", "getTangent") == approx((above - below) / 2e-5, rel=1e-5)


@pytest.mark.parametrize(
    ("other", "strains", "stresses"),
    [
        ("ElasticPP 4 10 0.5", [9, 8.5, -9], [5, 2.5, -5]),
        ("Steel01 4 5 1e12 0", [9, 8.5, -9], [5, 0, -5]),
        ("ENT 4 10", [3, -1, -5, 2], [0, -5, -8, 0]),
        ("ElasticPPGap 4 10 20 1", [0.5, 2, 9, -3], [0, 5, 8, 0]),
        ("MinMax 4 2 -max 1", [1.2, 1.8, 0.5], [4, 0, 0]),
        # The softening slope is steeper than the other part's elastic one, so it snaps to the plateau.
        ("ElasticMultiLinear 4 -strain 0 0.6 0.7 9 -stress 0 6 1 1", [1, 1.3, 2], [5, 1, 1]),
    ],
)
def test_series_balances_parts_with_no_stiffness(run, other, strains, stresses):
    run(PARTS, f"uniaxialMaterial {other}", "uniaxialMaterial Series 9 3 4")
    assert stresses_at(run, strains) == approx(stresses, abs=1e-9)


def test_series_says_that_it_loses_viscosity(run):
    run(PARTS, "uniaxialMaterial Elastic 4 5 0.5; uniaxialMaterial Series 9 2 4")
    assert run("testUniaxialMaterial 9; setStrain 2 1; getStress") == approx(5)
    assert "no strain rate to material 4" in run.err


@pytest.mark.parametrize(
    ("material", "cause"), [("Series 9", "missing material"), ("Series 9 1 7", "7, which does not exist")]
)
def test_an_impossible_material_is_refused(run, material, cause):
    assert cause in run.error(PARTS, f"uniaxialMaterial {material}")
