"""beamIntegration: the stations of force-based and displacement-based members."""

from collections.abc import Sequence

from dsl.errors import TclError
from dsl.values import to_text
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command
from interpreter.declaration.arguments import Count, NotNegative, Tag
from interpreter.elements.frame import integration as rules
from interpreter.elements.frame.integration import Concentrated, Fixed, Integration, Stations
from interpreter.elements.frame.named_rules import distributed, hinged, station_tags


def _define(context: Context, tag: int, rule: Integration) -> None:
    context.domain.define(context.domain.integrations, tag, rule)


def _declare_distributed(whole: str) -> None:
    name = whole.split()[1]

    def rule(context: Context, tag: Tag, section: Tag, count: int, *more: Tag) -> None:
        if more and count > 1 and (section != len(more) + 1 or not any(more)) and section in context.domain.sections:
            context.warn(f'{name} has no use for "{to_text([*more])[:60]}" after its section and count, and ignores it')
            more = ()
        tags, count = ([count, *more], section) if more else ([section], count)
        _define(context, tag, distributed(context, name, tags, count))

    rule.__doc__ = f"""Place `count` stations along a member by the {name} rule, all with the same section.

    For different sections, give the count first, and then the section of each station.
    """
    command(whole, shown={"more": ""}, example=f"{whole} 9 1 5")(rule)


def _declare_hinged(whole: str) -> None:
    name = whole.split()[1]

    def rule(
        context: Context, tag: Tag, secI: Tag, lpI: NotNegative, secJ: Tag, lpJ: NotNegative, interior: Tag
    ) -> None:
        ends = [(None, number) for number in (secI, secJ, interior)]
        _define(context, tag, hinged(name, ends, (lpI, lpJ)))

    rule.__doc__ = f"""Plastic hinges at the ends of a member, integrated by the {name[5:]} rule.

    The hinge at end i has the section secI and the length lpI. The hinge at end j has secJ and lpJ. Between the hinges
    are two Gauss points with the section `interior`.
    """
    command(whole, example=f"{whole} 9 1 0.3 1 0.3 1")(rule)


_declare_distributed("beamIntegration Lobatto")
_declare_distributed("beamIntegration Legendre")
_declare_distributed("beamIntegration Radau")
_declare_distributed("beamIntegration NewtonCotes")
_declare_distributed("beamIntegration Trapezoidal")
_declare_distributed("beamIntegration CompositeSimpson")
_declare_hinged("beamIntegration HingeMidpoint")
_declare_hinged("beamIntegration HingeEndpoint")
_declare_hinged("beamIntegration HingeRadau")
_declare_hinged("beamIntegration HingeRadauTwo")


@command("beamIntegration ConcentratedPlasticity", example="beamIntegration ConcentratedPlasticity 9 1 1 1")
def concentrated_plasticity(context: Context, tag: Tag, secI: Tag, secJ: Tag, interior: Tag) -> None:
    """Hinges of no length at the ends, whose sections relate moment to rotation, and three elastic stations."""
    _define(context, tag, Concentrated((), station_tags([secI, *[interior] * 3, secJ]), None))


@command("beamIntegration ConcentratedCurvature", example="beamIntegration ConcentratedCurvature 9 1 0.3 1 0.3 1")
def concentrated_curvature(
    context: Context, tag: Tag, secI: Tag, lpI: NotNegative, secJ: Tag, lpJ: NotNegative, interior: Tag
) -> None:
    """Plastic hinges of the lengths lpI and lpJ at the very ends, and three elastic stations between them."""
    _define(context, tag, Concentrated((), station_tags([secI, *[interior] * 3, secJ]), (lpI, lpJ)))


def _columns(count: int, numbers: Sequence[float], lists: int, spare: int = 0) -> list[Sequence[float]]:
    """Sections, positions and perhaps weights: `count` of each, and up to `spare` more."""
    if not 0 <= len(numbers) - lists * count <= spare:
        raise TclError(f"{count} stations need {lists * count} more numbers, not {len(numbers)}")
    columns = [numbers[n * count : (n + 1) * count] for n in range(lists + 1)]
    if len(set(columns[1])) < count and lists < 3:
        raise TclError("two stations of this rule are at the same place")
    return columns


@command(
    "beamIntegration UserDefined",
    shown={"numbers": "section1 ... position1 ... weight1 ..."},
    example="beamIntegration UserDefined 9 2 1 1 0.2 0.8 0.5 0.5",
)
def user_defined(context: Context, tag: Tag, count: Count, *numbers: float) -> None:
    """Stations with sections, positions and weights of your choice.

    Give all the sections, then all the positions, and then all the weights. Positions and weights are fractions of the
    member's length.
    """
    tags, positions, weights, _ = _columns(count, numbers, 3)
    _define(context, tag, Fixed((), station_tags(tags), Stations(positions, weights)))


@command(
    "beamIntegration LowOrder",
    aliases=("FixedLocation",),
    shown={"numbers": "section1 ... position1 ... weight1 ..."},
    example="beamIntegration LowOrder 9 3 1 1 1 0 0.5 1 0.2",
)
def low_order(context: Context, tag: Tag, count: Count, *numbers: float) -> None:
    """Stations at positions of your choice, with weights that Kingpost computes.

    Give the section of each station, and then the position of each. You may add the weights of the first few.
    """
    tags, positions, weights = _columns(count, numbers, 2, spare=count)
    _define(context, tag, Fixed((), station_tags(tags), rules.with_exact_weights(positions, weights)))


@command(
    "beamIntegration MidDistance",
    shown={"numbers": "section1 ... position1 ..."},
    example="beamIntegration MidDistance 9 3 1 1 1 0.1 0.5 0.9",
)
def mid_distance(context: Context, tag: Tag, count: Count, *numbers: float) -> None:
    """Stations at positions of your choice. Each stands for the part of the member that is nearest to it."""
    tags, positions, _ = _columns(count, numbers, 2)
    positions, tags = zip(*sorted(zip(positions, tags, strict=True)), strict=True)
    _define(context, tag, Fixed((), station_tags(tags), rules.mid_distance(positions)))


@command(
    "beamIntegration UserHinge",
    shown={
        "count": "countI",
        "numbers": "sectionI ... positionI ... weightI ... countJ sectionJ ... positionJ ... weightJ ...",
    },
    example="beamIntegration UserHinge 9 1 1 1 0.05 0.1 1 1 0.95 0.1",
)
def user_hinge(context: Context, tag: Tag, interior: Tag, count: Count, *numbers: float) -> None:
    """Plastic hinges with stations of your choice, and two Gauss points of the section `interior` between them.

    Give the stations at end i as for UserDefined, and then those at end j.
    """
    rest = numbers[3 * count :]
    at_i, at_j = _columns(count, numbers[: 3 * count], 3), _columns(int(rest[0]) if rest else 1, rest[1:], 3)
    inside = rules.interior(sum(at_i[2]), 1 - sum(at_j[2]))
    tags, positions, weights = ([*i, *j, *k] for i, j, k in zip(at_i, at_j, ([interior] * 2, *inside), strict=False))
    _define(context, tag, Fixed((), station_tags(tags), Stations(positions, weights)))
