"""What every batch of elements provides."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import ClassVar, Generic, NamedTuple, TypeVar

import numpy as np

from interpreter.arrays import Flags, Floats, Ints, times
from interpreter.compiled import Operation, run_once
from interpreter.compiled.operations import (
    scaled,
)
from interpreter.compiled.terms import Terms, side_by_side, summed_by, terms_of
from interpreter.elements.base import Element, ElementLoad, FactoredLoads, TagOf
from interpreter.elements.nodes import force_name
from interpreter.elements.shell_results import ShellResults
from interpreter.elements.stress_field import StressField
from interpreter.elements.wording import joined, spaced
from interpreter.history import Rows


class Response(NamedTuple):
    """A result of some elements: the names of its columns, and a reader of (elements, columns)."""

    names: Sequence[str]
    read: Callable[[], Floats]


def stacked(readings: Sequence[tuple[Sequence[str], Callable[[], Floats]] | None]) -> Response | None:
    """One response from the names and the reader of each element in turn."""
    readers = [reading[1] for reading in readings if reading]
    if not readings[0] or len(readers) < len(readings):
        return None
    together = summed_by(
        lambda: side_by_side([*map(terms_of, readers)]), lambda: np.array([each() for each in readers])
    )
    return Response(readings[0][0], together)


class DampingForces(NamedTuple):
    """Those of -damp, in place: as the batch's `damped_forces` are, and at the ends, (elements, m)."""

    inner: Floats
    at_ends: Floats


class LocalView(NamedTuple):
    """One element as a textbook sets it out: its stiffness in global axes is Tᵀ k T."""

    stiffness: Floats
    transformation: Floats


class SpringResults(NamedTuple):
    """Along or about the directions of each element's `line().acts_in`: (elements, springs) each."""

    forces: Floats
    deformations: Floats


class BarResults(NamedTuple):
    """(elements,) each. Under a load along a bar, they are its mean values."""

    area: Floats
    force: Floats
    stress: Floats


class Inextensible(NamedTuple):
    """The members of a batch that do not stretch."""

    rows: Ints
    # Each one's stretch is this, (members, m), times its displacements.
    stretching: Floats
    length: Floats
    # The forces of their constraints, which the solver sets, for all rows of the batch.
    tension: Floats
    # What heat and misfit add to their lengths, from the batch's gathered loads.
    free_stretch: Callable[[Floats | None], Floats]


def spent(tangent: Floats, initial: Floats) -> Flags:
    now, first = (np.diagonal(matrices, axis1=1, axis2=2) for matrices in (tangent, initial))
    return np.asarray(((first > 0) & (now <= 1e-6 * first)).any(axis=1))


E = TypeVar("E", bound=Element)


