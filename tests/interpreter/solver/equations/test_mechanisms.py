"""Telling mechanisms from stiff links and from rotations that merely have nothing to do."""

import pytest
from pytest import approx

SECTION = "-E 2e8 -G 8e7 -A 0.01 -J 1e-5 -Iy 4e-5 -Iz 8e-5"
TRIPOD = """
node 1 3 0 0; node 2 0 3 0; node 3 -3 0 0; node 4 0 0 4
foreach n {1 2 3} { fix $n 1 1 1 0 0 0 }
load 4 0 3 -10 0 0 0
"""


def portal(release, scale=1.0, beam=1.0):
    """Pinned at its feet, and skew so that round-off does not cancel."""
    points = enumerate([(0, 0), (0.3, 3.1), (4.7, 3.3), (5.1, 0.2)], 1)
    nodes = "; ".join(f"node {tag} {x * scale} {y * scale}" for tag, (x, y) in points)
    section = f"-A {0.01 * scale**2} -I {8e-5 * scale**4}"
    return f"""{nodes}; fix 1 1 1 0; fix 4 1 1 0; load 2 10 0 0
    element frame 1 1 2 -E 2e8 {section}; element frame 3 3 4 -E 2e8 {section}
    element frame 2 2 3 -E {2e8 * beam} {section} -release {release}"""


@pytest.mark.parametrize("scale", [1e-3, 1, 1e3])
@pytest.mark.parametrize("beam", [1, 1e8])
def test_four_hinges_are_a_mechanism_in_any_units_however_stiff_the_beam(run, scale, beam):
    report = run.error(portal("both", scale, beam), "analyze")
    assert "mechanism" in report and "node 2" in report and "node 3" in report


@pytest.mark.parametrize("scale", [1e-3, 1, 1e3])
@pytest.mark.parametrize("beam", [1, 1e8])
def test_three_hinges_stand_in_any_units_however_stiff_the_beam(run, scale, beam):
    # The right leg is a strut, so moments about the left foot give its force.
    run(portal("j", scale, beam), "analyze")
    force = 10 * 3.1 / (5.1 * 3.1 + 0.2 * 0.4)
    assert run("nodeReaction 4")[:2] == approx([-0.4 * force, 3.1 * force], rel=1e-5)


def test_counted_analyze_returns_a_failure_and_can_go_on_after_a_repair(run):
    assert run(portal("both"), "analysis Static; list [analyze 1] [getTime] [nodeDisp 2 1]") == [-3, 0, 0]
    assert "mechanism" in run.err
    assert run("fix 2 1 0 0; analyze 1; nodeReaction 2 1") == approx(-10)


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        ("node 9 1 1", "node 9 is not connected"),
        ("remove sp 1; remove sp 4", "no supports"),
        ("node 9 9 0.2; element truss 9 4 9 -E 1 -A 1", "nothing resists the movement of node 9"),
    ],
)
def test_singular_model_is_told_what_is_loose(run, edit, cause):
    assert cause in run.error(portal("none"), edit, "analyze")


@pytest.mark.parametrize("member", ["truss $n $n 4 -E 2e8 -A 0.01", f"frame $n $n 4 {SECTION} -release both"])
def test_pin_jointed_space_frame_acts_as_a_truss(run, member):
    run(TRIPOD, f"foreach n {{1 2 3}} {{ element {member} }}; analyze")
    assert run("lmap n {1 2 3} {lindex [basicForce $n] 0}") == approx([-3.75, -5, -3.75])
    assert "held at zero" in run.err


def test_moment_on_a_joint_of_trusses_is_a_mechanism(run):
    run(TRIPOD, "foreach n {1 2 3} { element truss $n $n 4 -E 2e8 -A 0.01 }; load 4 0 0 0 0 1 0")
    assert "nothing resists the moment on node 4" in run.error("analyze")


def test_skew_released_end_still_carries_torque_but_no_bending(run):
    run("node 1 0 0 0; node 2 1 2 2; fix 1 1 1 1 1 1 1", f"element frame 1 1 2 {SECTION} -release j")
    twist = 3 * 3 / (8e7 * 1e-5)
    assert run("load 2 0 0 0 1 2 2; analyze; nodeDisp 2")[3:] == approx([twist / 3, 2 * twist / 3, 2 * twist / 3])
    assert "nothing resists the moment" in run.error("load 2 0 0 0 2 -1 0", "analyze")


def test_hinge_between_two_released_ends_is_no_mechanism(run):
    run("model beam; node 1 0; node 2 2; node 3 4; fix 1 1 1; fix 3 1 1; load 2 -6 0")
    run("element beam 1 1 2 -E 1 -I 1 -release j; element beam 2 2 3 -E 1 -I 1 -release i; analyze")
    assert run("nodeDisp 2") == approx([-3 * 2**3 / 3, 0])
