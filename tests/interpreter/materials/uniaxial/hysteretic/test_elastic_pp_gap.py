from pytest import approx

from tests.interpreter.materials.uniaxial.histories import RecordedPointByPoint, follow, recorded


class TestRecorded(RecordedPointByPoint):
    histories = recorded("ElasticPPGap")


def test_overlapped_gap_starts_under_stress(run):
    assert follow(run, "ElasticPPGap 9 10 10 -0.5", [0, 2]) == approx([5, 10])
    assert "opposite signs" in run.err
