import pytest
from pytest import approx

from tests.interpreter.materials.uniaxial.dampers.stepping import RecordedForces
from tests.interpreter.materials.uniaxial.histories import recorded


class TestRecorded(RecordedForces):
    histories = recorded("Viscous")


@pytest.mark.parametrize("alpha", [0.3, 1, 1.7])
@pytest.mark.parametrize("rate", [-2.0, 0.03])
def test_viscosity_is_the_derivative_of_the_force_by_the_rate(run, alpha, rate):
    run(f"model basic -ndm 1; uniaxialMaterial Viscous 1 20 {alpha}; testUniaxialMaterial 1")
    below, above = (run(f"setTrialStrain 0.1 {rate + h}; getStress") for h in (-1e-6, 1e-6))
    assert run(f"setTrialStrain 0.1 {rate}; list [getTangent] [getDampTangent]") == approx([0, (above - below) / 2e-6])


@pytest.mark.parametrize(("least_rate", "viscosity"), [("", 1581138.83), ("0.01", 50)])
def test_viscosity_at_rest_is_that_of_opensees(run, least_rate, viscosity):
    run(f"model basic -ndm 1; uniaxialMaterial Viscous 1 10 0.5 {least_rate}; testUniaxialMaterial 1")
    assert run("list [getStress] [getDampTangent]") == approx([0, viscosity])
