import pytest
from pytest import approx

from tests.interpreter.materials.uniaxial.histories import RecordedPointByPoint, recorded, refusal, start


class TestRecorded(RecordedPointByPoint):
    histories = recorded("ElasticMultiLinear")


def test_curves_of_any_lengths_serve_together_with_and_without_viscosity(run):
    def parabola(count):
        strains = range(count)
        return f"-strain {' '.join(map(str, strains))} -stress {' '.join(str(e * e) for e in strains)}"

    curves = [f"ElasticMultiLinear {n} {eta} {parabola(n)}" for n, eta in [(2, 0), (9, 3), (10, 0), (20, 0)]]
    start(run, *curves, "Parallel 1 2 9 10 20")
    assert run("setStrain 12 1; list [getStress] [getDampTangent]") == approx([12 + 124 + 3 + 132 + 144, 3])


@pytest.mark.parametrize(
    ("material", "cause"),
    [
        ("ElasticMultiLinear 9 -strain 0 1 2 -stress 0 1", "3 strains and 2 stresses"),
        ("ElasticMultiLinear 9 -strain 0 2 1 -stress 0 1 2", "1 follows 2"),
    ],
)
def test_an_impossible_material_is_refused(run, material, cause):
    assert cause in refusal(run, material)
