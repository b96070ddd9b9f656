"""Expected values are OpenSeesPy 3.8.0's."""

import pytest
from pytest import approx

MATERIALS = "foreach n {1 2 3} {uniaxialMaterial Elastic $n $n}"
PLANE = f"model basic -ndm 2; node 1 0 0; node 2 0 0; {MATERIALS}"
SPACE = f"model basic -ndm 3; node 1 0 0 0; node 2 0 0 0; {MATERIALS}"
HOST = "element zeroLengthSection 1 1 2 1"


def test_a_rectangle_has_the_stiffness_and_the_fibers_of_opensees(run):
    run(PLANE, "section RCSection2d 1 1 2 3 10 6 1 0.7 0.9 0.2 3 2 4", HOST)
    assert run("eleResponse 1 section stiffness") == approx([109.6, 4.380952, 4.380952, 1101.708314])
    core = [8 / 3, 0, -8 / 3]
    heights = [*core, *core, 4.75, 4.25, -4.75, -4.25, 4, -4, -4 / 3, 4 / 3]
    assert run("eleResponse 1 section fiberData")[::5] == approx(heights)


def test_a_circle_has_the_stiffness_and_the_bars_of_opensees(run):
    run(SPACE, "section RCCircularSection 1 1 2 3 10 1 0.6 2 1 3 5 -GJ 7", HOST)
    assert run("eleResponse 1 section stiffness")[::5] == approx([115.81415, 599.227275, 599.227275, 7])
    assert run("eleResponse 1 section fiberData2")[9 * 6 :][:4] == approx([3.236068, 2.351141, 0.6, 3])


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("RCSection2d 1 1 2 3 10 6 3 1 1 1 3 2 4", "leaves no core"),
        ("RCSection2d 1 1 2 3 10 6 1 1 1 1 3 2 1", "Nfs of 2 or more"),
        ("RCCircularSection 1 1 2 3 10 5 1 2 1 3 5", "leaves no core"),
        ("RCCircularSection 1 1 2 3 10 1 1 2 1 0 5", "wedges"),
    ],
)
def test_a_shape_that_cannot_exist_is_an_error(run, words, cause):
    assert cause in run.error(PLANE, f"section {words}")
