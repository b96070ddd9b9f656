"""What trusses and frames share: two ends, a length, and results along the way."""

from __future__ import annotations

import math
from abc import abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

import numpy as np

from interpreter.arrays import Floats, Ints
from interpreter.elements.base import Element, ElementLoad, FactoredLoads
from interpreter.elements.batch import Batch
from interpreter.elements.members.diagrams import Diagrams
from interpreter.elements.members.geometry import LOCAL_FORCES
from interpreter.elements.members.member_loads import MemberLoad, SelfWeight, Temperature
from interpreter.elements.topology import LINE
from interpreter.errors import ModelError

if TYPE_CHECKING:
    from interpreter.sections.shapes.shape import Shape
else:
    Shape = object  # a record's annotations are read when it runs, and few models need the class


@dataclass(slots=True, eq=False, repr=False)
class Member(Element):
    """`mass` is per unit length, `alpha` the coefficient of expansion, and `depth` that between the heated faces."""

    mass: float = field(default=0.0, kw_only=True)
    consistent_mass: bool = field(default=False, kw_only=True)
    alpha: float = field(default=0.0, kw_only=True)
    depth: float = field(default=0.0, kw_only=True)
    shape: Shape | None = field(default=None, init=False)
    # The moduli, of E and G, that only stand in, since rigidities were given.
    unit_moduli: str = field(default="", init=False)

    topology = LINE
    is_member = True

    @property
    def stressed_area(self) -> float:
        """0 if its stresses are not known."""
        return self.shape.A if self.shape else 0.0

    def as_given(self, constants: Mapping[str, float]) -> dict[str, float | str]:
        """With its shape, and with rigidities wherever a modulus only stands in."""
        shown: dict[str, float | str] = {"shape": self.shape.name} if self.shape else {}
        for name, value in constants.items():
            modulus = {"A": "E", "Iz": "E", "Iy": "E", "J": "G"}.get(name)
            if name not in [*self.unit_moduli]:
                is_rigidity = modulus is not None and modulus in self.unit_moduli
                shown |= {f"{modulus}{name}": value * constants[str(modulus)]} if is_rigidity else {name: value}
        return shown

    def require_length(self, length: float) -> None:
        if length <= 1e-14 * math.hypot(*self.nodes[0].position):
            i, j = self.nodes
            cause = f"its ends, at node {i.tag} and node {j.tag}, are at the same place"
            raise ModelError(
                f"element {self.tag} has zero length: {cause}", "Move a node, or use a zeroLength element."
            )

    def check_load(self, load: ElementLoad) -> None:
        if not isinstance(load, MemberLoad):
            Element.check_load(self, load)
        if isinstance(load, Temperature) and not self.alpha:
            raise ModelError(f"element {self.tag} has no coefficient of expansion", "Give the element -alpha.")
        if isinstance(load, SelfWeight) and not self.mass:
            raise ModelError(f"element {self.tag} has no mass, so no weight", "Give it a mass per length with -mass.")


M = TypeVar("M", bound=Member)


class Deflected(NamedTuple):
    """What gives the shapes of members between their ends."""

    # What the nodes exert on end i, and 1/EA, 1/EIz, 1/EIy, 1/GJ, 1/GAvy and 1/GAvz: (members, 6) each.
    end_forces: Floats
    compliances: Floats
    # The end slopes from the chord, (members, planes, ends), if the shape is a cubic through them.
    slopes: Floats | None = None
    # Curvature beyond the elastic, as rows of member, channel, position, order and coefficient.
    terms: Floats | None = None


class MemberBatch(Batch[M]):
    """Elements with results along their length. Tables and plots of members read only what is here."""

    length: Floats
    # The axial force acts on the sway of the ends of members that bend.
    is_second_order = False
    # The axial force acts on the deflection between their ends too.
    bows = False

    @property
    def loads_itself(self) -> bool:
        """Its forces can peak between its ends, even with no load on it."""
        return self.bows

    @property
    def bends(self) -> bool:
        return self.elements[0].bends

    @property
    @abstractmethod
    def axes(self) -> Floats:
        """Local x, y and z, (members, 3, 3)."""

    @abstractmethod
    def deflected(self, shape: Floats | None) -> Deflected:
        """In the trial state, or else in a shape, (members, m), with no loads."""

    @abstractmethod
    def local_forces(self, rows: Ints) -> Floats:
        """What the nodes exert on the ends of some members, in local axes."""

    @abstractmethod
    def diagrams(self, row: int, displacements: Floats, loads: FactoredLoads) -> Diagrams:
        """The results along one member, from its nodes' displacements and its loads, each with its factor."""

    def energy(self, displacements: Floats, loads: Mapping[int, FactoredLoads]) -> tuple[float, float]:
        stored, work, in_springs = self.strain_energy(displacements), 0.0, self.spring_energy()
        for row, element in enumerate(self.elements):
            if element.tag in loads:
                along = self.diagrams(row, displacements[row], loads[element.tag])
                stored[row] = along.strain_energy() + in_springs[row]
                work += along.work()
        return float(stored.sum()), work

    def spring_energy(self) -> Floats:
        """What the end springs hold, (members,)."""
        return np.zeros(len(self.elements))

    def local_names(self) -> list[str]:
        return self.end_names(lambda direction: LOCAL_FORCES[direction] if direction < 6 else "F")


def members_of(batch: Batch[Any]) -> MemberBatch[Any] | None:
    return batch if isinstance(batch, MemberBatch) else None
