import numpy as np
import pytest
from pytest import approx

from tests.interpreter.materials.uniaxial.dampers.stepping import Damper, RecordedForces
from tests.interpreter.materials.uniaxial.histories import recorded


class TestRecorded(RecordedForces):
    histories = recorded("ViscousDamper")


@pytest.mark.parametrize("method", [1, 2, 3])
def test_linear_damper_that_comes_to_rest_follows_the_closed_form(run, method):
    # F' = 100 v - 10 F, while v rises from 0 to 1 in 0.1 s, falls to 0 again, and stays there.
    damper, e = Damper(run, f"ViscousDamper 1 100 10 1 0 {method} 1e-6 1e-10 15"), np.exp(-1)
    forces = [damper.step(strain, rate, 0.1) for strain, rate in [(0.05, 1), (0.1, 0), (0.1, 0)]]
    assert forces == approx([10 * e, 10 * (1 - e) ** 2, 10 * e * (1 - e) ** 2])
    assert ("same equation by the method of NM 1" in run.err) == (method != 1)


def test_an_unknown_numerical_method_is_refused(run):
    assert "NM is 1, 2 or 3" in run.error("model basic -ndm 1", "uniaxialMaterial ViscousDamper 1 100 10 1 0 4")
