"""Fiber sections and aggregated sections."""

from typing import Annotated, Literal

import numpy as np

from dsl.errors import TclError
from dsl.values import to_int, to_text
from interpreter.commands.diagnostics.differences.words import ARC_WITH_ONE_ANGLE, NO_TORSION
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command
from interpreter.declaration.arguments import Count, NotNegative, Positive, Script, Tag, bounded, read_integer
from interpreter.materials.uniaxial.base import Uniaxial
from interpreter.sections.base import CODES, RIGID_IN_TORSION, Fibers, Section, Slot
from interpreter.sections.beam import fiber as shapes
from interpreter.sections.beam.aggregator import Aggregator
from interpreter.sections.beam.fiber import FiberSection, Part

Code = Literal["P", "Mz", "Vy", "My", "Vz", "T"]
Cells = Annotated[int, bounded(read_integer, lambda n: 0 <= n <= 5000, "from 0 to 5000")]
_OPEN = "section Fiber 9 -GJ 1e4;"


def _torsion(context: Context, rigidity: float | None, material: Uniaxial | None) -> float | Uniaxial:
    if rigidity is None and material is None and context.domain.ndm == 3:
        context.differs(NO_TORSION)
    return material or (RIGID_IN_TORSION if rigidity is None else rigidity)


@command(
    "section Fiber", aliases=("fiberSec",), example="section Fiber 9 -GJ 1e4 { patch rect 1 10 1 -0.2 -0.1 0.2 0.1 }"
)
def fiber_section(
    context: Context,
    tag: Tag,
    fibers: Script = "",
    *,
    GJ: NotNegative | None = None,
    torsion: Uniaxial | None = None,
    no_centroid: bool = False,
) -> None:
    """A section of fibers, given by `patch`, `layer` and `fiber` commands in the braces or after it.

    The member's axis passes through the centroid of their areas, or with -noCentroid through the origin.
    In space, -GJ or a -torsion material resists twist.
    """
    domain = context.domain
    domain.define(domain.sections, tag, FiberSection(_torsion(context, GJ, torsion), no_centroid))
    context.kept["section"] = tag
    try:
        context.tcl.eval(fibers)
    except (TclError, KeyboardInterrupt):
        domain.sections.pop(tag, None)
        raise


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
    """Add one fiber to the last fiber section."""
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
    """Fill a quadrilateral with fibers. Its corners run counterclockwise, from y to z."""
    _add(context, Part.PATCH, shapes.quadrilateral_patch(material, nIJ, nJK, (yI, zI, yJ, zJ, yK, zK, yL, zL)))


@command("patch rect", aliases=("rectangular",), example=f"{_OPEN} patch rect 1 8 2 -2 -1 2 1")
def rect_patch(
    context: Context, material: Uniaxial, ny: Cells, nz: Cells, yI: float, zI: float, yJ: float, zJ: float
) -> None:
    """Fill the rectangle between two opposite corners with fibers."""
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
    """Fill a ring or a sector with fibers, between two radii and two angles in degrees."""
    if around and across:
        _add(context, Part.PATCH, shapes.circular_patch(material, around, across, (y, z), (inner, outer), (start, end)))


@command("layer straight", example=f"{_OPEN} layer straight 1 3 0.0005 0.2 -0.1 0.2 0.1")
def straight_layer(
    context: Context, material: Uniaxial, bars: Cells, area: float, yI: float, zI: float, yJ: float, zJ: float
) -> None:
    """Add a row of bars, each of that area, from one point to another."""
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
    """Add bars along an arc, or evenly around a circle."""
    if end is None and start:
        context.differs(ARC_WITH_ONE_ANGLE)
    end = 360.0 if end is None else end
    _add(context, Part.LAYER, shapes.circular_layer(material, bars, area, (y, z), radius, (start, end)))


@command(
    "section WFSection2d",
    aliases=("WSection2d",),
    unsupported=("-nd", "-ndWarping", "-warping"),
    example="section WFSection2d 9 1 0.4 0.01 0.2 0.02 10 2 -GJ 1e4",
)
def wide_flange(
    context: Context,
    tag: Tag,
    material: Uniaxial,
    d: Positive,
    tw: Positive,
    bf: Positive,
    tf: Positive,
    nfdw: Cells,
    nftf: Cells,
    nfbf: Count = 1,
    nftw: Count = 1,
    *,
    GJ: NotNegative | None = None,
) -> None:
    """A wide-flange shape, with so many fibers along the web's depth and through each flange."""
    if 2 * tf > d:
        raise TclError(f"section {tag}: two flanges of {tf:g} do not fit in a depth of {d:g}")
    patches = shapes.wide_flange(material, d, tw, bf, tf, (nfdw, nftf, min(nfbf, 5000), min(nftw, 5000)))
    section = FiberSection(_torsion(context, GJ, None))
    for patch in patches:
        section = section.with_fibers(Part.PATCH, patch)
    context.domain.define(context.domain.sections, tag, section)


@command("section Uniaxial", aliases=("Generic1D",), example="section Uniaxial 9 1 Mz")
def uniaxial(context: Context, tag: Tag, material: Uniaxial, code: Code) -> None:
    """A section with one resultant, which follows a uniaxial material."""
    context.domain.define(context.domain.sections, tag, Aggregator((Slot(code, material),)))


@command(
    "section Aggregator",
    aliases=("AddDeformation",),
    shown={"-section": "tag"},
    example="section Aggregator 9 1 P 2 Mz",
)
def aggregator(
    context: Context, tag: Tag, material: Uniaxial, code: Code, *more: Script, section: Section | None = None
) -> None:
    """A section whose resultants each follow a uniaxial material, added to those of a -section if one is given."""
    codes = [to_text(word) for word in more[1::2]]
    rule = f"each material is followed by one of {', '.join(CODES)}"
    if not set(codes) <= set(CODES):
        raise TclError(f"section {tag}: {rule}")
    if len(more) % 2:
        context.warn(f'section {tag} has no use for "{to_text(more[-1])[:60]}", and ignores it: {rule}')
        more = more[:-1]
    materials = [context.domain.materials[to_int(word)] for word in more[::2]]
    slots = tuple(map(Slot, [code, *codes], [material, *materials]))
    context.domain.define(context.domain.sections, tag, Aggregator(slots, section))
