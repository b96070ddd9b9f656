"""The constant-strain tetrahedron: FourNodeTetrahedron."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from interpreter.declaration.arguments import Switch, Tag
from interpreter.declaration.builder import Builder
from interpreter.declaration.exporter import Exporter, option
from interpreter.elements.batch import Batch
from interpreter.elements.continuum.commands import on_nodes
from interpreter.elements.continuum.shapes import Rule, Shape
from interpreter.elements.continuum.volume import IN_SPACE, Volume, VolumeBatch
from interpreter.elements.nodes import Node
from interpreter.elements.topology import TETRAHEDRON
from interpreter.materials.nd.base import NDMaterial


@dataclass(slots=True, eq=False, repr=False)
class FourNodeTetrahedron(Volume):
    do_init_disp: bool = False

    type_name = "FourNodeTetrahedron"
    class_tags: ClassVar[dict[str, int]] = {"FourNodeTetrahedron": 179}
    topology = TETRAHEDRON
    shape = Shape(np.eye(4, 3, -1), "1 r s t", Rule(np.full((1, 3), 1 / 4), np.array([1 / 6]), "1"))
    title = "Standard FourNodeTetrahedron"
    node_order = "Its four nodes lie in one plane."

    def batch_type(self) -> type[Batch[Any]]:
        return TetrahedronBatch

    def words(self, script: Exporter) -> Iterable[Any]:
        return *Volume.words(self, script), option("-doInitDisp", int(self.do_init_disp))


@on_nodes(
    "element FourNodeTetrahedron",
    "n1 n2 n3 n4",
    dimensions=(3,),
    example="node 4 0 0 2; element FourNodeTetrahedron 9 1 3 2 4 1 0 0 -24",
)
def four_node_tetrahedron(
    builder: Builder,
    tag: Tag,
    nodes: tuple[Node, ...],
    material: NDMaterial,
    b1: float = 0.0,
    b2: float = 0.0,
    b3: float = 0.0,
    *,
    do_init_disp: Switch = False,
) -> None:
    """A constant-strain tetrahedron. It is far too stiff in bending and in plastic flow, unless the mesh is fine.

    Nodes 1 to 3 run counterclockwise, seen from node 4. The body force is as in stdBrick. As in OpenSees, its mass is
    at its centre. Added to a deformed model it starts unstrained, as it does in OpenSees only with -doInitDisp 1.
    """
    FourNodeTetrahedron(tag, nodes, IN_SPACE, material, (b1, b2, b3), do_init_disp).add_to(builder)


class TetrahedronBatch(VolumeBatch):
    noun = "tetrahedron"
