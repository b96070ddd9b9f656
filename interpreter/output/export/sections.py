"""Sections, their places along a member, and transformations."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from interpreter.declaration.exporter import Level, Word
from interpreter.declaration.records import Record
from interpreter.output.export.materials import material_tag
from interpreter.output.export.script import Line, Script, Statement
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
