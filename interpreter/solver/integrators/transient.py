"""Integrators in time. The unknown is always the change of displacement."""

from __future__ import annotations

import math
from abc import abstractmethod
from typing import NamedTuple

import numpy as np

from interpreter.arrays import Floats
from interpreter.errors import not_finite
from interpreter.solver.equations.dofs import DofTable
from interpreter.solver.equations.inertia import MatrixWeights
from interpreter.solver.equations.newton_loop import Criterion
from interpreter.solver.integrators.integrator import Integrator
from interpreter.solver.linalg.storage import Solve


class Transient(Integrator):
    """A correction du adds k du to the displacements, c du to the velocities and m du to the accelerations."""

    advice = "Try a smaller time step, another algorithm, or `analyze n dt -adaptive`."
    # The greatest ω Δt at which it is stable.
    stability_limit = math.inf
    weights: MatrixWeights
    _matrix: tuple[object, Solve] | None = None

    def predict(self, size: float) -> None:
        structure = self.equilibrium.structure
        structure.dt = size
        structure.inertia.start_step()
        self.start(size, structure.displacement.trial, structure.velocity.trial, structure.acceleration.trial)

    @abstractmethod
    def start(self, dt: float, u: Floats, v: Floats, a: Floats) -> None:
        """Set `weights`, change v and a in place to what they would be if u stayed, and go to the balance time."""

    def go_to(self, time: float, moved: bool = False) -> None:
        equilibrium = self.equilibrium
        if equilibrium.set_time(time) | moved | equilibrium.structure.feels_rate:
            equilibrium.set_support_rates()
            equilibrium.structure.update()

    def factor(self, initial: bool = False, stiffened: float = 1.0) -> None:
        weights = self.weights if stiffened == 1 else self.weights._replace(k=stiffened * self.weights.k)
        system = self.equilibrium.system
        self.solve = plain = system.factor(initial, weights)
        if modal := self.equilibrium.modal_damping:
            if self._matrix is None or self._matrix[0] != (plain, system.factorisations, modal):
                self._matrix = (plain, system.factorisations, modal), modal.added_to(plain, self.weights.c)
            self.solve = self._matrix[1]

    def iterate_at_once(self, criterion: Criterion, norms: list[float]) -> bool:
        loop = (
            None
            if self.equilibrium.modal_damping or not self.weights.k
            else self.equilibrium.newton_loop(in_motion=True)
        )
        if loop and (solve := loop.run(self.weights, criterion, norms)):
            self.solve = solve
            return True
        return False

    def residual(self) -> Floats:
        equilibrium = self.equilibrium
        residual = equilibrium.vectors.residual_in_motion()
        if equilibrium.modal_damping:
            residual -= equilibrium.modal_damping.forces(equilibrium.structure.velocity.trial)
        return residual

    def shift(self, increment: Floats) -> None:
        self.equilibrium.vectors.shift(increment, self.weights)
        self.equilibrium.structure.update()


class GeneralizedAlpha(Transient):
    """Newmark's rule, with equilibrium at a point within the step (Chung and Hulbert 1993).

    Displacements, velocities and loads are taken at the fraction `alpha_f` of it, and accelerations at `alpha_m`.
    Newmark's own method has both at 1, and that of Hilber, Hughes and Taylor has `alpha_m` at 1.
    """

    def __init__(self, gamma: float, beta: float, alpha_m: float = 1.0, alpha_f: float = 1.0) -> None:
        self._gamma, self._beta, self._alpha_m, self._alpha_f = gamma, beta, alpha_m, alpha_f
        self._dt = 0.0
        self.is_newmark = alpha_m == alpha_f == 1
        if self.is_newmark and beta < gamma / 2 - 1e-9:
            self.stability_limit = 1 / math.sqrt(gamma / 2 - beta)

    def start(self, dt: float, u: Floats, v: Floats, a: Floats) -> None:
        gamma, beta, alpha_m, alpha_f = self._gamma, self._beta, self._alpha_m, self._alpha_f
        if dt != self._dt:
            if not beta * dt * dt:
                raise not_finite(f"1/(beta dt²), with beta {beta:g} and dt {dt:g},")
            self._dt, self.weights = (
                dt,
                MatrixWeights(alpha_f, alpha_f * gamma / (beta * dt), alpha_m / (beta * dt * dt)),
            )
            self._rule = -1 / (beta * dt), -0.5 / beta, alpha_f * dt, alpha_f * dt * gamma, alpha_m
        self.equilibrium.vectors.predict(self._rule)
        self._end = self.equilibrium.time + dt
        self.go_to(self.equilibrium.time + alpha_f * dt)

    def finish(self, iterations: int) -> None:
        if self.is_newmark:
            return
        self.equilibrium.vectors.extrapolate((1 / self._alpha_f, 1 / self._alpha_f, 1 / self._alpha_m))
        self.go_to(self._end, moved=True)


