"""Recorded values are from OpenSees 3.8."""

import math
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.spatial.transform import Rotation

from interpreter.compiled import run_once
from interpreter.elements.frame.transformations.corotational_plane import PlaneCorotational
from interpreter.elements.frame.transformations.corotational_space import SpaceCorotational
from interpreter.elements.members.geometry import MemberGeometry
from interpreter.elements.nodes import PLANE_FRAME, SPACE_FRAME
from interpreter.history import History, Rows

STATIC = "constraints Transformation; test NormDispIncr 1e-10 100; algorithm Newton; analysis Static"
PLANE = """
    model basic -ndm 2; node 1 0 0; node 2 4 1; fix 1 1 1 1; geomTransf Corotational 1 {}
    element elasticBeamColumn 1 1 2 1 100 0.1 1; pattern Plain 1 Linear {{load 2 0.1 0.6 0.2}}
"""
SPACE = """
    model basic -ndm 3; node 1 0 0 0; node 2 4 1 2; fix 1 1 1 1 1 1 1; geomTransf Corotational 1 0 0 1 {}
    element elasticBeamColumn 1 1 2 1 100 40 0.2 0.15 0.1 1
    pattern Plain 1 Linear {{load 2 0.1 0.6 0.4 0.3 0.2 0.1; eleLoad -ele 1 -type -beamUniform 0.1 0.05 0.02}}
"""
SPACE_TIP = [-0.9338411227, 1.456334112, 0.4241183819]
WITH_ARMS = """
    model basic -ndm 3; geomTransf Corotational 1 0 0 1 -jntOffset 0.3 0.1 0 -0.4 0.5 0.2
    node 1 0 0 0; node 2 4 1 2; fix 1 1 1 1 1 1 1; element elasticBeamColumn 1 1 2 1 100 40 0.2 0.15 0.1 1
    pattern Plain 1 Linear {load 2 0.1 0.6 0.4 0 0 0}
"""
# With nodes at the ends of the arms, and members of E = G = 1e7 and unit section along them.
ARMS_TIP = [-0.5811437982, 1.216125344, 0.3738501581]
BENT = """
    model basic -ndm 3; node 1 0 0 0; node 2 2 0 0; fix 1 1 1 1 1 1 1; mass 2 1 1 1 0 0 0
    geomTransf Corotational 1 0 0 1; section Elastic 1 100 1 0.1 0.2 40 0.1; element {} 1 1 2 {} 1
    pattern Plain 1 Linear {{load 2 0 1 1 0 0 0}}
"""
vectors = st.tuples(*[st.floats(-1, 1)] * 3).map(np.array)


def words(*values):
    return " ".join(map(repr, np.hstack(values).tolist()))


def solve(run, *scripts, steps=10):
    assert run(*scripts, f"integrator LoadControl {1 / steps}", STATIC, f"analyze {steps}") == 0
    run("reactions")


def cantilever(ndm, count, area, tip_load):
    """Of unit length and unit EI, along X."""
    section = f"{area} 1 1" if ndm == 2 else f"{area} 1 1 1 1 1"
    return f"""
        model basic -ndm {ndm}; geomTransf Corotational 1 {"0 0 1" * (ndm - 2)}
        for {{set n 0}} {{$n <= {count}}} {{incr n}} {{
            node $n [expr {{$n / {count}.}}] {"0 " * (ndm - 1)}
            if {{$n}} {{element elasticBeamColumn $n [expr {{$n - 1}}] $n {section} 1}}
        }}
        fix 0 {"1 " * (3 * ndm - 3)}; pattern Plain 1 Linear {{load {count} {tip_load}}}
    """


def bend(turn):
    """Bathe and Bolourchi's 45° bend, with its load across its plane, all turned by a matrix."""
    angles = np.linspace(0, math.pi / 4, 9)
    points = 100 * np.column_stack([1 - np.cos(angles), np.sin(angles), 0 * angles]) @ turn.T
    lines = [f"wipe; model basic -ndm 3; geomTransf Corotational 1 {words(turn[:, 2])}"]
    lines += [f"node {n} {words(point)}" for n, point in enumerate(points)]
    lines += [f"element elasticBeamColumn {n} {n - 1} {n} 1 1e7 5e6 0.141 0.08333 0.08333 1" for n in range(1, 9)]
    return "\n".join([*lines, f"fix 0 1 1 1 1 1 1; pattern Plain 1 Linear {{load 8 {words(600 * turn[:, 2])} 0 0 0}}"])


