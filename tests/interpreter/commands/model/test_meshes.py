import pytest
from pytest import approx

CORNERS = "model basic -ndm 2 -ndf 3; node 1 0 0; node 5 1 0; node 3 1 2; geomTransf Linear 1"


def test_tags_and_places_are_those_of_openseespy(run):
    run(CORNERS, "element elasticBeamColumn 7 1 3 1 1 1 1; mesh line 1 3 1 5 3 0 3 0.3 elasticBeamColumn 1 1 1 1")
    assert run("getNodeTags -mesh 1") == [1, 3, 5, *range(6, 14)]
    assert run("getEleTags -mesh 1") == [*range(8, 18)]
    assert run("lmap e {8 10 11 17} {eleNodes $e}") == [[1, 6], [7, 5], [5, 8], [13, 3]]
    assert run("concat [nodeCoord 6] [nodeCoord 8]") == approx([1 / 3, 0, 1, 2 / 7])


def test_a_meshed_cantilever_bends_as_one_member_does(run):
    run(CORNERS, "fix 5 1 1 1; fix 1 1 1 1; mesh line 1 2 5 3 0 3 0.5 elasticBeamColumn 1 8 1 1; load 3 3 0 0; analyze")
    assert run("nodeDisp 3 1") == approx(3 * 2**3 / (3 * 8))


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("line 1 2 1 5 0 3 0", "too small"),
        ("line 1 2 1 5 0 3", "an id, an ndf and a size"),
        ("line 1 2 1 5 -1 3 0.1", "not supported"),
        ("line 1 2 1 5 0 3 0.1 elasticBeamColumn 1 1 1 9", "geomTransf 9"),
        ("tet 1 2 1 5", "not supported"),
    ],
)
def test_a_bad_mesh_leaves_nothing_behind(run, words, cause):
    assert cause in run.error(CORNERS, f"mesh {words}")
    assert run("getNodeTags") == [1, 3, 5]


PANEL = """model basic -ndm 2 -ndf 2; node 1 0 0; node 2 3 0; node 3 4 2; node 4 0 2
    nDMaterial ElasticIsotropic 1 1 0.2
    mesh line 1 2 2 1 0 2 1; mesh line 2 2 2 3 0 2 1; mesh line 3 2 4 3 0 2 1.4; mesh line 4 2 1 4 0 2 1"""


def test_a_quad_mesh_has_the_tags_of_openseespy(run):
    run(PANEL, "mesh quad 5 4 1 2 3 4 0 2 1 quad 1 PlaneStress 1")
    cells = [[1, 6, 11, 10], [10, 11, 8, 4], [6, 5, 12, 11], [11, 12, 9, 8], [5, 2, 7, 12], [12, 7, 3, 9]]
    assert run("lmap e [getEleTags -mesh 5] {eleNodes $e}") == cells
    assert run("concat [nodeCoord 11] [nodeCoord 12]") == approx([7 / 6, 1, 7 / 3, 1])


def test_each_cell_gives_two_triangles(run):
    run(PANEL, "mesh quad 5 4 1 2 3 4 0 2 1 tri31 1 PlaneStress 1")
    assert run("list [eleNodes 1] [eleNodes 2]") == [[1, 6, 11], [1, 11, 10]]


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        ("mesh quad 6 4 1 3 2 4 0 2 1", "do not join"),
        ("mesh line 5 2 3 4 0 2 9; mesh quad 6 4 1 2 5 4 0 2 1", "equally many divisions"),
        ("node 20 -1 1; mesh line 5 3 4 20 1 0 2 9; mesh quad 6 4 1 2 3 5 0 2 1", "no straight line"),
    ],
)
def test_lines_that_make_no_grid_are_an_error(run, script, cause):
    assert cause in run.error(PANEL, script)
