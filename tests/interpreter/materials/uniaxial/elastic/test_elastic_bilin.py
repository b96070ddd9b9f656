from tests.interpreter.materials.uniaxial.histories import RecordedPointByPoint, recorded, refusal


class TestRecorded(RecordedPointByPoint):
    histories = recorded("ElasticBilin")


def test_an_impossible_material_is_refused(run):
    assert "missing eps2N" in refusal(run, "ElasticBilin 9 10 2 1 20")