def test_plane_member_with_a_member_load_matches_opensees(run):
    solve(run, PLANE.format(""), "eleLoad -ele 1 -type -beamUniform 0.1 0.05")
    assert run("nodeDisp 2") == approx([-0.6084057535, 1.388148816, 0.5587910276])
    assert run("nodeReaction 1") == approx([-0.2, -1.05, -2.793867956])
    assert run("localForce 1") == approx([-0.7076217495, -0.8352606673, -2.793867956, 0.5014664682, 0.4229501048, 0.2])
    assert run("basicDeformation 1") == approx([0.02492599216, -0.3685187768, 0.1902722508])


def test_plane_joint_offsets_match_opensees(run):
    solve(run, PLANE.format("-jntOffset 0.03 0.02 -0.04 0.01"), "eleLoad -ele 1 -type -beamUniform 0.1 0.05")
    assert run("nodeDisp 2") == approx([-0.5795953318, 1.3631226, 0.5517317807])
    assert run("nodeReaction 1") == approx([-0.1975, -1.0425, -2.798809581])


def test_member_added_to_a_deformed_frame_starts_from_where_its_nodes_are(run):
    solve(run, PLANE.format(""), "node 3 4 4; fix 3 1 1 1")
    solve(run, "element elasticBeamColumn 2 2 3 1 100 0.1 1")
    assert run("nodeDisp 2") == approx([-0.4664698616, 1.166584994, 0.4812474883])
    assert run("localForce 2")[:3] == approx([0.5184785257, 0.1450578823, 0.1704026573])


def test_space_member_with_a_member_load_matches_opensees(run):
    solve(run, SPACE.format(""))
    assert run("nodeDisp 2")[:3] == approx(SPACE_TIP)
    # These are sums of increments that do not commute, so they depend a little on the iterations.
    assert run("nodeDisp 2")[3:] == approx([0.01986342563, -0.1481440466, 0.5812692547], abs=1e-3)
    assert run("nodeReaction 1") == approx(
        [0.02815803606, -1.040321582, -0.6461552813, 0.4281988954, 1.352403996, -2.594101132]
    )
    assert run("localForce 1")[:6] == approx(
        [-0.7841890512, -0.8544828917, -0.3644610468, -0.4087893829, 1.207247228, -2.746500368]
    )
    assert run("basicDeformation 1") == approx(
        [0.03383605686, -0.3703308168, 0.1514568793, 0.112734995, -0.05442577567, 0.2341635363]
    )


def test_moments_about_a_turning_axis_give_the_rotations_of_opensees_in_one_step(run):
    run("model basic -ndm 3; geomTransf Corotational 1 0 0 1; node 0 0 0 0; fix 0 1 1 1 1 1 1; system BandGeneral")
    for n in range(1, 5):
        run(f"node {n} {n / 2} 0 0; element elasticBeamColumn {n} {n - 1} {n} 10 100 40 2 1 2 1")
    solve(run, "pattern Plain 1 Linear {load 4 -4 3 2 14 13 25}", steps=1)
    assert run("nodeDisp 4")[3:] == approx([0.32092117, 0.26454198, 0.30622706], rel=1e-5)
    assert "OpenSees" not in run.err and "warning" not in run.err


def test_double_buckling_load_of_a_square_column_is_noticed_though_the_determinant_stays_positive(run):
    solve(run, cantilever(3, 4, 1e4, "-2.4 0 0 0 0 0"), steps=1)
    assert "unstable" not in run.err
    run("integrator LoadControl 0.1; analyze 1")
    assert "unstable" in run.err


def test_joint_offsets_in_space_act_as_stiff_members_do_in_opensees(run):
    solve(run, WITH_ARMS, steps=20)
    assert run("nodeDisp 2")[:3] == approx(ARMS_TIP, rel=1e-4)
    assert "model.tcl:2: note" in run.err
    assert "OpenSees ignores the offsets" in run.err


