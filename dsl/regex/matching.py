"""Finding a match, and sharing it out among the groups by Tcl's rules."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import cache, lru_cache

from dsl.regex.automaton import Automaton
from dsl.regex.parser import Reader
from dsl.regex.tree import (
    ANY_TEXT,
    SHORTEST,
    Backreference,
    Choice,
    Constraint,
    Group,
    Node,
    Repeat,
    Series,
    is_flat,
    preference,
    to_python,
    walk,
)
from dsl.values.characters import lower

Span = tuple[int, int]
_Captures = dict[int, Span]
_UNMATCHED = (-1, -1)
_FEATURES = (
    *("BACKREF", "LOOKAHEAD", "BOUNDS", "BRACES", "BBS", "NONPOSIX", "UNSPEC", "UNPORT", "LOCALE"),
    *("EMPTYMATCH", "SHORTEST"),
)


class Regex:
    """A compiled pattern. See `Reader` for the flags."""

    def __init__(self, pattern: str, flags: str) -> None:
        self._program = cache(lambda ascii_only: _Program(Reader(pattern, flags, ascii_only)))
        self.groups = self._program(True).groups

    def search(self, text: str, origin: int = 0, with_groups: bool = True) -> list[Span] | None:
        """The start and end of the first match from `origin`, then of each group: (-1, -1) if it took no part."""
        return self._program(text.isascii()).search(text, origin, with_groups)

    def properties(self) -> list[str]:
        """What `regexp -about` says of the pattern."""
        program = self._program(True)
        found = {"EMPTYMATCH": _may_be_empty(program.tree), "SHORTEST": program.prefers(program.tree) == SHORTEST}
        return [f"REG_U{name}" for name in _FEATURES if name in program.features or found.get(name)]


@lru_cache(maxsize=256)
def compile_regex(pattern: str, flags: str = "") -> Regex:
    return Regex(pattern, flags)


def _may_be_empty(node: Node) -> bool:
    match node:
        case Series(items):
            return all(map(_may_be_empty, items))
        case Choice(branches):
            return any(map(_may_be_empty, branches))
        case Repeat(body, least):
            return least == 0 or _may_be_empty(body)
        case Group(body) | Backreference(body):
            return _may_be_empty(body)
    return isinstance(node, Constraint)


def _has_captures(node: Node) -> bool:
    return any(isinstance(part, Group | Backreference) for part in walk(node))


def _segments(series: Series) -> list[tuple[Node, Node]]:
    """The pieces that take their share of a match in turn, each with all that follows it.

    Neighbours with no groups, and no clash of preferences, take theirs as one.
    """
    segments: list[tuple[Node, Node]] = []
    run: list[Node] = []
    for index, item in enumerate(series.items):
        preferences = {preference(part) for node in (*run, item) for part in walk(node)} - {None}
        if not _has_captures(item) and len(preferences) < 2:
            run.append(item)
            continue
        if run:
            segments.append((Series(tuple(run)), Series(series.items[index:])))
        segments.append((item, Series(series.items[index + 1 :])))
        run = []
    return segments


class _Program:
    """A pattern's tree, with what has been worked out about its parts."""

    def __init__(self, reader: Reader) -> None:
        self.tree = tree = reader.read()
        self.groups, self.features = reader.group_count, reader.features
        self.nocase = "i" in reader.flags
        flags = re.I if self.nocase else 0
        self.automaton = cache(lambda node: Automaton(node, flags))
        self.prefers, self.has_captures, self.segments = cache(preference), cache(_has_captures), cache(_segments)
        self._python = re.compile(to_python(tree), flags) if is_flat(tree) else None
        self._looks_back = any(isinstance(part, Constraint) and part.at_start is not None for part in walk(tree))
        self._anywhere = Series((ANY_TEXT, tree))

    def search(self, text: str, origin: int, with_groups: bool) -> list[Span] | None:
        if self._python and not (origin and self._looks_back):
            match = self._python.search(text, origin)
            return [match.span(number) for number in range(self.groups + 1)] if match else None
        # One pass rules out a text with no match, which a try from every start would take quadratic time to do.
        if next(self.automaton(self._anywhere).ends(text, origin, origin, len(text)), None) is None:
            return None
        subject = _Subject(self, text, origin)
        for start in range(origin, len(text) + 1):
            for end in subject.ends(self.tree, start, len(text)):
                if not with_groups and "BACKREF" not in self.features:
                    return [(start, end)]
                if (captures := subject.share(self.tree, start, end, {0: (start, end)})) is not None:
                    return [captures.get(number, _UNMATCHED) for number in range(self.groups + 1)]
        return None


