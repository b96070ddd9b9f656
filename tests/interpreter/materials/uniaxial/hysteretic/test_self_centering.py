from pytest import approx

from tests.interpreter.materials.uniaxial.histories import RecordedLaw, recorded, respond, start


class TestRecorded(RecordedLaw):
    histories = recorded("SelfCentering")
    tolerance = 1e-7

    def nudge(self, history):
        return 1e-7 * abs(history["strain"]).max()

    def close_to_slope(self, slope, history):
        return approx(slope, abs=1e-5 * abs(history["tangent"]).max())

    def differentiable(self):
        """While it slips, OpenSees' tangent is not the derivative."""
        return [history for history in self.histories if not any(map(float, history.materials[0].split()[6:7]))]


def test_self_centering_draws_a_flag(run):
    start(run, "SelfCentering 9 100 10 100 0.4")
    assert [respond(run, strain)[0] for strain in (1, 3, 2.6, 0.6, 0, -3)] == approx([100, 120, 80, 60, 0, -120])
