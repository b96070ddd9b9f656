from tests.interpreter.materials.uniaxial.histories import RecordedLaw, recorded, refusal

# This envelope rises faster than the stress can follow, and there OpenSees' tangent is not the derivative.
LAGGING = "Concrete01 1 -25 -0.002 -60 -0.004"


class TestRecorded(RecordedLaw):
    histories = recorded("Concrete01")

    def differentiable(self):
        return [history for history in self.histories if history.materials != [LAGGING]]


def test_an_impossible_material_is_refused(run):
    assert "not 0" in refusal(run, "Concrete01 1 -30 0 -6 -0.006")
