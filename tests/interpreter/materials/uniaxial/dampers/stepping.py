"""The dampers' recorded histories have the forces of OpenSees 3.8, for a zeroLength under imposed motion."""

import numpy as np
from pytest import approx

from interpreter.history import History, Rows
from interpreter.materials.uniaxial.base import gather_materials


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


class RecordedForces:
    """A test class derived from this one runs its tests on each of its `histories`."""

    histories = ()

    def pytest_generate_tests(self, metafunc):
        metafunc.parametrize("history", self.histories, ids=lambda history: history.materials[0])

    def test_force_is_that_of_opensees(self, run, history):
        damper, forces = Damper(run, *history.materials), history["stress"]
        found = [damper.step(strain, rate, history.dt) for strain, rate in history.steps()]
        assert found == approx(forces, rel=0, abs=1e-8 * abs(forces).max())

    def test_a_trial_that_is_not_committed_leaves_no_trace(self, run, history):
        damper, forces = Damper(run, *history.materials), history["stress"]
        for (strain, rate), force in zip(history.steps(), forces, strict=True):
            damper.trial(-strain, -3 * rate, history.dt)
            committed = damper.step(strain, rate, history.dt)
            assert committed == approx(force, rel=0, abs=1e-8 * abs(forces).max())
            damper.trial(2 * strain, -rate, history.dt)
            damper.history.revert()
            assert damper.trial(strain, rate, 0.0) == committed
