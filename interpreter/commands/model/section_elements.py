"""Elements that are made of sections."""

from dataclasses import dataclass
from typing import Any, Literal

from dsl.errors import TclError
from dsl.values import Value, as_number, to_list
from interpreter.commands.diagnostics.differences.words import RHO_ON_A_MEMBER
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command
from interpreter.commands.model.bars import note_clockwise_axes, oriented_axes, without_spare
from interpreter.commands.model.frames import MASS_DIFFERENCES, Mass, frame_directions
from interpreter.commands.model.integration import (
    distributed,
    hinged,
    inline_integration,
    tagged_integration,
    with_present_sections,
)
from interpreter.declaration.arguments import Count, NotNegative, Positive, Script, Switch, Tag
from interpreter.elements.frame.integration import Integration
from interpreter.elements.frame.transformations.linear import Transformation
from interpreter.elements.nodes import Node, shared_directions
from interpreter.sections.base import Section
from interpreter.sections.beam.elastic import ElasticSection

Rule = Literal["Lobatto", "Legendre", "Radau", "NewtonCotes", "Trapezoidal", "CompositeSimpson"]
_COMMON: dict[str, Any] = {
    "dimensions": (2, 3),
    "synonyms": {"-rho": "-mass"},
    "shown": {"-iter": "count tolerance", "-sections": "tag ... transf"},
    "unsupported": ("-damp",),
    "differences": {"-rho": RHO_ON_A_MEMBER},
}


@dataclass(frozen=True)
class Options(Mass):
    iter: tuple[Count, NotNegative] = (10, 1e-12)
    # OpenSees' way to retry an element's iteration. Kingpost has its own.
    subdivide: tuple[float, ...] = ()


def _add(
    context: Context,
    spelling: str,
    tag: int,
    ends: tuple[Node, Node],
    transf: Transformation,
    rule: Integration,
    options: Options,
) -> None:
    common = tag, ends, frame_directions(tag, *ends, transf), transf, rule, spelling
    if spelling == "dispBeamColumn":
        from interpreter.elements.frame.disp_beam_column import DisplacementBased

        context.add_element(DisplacementBased(*common, mass=options.mass, consistent_mass=options.c_mass))
    else:
        from interpreter.elements.frame.force_beam_column import ForceBased

        context.add_element(ForceBased(*common, min(options.iter[0], 1000), options.iter[1], mass=options.mass))


def _names_a_rule(words: list[Value]) -> bool:
    """Three numbers after the nodes are a count, a section and a geomTransf."""
    return len(words) < 6 or any(as_number(word) is None for word in words[4:6])


def _declare(spelling: str, aliases: tuple[str, ...], usual: Rule, what: str) -> None:
    def by_count(
        context: Context,
        tag: Tag,
        i: Node,
        j: Node,
        stations: Count,
        section: Tag,
        transf: Transformation,
        *,
        integration: Rule = usual,
        options: Options,
    ) -> None:
        rule = distributed(context, integration, [section], stations)
        _add(context, spelling, tag, (i, j), transf, with_present_sections(context, rule), options)

    def by_sections(
        context: Context,
        tag: Tag,
        i: Node,
        j: Node,
        stations: Count,
        *,
        sections: tuple[Tag, ...],
        integration: Rule = usual,
        options: Options,
    ) -> None:
        sections = without_spare(context, tag, "-sections", sections, stations + 1)
        if len(sections) != stations + 1:
            raise TclError(f"element {tag}: -sections takes {stations} sections, and then the geomTransf")
        transf = context.domain.transformations[sections[-1]]
        rule = distributed(context, integration, sections[:-1], stations)
        _add(context, spelling, tag, (i, j), transf, with_present_sections(context, rule), options)

    def by_rule(
        context: Context,
        tag: Tag,
        i: Node,
        j: Node,
        transf: Transformation,
        rule: Script,
        *numbers: float,
        options: Options,
    ) -> None:
        number = as_number(rule)
        if isinstance(number, int) and not numbers:
            integration = tagged_integration(context, number)
        else:
            integration = inline_integration(context, [*(to_list(rule) or [""]), *numbers])
        _add(context, spelling, tag, (i, j), transf, integration, options)

    by_count.__doc__ = f"{what}, with one section at {usual} stations. -mass is per unit length."
    by_sections.__doc__ = "The same, with a section for each station."
    by_rule.__doc__ = 'The same, with the tag of a beamIntegration, or one written in place such as "Lobatto 1 5".'
    name, common = f"element {spelling}", {**_COMMON, "reads": "trimmed"}
    if spelling == "dispBeamColumn":
        common["differences"] = MASS_DIFFERENCES
    command(name, aliases=aliases, example=f"{name} 9 1 3 5 1 1", **common)(by_count)
    command(name, example=f"{name} 9 1 3 3 -sections 1 1 1 1", **common)(by_sections)
    command(
        name, example=f'{name} 9 1 3 1 "HingeRadau 1 0.3 1 0.3 1"', suits=_names_a_rule, enough=lambda _: 5, **common
    )(by_rule)


