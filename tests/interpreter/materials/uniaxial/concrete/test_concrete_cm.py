import numpy as np
import pytest
from pytest import approx

from tests.interpreter.materials.uniaxial.histories import (
    RecordedTangents,
    changed,
    follow,
    recorded,
    refusal,
    respond,
    start,
)

STIFFENED = "ConcreteCM 1 -30 -0.002 30000 7 1.03 3 0.00015 1.2 10000"
CRACKING = changed(STIFFENED, 10, "2")


class TestRecorded(RecordedTangents):
    histories = recorded("ConcreteCM")


@pytest.mark.parametrize(("strain", "strength"), [(-0.002, -30), (0.00015, 3)])
def test_the_envelopes_are_level_at_their_peaks(run, strain, strength):
    start(run, STIFFENED)
    assert respond(run, strain) == approx([strength, 0])


def test_unloading_from_the_peak_ends_at_chang_and_manders_plastic_strain(run):
    secant = 30000 * (30 / (30000 * 0.002) + 0.57) / (1 + 0.57)
    assert follow(run, STIFFENED, [-0.002, -0.002 + 30 / secant]) == approx([-30, 0], abs=1e-9)


def test_a_full_cycle_from_the_peak_loses_nine_per_cent(run):
    assert follow(run, STIFFENED, [-0.002, 0.001, -0.002])[-1] == approx(-30 * 0.91)


def test_a_crack_that_closes_in_part_does_not_heal(run):
    assert max(follow(run, CRACKING, [-0.002, 0.002, -0.001, 0.0004, *np.linspace(-0.003, 0, 60)])) == 0
    assert "leaves it cracked" in run.err


def test_tension_stiffening_has_no_note(run):
    start(run, STIFFENED)
    assert "OpenSees" not in run.err


def test_a_positive_strength_is_compressive(run):
    assert follow(run, STIFFENED.replace("-", ""), [-0.002]) == approx([-30])
    assert "takes both as negative" in run.err


def test_a_shape_of_one_is_the_limit_of_its_neighbours(run):
    limit = follow(run, changed(STIFFENED, 9, "1"), [5e-5, 4e-4])
    assert "base-10 logarithm" in run.err
    run("wipe")
    assert limit == approx(follow(run, changed(STIFFENED, 9, "1.000001"), [5e-5, 4e-4]), rel=1e-5)


def test_no_tensile_strength_gives_no_tension(run):
    assert follow(run, changed(STIFFENED, 7, "0"), [1e-4, -0.002, 0, 1e-3]) == approx([0, -30, 0, 0])


@pytest.mark.parametrize(
    ("material", "cause"),
    [
        (changed(STIFFENED, 3, "0"), "not 0"),
        (changed(STIFFENED, 5, "-7"), "rc"),
        (changed(STIFFENED, 7, "-3"), "ft"),
        (f"{STIFFENED} -GapClose 2", "0 or 1"),
    ],
)
def test_an_impossible_material_is_refused(run, material, cause):
    assert cause in refusal(run, material)
