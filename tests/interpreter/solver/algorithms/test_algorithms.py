"""Each algorithm, test and integrator against its formula in numpy, on the apex of two unequal corotational bars."""

import numpy as np
import pytest
from numpy.linalg import inv, norm, solve
from pytest import approx

MODEL = """
wipe; model basic -ndm 2 -ndf 2
node 1 -2.0 -1.0; node 2 1.0 -1.0; node 3 0.0 0.0; fix 1 1 1; fix 2 1 1
uniaxialMaterial Elastic 1 100.0
element corotTruss 1 1 3 1.0 1; element corotTruss 2 2 3 1.0 1
pattern Plain 1 Linear {load 3 1.0 -8.0}
analysis Static
"""
BARS, LOAD, ORIGIN = np.array([[2.0, 1.0], [-1.0, 1.0]]), np.array([1.0, -8.0]), np.zeros(2)


def residual(u, factor=1.0):
    return factor * LOAD - sum(100 * (1 / norm(bar) - 1 / norm(bar + u)) * (bar + u) for bar in BARS)


def tangent(u):
    return sum(
        100 * ((1 / norm(bar) - 1 / norm(bar + u)) * np.eye(2) + np.outer(bar + u, bar + u) / norm(bar + u) ** 3)
        for bar in BARS
    )


def iterates(method, count, start=ORIGIN, factor=1.0):
    """`method` gives the next increment from the iterates and their residuals so far."""
    us = [start]
    for _ in range(count):
        us.append(us[-1] + method(np.array(us), np.array([residual(u, factor) for u in us])))
    return us


def newton(us, rs):
    return solve(tangent(us[-1]), rs[-1])


def modified(us, rs):
    return solve(tangent(us[0]), rs[-1])


def initial(us, rs):
    return solve(tangent(ORIGIN), rs[-1])


def initial_then_current(us, rs):
    return (initial if len(us) == 1 else newton)(us, rs)


def broyden(us, rs):
    K = tangent(us[0])
    for s, y in zip(np.diff(us, axis=0), -np.diff(rs, axis=0), strict=True):
        K = K + np.outer(y - K @ s, s) / (s @ s)
    return solve(K, rs[-1])


def bfgs(us, rs, since=0):
    K = tangent(us[0])
    for s, y in zip(np.diff(us[since:], axis=0), -np.diff(rs[since:], axis=0), strict=True):
        K = K + np.outer(y, y) / (y @ s) - np.outer(K @ s, K @ s) / (s @ K @ s)
    return solve(K, rs[-1])


def memoryless_bfgs(us, rs):
    return bfgs(us, rs, since=-2)


def krylov(us, rs):
    plain = rs @ inv(tangent(us[0]))
    V, AV = np.diff(us, axis=0).T, -np.diff(plain, axis=0).T
    shares = solve(AV.T @ AV, AV.T @ plain[-1])
    return V @ shares + plain[-1] - AV @ shares


