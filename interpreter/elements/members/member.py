"""What trusses and frames share: two ends, a length, and results along the way."""

from __future__ import annotations

import math
from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from interpreter.arrays import Floats, Ints
from interpreter.elements.base import Batch, Element, ElementLoad
from interpreter.elements.members.diagrams import Diagrams
from interpreter.elements.members.geometry import LOCAL_FORCES
from interpreter.elements.members.member_loads import MemberLoad, SelfWeight, Temperature
from interpreter.errors import ModelError


@dataclass(slots=True, eq=False, repr=False)
class Member(Element):
    """`mass` is per unit length, `alpha` the coefficient of expansion, and `depth` that between the heated faces."""

    mass: float = field(default=0.0, kw_only=True)
    consistent_mass: bool = field(default=False, kw_only=True)
    alpha: float = field(default=0.0, kw_only=True)
    depth: float = field(default=0.0, kw_only=True)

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


class MemberBatch(Batch[M]):
    length: Floats

    @abstractmethod
    def local_forces(self, rows: Ints) -> Floats:
        """What the nodes exert on the ends of some members, in local axes."""

    @abstractmethod
    def diagrams(self, row: int, displacements: Floats, loads: Sequence[tuple[float, ElementLoad]]) -> Diagrams:
        """The results along one member, from its nodes' displacements and its loads, each with its factor."""

    def local_names(self) -> list[str]:
        return self.end_names(lambda direction: LOCAL_FORCES[direction] if direction < 6 else "F")
