import pytest

from tests.interpreter.materials.uniaxial.histories import MODEL, RecordedPointByPoint, recorded


class TestRecorded(RecordedPointByPoint):
    histories = recorded("Elastic")


@pytest.mark.parametrize(("moduli", "tangent"), [("10 0 20", 10), ("20 0 10", 20), ("0 0 20", 20)])
def test_unstrained_elastic_has_its_tension_modulus_if_any(run, moduli, tangent):
    assert run(MODEL, f"uniaxialMaterial Elastic 9 {moduli}", "testUniaxialMaterial 9; getTangent") == tangent
