"""`envelope` and `influence`. The solver's part is imported on need, to keep the start quick."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Literal

import numpy as np

from dsl.errors import TclError
from dsl.values import Value, as_number, to_list, to_text
from interpreter.arrays import Floats
from interpreter.commands.analysis.analyze import warn_of_first_order_parts
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command
from interpreter.declaration.arguments import Script
from interpreter.domain.ranges import Route, Spectrum

if TYPE_CHECKING:
    from interpreter.solver.envelopes import Envelope
    from interpreter.solver.ranges.queries import QueryLines
    from interpreter.solver.ranges.spreads import Modal

# For the `shown` of a declaration.
OVER = {"-over": "{name ...}"}
ALONG = {"-along": "{member ...}"}


@dataclass(frozen=True)
class Over:
    """The options that say what an envelope goes over."""

    over: Script = None
    second_order: bool = False

    def names(self, context: Context) -> list[str]:
        if self.over is None:
            return []
        domain = context.domain
        if (whole := to_text(self.over)) in (*domain.cases, *domain.combinations):
            return [whole]
        if not (names := [*map(to_text, to_list(self.over))]):
            raise TclError("-over names no load case or combination", "For example: -over {strength service}")
        return names


def _modes_of(context: Context, spectrum: Spectrum) -> "Modal":
    from interpreter.commands.analysis.spectrum import correlation_of, modal_peaks
    from interpreter.solver.ranges.spreads import Modal

    peaks = modal_peaks(context, spectrum.acceleration, spectrum.direction, spectrum.mode)
    correlation = correlation_of(context, list(peaks), spectrum.combine, spectrum.damping)
    return Modal([spectrum.scale * peak for peak in peaks.values()], correlation)


@contextmanager
def envelope_of(context: Context, over: Over) -> Iterator["Envelope"]:
    """Afterwards the model is as it was."""
    from interpreter.solver.envelopes import Envelope

    if over.second_order:
        warn_of_first_order_parts(context)
    with context.analysis.keeping_state(over.second_order):
        yield Envelope(context.analysis, over.names(context), partial(_modes_of, context))


def _reader(context: Context, name: str, query: Value, only_reads: bool = True) -> Callable[[], Floats]:
    counts: set[int] = set()

    def read() -> Floats:
        revision, result = context.domain.load_revision, context.tcl.eval(query)
        if only_reads and context.domain.load_revision != revision:
            raise TclError(f"the query of {name} changes the model", "It should only ask for results.", word=1)
        numbers = [as_number(item) for item in to_list(result)]
        if None in numbers or not numbers:
            raise TclError(f'{name} needs a query that gives numbers, not "{to_text(result)[:60]}"', word=1)
        counts.add(len(numbers))
        if len(counts) > 1:
            raise TclError("the query must give as many numbers under one load as under another", word=1)
        return np.array(numbers, dtype=float)

    return read


def _rounded(values: Floats, noise: Floats | float = 0.0) -> Floats:
    """To the digits that fitting and superposing leave right."""
    kept = np.where(np.abs(values) <= noise, 0.0, values)
    return np.array([float(f"{value:.11g}") for value in kept.ravel().tolist()]).reshape(values.shape)


@command("envelope", extension=True, shown=OVER, example="envelope {nodeDisp 3 2}")
def envelope(context: Context, query: Script, *, over: Over, governing: bool = False) -> Value:
    """Return the least and the greatest value of a query over all load combinations.

    If there are no combinations, it uses the load cases. -over names the cases and combinations to use. If the query
    returns a list, the least and the greatest are lists too. -secondOrder is as in `analyze`. The model is not changed.

    With -governing, each value is a dictionary. It holds the value, the case or combination that gives it, the
    arrangement of its moving and patterned loads, and the other values of the query that occur with it.
    """
    with envelope_of(context, over) as found:
        readings = found.read_query(_reader(context, "envelope", query, bool(found.spreads)))
    values, numbers = found.extremes(readings)
    noise = 1e-11 * np.abs(values).max(axis=0)
    sides: list[list[Value]] = (_rounded(values, noise) if found.spreads else values + 0.0).tolist()
    count = values.shape[1]
    if governing:
        leading, others = (readings._replace(values=readings.values[:, n.ravel()]) for n in np.indices((count, count)))
        concurrent = found.concurrent(leading, others, numbers.repeat(count, axis=1)).reshape(2, count, count)
        concurrent = _rounded(concurrent, noise) if found.spreads else concurrent + 0.0
        sides = [
            [
                ["value", value, "case", found.names[number], "arrangement", words, "concurrent", [*others]]
                for value, number, words, others in zip(*side, strict=True)
            ]
            for side in zip(sides, numbers, found.arrangements(readings, numbers), concurrent.tolist(), strict=True)
        ]
    return [*sides] if count > 1 else [*sides[0], *sides[1]]


@contextmanager
def lines_of(context: Context, query: Value, route: Route) -> Iterator["QueryLines"]:
    """Afterwards the model is as it was."""
    from interpreter.solver.ranges.path import legs_of
    from interpreter.solver.ranges.queries import QueryLines
    from interpreter.solver.ranges.trials import Trials, require_linear

    legs = legs_of(context.domain, route)
    with context.analysis.keeping_state():
        require_linear(context.state, "an influence line")
        lines = QueryLines(Trials(context.analysis), legs, _reader(context, "influence", query), "an influence line")
        lines.require_no_constant()
        yield lines


@command(
    "influence",
    extension=True,
    shown=ALONG | {"-at": "{distance ...}"},
    example="influence {nodeReaction 1 2} -along 2",
)
def influence(
    context: Context,
    query: Script,
    *,
    along: tuple[int, ...],
    at: tuple[float, ...] | None = None,
    up: Literal["x", "y", "z"] | None = None,
) -> Value:
    """Return an influence line: the value of a query as a unit downward load moves along a path of members.

    -at gives the distances along the path. Without it, the result has rows of a distance and a value, at every
    twentieth of each member and on both sides of a jump.

    Down is -y in a plane model and -z in a 3D model, unless -up names another axis. The model is not changed.
    """
    if at == ():
        raise TclError("-at has no distances", "Give some, or leave it out for the whole line.")
    with lines_of(context, query, Route(along, up)) as lines:
        if at is None:
            return list(_rounded(np.column_stack(lines.traced())).tolist())
        values = _rounded(lines.at(at))
    return list((values if values.shape[1] > 1 else values[:, 0]).tolist())
