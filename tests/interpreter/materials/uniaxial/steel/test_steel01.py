from tests.interpreter.materials.uniaxial.histories import RecordedPointByPoint, recorded, refusal


class TestRecorded(RecordedPointByPoint):
    histories = recorded("Steel01")


def test_an_impossible_material_is_refused(run):
    assert "a2 must be greater than 0" in refusal(run, "Steel01 9 400 2e5 0.01 0.1 0 0 1")
