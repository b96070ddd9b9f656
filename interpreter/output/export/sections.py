"""Sections, their places along a member, and transformations."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import cache
from typing import Any

from interpreter.declaration.records import Record
from interpreter.elements.frame.integration import DISTRIBUTED, HINGES, Hinged, Integration, Stations
from interpreter.elements.frame.transformations.linear import Transformation
from interpreter.elements.nodes import Point
from interpreter.output.export.materials import material_tag
from interpreter.output.export.script import Level, Line, Script, Statement, Word, Words
from interpreter.sections.base import Section


def section_tag(script: Script, section: Section) -> int:
    # By identity, since thousands of fibers name the same few materials.
    tags: dict[int, int] = {}
    commands, gaps = section.body(), section.export_gaps(script.ndm)

    def flattened(items: Iterable[Any]) -> Iterator[Word]:
        for item in items:
            if isinstance(item, tuple):
                yield from flattened(item)
            elif isinstance(item, Record):
                if id(item) not in tags:
                    tags[id(item)] = _WRITERS[item.family](script, item)
                yield tags[id(item)]
            else:
                yield item

    def when_written() -> list[Line] | None:
        for gap in gaps:
            script.remark(Level.GAP, gap)
        return None if commands is None else [Statement((*flattened(words),)) for words in commands]

    words = [*flattened(section.words(script.ndm))]
    return script.define("section", section, words, when_written if gaps or commands is not None else None)


_WRITERS: dict[str, Callable[[Script, Any], int]] = {"uniaxialMaterial": material_tag, "section": section_tag}


def integration_words(script: Script, integration: Integration, length: float) -> Words:
    """A rule by its name if OpenSees has the same one, and otherwise station by station."""
    known = {section: section_tag(script, section) for section in dict.fromkeys(integration.sections)}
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


def transformation_tag(script: Script, transformation: Transformation, vecxz: Point | None) -> int:
    name = transformation.kind.name
    offsets = [value for end in transformation.offsets for value in end[: max(script.ndm, 2)]]
    axis = vecxz if vecxz and script.ndm == 3 else ()
    if any(offsets) and name == "Corotational" and script.ndm == 3:
        script.remark(Level.GAP, "OpenSees ignores the joint offsets of Corotational members in space")
    arms: Words = ("-jntOffset", *offsets) if any(offsets) else ()
    return script.define("geomTransf", transformation, (name, *axis, *arms))
