"""The notes on supports, ties, stages and dynamics. What the executable does in each was found by running it."""

import gc
import weakref

import pytest
from pytest import approx

POSTS = """model basic -ndm 2; geomTransf Linear 1
foreach n {1 2 3} {
    node $n $n 3 -mass 1 1 1; node 1$n $n 0; fix 1$n 1 1 1; element elasticBeamColumn $n 1$n $n 0.01 2e5 0.01 1
}
pattern Plain 1 Linear {load 1 1 2 3; load 2 2 -1 1}"""
SPRING = """model basic -ndm 1; node 1 0; node 2 0 -mass 1; fix 1 1
uniaxialMaterial Elastic 1 100; element zeroLength 1 1 2 -mat 1 -dir 1
timeSeries Path 1 -dt 0.1 -values {0 3 -3 2 -1 0 0}; timeSeries Path 2 -dt 0.1 -values {1 3 -3 2 -1 0 0}
constraints Transformation"""
SHAKEN = "pattern MultipleSupport 1 {groundMotion 1 Plain -accel 1; imposedMotion 1 1 1}"


@pytest.mark.parametrize(
    ("edit", "said", "differing", "alike"),
    [
        ("equalDOF 1 2 1; equalDOF 2 3 1", "chain", "Transformation", "Lagrange"),
        ("equalDOF 1 2 1; equalDOF 1 2 2", "follows two constraints", "Transformation", "Lagrange"),
        ("equalDOF 1 2 1; fix 2 1 0 0", "in which a node follows another", "Plain", "Lagrange"),
        ("rigidLink beam 1 2; fix 1 1 1 0", "lets the tied nodes move apart", "Transformation", "Lagrange"),
        ("rigidLink beam 1 2", "nodes that are apart", "Plain", "Transformation"),
        ("sp 1 1 0.01", "holds it at 0", "Plain", "Transformation"),
        ("sp 11 1 0.01", "also fixed", "Penalty 1e14 1e14", "Transformation"),
        ("equationConstraint 1 1 1 2 1 -2", "ignores the equation", "Transformation", "Lagrange"),
        ("equalDOF 1 2 1", "give way", "Penalty 1e14 1e3", "Penalty 1e14 1e14"),
        ("equalDOF 1 2 1", "by a penalty", "Auto", "Plain"),
    ],
)
def test_a_constraint_is_noted_only_under_a_handler_that_mistreats_it(run, edit, said, differing, alike):
    run(POSTS, edit, f"constraints {alike}; analysis Static; analyze 1")
    assert run.err == ""
    run(f"wipeAnalysis; constraints {differing}; analysis Static; analyze 1")
    assert said in run.err and "note:" in run.err and "OpenSees" in run.err


def test_the_note_on_a_chain_stands_at_the_line_of_its_tie_and_comes_once(run):
    run(f"{POSTS}\nequalDOF 1 2 1\nequalDOF 2 3 1\nanalysis Static; analyze 1; load 3 1 0 0; analyze 1")
    assert run.err.startswith("model.tcl:7: note: a chain") and run.err.count("note:") == 1


def test_a_handler_that_follows_analysis_comes_too_late_for_opensees(run):
    run(POSTS, "sp 1 1 0.01; analysis Static; constraints Transformation; analyze 1")
    assert "holds it at 0" in run.err


def test_a_model_that_opensees_cannot_run_gets_no_note(run):
    run(POSTS, "element frame 9 1 2 -E 1 -A 1 -I 1; sp 1 1 0.01; analysis Static; analyze 1")
    assert run.err == ""


@pytest.mark.parametrize(
    ("differing", "alike", "said"),
    [
        (SHAKEN.replace("-accel 1", "-accel 2"), SHAKEN, "starting velocity"),
        (f"analysis Transient; eigen 1; {SHAKEN}", f"analysis Transient; eigen 1; {SHAKEN}; domainChange", "notice"),
        (f"{SHAKEN}; integrator HHT 0.9", f"{SHAKEN}; integrator HHT 1", "lags"),
        ("system Diagonal", "system BandGeneral", "solves the whole"),
        ("setNodeVel 2 1 1", "setNodeVel 2 1 1 -commit", "add `-commit`"),
        ("analysis Transient; analyze 1 0.1; setNodeVel 2 1 1 -commit", "setNodeVel 2 1 1 -commit", "has begun"),
        ("analysis Transient; integrator TRBDF2", "integrator TRBDF2", "keeps the integrator"),
        ("integrator GeneralizedAlpha 1 0.8 0.7 0.36", "integrator GeneralizedAlpha 1 0.8", "third as beta"),
        ("integrator CentralDifference; setNodeVel 2 1 1 -commit", "integrator CentralDifference", "velocity"),
        ("pattern UniformExcitation 1 1 -vel 1", "pattern UniformExcitation 1 1 -accel 1", "give `-accel`"),
    ],
)
def test_a_time_history_is_noted_only_where_it_differs(run, differing, alike, said):
    run(SPRING, alike, "analysis Transient; analyze 3 0.01")
    assert run.err == ""
    run("wipe", SPRING, differing, "analysis Transient; analyze 3 0.01")
    assert said in run.err and "OpenSees" in run.err


