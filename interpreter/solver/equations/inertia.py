"""Mass and damping, gathered for one structure."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from interpreter.arrays import Floats, Ints, summed, times
from interpreter.compiled import BackEnd, Operation, Program, When, assigned
from interpreter.compiled.operations import (
    added_at,
    gathered,
    product,
    row_scaled,
    scaled,
    zeroed,
)
from interpreter.domain.model import Rayleigh
from interpreter.elements.batch import Batch
from interpreter.solver.equations.dofs import DofTable
from interpreter.solver.equations.element_tangents import ElementTangents

if TYPE_CHECKING:
    from interpreter.solver.equations.element_damping import DampedBatch


class MatrixWeights(NamedTuple):
    """The matrix k K + c C + m M."""

    k: float
    c: float
    m: float


class Inertia:
    """Rayleigh damping is C = α M + β K + β0 K_initial + βc K_committed, with factors for each node and element."""

    def __init__(
        self,
        dofs: DofTable,
        batches: Sequence[Batch[Any]],
        tangents: ElementTangents,
        motion: tuple[Floats, Floats],
        back_end: BackEnd,
        nodal: Mapping[int, Sequence[float]],
        rayleigh: Sequence[Rayleigh],
        damped: Mapping[int, DampedBatch],
    ) -> None:
        """`motion` is the trial velocities and accelerations, in arrays that stay in place."""
        self._batches, self._tangents, self._back_end = batches, tangents, back_end
        self._velocity, self._acceleration = motion
        self._damped = {number: each for number, each in damped.items() if not each.batch.counts_damping}
        # Some -damp changes with the time, and the matrix with it.
        self.is_scheduled = not all(each.is_steady for each in damped.values())
        self.nodal_masses: Floats = np.zeros(dofs.size)
        for tag, masses in nodal.items():
            self.nodal_masses[dofs.first[tag] : dofs.first[tag] + len(masses)] = masses
        self.lumped = self.nodal_masses.copy()
        self.has_negative_nodal_mass = bool((self.lumped < 0).any())
        self.nodal_damping = self.lumped * _factors(rayleigh, dofs.serials, dofs.tags, of_nodes=True)[dofs.node_of, 0]
        self.lumped_damping = self.nodal_damping.copy()
        # These are by the batch's number, and leave out the batches that have none.
        self.element_masses: dict[int, Floats] = {}
        self._consistent: dict[int, Floats] = {}
        self._lumped_alpha: dict[int, Floats] = {}
        self._constant_damping: dict[int, Floats] = {}
        self._beta_current: dict[int, Floats] = {}
        self._beta_committed: dict[int, Floats] = {}
        # β0, where the initial stiffness turns with the elements.
        self._beta_turning: dict[int, Floats] = {}
        for number in range(len(self._batches)):
            self._add_batch(rayleigh, number)
        # The Rayleigh damping of each batch that has any, in arrays that stay in place.
        self._following_state = {*self._beta_current, *self._beta_turning}
        self.varying = {*self._following_state, *self._beta_committed}
        self.rayleigh = self._constant_damping | {n: np.zeros_like(self._tangents[n]) for n in self.varying}
        self.has_current_beta = bool(self._beta_current)
        self._plan_damping()
        self.has_mass = bool(self.lumped.any() or self._consistent)

    @cached_property
    def damping_varies(self) -> bool:
        viscous = any(not batch.linear and batch.feels_rate for batch in self._batches)
        return viscous or bool(self.varying) or self.is_scheduled

    def _add_batch(self, rayleigh: Sequence[Rayleigh], number: int) -> None:
        batch, size = self._batches[number], len(self.lumped)
        tags, takes = np.array([(element.tag, element.takes_rayleigh) for element in batch.elements], dtype=np.intp).T
        factors = _factors(rayleigh, batch.rows.owners, tags, of_nodes=False) * takes[:, None]
        alpha, current, initial, committed = factors.T[:, :, None, None]
        if batch.linear:
            initial = current + initial + committed
        else:
            self._beta_current |= {number: current} if current.any() else {}
            self._beta_committed |= {number: committed} if committed.any() else {}
        if initial.any() and batch.initial_stiffness_turns:
            self._beta_turning[number] = initial
        damping = [initial * batch.initial_stiffness()] if initial.any() and number not in self._beta_turning else []
        if (mass := batch.mass()) is not None:
            self.element_masses[number] = mass
            diagonal = np.diagonal(mass, axis1=1, axis2=2)
            if np.count_nonzero(mass) == np.count_nonzero(diagonal):
                self.lumped += summed(batch.dofs.ravel(), diagonal.ravel(), size)
                self.lumped_damping += summed(batch.dofs.ravel(), (alpha[:, 0] * diagonal).ravel(), size)
                self._lumped_alpha[number] = alpha[:, 0, 0]
            else:
                self._consistent[number] = mass
                damping += [alpha * mass] if alpha.any() else []
        if damping:
            self._constant_damping[number] = sum(damping[1:], damping[0])

    def _plan_damping(self) -> None:
        starting: list[Operation] = []
        following: list[Operation] = []
        for number in sorted(self.varying):
            damping, tangent = self.rayleigh[number], self._tangents[number]
            # That part of the damping which stays the same through a step.
            damping[...] = constant = self._constant_damping.get(number, np.zeros_like(damping))
            steady = damping.copy() if number in self._following_state else damping
            if (beta := self._beta_committed.get(number)) is not None:
                starting += scaled(steady, constant), row_scaled(steady, beta[:, 0, 0].copy(), tangent, add=True)
            if number in self._following_state:
                following.append(scaled(damping, steady))
            if (beta := self._beta_current.get(number)) is not None:
                following.append(row_scaled(damping, beta[:, 0, 0].copy(), tangent, add=True))
            if (beta := self._beta_turning.get(number)) is not None:
                initial = np.zeros_like(damping)
                following += self._batches[number].initial_stiffness_operations(initial)
                following.append(row_scaled(damping, beta[:, 0, 0].copy(), initial, add=True))
        is_stale, forming = self._tangents.are_stale[1, ...], self._tangents.forming if self.varying else []
        # What begins a step, in the committed state.
        self.starting: list[Operation] = [*forming, *starting, assigned(is_stale, 1)] if starting else []
        # What brings the damping that goes with the present stiffness or position to the trial state.
        self.following: list[Operation] = []
        if following:
            self.following.append(When(is_stale, [*forming, *following, assigned(is_stale, 0)]))

    @cached_property
    def _following(self) -> Program:
        return Program(self.following, self._back_end)

    def _rayleigh(self, number: int) -> Floats | None:
        if number in self._following_state:
            self._following.run()
        return self.rayleigh.get(number)

    def force_operations(self, out: Floats, velocity: Floats, acceleration: Floats, sign: float) -> list[Operation]:
        """What adds ±(M a + C v) at every degree of freedom. The forces of viscous materials are in their stresses."""
        operations: list[Operation] = [
            *self.following,
            row_scaled(out, sign * self.lumped, acceleration, add=True),
            row_scaled(out, sign * self.lumped_damping, velocity, add=True),
            *(added_at(out, each.batch.dofs, each.forces, sign) for each in self._damped.values()),
        ]
        for table, motion in ((self.rayleigh, velocity), (self._consistent, acceleration)):
            for number, matrices in table.items():
                dofs = self._batches[number].dofs
                own, forces = np.zeros((2, *dofs.shape))
                operations += (
                    gathered(own, motion, dofs),
                    product(forces, matrices, own),
                    added_at(out, dofs, forces, sign),
                )
        return operations

    @cached_property
    def _adding_up(self) -> tuple[Program, Floats]:
        vectors = np.zeros((3, len(self.lumped)))
        forces, velocity, acceleration = vectors
        adding = self.force_operations(forces, velocity, acceleration, 1.0)
        return Program([zeroed(forces), *adding], self._back_end), vectors

    def forces(self, velocity: Floats, acceleration: Floats) -> Floats:
        """M a + C v at every degree of freedom."""
        program, vectors = self._adding_up
        vectors[1], vectors[2] = velocity, acceleration
        program.run()
        return np.array(vectors[0])

    def element_damping(self, number: int, rows: Ints) -> Floats:
        """C v of some elements of a batch, at the trial motion."""
        velocity = self._velocity[self._batches[number].dofs[rows]]
        forces: Floats = np.zeros(velocity.shape)
        if (damping := self._rayleigh(number)) is not None:
            forces += times(damping[rows], velocity)
        if number in self._lumped_alpha:
            forces += self._lumped_alpha[number][rows, None] * times(self.element_masses[number][rows], velocity)
        return forces

    def element_forces(self, number: int, row: int) -> Floats:
        """M a + C v of one element of a batch, at the trial motion."""
        forces: Floats = self.element_damping(number, np.array([row]))[0]
        if number in self._damped:
            forces += self._damped[number].forces[row]
        if number in self.element_masses:
            dofs = self._batches[number].dofs[row]
            forces += self.element_masses[number][row] @ self._acceleration[dofs]
        return forces

    def element_damping_matrix(self, number: int) -> Floats:
        """A batch's, with the part that goes with its lumped mass."""
        matrices = self.weighted(MatrixWeights(0.0, 1.0, 0.0), number, self._batches[number].initial_stiffness())
        if (alpha := self._lumped_alpha.get(number)) is None:
            return matrices
        return np.asarray(matrices + alpha[:, None, None] * self.element_masses[number])

    def mass_times(self, acceleration: Floats) -> Floats:
        forces = self.lumped * acceleration
        for dofs, matrices in self.mass_blocks()[1:]:
            forces += summed(dofs.ravel(), times(matrices, acceleration[dofs]).ravel(), len(forces))
        return forces

    def mass_blocks(self) -> list[tuple[Ints, Floats]]:
        """The mass as degrees of freedom and matrices: the lumped masses first."""
        lumped = np.arange(len(self.lumped))[:, None], self.lumped[:, None, None]
        return [lumped, *((self._batches[n].dofs, matrices) for n, matrices in self._consistent.items())]

    def diagonal(self, weights: MatrixWeights) -> Floats:
        """The lumped part of the weighted sum."""
        return np.asarray(weights.m * self.lumped + weights.c * self.lumped_damping)

    def constant_terms(self, weights: MatrixWeights, number: int) -> list[Floats]:
        """Those of a nonlinear batch's part of the weighted sum."""
        terms = (
            (weights.m, self._consistent.get(number)),
            (weights.c, None if number in self.varying else self.rayleigh.get(number)),
        )
        return [factor * matrices for factor, matrices in terms if matrices is not None]

    def weighted(self, weights: MatrixWeights, number: int, stiffness: Floats) -> Floats:
        """A batch's part of the weighted sum."""
        total: Floats = stiffness if weights.k == 1 else weights.k * stiffness
        if weights.c:
            for damping in (self._rayleigh(number), self._batches[number].damping()):
                if damping is not None:
                    total = total + weights.c * damping
        return total + weights.m * self._consistent[number] if number in self._consistent else total


def _factors(commands: Sequence[Rayleigh], serials: Ints, tags: Ints, of_nodes: bool) -> Floats:
    """α, β, β0 and βc for some nodes or elements: those of the last command that came after each and took it in."""
    factors = np.zeros((len(tags), 4))
    for rayleigh in commands:
        covered = serials <= rayleigh.revision
        if rayleigh.region:
            covered &= np.isin(tags, rayleigh.region.nodes if of_nodes else rayleigh.region.elements)
        factors[covered] = rayleigh.factors
    return factors