def every_other(us, rs):
    """A new tangent for the first iteration, and then for the second, fourth and so on."""
    return solve(tangent(us[max(len(us) // 2 * 2 - 1, 0)]), rs[-1])


def searched(us, rs):
    """One linear interpolation of the work along Newton's increment."""
    d = newton(us, rs)
    return d * (d @ rs[-1]) / (d @ rs[-1] - d @ residual(us[-1] + d))


# Newton's iterations for the whole load.
US = iterates(newton, 5)
STEPS, LEFT = np.diff(US, axis=0), np.array([residual(u) for u in US[1:]])
MOVES, UNBALANCES, WORKS = norm(STEPS, axis=1), norm(LEFT, axis=1), abs((STEPS * LEFT).sum(axis=1)) / 2


@pytest.mark.parametrize(
    ("algorithm", "method"),
    [
        ("Newton", newton),
        ("Newton -initial", initial),
        ("Newton -initialThenCurrent", initial_then_current),
        ("ModifiedNewton", modified),
        ("ModifiedNewton -initial", initial),
        ("PeriodicNewton -maxDim 1", newton),
        ("PeriodicNewton -maxDim 2", every_other),
        ("PeriodicNewton -iterate noTangent", modified),
        ("Broyden", broyden),
        ("BFGS", bfgs),
        ("SecantNewton -numTerms 3", memoryless_bfgs),
        ("KrylovNewton", krylov),
        ("NewtonLineSearch -tol 1e-12 -maxIter 1", searched),
    ],
)
@pytest.mark.parametrize("count", [1, 2, 3])
def test_algorithm_takes_the_iterates_of_its_formula(run, algorithm, method, count):
    start = np.array(run(MODEL, "integrator LoadControl 0.5; analyze 1; nodeDisp 3"))
    run(f"algorithm {algorithm}; test FixedNumIter {count}; analyze 1")
    assert run("nodeDisp 3") == approx(iterates(method, count, start)[-1], rel=1e-11)


def test_linear_solves_once(run):
    assert run(MODEL, "algorithm Linear; analyze 1; nodeDisp 3") == approx(solve(tangent(ORIGIN), LOAD))


@pytest.mark.parametrize(
    ("words", "count", "multiplier", "method"),
    [("", 2, 1, modified), ("3 1.5", 3, 1.5, modified), ("3 2.0 -initialTangent -factorOnce", 3, 2, initial)],
)
def test_express_newton_takes_its_iterations_whatever_the_test(run, words, count, multiplier, method):
    start = np.array(run(MODEL, "integrator LoadControl 0.5; analyze 1; nodeDisp 3"))
    assert run(f"algorithm ExpressNewton {words}; test NormDispIncr 1e-15 1; analyze 1") == 0
    assert run("nodeDisp 3") == approx(iterates(lambda us, rs: method(us, rs) / multiplier, count, start)[-1])


def test_express_newton_multiplies_the_stiffness_and_not_the_mass(run):
    run(MODEL, "wipeAnalysis; mass 3 5 5; algorithm ExpressNewton 1 3.0; analysis Transient; analyze 1 1.0")
    assert run("nodeDisp 3") == approx(solve(3 * tangent(ORIGIN) + 4 * 5 * np.eye(2), LOAD))


def test_displacement_control_renews_a_matrix_that_is_factored_once(run):
    steps = "integrator DisplacementControl 3 2 -0.1; analyze 4; nodeDisp 3"
    from_opensees = [-0.08359103848465875, -0.4]
    assert run(MODEL, f"algorithm Linear -factorOnce; {steps}") == approx(from_opensees, rel=1e-9)


@pytest.mark.parametrize("search", ["InitialInterpolated", "Bisection", "Secant", "RegulaFalsi"])
def test_line_search_ends_where_the_residual_does_no_work(run, search):
    run(MODEL, f"algorithm NewtonLineSearch -type {search} -tol 1e-8 -maxIter 60; test FixedNumIter 1; analyze 1")
    u = np.array(run("nodeDisp 3"))
    assert u / norm(u) == approx(STEPS[0] / MOVES[0])
    assert abs(u @ residual(u)) <= 1e-8 * (u @ LOAD)


@pytest.mark.parametrize(
    "algorithm",
    ["Newton", "KrylovNewton", "KrylovNewton -maxDim 6", "Broyden", "BFGS", "SecantNewton", "NewtonLineSearch"],
)
def test_algorithm_is_quick_to_equilibrium_under_displacement_control(run, algorithm):
    run(MODEL, f"algorithm {algorithm}; test NormDispIncr 1e-10 8; integrator DisplacementControl 3 2 -0.1")
    assert run("analyze 8") == 0
    u = np.array(run("nodeDisp 3"))
    assert u[1] == approx(-0.8)
    assert residual(u, run("getTime")) == approx(0, abs=1e-7)


@pytest.mark.parametrize(
    ("name", "judged"),
    [
        ("NormDispIncr", MOVES),
        ("NormUnbalance", UNBALANCES),
        ("EnergyIncr", WORKS),
        ("RelativeNormDispIncr", MOVES / MOVES[0]),
        ("RelativeNormUnbalance", UNBALANCES / norm(LOAD)),
        ("RelativeEnergyIncr", WORKS / WORKS[0]),
        ("RelativeTotalNormDispIncr", MOVES / MOVES.cumsum()),
    ],
)
def test_iterations_stop_at_the_first_measure_within_the_tolerance(run, name, judged):
    assert run(MODEL, f"test {name} {judged[1] * 1.001} 9; analyze 1; testIter") == 2
    assert run(MODEL, f"test {name} {judged[1] * 0.999} 9; analyze 1; testIter") == 3


@pytest.mark.parametrize(
    ("test", "norms"),
    [
        ("NormDispIncr 2e-3 6", [*MOVES[:4], 0, 0]),
        ("NormDispIncr 2e-3 6 0 0", [*abs(STEPS).max(axis=1)[:4], 0, 0]),
        ("NormDispIncr 2e-3 6 0 1", [*abs(STEPS).sum(axis=1)[:4], 0, 0]),
        ("RelativeNormUnbalance 2e-3 4", [norm(LOAD), *UNBALANCES[:3], 0]),
    ],
)
def test_norms_are_those_of_each_iteration(run, test, norms):
    assert run(MODEL, f"test {test}; analyze 1; testNorms") == approx(norms)


@pytest.mark.parametrize(("name", "iterations"), [("NormDispAndUnbalance", 4), ("NormDispOrUnbalance", 2)])
@pytest.mark.parametrize(("move", "unbalance"), [(1, 3), (3, 1)])
def test_twofold_test_stops_at_the_later_or_the_earlier_of_its_norms(run, name, iterations, move, unbalance):
    run(MODEL, f"test {name} {MOVES[move] * 1.001} {UNBALANCES[unbalance] * 1.001} 5; analyze 1")
    unused = [0] * (5 - iterations)
    assert run("testIter") == iterations
    assert run("testNorms") == approx([*MOVES[:iterations], *unused, *UNBALANCES[:iterations], *unused], abs=1e-12)


@pytest.mark.parametrize("flag", [5, 6])
def test_print_flag_goes_on_after_a_failure(run, flag):
    assert run(MODEL, f"test NormDispIncr 1e-12 2 {flag}; analyze 1") == 0
    assert run("nodeDisp 3") == approx(US[2])


def test_variable_step_is_scaled_by_the_wanted_over_the_actual_iterations(run):
    run(MODEL, "test FixedNumIter 2; integrator LoadControl 0.1 3 0.01 0.3")
    assert np.diff([0, *(run("analyze 1; getTime") for _ in range(4))]) == approx([0.1, 0.15, 0.225, 0.3])


@pytest.mark.parametrize(
    ("integrator", "moved"),
    [
        ("LoadControl 0.4 2 0.01 0.4", "getTime"),
        ("DisplacementControl 3 1 0.04 2 0.001 0.04", "expr 10*[nodeDisp 3 1]"),
    ],
)
def test_variable_step_shrinks_after_a_failure(run, integrator, moved):
    run(MODEL, f"integrator {integrator}; algorithm Newton -initial; test NormDispIncr 1e-14 4")
    assert run("analyze 1") == -3
    assert run(f"test FixedNumIter 3; analyze 1; {moved}") == approx(0.4 * 2 / 4)


def path(run, integrator, steps):
    """Rows of ux, uy and the load factor, each checked for equilibrium."""
    run(MODEL, f"test NormUnbalance 1e-10 20; integrator {integrator}")
    rows = [[0, 0, 0]]
    for _ in range(steps):
        assert run("analyze 1") == 0
        rows.append([*run("nodeDisp 3"), run("getTime")])
        assert residual(np.array(rows[-1][:2]), rows[-1][2]) == approx(0, abs=1e-9)
    return np.array(rows)


@pytest.mark.parametrize("alpha", [0.0, 0.3])
def test_arc_length_takes_equal_arcs_through_both_limit_points(run, alpha):
    rows = path(run, f"ArcLength 0.1 {alpha}", 40)
    assert norm(np.diff(rows, axis=0) * [1, 1, alpha], axis=1) == approx(0.1)
    assert (np.diff(rows[:, 1]) < 0).all()
    assert rows[:, 2].min() < -1 and rows[-1, 2] > 1


def test_linearized_arc_length_corrects_across_its_predictor(run):
    run(MODEL, "test FixedNumIter 1; integrator ArcLength1 0.3 0; analyze 1")
    ahead = solve(tangent(ORIGIN), LOAD)
    u = np.array(run("nodeDisp 3"))
    assert u @ ahead / norm(ahead) == approx(0.3)
    assert norm(u) > 0.3 + 1e-5


def test_minimum_unbalance_makes_the_least_correction(run):
    predicted = solve(tangent(ORIGIN), LOAD)
    per_factor, fixed = (solve(tangent(predicted), forces) for forces in (LOAD, residual(predicted)))
    (change,) = np.linalg.lstsq(per_factor[:, None], -fixed, rcond=None)[0]
    run(MODEL, "test FixedNumIter 1; integrator MinUnbalDispNorm 1.0; analyze 1")
    assert [*run("nodeDisp 3"), run("getTime")] == approx([*predicted + fixed + change * per_factor, 1 + change])


def test_failed_step_is_undone_explained_once_and_counted(run):
    before = run(MODEL, "integrator LoadControl 0.5; analyze 1; concat [nodeDisp 3] [getTime]")
    assert run("test NormDispIncr 1e-12 2; list [analyze 4] [analyze 1] [analyze 1] [testIter]") == [-3, -3, -3, 3]
    assert run("concat [nodeDisp 3] [getTime]") == before
    run.session.close()
    assert run.err.count("no convergence in 2 iterations") == 1
    for fact in ("step 1 of 4", "load factor 0.5", "NormDispIncr", "at node 3 in u", "-adaptive", "3 steps in all"):
        assert fact in run.err


def test_adaptive_gets_through_a_step_that_fails_and_records_it_once(run, tmp_path):
    run(MODEL, "recorder Node -file u.txt -time -node 3 -dof 2 disp; test NormUnbalance 1e-10 2")
    assert run("analyze 1") == -3
    assert run("analyze 1 -adaptive") == 0
    assert residual(np.array(run("nodeDisp 3"))) == approx(0, abs=1e-9)
    run("wipe")
    assert np.loadtxt(tmp_path / "u.txt") == approx([1, US[-1][1]], rel=1e-5)


def test_adaptive_step_beyond_the_strength_is_undone_whole(run):
    run("""
        model basic -ndm 1 -ndf 1; node 1 0; node 2 1; fix 1 1
        uniaxialMaterial ElasticPP 1 100.0 0.01; element truss 1 1 2 1.0 1
        pattern Plain 1 Linear {load 2 1.0}; integrator LoadControl 0.6; analysis Static
    """)
    assert run("list [analyze 2 -adaptive] [getTime] [nodeDisp 2 1]") == approx([-3, 0.6, 0.006])
    assert "step 2 of 2" in run.err
