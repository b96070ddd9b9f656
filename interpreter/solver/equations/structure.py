"""A Domain gathered into batches, with its state."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator
from functools import cached_property
from itertools import chain, compress, groupby
from operator import attrgetter
from typing import TYPE_CHECKING, Any

import numpy as np

from interpreter.arrays import Floats, Ints, summed, times
from interpreter.compiled import Operation, Program, cell
from interpreter.compiled.operations import (
    added_at,
    gathered,
    scaled,
)
from interpreter.domain.model import Domain
from interpreter.elements.base import Element
from interpreter.elements.batch import Batch
from interpreter.history import History, Rows, Saved
from interpreter.solver.equations.dofs import DofTable
from interpreter.solver.equations.element_tangents import ElementTangents
from interpreter.solver.equations.inertia import Inertia

if TYPE_CHECKING:
    from interpreter.solver.equations.element_damping import DampedBatch

_kind_of = attrgetter("__class__", "directions", "variant", "takes_deformed_shape")


class Structure:
    """It lasts until the model changes. The next one takes over the state of each node and element that is left."""

    def __init__(self, domain: Domain, saved: Saved, is_second_order: bool = False) -> None:
        self.is_second_order = is_second_order
        self.revision = domain.structure_revision
        self.dofs = DofTable(domain.nodes)
        self.history = History(saved)
        nodes = Rows(self.history, "nodes", self.dofs.serials[self.dofs.node_of])
        self.displacement = nodes.store("displacement", np.zeros(self.dofs.size))
        self.velocity = nodes.store("velocity", np.zeros(self.dofs.size))
        self.acceleration = nodes.store("acceleration", np.zeros(self.dofs.size))
        self._masses, self._damping = dict(domain.masses), list(domain.damping)
        self.dt_cell, self.back_end = cell(), self.history.back_end
        self._constant_stiffness: dict[int, Floats] = {}
        # The nodal loads.
        self.external: Floats = np.zeros(self.dofs.size)
        self.last_unbalance: Floats = np.zeros(self.dofs.size)
        self.batches: list[Batch[Any]] = []
        # The displacements at which each batch's elements were added, unless all are zero.
        self._births: list[Floats | None] = []
        kinds: dict[Hashable, list[Element]] = defaultdict(list)
        for kind, neighbours in groupby(chain(domain.elements.values(), domain.spring_supports), _kind_of):
            kinds[kind] += neighbours
        for key, elements in kinds.items():
            self._add_batch(repr(key), elements)
        # The batches that have -damp, by their numbers.
        self.damped = self._damped_batches(domain) if domain.element_damping else {}
        self.spring_supports = [batch for batch in self.batches if batch.is_support]
        self.linear = all(batch.linear for batch in self.batches)
        self.symmetric = all(batch.symmetric for batch in self.batches)
        self.tangents = ElementTangents(self.batches, self.back_end)
        self._plan_update()

    @property
    def dt(self) -> float:
        """The step of time that is being tried: 0 between steps, and in statics."""
        return float(self.dt_cell)

    def _add_batch(self, key: str, elements: list[Element]) -> None:
        rows = Rows(self.history, key, np.fromiter([element.serial for element in elements], np.intp))
        coordinates, dofs = self.dofs.of_elements(elements)
        if elements[0].takes_deformed_shape:
            moved = rows.constant("shape", self.displacement.committed[dofs]).reshape(len(elements), 2, -1)
            if moved.any():
                coordinates = coordinates + moved @ np.equal.outer(elements[0].directions, range(3))
        gather = elements[0].gather_in_second_order if self.is_second_order else elements[0].batch_type()
        batch = gather(elements, coordinates, dofs, rows)
        birth = rows.constant("birth", self.displacement.committed[batch.dofs])
        number = len(self.batches)
        batch.rayleigh_forces = lambda some: self.inertia.element_damping(number, some)
        self.batches.append(batch)
        self._births.append(birth if birth.any() else None)

    def _damped_batches(self, domain: Domain) -> dict[int, DampedBatch]:
        from interpreter.solver.equations.element_damping import DampedBatch

        dampings, has_moved = domain.element_damping, bool(self.displacement.committed.any())
        return {
            number: DampedBatch(batch, dampings, has_moved)
            for number, batch in enumerate(self.batches)
            if any(element.tag in dampings for element in batch.elements)
        }

    @cached_property
    def places(self) -> dict[int, tuple[Batch[Any], int]]:
        """Each element's batch and row, by tag."""
        return {element.tag: (batch, row) for batch in self.batches for row, element in enumerate(batch.elements)}

    @cached_property
    def inertia(self) -> Inertia:
        motion = self.velocity.trial, self.acceleration.trial
        return Inertia(
            self.dofs, self.batches, self.tangents, motion, self.back_end, self._masses, self._damping, self.damped
        )

    @cached_property
    def feels_rate(self) -> bool:
        return any(batch.feels_rate for batch in self.batches)

    def tangent(self, number: int) -> Floats:
        """A batch's stiffness matrices in the trial state."""
        if not self.batches[number].linear:
            self.tangents.form()
            return self.tangents[number].copy()
        if number not in self._constant_stiffness:
            self._constant_stiffness[number] = self.batches[number].stiffness()
        return self._constant_stiffness[number]

    def apply_loads(self, batch: Batch[Any], gathered_loads: Floats | None) -> None:
        if batch.apply_loads(gathered_loads):
            self._plan_update()

    def _plan_update(self) -> None:
        operations: list[Operation] = [] if self.linear else [scaled(self.tangents.are_stale, np.ones(2))]
        for batch, birth in zip(self.batches, self._births, strict=True):
            operations.append(gathered(batch.displacements, self.displacement.trial, batch.dofs))
            if birth is not None:
                operations.append(scaled(batch.displacements, birth, -1.0, add=True))
            if self.feels_rate:
                operations.append(gathered(batch.velocities, self.velocity.trial, batch.dofs))
            operations += batch.update_operations(self.dt_cell)
        self.update_operations = operations
        self._updating = Program(operations, self.back_end)

    def update(self) -> None:
        """Bring every element to the trial displacements."""
        self._updating.run()

    def renew_axial_forces(self) -> None:
        for batch in self.batches:
            batch.renew_axial_forces()
        self.update()

    def added_when_deformed(self) -> Iterator[Element]:
        """The elements whose nodes had moved, one past another, before they were added. They start unstrained."""
        for batch, birth in zip(self.batches, self._births, strict=True):
            if birth is not None:
                strains = np.abs(times(batch.deformation_modes(), birth)).max(axis=1)
                yield from compress(batch.elements, strains > 1e-12 * np.abs(birth).max())

    def felt_by(self, batch: Batch[Any], rows: int | slice = slice(None)) -> Floats:
        """The displacements of some elements' nodes since those elements were added."""
        birth = self._births[self.batches.index(batch)]
        return self.displacement.trial[batch.dofs[rows]] - (0.0 if birth is None else birth[rows])

    def assemble(self, vectors: list[Floats]) -> Floats:
        """The sum at each degree of freedom of an (elements, m) array for each batch."""
        flat = vectors[0].ravel() if len(vectors) == 1 else np.concatenate([np.zeros(0), *vectors], axis=None)
        dofs = np.concatenate([np.zeros(0, np.intp), *(batch.dofs for batch in self.batches)], axis=None)
        return summed(dofs, flat, self.dofs.size)

    @cached_property
    def sprung_dofs(self) -> Ints:
        each = (springs.dofs[springs.initial_stiffness().any(axis=2)] for springs in self.spring_supports)
        return np.concatenate([np.zeros(0, np.intp), *each])

    def spring_reactions(self) -> Floats:
        """What spring supports exert, at every degree of freedom."""
        forces = np.zeros(self.dofs.size)
        for batch in self.spring_supports:
            np.subtract.at(forces, batch.dofs, batch.forces)
        return forces

    def unbalance(self) -> Floats:
        """Loads less resisting forces, at every degree of freedom."""
        self._balancing.run()
        return self.last_unbalance.copy()

    def unbalance_operations(self, out: Floats) -> list[Operation]:
        resisting = [(batch.dofs, batch.forces) for batch in self.batches]
        resisting += [(each.batch.dofs, each.forces) for each in self.damped.values() if each.batch.counts_damping]
        return [scaled(out, self.external), *(added_at(out, dofs, forces, -1.0) for dofs, forces in resisting)]

    @cached_property
    def balancing(self) -> list[Operation]:
        """What writes `last_unbalance`."""
        return self.unbalance_operations(self.last_unbalance)

    @cached_property
    def _balancing(self) -> Program:
        return Program(self.balancing, self.back_end)
