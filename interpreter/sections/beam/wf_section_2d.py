"""A wide-flange shape of fibers: WFSection2d."""

from collections.abc import Iterable
from dataclasses import KW_ONLY, field
from typing import Any

from dsl.errors import TclError
from interpreter.declaration.arguments import Count, NotNegative, Positive
from interpreter.declaration.builder import Builder
from interpreter.declaration.records import declared
from interpreter.materials.uniaxial.base import Uniaxial
from interpreter.sections.base import Fibers, Layout, Section
from interpreter.sections.beam.fiber import FiberSection, Part
from interpreter.sections.beam.fiber_shapes import MOST_CELLS, Cells, quadrilateral_patch


@declared(
    "section WFSection2d",
    aliases=("WSection2d",),
    unsupported=("-nd", "-ndWarping", "-warping"),
    example="section WFSection2d 9 1 0.4 0.01 0.2 0.02 10 2 -GJ 1e4",
)
class WFSection2d(Section):
    """A fiber section of a wide-flange shape.

    d is its depth, tw the thickness of its web, and bf and tf the width and thickness of its flanges. There are nfdw
    fibers along the depth of the web, and nftf through each flange. If tf is 0, the section is a rectangle.
    """

    material: Uniaxial
    d: Positive
    tw: NotNegative
    bf: NotNegative
    tf: NotNegative
    nfdw: Cells
    nftf: Cells
    nfbf: Count = 1
    nftw: Count = 1
    _: KW_ONLY
    GJ: NotNegative | None = None

    as_fibers: FiberSection = field(init=False)

    def check(self, builder: Builder) -> None:
        super().check(builder)
        if 2 * self.tf > self.d:
            raise TclError(f"section {self.tag}: two flanges of {self.tf:g} do not fit in a depth of {self.d:g}")
        outer, inner = self.d / 2, self.d / 2 - self.tf
        plates = (
            (inner, outer, self.bf, self.nftf, self.nfbf),
            (-inner, inner, self.tw, self.nfdw, self.nftw),
            (-outer, -inner, self.bf, self.nftf, self.nfbf),
        )
        self.as_fibers = FiberSection(GJ=self.GJ)
        self.as_fibers.check(builder)
        for bottom, top, breadth, along_y, along_z in plates:
            if along_y:
                plate = self._plate(bottom, top, breadth, along_y, along_z)
                self.as_fibers = self.as_fibers.with_fibers(Part.PATCH, plate)

    def _plate(self, bottom: float, top: float, breadth: float, along_y: int, along_z: int) -> Fibers:
        half = breadth / 2
        corners = bottom, -half, top, -half, top, half, bottom, half
        patch = quadrilateral_patch(self.material, along_y, min(along_z, MOST_CELLS), corners)
        # OpenSees numbers them from the top down.
        return patch._replace(y=patch.y[::-1], z=patch.z[::-1], area=patch.area[::-1])

    def layout(self, ndm: int) -> Layout:
        return self.as_fibers.layout(ndm)

    def words(self, ndm: int = 0) -> Iterable[Any]:
        """It is written as the Fiber section that it stands for."""
        return self.as_fibers.words(ndm)

    def body(self) -> Iterable[Iterable[Any]]:
        return self.as_fibers.body()

    def export_gaps(self, ndm: int) -> tuple[str, ...]:
        return self.as_fibers.export_gaps(ndm)

    def json(self) -> dict[str, Any]:
        return {key: value for key, value in self.as_fibers.json().items() if key != "sectionRepr"}
