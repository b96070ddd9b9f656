import random
import subprocess
import sys

import pytest
from pytest import approx

PARTS = """
model basic -ndm 1 -ndf 1
uniaxialMaterial Steel01 1 10 10 0.1
uniaxialMaterial Elastic 2 5
uniaxialMaterial ElasticPP 3 10 0.8
"""
# Springs added between these nodes all follow the time.
RIG = """
node 1 0; node 2 0; fix 1 1
uniaxialMaterial Elastic 99 1; element zeroLength 99 1 2 -mat 99 -dir 1
timeSeries Linear 1; pattern Plain 1 1 {sp 2 1 1}
constraints Transformation; algorithm Newton; test NormDispIncr 1e-12 20; analysis Static
proc move {step} {integrator LoadControl $step; analyze 1}
proc spring {tag material} {element zeroLength $tag 1 2 -mat $material -dir 1}
"""
STATE = "list [getStress] [getTangent]"


def follow(run, strains):
    run("testUniaxialMaterial 9")
    return [run(f"setStrain {strain}", "getStress") for strain in strains]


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
    assert follow(run, strains) == approx(stresses, abs=1e-9)


def test_series_says_that_it_loses_viscosity(run):
    run(PARTS, "uniaxialMaterial Elastic 4 5 0.5; uniaxialMaterial Series 9 2 4")
    assert run("testUniaxialMaterial 9; setStrain 2 1; getStress") == approx(5)
    assert "no strain rate to material 4" in run.err


def test_viscosity_passes_through_nested_wrappers(run):
    run(PARTS, "uniaxialMaterial Elastic 4 5 0.5; uniaxialMaterial InitStrain 5 4 1")
    run("uniaxialMaterial Parallel 9 2 5 -factors 1 3 -max 4; testUniaxialMaterial 9")
    assert run("setStrain 2 4; list [getStress] [getDampTangent]") == approx([10 + 3 * (15 + 2), 1.5])
    assert run("setStrain 4 4; list [getStress] [getDampTangent]") == [0, 0]


def test_initial_stress_may_lie_beyond_a_gap(run):
    run(PARTS, "uniaxialMaterial ElasticPPGap 4 10 20 1; uniaxialMaterial InitStress 9 4 5")
    assert follow(run, [0, -0.25, -1]) == approx([5, 2.5, 0])


def test_history_survives_adding_and_removing_elements(run):
    run(PARTS, RIG, "uniaxialMaterial InitStrain 4 1 2; uniaxialMaterial Series 5 3 2")
    run("uniaxialMaterial MinMax 6 2 -max 2.5; uniaxialMaterial Parallel 9 4 5 6; uniaxialMaterial Parallel 8 6 4")
    run("spring 1 8; spring 2 9; move 3; remove element 1; spring 3 8; move -1")
    assert run("eleResponse 2 material 1 stresses") == approx([14 - 10, 8 - 10 / 3, 0])
    assert run("eleResponse 3 material 1 stresses") == approx([-5, 11 - 10])


def test_parts_can_be_recorded(run):
    run(PARTS, RIG, "uniaxialMaterial InitStrain 4 2 1; uniaxialMaterial Series 5 1 2; uniaxialMaterial Parallel 9 4 5")
    run("spring 1 4; spring 2 9; spring 3 5; move 9")
    assert run("eleResponse 1 material 1 stressStrain") == approx([50, 10])
    assert run("eleResponse 1 material 1 material stress") == approx(50)
    assert run("eleResponse 2 material 1 component 2 material 1 stressStrain") == approx([15, 6])
    assert run("eleResponse 3 material 1 strains") == approx([6, 3])


def test_wrapped_elastic_model_loads_no_compiler():
    script = f"""
        model basic -ndm 1 -ndf 1; uniaxialMaterial Elastic 2 5
        uniaxialMaterial Parallel 3 2 2 -factors 1 3; uniaxialMaterial Series 9 2 3
        {RIG}; spring 1 9; move 2; eleResponse 1 material 1 stress
    """
    program = f"import sys, interpreter; print(interpreter.Session().run({script!r}, 'm'), 'numba' in sys.modules)"
    stress, loaded = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert (float(stress), loaded) == (approx(8), "False")


@pytest.mark.parametrize(
    ("material", "cause"),
    [
        ("Parallel 9 1 2 -factors 2", "2 materials, but -factors gives 1"),
        ("Series 9", "missing material"),
        ("Series 9 1 7", "7, which does not exist"),
        ("MinMax 9 1 -min 2 -max 1", "must be less than -max"),
        ("InitStress 9 3 8.5", "never reaches a stress of 8.5"),
    ],
)
def test_bad_wrapper_is_refused(run, material, cause):
    assert cause in run.error(PARTS, f"uniaxialMaterial {material}")