@pytest.mark.parametrize(
    ("prop", "is_noted"),
    [
        ("ElasticTimoshenkoBeam 2 3 2 2e8 8e7 1e-4 1e-6 1e-4 1", True),
        ("corotTruss 2 3 2 1e-4 1", True),
        ("twoNodeLink 2 3 2 -mat 1 -dir 1", True),
        ("truss 2 3 2 1e-4 1", False),
        ("elasticBeamColumn 2 3 2 1e-4 2e8 1e-6 1", False),
    ],
)
def test_a_prop_under_a_bent_cantilever_starts_unstrained(run, prop, is_noted):
    run("model basic -ndm 2; node 1 0 0; node 2 4 0; fix 1 1 1 1; geomTransf Linear 1; uniaxialMaterial Elastic 1 2e8")
    run("element elasticBeamColumn 1 1 2 0.01 2e8 8e-5 1; load 2 0 -10 0; analysis Static; analyze 1; loadConst")
    assert run(f"node 3 3 -3; fix 3 1 1 1; element {prop}; analyze 1; nodeDisp 2 2") == approx(-10 * 4**3 / 48000)
    assert ("added to a deformed model (element 2)" in run.err) == is_noted


def test_an_aftershock_plays_alone(run):
    run(SPRING, "rayleigh 4 0 0 0; pattern UniformExcitation 1 1 -accel 1; analysis Transient; analyze 1000 0.01")
    run(
        "loadConst -time 0; timeSeries Path 3 -dt 0.1 -values {0 1 -1 1 -1 0 0}; pattern UniformExcitation 2 1 -accel 3"
    )
    assert run("analyze 25 0.01; nodeDisp 2 1") == approx(-0.00314898644191418)
    assert run.err == ""


def test_a_ground_motion_that_is_held_in_mid_record_stays_on_as_a_load(run):
    run(SPRING, "pattern UniformExcitation 1 1 -accel 2 -fact 2; analysis Transient; analyze 12 0.01")
    assert run("loadConst -time 0; analyze 25 0.01; nodeDisp 2 1") == approx(-0.071256073734)
    assert "at an acceleration of 3.6" in run.err


def test_supports_that_have_been_shaken_are_held_where_they_are(run):
    moved = run(SPRING, SHAKEN, "analysis Transient; analyze 12 0.01; nodeDisp 1 1")
    assert run("loadConst -time 0; analyze 25 0.01; list [nodeDisp 1 1] [nodeVel 1 1]") == approx([moved, 0])
    assert moved > 0 and "plays it again" in run.err


def test_a_support_motion_that_was_defined_before_gravity_is_not_held(run):
    run(SPRING, SHAKEN, "analysis Static; analyze 1; loadConst -time 0; wipeAnalysis; constraints Transformation")
    assert run("analysis Transient; analyze 10 0.01; nodeVel 1 1") == approx(3 * 0.1 / 2)


@pytest.mark.parametrize(
    ("between", "moved"),
    [
        ("", 0.011544319961798988),
        ("node 9 0; fix 9 1", 0.011544319961798988),
        ("setTime 0.1", 0.02950175940816578),
        ("test NormDispIncr 1e-14 1; analyze 1 0.05; test NormDispIncr 1e-10 20", 0.013776845913356074),
    ],
)
def test_trbdf2_starts_again_only_after_a_failed_step(run, between, moved):
    run(SPRING, "pattern UniformExcitation 1 1 -accel 2; integrator TRBDF2; analysis Transient; analyze 5 0.05")
    assert run(between, "analyze 4 0.05; nodeDisp 2 1") == approx(moved)


@pytest.mark.parametrize(("rule", "moved"), [("Simpson", [0.1627, 0.5556]), ("Trapezoidal", [0.1720, 0.5900])])
def test_a_ground_motion_is_integrated_by_its_rule(run, rule, moved):
    run(SPRING, "timeSeries Path 3 -dt 0.1 -values {0 3 5 8 0}")
    run(f"pattern MultipleSupport 1 {{groundMotion 1 Plain -accel 3 -int {rule} -dtInt 0.1; imposedMotion 1 1 1}}")
    found = run("analysis Transient; lmap n {3 4} {analyze $n 0.11; nodeDisp 1 1}")
    assert found == approx(moved, abs=1e-4)


