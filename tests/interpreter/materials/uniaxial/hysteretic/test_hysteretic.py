import numpy as np
import pytest

from tests.interpreter.materials.uniaxial.histories import RecordedLaw, recorded, refusal, respond, start


class TestRecorded(RecordedLaw):
    histories = recorded("Hysteretic")


def test_compounding_damage_does_not_overflow(run):
    start(run, "Hysteretic 1 50 0.01 50 0.05 -50 -0.01 -50 -0.05 1 1 0.5 0")
    stresses = [respond(run, 0.1 * (-1) ** n)[0] for n in range(60)]
    assert np.all(np.abs(stresses) <= 50)


@pytest.mark.parametrize(
    ("material", "cause"),
    [
        ("Hysteretic 1 50 0.01 60 0.01 -50 -0.01 -60 -0.05 1 1 0 0", "positive envelope"),
        ("Hysteretic 1 50 0.01 60 0.05 50 0.01 60 0.05 1 1 0 0", "negative envelope"),
        ("Hysteretic 1 5 1 6 3 7 2 -5 -1 -6 -2 -7 -3 1 1 0 0", "out of order: 1, 3, 2"),
    ],
)
def test_an_impossible_material_is_refused(run, material, cause):
    assert cause in refusal(run, material)
