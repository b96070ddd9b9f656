"""A Domain gathered into batches, with its state."""

from __future__ import annotations

from collections.abc import Hashable
from functools import cached_property
from typing import Any

import numpy as np

from interpreter.arrays import Floats, is_bounded, summed
from interpreter.domain.model import Domain
from interpreter.elements.base import Batch, Element
from interpreter.history import History, Rows, Saved
from interpreter.solver.dofs import DofTable
from interpreter.solver.inertia import Inertia


class Structure:
    """It lasts until the model changes. The next one takes over the state of each node and element that is left."""

    def __init__(self, domain: Domain, saved: Saved) -> None:
        self.revision = domain.structure_revision
        self.dofs = DofTable(domain.nodes)
        self.history = History(saved)
        serials = np.array([node.serial for node in self.dofs.nodes], dtype=np.intp)
        nodes = Rows(self.history, "nodes", serials[self.dofs.node_of])
        self.displacement = nodes.store("displacement", np.zeros(self.dofs.size))
        self.velocity = nodes.store("velocity", np.zeros(self.dofs.size))
        self.acceleration = nodes.store("acceleration", np.zeros(self.dofs.size))
        # The step of time that is being tried: 0 between steps, and in statics.
        self.dt = 0.0
        self._masses, self._damping = dict(domain.masses), list(domain.damping)
        self._tangents: dict[int, Floats] = {}
        # The nodal loads.
        self.external: Floats = np.zeros(self.dofs.size)
        self.batches: list[Batch[Any]] = []
        # The displacements at which each batch's elements were added, unless all are zero.
        self._births: list[Floats | None] = []
        kinds: dict[Hashable, list[Element]] = {}
        for element in domain.elements.values():
            kind = type(element), element.directions, element.variant, element.takes_deformed_shape
            kinds.setdefault(kind, []).append(element)
        for key, elements in kinds.items():
            self._add_batch(repr(key), elements)
        self.linear = all(batch.linear for batch in self.batches)
        self._flat_dofs = np.concatenate([np.zeros(0, np.intp), *(batch.dofs.ravel() for batch in self.batches)])

    def _add_batch(self, key: str, elements: list[Element]) -> None:
        rows = Rows(self.history, key, np.array([element.serial for element in elements], dtype=np.intp))
        coordinates, dofs = self.dofs.of_elements(elements)
        if elements[0].takes_deformed_shape:
            moved = rows.store("shape", self.displacement.committed[dofs]).committed.reshape(len(elements), 2, -1)
            coordinates = coordinates + moved @ np.equal.outer(elements[0].directions, range(3))
        batch = elements[0].batch_type()(elements, coordinates, dofs, rows)
        birth = rows.store("birth", self.displacement.committed[batch.dofs] * batch.born_unstrained).committed
        number = len(self.batches)
        batch.rayleigh_forces = lambda some: self.inertia.element_damping(number, some)
        self.batches.append(batch)
        self._births.append(birth if birth.any() else None)

    @cached_property
    def places(self) -> dict[int, tuple[Batch[Any], int]]:
        """Each element's batch and row, by tag."""
        return {element.tag: (batch, row) for batch in self.batches for row, element in enumerate(batch.elements)}

    @cached_property
    def inertia(self) -> Inertia:
        return Inertia(self, self._masses, self._damping)

    @cached_property
    def feels_rate(self) -> bool:
        return any(batch.damping() is not None for batch in self.batches)

    def tangent(self, number: int) -> Floats:
        """A batch's stiffness matrices, which are worked out once for each trial state."""
        if number not in self._tangents:
            self._tangents[number] = self.batches[number].stiffness()
        return self._tangents[number]

    def update(self) -> None:
        """Bring every element to the trial displacements."""
        displacements, velocities = self.displacement.trial, self.velocity.trial if self.feels_rate else None
        self._tangents.clear()
        for batch, birth in zip(self.batches, self._births, strict=True):
            moved = displacements[batch.dofs]
            rates = None if velocities is None else velocities[batch.dofs]
            batch.update(moved if birth is None else moved - birth, rates, self.dt)

    def is_bounded(self) -> bool:
        """Whether results can be worked out from the trial state."""
        stores = (self.displacement, self.velocity, self.acceleration) if self.dt else (self.displacement,)
        return all(map(is_bounded, [store.trial for store in stores] + [batch.forces for batch in self.batches]))

    def felt_by(self, batch: Batch[Any], rows: int | slice = slice(None)) -> Floats:
        """The displacements of some elements' nodes since those elements were added."""
        birth = self._births[self.batches.index(batch)]
        return self.displacement.trial[batch.dofs[rows]] - (0.0 if birth is None else birth[rows])

    def assemble(self, vectors: list[Floats]) -> Floats:
        """The sum at each degree of freedom of an (elements, m) array for each batch."""
        flat = vectors[0].ravel() if len(vectors) == 1 else np.concatenate([np.zeros(0), *vectors], axis=None)
        return summed(self._flat_dofs, flat, self.dofs.size)

    def unbalance(self) -> Floats:
        """Loads less resisting forces, at every degree of freedom."""
        return self.external - self.assemble([batch.forces for batch in self.batches])
