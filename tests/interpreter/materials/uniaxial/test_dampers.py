"""The histories in recorded/ have the forces of OpenSees 3.8, for a zeroLength under imposed motion."""

import json
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from interpreter.history import History, Rows
from interpreter.materials.uniaxial.base import gather_materials

HISTORIES = json.loads((Path(__file__).parent / "recorded" / "dampers.json").read_text())
each_history = pytest.mark.parametrize("history", HISTORIES, ids=lambda history: history["material"])


class Damper:
    """One point of a material. Unlike `setStrain`, it takes a time step."""

    def __init__(self, run, material):
        run(f"model basic -ndm 1; uniaxialMaterial {material}")
        self.history, only = History(), np.zeros(1, dtype=np.intp)
        self.point = gather_materials([run.session.context.domain.materials.get(1)], only, Rows(self.history, "", only))

    def trial(self, strain, rate, dt):
        self.point.update(np.array([strain], dtype=float), np.array([rate], dtype=float), dt)
        return self.point.stress[0]

    def step(self, strain, rate, dt):
        force = self.trial(strain, rate, dt)
        self.history.commit()
        return force


def columns(history):
    return [np.array(history[name].split(), dtype=float) for name in ("strain", "rate", "stress")]


@each_history
def test_force_is_that_of_opensees(run, history):
    damper, (strains, rates, forces) = Damper(run, history["material"]), columns(history)
    found = [damper.step(strain, rate, history["dt"]) for strain, rate in zip(strains, rates, strict=True)]
    assert found == approx(forces, rel=0, abs=1e-8 * abs(forces).max())


@each_history
def test_a_trial_that_is_not_committed_leaves_no_trace(run, history):
    damper, (strains, rates, forces) = Damper(run, history["material"]), columns(history)
    for strain, rate, force in zip(strains, rates, forces, strict=True):
        damper.trial(-strain, -3 * rate, history["dt"])
        committed = damper.step(strain, rate, history["dt"])
        assert committed == approx(force, rel=0, abs=1e-8 * abs(forces).max())
        damper.trial(2 * strain, -rate, history["dt"])
        damper.history.revert()
        assert damper.trial(strain, rate, 0.0) == committed


@pytest.mark.parametrize("alpha", [0.3, 1, 1.7])
@pytest.mark.parametrize("rate", [-2.0, 0.03])
def test_viscosity_is_the_derivative_of_the_force_by_the_rate(run, alpha, rate):
    run(f"model basic -ndm 1; uniaxialMaterial Viscous 1 20 {alpha}; testUniaxialMaterial 1")
    below, above = (run(f"setTrialStrain 0.1 {rate + h}; getStress") for h in (-1e-6, 1e-6))
    assert run(f"setTrialStrain 0.1 {rate}; list [getTangent] [getDampTangent]") == approx([0, (above - below) / 2e-6])


@pytest.mark.parametrize(("least_rate", "viscosity"), [("", 1581138.83), ("0.01", 50)])
def test_viscosity_at_rest_is_that_of_opensees(run, least_rate, viscosity):
    run(f"model basic -ndm 1; uniaxialMaterial Viscous 1 10 0.5 {least_rate}; testUniaxialMaterial 1")
    assert run("list [getStress] [getDampTangent]") == approx([0, viscosity])


@pytest.mark.parametrize("method", [1, 2, 3])
def test_linear_damper_that_comes_to_rest_follows_the_closed_form(run, method):
    # F' = 100 v - 10 F, while v rises from 0 to 1 in 0.1 s, falls to 0 again, and stays there.
    damper, e = Damper(run, f"ViscousDamper 1 100 10 1 0 {method} 1e-6 1e-10 15"), np.exp(-1)
    forces = [damper.step(strain, rate, 0.1) for strain, rate in [(0.05, 1), (0.1, 0), (0.1, 0)]]
    assert forces == approx([10 * e, 10 * (1 - e) ** 2, 10 * e * (1 - e) ** 2])
    assert ("same equation by NM 1" in run.err) == (method != 1)


def test_an_unknown_numerical_method_is_refused(run):
    assert "NM is 1, 2 or 3" in run.error("model basic -ndm 1", "uniaxialMaterial ViscousDamper 1 100 10 1 0 4")
