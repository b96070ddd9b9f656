"""A wide-flange shape of fibers: WFSection2d."""

from dataclasses import KW_ONLY, field

from dsl.errors import TclError
from interpreter.declaration.arguments import Count, NotNegative, Positive
from interpreter.declaration.builder import Builder
from interpreter.declaration.records import declared
from interpreter.materials.uniaxial.base import Uniaxial
from interpreter.sections.base import Fibers
from interpreter.sections.beam.fiber import FiberSection, Part
from interpreter.sections.beam.fiber_shapes import MOST_CELLS, Cells, quadrilateral_patch
from interpreter.sections.beam.standard_fibers import StandardFibers


@declared(
    "section WFSection2d",
    aliases=("WSection2d",),
    unsupported=("-nd", "-ndWarping", "-warping"),
    example="section WFSection2d 9 1 0.4 0.01 0.2 0.02 10 2 -GJ 1e4",
)
class WFSection2d(StandardFibers):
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