class LastStep(NamedTuple):
    """The displacements and velocities at its start, the displacements at its end, and its length."""

    start: Floats
    velocity: Floats
    end: Floats
    dt: float
    dofs: DofTable


class TwoStep(Transient):
    """One that also looks at the state before the last step. That outlasts edits of the model, and `setTime`."""

    _last: LastStep | None = None

    def before(self) -> LastStep | None:
        """None if the model has been moved by other means since."""
        structure, last = self.equilibrium.structure, self._last
        if last and last.dofs is not structure.dofs:
            start, velocity, end = (structure.dofs.taken_over(last.dofs, values) for values in last[:3])
            last = self._last = LastStep(start, velocity, end, last.dt, structure.dofs)
        return last if last and last.end.tobytes() == structure.displacement.committed.tobytes() else None

    def remember(self) -> None:
        structure = self.equilibrium.structure
        u, v = structure.displacement, structure.velocity
        self._last = LastStep(u.committed.copy(), v.committed.copy(), u.trial.copy(), structure.dt, structure.dofs)


class TrapezoidAndBackward(TwoStep):
    """TRBDF2: steps of the trapezoidal rule and of the three-point backward difference, in turn (Bathe 2007).

    As in OpenSees, it starts again with the trapezoidal rule when the time step changes, and after a failed step.
    """

    def start(self, dt: float, u: Floats, v: Floats, a: Floats) -> None:
        before = self.before()
        self._is_trapezoid = before is None or before.dt != dt
        if before is None or self._is_trapezoid:
            self.weights = MatrixWeights(1.0, 2 / dt, 4 / dt**2)
            a[...], v[...] = -4 / dt * v - a, -v
        else:
            self.weights = MatrixWeights(1.0, 1.5 / dt, 2.25 / dt**2)
            velocity = (before.start - u) / (2 * dt)
            a[...], v[...] = (before.velocity - 4 * v + 3 * velocity) / (2 * dt), velocity
        self.go_to(self.equilibrium.time + dt)

    def finish(self, iterations: int) -> None:
        self._last = None
        if self._is_trapezoid:
            self.remember()

    def give_up(self, iterations: int) -> None:
        self._last = None


class CentralDifference(TwoStep):
    """Explicit: equilibrium at the start of a step gives the displacement at its end."""

    stability_limit = 2.0
    is_explicit = True

    def start(self, dt: float, u: Floats, v: Floats, a: Floats) -> None:
        before = self.before()
        self._last_change = dt * v - dt**2 / 2 * a if before is None else (u - before.start) * (dt / before.dt)
        self.weights = MatrixWeights(0.0, 0.5 / dt, 1 / dt**2)
        v[...], a[...] = self._last_change / (2 * dt), -self._last_change / dt**2
        self.go_to(self.equilibrium.time)

    def shift(self, increment: Floats) -> None:
        # As in OpenSees, the velocity and acceleration at the end of the step are backward differences.
        structure = self.equilibrium.structure
        change, dt, velocity = self.equilibrium.constraints.expand(increment), structure.dt, structure.velocity
        np.add(structure.displacement.trial, change, out=structure.displacement.trial)
        velocity.trial[...] = (3 * change - self._last_change) / (2 * dt)
        structure.acceleration.trial[...] = (velocity.trial - velocity.committed) / dt
        self.go_to(self.equilibrium.time + dt, moved=True)

    def finish(self, iterations: int) -> None:
        self.remember()