def test_newmark1_takes_its_damping(run):
    run(SPRING, "pattern UniformExcitation 1 1 -accel 2; integrator Newmark1 0.5 0.25 1 0 0 0; analysis Transient")
    assert run("analyze 9 0.05; nodeDisp 2 1") == approx(0.010651080346881732)


def test_initialize_writes_a_row(run):
    run(SPRING, "recorder Node -file a.out -time -node 2 -dof 1 disp; load 2 100; analysis Static")
    assert run("initialize; analyze 1; wipe; read [open a.out]") == [0, 0, 1, 1]


def test_reactions_counts_a_load_that_no_step_has_applied(run):
    assert run(SPRING, "pattern Plain 1 Constant {load 2 100}; nodeUnbalance 2 1") == 0
    assert run("reactions; list [nodeUnbalance 2 1] [nodeReaction 2 1]") == [100, -100]


def test_the_three_kinds_of_reaction_in_a_damped_time_history(run):
    run(SPRING, "node 3 0; fix 3 1; element zeroLength 2 3 2 -mat 1 -dir 1 -doRayleigh 1; rayleigh 0.3 0 0.02 0")
    run("pattern Plain 1 Constant {load 2 100; load 3 5}; analysis Transient; analyze 5 0.02")
    assert run("reactions; nodeReaction 2 1") == approx(-32.594838442)
    assert run("reactions -rayleigh; nodeReaction 3 1") == approx(-12.082369062)
    assert run("reactions -dynamic; nodeReaction 3 1") == approx(-49.878772161)


def test_a_script_goes_on_after_asking_for_too_many_modes(run):
    assert run(SPRING, "llength [eigen 2]") == 0
    assert run("eigen -fullGenLapack 2") == approx([100, 1.7976931348623157e308])
    assert run.err.count("the model has only 1") == 2


def test_memory_of_a_model_that_is_edited_again_and_again_is_given_back(run):
    run("model basic -ndm 2; node 1 0 0; node 2 1 0; fix 1 1 1 1; geomTransf Linear 1; analysis Static")
    run("uniaxialMaterial Steel01 1 1 100 0.1; section Fiber 1 {patch rect 1 5000 1 -1 -1 1 1}")
    run("element dispBeamColumn 1 1 2 5 1 1")
    seen = []
    gc.disable()
    try:
        for _ in range(12):
            run("element dispBeamColumn 2 1 2 5 1 1; analyze 1")
            seen.append(weakref.ref(run.session.context.state.structure))
            run("remove element 2")
        assert sum(each() is not None for each in seen) <= 3
    finally:
        gc.enable()


def test_eigen_before_any_analysis_brings_transformation_with_it(run):
    run(POSTS, "rigidLink beam 1 2; eigen 1; analysis Static; analyze 1")
    assert run.err == ""
    run("wipeAnalysis; constraints Plain; eigen 1; constraints Transformation; analysis Transient; analyze 1 0.1")
    assert "nodes that are apart" in run.err


def test_a_follower_starts_with_the_velocity_of_its_retained_node(run):
    run(POSTS, "rigidLink beam 1 2; setNodeVel 1 3 2 -commit")
    assert run("nodeVel 2") == [0, 2, 2]


def test_an_integrator_with_spare_numbers_is_noted_unless_it_is_the_default(run):
    run("integrator Newmark 0.5 0.25 0 0 0 0")
    assert run.err == ""
    run("integrator HHT 0.8 0 0 0 0")
    assert "ignores the whole command" in run.err


def test_a_word_after_a_node_recorders_response_is_spare(run):
    run(SPRING, "recorder Node -file a.out -node 2 -dof 1 disp kN; load 2 100; analyze")
    assert run("wipe; read [open a.out]") == 1
    assert 'no use for "kN"' in run.err and "note" not in run.err


@pytest.mark.parametrize(("slope", "is_noted"), [(2.0, False), (0.1, True)])
def test_only_a_hard_line_search_is_noted(run, slope, is_noted):
    """With the second slope, OpenSees' first iteration ends at -12.9."""
    run(f"""model basic -ndm 1 -ndf 1; node 1 0; node 2 0; fix 1 1
        uniaxialMaterial ElasticMultiLinear 1 0 -strain -1 0 0.1 1 100 -stress -1 0 0.1 {0.1 + 0.9 * slope} 70
        element zeroLength 1 1 2 -mat 1 -dir 1; pattern Plain 1 Linear {{load 2 1}}
        test NormDispIncr 1e-9 30; algorithm NewtonLineSearch; analysis Static; analyze 1""")
    assert ("needs more than one trial" in run.err) == is_noted
