"""A rectangle of reinforced concrete: RCSection2d."""

from dataclasses import field

import numpy as np

from dsl.errors import TclError
from interpreter.declaration.arguments import NotNegative, Positive
from interpreter.declaration.builder import Builder
from interpreter.declaration.records import declared
from interpreter.materials.uniaxial.base import Uniaxial
from interpreter.sections.base import Fibers
from interpreter.sections.beam.fiber import FiberSection, Part
from interpreter.sections.beam.fiber_shapes import Cells, quadrilateral_patch
from interpreter.sections.beam.standard_fibers import StandardFibers

# The orders in which OpenSees numbers the fibers of a strip.
_UPWARDS, _DOWNWARDS = np.s_[:], np.s_[::-1]


@declared(
    "section RCSection2d", dimensions=(2,), example="section RCSection2d 9 2 2 1 0.5 0.3 0.04 3e-4 5e-4 2e-4 8 2 3"
)
class RCSection2d(StandardFibers):
    """A fiber section of a rectangle of reinforced concrete, with a core and a cover.

    d is its depth and b its width. The bars lie on the edge of the core. The top and the bottom have Nfs bars each, and
    each side has Nfs - 2 between them. Atop, Abottom and Aside are the areas of one bar. There are Nfcore fibers along
    the depth of the core, and Nfcover through the cover.
    """

    core: Uniaxial
    cover: Uniaxial
    steel: Uniaxial
    d: Positive
    b: Positive
    coverDepth: NotNegative
    Atop: NotNegative
    Abottom: NotNegative
    Aside: NotNegative
    Nfcore: Cells
    Nfcover: Cells
    Nfs: Cells

    as_fibers: FiberSection = field(init=False)

    def check(self, builder: Builder) -> None:
        super().check(builder)
        if 2 * self.coverDepth >= min(self.d, self.b):
            raise TclError(f"section {self.tag}: a cover of {self.coverDepth:g} leaves no core")
        if not self.Nfcore or not self.Nfcover or self.Nfs < 2:
            raise TclError(f"section {self.tag} needs fibers in its core and its cover, and an Nfs of 2 or more")
        outer, inner, sides = self.d / 2, self.d / 2 - self.coverDepth, 2 * self.coverDepth
        self.as_fibers = FiberSection()
        self.as_fibers.check(builder)
        # The cover of both sides is one strip, which stands beside the core.
        for material, count, bottom, top, left, right, order in (
            (self.core, self.Nfcore, -inner, inner, sides, self.b, _DOWNWARDS),
            (self.cover, self.Nfcore, -inner, inner, 0.0, sides, _DOWNWARDS),
            (self.cover, self.Nfcover, inner, outer, 0.0, self.b, _DOWNWARDS),
            (self.cover, self.Nfcover, -outer, -inner, 0.0, self.b, _UPWARDS),
        ):
            near, far = left - self.b / 2, right - self.b / 2
            patch = quadrilateral_patch(material, count, 1, (bottom, near, top, near, top, far, bottom, far))
            self.as_fibers = self.as_fibers.with_fibers(Part.PATCH, patch._replace(y=patch.y[order]))
        y = np.array([inner, -inner, *np.linspace(-inner, inner, self.Nfs)[1:-1]])
        areas = np.array([self.Nfs * self.Atop, self.Nfs * self.Abottom, *[2 * self.Aside] * (self.Nfs - 2)])
        self.as_fibers = self.as_fibers.with_fibers(Part.LAYER, Fibers(self.steel, y, np.zeros(self.Nfs), areas))
