import pytest
from pytest import approx

from tests.interpreter.materials.uniaxial.dampers.stepping import Damper, RecordedForces
from tests.interpreter.materials.uniaxial.histories import recorded, refusal


class TestRecorded(RecordedForces):
    histories = recorded("BilinearOilDamper")


@pytest.mark.parametrize(("p", "rate", "force"), [(0.1, 50, 300), (0.1, -300, -720), (0, 300, 600)])
def test_at_a_steady_rate_the_force_is_the_dashpots(run, p, rate, force):
    damper = Damper(run, f"BilinearOilDamper 1 200 6 600 {p}")
    assert [damper.step(0.1 * n * rate, rate, 0.1) for n in range(1, 11)][-1] == approx(force, rel=1e-5)


def test_the_second_method_gets_a_note(run):
    run("model basic -ndm 1; uniaxialMaterial BilinearOilDamper 1 200 6 600 0.1 0 2 1e-6 1e-10 15")
    assert "same equation by the method of NM 1" in run.err


def test_an_unknown_numerical_method_is_refused(run):
    assert "NM is 1 or 2" in refusal(run, "BilinearOilDamper 1 200 6 600 0.1 0 3")
