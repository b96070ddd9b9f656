import subprocess
import sys

from pytest import approx

from tests.interpreter.materials.uniaxial.wrappers.rig import PARTS, RIG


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
    is_loaded = "'interpreter.compiled.loader' in sys.modules"
    program = f"import sys, interpreter; print(interpreter.Session().run({script!r}, 'm'), {is_loaded})"
    stress, loaded = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert (float(stress), loaded) == (approx(8), "False")
