"""Patterns, and models that change between analyses. The portal's values were recorded from OpenSees 3.8.0."""

import pytest
from pytest import approx

PORTAL = """
model basic -ndm 2 -ndf 3
node 1 0 0; node 2 0 3; node 3 4 3; node 4 4 0; fix 1 1 1 1; fix 4 1 1 0
geomTransf Linear 1
foreach e {1 2 3} { element elasticBeamColumn $e $e [expr {$e + 1}] 0.01 2e6 1e-3 1 }
pattern Plain 1 Linear { load 2 10 0 0; eleLoad -ele 2 -type -beamUniform -3 }
constraints Transformation; system FullGeneral; test NormDispIncr 1e-10 10; integrator LoadControl 1; analysis Static
"""
ANSWERS = "reactions; list [getTime] [nodeDisp 3 1] [nodeDisp 3 3] [nodeReaction 1 2] [eleForce 2 3]"
HELD = "analyze 1; loadConst -time 0"
SECOND = "pattern Plain 2 Linear"
SPRING = "model basic -ndm 1; node 1 0; node 2 1; fix 1 1; element spring 1 1 2 100"


@pytest.mark.parametrize(
    ("steps", "wanted"),
    [
        ("analyze 2", [2, 0.03077367, -0.0008099139, 3.984604, -13.16563]),
        ("analyze 1; setTime 5; analyze 1", [6, 0.09232102, -0.002429742, 11.95381, -39.49689]),
        (f"{HELD}; {SECOND} {{load 3 0 -5 1}}; analyze 2", [2, 0.01559553, -0.0001056179, 2.459471, -5.976331]),
        (
            f"analyze 1; loadConst; {SECOND} {{load 3 0 -5 1}}; analyze 2",
            [3, 0.01569987, 4.405158e-05, 2.693056, -5.673089],
        ),
        (f"{SECOND} -fact 3 {{load 3 1 0 0}}; analyze 2", [2, 0.04044474, -0.001963659, 1.611509, -18.51812]),
        (
            f"{SECOND} {{eleLoad -range 1 3 -type -beamUniform 1 2}}; analyze 1",
            [1, 0.028667, -0.002178626, -9.159301, -15.00812],
        ),
        (f"{SECOND} {{sp 4 2 -0.01}}; analyze 2", [2, 0.03868399, -0.004681754, 5.051076, -11.36988]),
        (f"{SECOND} {{sp 3 1 0.01 -const}}; analyze 2", [2, 0.01, 0.001668356, 9.082066, -1.668359]),
        (f"{SECOND} {{sp 3 1 0.01}}; {HELD}; analyze 2", [2, 0.01, 0.000237685, 3.314129, -3.601449]),
        (
            f"{SECOND} {{sp 3 1 0.01}}; analyze 1; remove loadPattern 2; analyze 1",
            [2, 0.03077367, -0.0008099139, 3.984604, -13.16563],
        ),
        ("analyze 1; remove loadPattern 1; analyze 1", [2, 0, 0, 0, 0]),
        ("analyze 1; remove sp 1 3; analyze 1", [2, 0.07720588, -0.008198529, -3, -24.92647]),
        ("analyze 1; fix 4 0 0 1; remove element 1; analyze 1", [2, -0.018, 0.027, 0, 0]),
        ("analyze 1; fix 3 1 0 0; analyze 1", [2, 0, 0.002861342, 11.53587, 3.866181]),
        (
            "analyze 1; wipeAnalysis; fix 3 1 0 0; constraints Plain; analysis Static; analyze 1",
            [2, 0.01538684, 0.001025714, 7.760239, -4.649725],
        ),
        ("analyze 1; equalDOF 2 3 2; analyze 1", [2, 0.03029041, -0.0005733724, 7.992302, -13.27534]),
        ("equalDOF 2 3 2; analyze 1; remove mp 3; analyze 1", [2, 0.03077367, -0.0008099139, 3.984604, -13.16563]),
        (
            f"{HELD}; element elasticBeamColumn 9 1 3 0.01 2e6 1e-3 1; analyze 1",
            [1, 0.01538684, -0.0004049569, 1.992302, -6.582815],
        ),
        ("analyze 2; reset", [0, 0, 0, 0, 0]),
        ("analyze 2; reset; analyze 1", [1, 0.01538684, -0.0004049569, 1.992302, -6.582815]),
        ("analyze 2; loadConst -time 0; reset; analyze 1", [1, 0.03077367, -0.0008099139, 3.984604, -13.16563]),
        ("integrator LoadControl 0.1 4 0.01 0.5; analyze 3", [0.7, 0.01077079, -0.0002834699, 1.394611, -4.60797]),
        (
            "integrator DisplacementControl 2 1 0.01; analyze 3",
            [1.873045, 0.02882023, -0.0007585025, 3.731671, -12.32991],
        ),
        (
            f"{HELD}; {SECOND} {{load 3 2 0 0}}; integrator DisplacementControl 2 1 -0.01; analyze 3",
            [-10.28917, -0.01778225, 0.003552068, 10.13136, 11.77475],
        ),
    ],
)
def test_stages_end_where_they_do_in_opensees(run, steps, wanted):
    assert run(PORTAL, steps, ANSWERS) == approx(wanted, rel=1e-6, abs=1e-9)


