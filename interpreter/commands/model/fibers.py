"""The commands that add fibers to the last fiber section."""

import numpy as np

from dsl.errors import TclError
from interpreter.commands.diagnostics.differences.words import ARC_WITH_ONE_ANGLE
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command
from interpreter.materials.uniaxial.base import Uniaxial
from interpreter.sections.base import Fibers
from interpreter.sections.beam import fiber_shapes as shapes
from interpreter.sections.beam.fiber import FiberSection, Part
from interpreter.sections.beam.fiber_shapes import Cells

_OPEN = "section Fiber 9 -GJ 1e4;"


def _add(context: Context, part: Part, fibers: Fibers) -> None:
    sections, tag = context.domain.sections, context.kept.get("section")
    if not isinstance(tag, int) or not isinstance(section := sections.get(tag), FiberSection):
        raise TclError("fibers belong inside a section", "Write: section Fiber tag { patch ... }")
    if part == Part.PATCH and fibers.area.sum() < 0:
        context.warn("this patch runs clockwise, so its area is negative, as in OpenSees. Was that meant?")
    elif part == Part.PATCH and len(fibers.area) and not fibers.area.any():
        context.warn("this patch has no area, so it adds nothing to the section. Check its corners.")
    if len(fibers.area):
        # Tcl's OpenSees numbers fibers by their kind, and OpenSeesPy in the order given.
        sections[tag] = section.with_fibers(Part.SINGLE if "fibers in order" in context.kept else part, fibers)
    context.domain.changed()


@command("fiber", example=f"{_OPEN} fiber 0.1 0 0.002 1")
def single_fiber(context: Context, y: float, z: float, area: float, material: Uniaxial) -> None:
    """Add one fiber at the point (y, z) to the fiber section that is being defined."""
    _add(context, Part.SINGLE, Fibers(material, np.array([y]), np.array([z]), np.array([area])))


@command("patch quad", aliases=("quadr", "quadrilateral"), example=f"{_OPEN} patch quad 1 8 2 -2 -1 2 -1 2 1 -2 1")
def quad_patch(
    context: Context,
    material: Uniaxial,
    nIJ: Cells,
    nJK: Cells,
    yI: float,
    zI: float,
    yJ: float,
    zJ: float,
    yK: float,
    zK: float,
    yL: float,
    zL: float,
) -> None:
    """Fill a quadrilateral of a fiber section with fibers.

    The corners I, J, K and L run counterclockwise, which is from y towards z. nIJ and nJK are the numbers of fibers
    along the sides IJ and JK.
    """
    _add(context, Part.PATCH, shapes.quadrilateral_patch(material, nIJ, nJK, (yI, zI, yJ, zJ, yK, zK, yL, zL)))


@command("patch rect", aliases=("rectangular",), example=f"{_OPEN} patch rect 1 8 2 -2 -1 2 1")
def rect_patch(
    context: Context, material: Uniaxial, ny: Cells, nz: Cells, yI: float, zI: float, yJ: float, zJ: float
) -> None:
    """Fill a rectangle of a fiber section with ny by nz fibers. (yI, zI) and (yJ, zJ) are opposite corners."""
    if context.program == "OpenSeesPy" and (yJ - yI) * (zJ - zI) < 0:  # the executable's area is then negative
        (yI, yJ), (zI, zJ) = sorted((yI, yJ)), sorted((zI, zJ))
    quad_patch(context, material, ny, nz, yI, zI, yJ, zI, yJ, zJ, yI, zJ)


@command("patch circ", aliases=("circular",), example=f"{_OPEN} patch circ 1 12 4 0 0 0 0.3 0 360")
def circ_patch(
    context: Context,
    material: Uniaxial,
    around: Cells,
    across: Cells,
    y: float,
    z: float,
    inner: float,
    outer: float,
    start: float = 0.0,
    end: float = 360.0,
) -> None:
    """Fill a circle, a ring or a sector of a fiber section with fibers.

    `around` and `across` are the numbers of fibers around the circle and along the radius. The centre is at (y, z), and
    `inner` and `outer` are the radii. `start` and `end` are angles in degrees.
    """
    if around and across:
        _add(context, Part.PATCH, shapes.circular_patch(material, around, across, (y, z), (inner, outer), (start, end)))


@command("layer straight", example=f"{_OPEN} layer straight 1 3 0.0005 0.2 -0.1 0.2 0.1")
def straight_layer(
    context: Context, material: Uniaxial, bars: Cells, area: float, yI: float, zI: float, yJ: float, zJ: float
) -> None:
    """Add a straight row of bars to a fiber section, from the point (yI, zI) to the point (yJ, zJ).

    `bars` is their number, and `area` is the area of each.
    """
    if bars:
        _add(context, Part.LAYER, shapes.straight_layer(material, bars, area, (yI, zI), (yJ, zJ)))


@command("layer circ", aliases=("circular",), example=f"{_OPEN} layer circ 1 8 0.0005 0 0 0.25")
def circular_layer(
    context: Context,
    material: Uniaxial,
    bars: Cells,
    area: float,
    y: float,
    z: float,
    radius: float,
    start: float = 0.0,
    end: float | None = None,
) -> None:
    """Add bars to a fiber section, along an arc or evenly around a circle.

    `bars` is their number, and `area` is the area of each. The centre is at (y, z). The arc runs from the angle `start`
    to the angle `end`, in degrees.
    """
    if end is None and start:
        context.differs(ARC_WITH_ONE_ANGLE)
    end = 360.0 if end is None else end
    _add(context, Part.LAYER, shapes.circular_layer(material, bars, area, (y, z), radius, (start, end)))
