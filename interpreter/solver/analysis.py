"""Running steps: each is tried, and then committed or undone."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, NoReturn

from interpreter.domain.patterns import MultipleSupport, UniformExcitation
from interpreter.errors import NotConverged, StepFailure, listed
from interpreter.solver.algorithms.convergence import ConvergenceTest, Settled
from interpreter.solver.algorithms.newton import Algorithm, LinearAlgorithm, Newton
from interpreter.solver.algorithms.stepping import in_equal_parts, in_parts
from interpreter.solver.equations.equilibrium import Equilibrium
from interpreter.solver.equations.loading import Loading, case_sets, pattern_sets
from interpreter.solver.integrators.integrator import Integrator
from interpreter.solver.integrators.static import LoadControl, StepSize
from interpreter.solver.integrators.transient import Transient
from interpreter.solver.modal.eigen import ModalDamping, highest_frequency
from interpreter.solver.second_order import past_critical_load
from interpreter.solver.settings import Settings
from interpreter.solver.soundness import Soundness
from interpreter.solver.state import Checkpoint, State
from interpreter.solver.stepper import Stepper
from interpreter.solver.steps import Log, Steps

if TYPE_CHECKING:
    from interpreter.solver.sensitivity import Sensitivities

# A nonlinear material remembers its path, so `solve` does not take it to the full load at one leap.
_NONLINEAR_STEPS = 10
# So many steps with numpy take about as long as loading machine code does.
_STEPS_WITH_NUMPY = 500
# A block of steps should last about so many seconds, since Ctrl-C and the progress bar wait for its end.
_BLOCK_TIME = 0.03
_MOST_VARIANTS = 8


@dataclass(slots=True, eq=False, repr=False)
class Plan:
    """How steps are taken. `size` is the step of time, or in statics 1."""

    integrator: Integrator
    algorithm: Algorithm
    test: ConvergenceTest
    size: float = 1.0
    adaptive: bool = False
    sublevels: tuple[int, int] = (0, 0)


class Analysis:
    # False for one that only goes through the motions.
    takes_steps = True
    is_profiled = False
    stepper_type = Stepper
    # Set by `sensitivityAlgorithm`.
    sensitivities: Sensitivities | None = None

    def __init__(self, state: State, note: Callable[[str], None], on_commit: Callable[[], None]) -> None:
        self.state = state
        self.settings = Settings()
        # The state from which `solve` starts again. Steps of the script's own, and loadConst, move it on.
        self.baseline: Checkpoint | None = None
        self.steps_taken = 0
        # Those taken with numpy under loads that had been applied before. A session's next model goes on counting.
        self.repeated_steps = 0
        self._note = note
        self._soundness = Soundness(state.warn)
        self._on_commit = on_commit
        self._equilibrium: Equilibrium | None = None
        self._prepared_for: tuple[int, str | None] | None = None
        self._checked_for: tuple[object, float, float] | None = None
        # Those for the present equilibrium, by their variants, and the ones that were used last.
        self._variants: dict[Hashable, Steps] = {}
        self._steps: Steps | None = None
        self._log: Log | None = None
        self._plan: Plan | None = None
        self._block = 1

    def run(self, count: int, dt: float | None = None, adaptive: bool = False) -> None:
        """Take some steps as the script has set them up: static ones, or steps of time."""
        equilibrium, plan = self._start(dt, adaptive)
        self._plan, first, done, in_levels = plan, self.steps_taken, 0, plan.sublevels[0] and not adaptive
        try:
            while done < count:
                if in_levels:
                    self._step_in_levels(equilibrium, plan)
                    done += 1
                else:
                    self.step(equilibrium, plan, count - done)
                    done = self.steps_taken - first
        except StepFailure as failure:
            self._describe(failure, plan, 1 + (done if in_levels else self.steps_taken - first), count)
            raise
        if count > 0 and plan.integrator.sets_the_load:
            self._check_last_stability(equilibrium)
        if self._soundness.pending:
            self._soundness.tell()

    def _describe(self, failure: StepFailure, plan: Plan, number: int, count: int) -> None:
        where = f"{'time' if plan.integrator.is_in_time else 'load factor'} {self.state.time:g}"
        failure.message = f"step {number} of {count} failed, from {where}: {failure.message}"
        self._soundness.tell()

    def _check_last_stability(self, equilibrium: Equilibrium) -> None:
        """Unless the factors of the last tangent were found on the way."""
        assert self._steps
        stepper = self._steps.stepper
        if not stepper.structure.linear and not stepper.algorithm.ends_on_tangent(int(stepper.iterations)):
            self._soundness.check_last_stability(equilibrium)

    def one_more(self) -> Callable[[], bool] | None:
        """What takes one more step like the last, with no search for changes, or gives False. None if too soon."""
        steps, log, plan, pending = self._steps, self._log, self._plan, self._soundness.pending
        if steps is None or log is None or plan is None or plan.adaptive or plan.sublevels[0] or self.sensitivities:
            return None
        equilibrium, is_static = steps.stepper.equilibrium, plan.integrator.sets_the_load
        (take, reached, factors), accept, count = steps.taker(log), self.state.accept_another, log.count

        def again() -> bool:
            if not log.room:
                return False
            try:
                take()
            except BaseException as failure:
                self._after_failure(steps, log, plan, failure)
            accept(reached[0], factors)
            self.steps_taken += 1
            count(1)
            if is_static:
                self._check_last_stability(equilibrium)
            if pending:
                self._soundness.tell()
            return True

        return again

    def _after_failure(self, steps: Steps, log: Log, plan: Plan, failure: BaseException) -> NoReturn:
        try:
            steps.recover(failure)
            raise failure
        except StepFailure as own:
            if isinstance(own, NotConverged):
                plan.integrator.give_up(len(plan.test.norms))
            self._describe(own, plan, 1, 1)
            raise
        finally:
            self._count(steps, log)

    def log_for(self, equilibrium: Equilibrium) -> Log | None:
        """One with room for a step, if there can be one. Without, `on_commit` is called after each step."""
        return None

    def end_block(self) -> None:
        """Go back to Python after the step that is being taken."""
        if self._steps:
            self._steps.stop()

    def _step_in_levels(self, equilibrium: Equilibrium, plan: Plan) -> None:
        """As in OpenSees, each part is a step of its own: it is recorded, and it stays if a later one fails."""

        def recorded_step(dt: float) -> None:
            self.step(equilibrium, replace(plan, size=dt))

        in_equal_parts(recorded_step, plan.size, *plan.sublevels)

    def run_for(self, duration: float, step: StepSize) -> None:
        """Steps of time that are scaled by the wanted over the actual number of iterations, as in VariableTransient."""
        elapsed = 0.0
        while elapsed < duration * (1 - 1e-12):
            try:
                self.run(1, step.size)
                elapsed += step.size
                step = step.after(len(self.settings.test.norms))
            except NotConverged:
                tried = step.size
                step = step.after(max(len(self.settings.test.norms), 2 * step.wanted_iterations))
                if step.size >= tried:
                    raise

    def _start(self, dt: float | None, adaptive: bool) -> tuple[Equilibrium, Plan]:
        settings, self.baseline = self.settings, None
        equilibrium = self._prepare(None)
        if dt is None:
            return equilibrium, Plan(settings.integrator, settings.algorithm, settings.test, 1.0, adaptive)
        integrator = settings.time_integrator
        if self.state.modes:
            self._prepare_modal_damping(equilibrium)
        if self._checked_for != (equilibrium, dt, integrator.stability_limit):
            self._checked_for = equilibrium, dt, integrator.stability_limit
            self._prepare_motion(equilibrium, integrator, dt)
        algorithm = LinearAlgorithm() if integrator.is_explicit else settings.algorithm
        return equilibrium, Plan(integrator, algorithm, settings.test, dt, adaptive, settings.sublevels)

    def _prepare_modal_damping(self, equilibrium: Equilibrium) -> None:
        """It is that of the last `eigen`, as in OpenSees."""
        ratios, modes, damping = self.state.domain.modal_damping, self.state.modes, equilibrium.modal_damping
        if ratios and modes and not (damping and damping.modes is modes):
            equilibrium.modal_damping = ModalDamping(equilibrium.system, modes, ratios)

    def _prepare_motion(self, equilibrium: Equilibrium, integrator: Transient, dt: float) -> None:
        self.settings.begin(self.state.domain)
        for pattern in self.state.domain.patterns.values():
            if isinstance(pattern, UniformExcitation):
                pattern.motion.follow_steps_of(dt)
            elif isinstance(pattern, MultipleSupport):
                for motion in pattern.imposed.values():
                    motion.follow_steps_of(dt)
        system = equilibrium.system
        if not system.inertia.has_mass:
            self._note("the model has no mass, so this time history has no inertia. Give it some with `mass` or -mass")
        elif (
            integrator.stability_limit < math.inf
            and (highest := highest_frequency(system)) * dt > integrator.stability_limit
        ):
            limit = integrator.stability_limit / highest
            cause = f"of {limit:.4g}" if limit else "(some degrees of freedom have no mass)"
            self._note(
                f"the time step {dt:g} is above this integrator's stability limit {cause}: the results can blow up"
            )

    def solve(self, count: int = 1, case: str | None = None, record: bool = True, second_order: bool = False) -> None:
        """Answer for the model as it now stands, with its loads or those of a case at factor 1."""
        state = self.state
        if case is not None:
            state.domain.case_factors(case)
        _ = state.structure
        before = state.checkpoint()
        if self.baseline:
            state.restore(self.baseline._replace(modes=state.modes))
        try:
            state.choose_order(second_order)
            is_elastic = all(batch.is_elastic for batch in state.structure.batches)
            if not is_elastic and count == 1:
                count = _NONLINEAR_STEPS
            self.baseline = state.checkpoint()
            if state.applied.dt:
                state.come_to_rest()
            # The time that other loads have reached is no factor of these, and starting there would overload the model.
            if state.applied.dt or case is not None:
                state.time = 0.0
            equilibrium, start = self._prepare(case), state.time
            is_buckling = second_order and is_elastic

            def reach(target: float) -> None:
                step = LoadControl(StepSize(target - state.time))
                self._take_one(equilibrium, Plan(step, Newton(), Settled(), adaptive=not is_buckling))

            for number in range(1, count + 1):
                try:
                    reach(1.0 if number == count else start + (1 - start) * number / count)
                except NotConverged as failure:
                    if is_buckling:
                        raise past_critical_load(state.domain, case, state.time, reach) from None
                    failure.message = f"there is no equilibrium beyond load factor {state.time:.3g}: {failure.message}"
                    failure.hint = failure.hint.replace(f"{Integrator.advice} ", "")
                    raise
                if record:
                    self._on_commit()
            self._soundness.tell()
        except BaseException:
            self._soundness.pending.clear()
            state.restore(before)
            raise

    @contextmanager
    def keeping_state(self, second_order: bool = False) -> Iterator[None]:
        """For trying loads in that order. Afterwards the model is as it was."""
        state = self.state
        _ = state.structure
        before, baseline, steps = state.checkpoint(), self.baseline, self.steps_taken
        try:
            state.choose_order(second_order)
            yield
        finally:
            state.restore(before)
            self.baseline, self.steps_taken = baseline, steps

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
            self._prepared_for, self._variants, self._steps = (state.domain.load_revision, case), {}, None
        equilibrium.hold_in_place = self.settings.handler.name == "Plain" and not (
            # A case acts alone, so the supports that patterns have moved go back.
            case is not None and any(pattern.loads.settlements for pattern in state.domain.patterns.values())
        )
        return equilibrium

    def step(self, equilibrium: Equilibrium, plan: Plan, most: int = 1) -> None:
        """Take one step or a block of them, each whole or not at all, and see that they are recorded."""
        back_end = equilibrium.structure.back_end
        if not back_end.is_compiled and self.state.is_loaded_by(equilibrium.loading):
            self.repeated_steps += 1
            back_end.is_compiled = self.repeated_steps + most > _STEPS_WITH_NUMPY
        self._log = log = self.log_for(equilibrium) if back_end.is_compiled and not plan.adaptive else None
        if log is None:
            self._take_one(equilibrium, plan)
            self._on_commit()
            return
        steps = self._steps_for(equilibrium, plan.integrator, plan.algorithm, plan.test, plan.size)
        count, start = min(most, log.room, self._block), time.perf_counter()
        try:
            steps.take(count, log)
        except NotConverged:
            plan.integrator.give_up(len(plan.test.norms))
            raise
        finally:
            self._count(steps, log)
        self._block = max(min(2 * self._block, int(_BLOCK_TIME * count / (time.perf_counter() - start + 1e-6))), 1)

    def _count(self, steps: Steps, log: Log) -> None:
        self.steps_taken += steps.taken
        log.count(steps.taken)

    def _take_one(self, equilibrium: Equilibrium, plan: Plan) -> None:
        try:
            self._attempt(equilibrium, plan.integrator, plan.algorithm, plan.test, plan.size)
        except NotConverged:
            if not plan.adaptive:
                plan.integrator.give_up(len(plan.test.norms))
                raise
            self._divide(equilibrium, plan)
        self.steps_taken += 1

    def _divide(self, equilibrium: Equilibrium, plan: Plan) -> None:
        attempt, before = partial(self._attempt, equilibrium, plan.integrator), self.state.checkpoint()
        try:
            in_parts(attempt, plan.algorithm, plan.test, plan.size)
        except BaseException:
            self.state.restore(before)
            raise

    def _attempt(
        self, equilibrium: Equilibrium, integrator: Integrator, algorithm: Algorithm, test: ConvergenceTest, size: float
    ) -> None:
        self._steps_for(equilibrium, integrator, algorithm, test, size).take(1)

    def _steps_for(
        self, equilibrium: Equilibrium, integrator: Integrator, algorithm: Algorithm, test: ConvergenceTest, size: float
    ) -> Steps:
        """Ready to start from the last good state."""
        state, structure, initial = self.state, equilibrium.structure, algorithm.tangent == "initial"
        equilibrium.time = state.time
        try:
            if not state.is_loaded_by(equilibrium.loading):
                equilibrium.loading.take_over([state.factor_of(each.key) for each in equilibrium.loading.sets])
                structure.update()
            is_steady = integrator.fix_weights(size) and algorithm.keeps_to_one_matrix
            damps_modes = is_steady and equilibrium.modal_damping and integrator.weights and integrator.weights.c
            if (initial and integrator.factors_to_predict) or damps_modes:
                is_steady = False
            matrix = equilibrium.system.matrix_in_place(initial, integrator.weights) if is_steady else None
            parts = matrix, id(structure.update_operations), equilibrium.modal_damping, structure.back_end.is_compiled
            key = integrator.variant, algorithm.variant, test.room, parts
            steps = self._variants.get(key)
            stepper = steps.stepper if steps else self.stepper_type(equilibrium, matrix, self.is_profiled)
            stepper.choose(integrator, algorithm, test, size)
            if steps is None:
                assert self._prepared_for
                steps = Steps(stepper, state, self._soundness, self._prepared_for[1])
                self._variants = dict([*self._variants.items()][1 - _MOST_VARIANTS :]) | {key: steps}
        except BaseException:
            state.revert()
            raise
        self._steps = steps
        return steps