@pytest.mark.parametrize(
    ("member", "tip"),
    [
        (("elasticBeamColumn", "1"), [-0.06268533762, 0.5378262587, -0.04614354224]),
        (("dispBeamColumn", "3 1"), [-0.06268533762, 0.5378262587, -0.04614354224]),
        (("forceBeamColumn", "3 1"), [-0.05337992743, 0.5381683116, -0.04401705549]),
    ],
)
def test_damping_on_the_initial_stiffness_turns_as_in_opensees(run, member, tip):
    solve(run, BENT.format(*member))
    run("loadConst -time 0; pattern Plain 2 Constant {load 2 0 1 -1 0 0 0}; rayleigh 0 0 0.2 0; wipeAnalysis")
    run("test NormDispIncr 1e-12 100; algorithm Newton; integrator Newmark 0.5 0.25; analysis Transient")
    assert run("analyze 20 0.05; nodeDisp 2")[:3] == approx(tip)


@pytest.mark.parametrize(
    ("member", "tip"),
    [
        (("elasticBeamColumn", "1"), [-0.07345270125, 0.5255422216, 0.2765207557]),
        (("dispBeamColumn", "3 1"), [-0.07345270125, 0.5255422216, 0.2765207557]),
        (("forceBeamColumn", "3 1"), [-0.07304805045, 0.5256382014, 0.276457279]),
    ],
)
def test_initial_algorithm_turns_as_in_opensees(run, member, tip):
    run(BENT.format(*member))
    for _ in range(2):
        solve(run)
        run("algorithm Linear -initial; integrator LoadControl 0.01; analyze 1")
    assert run("nodeDisp 2")[:3] == approx(tip)


def test_triads_survive_a_failed_step_and_an_edit_of_the_model(run):
    run(SPACE.format(""), "integrator LoadControl 0.1", STATIC, "analyze 5")
    halfway = run("eleForce 1")
    assert run("test NormDispIncr 1e-12 2; integrator LoadControl 3; analyze 1") < 0
    assert run("eleForce 1") == approx(halfway)
    assert run("node 3 9 9 9; fix 3 1 1 1 1 1 1; eleForce 1") == approx(halfway)
    assert run("integrator LoadControl 0.1", STATIC, "analyze 5; nodeDisp 2")[:3] == approx(SPACE_TIP)


def test_second_run_of_a_space_frame_compiles_nothing(tmp_path):
    script = tmp_path / "frame.tcl"
    script.write_text(f"{SPACE.format('')}; integrator LoadControl 0.1; {STATIC}; puts [analyze 10]")
    command, root = [sys.executable, "-m", "interpreter", script], Path(__file__).parents[4]
    _, second = (subprocess.run(command, cwd=root, capture_output=True, text=True, check=True) for _ in range(2))
    assert second.stdout == "0\n" and "Compiling" not in second.stderr


@pytest.mark.parametrize(("ndm", "load"), [(2, "0 2 0"), (3, "0 1.2 1.6 0 0 0")])
def test_tip_load_bends_a_cantilever_into_the_elastica(run, ndm, load):
    """Elliptic integrals for PL²/EI = 2 (Mattiasson 1981)."""
    solve(run, cantilever(ndm, 20, 1e7, load))
    tip = run("nodeDisp 20")
    found = [-tip[0], math.hypot(*tip[1:ndm]), math.hypot(*tip[ndm:])]
    assert found == approx([0.16064, 0.49346, 0.78175], rel=1e-3)


@pytest.mark.parametrize(("count", "turns", "steps"), [(5, 1, 1), (16, 2, 20)])
def test_end_moment_rolls_a_plane_cantilever_into_circles(run, count, turns, steps):
    solve(run, cantilever(2, count, 1e4, f"0 0 {turns * math.tau}"), steps=steps)
    assert run(f"nodeDisp {count}") == approx([-1, 0, turns * math.tau], abs=1e-9)


def test_end_moment_rolls_a_space_cantilever_twice_round_as_in_opensees(run):
    solve(run, cantilever(3, 16, 1e3, f"0 0 0 0 0 {2 * math.tau}"), steps=40)
    assert run("nodeDisp 16") == approx([-0.999999991, 0, 0, 0, 0, 12.5663707], rel=5e-9, abs=1e-9)


