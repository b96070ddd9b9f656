from pytest import approx

from tests.interpreter.materials.uniaxial.histories import RecordedLaw, follow, recorded, refusal

ALLOY = "SMA 1 1000 0.05 10 14 8 4"


class TestRecorded(RecordedLaw):
    histories = recorded("SMA")


def test_the_flag_has_its_corners_at_the_four_stresses(run):
    assert follow(run, ALLOY, [0.01, 0.064, 0.07, 0.058, 0.004, 0.002]) == approx([10, 14, 20, 8, 4, 2])


def test_one_step_to_zero_or_across_it_undoes_the_transformation(run):
    assert follow(run, ALLOY, [0.037, 0, 0.037, -0.037, 0.005]) == approx([12, 0, 12, -12, 5])
    assert "unloads the material fully" in run.err


def test_level_plateaus_are_allowed(run):
    assert follow(run, "SMA 1 1000 0.05 10 10 4 4", [0.04, 0.02]) == approx([10, 4])


def test_stresses_out_of_order_are_refused(run):
    assert "sigSAf, 8, is above its sigSAs" in refusal(run, "SMA 1 1000 0.05 10 14 4 8")
