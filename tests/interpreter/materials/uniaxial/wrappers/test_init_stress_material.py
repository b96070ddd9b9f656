from pytest import approx

from tests.interpreter.materials.uniaxial.histories import RecordedPointByPoint, recorded
from tests.interpreter.materials.uniaxial.wrappers.rig import PARTS, stresses_at


class TestRecorded(RecordedPointByPoint):
    histories = recorded("InitStressMaterial")


def test_initial_stress_may_lie_beyond_a_gap(run):
    run(PARTS, "uniaxialMaterial ElasticPPGap 4 10 20 1; uniaxialMaterial InitStress 9 4 5")
    assert stresses_at(run, [0, -0.25, -1]) == approx([5, 2.5, 0])


def test_an_impossible_material_is_refused(run):
    assert "never reaches a stress of 8.5" in run.error(PARTS, "uniaxialMaterial InitStress 9 3 8.5")
