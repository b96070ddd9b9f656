"""Members that do not stretch. Each is a constraint, and its force is what equilibrium leaves over."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from interpreter.arrays import Floats, times
from interpreter.elements.batch import Batch
from interpreter.errors import StepFailure, listed
from interpreter.solver.equations.constraint_map import ConstraintMap, Equation, Triplets
from interpreter.solver.equations.structure import Structure


class InextensibleMembers:
    def __init__(self, structure: Structure, supports: Sequence[Equation], ties: Sequence[Equation]) -> None:
        self._structure, self._supports, self._ties = structure, supports, ties
        self._parts = [(batch, part) for batch in structure.batches if (part := batch.inextensible())]
        self.equations: list[Equation] = [
            sorted(((dof, c) for dof, c in zip(dofs, own, strict=True) if abs(c) > 1e-14), key=lambda t: -abs(t[1]))
            for batch, part in self._parts
            for dofs, own in zip(batch.dofs[part.rows].tolist(), part.stretching.tolist(), strict=True)
        ]
        self._others: ConstraintMap | None = None

    def _prepare(self) -> ConstraintMap:
        size = self._structure.dofs.size
        others, stretching = ConstraintMap(size, self._supports, self._ties), Triplets.of_rows(self.equations, size)
        places, unknowns, weights = others.spread(stretching.columns)
        self._unknowns, columns = np.unique(unknowns, return_inverse=True)
        shape = len(self.equations), len(self._unknowns)
        matrix = Triplets(stretching.rows[places], columns, stretching.values[places] * weights, shape).dense()
        # Where statics leaves the forces open, they are the limit for equal rigidities: Σ N² L is least.
        roots = np.sqrt(np.concatenate([part.length for _, part in self._parts]))[:, None]
        self._moving = np.linalg.pinv(matrix * (np.abs(matrix) > 1e-12) / roots, rcond=1e-10) / roots.T
        self._stretching, self._others = stretching, others
        return others

    def _balance(self, unbalance: Floats) -> None:
        """Add to their forces what takes up these, and update the elements."""
        others = self._others or self._prepare()
        changes = others.reduce(unbalance)[self._unknowns] @ self._moving
        for _, part in self._parts:
            part.tension[part.rows] += changes[: len(part.rows)]
            changes = changes[len(part.rows) :]
        self._structure.update()

    def recover_forces(self) -> None:
        structure = self._structure
        motion = structure.velocity.trial, structure.acceleration.trial
        self._balance(structure.unbalance() - (structure.inertia.forces(*motion) if structure.dt else 0.0))

    def hold_shape(self, vibration: Floats | None, is_loaded: bool) -> None:
        """Update the elements, and find the forces afresh. A `vibration` is a mode's part of the displacements."""
        structure = self._structure
        for _, part in () if structure.is_second_order else self._parts:
            part.tension[...] = 0.0
        structure.update()
        unbalance = structure.unbalance() - structure.external * (not is_loaded)
        if vibration is not None and (inertia := structure.inertia.mass_times(vibration)).any():
            own = [(structure.tangent(n), vibration[batch.dofs]) for n, batch in enumerate(structure.batches)]
            unbalance += inertia * sum((moved * times(k, moved)).sum() for k, moved in own) / (vibration @ inertia)
        self._balance(unbalance)

    def _movement(self, stretches: Floats) -> Floats:
        others = self._others or self._prepare()
        change = np.zeros(others.size)
        change[self._unknowns] = self._moving @ stretches
        return others.expand(change)

    def movement_under(self, loads_on: Callable[[Batch[Any]], Floats | None]) -> Floats:
        """One that gives them the lengths that some gathered loads do."""
        return self._movement(np.concatenate([part.free_stretch(loads_on(batch)) for batch, part in self._parts]))

    def take_free_lengths(self) -> bool:
        """Move the nodes as heat and misfit require. False if they are there already."""
        structure = self._structure
        wanted = np.concatenate([part.free_stretch(batch.loads) for batch, part in self._parts])
        terms = np.concatenate([part.stretching * structure.felt_by(b)[part.rows] for b, part in self._parts])
        gap, slack = wanted - terms.sum(axis=1), 1e-9 * max(np.abs(wanted).max(), np.abs(terms).max())
        if np.abs(gap).max() <= slack:
            return False
        movement = self._movement(gap)
        if (is_stuck := np.abs(self._stretching.times(movement) - gap) > slack).any():
            tags = np.array([batch.elements[row].tag for batch, part in self._parts for row in part.rows])
            cause = f"element {listed(tags[is_stuck].tolist())} cannot stretch, and yet does not fit between its nodes"
            raise StepFailure(cause, "Its force would be infinite. Give it a finite -EA.")
        structure.displacement.trial[...] += movement
        return True
