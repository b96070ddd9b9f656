"""A circle of reinforced concrete: RCCircularSection."""

from dataclasses import KW_ONLY, field

from dsl.errors import TclError
from interpreter.declaration.arguments import NotNegative, Positive
from interpreter.declaration.builder import Builder
from interpreter.declaration.records import declared
from interpreter.materials.uniaxial.base import Uniaxial
from interpreter.sections.beam.fiber import FiberSection, Part
from interpreter.sections.beam.fiber_shapes import Cells, circular_layer, circular_patch
from interpreter.sections.beam.standard_fibers import StandardFibers


@declared("section RCCircularSection", example="section RCCircularSection 9 2 2 1 0.6 0.05 5e-4 4 1 12 8 -GJ 1e4")
class RCCircularSection(StandardFibers):
    """A fiber section of a circle of reinforced concrete, with a core and a cover.

    d is its diameter. The core and the cover are divided into rings and wedges. Nsteel bars, each of the area Ab, lie
    evenly on the edge of the core.
    """

    core: Uniaxial
    cover: Uniaxial
    steel: Uniaxial
    d: Positive
    coverDepth: NotNegative
    Ab: NotNegative
    NringsCore: Cells
    NringsCover: Cells
    Nwedges: Cells
    Nsteel: Cells
    _: KW_ONLY
    GJ: NotNegative | None = None
    torsion: Uniaxial | None = None

    as_fibers: FiberSection = field(init=False)

    def check(self, builder: Builder) -> None:
        super().check(builder)
        outer, inner, centre = self.d / 2, self.d / 2 - self.coverDepth, (0.0, 0.0)
        if inner <= 0:
            raise TclError(f"section {self.tag}: a cover of {self.coverDepth:g} leaves no core")
        if not (self.NringsCore and self.NringsCover and self.Nwedges):
            raise TclError(f"section {self.tag} needs one or more wedges, and rings in its core and its cover")
        section = FiberSection(GJ=self.GJ, torsion=self.torsion)
        section.check(builder)
        for material, rings, radii in (
            (self.core, self.NringsCore, (0.0, inner)),
            (self.cover, self.NringsCover, (inner, outer)),
        ):
            patch = circular_patch(material, self.Nwedges, rings, centre, radii, (0.0, 360.0))
            section = section.with_fibers(Part.PATCH, patch)
        if self.Nsteel:
            # As in OpenSees, the first bar is half a space from the y axis.
            angles = 180 / self.Nsteel, 360 - 180 / self.Nsteel
            bars = circular_layer(self.steel, self.Nsteel, self.Ab, centre, inner, angles)
            section = section.with_fibers(Part.LAYER, bars)
        self.as_fibers = section
