"""Supports and constraints. The table of ties and the diaphragm were recorded from OpenSees 3.8.0."""

from itertools import permutations

import pytest
from pytest import approx

PORTAL = """
model basic -ndm 2 -ndf 3
node 1 0 0; node 2 0 3; node 3 4 3; node 4 4 0; fix 1 1 1 1; fix 4 1 1 0
geomTransf Linear 1
foreach e {1 2 3} { element elasticBeamColumn $e $e [expr {$e + 1}] 0.01 2e6 1e-3 1 }
pattern Plain 1 Linear { load 2 10 0 0; eleLoad -ele 2 -type -beamUniform -3 }
"""
SOLVE = "constraints Lagrange; system FullGeneral; algorithm Linear; analysis Static; analyze 1"
# Nodes 1 to 4, each on a spring of stiffness 10 times its tag.
SPRINGS = "model basic -ndm 1; node 9 0; fix 9 1; foreach n {1 2 3 4} {node $n $n; element spring $n 9 $n ${n}0}"


@pytest.mark.parametrize(
    ("tie", "wanted"),
    [
        ("equalDOF 2 3 1 3", [0.01401554, -0.001463544, -0.00278641]),
        ("equalDOF 4 3 1", [0, -0.0009348094, 0.001430671]),
        ("equalDOF_Mixed 2 3 1 1 2", [0.0003379687, 0.000551019, 0.001485221]),
        ("rigidLink bar 2 3", [0.0154, -0.0009, -0.0002666667]),
        ("rigidLink beam 2 3", [0.009595588, -0.001561765, -0.0003308824]),
        ("rigidDiaphragm 1 2 3", [0.01587858, -0.001505098, -0.0005032051]),
        ("equationConstraint 2 1 1.0 3 1 -2.0 3 3 0.5", [0.003847589, -0.001035853, 0.001891075]),
        ("fixX 4 0 0 1", [0.007595694, -0.001256746, 0]),
        ("fixY 3.01 1 0 0 -tol 0.1", [0, -0.0008838093, 0.001288059]),
    ],
)
def test_constraint_moves_the_portal_as_in_opensees(run, tie, wanted):
    assert run(PORTAL, tie, SOLVE, "nodeDisp 3") == approx(wanted, rel=1e-6, abs=1e-12)


@pytest.mark.parametrize("handler", ["Plain", "Transformation", "Penalty 1e3 1e3", "Lagrange", "Auto"])
def test_every_handler_gets_the_exact_answer(run, handler):
    run(SPRINGS, f"equalDOF 1 2 1; sp 3 1 0.5; equalDOF 3 4 1; load 2 6; constraints {handler}; analysis Static")
    assert run("analyze 1; lmap n {1 2 3 4} {nodeDisp $n 1}") == approx([0.2, 0.2, 0.5, 0.5], rel=1e-12)


def test_ties_can_be_chained_in_any_order_and_repeated(run):
    # u1 = u2 = u3 = u and u4 = 2 u, so by virtual work (10 + 20 + 30 + 4 × 40) u = 2 × 11.
    for ties in permutations(["equalDOF 1 2 1", "equalDOF 3 2 1", "equationConstraint 4 1 1 3 1 -2", "equalDOF 3 1 1"]):
        run("wipe", SPRINGS, *ties, "load 4 11; analyze")
        assert run("lmap n {1 2 3 4} {nodeDisp $n 1}") == approx([0.1, 0.1, 0.1, 0.2])


def test_chain_of_rigid_links_carries_a_load_back_as_one_arm(run):
    for links in permutations(["rigidLink beam 2 3", "rigidLink beam 4 3", "rigidLink beam 4 5"]):
        run("wipe; node 1 0 0 0; node 2 0 0 3; node 3 1 0 3; node 4 1 2 3; node 5 4 2 5; fix 1 1 1 1 1 1 1", *links)
        run("element frame 1 1 2 -E 1e4 -G 4e3 -A 1 -J 1 -Iy 1 -Iz 2; load 5 1 2 3 0 0 0; analyze")
        assert run("nodeReaction 1") == approx([-1, -2, -3, -(2 * 3 - 5 * 2), -(5 * 1 - 4 * 3), -(4 * 2 - 2 * 1)])


def test_diaphragm_twists_on_unequal_columns(run):
    run("""
    model basic -ndm 3 -ndf 6; geomTransf Linear 1 1 0 0
    foreach {n x y} {1 0 0  2 6 0  3 6 4  4 0 4} {
        node $n $x $y 0; node 1$n $x $y 3
        element elasticBeamColumn $n $n 1$n 0.16 3e7 1.2e7 3e-3 ${n}e-3 2e-3 1
    }
    fixZ 0 1 1 1 1 1 1; node 99 3 2 3; fix 99 0 0 1 1 1 0; rigidDiaphragm 3 99 11 12 13 14
    pattern Plain 1 Linear { load 99 100 40 0 0 0 25 }
    """)
    assert run(SOLVE, "nodeDisp 13") == approx(
        [0.002685, 0.0022875, 0, -0.00114375, 0.0013425, 0.0002625], rel=1e-6, abs=1e-12
    )


def test_roller_on_a_slope_pushes_along_its_normal(run):
    run("node 1 0 0; node 2 4 0; fix 1 1 1 0; fix 2 0 1 0 -angle 45; element frame 1 1 2 -E 1e3 -A 1 -I 1")
    assert run("eleLoad -ele 1 -type -beamUniform -3; analyze; nodeReaction 2") == approx([-6, 6, 0])
    assert run("lrange [nodeDisp 2] 0 1") == approx([-6 * 4 / 1e3] * 2)


def test_tied_nodes_cannot_settle_differently(run):
    assert "contradict each other" in run.error(SPRINGS, "equalDOF 1 2 1; sp 1 1 0.1; sp 2 1 0.2", "analyze")