def test_constant_load_is_not_scaled(run):
    run(SPRING, "pattern Plain 1 Linear {load 2 1; load 2 50 -const}; analysis Static; analyze 3")
    assert run("nodeDisp 2 1") == approx(0.53)


def test_load_after_the_braces_joins_the_last_pattern(run):
    assert run(SPRING, "pattern Plain 1 Linear -fact 2 {}; load 2 5; analyze; nodeDisp 2 1") == approx(0.1)


def test_plain_analyze_answers_for_the_edited_model_and_does_not_load_it_twice(run):
    run(SPRING, "load 2 10")
    edits = ["", "", "load 2 10", "element spring 2 1 2 300", "remove element 1", "remove loads; load 2 -3"]
    assert [run(edit, "analyze; nodeDisp 2 1") for edit in edits] == approx([0.1, 0.1, 0.2, 0.05, 0.2 / 3, -0.01])


def test_element_added_later_starts_unstressed(run):
    run(SPRING, "load 2 10; analyze; loadConst -time 0; element spring 2 1 2 300; load 2 8; analyze")
    assert run("list [basicForce 1] [basicForce 2]") == approx([12, 6])


def test_removed_element_takes_its_loads_with_it(run):
    run(PORTAL, "remove element 2; element elasticBeamColumn 2 2 3 0.01 2e6 1e-3 1; analyze")
    assert run("expr {[nodeReaction 1 2] + [nodeReaction 4 2]}") == approx(0, abs=1e-9)


def test_removed_node_takes_its_loads_and_supports_with_it(run):
    run(SPRING, "node 3 2; fix 3 1; load 3 7; remove node 3; node 3 2; element spring 2 2 3 1; load 2 10; analyze")
    assert run("nodeDisp 3 1") == approx(0.1)


def test_envelope_spans_the_combinations_and_keeps_the_last_answer(run):
    run(SPRING, "loadCase dead {load 2 10}; loadCase wind {load 2 -30}")
    run("combination a {dead 1.4}; combination b {dead 0.9 wind 1}; combination c {a 0.5 wind 0.1}; analyze -case c")
    assert run("envelope {nodeDisp 2 1}") == approx([-0.21, 0.14])
    assert run("nodeDisp 2 1") == approx(0.04)


@pytest.mark.parametrize(("control", "cause"), [("1 1 0.1", "it is fixed"), ("3 1 0.1", "the loads do not move it")])
def test_displacement_control_says_why_it_cannot_move_a_node(run, control, cause):
    run(SPRING, "node 3 2; element spring 2 1 3 1; load 2 1; analysis Static")
    assert run(f"integrator DisplacementControl {control}; list [analyze 1] [getTime]") == [-3, 0]
    assert cause in run.err


@pytest.mark.parametrize(
    ("element", "wanted"),
    [
        ("truss 2 2 3 1 1", [0.5969090898, -0.6085377721, -0.2984545449]),
        ("elasticBeamColumn 2 2 3 1 100 1 1", [0.4995318558, -0.4850791753, -0.2021464791]),
    ],
)
def test_member_added_to_a_deformed_model_takes_its_displaced_geometry(run, element, wanted):
    run("""
        model basic -ndm 2 -ndf 3; node 1 0 0; node 2 0 3; node 3 4 3; fix 1 1 1 1; fix 3 1 1 1
        geomTransf Linear 1; uniaxialMaterial Elastic 1 100; element elasticBeamColumn 1 1 2 1 100 1 1
        pattern Plain 1 Linear {load 2 5 -10 0}; integrator LoadControl 1; analysis Static; analyze 1
    """)
    assert run(f"element {element}; analyze 1; nodeDisp 2") == approx(wanted)
