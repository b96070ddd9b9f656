"""Elastic members against closed forms, and skew frames against values recorded from OpenSees 3.8.0."""

import pytest
from pytest import approx

L, EA, EI, GA = 4, 2000, 3000, 200
CONSTANTS = "-E 1000 -A 2 -I 3 -alpha 1e-3 -depth 0.5 -mass 2"
PLANE = "model basic -ndm 2 -ndf 3; node 1 0 0; node 2 4 0; fix 1 1 1 1; geomTransf Linear 1"
SOLVE = "algorithm Linear; analysis Static; analyze 1"


def held(run, load, options=""):
    """The end forces of a member between fixed nodes."""
    run(PLANE, f"fix 2 1 1 1; element frame 1 1 2 {CONSTANTS} {options}; eleLoad -ele 1 -type {load}; analyze")
    return run("eleResponse 1 localForce")


@pytest.mark.parametrize(
    ("load", "wanted"),
    [
        ("-beamUniform -6 2", [-L, 3 * L, 6 * L**2 / 12, -L, 3 * L, -6 * L**2 / 12]),
        ("-beamUniform -6 0 0 0.5", [0, 13 * 6 * L / 32, 11 * 6 * L**2 / 192, 0, 3 * 6 * L / 32, -5 * 6 * L**2 / 192]),
        ("-beamUniform 0 0 0 1 -6 0", [0, 3 * 6 * L / 20, 6 * L**2 / 30, 0, 7 * 6 * L / 20, -6 * L**2 / 20]),
        ("-beamPoint -8 0.25 4", [-3, 8 * 9 * 6 / L**3, 8 * 9 / L**2, -1, 8 * 10 / L**3, -8 * 3 / L**2]),
        ("-beamPoint -8 0 4", [-4, 8, 0, 0, 0, 0]),
        ("-beamPoint -8 1 4", [0, 0, 0, -4, 8, 0]),
        ("-beamMoment 8 0.5", [0, 1.5 * 8 / L, 8 / 4, 0, -1.5 * 8 / L, 8 / 4]),
        ("-beamMoment 8 1", [0, 0, 0, 0, 0, -8]),
        ("-beamTemp 20", [EA * 0.02, 0, 0, -EA * 0.02, 0, 0]),
        ("-beamTemp -10 10", [0, 0, EI * 0.02 / 0.5, 0, 0, -EI * 0.02 / 0.5]),
        ("-beamTemp 0 0 -10 10", [0, -EI * 0.04 / L, 0, 0, EI * 0.04 / L, -EI * 0.04]),
        ("-misfit 0.01", [EA * 0.01 / L, 0, 0, -EA * 0.01 / L, 0, 0]),
        ("-selfWeight 0 -3", [0, 3 * L, 6 * L**2 / 12, 0, 3 * L, -6 * L**2 / 12]),
    ],
)
def test_fixed_end_forces_are_those_of_the_tables(run, load, wanted):
    assert held(run, load) == approx(wanted, abs=1e-9)


@pytest.mark.parametrize(
    ("options", "at_i", "at_j"),
    [
        ("-release i", 0, -6 * L**2 / 8),
        ("-release j", 6 * L**2 / 8, 0),
        ("-release both", 0, 0),
        ("-springs inf 0", 6 * L**2 / 8, 0),
        (f"-springs {2 * EI / L} {2 * EI / L}", 6 * L**2 / 24, -6 * L**2 / 24),
        ("-release j -G 400 -Av 0.5", 6 * L**2 / 8 / (1 + 3 * EI / (GA * L**2)), 0),
    ],
)
def test_end_conditions_share_out_the_moments_of_a_uniform_load(run, options, at_i, at_j):
    assert held(run, "-beamUniform -6", options)[2::3] == approx([at_i, at_j], abs=1e-9)


def test_released_end_takes_no_moment_from_heat(run):
    assert held(run, "-beamTemp -10 10", "-release j")[2::3] == approx([1.5 * EI * 0.02 / 0.5, 0])


