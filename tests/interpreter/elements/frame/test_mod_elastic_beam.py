"""The figures are those of OpenSees 3.8, unless a test gives its formula."""

import pytest
from pytest import approx

PLANE = "model basic -ndm 2; node 1 0 0; node 2 4 0; fix 1 1 1 1; geomTransf Linear 1"
SPACE = "model basic -ndm 3; node 1 0 0 0; node 2 4 0 0; fix 1 1 1 1 1 1 1; geomTransf Linear 1 0 0 1"
MEMBER = "element ModElasticBeam2d 1 1 2 2 100 4 4.5 3.5 1.5 1"
SPACE_MEMBER = "element ModElasticBeam3d 1 1 2 2 100 40 3 8 4 4.5 3.5 1.5 5 6 1 1"


def test_modifiers_replace_four_four_and_two(run):
    assert run(PLANE, MEMBER, "basicStiffness 1") == approx([50, 0, 0, 0, 450, 150, 0, 150, 350])


@pytest.mark.parametrize(
    ("load", "tip"),
    [
        ("-beamUniform -3 1", [0.04, -0.18962962962962956, -0.05629629629629627]),
        ("-beamPoint -8 0.25 2", [0.01, -0.02962962962962962, -0.006296296296296293]),
        ("-beamTemp 30 10", [0.8, -2.3703703703703685, -1.3037037037037031]),
    ],
)
def test_member_loads_in_the_plane(run, load, tip):
    assert run(PLANE, f"{MEMBER} -alpha 0.01 -d 0.5; eleLoad -ele 1 -type {load}; analyze; nodeDisp 2") == approx(tip)
    run("explain; show forces")
    assert "ModElasticBeam2d" in run.out


def test_point_load_in_space(run):
    tip = [0.01, -0.026896551724137935, 0.007407407407407405, 0, -0.0015740740740740732, -0.005344827586206898]
    run(SPACE, SPACE_MEMBER, "eleLoad -ele 1 -type -beamPoint -8 4 0.25 2; analyze")
    assert run("nodeDisp 2") == approx(tip)


def test_partial_load_in_the_plane_is_ignored_with_a_warning(run):
    assert run(PLANE, MEMBER, "eleLoad -ele 1 -type -beamUniform -3 1 0.25 0.5; analyze; nodeDisp 2") == [0, 0, 0]
    assert "ignores this load" in run.err


def test_plane_member_takes_its_mass_from_rho_alone(run):
    run(PLANE, f"fix 2 0 1 1; {MEMBER} -rho 3 -mass 7")
    assert run("eigen 1") == approx(50 / 6)  # EA/L over half the mass
    assert "ignores -mass" in run.err


def test_shaken_space_member_with_its_inertia_and_damping(run):
    run(SPACE.replace("Linear", "PDelta"), f"{SPACE_MEMBER} -mass 3; pattern Plain 1 Linear {{load 2 -10 1 1 1 1 1}}")
    run("timeSeries Constant 2; pattern UniformExcitation 2 2 -accel 2; rayleigh 0.1 0.01 0 0")
    run("test NormDispIncr 1e-12 20; algorithm Newton; integrator Newmark 0.5 0.25; analysis Transient; analyze 3 0.1")
    assert run("nodeDisp 2 2") == approx(-0.029831675159994495)
    at_i = [0.40301294376363, 7.052533611228901, -0.13213532782085613, -0.3, 0.22873289618229115, 3.921955054522828]
    assert run("eleDynamicalForce 1") == approx([*at_i, -3, 0.3, 0.3, 0.3, 0.3, 0.3])


@pytest.mark.parametrize("command", ["buckling", "energy"])
def test_what_needs_the_shape_between_the_ends_is_refused(run, command):
    assert "cannot treat" in run.error(PLANE, MEMBER, "eleLoad -ele 1 -type -beamUniform -3 -1; analyze", command)
