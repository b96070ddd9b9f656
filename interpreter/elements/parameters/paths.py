"""Following words such as `section 2 material 1 fy` from an element to the constants that they name."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from functools import cache
from itertools import takewhile
from typing import Any, NamedTuple, TypeAlias

from dsl.errors import TclError, nearest, not_supported
from dsl.values import parse_number
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.records import Record
from interpreter.elements.base import Element
from interpreter.elements.frame.elastic.member import ElasticFrame
from interpreter.elements.frame.section_frames import SectionFrame
from interpreter.elements.parameters.constants import Constant, check_limits, declared_constants, remade
from interpreter.elements.parameters.differences import IGNORED_CONSTANT
from interpreter.elements.parameters.opensees_names import differences_after, opensees_names, passes_nothing_on
from interpreter.elements.parameters.parts import parts_of, with_fiber_apart, with_parts
from interpreter.elements.topology import LINE, POINT
from interpreter.elements.truss.bar import Truss
from interpreter.materials.nd.base import NDMaterial
from interpreter.materials.uniaxial.base import Uniaxial
from interpreter.sections.base import Section
from interpreter.sections.beam.elastic import ElasticSection
from interpreter.sections.beam.fiber import FiberSection

Path: TypeAlias = tuple[str, ...]
_STEPS = "section", "sectionX", "allSections", "material", "addition", "fiber", "integration"


class Found(NamedTuple):
    """The constants that a path names in one record. As in OpenSees, `value` is that of the last."""

    value: float
    # The record with a new value for them. With None it has only been made ready for one.
    changed: Callable[[float | None], Any]
    # Where OpenSees would give other numbers, each with the type at fault, and whether it would change anything.
    differences: frozenset[tuple[Difference, str]] = frozenset()
    is_obeyed: bool = True
    # All of them have that value.
    is_uniform: bool = True

    def missed(self, owner: Any) -> Found:
        return self._replace(differences=frozenset([(IGNORED_CONSTANT, owner.type_name)]), is_obeyed=False)


def _numbers(words: Path) -> list[float]:
    return [number for number in takewhile(lambda n: n is not None, map(parse_number, words)) if number is not None]


def _state_layout(owner: Any) -> Hashable:
    """What decides the rows in which its state is kept."""
    if isinstance(owner, Uniaxial):
        return owner.equivalent.kind, getattr(owner, "feels_rate", None)
    if isinstance(owner, ElasticSection):
        return len(owner.layout(owner.ndm).slots)
    return owner.variant if isinstance(owner, Element) else None


class Search:
    """For one command. What several elements shared before a change, they share after it."""

    def __init__(self, builder: Builder, is_analysed: bool) -> None:
        self._builder, self._is_analysed = builder, is_analysed
        self._known: dict[tuple[Any, Path], Found | None] = {}

    def find(self, owner: Any, path: Path) -> Found | None:
        if (owner, path) not in self._known:
            found = self._follow(owner, path) if path else None
            if found and found.is_obeyed:
                name = next(word for word in path if word not in _STEPS and parse_number(word) is None)
                met = differences_after(owner, name, self._is_analysed)
                found = found._replace(differences=found.differences | {(each, owner.type_name) for each in met})
            self._known[owner, path] = found
        return self._known[owner, path]

    def _follow(self, owner: Any, path: Path) -> Found | None:
        step, rest = path[0], path[1:]
        if step not in _STEPS:
            return self._by_name(owner, path)
        numbers, parts = _numbers(rest), parts_of(owner)
        if step == "fiber":
            return self._in_fiber(owner, path)
        if isinstance(owner, SectionFrame) and step not in ("material", "addition"):
            return self._at_stations(owner, path)
        if isinstance(owner, ElasticFrame):
            found = self.find(owner, rest[len(numbers) :]) if step in ("section", "allSections") else None
            return found and found.missed(owner)
        if isinstance(owner, Element) and numbers and owner.topology not in (LINE, POINT) and len(parts) == 1:
            if owner.type_name != "tri31":
                hint = f'Leave out "{step} {rest[0]}" to change the whole element.'
                raise not_supported(f"a parameter of one integration point of a {owner.type_name}", hint)
            return self._in_parts(owner, {0: rest[1:]} if numbers[0] == 1 else {})
        is_link = isinstance(owner, Element) and not owner.is_member
        if step == "material" and numbers and is_link and not any(isinstance(part, Section) for part in parts):
            return self._in_parts(owner, {n: rest[1:] for n in range(len(parts)) if n + 1 == numbers[0]})
        named = {
            place: rest[bool(numbers) :]
            for place, part in enumerate(parts)
            if isinstance(part, Section) != (step in ("material", "addition")) and numbers[:1] in ([], [part.tag])
        }
        found = self._in_parts(owner, named or dict.fromkeys(range(len(parts)), path))
        is_missed = bool(numbers) if isinstance(owner, Truss) else not named and len(parts) > 1
        return found.missed(owner) if found and is_missed and not isinstance(owner, SectionFrame) else found

    def _by_name(self, owner: Any, path: Path) -> Found | None:
        """A name that OpenSees obeys comes first, in the record or in its parts, and then one that is declared."""
        (obeyed, others), name = opensees_names(owner), path[0]
        if name in obeyed and isinstance(owner, NDMaterial) and owner.stages:
            # OpenSees wants the tag of a soil after the name.
            found, tags = self._own(owner, obeyed[name]), _numbers(path[1:])
            return found.missed(owner) if not tags else found if tags[0] == owner.tag else None
        if name in obeyed:
            return self._own(owner, obeyed[name])
        inside = self._in_parts(owner, dict.fromkeys(range(len(parts_of(owner))), path))
        if inside and (inside.is_obeyed or isinstance(owner, Element)):
            return inside
        constant = others.get(name) or dict(declared_constants(owner)).get(name)
        return self._own(owner, constant).missed(owner) if constant else inside

    def _at_stations(self, member: SectionFrame, path: Path) -> Found | None:
        step, rest = path[0], path[1:]
        numbers, stations = _numbers(rest), range(len(member.integration.sections))
        if step == "integration":
            return self.find(member, rest)
        if step == "allSections" or not numbers:
            found = self._in_parts(member, dict.fromkeys(stations, rest))
            is_obeyed = step == "allSections" and member.class_name == "ForceBeamColumn3d"
            return found if is_obeyed or not found else found.missed(member)
        if step == "sectionX":
            length = math.hypot(*member.chord)
            places = member.integration.stations(length).positions
            return self._in_parts(member, {min(stations, key=lambda n: abs(places[n] * length - numbers[0])): rest[1:]})
        return self._in_parts(member, {n: rest[1:] for n in stations if n + 1 == numbers[0]})

    def _in_fiber(self, owner: Any, path: Path) -> Found | None:
        if as_fibers := getattr(owner, "as_fibers", None):
            return self.find(remade(as_fibers, {"tag": owner.tag}), path)
        if not isinstance(owner, FiberSection):
            return self._in_parts(owner, dict.fromkeys(range(len(parts_of(owner))), path))
        numbers = _numbers(path[1:])
        if len(numbers) not in (2, 3):
            raise TclError("a fiber is named by its y and z, and the tag of its material", "Such as: fiber 0.2 0 3 fy")
        apart = with_fiber_apart(owner, numbers[0], numbers[1], numbers[2] if numbers[2:] else None)
        found = apart and self._in_parts(apart[0], {apart[1]: path[1 + len(numbers) :]})
        if apart and found and apart[0] is not owner:
            self._require_no_history("a fiber cannot be told from its neighbours", "Name it with `parameter`")
        return found if numbers[2:] or not found else found.missed(owner)

    def _own(self, owner: Any, constant: Constant) -> Found:
        @cache
        def changed(value: float | None) -> Any:
            if value is None:
                return owner
            changes = constant.changes(owner, value)
            if all(getattr(owner, name) == new for name, new in changes.items()):
                return owner
            check_limits(self._builder, owner, changes)
            if section := changes.get("section"):
                check_limits(self._builder, section, vars(section))
            return self._checked(owner, remade(owner, changes), has_own_change=True)

        return Found(constant.read(owner), changed)

    def _in_parts(self, owner: Any, paths: Mapping[int, Path]) -> Found | None:
        """`paths` has what is left of the path for each chosen place among its parts."""
        parts = parts_of(owner)
        inside = {place: found for place, path in paths.items() if (found := self.find(parts[place], path))}
        if not inside:
            return None

        @cache
        def changed(value: float | None) -> Any:
            new = [inside[place].changed(value) if place in inside else part for place, part in enumerate(parts)]
            return owner if new == [*parts] else self._checked(owner, with_parts(owner, new), has_own_change=False)

        each = [*inside.values()]
        obeyed = [found for found in each if found.is_obeyed]
        differences = frozenset(difference for found in each for difference in found.differences)
        is_uniform = all(found.is_uniform and found.value == each[0].value for found in each)
        whole = Found((obeyed or each)[-1].value, changed, differences, bool(obeyed), is_uniform)
        return whole.missed(owner) if passes_nothing_on(owner) else whole

    def _checked(self, old: Any, new: Any, has_own_change: bool) -> Any:
        if isinstance(new, Element):
            if has_own_change:
                new.check(self._builder)
            new.check_shape()
        elif not isinstance(new, FiberSection):
            new.check(self._builder)
            if isinstance(new, Section):
                new.ndm = old.ndm
        if _state_layout(new) != _state_layout(old):
            self._require_no_history(f"this value gives the {old.type_name} another kind of law", "Set it")
        return new

    def _require_no_history(self, cause: str, remedy: str) -> None:
        if self._is_analysed:
            raise TclError(f"{cause} once the analysis has begun", f"{remedy} before `analyze`, or after `reset`.")


def _records_in(owner: Any) -> Iterator[Any]:
    yield owner
    for part in dict.fromkeys(parts_of(owner)):
        yield from _records_in(part)


def _label(owner: Any) -> str:
    is_tagged = isinstance(owner, Record) and owner.tag
    return f"{owner.family} {owner.type_name} {owner.tag}" if is_tagged else str(owner.type_name)


def no_such_constant(subject: str, elements: Sequence[Element], path: Path) -> TclError:
    """It lists the names in one element of each type."""
    names: dict[str, list[str]] = {}
    for element in {element.type_name: element for element in reversed(elements)}.values():
        for owner in _records_in(element):
            obeyed, others = opensees_names(owner)
            names[_label(owner)] = [*dict.fromkeys([*obeyed, *others, *dict(declared_constants(owner))])]
        if isinstance(element, SectionFrame):
            names[_label(element)].append(f"and sections 1 to {len(element.integration.sections)}")
    known = [name for own in names.values() for name in own]
    offer = nearest(path[-1], known) if path and path[-1] not in known else ""
    lists = " ".join(f"{label} has {', '.join(own)}." for label, own in names.items() if own)
    if not path:
        return TclError(f"the name of a constant of {subject} is missing", lists)
    return TclError(f'{subject} has no constant "{" ".join(path)[:60]}"', f"{offer} {lists}".strip())
