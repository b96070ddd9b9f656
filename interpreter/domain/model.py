"""The Domain: everything that a script has defined."""

from __future__ import annotations

from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass
from itertools import count
from typing import TYPE_CHECKING, Any, TypeVar

from dsl.source import Site
from interpreter.domain.constraints import Tie
from interpreter.domain.damping.base import Damping
from interpreter.domain.patterns import Loads, Pattern
from interpreter.domain.ranges import Range
from interpreter.domain.series import TimeSeries
from interpreter.elements.base import Element
from interpreter.elements.frame.integration import Integration
from interpreter.elements.frame.transformations.linear import Transformation
from interpreter.elements.nodes import Directions, Node
from interpreter.errors import ModelError, TagError, tag_ranges
from interpreter.materials.friction.base import FrictionModel
from interpreter.materials.nd.base import NDMaterial
from interpreter.materials.uniaxial.base import Uniaxial
from interpreter.sections.base import Section

if TYPE_CHECKING:
    from interpreter.declaration.dimensions import Units
    from interpreter.elements.spring_support import SpringSupport

T = TypeVar("T")
# A pattern's key is its tag. The implicit patterns, for loads given outside any, have names.
PatternKey = int | str


class Table(dict[int, T]):
    """Things of one kind, by tag."""

    def __init__(self, noun: str) -> None:
        super().__init__()
        self.noun = noun
        # Tags that may be defined once more.
        self.replaceable: frozenset[int] = frozenset()

    def __missing__(self, tag: int) -> T:
        raise TagError(f"{self.noun} {tag} does not exist", self.so_far(), self.noun, tag, is_missing=True)

    def so_far(self) -> str:
        plural = self.noun if self.noun.endswith("s") else f"{self.noun}s"
        return f"The {plural} so far are {tag_ranges(self)}." if self else f"There are no {plural} so far."

    def clash(self, tag: int) -> ModelError:
        cause, remedy = f"{self.noun} {tag} already exists", "Give it another tag, or start with `wipe`."
        if site := getattr(self[tag], "site", None):
            return ModelError(f"{cause}, from {site}", remedy)
        return TagError(cause, remedy, self.noun, tag, is_missing=False)

    def add(self, tag: int, item: T) -> None:
        if tag in self.replaceable:
            self.replaceable -= {tag}
        elif tag in self:
            raise self.clash(tag)
        self[tag] = item


@dataclass(frozen=True)
class Region:
    nodes: tuple[int, ...]
    elements: tuple[int, ...]


@dataclass(frozen=True)
class Rayleigh:
    """α, β, β0 and βc for the nodes and elements that existed at a revision: all of them, or those of a region."""

    factors: tuple[float, float, float, float]
    revision: int
    region: Region | None = None
    site: Site | None = None


