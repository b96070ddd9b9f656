import pytest
from pytest import approx

from tests.interpreter.materials.uniaxial.histories import RecordedPointByPoint, follow, recorded, refusal


class TestRecorded(RecordedPointByPoint):
    histories = recorded("MultiLinear")


def test_multilinear_unloads_elastically_after_a_pause(run):
    assert follow(run, "MultiLinear 9 1 10 2 14 4 16", [3, 3, 2.5]) == approx([15, 15, 10])


def test_multilinear_may_list_the_origin(run):
    assert follow(run, "MultiLinear 9 0 0 1 10 2 14", [3, 2, -3]) == approx([18, 8, -18])


def test_curves_of_any_lengths_serve_together(run):
    curves = [f"MultiLinear {n} " + " ".join(f"{k * k} {k}" for k in range(1, n + 1)) for n in (2, 9, 10, 20)]
    assert follow(run, [*curves, "Parallel 1 2 9 10 20"], [100]) == approx([34 + (9 + 19 / 17) + 10 + 10])


@pytest.mark.parametrize(
    ("material", "cause"), [("MultiLinear 9 1 10 2", "3 numbers"), ("MultiLinear 9 -1 -10 2 14", "-1 follows 0")]
)
def test_an_impossible_material_is_refused(run, material, cause):
    assert cause in refusal(run, material)