@pytest.mark.parametrize(
    ("element", "shear"),
    [
        ("elasticBeamColumn 1 1 2 2 1000 3 1", 0),
        ("elasticBeamColumn 1 1 2 1 1", 0),
        ("frame 1 1 2 2 1000 3", 0),
        ("frame 1 1 2 -E 1000 -A 2 -I 3 -G 400 -Av 0.5", 1 / GA),
        ("ElasticTimoshenkoBeam 1 1 2 1000 400 2 3 0.5 1", 1 / GA),
        ("ElasticTimoshenkoBeam 1 1 2 1 1", 1 / GA),
    ],
)
def test_cantilever_deflects_by_bending_and_shear(run, element, shear):
    run(PLANE, f"section Elastic 1 1000 2 3 400 0.25; element {element}; load 2 5 0 0")
    run("eleLoad -ele 1 -type -beamPoint -6 0.5; analyze")
    under_load = -6 * (2**3 / (3 * EI) + 2 * shear)
    assert run("nodeDisp 2") == approx([5 * L / EA, under_load - 2 * 6 * 2**2 / (2 * EI), -6 * 2**2 / (2 * EI)])
    assert run("memberDisp 1 0.5") == approx([5 * 2 / EA, under_load])


@pytest.mark.parametrize(("tip", "bends"), [("4 0 0", [0, 5, 3]), ("0 4 0", [5, 0, 3]), ("0 0 4", [3, 5, 0])])
def test_default_local_z_is_global_z_or_for_a_column_global_x(run, tip, bends):
    run(f"node 1 0 0 0; node 2 {tip}; fix 1 1 1 1 1 1 1; element frame 1 1 2 -E 1000 -G 400 -A 2 -J 1 -Iy 3 -Iz 5")
    wanted = [L**3 / (3000 * inertia) if inertia else L / EA for inertia in bends]
    assert run("load 2 1 1 1 0 0 0; analyze; nodeDisp 2")[:3] == approx(wanted)


def test_space_cantilever_sags_and_twists_with_the_stated_signs(run):
    run("node 1 0 0 0; node 2 4 0 0; fix 1 1 1 1 1 1 1; element frame 1 1 2 -E 1000 -G 400 -A 2 -J 1 -Iy 3 -Iz 5")
    assert run("load 2 1 -2 -3 7 0 0; analyze; memberForce 1 0.25") == approx([1, 2, 3, 7, -9, -6])


def test_global_load_on_a_slope_is_per_unit_length_of_the_member(run):
    run("node 1 0 0; node 2 4 3; fix 1 1 1 1; element frame 1 1 2 -E 1 -A 1 -I 1")
    assert run("eleLoad -ele 1 -type -beamUniform -2 1 -global; analyze; nodeReaction 1") == approx([-5, 10, 27.5])


def test_beam_refuses_a_load_along_its_axis(run):
    run("model beam; node 1 0; node 2 4; element beam 1 1 2 -E 1 -I 1")
    assert "only bends" in run.error("eleLoad -ele 1 -type -beamUniform -1 2")


@pytest.mark.parametrize(
    ("offsets", "element", "load", "wanted"),
    [
        (
            "",
            "elasticBeamColumn 1 1 2 2 1000 3 1",
            "-beamUniform -2 1 0.2 0.7 -5 3",
            [-7.275662, -1.065993, 6.190694, 0.02566154, 1.565993, 1.804305],
        ),
        (
            "",
            "elasticBeamColumn 1 1 2 2 1000 3 1 -release 1",
            "-beamPoint -2 0.3 1",
            [-2.901802, -1.279126, 0, 0.683001, 1.556476, 1.099381],
        ),
        (
            "",
            "elasticBeamColumn 1 1 2 2 1000 3 1 -alpha 1e-3 -depth 0.5",
            "-beamTemp 30 10",
            [17.10431, -7.955535, -118.106, -17.10431, 7.955535, 50.88198],
        ),
        (
            "-jntOffset 0.1 0.2 -0.3 0.1",
            "elasticBeamColumn 1 1 2 2 1000 3 1",
            "-beamUniform -2 1",
            [-7.442305, -1.345522, 7.130567, 0.04230481, 1.645522, 2.185304],
        ),
        (
            "",
            "ElasticTimoshenkoBeam 1 1 2 1000 400 2 3 0.5 1",
            "-beamUniform -2 1",
            [-6.006322, -0.2725218, 2.117634, -1.993678, 1.272522, 2.356287],
        ),
    ],
)
def test_plane_frame_has_the_end_forces_of_opensees(run, offsets, element, load, wanted):
    run("model basic -ndm 2 -ndf 3; node 1 0 0; node 2 2 3; node 3 7 4; fix 1 1 1 1; fix 3 1 1 0")
    run(f"geomTransf Linear 1 {offsets}; element {element}; element elasticBeamColumn 2 2 3 1 1000 2 1")
    run(f"pattern Plain 1 Linear {{ load 2 1 2 3; eleLoad -ele 1 -type {load} }}", SOLVE)
    assert run("eleForce 1") == approx(wanted, rel=1e-6, abs=1e-9)


