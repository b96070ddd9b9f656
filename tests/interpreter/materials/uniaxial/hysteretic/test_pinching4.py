import pytest
from pytest import approx

from tests.interpreter.materials.uniaxial.histories import RecordedLaw, changed, follow, recorded, refusal, start

INTACT = f"Pinching4 1 10 1 16 3 18 6 8 12 0.4 0.3 0.05 {'0 ' * 15} 10 energy"


class TestRecorded(RecordedLaw):
    histories = recorded("Pinching4")
    tolerance = 1e-7


@pytest.mark.parametrize("sign", [1, -1])
def test_a_push_follows_the_envelope(run, sign):
    found = follow(run, INTACT, [sign * strain for strain in (0.5, 2, 6, 9, 20)])
    assert found == approx([sign * stress for stress in (5, 13, 18, 13, 8)])


def test_a_reload_passes_through_the_points_of_the_manual(run):
    unloaded = -3 + (16 + 0.05 * 18) / 10
    assert follow(run, INTACT, [3, -3, unloaded, 0.4 * 3, 3])[2:] == approx([0.05 * 18, 0.3 * 16, 16])


def test_a_reversal_that_is_round_off_does_no_damage(run):
    assert follow(run, changed(INTACT, 23, "0.5").replace("0 10 energy", "0.9 10 energy"), [2, 2 - 1e-14, 3])[
        2
    ] == approx(16)


def test_a_level_line_of_the_envelope_is_followed_with_a_note(run):
    assert follow(run, changed(INTACT, 6, "16"), [4, 5]) == approx([16, 16])
    assert "follows the horizontal line" in run.err


def test_round_off_does_not_damage_an_elastic_spring(run):
    sudden = INTACT.replace("0 0 0 0 0  10 energy", "0 0.3 1 0 0.9 10 energy")
    strains = [0.13, 0.37, 0.71, 0.29, -0.53, 0.9]
    assert follow(run, sudden, strains) == approx([10 * strain for strain in strains])
    assert "ignores the round-off" in run.err


def test_a_spring_is_pushed_past_its_peak(run):
    start(run, INTACT)
    run("""
        node 1 0; node 2 0; fix 1 1; element zeroLength 1 1 2 -mat 1 -dir 1
        pattern Plain 1 Linear {load 2 1}
        test NormUnbalance 1e-9 20; algorithm Newton; integrator DisplacementControl 2 1 0.45; analysis Static
    """)
    assert run("list [analyze 20] [getTime]") == approx([0, 13])


@pytest.mark.parametrize(
    ("material", "cause"),
    [
        (changed(INTACT, 7, "2"), "ePd3 is 2, which is not beyond ePd2"),
        (changed(INTACT, 3, "0"), "ePd1"),
        (changed(INTACT, -1, "fatigue"), "dmgType"),
        (INTACT.replace("0.4 0.3 0.05", "10 1 16 3 18 6 8 12" + " 0.4 0.3 0.05" * 2), "eNf1 must be negative"),
    ],
)
def test_an_impossible_material_is_refused(run, material, cause):
    assert cause in refusal(run, material)
