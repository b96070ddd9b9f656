"""Integration rules by the names that scripts give them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import Any

from dsl.errors import TclError
from dsl.values import Value
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.exporter import Exporter, Words
from interpreter.elements.frame.integration import DISTRIBUTED, HINGES, Fixed, Hinged, Integration, Stations

COMPOSITE_SIMPSON = Difference(
    "`CompositeSimpson` with more than 3 stations",
    "uses weights that do not add up to the length",
    "uses Simpson's rule",
    "use `Lobatto` or `NewtonCotes`",
)
_MOST_STATIONS = 30


def with_present_sections(builder: Builder, rule: Integration) -> Integration:
    """A rule names its sections by tag, and an element takes them as they are then, with the fibers added since."""
    sections = tuple(builder.find("section", tag) for tag in rule.tags)
    return rule if sections == rule.sections else replace(rule, sections=sections)


def tagged_integration(builder: Builder, tag: int) -> Integration:
    rule = with_present_sections(builder, builder.find("beamIntegration", tag))
    builder.redefine("beamIntegration", tag, rule)
    return rule


def inline_integration(builder: Builder, words: Sequence[Value]) -> Integration:
    """From words such as Lobatto 1 5."""
    return with_present_sections(builder, builder.written_in_place("beamIntegration", [*words]))


def station_tags(tags: Sequence[float]) -> tuple[int, ...]:
    if any(tag % 1 for tag in tags) or len(tags) > _MOST_STATIONS:
        raise TclError(f"an integration rule needs a section's tag for each station, and at most {_MOST_STATIONS}")
    return tuple(map(int, tags))


def distributed(builder: Builder, name: str, tags: Sequence[int], count: int) -> Integration:
    """With one section for all the stations, or one for each."""
    rule, fewest = DISTRIBUTED[name]
    if not fewest <= count <= _MOST_STATIONS or (name == "CompositeSimpson" and count % 2 == 0):
        odd = ", and an odd number" * (name == "CompositeSimpson")
        raise TclError(f"{name} integration takes from {fewest} to {_MOST_STATIONS} stations{odd}, not {count}")
    if len(tags) not in (1, count):
        raise TclError(f"{count} stations need one section, or one each, not {len(tags)}")
    if name == "CompositeSimpson" and count > 3:
        builder.differs(COMPOSITE_SIMPSON)
    return Fixed((), station_tags([*tags] * (count // len(tags))), rule(count))


def hinged(name: str, ends: Sequence[tuple[Any, int]], lengths: tuple[float, float]) -> Integration:
    """`ends` has the section and its tag at end i, at end j, and between them."""
    rule, (at_i, at_j, inside) = HINGES[name], ends
    elastic = 2 + 2 * (len(rule.positions) - rule.in_hinge)
    sections, tags = zip(*[at_i] * rule.in_hinge, *[inside] * elastic, *[at_j] * rule.in_hinge, strict=True)
    return Hinged(sections, tags, rule, lengths)


def integration_words(script: Exporter, integration: Integration, length: float) -> Words:
    """A rule by its name if OpenSees has the same one, and otherwise station by station."""
    known = {section: script.tag_of(section) for section in dict.fromkeys(integration.sections)}
    tags = [known[section] for section in integration.sections]
    if isinstance(integration, Hinged):
        name = next(name for name, rule in HINGES.items() if rule == integration.rule)
        return name, tags[0], integration.lengths[0], tags[-1], integration.lengths[1], tags[integration.rule.in_hinge]
    stations = integration.stations(length)
    for name, named in _named_rules(len(tags)).items():
        if len(known) == 1 and named == stations:
            return name, tags[0], len(tags)
    return "UserDefined", len(tags), *tags, *stations.positions, *stations.weights


@cache
def _named_rules(count: int) -> dict[str, Stations]:
    """OpenSees has tables for up to 10 stations, and its CompositeSimpson is another rule."""
    rules = {name: rule for name, (rule, fewest) in DISTRIBUTED.items() if fewest <= count <= 10}
    return {name: rule(count) for name, rule in rules.items() if name != "CompositeSimpson"}
