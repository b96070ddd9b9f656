"""Running a pre-processor's long listing. Its numbers are read all at once, and like lines go straight to their form.

Lines still run in turn, each with its own site and checks. Any line that is unusual, or wrong, runs as plain Tcl.
"""

from __future__ import annotations

from collections.abc import Mapping
from itertools import repeat
from typing import Any

import numpy as np

from dsl.errors import TclError
from dsl.evaluation.closures import Listing
from dsl.evaluation.scopes import TclCommand
from dsl.source import LineSite
from dsl.values import Value
from interpreter.commands.framework.binding import CALLS_BEFORE_LEARNING
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.listing_scan import MOST_SHAPES, NUMBER, scan
from interpreter.commands.framework.quick_calls import Route, quick_call
from interpreter.commands.framework.tag_lines import name_the_line
from interpreter.errors import TagError

# They answer nothing, run no script, and leave the commands, the units and the dimensions as they are.
_BUILDING = ("node", "element", "fix", "mass", "load", "eleLoad", "equalDOF", "sp", "fiber")
# In characters. The arrays of so many stay in the processor's cache.
_PIECE = 300_000


class _RunPlainly(Exception):
    pass


def _plainly(context: Context, words: Any) -> None:
    raise _RunPlainly


class ListingReader:
    """`own` has the session's commands as they were, since a script may replace them."""

    def __init__(self, context: Context, own: Mapping[str, TclCommand], listing: Listing) -> None:
        self._context, self._own, self._listing = context, own, listing
        self._routes: dict[tuple[str, ...], Route] = {}
        self._shapes: list[tuple[str, ...]] = []
        # By the number of a shape in the present piece.
        self._numbered: list[Route] = []
        self._setting: object = None

    def run(self) -> Value:
        result: Value = ""
        text, start = self._listing.text, 0
        while start < len(text):
            end = text.find("\n", start + _PIECE) + 1 or len(text)
            result, start = self._run_piece(start, end, result), end
        return result

    def _run_piece(self, start: int, end: int, result: Value) -> Value:
        (source, offset, text, _), context, tcl = self._listing, self._context, self._context.tcl
        scanned = scan(text[start:end])
        self._shapes = scanned.shapes
        self._renew_routes()
        is_quick = np.zeros(MOST_SHAPES + 1, bool)
        is_quick[: len(self._shapes)] = [shape[0] in _BUILDING and NUMBER in shape for shape in self._shapes]
        rows = [scanned.words_of(n) if quick else repeat(()) for n, quick in enumerate(is_quick)]
        # A run of other lines counts as one.
        numbers = np.where(is_quick[scanned.shape_numbers], scanned.shape_numbers, MOST_SHAPES)
        kept = np.flatnonzero((numbers < MOST_SHAPES) | (np.diff(numbers, prepend=-1) != 0))
        shapes, places, routes = (
            numbers[kept].tolist(),
            (scanned.starts[kept] + start + offset).tolist(),
            self._numbered,
        )
        lines = zip(shapes, places, map(next, map(rows.__getitem__, shapes)), [*places[1:], end + offset], strict=False)
        for shape, place, words, following in lines:
            tcl.site = site = LineSite()
            site.source, site.offset, site.word_offsets = source, place, None
            try:
                routes[shape](context, words)
                result = ""
                continue
            except _RunPlainly:
                pass
            except TclError as error:
                if isinstance(error, TagError) and error.site is None:
                    name_the_line(tcl, error)
                error.locate(site)
                raise
            result = self._listing.run_plainly(place - offset, following - offset)
            context.repeats.clear()
            if self._setting != self._present_setting():
                self._renew_routes()
        return result

    def _present_setting(self) -> object:
        """All that the choice of a form depends on."""
        domain, tcl = self._context.domain, self._context.tcl
        return domain.ndm, id(domain.unit_system), tcl.command_tracer, *map(tcl.find_command, _BUILDING)

    def _renew_routes(self) -> None:
        self._context.repeats.clear()
        if (setting := self._present_setting()) != self._setting:
            self._setting, self._routes = setting, {}
        routes = [self._routes.get(shape) or self._learning(shape) for shape in self._shapes]
        self._routes.update(zip(self._shapes, routes, strict=True))
        self._numbered[:] = routes + [_plainly] * (MOST_SHAPES + 1 - len(routes))

    def _learning(self, shape: tuple[str, ...]) -> Route:
        """The first lines of a shape run plainly, which gives their notes and warnings."""
        name, tcl, calls = shape[0], self._context.tcl, 0
        if name not in _BUILDING or tcl.command_tracer or tcl.find_command(name) is not self._own[name]:
            return _plainly

        def call(context: Context, words: Any) -> None:
            nonlocal calls
            calls += 1
            if calls > CALLS_BEFORE_LEARNING:
                words, command = [*words], context.command_named(name, shape[1])
                chosen = command.sort(context, words)
                route = quick_call(chosen[0], chosen[1], words, _plainly, keeps_no_text=True) if chosen else _plainly
                self._routes[shape] = self._numbered[self._shapes.index(shape)] = route
            raise _RunPlainly

        return call
