from tests.interpreter.materials.uniaxial.histories import RecordedPointByPoint, recorded, refusal


class TestRecorded(RecordedPointByPoint):
    histories = recorded("Steel02")


def test_an_impossible_material_is_refused(run):
    assert "a4 must be greater than 0" in refusal(run, "Steel02 9 400 2e5 0.01 18 0.9 0.15 0 1 0.1 0")
