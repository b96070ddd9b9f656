from tests.interpreter.materials.uniaxial.histories import RecordedPointByPoint, recorded
from tests.interpreter.materials.uniaxial.wrappers.rig import PARTS


class TestRecorded(RecordedPointByPoint):
    histories = recorded("MinMax")


def test_an_impossible_material_is_refused(run):
    assert "must be less than -max" in run.error(PARTS, "uniaxialMaterial MinMax 9 1 -min 2 -max 1")
