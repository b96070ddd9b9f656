"""What the tests of the materials share. The histories in recorded/ have the responses of OpenSees 3.8.0."""

import json
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

MODEL = "model basic -ndm 1 -ndf 1"
STATE = "list [getStress] [getTangent]"


@dataclass
class Recorded:
    """The last of the materials was strained. Its columns are such as "strain" and "stress"."""

    materials: list[str]
    columns: dict
    dt: float = 0.0

    def __getitem__(self, name):
        return self.columns[name]

    def steps(self):
        """The strain and the strain rate of each."""
        return zip(self["strain"], self.columns.get("rate", 0 * self["strain"]), strict=True)


def _history(entry):
    if "script" in entry:
        strain, stress, tangent = np.array([entry["strains"], entry["stresses"], entry["tangents"]])
        materials = entry["script"].replace("uniaxialMaterial ", "").split("; ")
        return Recorded(materials, {"strain": strain, "rate": 10 * strain, "stress": stress, "tangent": tangent})
    materials, dt = entry.pop("materials", None) or [entry.pop("material")], entry.pop("dt", 0.0)
    return Recorded(materials, {name: np.array(text.split(), dtype=float) for name, text in entry.items()}, dt)


def recorded(*type_names):
    files = sorted((Path(__file__).parent / "recorded").glob("*.json"))
    histories = [_history(entry) for file in files for entry in json.loads(file.read_text())]
    found = [history for history in histories if history.materials[-1].split()[0] in type_names]
    assert found
    return found


def each(histories):
    return pytest.mark.parametrize("history", histories, ids=_name)


def _name(history):
    return history.materials[-1]


def start(run, *materials):
    """Define some materials, and take a specimen of the last."""
    definitions = (f"uniaxialMaterial {material}" for material in materials)
    run(MODEL, *definitions, f"testUniaxialMaterial {materials[-1].split()[1]}")


def respond(run, strain, rate=0, command="setStrain"):
    return run(f"{command} {strain} {rate}; {STATE}")


def attempt(run, strain, rate=0):
    return respond(run, strain, rate, "setTrialStrain")


def follow(run, materials, strains):
    """The stresses of one material, or of the last in a list."""
    start(run, *[materials] if isinstance(materials, str) else materials)
    return [respond(run, strain)[0] for strain in strains]


def refusal(run, *materials):
    """The error that the last material raises. Its tag must then be free."""
    report = run.error(MODEL, *(f"uniaxialMaterial {material}" for material in materials))
    tag = materials[-1].split()[1]
    assert run(f"uniaxialMaterial Elastic {tag} 7; testUniaxialMaterial {tag}; getTangent") == 7
    return report


def changed(material, place, word):
    words = material.split()
    words[place] = word
    return " ".join(words)


class RecordedStresses:
    """A test class derived from this one runs its tests on each of its `histories`."""

    histories = ()
    # As a share of the greatest value in the history.
    tolerance = 1e-8

    def pytest_generate_tests(self, metafunc):
        if "history" in metafunc.fixturenames:
            smooth = metafunc.function.__name__ == "test_tangent_is_the_derivative_of_the_trial_stress"
            metafunc.parametrize("history", self.differentiable() if smooth else self.histories, ids=_name)

    def differentiable(self):
        return self.histories

    def close_to(self, expected):
        return approx(expected, rel=0, abs=self.tolerance * abs(expected).max())

    def strays(self, history):
        """A strain to try and discard after each step."""
        return np.random.default_rng(1).uniform(-2, 2, len(history["strain"])) * abs(history["strain"]).max()

    def repeats(self, again, committed):
        return again == committed

    def test_stress_is_that_of_opensees(self, run, history):
        start(run, *history.materials)
        assert [respond(run, *step)[0] for step in history.steps()] == self.close_to(history["stress"])

    def test_a_trial_that_is_not_committed_leaves_no_trace(self, run, history):
        start(run, *history.materials)
        stresses = []
        for step, stray in zip(history.steps(), self.strays(history), strict=True):
            attempt(run, stray)
            committed = respond(run, *step)
            stresses.append(committed[0])
            attempt(run, -stray)
            assert self.repeats(attempt(run, *step), committed)
        assert stresses == self.close_to(history["stress"])


class RecordedTangents(RecordedStresses):
    def test_tangent_is_that_of_opensees(self, run, history):
        start(run, *history.materials)
        assert [respond(run, *step)[1] for step in history.steps()] == self.close_to(history["tangent"])


class RecordedLaw(RecordedTangents):
    """For a material whose tangent is the true one."""

    def nudge(self, history):
        return 1e-9

    def close_to_slope(self, slope, history):
        return approx(slope, abs=1e-6 * abs(history["tangent"]).max())

    def has_corner(self, strain, committed):
        return strain in (0, committed)

    def test_tangent_is_the_derivative_of_the_trial_stress(self, run, history):
        start(run, *history.materials)
        h, committed = self.nudge(history), 0.0
        for strain in history["strain"]:
            if not self.has_corner(strain, committed):
                below, above = (attempt(run, strain + side * h)[0] for side in (-1, 1))
                assert attempt(run, strain)[1] == self.close_to_slope((above - below) / (2 * h), history)
            respond(run, strain)
            committed = strain


class RecordedPointByPoint(RecordedLaw):
    """For the histories of steels_and_springs.json, which avoid corners, and have all their digits."""

    def close_to(self, expected):
        return approx(expected, rel=1e-8, abs=1e-8)

    def close_to_slope(self, slope, history):
        return approx(slope, rel=1e-5, abs=0.01)

    def has_corner(self, strain, committed):
        return False

    def strays(self, history):
        return np.full(len(history["strain"]), 0.05)

    def repeats(self, again, committed):
        return again == approx(committed, rel=1e-12)
