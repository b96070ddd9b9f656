"""What an integrator does for an algorithm: it starts a step, and says what each correction means."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Hashable

from interpreter.arrays import Floats
from interpreter.compiled import Operation
from interpreter.solver.equations.equilibrium import Equilibrium
from interpreter.solver.equations.inertia import MatrixWeights
from interpreter.solver.linalg.storage import Solve
from interpreter.solver.stepper import Stepper


class Integrator(ABC):
    stepper: Stepper
    # Those of its matrix, unless that is the stiffness alone.
    weights: MatrixWeights | None = None
    is_in_time = False
    # It takes one solution a step, whatever the algorithm.
    is_explicit = False
    # It makes the whole of each correction, so that one solves a linear model.
    corrects_in_full = True
    # It raises the load whatever the structure does, and so can end in an unstable equilibrium.
    sets_the_load = False
    # The script did not choose it.
    is_default = False
    # It factors the tangent at the start of each step.
    factors_to_predict = False
    # What to try when a step does not converge.
    advice = "Try smaller steps, another algorithm, or `analyze n -adaptive`."

    @property
    def equilibrium(self) -> Equilibrium:
        return self.stepper.equilibrium

    @property
    def steps_back(self) -> bool:
        return False

    @property
    def variant(self) -> Hashable:
        """Integrators of one variant give the same operations."""
        return type(self)

    def fix_weights(self, size: float) -> bool:
        """Set `weights` for all steps of that size. False if they change from step to step."""
        return True

    def set_numbers(self) -> None:  # noqa: B027  (one that works in Python has none)
        """Put what its kernels read among the stepper's `numbers`."""

    @abstractmethod
    def predicting_operations(self) -> list[Operation]:
        """What starts a step."""

    def solver(self, initial: bool, stiffened: float) -> Solve:
        plain = self.equilibrium.system.factor(initial)
        return plain if stiffened == 1 else lambda forces: plain(forces) / stiffened

    def residual_operations(self) -> list[Operation]:
        return self.stepper.vectors.residual_operations(self.is_in_time)

    def damping_operations(self) -> list[Operation]:
        """What brings the forces of -damp to the trial state. In statics there are none."""
        return [op for each in self.stepper.structure.damped.values() for op in each.resting_operations()]

    def correcting_operations(self) -> list[Operation]:
        return self.shifting_operations()

    def shifting_operations(self) -> list[Operation]:
        return [*self.stepper.vectors.correcting_operations(self.is_in_time), *self.stepper.updating]

    def added_load_operations(self, out: Floats) -> list[Operation]:
        """What adds to `out` the loads that the last correction has added."""
        return []

    def finishing_operations(self) -> list[Operation]:
        """What follows once the step has converged."""
        stepper = self.stepper
        return [lambda: stepper.integrator.finish(int(stepper.iterations))]

    def finish(self, iterations: int) -> None:  # noqa: B027  (most have nothing to do)
        """The step has converged."""

    def give_up(self, iterations: int) -> None:  # noqa: B027  (only variable steps learn from it)
        """The step has failed, and the script may try again."""
