import pytest
from pytest import approx

PLATE = "model basic -ndm 2 -ndf 2; nDMaterial ElasticIsotropic 1 1000 0.25"
CORNERS = "1 0 0  2 4 0  3 4 2  4 0 2"


def block(points, nx=4, ny=2):
    return f'block2D {nx} {ny} 11 21 quad "0.5 PlaneStress 1" {{{points}}}'


def test_nodes_and_elements_are_numbered_along_x_first(run):
    run(PLATE, "set width 4", block("1 0 0  2 $width 0  3 $width 2  4 0 2"))
    assert run("list [nodeCoord 12] [nodeCoord 16] [nodeCoord 25]") == [[1, 0], [0, 1], [4, 2]]
    assert run("list [eleNodes 21] [eleNodes 28]") == [[11, 12, 17, 16], [19, 20, 25, 24]]


def test_midside_point_bends_its_side_into_a_parabola(run):
    run(PLATE, block(f"{CORNERS}  5 2 -1"))
    assert run("lmap n {11 12 13 14 15} {nodeCoord $n 2}") == approx([0, -0.75, -1, -0.75, 0])


@pytest.mark.parametrize("inside", ["", "9 2.4 0.8", "5 1.6 0  7 2.3 2"])
def test_distorted_mesh_in_tension_has_uniform_stress(run, inside):
    run(PLATE, block(f"{CORNERS} {inside}"), "fixX 0 1 0; fix 11 0 1")
    run("load 15 2.5 0; load 20 5 0; load 25 2.5 0; analyze")
    assert run("eleResponse 22 stresses") == approx([10, 0, 0] * 4, abs=1e-9)
    assert run("nodeDisp 25") == approx([10 * 4 / 1000, -0.25 * 10 * 2 / 1000])


@pytest.mark.parametrize(
    ("points", "cause"), [("1 0 0  2 4 0  3 4 2", "cannot read its points"), (CORNERS, "node 20 already exists")]
)
def test_block_that_fails_leaves_nothing_behind(run, points, cause):
    assert cause in run.error(PLATE, "node 20 9 9", block(points))
    assert run("list [getNodeTags] [getNumElements]") == [20, 0]
