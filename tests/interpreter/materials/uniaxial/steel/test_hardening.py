from pytest import approx

from tests.interpreter.materials.uniaxial.histories import RecordedPointByPoint, follow, recorded, refusal


class TestRecorded(RecordedPointByPoint):
    histories = recorded("Hardening")


def test_hardening_says_that_it_ignores_eta(run):
    assert follow(run, "Hardening 9 10 10 0 10 0.5", [3]) == approx([20])
    assert "ignores eta" in run.err


def test_an_impossible_material_is_refused(run):
    assert "E + Hiso + Hkin" in refusal(run, "Hardening 9 10 1 -5 -5")