class Domain:
    """Change it through its methods, or call `changed`, so that the solver gathers it again."""

    def __init__(self) -> None:
        # Those of the nodes to come. Empty until a `model` or the first node.
        self.ndm = 0
        self.directions: Directions = ()
        self.nodes = Table[Node]("node")
        self.elements = Table[Element]("element")
        self.materials = Table[Uniaxial]("uniaxialMaterial")
        self.solid_materials = Table[NDMaterial]("nDMaterial")
        self.friction_models = Table[FrictionModel]("frictionModel")
        self.dampings = Table[Damping]("damping")
        self.sections = Table[Section]("section")
        self.transformations = Table[Transformation]("geomTransf")
        self.integrations = Table[Integration]("beamIntegration")
        self.series = Table[TimeSeries]("timeSeries")
        self.regions = Table[Region]("region")
        self.meshes = Table[Region]("mesh")
        self.parameters = Table[Any]("parameter")
        self.masses: dict[int, tuple[float, ...]] = {}
        # For each (node, dof) that is held: the angle of its support's axes, in degrees.
        self.supports: dict[tuple[int, int], float] = {}
        self.spring_supports: list[SpringSupport] = []
        self.damping: list[Rayleigh] = []
        # What -damp has given to elements, by their tags.
        self.element_damping: dict[int, Damping] = {}
        # The damping ratio of each mode, or one for all.
        self.modal_damping: tuple[float, ...] = ()
        self.ties: list[Tie] = []
        self.patterns: dict[PatternKey, Pattern] = {}
        # The one that takes the loads to come, even after its braces have closed.
        self.current_pattern: PatternKey | None = None
        self.cases: dict[str, Loads] = {}
        # What makes some of the cases have a range.
        self.ranges: dict[str, Range] = {}
        self.combinations: dict[str, dict[str, float]] = {}
        # Their names, as `units` or `defaultUnits` gave them.
        self.units = dict.fromkeys(("force", "length", "time", "temperature"), "")
        self.unit_system: Units | None = None
        # Copies share the counter, so no two states of a model get the same number.
        self._numbers = count(1)
        self.structure_revision = self.load_revision = self.revision = 0

    def changed(self, *, structure: bool = False, loads: bool = False) -> None:
        self.revision = next(self._numbers)
        if structure:
            self.structure_revision = self.revision
        if structure or loads:
            self.load_revision = self.revision

    def table_of(self, family: str) -> Table[Any]:
        """Of what a command, such as "section", defines."""
        return next(each for each in vars(self).values() if isinstance(each, Table) and each.noun == family)

    def define(self, table: Table[T], tag: int, item: T) -> None:
        """Add something that does nothing until an element or a pattern uses it."""
        table.add(tag, item)
        self.changed()

    def add_node(self, node: Node) -> None:
        if self.nodes.setdefault(node.tag, node) is not node:
            raise self.nodes.clash(node.tag)
        node.serial = self.revision = self.structure_revision = self.load_revision = next(self._numbers)

    def add_element(self, element: Element) -> None:
        element.check_shape()
        if element.inner_nodes and element.tag not in self.elements:
            self._add_parts_of(element)
        if self.elements.setdefault(element.tag, element) is not element:
            raise self.elements.clash(element.tag)
        element.serial = self.revision = self.structure_revision = self.load_revision = next(self._numbers)

    def add_spring_support(self, spring: SpringSupport) -> None:
        self.changed(structure=True)
        spring.serial = self.revision
        self.spring_supports.append(spring)

    def _add_parts_of(self, element: Element) -> None:
        if taken := [node.tag for node in element.inner_nodes if node.tag in self.nodes]:
            cause = f"element {element.tag} makes node {taken[0]} itself, and there is one already"
            raise ModelError(cause, "Give it a tag that no node has.")
        for node in element.inner_nodes:
            node.site = element.site or node.site
            self.add_node(node)
        self.ties += [Tie(t.terms, element.type_name, self.revision, element.site, element.tag) for t in element.ties()]

    def replace_node(self, node: Node) -> None:
        """Put another record in a node's place. It and its elements keep their state."""
        users = [copy(e) for e in self.elements.values() if any(old.tag == node.tag for old in e.nodes)]
        for element in users:
            element.nodes = tuple(node if old.tag == node.tag else old for old in element.nodes)
            element.check_shape()
        self.nodes[node.tag] = node
        self.elements.update({element.tag: element for element in users})
        self.changed(structure=True)

    def nd_materials_in_use(self) -> list[NDMaterial]:
        """The elements' own, and those that these wrap."""
        used = {law: None for element in self.elements.values() for law, _ in element.nd_materials()}
        return [*used, *(part for law in used for part in law.made_of() if isinstance(part, NDMaterial))]

    def all_loads(self) -> Iterator[Loads]:
        for pattern in self.patterns.values():
            yield pattern.loads
            yield pattern.constant_loads
        yield from self.cases.values()

    def remove_element(self, tag: int) -> None:
        """Its loads go with it, and so do its ties, and those of its inner nodes that no other element has joined."""
        for node in self.elements.pop(tag).inner_nodes:
            self.ties = [tie for tie in self.ties if tie.element != tag]
            if not any(node.tag == other.tag for element in self.elements.values() for other in element.nodes):
                self.remove_node(node.tag)
        self.element_damping.pop(tag, None)
        for loads in self.all_loads():
            loads.on_elements = [load for load in loads.on_elements if load.element != tag]
        self.changed(structure=True)

    def remove_node(self, tag: int) -> None:
        """Its mass, supports, ties and loads go with it."""
        users = [e.tag for e in self.elements.values() if any(node.tag == tag for node in e.nodes)]
        if users:
            raise ModelError(f"node {tag} is still used by element {tag_ranges(users)}", "Remove those first.")
        del self.nodes[tag]
        self.masses.pop(tag, None)
        self.spring_supports = [spring for spring in self.spring_supports if spring.nodes[0].tag != tag]
        self.supports = {key: angle for key, angle in self.supports.items() if key[0] != tag}
        self.ties = [tie for tie in self.ties if all(term[0] != tag for term in tie.terms)]
        for loads in self.all_loads():
            loads.nodal = [load for load in loads.nodal if load.node != tag]
            loads.settlements = [settlement for settlement in loads.settlements if settlement.node != tag]
        self.changed(structure=True)

    def case_factors(self, name: str) -> dict[str, float]:
        """The `case_terms` of one that is a single set of loads."""
        if ranged := self.ranges_in(name):
            source = f', from its case "{ranged[0]}",' * (name not in self.ranges)
            raise ModelError(
                f'"{name}" has a range{source} and so no single set of loads or results',
                f"Ask for its extremes, with envelope, show envelope or plot envelope and: -over {name}",
            )
        return {case: factor for case, factor in self.case_terms(name).items() if case not in self.ranges}

    def ranges_in(self, name: str) -> list[str]:
        return [case for case, factor in self.case_terms(name).items() if factor and case in self.ranges]

    def case_terms(self, name: str) -> dict[str, float]:
        """The load cases in a case or a combination, with their factors."""
        if name in self.cases:
            return {name: 1.0}
        if name not in self.combinations:
            known = ", ".join([*self.cases, *self.combinations])
            hint = f"There are: {known}." if known else "Define one with: loadCase name { load ... }"
            raise ModelError(f'there is no load case or combination "{name}"', hint)
        return self.combinations[name]

    def copy(self) -> Domain:
        """The model as it stands. The records themselves never change, so they are shared."""
        other = copy(self)
        for name, value in vars(self).items():
            if isinstance(value, dict | list):
                setattr(other, name, copy(value))
        other.patterns = {key: pattern.copy() for key, pattern in self.patterns.items()}
        other.cases = {name: loads.copy() for name, loads in self.cases.items()}
        return other
