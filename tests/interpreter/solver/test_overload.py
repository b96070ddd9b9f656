"""Success means equilibrium: no load past the collapse load, which statics gives, passes for an answer."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from interpreter import TclError

ALGORITHMS = [
    *("Newton", "Newton -initial", "ModifiedNewton", "KrylovNewton", "NewtonLineSearch", "Broyden", "BFGS"),
    *("SecantNewton", "PeriodicNewton", "NewtonLineSearch -type Bisection"),
]
TIGHT_TESTS = [
    *("NormUnbalance 1e-6", "NormDispIncr 1e-9", "EnergyIncr 1e-12", "RelativeNormUnbalance 1e-7"),
    *("RelativeNormDispIncr 1e-7", "RelativeEnergyIncr 1e-12", "RelativeTotalNormDispIncr 1e-7"),
    *("NormDispAndUnbalance 1e-9 1e-6", "NormDispOrUnbalance 1e-9 1e-6"),
]
LAWS = ["Steel01 1 {f} {k} 0", "Steel02 1 {f} {k} 0", "ElasticPP 1 {k} {y}"]


def law(draw, strength, stiffness):
    return "uniaxialMaterial " + draw(st.sampled_from(LAWS)).format(f=strength, k=stiffness, y=strength / stiffness)


@st.composite
def portals(draw, overload):
    """Elastic members between hinges at the columns' ends. It sways at 2 Mp / h a column, whatever its gravity."""
    bays, height, moment = draw(st.integers(1, 3)), draw(st.floats(2, 5)), draw(st.floats(20, 500))
    lines = ["wipe; model basic -ndm 2; geomTransf Linear 1", law(draw, moment, draw(st.floats(1e4, 1e7)))]
    gravity, x = draw(st.sampled_from([0, 50, 5000])), 0
    for n in range(10, 10 * bays + 11, 10):
        lines.append(f"node {n} {x} 0; node {n + 1} {x} 0; node {n + 2} {x} {height}; node {n + 3} {x} {height}")
        lines.append(f"fix {n} 1 1 1; equalDOF {n} {n + 1} 1 2; equalDOF {n + 3} {n + 2} 1 2")
        lines += [f"element zeroLength {m} {m} {m + 1} -mat 1 -dir 3" for m in (n, n + 2)]
        lines.append(f"element elasticBeamColumn {n + 1} {n + 1} {n + 2} 0.01 2e8 {draw(st.floats(1e-5, 1e-3))} 1")
        lines += [f"element elasticBeamColumn {n + 3} {n - 7} {n + 3} 0.01 2e8 1e-4 1"] * (n > 10)
        x += draw(st.floats(3, 8))
    push = draw(overload) * 2 * (bays + 1) * moment / height
    return "\n".join([*lines, f"pattern Plain 1 Linear {{load 13 {push} {-gravity} 0}}"])


@st.composite
def fans(draw, overload):
    """Bars that hang one node, in pairs about the vertical. At collapse all yield in tension."""
    strength, angles = draw(st.floats(1, 1e3)), draw(st.lists(st.floats(0.1, 1.2), min_size=1, max_size=3))
    lines = ["wipe; model basic -ndm 2 -ndf 2; node 99 0 0", law(draw, strength, strength * draw(st.floats(1e2, 1e4)))]
    for n, angle in enumerate([*angles, *(-angle for angle in angles)], 1):
        lines.append(f"node {n} {2 * math.tan(angle)} 2; fix {n} 1 1; element truss {n} {n} 99 1 1")
    weight = draw(overload) * 2 * strength * sum(map(math.cos, angles))
    return "\n".join([*lines, f"pattern Plain 1 Linear {{load 99 0 {-weight}}}"])


def models(least, most):
    return portals(st.floats(least, most)) | fans(st.floats(least, most))


def steps(algorithm, test, count):
    return f"constraints Transformation; algorithm {algorithm}; test {test}; integrator LoadControl {1 / count}"


@settings(max_examples=150)
@given(
    models(1.02, 3),
    st.sampled_from(ALGORITHMS),
    st.sampled_from(TIGHT_TESTS),
    st.integers(1, 7),
    st.sampled_from([10, 50, 200]),
)
def test_a_load_past_collapse_fails_under_any_algorithm_and_test(run, model, algorithm, test, count, iterations):
    assert run(model, steps(algorithm, f"{test} {iterations}", count), f"analysis Static; analyze {count}") == -3


@settings(max_examples=8)
@given(models(1.001, 3))
def test_a_load_past_collapse_has_no_answer_with_no_count(run, model):
    with pytest.raises(TclError, match="no equilibrium"):
        run(model, "analyze")


@settings(max_examples=8)
@given(models(1.02, 3), st.sampled_from([*TIGHT_TESTS, "NormDispIncr 1e-2"]))
def test_adaptive_steps_do_not_creep_past_collapse(run, model, test):
    assert run(model, steps("Newton", f"{test} 10", 2), "analysis Static; analyze 2 -adaptive") == -3


@settings(max_examples=15)
@given(models(0.1, 0.98))
def test_a_load_short_of_collapse_is_carried_without_a_word(run, model):
    assert run(model, "analyze") == 0
    assert "warning" not in run.err