EULER = "elasticBeamColumn 1 1 2 2 1000 400 1 3 5 1"


@pytest.mark.parametrize(
    ("offsets", "element", "load", "wanted"),
    [
        ("", EULER, "-beamPoint -2 3 0.3 1", [2.128758, 0.1626537, 2.986312, 2.335195, -0.6704265, -2.239443]),
        ("", EULER, "-beamUniform -2 3 1 0.2 0.7", [2.066165, 0.2741806, 2.967276, 2.577611, -0.5253831, -2.18678]),
        (
            "",
            f"{EULER} -releasez 1 -releasey 2",
            "-beamUniform -2 3 1",
            [0.3950066, 3.642962, 3.597559, 4.600726, 0, 0.3692844],
        ),
        (
            "-jntOffset 0.1 0.2 -0.3 0.1 0 0.2",
            EULER,
            "-beamUniform -2 3 1",
            [2.334933, 0.006876778, 2.464503, 2.668446, 0.03901765, -3.759555],
        ),
        (
            "",
            "elasticBeamColumn 1 1 2 1 1",
            "-beamUniform -2 3 1",
            [1.958786, 0.5075189, 2.91043, 3.15963, -0.2054451, -1.972917],
        ),
        (
            "",
            "ElasticTimoshenkoBeam 1 1 2 1000 400 2 1 3 5 0.5 0.8 1",
            "-beamUniform -2 3 1",
            [1.451099, 1.462172, 2.814476, 4.94015, 0.7991708, -1.398549],
        ),
    ],
)
def test_space_frame_has_the_end_forces_of_opensees(run, offsets, element, load, wanted):
    run("model basic -ndm 3 -ndf 6; node 1 0 0 0; node 2 2 3 1; node 3 7 4 -1; fix 1 1 1 1 1 1 1; fix 3 1 1 1 0 0 0")
    run(f"geomTransf Linear 1 0.2 -0.4 1 {offsets}; section Elastic 1 1000 2 5 3 400 1; element {element}")
    run("element elasticBeamColumn 2 2 3 1 1000 400 2 1 3 1")
    run(f"pattern Plain 1 Linear {{ load 2 1 2 3 4 5 6; eleLoad -ele 1 -type {load} }}", SOLVE)
    assert run("eleResponse 1 localForce")[6:] == approx(wanted, rel=1e-6, abs=1e-9)


def test_a_member_takes_the_initial_rigidities_of_a_fiber_section(run):
    """As the executable does."""
    run("model basic -ndm 2; node 1 0 0; node 2 3 0; fix 1 1 1 1; geomTransf Linear 1")
    run("uniaxialMaterial Steel01 1 1 1000 0.1; uniaxialMaterial Elastic 2 3000")
    run("section Fiber 1 {patch rect 1 4 4 -1 -1 1 2; fiber 2 1 1 2}; element elasticBeamColumn 1 1 2 1 1")
    assert run("load 2 1 1 1; analyze; nodeDisp 2") == approx([0.000333333, 0.001207392, 0.000670773], rel=2e-6)
