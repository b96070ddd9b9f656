"""The elastic member between two hinge springs, with its own stiffness coefficients (Zareian and Medina, 2010)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from interpreter.arrays import Floats, Ints, times
from interpreter.compiled import Operation
from interpreter.compiled.operations import (
    product,
)
from interpreter.elements.base import ElementLoad
from interpreter.elements.frame.elastic_beam_column import ElasticFrame, ElasticFrameBatch
from interpreter.elements.members.member_loads import Distributed, SelfWeight, Temperature
from interpreter.history import Rows

# The moments at end i, at end j and carried over, for a unit rotation, in units of EI/L.
Coefficients = tuple[float, float, float]
PRISMATIC = (4.0, 4.0, 2.0)


@dataclass(slots=True, eq=False, repr=False)
class ModifiedFrame(ElasticFrame):
    about_z: Coefficients = field(default=PRISMATIC, kw_only=True)
    about_y: Coefficients = field(default=PRISMATIC, kw_only=True)

    @property
    def class_name(self) -> str:
        return self.spelling

    def batch_type(self) -> type[ModifiedFrameBatch]:
        return ModifiedFrameBatch

    def properties(self) -> dict[str, float]:
        planes = {"z": self.about_z, "y": self.about_y} if self.nodes[0].ndm == 3 else {"": self.about_z}
        named = {f"K{n}{axis}": k for axis, own in planes.items() for n, k in zip((11, 33, 44), own, strict=True)}
        return ElasticFrame.properties(self) | named

    def ignores(self, load: ElementLoad) -> str:
        if isinstance(load, Temperature) and not self.alpha:
            return "it has no -alpha"
        if isinstance(load, SelfWeight):
            return "it takes no -selfWeight"
        is_partial = isinstance(load, Distributed) and (load.start, load.end, load.first) != (0, 1, load.last)
        return "it takes no partial or varying load" if is_partial and self.nodes[0].ndm < 3 else ""


class ModifiedFrameBatch(ElasticFrameBatch):
    """As in OpenSees, the fixed-end forces of member loads stay those of a prismatic member."""

    def __init__(self, elements: Sequence[ModifiedFrame], coordinates: Floats, dofs: Ints, rows: Rows) -> None:
        super().__init__(elements, coordinates, dofs, rows)
        self._prismatic = self.basic_stiffness
        scale = np.ones((len(elements), 6, 6))
        ratios = np.array([(element.about_z, element.about_y) for element in elements]) / PRISMATIC
        scale[:, 1:3, 1:3], scale[:, 3:5, 3:5] = ratios[:, :, [[0, 2], [2, 1]]].swapaxes(0, 1)
        kept = self.geometry.basic
        self.basic_stiffness = self.initial_basic_stiffness = self._prismatic * scale[:, kept][:, :, kept]

    def basic_force_operations(self, dt: Floats) -> list[Operation]:
        elastic, free = product(self.basic_forces, self.basic_stiffness, self.deformations), self.free_deformations
        return [elastic] if free is None else [elastic, product(self.basic_forces, -self._prismatic, free, add=True)]

    def fixed_end_forces(self, gathered: Floats) -> Floats:
        return self.held_forces(-times(self._prismatic, gathered[:, self.dofs.shape[1] :]), gathered)
