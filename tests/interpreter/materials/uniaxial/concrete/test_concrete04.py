import pytest

from tests.interpreter.materials.uniaxial.histories import RecordedLaw, recorded, refusal, respond, start


class TestRecorded(RecordedLaw):
    histories = recorded("Concrete04")


def test_concrete04_with_no_residual_loses_its_tension_on_cracking(run):
    start(run, "Concrete04 1 -30 -0.002 -0.006 30000 3 0.001 0")
    assert respond(run, 3e-4) == [0, 0]


@pytest.mark.parametrize("tension", ["3", "-3 0.001"])
def test_concrete04_warns_of_tension_that_it_ignores(run, tension):
    start(run, f"Concrete04 1 -30 -0.002 -0.006 30000 {tension}")
    assert respond(run, 5e-5) == [0, 0]
    assert "carries no tension" in run.err


def test_concrete04_warns_of_a_modulus_below_the_secant(run):
    start(run, "Concrete04 1 -30 -0.002 -0.006 30")
    assert "secant modulus" in run.err


@pytest.mark.parametrize(
    ("material", "cause"),
    [("Concrete04 1 -30 0 -0.006 30000", "not 0"), ("Concrete04 1 -30 -0.002 -0.006 15000", "secant modulus")],
)
def test_an_impossible_material_is_refused(run, material, cause):
    assert cause in refusal(run, material)
