"""What an integrator does for an algorithm: it starts a step, and says what each correction means."""

from __future__ import annotations

from abc import ABC, abstractmethod

from interpreter.arrays import Floats
from interpreter.solver.equations.equilibrium import Equilibrium
from interpreter.solver.equations.newton_loop import Criterion
from interpreter.solver.linalg.storage import Solve


class Integrator(ABC):
    equilibrium: Equilibrium
    # For the matrix that was factored last.
    solve: Solve
    # It takes one solution a step, whatever the algorithm.
    is_explicit = False
    # The script did not choose it.
    is_default = False
    # It factors the tangent at the start of each step.
    factors_to_predict = False
    # What to try when a step does not converge.
    advice = "Try smaller steps, another algorithm, or `analyze n -adaptive`."

    @abstractmethod
    def predict(self, size: float) -> None:
        """Start a step. `size` is the step of time, or in statics the fraction of the integrator's own step."""

    def factor(self, initial: bool = False, stiffened: float = 1.0) -> None:
        """`stiffened` multiplies the stiffness, and not the mass or damping."""
        plain = self.equilibrium.system.factor(initial)
        self.solve = plain if stiffened == 1 else lambda forces: plain(forces) / stiffened

    def iterate_at_once(self, criterion: Criterion, norms: list[float]) -> bool:
        """Take Newton's iterations as one program, if it can. True if the last of them is still to be judged."""
        return False

    def residual(self) -> Floats:
        return self.equilibrium.residual()

    def correct(self, increment: Floats) -> Floats:
        """Apply a correction to the displacements. Returns the one made, which a constraint may have changed."""
        self.shift(increment)
        return increment

    def shift(self, increment: Floats) -> None:
        """Change the displacements, and not the load."""
        self.equilibrium.move(increment)

    def load_added_since(self, time: float) -> Floats | float:
        """What the corrections have added to the loads."""
        return 0.0

    def finish(self, iterations: int) -> None:  # noqa: B027  (most have nothing to do)
        """The step has converged."""

    def give_up(self, iterations: int) -> None:  # noqa: B027  (only variable steps learn from it)
        """The step has failed, and the script may try again."""