@given(vectors)
def test_curved_cantilever_matches_opensees_however_it_is_turned(run, rotation):
    turn = Rotation.from_rotvec(2 * rotation).as_matrix()
    solve(run, bend(turn), steps=6)
    assert run("nodeDisp 8")[:3] @ turn == approx([-13.71506458, -23.8155968, 53.67598985])


class Member:
    """A transformation and an elastic basic system, placed by hand."""

    def __init__(self, ndm, offsets=0.0):
        self.ends = np.array([[1.0, 2, 3], [4, 3, 1]]) * [1, 1, ndm - 2]
        kind, directions = (PlaneCorotational, PLANE_FRAME) if ndm == 2 else (SpaceCorotational, SPACE_FRAME)
        arms = offsets * np.array([[[1.0, 2, 0], [-1, 1, 0]]])
        geometry = MemberGeometry(self.ends[None], np.array([[0.0, 0, 1]]), arms, directions)
        self.history = History()
        self.transformation = kind(geometry, Rows(self.history, "member", np.arange(1)))
        self.basic_stiffness = np.diag([5.0, 4, 3, 2, 6, 1][: len(directions)])[None]

    def forces(self, displacements, held=0.0):
        self.history.revert()
        moved, deformations = np.array([displacements], dtype=float), np.zeros(self.basic_stiffness.shape[:2])
        run_once(self.transformation.deformation_operations(moved, deformations))
        self.basic_forces, forces = held + deformations @ self.basic_stiffness[0], np.zeros_like(moved)
        run_once(self.transformation.end_force_operations(moved, self.basic_forces, forces))
        return forces[0]

    def tangents(self, displacements, held=0.0):
        """Its own, and that of central differences."""
        self.forces(displacements, held)
        self.history.commit()
        own = np.zeros((len(displacements),) * 2)
        run_once(self.transformation.tangent_operations(self.basic_stiffness, self.basic_forces, own[None]))
        steps = 1e-6 * np.eye(len(own))
        changes = [self.forces(displacements + step, held) - self.forces(displacements - step, held) for step in steps]
        return own, np.transpose(changes) / 2e-6

    def rigid_motion(self, shift, rotation):
        moved = Rotation.from_rotvec(rotation).apply(self.ends) + shift - self.ends
        return np.hstack([moved[0], rotation, moved[1], rotation])


@given(vectors, st.floats(-20, 20))
def test_rigid_motion_in_the_plane_gives_no_force(shift, angle):
    member = Member(2)
    assert member.forces(member.rigid_motion(shift, [0, 0, angle])[[0, 1, 5, 6, 7, 11]]) == approx(0, abs=1e-12)


@given(vectors, vectors, st.floats(0, 0.3))
def test_rigid_motion_in_space_gives_no_force(shift, rotation, offsets):
    member = Member(3, offsets)
    assert member.forces(member.rigid_motion(shift, 5 * rotation)) == approx(0, abs=1e-12)


@given(vectors, vectors, st.floats(0, 0.3))
def test_plane_tangent_is_the_derivative_of_the_forces(at_i, at_j, offsets):
    own, differences = Member(2, offsets).tangents(np.hstack([at_i, at_j]) / 2)
    assert own == approx(differences, abs=1e-7)


@given(vectors, vectors, vectors, vectors, st.floats(0, 0.3))
def test_space_tangent_is_the_derivative_of_the_forces(shift, rotation, held, more, offsets):
    member = Member(3, offsets)
    displacements = member.rigid_motion(0.0, rotation) + np.hstack([shift, rotation, np.zeros(3), rotation]) / 4
    own, differences = member.tangents(displacements, np.hstack([held, more]))
    assert own == approx(differences, abs=1e-7)


@given(vectors, vectors)
def test_space_tangent_is_close_when_the_ends_turn_apart(at_i, at_j):
    """The spin of the midway triad is taken as the mean of the ends', which holds to first order."""
    own, differences = Member(3).tangents(np.hstack([np.zeros(3), at_i, np.zeros(3), at_j]) / 10)
    assert own == approx(differences, abs=1e-3 * np.abs(own).max())
