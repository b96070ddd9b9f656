"""Triangles and quads against closed forms, and a skew element against values recorded from OpenSees 3.8.0."""

import subprocess
import sys
from pathlib import Path

import pytest
from pytest import approx

SKEW = """
model basic -ndm 2 -ndf 2; nDMaterial ElasticIsotropic 1 1000 0.25
node 1 0 0; node 2 2 0.2; node 3 2.3 1.4; node 4 -0.1 1; fix 1 1 1; fix 2 0 1
"""
TRIANGLE = "model basic -ndm 2 -ndf 2; node 1 0 0; node 2 2 0; node 3 0 1"
CST = "element cst 1 1 2 3 -E 1000 -nu 0.25 -t 0.5 -alpha 1e-3 -rho 2"
QUAD, TRI = "quad 1 1 2 3 4 0.3", "fix 4 1 1; element tri31 1 1 2 3 0.3"


@pytest.mark.parametrize(
    ("element", "query", "wanted"),
    [
        (f"element {QUAD} PlaneStress 1", "nodeDisp 3", [0.003922883, 0.005455542]),
        (f"element {QUAD} PlaneStrain 1", "nodeDisp 3", [0.003650043, 0.004824911]),
        (f"element {QUAD} PlaneStress 1 0.7 0 0 0", "nodeDisp 3", [0.008192883, 0.007503042]),
        (f"element {QUAD} PlaneStress 1 0 0 2 -3", "nodeDisp 3", [0.01615049, -0.0002621297]),
        (f"element {QUAD} PlaneStress 1", "eleResponse 1 material 3 stress", [2.123087, 3.43897, 1.3134]),
        (
            f"element {QUAD} PlaneStress 1",
            "lrange [eleResponse 1 strains] 3 5",
            [0.0009944064, 0.003236341, 0.00157042],
        ),
        (
            f"element {QUAD} PlaneStress 1",
            "lrange [eleResponse 1 stressesAtNodes] 9 11",
            [1.115166, -1.457284, 1.596839],
        ),
        (f"{TRI} PlaneStress 1", "nodeDisp 3", [0.01286425, 0.003175]),
        (f"{TRI} PlaneStrain 1 0.7 0 0 0", "nodeDisp 3", [0.01538419, 0.004383333]),
        (f"{TRI} PlaneStress 1 0 0 2 -3", "eleResponse 1 stresses", [6.14302, 2.46943, 3.060969]),
    ],
)
def test_skew_element_answers_as_in_opensees(run, element, query, wanted):
    run(SKEW, element, "pattern Plain 1 Linear {load 3 1 2}; integrator LoadControl 0.5; analysis Static; analyze 1")
    assert run(query) == approx(wanted, rel=1e-6)


@pytest.mark.parametrize("order", ["1 2 3", "3 2 1"])
def test_triangle_in_pure_shear_has_principal_stresses_at_45_degrees(run, order):
    run(TRIANGLE, CST.replace("1 2 3", order), "fix 1 1 1; fix 2 1 1; fix 3 0 1; sp 3 1 0.01; analyze")
    assert run("eleResponse 1 stresses") == approx([0, 0, 4])
    assert run("eleResponse 1 principalStresses") == approx([4, -4, 45])
    assert run("eleResponse 1 vonMises") == approx(4 * 3**0.5)
    assert run("energy")[0] == approx(4 * 0.01 / 2 * 0.5)


@pytest.mark.parametrize(("option", "stress"), [("", -20 / 0.75), ("-planeStrain", -20 / 0.5)])
def test_held_triangle_is_compressed_by_heat(run, option, stress):
    run(TRIANGLE, f"{CST} {option}; foreach n {{1 2 3}} {{fix $n 1 1}}; eleLoad -ele 1 -type -beamTemp 20; analyze")
    assert run("eleResponse 1 stresses") == approx([stress, stress, 0])


@pytest.mark.parametrize(
    ("load", "reactions"),
    [("-traction 2 1 0 -6", [3, 3, 0]), ("-bodyForce 0 -6", [1, 1, 1]), ("-selfWeight 0 -6", [2, 2, 2])],
)
def test_loads_are_shared_among_the_nodes(run, load, reactions):
    run(TRIANGLE, CST, f"foreach n {{1 2 3}} {{fix $n 1 1}}; eleLoad -ele 1 -type {load}; analyze")
    assert run("lmap n {1 2 3} {nodeReaction $n 2}") == approx(reactions)


def test_triangle_with_no_area_is_refused(run):
    assert "zero area" in run.error(TRIANGLE, "setNodeCoord 3 2 0", CST)


def test_a_small_elastic_mesh_compiles_nothing():
    script = """model basic -ndm 2 -ndf 2; nDMaterial ElasticIsotropic 1 1000 0.25
    block2D 4 2 1 1 quad {1 PlaneStrain 1} {1 0 0 2 4 0 3 4 1 4 0 1}; fixX 0 1 1; load 5 0 -1; analyze; show"""
    program = f"import sys, interpreter; interpreter.Session().run({script!r})\n"
    program += "assert 'interpreter.compiled.loader' not in sys.modules"
    subprocess.run([sys.executable, "-c", program], check=True, capture_output=True, cwd=Path(__file__).parents[4])
