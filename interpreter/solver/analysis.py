"""Running steps: each is tried, and then committed or undone."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

from interpreter.errors import StepFailure, listed
from interpreter.solver.algorithms import Algorithm, Newton
from interpreter.solver.convergence import ConvergenceTest, Settled
from interpreter.solver.equilibrium import Equilibrium
from interpreter.solver.integrator import Integrator
from interpreter.solver.loading import Loading, case_sets, pattern_sets
from interpreter.solver.state import Checkpoint, State
from interpreter.solver.static import LoadControl, StepSize


@dataclass
class Settings:
    """What the script chose. The defaults are OpenSees'. `kind` is empty until the `analysis` command."""

    kind: str = ""
    handler: str = "Plain"
    algorithm: Algorithm = field(default_factory=Newton)
    test: ConvergenceTest = field(default_factory=lambda: ConvergenceTest("NormUnbalance", "unbalance", 1e-6, 25))
    integrator: Integrator | None = None


class Analysis:
    def __init__(self, state: State, note: Callable[[str], None], on_commit: Callable[[], None]) -> None:
        self.state = state
        self.settings = Settings()
        # The state from which `solve` starts again. Steps of the script's own, and loadConst, move it on.
        self.baseline: Checkpoint | None = None
        self.steps_taken = 0
        self._note = note
        self._on_commit = on_commit
        self._equilibrium: Equilibrium | None = None
        self._prepared_for: tuple[int, str | None] | None = None

    def run(self, count: int) -> None:
        """Take some steps as the script has set them up."""
        settings = self.settings
        if settings.integrator is None:
            settings.integrator = LoadControl(StepSize(1.0))
        self.baseline = None
        equilibrium = self._prepare(None)
        for number in range(1, count + 1):
            try:
                self.step(equilibrium, settings.integrator, settings.algorithm, settings.test, 1.0)
            except StepFailure as failure:
                failure.message = f"step {number} of {count} failed: {failure.message}"
                raise
            self._on_commit()

    def solve(self, count: int = 1, case: str | None = None, record: bool = True) -> None:
        """Answer for the model as it now stands, with its loads or those of a case at factor 1."""
        state = self.state
        if case is not None:
            state.domain.case_factors(case)
        _ = state.structure
        before = state.checkpoint()
        if self.baseline:
            state.restore(self.baseline)
        else:
            self.baseline = before
        try:
            _ = state.structure
            self.baseline = state.checkpoint()
            equilibrium, start = self._prepare(case), state.time
            for number in range(1, count + 1):
                target = 1.0 if number == count else start + (1 - start) * number / count
                self.step(equilibrium, LoadControl(StepSize(target - state.time)), Newton(), Settled(), 1.0)
                if record:
                    self._on_commit()
        except BaseException:
            state.restore(before)
            raise

    def _prepare(self, case: str | None) -> Equilibrium:
        state, equilibrium = self.state, self._equilibrium
        system = state.system
        if equilibrium is None or equilibrium.system is not system:
            equilibrium = None
            if held := system.held_rotations():
                self._note(f"nothing stiffens the rotation of {listed(held, 6)}, so it is held at zero")
        if equilibrium is None or self._prepared_for != (state.domain.load_revision, case):
            sets = pattern_sets(state.domain) if case is None else case_sets(state.domain, case)
            equilibrium = self._equilibrium = Equilibrium(system, Loading(system.structure, sets), state.time)
            self._prepared_for = state.domain.load_revision, case
        equilibrium.hold_in_place = self.settings.handler == "Plain"
        return equilibrium

    def step(
        self, equilibrium: Equilibrium, integrator: Integrator, algorithm: Algorithm, test: ConvergenceTest, size: float
    ) -> None:
        state = self.state
        equilibrium.time = state.time
        integrator.equilibrium = equilibrium
        try:
            if equilibrium.loading.sets is not state.applied.sets:
                equilibrium.loading.take_over([state.factor_of(load_set.key) for load_set in equilibrium.loading.sets])
                equilibrium.structure.update()
            integrator.predict(size)
            iterations = algorithm.iterate(integrator, test)
            if equilibrium.system.holds.shape[0]:
                equilibrium.system.check_holds()
            integrator.finish(iterations)
        except BaseException:
            state.revert()
            raise
        assert self._prepared_for
        state.commit(equilibrium, self._prepared_for[1])
        self.steps_taken += 1