class _Subject:
    """One search of one text."""

    def __init__(self, program: _Program, text: str, origin: int) -> None:
        self.program = program
        self.text = text
        self.origin = origin

    def ends(self, node: Node, start: int, limit: int) -> Iterable[int]:
        """Where a part can end, in the order that it prefers."""
        ends = self.program.automaton(node).ends(self.text, self.origin, start, limit)
        return ends if self.program.prefers(node) == SHORTEST else reversed(list(ends))

    def fits(self, node: Node, start: int, end: int) -> bool:
        return end in self.program.automaton(node).ends(self.text, self.origin, start, end)

    def share(self, node: Node, start: int, end: int, captures: _Captures) -> _Captures | None:
        """The captures, with those of a part that fits a span. None if a backreference does not hold."""
        if not self.program.has_captures(node):
            return captures
        match node:
            case Group(body, number):
                return self.share(body, start, end, {**captures, number: (start, end)})
            case Series():
                return self._share_in_turn(self.program.segments(node), start, end, captures)
            case Choice(branches):
                shared = (self.share(one, start, end, captures) for one in branches if self.fits(one, start, end))
                return next(filter(None, shared), None)
            case Repeat(Backreference(group), _, _) | Backreference(group):
                return captures if self._echoes(captures.get(group.number), start, end, node) else None
            case Repeat():
                return self._share_repeats(node, start, end, captures)
        return captures

    def _echoes(self, span: Span | None, start: int, end: int, node: Node) -> bool:
        """Whether the text repeats a captured span as often as a backreference asks."""
        least, most = (node.least, node.most) if isinstance(node, Repeat) else (1, 1)
        if span is None:
            return most == 0
        once, found = self.text[span[0] : span[1]], self.text[start:end]
        if self.program.nocase:
            once, found = lower(once), lower(found)
        times = len(found) // len(once) if once else least
        return least <= times <= (times if most is None else most) and found == once * times

    def _share_in_turn(
        self, segments: list[tuple[Node, Node]], start: int, end: int, captures: _Captures
    ) -> _Captures | None:
        if not segments:
            return captures
        first, rest = segments[0]
        for middle in self.ends(first, start, end):
            shared = self.share(first, start, middle, captures) if self.fits(rest, middle, end) else None
            if shared and (shared := self._share_in_turn(segments[1:], middle, end, shared)):
                return shared
        return None

    def _share_repeats(self, repeat: Repeat, start: int, end: int, captures: _Captures) -> _Captures | None:
        """Groups report the last pass."""
        body, least, most = repeat.body, repeat.least, repeat.most
        if least and not any(isinstance(part, Backreference) for part in walk(body)):
            earlier = Repeat(body, least - 1, most and most - 1, self.program.prefers(repeat))
            return self._share_in_turn([(earlier, body), (body, Repeat(body, 0, 0))], start, end, captures)
        if start == end:
            empty = self.share(body, start, end, captures) if most != 0 and self.fits(body, start, end) else None
            return empty if least else captures
        # Each pass takes what it prefers, so long as further passes can finish the span.
        passes, tried = [(start, iter(self.ends(body, start, end)))], set()
        while passes:
            at, stops = passes[-1]
            stop, count = next(stops, None), len(passes)
            progress = (stop, count if most else min(count, least))
            if stop is None:
                passes.pop()
            elif stop == at and count >= least:
                continue
            elif stop == end and count >= least and (shared := self.share(body, at, stop, captures)):
                return shared
            elif count != most and progress not in tried and self.share(body, at, stop, captures):
                tried.add(progress)
                passes.append((stop, iter(self.ends(body, stop, end))))
        return None
