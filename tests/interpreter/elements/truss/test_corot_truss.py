"""Recorded values are from OpenSees 3.8."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.spatial.transform import Rotation

STATIC = "constraints Transformation; test NormDispIncr 1e-11 50; algorithm Newton; analysis Static"
CHORD = np.array([3.0, 1, 2])
vectors = st.tuples(*[st.floats(-1, 1)] * 3).map(np.array)


def forces_at(run, displacements):
    """Of a bar along CHORD, with its six displacements prescribed."""
    placed = "; ".join(f"sp {1 + n // 3} {1 + n % 3} {value}" for n, value in enumerate(displacements))
    run("wipe; model basic -ndm 3 -ndf 3; node 1 0 0 0; node 2 3 1 2; uniaxialMaterial Elastic 1 10")
    run(f"element corotTruss 1 1 2 2 1; pattern Plain 1 Linear {{{placed}}}; integrator LoadControl 1", STATIC)
    assert run("analyze 1") == 0
    return np.array(run("eleForce 1"))


@pytest.mark.parametrize("ndf", [2, 3])
def test_von_mises_truss_snaps_through_on_its_closed_form_path(run, ndf):
    run(f"model basic -ndm 2 -ndf {ndf}; node 1 0 0; node 2 10 1; node 3 20 0; uniaxialMaterial Elastic 1 1e4")
    run(f"fix 1 {'1 ' * ndf}; fix 3 {'1 ' * ndf}; element corotTruss 1 1 2 1 1; element corotTruss 2 2 3 1 1")
    run(f"pattern Plain 1 Linear {{load 2 0 -1 {'0' * (ndf - 2)}}}; integrator DisplacementControl 2 2 -0.15", STATIC)
    for step in range(1, 16):
        rise = 1 - 0.15 * step
        length = math.hypot(10, rise)
        assert run("analyze 1; getTime") == approx(2e4 * (1 - length / math.hypot(10, 1)) * rise / length)


def test_tripod_matches_opensees(run):
    run("""
        model basic -ndm 3 -ndf 3; node 1 0 0 0; node 2 5 0 0; node 3 0 4 0; node 4 1 1 2
        uniaxialMaterial Elastic 1 100
        foreach n {1 2 3} {fix $n 1 1 1; element corotTruss $n $n 4 $n 1 -rho 2 -cMass 1 -doRayleigh 1}
        pattern Plain 1 Linear {load 4 5 -3 40}; integrator LoadControl 0.1
    """)
    assert run(STATIC, "analyze 10; nodeDisp 4") == approx([0.07912781106, 0.1522929638, 0.594522106])
    assert run("eleForce 2")[:3] == approx([9.12545249, -2.681850922, -6.038500382])
    assert run("eleResponse 2 axialForce") == approx(11.26630793)
    assert run("eleResponse 2 deformations") == approx(0.2581435445)
    assert run("eleResponse 2 material strain") == approx(0.05633153965)
    assert run("eleType 2") == "CorotTruss"


def test_bar_on_a_line_is_a_linear_spring(run):
    run("model basic -ndm 1; node 1 4; node 2 0; fix 1 1; uniaxialMaterial Elastic 1 100; element corotTruss 1 1 2 2 1")
    assert run("pattern Plain 1 Linear {load 2 10}; integrator LoadControl 1", STATIC, "analyze 1") == 0
    assert run("nodeDisp 2 1") == approx(10 * 4 / (100 * 2))


@pytest.mark.parametrize("name", ["corotTruss", "corotTrussSection"])
def test_bar_of_a_section_swings_into_line_with_its_stretch(run, name):
    run("model basic -ndm 2 -ndf 2; node 1 0 0; node 2 3 0; fix 1 1 1; section Elastic 1 100 2 1")
    run(f"element {name} 1 1 2 1 -rho 1; pattern Plain 1 Linear {{sp 2 1 0; sp 2 2 4}}; integrator LoadControl 1")
    assert run(STATIC, "analyze 1; eleForce 1")[2:] == approx(100 * 2 * (5 - 3) / 3 * np.array([0.6, 0.8]))


def test_stretched_cable_carries_a_load_across_it_by_its_tension(run):
    run("""
        model basic -ndm 2 -ndf 2; node 1 0 0; node 2 5 0; node 3 10 0; fix 1 1 1; fix 3 0 1
        uniaxialMaterial Elastic 1 1e4; element corotTruss 1 1 2 1 1; element corotTruss 2 2 3 1 1
        pattern Plain 1 Constant {sp 3 1 0.1}; pattern Plain 2 Linear {load 2 0 0.001}; integrator LoadControl 1
    """)
    assert run(STATIC, "analyze 1; nodeDisp 2 2") == approx(0.001 * 5.05 / (2 * 100), rel=1e-6)


@given(vectors, vectors)
def test_rigid_motion_gives_no_force(run, shift, rotation):
    swing = Rotation.from_rotvec(3 * rotation).apply(CHORD) - CHORD
    assert forces_at(run, np.hstack([shift, shift + swing])) == approx(0, abs=1e-12)


def test_tangent_is_the_derivative_of_the_forces(run):
    position = np.array([0.1, -0.4, 0.3, 0.9, 1.2, -0.7])
    changes = [forces_at(run, position + step) - forces_at(run, position - step) for step in 1e-6 * np.eye(6)]
    forces_at(run, position)
    assert run("stiffness -element 1") == approx(np.transpose(changes) / 2e-6, abs=1e-7)
