"""Recorded values are from OpenSees 3.8."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

STATIC = "constraints Transformation; test NormDispIncr 1e-11 50; algorithm Newton; analysis Static"
MOVED = [1, 2, 3, 0.1, 0.2, 0.4]
vectors = st.tuples(*[st.floats(-1, 1)] * 3).map(np.array)


def placed(run, end, options="", dirs=None, displacements=None):
    """A link of springs of 10 from the origin. Unless told otherwise, node 1 stays and node 2 moves by MOVED."""
    ndm = len(end.split())
    ndf = [1, 3, 6][ndm - 1]
    dirs = dirs or " ".join(map(str, range(1, ndf + 1)))
    displacements = [0] * ndf + MOVED[:ndf] if displacements is None else displacements
    prescribed = "; ".join(f"sp {1 + n // ndf} {1 + n % ndf} {value}" for n, value in enumerate(displacements))
    run(f"wipe; model basic -ndm {ndm}; node 1 {'0 ' * ndm}; node 2 {end}; uniaxialMaterial Elastic 1 10")
    run(f"element twoNodeLink 1 1 2 -mat {'1 ' * len(dirs.split())} -dir {dirs} {options}")
    assert run(f"pattern Plain 1 Linear {{{prescribed}}}; integrator LoadControl 1", STATIC, "analyze 1") == 0
    return np.array(run("eleForce 1"))


def test_space_link_with_every_spring_matches_opensees(run):
    run("""
        model basic -ndm 3; node 1 0 0 0; node 2 1 2 2; fix 1 1 1 1 1 1 1
        foreach n {1 2 3 4 5 6} {uniaxialMaterial Elastic $n [expr 100*$n]}
        element twoNodeLink 1 1 2 -mat 1 2 3 4 5 6 -dir 1 2 3 4 5 6 -pDelta 0.2 0.3 0.1 0.15 -shearDist 0.1 0.3
        pattern Plain 1 Linear {load 2 -5 -8 -12 1 2 3}; integrator LoadControl 0.1
    """)
    assert run(STATIC, "analyze 10; nodeDisp 2") == approx(
        [-0.05760111884, -0.06132081842, -0.1348786222, -0.0101840239, 0.008150118721, 0.01069189323]
    )
    assert run("eleForce 1")[:6] == approx([5, 8, 12, 7.735578037, -4.098381922, -5.269407096])
    assert run("localForce 1")[:6] == approx([15, -2.683281573, 0.894427191, -3.666666667, -2.218989979, -9.275461828])
    assert run("basicForce 1") == approx([-15, 2.877882451, -0.9164260576, 3.666666667, 1.367807887, 8.334256742])
    assert run("eleResponse 1 basicDisplacement")[:3] == approx([-0.15, 0.01438941226, -0.003054753525])
    assert run("eleResponse 1 material 2 stress") == approx(2.877882451)


@pytest.mark.parametrize(
    ("end", "options", "local"),
    [
        ("-2", "", [1]),
        ("0 2", "", [2, -1, 3]),
        ("-2 0", "", [-1, -2, 3]),
        ("0 2", "-orient -1 0 0", [-1, -2, 3]),
        ("0 2", "-orient 0 1 0 1 0 0", [2, -1, 3]),
        ("0 0", "-orient 0 1 0", [2, -1, 3]),
        ("0 0 2", "", [3, 2, -1]),
        ("0 2 0", "", [2, -1, 3]),
        ("0 -2 0", "", [-2, 1, 3]),
        ("-2 0 0", "", [-1, 2, -3]),
        ("0 3 4", "", [3.6, -0.2, -1]),
        ("0 0 2", "-orient 1 0 0", [3, 1, 2]),
        ("0 0 2", "-orient 0 1 0 1 0 0", [2, 1, -3]),
    ],
)
def test_local_axes_are_those_of_opensees(run, end, options, local):
    placed(run, end, options)
    both_ends = run("eleResponse 1 localDisplacement")
    assert both_ends[len(both_ends) // 2 :][:3] == approx(local)


@pytest.mark.parametrize("end", ["0 0", "0 0 0"])
def test_link_of_zero_length_acts_along_the_global_axes(run, end):
    forces = placed(run, end)
    assert forces[len(forces) // 2 :] == approx(10 * np.array(MOVED[: len(forces) // 2]))


@pytest.mark.parametrize(
    ("options", "dirs", "forces"),
    [
        ("-doRayleigh", "1 2 3", [-10, 10, -20, 10, -10, 40]),
        ("-pDelta 0.2 0.3 -shearDist 0.1", "1 2 3", [-10, 29, -19.2, 10, -29, 97.2]),
        ("-pDelta 0.2 0.3", "1 2", [-10, 5, 10, 10, -5, 10]),
        ("-pDelta 0.2 0.3", "1 3", [-10, 0, -30, 10, 0, 30]),
        ("-pDelta 0.8 0.3", "1 2 3", [-10, 10, -5.4545454545, 10, -10, 45.4545454545]),
        ("-shearDist 1.3", "1 2 3", [-10, -20, -70, 10, 20, 30]),
    ],
)
def test_plane_end_forces_match_opensees(run, options, dirs, forces):
    assert placed(run, "2 0", options, dirs) == approx(forces)


def test_nodes_share_the_p_delta_moment_of_a_link_of_zero_length(run):
    forces = placed(run, "0 0", "-pDelta 0.25 0.75")
    assert forces[[2, 5]] == approx([-30 + 0.25 * 10 * 2, 30 + 0.75 * 10 * 2])


def test_mass_is_halved_between_the_translations_of_the_nodes(run):
    placed(run, "3 4", "-mass 6")
    assert run.session.context.state.structure.batches[0].mass()[0] == approx(np.diag([3, 3, 0, 3, 3, 0]))


@given(vectors, vectors)
def test_small_rigid_motion_gives_no_force(run, shift, spin):
    displacements = np.hstack([shift, spin, shift + np.cross(spin, [1, 2, 2]), spin])
    assert placed(run, "1 2 2", "-shearDist 0.2 0.9", displacements=displacements) == approx(0, abs=1e-12)


@pytest.mark.parametrize("options", ["-shearDist 0.2 0.9", "-pDelta 0.2 0.3 0.1 0.15"])
def test_tangent_is_the_derivative_of_the_forces_without_sway(run, options):
    position = np.array([0, 0, 0, 0.1, 0.2, -0.1, 0.1, 0.2, 0.2, 0.3, 0, 0.1])
    ahead, behind = (
        np.array([placed(run, "1 2 2", options, displacements=position + step) for step in size * np.eye(12)])
        for size in (1e-4, -1e-4)
    )
    differences = (ahead - behind).T / 2e-4
    placed(run, "1 2 2", options, displacements=position)
    assert run("stiffness -element 1") == approx(differences, abs=1e-8)


def test_one_solution_and_the_modes_use_the_tangent_of_opensees(run):
    run("""
        model basic -ndm 2; node 1 0 0; node 2 2 0 -mass 1 2 3; fix 1 1 1 1
        foreach n {1 2 3} k {1000 100 300} {uniaxialMaterial Elastic $n $k}
        element twoNodeLink 1 1 2 -mat 1 2 3 -dir 1 2 3 -pDelta 0.2 0.5; pattern Plain 1 Linear {load 2 -40 5 0}
        system FullGeneral; algorithm Linear; integrator LoadControl 0.5; analysis Static; analyze 2
    """)
    assert run("nodeDisp 2") == approx([-0.04, 0.07194244604, 0.01978417266])
    assert run("printA -ret") == approx([1000, 0, 0, 0, 94, -120, 0, -100, 400])
    assert run("eigen -fullGenLapack 3") == approx([28.01072479, 152.3226085, 1000])


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("2 -mat 1 1 -dir 1", "one -dir for each -mat"),
        ("2 -mat 1 -dir 6", "has no -dir 6"),
        ("2 -mat 1 -dir 1 -orient 1 0", "3 or 6 numbers"),
        ("2 -mat 1 -dir 1 -orient 0 0 0", "one is zero"),
        ("2 -mat 1 -dir 1 -pDelta 0.5", "takes 2 ratios"),
        ("3 -mat 1 -dir 1 -pDelta 0.2 0.3", "zero length"),
    ],
)
def test_bad_link_is_refused(run, words, cause):
    model = "model basic -ndm 2; node 1 0 0; node 2 1 0; node 3 0 0; uniaxialMaterial Elastic 1 10"
    assert cause in run.error(model, f"element twoNodeLink 1 1 {words}")
    assert run("getEleTags") == []
