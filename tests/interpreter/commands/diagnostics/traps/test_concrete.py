from pytest import approx


def test_concrete02_that_unloads_into_tension_gets_a_warning(warned):
    (warning,) = warned("uniaxialMaterial Concrete02 1 -36e3 -0.004 -28e3 -0.014 0.1 2e3 1e6")
    # 28000 / (0.014 × 18e6)
    assert "= 0.111 and 1" in warning


def test_the_lambda_that_the_warning_asks_for_unloads_elastically(run):
    run("uniaxialMaterial Concrete02 1 -36e3 -0.004 -28e3 -0.014 0.112 2e3 1e6; testUniaxialMaterial 1")
    loaded = run("setStrain -1.75e-4; getStress")
    assert run("setStrain -1.575e-4; getStress") == approx(loaded + 18e6 * 1.75e-5)
    assert run.err == ""


def test_a_lambda_of_1_unloads_with_the_initial_modulus_and_is_announced(run):
    run("uniaxialMaterial Concrete02 1 -30 -0.002 -6 -0.005 1 3 100; testUniaxialMaterial 1; setStrain -0.003")
    assert run("setStrain -0.0025; getStress") == approx(-22 + 30000 * 0.0005)
    assert "with lambda = 1: OpenSees" in run.err
