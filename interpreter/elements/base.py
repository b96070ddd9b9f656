"""What every element and every batch of elements provides."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from inspect import Parameter
from typing import TYPE_CHECKING, Any, ClassVar, Generic, NamedTuple, TypeAlias, TypeVar

import numpy as np

from dsl.source import Site
from interpreter.arrays import Flags, Floats, Ints, times
from interpreter.compiled import Operation, run_once
from interpreter.compiled.operations import (
    scaled,
)
from interpreter.compiled.terms import Terms, side_by_side, summed_by, terms_of
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.exporter import Exporter, Level
from interpreter.declaration.fields import label_of, parameters_of, words_of
from interpreter.declaration.records import Record, records_among
from interpreter.elements.differences import Circumstances, Differing
from interpreter.elements.nodes import Directions, Node, force_name, shared_directions
from interpreter.elements.shell_results import ShellResults
from interpreter.elements.stress_field import StressField
from interpreter.elements.topology import POINT, Line, Surface, Topology
from interpreter.elements.wording import joined, spaced
from interpreter.errors import ModelError
from interpreter.history import Rows
from interpreter.materials.nd.base import Formulation, NDMaterial

if TYPE_CHECKING:
    from builtins import property as default_property
else:

    def default_property(method):
        """A constant that a subclass may replace with a property. It saves a call for each element."""
        return method(None)


# The tag of a material, section or transformation, or None for one that an element made for itself.
TagOf: TypeAlias = Callable[[object], int | None]


class ElementLoad:
    """A load on an element. `name` is the script's word for its type."""

    name: ClassVar[str]


FactoredLoads: TypeAlias = Sequence[tuple[float, ElementLoad]]


class OwnTie(NamedTuple):
    """A constraint that is part of an element."""

    # A node's tag, the index of a degree of freedom, and a coefficient. They sum to zero, and the first one follows.
    terms: tuple[tuple[int, int, float], ...]
    # What must be added to their sum, where steps along tangents have drifted from a circle.
    lack: float = 0.0


