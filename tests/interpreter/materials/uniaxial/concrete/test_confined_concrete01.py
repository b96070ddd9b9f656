import pytest
from pytest import approx

from tests.interpreter.materials.uniaxial.histories import RecordedTangents, follow, recorded, refusal, start

HOOPS = "10 100 300 206000 0 1000 16"
SQUARE = f"ConfinedConcrete01 1 S1 -30 26000 -epscu -0.03 -varub 300 {HOOPS}"


class TestRecorded(RecordedTangents):
    histories = recorded("ConfinedConcrete01")


def test_without_hoops_it_peaks_at_the_strength_in_the_member(run):
    # Attard and Setunge's strain at the peak is 4.26 fpc^0.75 / Ec, and this modulus makes that 0.002.
    material = f"ConfinedConcrete01 1 C 30 {4.26 * 30**0.75 / 0.002} -epscu 0.004 -nu 0 300 {HOOPS} -stRatio 0.85"
    assert follow(run, material, [-0.002]) == approx([-0.85 * 30])


def test_a_rectangle_with_equal_sides_is_a_square(run):
    strains = [-0.001, -0.004, -0.002, -0.02]
    square = follow(run, SQUARE, strains)
    run("wipe")
    assert follow(run, SQUARE.replace("S1", "R").replace("-varub", "-varUB 300"), strains) == approx(square)


def test_it_warns_of_hoops_that_pass_their_ductility(run):
    start(run, SQUARE.replace(" 1000 ", " 2 "))
    assert "pass their ductility" in run.err


def test_weak_concrete_with_few_hoops_is_crushed_with_a_note(run):
    material = "ConfinedConcrete01 1 S1 -20 21000 -epscu -0.03 -varub 700 8 200 400 206000 0 1000 16"
    assert follow(run, material, [-0.002, -0.025])[1] == 0
    assert "leaves the concrete crushed" in run.err


def test_a_loose_tolerance_gets_a_note(run):
    start(run, f"{SQUARE} -tol 0.01")
    assert "to round-off" in run.err


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("S1", "S2", "S2 is not supported"),
        ("-varub", "-varnoub", "which is not supported"),
        ("-varub", "", "expected -nu or -varub or -varnoub"),
        ("-epscu -0.03", "-gamma 2", "gamma must be 1 or less"),
        ("-0.03", "-0.0001", "at least 0.0005"),
        ("1000 16", "1000", "phiLon is missing"),
        ("1000 16", "1000 16 -wrap 30 51", "Sw is missing"),
        ("1000 16", "1000 16 -sand", 'not "-sand"'),
        (" 100 ", " 0 ", "S must be greater than 0"),
        ("-30 26000", "-30e6 26e9", "MPa"),
        ("S1 -30 26000 -epscu -0.03 -varub", "R -30 26000 -epscu -0.03 -varub 200", "L1 must be the greatest"),
    ],
)
def test_what_it_cannot_model_is_refused(run, old, new, cause):
    assert cause in refusal(run, SQUARE.replace(old, new))
