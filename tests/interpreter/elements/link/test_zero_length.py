import pytest
from pytest import approx

MATERIALS = "foreach k {1 2 3 4 5 6} { uniaxialMaterial Elastic $k ${k}0 }"
PLANE = f"model basic -ndm 2 -ndf 3; node 1 0 0; node 2 0 0; fix 1 1 1 1; {MATERIALS}"


@pytest.mark.parametrize("rotation", [3, 6])
def test_each_material_acts_in_its_direction(run, rotation):
    run(PLANE, f"element zeroLength 1 1 2 -mat 1 2 3 -dir {rotation} 1 2; load 2 4 9 5; analyze")
    assert run("nodeDisp 2") == approx([4 / 20, 9 / 30, 5 / 10])
    assert run("eleResponse 1 deformationANDforce") == approx([0.5, 0.2, 0.3, 5, 4, 9])
    assert run("eleForce 1") == approx([-4, -9, -5, 4, 9, 5])
    assert run("eleResponse 1 material 2 stress") == approx(4)


@pytest.mark.parametrize("orient", ["3 4 0", "3 4 0 -1 0 0"])
def test_oriented_springs_take_the_components_of_the_load(run, orient):
    run(PLANE, f"element zeroLength 1 1 2 -mat 1 2 3 -dir 1 2 3 -orient {orient}; load 2 5 0 1; analyze")
    assert run("basicForce 1") == approx([3, -4, 1])


def test_springs_in_space_turn_with_their_axes(run):
    run("model basic -ndm 3; node 1 0 0 0; node 2 0 0 0; fix 1 1 1 1 1 1 1", MATERIALS)
    run("element zeroLength 1 1 2 -mat 1 2 3 4 5 6 -dir 1 2 3 4 5 6 -orient 0 0 1 1 0 0; load 2 1 1 1 1 1 1; analyze")
    assert run("nodeDisp 2") == approx([1 / 20, 1 / 30, 1 / 10, 1 / 50, 1 / 60, 1 / 40])


def test_spring_support_shares_the_load_with_a_cantilever(run):
    run("model beam; node 1 0; node 2 2; node 3 2; fix 1 1 1; fix 3 1 1; element beam 1 1 2 -E 80 -I 1")
    assert run("element spring 2 3 2 70; load 2 -10 0; analyze; nodeDisp 2 1") == approx(-10 / (3 * 80 / 8 + 70))


def test_nodes_that_are_apart_are_pointed_out(run):
    run(PLANE, "node 3 1 0; element zeroLength 1 1 3 -mat 1 -dir 2")
    assert "are apart" in run.err
