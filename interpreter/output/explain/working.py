"""The model that is being explained: its state, its loads and the names of its degrees of freedom."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from interpreter.arrays import Floats, Ints, times
from interpreter.elements.base import Element
from interpreter.elements.batch import Batch, LocalView
from interpreter.elements.nodes import RZ
from interpreter.solver.analysis import Analysis
from interpreter.solver.equations.loading import Loading, case_sets, pattern_sets
from interpreter.solver.state import State

MOST_ELEMENTS = 25
MOST_DOFS = 48
ROUND_OFF = 1e-12


def cleaned(values: Floats, scale: Floats | float) -> Floats:
    """Without what is only round-off in quantities of that size."""
    return np.where(np.abs(values) <= ROUND_OFF * scale, 0.0, values)


def has_local_axes(batch: Batch[Any]) -> bool:
    """A degree of freedom with no meaning in space, such as a node's second in one dimension, cannot be turned."""
    return max(batch.directions) <= RZ


class Part(NamedTuple):
    """One element. `stiffness` and `fixed_end_forces` are in global axes."""

    element: Element
    batch: Batch[Any]
    row: int
    dofs: Ints
    local: LocalView
    stiffness: Floats
    fixed_end_forces: Floats

    @property
    def is_turned(self) -> bool:
        T = self.local.transformation
        return T.shape[0] != T.shape[1] or not np.allclose(T, np.eye(len(T)), rtol=0, atol=1e-14)

    def to_local(self, forces: Floats) -> Floats:
        """The inverse of Tᵀ, which rigid offsets keep from being T."""
        T = self.local.transformation
        local = np.linalg.lstsq(T.T, forces)[0]
        return cleaned(local.astype(float), np.abs(forces).max() / 100)


class Working:
    """If the last analysis does not answer for this model and case, all work is done on a state of its own."""

    def __init__(self, analysis: Analysis, warn: Callable[[str], None], case: str | None, in_full: bool) -> None:
        self._analysis, self._warn = analysis, warn
        state = analysis.state
        self.domain = domain = state.domain
        if case is None and state.applied.case in (*domain.cases, *domain.combinations):
            case = state.applied.case
        if case is None and not domain.patterns:
            case = next((name for name in domain.cases if name not in domain.ranges), None)
        self.case = case
        self.is_current = state.is_analysed and not state.is_outdated and case == state.applied.case
        if self.is_current:
            self.state, self.loading, self.factors = state, state.loading, state.applied.factors
        else:
            sets = pattern_sets(domain) if case is None else case_sets(domain, case)
            self.state = self._start()
            self.loading = Loading(self.state.structure, sets)
            self.factors = self.loading.factors(1.0)
        self.structure, self.system = self.state.structure, self.state.system
        self.dofs, self.constraints = self.structure.dofs, self.system.constraints
        self.is_large = not in_full and (len(domain.elements) > MOST_ELEMENTS or self.dofs.size > MOST_DOFS)
        # No degree of freedom follows another, so the equations can simply be partitioned.
        self.is_partitioned = len(self.constraints.C.rows) == self.constraints.size
        self.restrained: Ints = np.flatnonzero(self.constraints.unknown_of < 0)

    def _start(self) -> State:
        """A copy of the state from which `analyze` would start."""
        analysis, state = self._analysis, State(self.domain, self._warn)
        state.restore((analysis.baseline or analysis.state.checkpoint())._replace(structure=None))
        state.choose_order(analysis.state.is_second_order)
        return state

    @cached_property
    def solved(self) -> State:
        """Raises StepFailure if there is no solution."""
        if self.is_current:
            return self.state
        side = Analysis(self._start(), lambda note: None, lambda: None)
        side.settings.handler = self._analysis.settings.handler
        side.solve(case=self.case, record=False, second_order=self.state.is_second_order)
        return side.state

    def label(self, dof: int) -> str:
        return "{} {}".format(*self.dofs.label(dof))

    def labels(self, dofs: Iterable[int]) -> list[str]:
        return [self.label(dof) for dof in dofs]

    def local_labels(self, part: Part) -> list[str]:
        size = len(part.local.stiffness)
        if size != len(part.dofs):
            return [f"{number + 1}'" for number in range(size)]
        return [label + "'" * part.is_turned for label in self.labels(part.dofs)]

    @cached_property
    def code_numbers(self) -> Ints:
        """From 1: the solver's unknowns in its order, and then the rest."""
        return np.argsort(np.concatenate([self.constraints.free, self.restrained])) + 1

    @cached_property
    def stiffnesses(self) -> list[Floats]:
        return [matrices for _, matrices in self.system.blocks()]

    @cached_property
    def locked_in(self) -> list[Floats]:
        """For each batch, the forces at zero displacement of elements that were added to a deformed model."""
        structure = self.structure
        births = [structure.displacement.trial[b.dofs] - structure.felt_by(b) for b in structure.batches]
        return [-times(k, birth) for k, birth in zip(self.stiffnesses, births, strict=True)]

    @cached_property
    def fixed_end_forces(self) -> list[Floats]:
        """For each batch, the end forces while all nodes are held at zero."""
        parts = zip(self.structure.batches, self.loading.fixed_end_forces(self.factors), self.locked_in, strict=True)
        return [
            loaded + locked * batch.linear - (0.0 if batch.standing_loads is None else batch.standing_loads)
            for batch, loaded, locked in parts
        ]

    @cached_property
    def nodal_loads(self) -> Floats:
        return np.asarray(np.dot(self.factors, self.loading.nodal))

    @cached_property
    def load_sizes(self) -> Floats:
        """At each degree of freedom, the size of the terms that add up to its load."""
        held = [np.abs(forces) for forces in self.fixed_end_forces]
        return self.like_sizes(np.abs(self.nodal_loads) + self.structure.assemble(held))

    @cached_property
    def loads(self) -> Floats:
        """F: the nodal loads less the fixed-end forces."""
        return self.nodal_loads - self.structure.assemble(self.fixed_end_forces)

    def like_sizes(self, forces: Floats) -> Floats:
        """The largest of these forces and moments, in the units of each degree of freedom."""
        lever = np.where(self.dofs.is_rotation, self.dofs.extent, 1.0)
        return np.asarray(np.abs(forces / lever).max(initial=0.0) * lever)

    @cached_property
    def displacements(self) -> Floats:
        u = self.solved.structure.displacement.trial
        lever = np.where(self.dofs.is_rotation, self.dofs.extent, 1.0)
        return cleaned(u, np.abs(u * lever).max(initial=0.0) / lever / 100)

    @cached_property
    def force_sizes(self) -> Floats:
        """At each degree of freedom, the size against which a force in the solution is round-off."""
        u, batches = np.abs(self.displacements), self.structure.batches
        terms = [times(np.abs(k), u[batch.dofs]) for batch, k in zip(batches, self.stiffnesses, strict=True)]
        return self.load_sizes + self.like_sizes(self.structure.assemble(terms)) / 1000

    def part(self, tag: int) -> Part:
        batch, row = self.structure.places[tag]
        number, dofs = self.structure.batches.index(batch), batch.dofs[row]
        stiffness, held = self.stiffnesses[number][row], self.fixed_end_forces[number][row]
        local = batch.local_view(row) if has_local_axes(batch) else LocalView(stiffness, np.eye(len(dofs)))
        return Part(batch.elements[row], batch, row, dofs, local, stiffness, held)

    def parts(self) -> list[Part]:
        return [self.part(tag) for tag in sorted(self.domain.elements)]