class Batch(ABC, Generic[E]):
    """All the elements of one kind. With m degrees of freedom each, vectors are (elements, m), in global axes.

    The trial state is in arrays that stay in place, so that a program can work on them.
    Whatever must outlast a failed step or an edit of the model is kept in stores of `rows`.
    """

    # The stiffness never changes.
    linear = True
    # Its tangent and its damping matrix are symmetric, so the solver may keep one triangle of them.
    symmetric = True
    # The initial stiffness turns with the elements, so it is not a constant matrix.
    initial_stiffness_turns = False
    # The elements' `ties` are to be asked for again before each step.
    ties_turn = False
    # No two tangents are alike, so a factorisation is never worth keeping.
    tangent_always_changes = False
    # The equivalent of the loads that are part of the elements and act from the start, (elements, m).
    standing_loads: Floats | None = None
    # Its lumped masses are negative at some nodes, by its method and by no mistake of the script's.
    has_negative_masses = False
    # Some material's stress depends on its strain rate.
    feels_rate = False
    # The forces of -damp, if some element has it.
    damping_forces: DampingForces | None = None
    # As in OpenSees, those count in its end forces and in all reactions, and not only among the forces of motion.
    counts_damping = False
    # Its forces are reactions.
    is_support = False
    # Other words for a response, and the responses by their usual words.
    synonyms: ClassVar[dict[str, str]] = {
        **dict.fromkeys(("force", "forces", "globalForces"), "globalForce"),
        **dict.fromkeys(("dampingForces", "dampingForce", "RayleighForces"), "rayleighForces"),
    }

    def __init__(self, elements: Sequence[E], coordinates: Floats, dofs: Ints, rows: Rows) -> None:
        """`coordinates` is (elements, nodes, 3), and `dofs` gives the model's number for each degree of freedom."""
        self.elements = elements
        self.directions = elements[0].directions
        self.coordinates = coordinates
        self.dofs = dofs
        self.rows = rows
        # The trial motion of their nodes. The velocities are kept up only if some material feels its strain rate.
        self.displacements: Floats = np.zeros(dofs.shape)
        self.velocities: Floats = np.zeros(dofs.shape)
        # The gathered loads that act, once any have.
        self.loads: Floats | None = None
        # The same loads one by one, by tag.
        self.present_loads: Callable[[], Mapping[int, FactoredLoads]] = dict
        # What the nodes exert on the elements, in the trial state.
        self.forces: Floats = np.zeros(dofs.shape)
        # The elements' mass times the ground's acceleration, which OpenSees counts in their global forces.
        self.ground_inertia: Callable[[], Floats] | None = None
        # The Rayleigh damping forces of some rows. The structure that holds the batch knows them.
        self.rayleigh_forces: Callable[[Ints], Floats] = lambda rows: np.zeros(dofs[rows].shape)

    @property
    def is_elastic(self) -> bool:
        """Its forces do not depend on the path, so it can take its loads at one leap."""
        return self.linear

    @abstractmethod
    def update_operations(self, dt: Floats) -> list[Operation]:
        """What sets the trial state and `forces`, from the `displacements`, `velocities` and `loads`."""

    @abstractmethod
    def initial_stiffness(self) -> Floats:
        """(elements, m, m), before any load."""

    def initial_stiffness_operations(self, out: Floats) -> list[Operation]:
        """What writes the initial stiffness in the trial position, (elements, m, m)."""
        return [scaled(out, self.initial_stiffness())]

    def tangent_operations(self, out: Floats) -> list[Operation]:
        """What writes the tangent, (elements, m, m)."""
        return [scaled(out, self.initial_stiffness())]

    def stiffness(self) -> Floats:
        return self.initial_stiffness() if self.linear else self._matrices(self.tangent_operations)

    def mass(self) -> Floats | None:
        """(elements, m, m), unless none has any."""
        return None

    def damping_operations(self, out: Floats) -> list[Operation]:
        """What writes the change of `forces` with the velocities, (elements, m, m), if the batch `feels_rate`."""
        raise NotImplementedError

    def damping(self) -> Floats | None:
        return self._matrices(self.damping_operations) if self.feels_rate else None

    @cached_property
    def damped_forces(self) -> Floats:
        """(elements, k), in place: the forces that -damp follows. They should not change in a rigid motion."""
        return self.forces

    def damped_force_operations(self) -> list[Operation]:
        """What brings those up to date, if an update does not."""
        return []

    def damping_end_force_operations(self, damping: Floats, out: Floats) -> list[Operation]:
        """What writes the end forces, (elements, m), for a `damping` that acts as the `damped_forces` do."""
        return [scaled(out, damping)]

    def _matrices(self, writing: Callable[[Floats], list[Operation]]) -> Floats:
        matrices = np.empty((*self.dofs.shape, self.dofs.shape[1]))
        run_once(writing(matrices))
        return matrices

    def lost_stiffness(self) -> Flags:
        """Which elements no longer resist some deformation that they did at first."""
        return spent(self.stiffness(), self.initial_stiffness())

    def deformation_modes(self) -> Floats:
        """(elements, k, m): the deformations that the elements resist. A row of zeros stands for a release."""
        return self.initial_stiffness()

    def basic_system(self) -> tuple[Floats, Floats]:
        """Deformations from displacements, (elements, k, m), and the stiffness against them, (elements, k, k)."""
        raise NotImplementedError

    def axial_forces(self) -> Floats:
        """(elements,): the tension that stiffens a member as it turns, where no load acts along it."""
        return np.zeros(len(self.elements))

    def gather_loads(self, loads: Sequence[tuple[int, ElementLoad]]) -> Floats:
        """Loads, each with its element's row, as an array that can be scaled and added to others like it."""
        raise NotImplementedError

    def apply_loads(self, gathered: Floats | None) -> bool:
        """Set the loads that the next update will feel. True if they are the first, which changes its operations."""
        if self.loads is not None:
            self.loads[...] = 0.0 if gathered is None else gathered
        elif gathered is not None:
            self.loads = np.array(gathered, order="C")
            return True
        return False

    def fixed_end_forces(self, gathered: Floats) -> Floats:
        """What these loads add to `forces` while the nodes are held."""
        raise NotImplementedError

    def renew_axial_forces(self) -> None:
        """After a correction in second order: let the present ones act in the next update."""

    def inextensible(self) -> Inextensible | None:
        return None

    def ground_forces(self) -> tuple[Floats, Floats] | None:
        """On a foundation: the loads that pass straight to it, and all that it exerts, as end forces."""
        return None

    def stress_field(self, rows: Ints) -> StressField | None:
        """Of some elements, if they are a continuum. It gives them `show stresses` and `plot stress`."""
        return None

    def shell_results(self, rows: Ints) -> ShellResults | None:
        """Of some elements, if they are shells."""
        return None

    def local_view(self, row: int) -> LocalView:
        return LocalView(self.stiffness()[row], np.eye(self.dofs.shape[1]))

    def strain_energy(self, displacements: Floats) -> Floats:
        """(elements,), for elastic behaviour."""
        return np.asarray((displacements * times(self.stiffness(), displacements)).sum(axis=1) / 2)

    def energy(self, displacements: Floats, loads: Mapping[int, FactoredLoads]) -> tuple[float, float]:
        """The strain energy of all, and the work of the loads on them, which are given by tag."""
        return float(self.strain_energy(displacements).sum()), 0.0

    def plastic_rotations(self) -> Floats | None:
        """(elements, 2): how far unloading would leave each end turned, if they can yield in bending."""
        return None

    def spring_results(self) -> SpringResults | None:
        return None

    def bar_results(self) -> BarResults | None:
        return None

    def printout(self, row: int, flag: int, tag_of: TagOf) -> Iterator[str]:
        """The lines of `print` for one element."""
        element = self.elements[row]
        yield f"\n{element.class_name}: {element.tag}\n\tConnected Nodes: {joined(element.nodes)}"
        for name, value in element.properties().items():
            yield f"\t{name}: {value if isinstance(value, str) else format(value, 'g')}"
        yield f"\tResisting Force: {spaced(self.forces[row])}"

    def response(self, rows: Ints, words: Sequence[str]) -> Response | None:
        """A result of some of the elements, named by a script's words. None if they have no such result."""
        return self.responses(rows).get(self.synonyms.get(words[0], words[0])) if words else None

    def responses(self, rows: Ints) -> dict[str, Response]:
        """The results that one word names."""

        damping = self.damping_forces if self.counts_damping else None

        def global_forces() -> Floats:
            forces = self.forces if self.ground_inertia is None else self.forces + self.ground_inertia()
            return forces.take(rows, 0) + damping.at_ends[rows] if damping else forces.take(rows, 0)

        reader = summed_by(
            lambda: None if self.ground_inertia or damping else Terms.of(self.forces, rows), global_forces
        )
        return {"globalForce": Response(self.end_names(force_name), reader)}

    def damping_response(self, rows: Ints) -> Response:
        return Response(self.end_names(force_name), lambda: self.rayleigh_forces(rows))

    def end_names(self, name_of: Callable[[int], str]) -> list[str]:
        ends = enumerate(self.elements[0].node_directions, 1)
        return [f"{name_of(direction)}_{end}" for end, directions in ends for direction in directions]
