"""The syntax that forceBeamColumn and dispBeamColumn share."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

from dsl.errors import TclError
from dsl.values import Value, as_number, to_list
from interpreter.declaration.arguments import (
    Count,
    NotNegative,
    Script,
    Tag,
    without_spare,
)
from interpreter.declaration.builder import Builder
from interpreter.declaration.forms import form
from interpreter.elements.frame.arguments import (
    RHO_ON_A_MEMBER,
    Mass,
)
from interpreter.elements.frame.integration import Integration
from interpreter.elements.frame.named_rules import (
    distributed,
    inline_integration,
    tagged_integration,
    with_present_sections,
)
from interpreter.elements.frame.transformations.linear import Transformation
from interpreter.elements.nodes import (
    Node,
)

Rule = Literal["Lobatto", "Legendre", "Radau", "NewtonCotes", "Trapezoidal", "CompositeSimpson"]
SYNTAX: dict[str, Any] = {
    "synonyms": {"-rho": "-mass"},
    "shown": {
        "rule": "integration",
        "numbers": "",
        "-iter": "count tolerance",
        "-sections": "tag ... transf",
    },
    "unsupported": ("-damp",),
    "differences": {"-rho": RHO_ON_A_MEMBER},
}


@dataclass(frozen=True)
class Options(Mass):
    iter: tuple[Count, NotNegative] = (10, 1e-12)
    # OpenSees' way to retry an element's iteration. Kingpost has its own.
    subdivide: tuple[float, ...] = ()


def _names_a_rule(words: list[Value]) -> bool:
    """Three numbers after the nodes are a count, a section and a geomTransf."""
    return len(words) < 6 or any(as_number(word) is None for word in words[4:6])


Add = Callable[[Builder, str, int, tuple[Node, Node], Transformation, Integration, Options], None]


def declare_forms(name: str, add: Add, usual: Rule, what: str, aliases: tuple[str, ...] = (), **own: Any) -> None:
    """The three ways to give a member's stations. `own` is its syntax, where that is not the usual."""
    spelling = name.split()[1]

    def by_count(
        builder: Builder,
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
        rule = distributed(builder, integration, [section], stations)
        add(builder, spelling, tag, (i, j), transf, with_present_sections(builder, rule), options)

    def by_sections(
        builder: Builder,
        tag: Tag,
        i: Node,
        j: Node,
        stations: Count,
        *,
        sections: tuple[Tag, ...],
        integration: Rule = usual,
        options: Options,
    ) -> None:
        sections = without_spare(builder, tag, "-sections", sections, stations + 1)
        if len(sections) != stations + 1:
            raise TclError(f"element {tag}: -sections takes {stations} sections, and then the geomTransf")
        transf = builder.find("geomTransf", sections[-1])
        rule = distributed(builder, integration, sections[:-1], stations)
        add(builder, spelling, tag, (i, j), transf, with_present_sections(builder, rule), options)

    def by_rule(
        builder: Builder,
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
            integration = tagged_integration(builder, number)
        else:
            integration = inline_integration(builder, [*(to_list(rule) or [""]), *numbers])
        add(builder, spelling, tag, (i, j), transf, integration, options)

    by_count.__doc__ = f"""{what}.

    `stations` is the number of integration points, which all have the same section. They follow the {usual} rule,
    unless -integration names another. -mass is per unit length.
    """
    by_sections.__doc__ = "The same member, with its own section at each station."
    by_rule.__doc__ = """The same member, with the stations of a beamIntegration.

    `integration` is its tag, or a rule that is written in place, such as "Lobatto 1 5".
    """
    common = {**SYNTAX, "dimensions": (2, 3), "reads": "trimmed", **own}
    form(name, aliases=aliases, example=f"{name} 9 1 3 5 1 1", **common)(by_count)
    form(name, example=f"{name} 9 1 3 3 -sections 1 1 1 1", **common)(by_sections)
    form(name, example=f'{name} 9 1 3 1 "HingeRadau 1 0.3 1 0.3 1"', suits=_names_a_rule, enough=lambda _: 5, **common)(
        by_rule
    )