@dataclass(slots=True, eq=False, repr=False)
class Element(ABC):
    """What the script said of one element. Outputs learn what it is from these methods, and never from its class."""

    tag: int
    nodes: tuple[Node, ...]
    # The leading directions of each of its nodes, which it uses.
    directions: Directions
    site: Site | None = field(default=None, init=False)
    serial: int = field(default=0, init=False)

    topology: ClassVar[Topology] = POINT
    # OpenSees' number for each `class_name` that the type has.
    class_tags: ClassVar[dict[str, int]] = {}
    # A member has results along its length (see `members`). It is a bar, unless it bends.
    is_member: ClassVar[bool] = False
    bends: ClassVar[bool] = False
    # What makes `rayleigh` damp it, if it is not damped at first. It is empty if nothing does.
    rayleigh_option: ClassVar[str] = "-doRayleigh 1"

    @classmethod
    def directions_for(cls, nodes: Sequence[Node]) -> Directions:
        """The `directions` of an element on these nodes."""
        first = nodes[0].directions
        for node in nodes:
            if node.directions is not first:
                return min((shared_directions(nodes[0], node) for node in nodes), key=len)
        return first

    @property
    def node_directions(self) -> tuple[Directions, ...]:
        """Those that it uses at each node. They may differ, as in a joint, but are the same throughout a batch."""
        return (self.directions,) * len(self.nodes)

    @default_property
    def inner_nodes(self) -> Sequence[Node]:
        """Those of its nodes that come and go with it."""
        return ()

    def ties(self, moved: Sequence[float] = ()) -> Iterable[OwnTie]:
        """Those that come and go with it. If its batch says that `ties_turn`, it is told its nodes' displacements."""
        return ()

    @property
    def type_name(self) -> str:
        """Its type, as a script spells it."""
        return type(self).__name__

    @property
    def is_extension(self) -> bool:
        """Whether OpenSees has no such type."""
        return False

    @property
    def class_name(self) -> str:
        """What OpenSees calls it in eleType, print and XML files."""
        return type(self).__name__

    @default_property
    def variant(self) -> Hashable:
        """Elements of one class share a batch if this and their directions are the same."""
        return None

    @abstractmethod
    def batch_type(self) -> type[Batch[Any]]: ...

    @classmethod
    def gather_in_second_order(cls, elements: Sequence[Any], coordinates: Floats, dofs: Ints, rows: Rows) -> Batch[Any]:
        """The batch of these elements for `analyze -secondOrder`."""
        batch: Batch[Any] = elements[0].batch_type()(elements, coordinates, dofs, rows)
        return batch

    @default_property
    def takes_deformed_shape(self) -> bool:
        """Added to a deformed model, it gets its length and axes from where its nodes then are, as in OpenSees."""
        return False

    @property
    def takes_rayleigh(self) -> bool:
        """Whether `rayleigh` damps it. Those with a -doRayleigh option keep that in a field `rayleigh`."""
        return bool(getattr(self, "rayleigh", True))

    def line(self) -> Line:
        """More about it, if its topology is a `LINE`."""
        return Line()

    def surface(self) -> Surface | None:
        """More about it, if it is a shell."""
        return None

    def surface_axes(self) -> Floats:
        """The local x, y and z of a shell before it moves, as rows."""
        raise NotImplementedError

    @classmethod
    def parameters(cls) -> list[Parameter]:
        """Its own fields, which are the arguments that follow its nodes."""
        return parameters_of(cls, skipped=3)

    def properties(self) -> dict[str, float | str]:
        """Its constants by their usual symbols, for tables."""
        values = {label_of(each.name): getattr(self, each.name) for each in self.parameters()}
        return {name: _shown(value) for name, value in values.items() if value is not None}

    def made_of(self) -> Iterable[Record]:
        """Its materials and sections."""
        return records_among(getattr(self, each.name) for each in self.parameters())

    def json(self, tag_of: TagOf) -> dict[str, Any]:
        """Its entry in `print -JSON`, after its name, type and nodes."""
        return {name: value for name, value in self.properties().items() if value not in (np.inf, -np.inf)}

    def words(self, script: Exporter) -> Iterable[Any]:
        """For `export`: its type, and what follows its nodes. Records stand for their tags, and tuples for items."""
        if self.is_extension:
            script.remark(Level.GAP, f"OpenSees has no element {self.type_name}", "element", self.tag)
        return self.type_name, *words_of(self, self.parameters())

    def exported_nodes(self, script: Exporter) -> Sequence[Node]:
        """In the order that OpenSees needs."""
        return self.nodes

    def export_load(self, script: Exporter, load: ElementLoad) -> bool:
        """Write a load on it. If it does not, the load's equivalent is put on its nodes."""
        return False

    def linearised(self) -> Element | None:
        """The same with linear geometry, for `buckling` and `collapse`, if its batch gives a `basic_system`."""
        return None

    @classmethod
    def differences_among(cls, elements: Sequence[Any], analysis: Circumstances) -> Differing:
        """Where OpenSees would give other numbers, for some elements of one `type_name`."""
        yield from ()

    def response_difference(self, words: Sequence[str]) -> Difference | None:
        """If OpenSees gives other numbers for this response."""
        return None

    def check(self, builder: Builder) -> None:  # noqa: B027  (most arguments need no more than their kinds)
        """Refuse arguments that make no sense, and warn of doubtful ones. A command made from its fields calls it."""

    def check_shape(self) -> None:  # noqa: B027  (any shape will do for some)
        """Raise an error if the nodes do not make a sound element."""

    def nd_materials(self) -> Sequence[tuple[NDMaterial, Formulation]]:
        """Its multiaxial materials, each with the formulation in which it uses that."""
        return ()

    def own_loads(self) -> Sequence[ElementLoad]:
        """Those that are part of its command, and act from the start."""
        return ()

    @property
    def has_body_force(self) -> bool:
        """A -selfWeight load then scales that force, and not its mass."""
        return False

    def with_weight_in_pattern(self) -> Element:
        """What takes its place once a pattern scales its own body force, if it has one."""
        return self

    def with_pressure_in_pattern(self) -> Element:
        """What takes its place once a pattern scales its own pressure, if it has one."""
        return self

    def as_read(self, load: ElementLoad) -> ElementLoad:
        """The load that a script's words mean on it, if that is not the usual one."""
        return load

    def ignores(self, load: ElementLoad) -> str:
        """Why the element passes over this load, if it is one of OpenSees' and does so there."""
        return ""

    def differences_under(self, load: ElementLoad) -> Iterable[Difference]:
        """Those from OpenSees that only this type meets under that load."""
        return ()

    def check_load(self, load: ElementLoad) -> None:
        """Raise an error if the element cannot carry this load."""
        raise ModelError(f"element {self.tag} is a {self.type_name}, which takes no {load.name} load")


def _shown(value: Any) -> Any:
    if isinstance(value, tuple):
        return " ".join(f"{item:g}" if isinstance(item, float) else str(_shown(item)) for item in value)
    return value.tag if isinstance(value, Record | Node) else int(value) if isinstance(value, bool) else value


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
        return self._matrices(self.tangent_operations)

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
