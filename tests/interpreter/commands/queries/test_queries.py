"""Questions about nodes, elements and matrices. The portal's answers were recorded from OpenSees 3.8.0."""

import numpy as np
import pytest
from pytest import approx

PORTAL = """
model basic -ndm 2 -ndf 3
node 1 0 0; node 2 0 3 -mass 5 6 0; node 3 4 3; node 4 4 0; fix 1 1 1 1; fix 4 1 1 0; equalDOF 2 3 1
geomTransf Linear 7
foreach e {1 2 3} { element elasticBeamColumn $e $e [expr {$e + 1}] 0.01 2e6 1e-3 7 }
pattern Plain 5 Linear { load 2 10 0 0; eleLoad -ele 2 -type -beamUniform -3 }
integrator LoadControl 0.5; analysis Static; analyze 1; reactions
"""
# L = 5, EA = 400 and EI = 600, at a slope of 4 in 3.
STRUT = "node 1 0 0; node 2 3 4; element frame 1 1 2 -E 200 -A 2 -I 3"
CANTILEVER = "model beam; node 1 0; node 2 2; fix 1 1 1; element beam 1 1 2 -E 200 -I 3"


@pytest.mark.parametrize(
    ("query", "wanted"),
    [
        ("nodeDisp 3", [0.007939289, -0.0007525492, -0.0002516026]),
        ("nodeDisp 3 0", [0.007939289, -0.0007525492, -0.0002516026]),
        ("nodeDisp 3 2", -0.0007525492),
        ("nodeReaction 1", [-3.403449, 0.9830054, 6.932021]),
        ("nodeUnbalance 2", [5, 0, 0]),
        ("nodeCoord 3", [4, 3]),
        ("nodeMass 2 2", 6),
        ("nodeBounds", [0, 0, 0, 4, 3, 0]),
        ("eleForce 1", [-3.403449, 0.9830054, 6.932021, 3.403449, -0.9830054, 3.278324]),
        ("eleForce 1 3", 6.932021),
        ("eleResponse 1 localForce", [0.9830054, 3.403449, 6.932021, -0.9830054, -3.403449, 3.278324]),
        ("eleResponse 1 yaxis", [-1, 0, 0]),
        ("basicForce 2", [0, -3.278324, -4.789654]),
        ("basicDeformation 2", [0, -0.002588998, -0.000100328]),
        ("basicStiffness 2", [5000, 0, 0, 0, 2000, 1000, 0, 1000, 2000]),
        ("eleNodes 2", [2, 3]),
        ("list [getTime] [getLoadFactor 5] [getPatterns] [getCrdTransfTags]", [0.5, 0.5, 5, 7]),
        ("list [getNDM] [getNDF] [getNumElements] [systemSize]", [2, 3, 3, 6]),
        ("concat [getNodeTags] [getEleTags]", [1, 2, 3, 4, 1, 2, 3]),
        ("concat [getFixedNodes] [getFixedDOFs 4]", [1, 4, 1, 2]),
        ("concat [getRetainedNodes] [getConstrainedNodes] [getConstrainedDOFs 3]", [2, 3, 1]),
        ("concat [getNodeLoadTags] [getNodeLoadData] [getEleLoadTags]", [2, 10, 0, 0, 2]),
    ],
)
def test_query_answers_as_opensees_does(run, query, wanted):
    assert run(PORTAL, query) == approx(wanted, rel=1e-6, abs=1e-12)


def test_element_matrices_are_those_of_the_textbook(run):
    a, v, c, m = 400 / 5, 12 * 600 / 125, 6 * 600 / 25, 2 * 600 / 5
    local = np.zeros((6, 6))
    local[np.ix_([0, 3], [0, 3])] = [[a, -a], [-a, a]]
    bending = [[v, c, -v, c], [c, 2 * m, -c, m], [-v, -c, v, -c], [c, m, -c, 2 * m]]
    local[np.ix_([1, 2, 4, 5], [1, 2, 4, 5])] = bending
    turn = np.kron(np.eye(2), [[0.6, 0.8, 0], [-0.8, 0.6, 0], [0, 0, 1]])
    assert run(STRUT, "stiffness -element 1 -local") == approx(local)
    assert run("transformation 1") == approx(turn)
    assert run("stiffness -element 1") == approx(turn.T @ local @ turn)
    assert run("fix 1 1 1 1; stiffness") == approx((turn.T @ local @ turn)[3:, 3:])


def test_cantilever_has_its_known_flexibility_and_condensed_stiffness(run):
    assert run(CANTILEVER, "flexibility") == approx(np.array([[8 / 3, 2], [2, 2]]) / 600)
    assert run("condense {2 1}") == approx(3 * 600 / 8)
    assert run("condense {2 2} {2 1}") == approx(np.array([[4 / 2, -6 / 4], [-6 / 4, 12 / 8]]) * 600)


@pytest.mark.parametrize(
    ("supports", "wanted"),
    [("fix 1 1 1 1", [0, 3, 0]), ("fix 1 1 1 1; fix 2 1 1 0", [2, 1, 0]), ("fix 1 1 1 0", [0, 4, 1]), ("", [0, 6, 3])],
)
def test_indeterminacy_counts_redundants_unknowns_and_mechanisms(run, supports, wanted):
    assert run(STRUT, supports, "indeterminacy") == wanted


def test_bars_in_a_line_are_both_redundant_and_a_mechanism(run):
    run("model basic -ndm 2 -ndf 2; node 1 0 0; node 2 1 1; node 3 2 2; fix 1 1 1; fix 3 1 1")
    assert run("element truss 1 1 2 -E 1 -A 1; element truss 2 2 3 -E 1 -A 1; indeterminacy") == [1, 2, 1]


def test_propped_cantilever_has_its_extremes_where_the_tables_say(run):
    run(CANTILEVER, "fix 2 1 0; eleLoad -ele 1 -type -beamUniform -8; analyze")
    assert run("memberExtremes 1 M") == approx([-8 * 4 / 8, 0, 9 * 8 * 4 / 128, 5 / 8])
    x = (15 - 33**0.5) / 16
    assert run("memberExtremes 1 v")[:2] == approx([-8 * 16 * x**2 * (1 - x) * (3 - 2 * x) / (48 * 600), x])


def test_shear_is_read_just_past_a_point_load(run):
    run(CANTILEVER, "eleLoad -ele 1 -type -beamPoint -5 0.5; analyze")
    assert run("concat [memberForce 1 0] [memberForce 1 0.5]") == approx([5, -5, 0, 0])


def test_energy_of_a_uniformly_loaded_cantilever(run):
    strain = 8**2 * 2**5 / (40 * 600)
    assert run(CANTILEVER, "eleLoad -ele 1 -type -beamUniform -8; analyze; energy") == approx(
        [strain, 2 * strain, -strain]
    )
