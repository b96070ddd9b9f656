"""What a user is told about a faulty model, and that the fault costs nothing."""

import pytest
from pytest import approx

CANTILEVER = """
model basic -ndm 2 -ndf 3
node 1 0 0; node 2 3 0; fix 1 1 1 1
geomTransf Linear 1; uniaxialMaterial Elastic 1 100
element frame 1 1 2 -E 900 -A 1 -I 1
pattern Plain 1 Linear { load 2 0 -10 0 }
"""
STATE = "analyze; list [getNodeTags] [getEleTags] [getPatterns] [getFixedNodes] [stiffness] [nodeDisp 2] [eleForce 1]"


@pytest.mark.parametrize(
    ("mistake", "cause"),
    [
        ("node 2 5 5", "node 2 already exists"),
        ("node 3 5", "needs 2 coordinates"),
        ("node 3 1,5 0", "1,5"),
        ("node 3 NaN 0", "NaN"),
        ("node 3 5 5 -mass 1", "needs 3 values"),
        ("fix 1 1 0 0 -angle 30", "another angle"),
        ("element frame 2 1 7 -E 1 -A 1 -I 1", "node 7"),
        ("element frame 1 1 2 -E 1 -A 1 -I 1", "element 1 already exists"),
        ("element frame 2 2 2 -E 1 -A 1 -I 1", "zero length"),
        ("element frame 2 1 2 -E 1 -A 1", "missing -I"),
        ("element frame 2 1 2 -E -1 -A 1 -I 1", "-E"),
        ("element frame 2 1 2 -E 1 -A 1 -I 1 -Av 1", "no shear modulus"),
        ("element elasticBeamColumn 2 1 2 1 1 1 4", "geomTransf 4"),
        ("element elasticBeamColumn 2 1 2 1 1 1 1 -release 4", "3 (both)"),
        ("element truss 2 1 2 1 8", "uniaxialMaterial 8"),
        ("element zeroLength 2 1 2 -mat 1 1 -dir 1", "one -dir"),
        ("element zeroLength 2 1 2 -mat 1 -dir 1 -orient 1 0 0 2 0 0", "parallel"),
        ("element grid 2 1 2 -E 1 -G 1 -I 1 -J 1", "uz rx ry"),
        ("element spring 2 2 2 5", "to itself"),
        ("loadCase wind {load 2 1 1}", "needs 3 values"),
        ("sp 2 4 0.1", "node 2"),
        ("equalDOF 1 2 1 4", "4"),
        ("equationConstraint 2 1 1.0 8 1 1.0", "node 8"),
        ("loadCase dead {eleLoad -ele 1 5 -type -beamUniform -1}", "element 5"),
        ("eleLoad -ele 1 -type -beamPoint -1 1.5", "fraction"),
        ("eleLoad -ele 1 -type -beamUniform -1 0 0.8 0.2", "not within its member"),
        ("eleLoad -ele 1 -type -beamTemp 20", "-alpha"),
        ("eleLoad -ele 1 -type -selfWeight 0 -9.81", "no mass"),
        ("eleLoad -ele 1 -type -beamThermal 1 2 3 4", "not supported"),
        ("pattern Plain 1 Linear {}", "pattern 1 already exists"),
        ("pattern Plain 2 9 {}", "timeSeries 9"),
        ("pattern Plain 2 Linear { load 2 5 0 0; sp 2 3 0.1; load 8 1 0 0 }", "node 8"),
        ("loadCase wind { sp 2 3 0.1; load 8 1 0 0 }", "node 8"),
        ("combination all {dead 1.4}", 'no load case or combination "dead"'),
        ("analyze -case snow", 'no load case or combination "snow"'),
        ("remove node 2", "still used by element 1"),
        ("setNodeCoord 2 1 0", "zero length"),
        ("nodeDisp 2 4", "node 2"),
        ("eleForce 1 7", "only 6"),
        ("memberForce 1 2", "fraction"),
        ("condense {1 1}", "fixed"),
        ("recorder Node -file o -node 2 -dof 1 dispNorm", "not supported"),
    ],
)
def test_failed_command_names_its_line_and_cause_and_changes_nothing(run, mistake, cause):
    before = run(CANTILEVER, STATE)
    first, echo, *rest = run.error(mistake).splitlines()
    assert first.startswith("model.tcl:1:") and mistake[:20] in echo
    assert cause in "\n".join([first.split(": ", 1)[1], *rest])
    assert run(STATE) == before


@pytest.mark.parametrize(
    ("slip", "warning"),
    [
        ("load 2 0 0 0 5", "the rest are ignored"),
        ("eleLoad -ele 1 -type -beamUnifrom -1", "-beamUniform"),
        ("eleLoad -range 5 8 -type -beamUniform -1", "loads nothing"),
        ("fixY 7 1 1 1", "fixes nothing"),
        ("remove element 5", "no element 5"),
        ("remove sp 2 1", "no such support"),
        ("region 1 -ele 8", "is empty"),
        ("eleResponse 1 localFroce", "localForce"),
    ],
)
def test_what_opensees_passes_over_is_passed_over_with_one_warning(run, slip, warning):
    run(CANTILEVER, f"foreach pass {{1 2 3}} {{ {slip} }}")
    assert run("analyze; nodeDisp 2 2") == approx(-10 * 27 / (3 * 900))
    assert run.err.count("warning") == 1 and warning in run.err and run.err.startswith("model.tcl:1")


def test_load_held_before_it_was_applied_is_pointed_out(run):
    assert run(CANTILEVER, "loadConst; analyze; nodeDisp 2 2") == 0
    assert "at zero" in run.err


def test_member_along_its_vecxz_is_refused(run):
    run("model basic -ndm 3; node 1 0 0 0; node 2 0 0 3; geomTransf Linear 1 0 0 1")
    assert "parallel to its vecxz" in run.error("element elasticBeamColumn 1 1 2 1 1 1 1 1 1 1")


def test_weight_in_a_direction_that_a_grid_lacks_is_pointed_out(run):
    run("model grid; node 1 0 0; node 2 4 0; fix 1 1 1 1; element grid 1 1 2 -E 1 -G 1 -I 1 -J 1 -mass 2")
    assert run("eleLoad -ele 1 -type -selfWeight 0 -10; analyze; nodeReaction 1 1") == 0
    assert "does not move along y" in run.err


def test_case_that_moves_a_free_node_is_told_that_it_holds_it_in_the_others(run):
    run(CANTILEVER, "loadCase settle {sp 1 2 -0.1}")
    assert run.err == ""
    run("loadCase jack {sp 2 2 0.1}; loadCase tip {load 2 0 -1 0}; analyze -case tip")
    assert run("nodeReaction 2 2") == approx(1)
    assert "support of node 2 in every other case" in run.err
