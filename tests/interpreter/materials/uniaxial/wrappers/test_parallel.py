from pytest import approx

from tests.interpreter.materials.uniaxial.histories import RecordedPointByPoint, recorded
from tests.interpreter.materials.uniaxial.wrappers.rig import PARTS


class TestRecorded(RecordedPointByPoint):
    histories = recorded("Parallel")


def test_viscosity_passes_through_nested_wrappers(run):
    run(PARTS, "uniaxialMaterial Elastic 4 5 0.5; uniaxialMaterial InitStrain 5 4 1")
    run("uniaxialMaterial Parallel 9 2 5 -factors 1 3 -max 4; testUniaxialMaterial 9")
    assert run("setStrain 2 4; list [getStress] [getDampTangent]") == approx([10 + 3 * (15 + 2), 1.5])
    assert run("setStrain 4 4; list [getStress] [getDampTangent]") == [0, 0]


def test_an_impossible_material_is_refused(run):
    assert "2 materials, but -factors gives 1" in run.error(PARTS, "uniaxialMaterial Parallel 9 1 2 -factors 2")
