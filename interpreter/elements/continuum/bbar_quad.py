"""The bilinear quadrilateral in plane strain, with a constant change of volume: bbarQuad."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

from interpreter.declaration.arguments import Positive, Tag
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.exporter import Exporter
from interpreter.elements.base import TagOf
from interpreter.elements.batch import Batch
from interpreter.elements.continuum.commands import on_nodes
from interpreter.elements.continuum.mean_dilatation import MeanDilatation
from interpreter.elements.continuum.plane import IN_PLANE, Plane, PlaneBatch
from interpreter.elements.continuum.shapes import BILINEAR
from interpreter.elements.nodes import Node
from interpreter.elements.topology import QUADRILATERAL
from interpreter.materials.nd.base import XX, XY, YY, ZZ, Formulation, NDMaterial

NO_SHEAR = Difference(
    "the `stresses` or `strains` of a bbarQuad",
    "leaves out the shear, and gives zz again as each point's fourth number",
    "gives xx, yy, zz and xy",
    "ask each point, as in `material 1 stress`",
)

# The strain across the plane is 0 only on average.
_MEAN_PLANE_STRAIN = Formulation("plane strain with a mean dilatation", (XX, YY, ZZ, XY))


@dataclass(slots=True, eq=False, repr=False)
class BbarQuad(Plane):
    type_name = "bbarQuad"
    class_name = "ConstantPressureVolumeQuad"
    class_tags: ClassVar[dict[str, int]] = {"ConstantPressureVolumeQuad": 60}
    topology = QUADRILATERAL
    shape = BILINEAR
    has_consistent_mass = True

    @property
    def formulation(self) -> Formulation:
        return _MEAN_PLANE_STRAIN

    def batch_type(self) -> type[Batch[Any]]:
        return BbarQuadBatch

    def response_difference(self, words: Sequence[str]) -> Difference | None:
        return NO_SHEAR if [*words] in (["stresses"], ["strains"]) else None

    def json(self, tag_of: TagOf) -> dict[str, Any]:
        return {"material": str(tag_of(self.material))}

    def words(self, script: Exporter) -> Iterable[Any]:
        return self.type_name, self.thickness, script.tag_of(self.material)


@on_nodes(
    "element bbarQuad",
    "i j k l",
    aliases=("mixedQuad",),
    dimensions=(2,),
    example="node 9 4 0; element bbarQuad 9 1 9 3 2 0.2 1",
)
def bbar_quad(builder: Builder, tag: Tag, nodes: tuple[Node, ...], thickness: Positive, material: NDMaterial) -> None:
    """A quad in plane strain that does not lock when its material flows plastically.

    All its integration points have the same change of volume. Each point has four stresses and strains: xx, yy, zz and
    xy. Its mass matrix is consistent.
    """
    BbarQuad(tag, nodes, IN_PLANE, material, (0.0, 0.0), thickness, True).add_to(builder)


class BbarQuadBatch(PlaneBatch, MeanDilatation[Plane]):
    is_isoparametric = False
