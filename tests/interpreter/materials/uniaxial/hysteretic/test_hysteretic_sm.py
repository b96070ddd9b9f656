import numpy as np
import pytest
from pytest import approx

from tests.interpreter.materials.uniaxial.histories import RecordedLaw, follow, recorded, refusal

SPRING = "HystereticSM 1 -posEnv 10 1 16 3 18 6 8 12 -negEnv -12 -1.5 -20 -4 -21 -7"


class TestRecorded(RecordedLaw):
    histories = recorded("HystereticSM")


def test_beyond_its_last_point_a_falling_envelope_is_level_and_a_rising_one_goes_on(run):
    assert follow(run, SPRING, [2, 9, 20, -10]) == approx([13, 13, 8, -22])


def test_a_spent_spring_reloads_from_its_last_point_with_a_note(run):
    assert follow(run, "HystereticSM 1 -posEnv 10 1 0 3", [5, 4, 1]) == approx([0, 0, -5])
    assert "as round-off decides" in run.err


def test_an_envelope_that_damage_has_used_up_carries_nothing(run):
    stresses = follow(run, "HystereticSM 1 -posEnv 10 1 16 3 8 12 -damage 0.1 0 -degEnv 5", [8, -8, -7, 9, 8, -9])
    assert [stresses[3], stresses[5]] == approx([0, 0], abs=1e-6)


@pytest.fixture
def respond(run):
    """The responses after strains of 5, 4, -6 and -5."""
    run(f"""
        model basic -ndm 1; node 1 0; node 2 0; node 3 0; fix 1 1; uniaxialMaterial Elastic 2 1
        uniaxialMaterial {SPRING} -pinch .6 .3 -damage .02 .1 -beta .2 -degEnv 1 -rotY .5 .7 \\
            -defoLimitStates 2 -3 5 -forceLimitStates 9 -11
        element zeroLength 1 1 2 -mat 1 -dir 1; element zeroLength 2 2 3 -mat 2 -dir 1
        timeSeries Path 1 -dt 1 -values {{0 5 4 -6 -5 -5}}; pattern Plain 1 1 {{sp 2 1 1}}
        constraints Transformation; integrator LoadControl 1; analysis Static; analyze 4
    """)
    return lambda name: np.ravel(run(f"eleResponse 1 material 1 {name}"))


def test_its_responses_are_those_of_opensees(respond):
    expected = {
        "MU1": [2.2727],
        "defoPlastic": [-3.226],
        "defoDCR": [3.3333, 1.2567, 1.0265, 0.9674, 0.91475, 0.86754, 0.7191],
        "defoLimitStates": [2, -3, 5],
        "defoLimitStatesDCR": [-2.5, 1.6667, -1],
        "forceLimitStatesDCR": [-1.5768, 1.2901],
    }
    for name, values in expected.items():
        assert respond(name) == approx(values, rel=1e-4)


def test_its_greatest_ratios_are_those_of_the_greatest_strains_with_a_note(run, respond):
    assert respond("defoLimitStatesDCRMax") == approx([5 / 2, 6 / 3, 5 / 5])
    assert respond("defoLimitStatesDCRMaxAbs") == approx([6 / 2, 6 / 3, 6 / 5])
    assert respond("defoDCRMax")[[0, 7]] == approx([5, 6 / 1.5])
    assert "uses the greatest strain" in run.err


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("-posEnv 10 1", "-posEnv has 2 numbers"),
        ("-posEnv 10 1 16 3 18 2", "-posEnv are out of order"),
        ("-posEnv 10 1 16 3 -negEnv 12 1.5 20 4", "-negEnv are out of order or of the wrong sign"),
        ("-posEnv 10 1 16 3 -pinch 1 1 1", "-pinch has 3 numbers"),
        ("-posEnv 10 1 16 3 -defoLimitStates 0", "limit state"),
        ("10 1 16 3 -10 -1 -16 -3 1 1", "10 numbers before its options"),
    ],
)
def test_an_impossible_material_is_refused(run, words, cause):
    assert cause in refusal(run, f"HystereticSM 1 {words}")
