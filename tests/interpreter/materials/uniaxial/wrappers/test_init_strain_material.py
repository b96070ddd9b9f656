from tests.interpreter.materials.uniaxial.histories import RecordedPointByPoint, recorded


class TestRecorded(RecordedPointByPoint):
    histories = recorded("InitStrainMaterial", "InitStrain")
