"""Expected values are OpenSeesPy 3.8.0's."""

import numpy as np
import pytest
from pytest import approx

BARS = """model basic -ndm 1 -ndf 1; uniaxialMaterial Elastic 1 100
    foreach n {4 1 2 3 5} {node $n $n -mass $n}; fix 5 1; fix 1 1; equalDOF 3 4 1
    element truss 1 1 2 1 1 -rho 6 -cMass 1; element truss 2 2 3 2 1 -rho 6 -cMass 1; element truss 3 4 5 3 1
    pattern Plain 1 Linear {load 2 10; load 4 7}"""
STATIC, MASS = "analysis Static; analyze 1", "integrator GimmeMCK 1 0 0; analysis Transient; analyze 1 0"
PENALISED = [
    [10100, -100, 0, 0, 0],
    [-100, 300, -200, 0, 0],
    [0, -200, 100200, -100000, 0],
    [0, 0, -100000, 100300, -300],
    [0, 0, 0, -300, 10300],
]
WITH_MULTIPLIERS = [
    [0, 2, 0, 0, 0, 0, 0, 0],
    [2, 300, 0, -300, 0, 0, 0, 0],
    [0, 0, 0, -3, 3, 0, 0, 0],
    [0, -300, -3, 300, 0, 0, 0, 0],
    [0, 0, 3, 0, 200, 0, -200, 0],
    [0, 0, 0, 0, 0, 0, 0, 2],
    [0, 0, 0, 0, -200, 0, 300, -100],
    [0, 0, 0, 0, 0, 2, -100, 100],
]


@pytest.mark.parametrize(
    ("handler", "numberer", "numbers", "matrix"),
    [
        ("Plain", "Plain", [-1, 0, 1, 1, -1], [[300, -200], [-200, 500]]),
        ("Transformation", "RCM", [-1, 1, 0, 0, -1], [[500, -200], [-200, 300]]),
        ("Penalty 1e4 1e5", "Plain", [0, 1, 2, 3, 4], PENALISED),
        ("Penalty 1e4 1e5", "RCM", [4, 3, 2, 1, 0], np.flip(PENALISED)),
        ("Lagrange 2 3", "RCM", [7, 6, 4, 3, 1], WITH_MULTIPLIERS),
    ],
)
def test_the_equations_follow_the_handler_and_the_numberer(run, handler, numberer, numbers, matrix):
    run(BARS, f"system FullGeneral; constraints {handler}; numberer {numberer}; {STATIC}")
    assert run("lmap n {1 2 3 4 5} {nodeDOFs $n}") == numbers
    assert run("systemSize") == len(matrix)
    assert run("printA -ret") == approx(np.ravel(matrix))
    assert run("printB -ret") == approx([0] * len(matrix), abs=1e-10)
    assert "order of equations" not in run.err


@pytest.mark.parametrize(("options", "masses"), [("", [6, 9]), ("lumped", [8, 10]), ("-lumped", [8, 10])])
def test_a_diagonal_system_gives_the_diagonal_or_the_sums_of_the_rows(run, options, masses):
    assert run(BARS, f"system Diagonal {options}; numberer Plain; {MASS}; printA -ret") == approx(masses)
    assert run.err == ""


@pytest.mark.parametrize(("handler", "numbers"), [("Plain", [4, 9, 6]), ("Transformation", [9, 4, 6])])
def test_a_node_that_follows_another_has_its_equations(run, handler, numbers):
    run("""model basic -ndm 2 -ndf 3; geomTransf Linear 1; foreach n {1 2 3 4 5 6} {node $n $n [expr $n % 2]}
        foreach n {1 2 4 5} {element elasticBeamColumn $n $n [expr $n + 1] 1 1 1 1}
        fix 1 1 1 1; fix 6 1 1 0; fix 3 0 1 0; equalDOF 4 2 1 3""")
    assert run(f"constraints {handler}; numberer RCM; {STATIC}; nodeDOFs 2") == numbers


def test_with_no_choices_the_order_is_that_of_stiffness(run):
    assert run(BARS, f"{STATIC}; printA -ret") == approx(np.ravel(run("stiffness")))
    assert "goes by node tag" in run.err


def test_the_equations_are_numbered_again_after_an_edit(run):
    assert run(BARS, f"constraints Lagrange; {STATIC}; systemSize") == 8
    assert run("fix 2 1; systemSize") == 9
