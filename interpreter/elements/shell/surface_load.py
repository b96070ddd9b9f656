"""A pressure on a face, as an element with no stiffness: SurfaceLoad."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import field
from typing import Self

import numpy as np

from interpreter.arrays import Floats, Ints
from interpreter.compiled import Operation
from interpreter.compiled.operations import scaled
from interpreter.declaration.builder import Builder
from interpreter.declaration.exporter import Exporter
from interpreter.elements.base import Element, ElementLoad, FactoredLoads
from interpreter.elements.batch import Batch
from interpreter.elements.continuum.shapes import BILINEAR
from interpreter.elements.declaring import declared_element
from interpreter.elements.nodes import UX, UY, UZ, Directions, Node
from interpreter.elements.shell.facets import vector_areas
from interpreter.elements.shell.shell import vector_area
from interpreter.elements.shell_loads import SURFACE_EXAMPLE, OwnPressure, Pressure
from interpreter.elements.topology import LOADED_FACE
from interpreter.errors import ModelError
from interpreter.history import Rows


@declared_element("element SurfaceLoad", nodes="i j k l", class_tag=116, dimensions=(3,), example=SURFACE_EXAMPLE)
class SurfaceLoad(Element):
    """A pressure on a face of a brick or on a shell, towards the side from which the nodes run counterclockwise.

    It acts in full from the first step, unless `eleLoad -type -surfaceLoad` puts it in a pattern. It keeps its
    direction and size as the face moves.
    """

    p: float
    is_in_pattern: bool = field(default=False, init=False)

    topology = LOADED_FACE

    @classmethod
    def directions_for(cls, nodes: Sequence[Node]) -> Directions:
        return super().directions_for(nodes)[:3]

    def batch_type(self) -> type[SurfaceLoadBatch]:
        return SurfaceLoadBatch

    def check(self, builder: Builder) -> None:
        if self.directions != (UX, UY, UZ):
            raise ModelError(
                f"element {self.tag} needs nodes that move in ux, uy and uz", "Use -ndm 3, and -ndf 3 or 6."
            )

    def check_shape(self) -> None:
        vector_area(self.tag, self.nodes)

    def own_loads(self) -> Sequence[ElementLoad]:
        return [] if self.is_in_pattern else [Pressure(self.p)]

    def with_pressure_in_pattern(self) -> Self:
        if self.is_in_pattern:
            return self
        moved = copy(self)
        moved.is_in_pattern = True
        return moved

    def check_load(self, load: ElementLoad) -> None:
        if not isinstance(load, OwnPressure):
            super().check_load(load)

    def ignores(self, load: ElementLoad) -> str:
        return "" if isinstance(load, OwnPressure) else "a SurfaceLoad has only its own pressure"

    def export_load(self, script: Exporter, load: ElementLoad) -> bool:
        script.call("eleLoad", "-ele", self.tag, "-type", load.name)
        return True


class SurfaceLoadBatch(Batch[SurfaceLoad]):
    """Gathered loads are the equivalent nodal loads."""

    standing_loads: Floats

    def __init__(self, elements: Sequence[SurfaceLoad], coordinates: Floats, dofs: Ints, rows: Rows) -> None:
        super().__init__(elements, coordinates, dofs, rows)
        pressures, is_in_pattern = np.array([(each.p, each.is_in_pattern) for each in elements]).T[..., None]
        self._full_loads = pressures * vector_areas(BILINEAR, coordinates).reshape(dofs.shape)
        self.standing_loads = self._full_loads * (1 - is_in_pattern)

    def initial_stiffness(self) -> Floats:
        return np.zeros((*self.dofs.shape, self.dofs.shape[1]))

    def update_operations(self, dt: Floats) -> list[Operation]:
        operations: list[Operation] = [scaled(self.forces, self.standing_loads, -1.0)]
        return operations if self.loads is None else [*operations, scaled(self.forces, self.loads, -1.0, add=True)]

    def gather_loads(self, loads: Sequence[tuple[int, ElementLoad]]) -> Floats:
        counts = np.bincount([row for row, _ in loads], minlength=len(self.elements))
        return np.asarray(counts[:, None] * self._full_loads)

    def fixed_end_forces(self, gathered: Floats) -> Floats:
        return -gathered

    def energy(self, displacements: Floats, loads: Mapping[int, FactoredLoads]) -> tuple[float, float]:
        return 0.0, -float((self.forces * displacements).sum())