_declare("forceBeamColumn", ("nonlinearBeamColumn",), "Lobatto", "A force-based member, in equilibrium all along")
_declare("dispBeamColumn", (), "Legendre", "A displacement-based member, of linear curvature")


def _with_hinges(
    context: Context, sections: tuple[int, int], lengths: tuple[float, float], inside: Section
) -> Integration:
    return hinged("HingeRadau", [*((context.domain.sections[tag], tag) for tag in sections), (inside, 0)], lengths)


_HINGES = "element beamWithHinges"


@command(_HINGES, example=f"{_HINGES} 9 1 3 1 0.3 1 0.3 200e6 0.01 8e-5 1", **{**_COMMON, "dimensions": (2,)})
def plane_hinges(
    context: Context, tag: Tag, i: Node, j: Node, secI: Tag, lpI: NotNegative, secJ: Tag, lpJ: NotNegative,
    E: Positive, A: Positive, Iz: Positive, transf: Transformation, *, options: Options,
) -> None:  # fmt: skip
    """A force-based member that is elastic between two plastic hinges, by the HingeRadau rule."""
    rule = _with_hinges(context, (secI, secJ), (lpI, lpJ), ElasticSection(E, A, Iz))
    _add(context, "beamWithHinges", tag, (i, j), transf, rule, options)


@command(
    _HINGES, example=f"{_HINGES} 9 1 3 1 0.3 1 0.3 200e6 0.01 8e-5 4e-5 80e6 1e-5 1", **{**_COMMON, "dimensions": (3,)}
)
def space_hinges(
    context: Context, tag: Tag, i: Node, j: Node, secI: Tag, lpI: NotNegative, secJ: Tag, lpJ: NotNegative,
    E: Positive, A: Positive, Iz: Positive, Iy: Positive, G: Positive, J: Positive, transf: Transformation,
    *, options: Options,
) -> None:  # fmt: skip
    """The same in space."""
    rule = _with_hinges(context, (secI, secJ), (lpI, lpJ), ElasticSection(E, A, Iz, Iy, G, J))
    _add(context, "beamWithHinges", tag, (i, j), transf, rule, options)


@command(
    "element zeroLengthSection",
    dimensions=(2, 3),
    shown={"-orient": "x1 x2 x3 yp1 yp2 yp3"},
    example="node 9 0 3 0; element zeroLengthSection 9 2 9 1",
)
def zero_length_section(
    context: Context,
    tag: Tag,
    i: Node,
    j: Node,
    section: Section,
    *,
    orient: tuple[float, ...] = (),
    do_rayleigh: Switch = True,
) -> None:
    """A section between two nodes at one place: their relative rotation is its curvature, and so on."""
    from interpreter.elements.link.zero_length_section import ZeroLengthSection

    axes = oriented_axes(tag, i.ndm, without_spare(context, tag, "-orient", orient, 6))
    note_clockwise_axes(context, tag, i.ndm, axes)
    context.add_element(ZeroLengthSection(tag, (i, j), shared_directions(i, j), section, axes, do_rayleigh))
