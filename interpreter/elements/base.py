"""What every element provides."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from inspect import Parameter
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, TypeAlias

import numpy as np

from dsl.source import Site
from interpreter.arrays import Floats, Ints
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.exporter import Exporter, Level
from interpreter.declaration.fields import label_of, parameters_of, words_of
from interpreter.declaration.records import Record, records_among
from interpreter.elements.differences import Circumstances, Differing
from interpreter.elements.nodes import Directions, Node, shared_directions
from interpreter.elements.topology import POINT, Line, Surface, Topology
from interpreter.errors import ModelError
from interpreter.history import Rows
from interpreter.materials.nd.base import Formulation, NDMaterial

if TYPE_CHECKING:
    from builtins import property as default_property

    from interpreter.elements.batch import Batch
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