SPRING = """model basic -ndm 1; node 1 0; node 2 0; fix 1 1
uniaxialMaterial Steel01 1 100 1000 0; element zeroLength 1 1 2 -mat 1 -dir 1"""


@pytest.mark.parametrize(
    ("choice", "named", "moved"),
    [
        ("algorithm Linear", "algorithm Linear", 0.12),
        ("algorithm ModifiedNewton; test NormDispIncr 0.05 9", "test NormDispIncr", 0.14),
        ("algorithm ModifiedNewton; test FixedNumIter 3", "test FixedNumIter", 0.16),
    ],
)
def test_a_scripts_own_leniency_keeps_its_number_and_is_warned_of(run, choice, named, moved):
    """Each iteration on the elastic stiffness moves it by the unbalance, 20, over 1000."""
    assert run(SPRING, f"load 2 120; {choice}; analysis Static; analyze 1") == 0
    assert run("nodeDisp 2 1") == pytest.approx(moved)
    assert "out of equilibrium by 20 at node 2 in ux" in run.err and named in run.err


def test_an_envelope_fails_if_one_case_has_no_equilibrium(run):
    cases = "loadCase a {load 2 50}; loadCase b {load 2 120}"
    assert "no equilibrium" in run.error(SPRING, cases, "envelope {nodeDisp 2 1}")


def test_the_round_off_of_a_stiff_link_is_no_unbalance(run):
    link = "node 3 0; uniaxialMaterial Elastic 2 1e14; element zeroLength 2 2 3 -mat 2 -dir 1"
    assert run(SPRING, link, "load 3 77.7; analyze; nodeDisp 3 1") == pytest.approx(0.0777, rel=1e-6)
    assert run.err == ""


COLUMN = """model basic -ndm 2; node 1 0 0; node 2 0 4; fix 1 1 1 1
geomTransf PDelta 1; element elasticBeamColumn 1 1 2 1 2e8 8e-5 1"""


@pytest.mark.parametrize("side", [0, 10])
@pytest.mark.parametrize(
    "steps",
    [
        "analyze",
        "integrator LoadControl 0.25; analysis Static; analyze 4",
        "algorithm KrylovNewton; integrator LoadControl 1; analysis Static; analyze 1",
    ],
)
@pytest.mark.parametrize("share", [0.95, 1.05])
def test_a_column_is_called_unstable_just_past_its_critical_load(run, share, steps, side):
    """One P-Delta element buckles at 3 EI / L² = 3000."""
    assert run(COLUMN, f"load 2 {side} {-3000 * share} 0", steps) == 0
    assert ("at load factor 1 is unstable" in run.err) == (share > 1)


def test_the_first_failure_of_each_model_and_stage_is_explained(run):
    push = "pattern Plain $p Linear {load 2 500}; analysis Static; analyze 1; analyze 1; loadConst -time 0"
    run(f"foreach m {{1 2}} {{wipe; {SPRING}; foreach p {{1 2}} {{{push}}}}}")
    assert run.err.count("warning: analyze: step 1 of 1 failed") == 4


def test_a_relative_test_is_not_passed_by_iterations_that_have_strayed(run):
    """Six hinges of 30.25 in a storey of 3.5 carry 51.9. On the way BFGS takes increments of 1e76."""
    frame = """model basic -ndm 2; geomTransf Linear 1
        uniaxialMaterial Steel02 1 30.25 2710012.0 0
        node 10 0 0; node 11 0 0; node 12 0 3.5; node 13 0 3.5
        fix 10 1 1 1; equalDOF 10 11 1 2; equalDOF 13 12 1 2
        element zeroLength 10 10 11 -mat 1 -dir 3
        element zeroLength 12 12 13 -mat 1 -dir 3
        element elasticBeamColumn 11 11 12 0.01 2e8 0.0005778858061706429 1
        node 20 5.375 0; node 21 5.375 0; node 22 5.375 3.5; node 23 5.375 3.5
        fix 20 1 1 1; equalDOF 20 21 1 2; equalDOF 23 22 1 2
        element zeroLength 20 20 21 -mat 1 -dir 3
        element zeroLength 22 22 23 -mat 1 -dir 3
        element elasticBeamColumn 21 21 22 0.01 2e8 0.00012060318773554508 1
        element elasticBeamColumn 23 13 23 0.01 2e8 1e-4 1
        node 30 9.375 0; node 31 9.375 0; node 32 9.375 3.5; node 33 9.375 3.5
        fix 30 1 1 1; equalDOF 30 31 1 2; equalDOF 33 32 1 2
        element zeroLength 30 30 31 -mat 1 -dir 3
        element zeroLength 32 32 33 -mat 1 -dir 3
        element elasticBeamColumn 31 31 32 0.01 2e8 6.103515625e-05 1
        element elasticBeamColumn 33 23 33 0.01 2e8 1e-4 1
        pattern Plain 1 Linear {load 13 77.78571428571429 0 0}"""
    assert run(frame, steps("BFGS", "RelativeTotalNormDispIncr 1e-7 50", 2), "analysis Static; analyze 2") == -3
