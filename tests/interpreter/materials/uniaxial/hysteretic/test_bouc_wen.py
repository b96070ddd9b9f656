import math

import pytest
from pytest import approx

from tests.interpreter.materials.uniaxial.histories import (
    RecordedLaw,
    recorded,
    respond,
    start,
)


class TestRecorded(RecordedLaw):
    histories = recorded("BoucWen")
    tolerance = 1e-7

    def nudge(self, history):
        return 1e-7 * abs(history["strain"]).max()

    def close_to_slope(self, slope, history):
        return approx(slope, abs=1e-5 * abs(history["tangent"]).max())

    def repeats(self, again, committed):
        """As in OpenSees, a step of nothing has the tangent of unloading."""
        return again[0] == approx(committed[0], rel=1e-12)


def test_bouc_wen_in_small_steps_follows_its_exponential(run):
    start(run, "BoucWen 9 0 1000 1 50 50 1 0 0 0")
    stress = run("for {set i 1} {$i <= 2000} {incr i} {setStrain [expr {$i*1e-5}]}; getStress")
    assert stress == approx(10 * (1 - math.exp(-2)), rel=2e-4)


@pytest.mark.parametrize("limits", ["", "1e-8 1"])
def test_bouc_wen_takes_the_true_root_of_a_long_step(run, limits):
    # Newton's method from a positive z finds z = 0.02 / (0.02 * 80 - 1), a tension.
    start(run, f"BoucWen 9 0 1000 1 90 10 1 0 0 0 {limits}")
    assert respond(run, -0.02)[0] == approx(1000 * -0.02 / (1 + 0.02 * 100))
