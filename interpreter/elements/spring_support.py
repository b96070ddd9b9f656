"""Springs between a node and the ground. They belong to the supports, so a script knows them by no tag."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from copy import copy
from dataclasses import dataclass

import numpy as np

from interpreter.arrays import Floats, Ints
from interpreter.compiled import Operation
from interpreter.compiled.operations import product
from interpreter.elements.base import Element
from interpreter.elements.batch import Batch
from interpreter.history import Rows


@dataclass(slots=True, eq=False, repr=False)
class SpringSupport(Element):
    # One for each degree of freedom of its node, in global axes.
    stiffnesses: tuple[float, ...]

    @property
    def type_name(self) -> str:
        return "springSupport"

    @property
    def takes_rayleigh(self) -> bool:
        return False

    def batch_type(self) -> type[SpringSupportBatch]:
        return SpringSupportBatch


def without_springs(supports: Sequence[SpringSupport], is_removed: Callable[[int, int], bool]) -> list[SpringSupport]:
    """`is_removed` is asked of a node's tag and the index of a degree of freedom."""
    kept = []
    for support in supports:
        left = tuple(k * (not is_removed(support.nodes[0].tag, dof)) for dof, k in enumerate(support.stiffnesses))
        if left != support.stiffnesses:
            support = copy(support)
            support.stiffnesses = left
        kept += [support] * any(left)
    return kept


class SpringSupportBatch(Batch[SpringSupport]):
    is_support = True

    def __init__(self, elements: Sequence[SpringSupport], coordinates: Floats, dofs: Ints, rows: Rows) -> None:
        super().__init__(elements, coordinates, dofs, rows)
        self._stiffness: Floats = np.array([np.diag(spring.stiffnesses) for spring in elements], dtype=float)

    def update_operations(self, dt: Floats) -> list[Operation]:
        return [product(self.forces, self._stiffness, self.displacements)]

    def initial_stiffness(self) -> Floats:
        return self._stiffness.copy()

    def basic_system(self) -> tuple[Floats, Floats]:
        return np.tile(np.eye(self.dofs.shape[1]), (len(self.elements), 1, 1)), self._stiffness
