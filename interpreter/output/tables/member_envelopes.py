"""The extremes of results along members, over all the states of an envelope."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from math import factorial
from typing import NamedTuple

import numpy as np

from interpreter.arrays import Flags, Floats, Ints, ranges_of, summed
from interpreter.output.tables.member_readers import MemberState, Row
from interpreter.solver.envelopes import Envelope, Readings
from interpreter.solver.ranges.influence import Sections
from interpreter.solver.ranges.spreads import MovingSpread

_SIGNS = np.array([[-1.0], [1.0]])
# A peak is closed in on until its neighbours are this near, as a fraction of the member.
_NEAR = 1e-6
_VALUES_AT_ONCE = 2_000_000


class Points(NamedTuple):
    """Rows and fractions of their members. Where a value jumps there are two, one `before` the jump."""

    row: Ints
    x: Floats
    before: Flags

    def at(self, chosen: Ints | Flags | slice) -> Points:
        return Points(self.row[chosen], self.x[chosen], self.before[chosen])


class Along(NamedTuple):
    """Points in order, with the least and the greatest value at each and the combinations that give them."""

    points: Points
    values: Floats
    governing: Ints


class MemberEnvelope:
    def __init__(self, envelope: Envelope, rows: Sequence[Row], states: Sequence[MemberState]) -> None:
        self._envelope, self._rows, self._states = envelope, rows, states
        self._ends = np.array([state.ends for state in states])
        # For each moving case: each row's leg, and the cubic that a unit load adds to it beyond the load.
        self._paths: dict[str, tuple[Ints, Floats]] = {}
        terms = [
            (row, number, a, n, c / factorial(n))
            for number, state in enumerate(states)
            for row, function in state.functions.items()
            for a, n, c in function.terms
            if n >= 0
        ]
        for spread in envelope.spreads:
            if isinstance(spread, MovingSpread):
                terms += self._add_path(spread)
        table = np.array(terms, dtype=float).reshape(-1, 5)
        self._terms = table[np.argsort(table[:, 0], kind="stable")]
        self._firsts = np.searchsorted(self._terms[:, 0], np.arange(len(rows) + 1))
        self._is_moving = np.array([state.spot is not None for state in states])

    def _add_path(self, spread: MovingSpread) -> list[tuple[int, int, float, int, float]]:
        """Gives the terms that take that cubic out of each trial, so that the rest is smooth and can be fitted."""
        numbers = {leg.element.tag: number for number, leg in enumerate(spread.legs) if leg.bends}
        legs = np.array([numbers.get(row.tag, -1) for row in self._rows], np.intp)
        steps, terms = np.zeros((4, len(self._rows))), []
        # The last two are the ends of the path, which are fitted to nothing.
        trials = [*enumerate(self._states)][self._envelope.trials_of(spread)][:-2]
        for leg, own in groupby(trials, lambda trial: trial[1].spot and trial[1].spot.leg):
            spots = [(number, state.spot.x) for number, state in own if state.spot]
            number, x = spots[len(spots) // 2 - 1]
            for row, function in self._states[number].functions.items():
                for order in range(4) if legs[row] == leg else ():
                    step = sum(c for a, n, c in function.terms if (a, n) == (x, order)) / factorial(order)
                    steps[order, row] = step
                    terms += [(row, trial, at, order, -step) for trial, at in spots if step]
        self._paths[spread.name] = legs, steps
        return terms

    def readings(self, points: Points) -> Readings:
        row, x, before = points
        values = self._ends[:, row, 0] * (1 - x) + self._ends[:, row, 1] * x
        counts = self._firsts[row + 1] - self._firsts[row]
        point = np.repeat(np.arange(len(row)), counts)
        term = ranges_of(self._firsts[row], counts)
        _, state, start, order, coefficient = self._terms[term].T
        reach = x[point] - start
        acts = (reach > 0) | ((reach == 0) & ~before[point])
        added = acts * coefficient * (reach * acts) ** order
        values += summed(state.astype(np.intp) * len(row) + point, added, values.size).reshape(values.shape)
        sections = {case: Sections(legs[row], x, steps[:, row]) for case, (legs, steps) in self._paths.items()}
        return Readings(values, sections)

    def causes(self, found: Along, chosen: Ints) -> list[list[str]]:
        """What governs the least and the greatest value at some of the points."""
        return self._envelope.causes(self.readings(found.points.at(chosen)), found.governing[:, chosen])

    def _chunks(self, points: Points) -> Iterator[Points]:
        work = np.cumsum(np.diff(self._firsts)[points.row] + len(self._states)) // _VALUES_AT_ONCE
        bounds = [0, *(np.flatnonzero(np.diff(work)) + 1).tolist(), len(work)]
        return (points.at(slice(start, end)) for start, end in pairwise(bounds))

    def _evaluated(self, points: Points, slack: Floats, known: Along | None = None) -> Along:
        found = [
            Along(chunk, *self._envelope.extremes(self.readings(chunk), slack[chunk.row]))
            for chunk in self._chunks(points)
        ]
        found += [known] if known else []
        points = Points(*(np.concatenate(column) for column in zip(*(each.points for each in found), strict=True)))
        order = np.lexsort((~points.before, points.x, points.row))
        values, governing = np.hstack([each.values for each in found]), np.hstack([each.governing for each in found])
        return Along(points.at(order), values[:, order], governing[:, order])

    def _first_points(self, least_parts: int) -> Points:
        """The ends, both sides of each load that stays in place, the steady peaks, and even parts of what is curved."""
        count, is_ranged = len(self._rows), bool(self._envelope.spreads)
        row, state, start, order, _ = self._terms.T
        parts = np.full(count, least_parts)
        # The extremes of straight lines, however they are combined, are at the ends.
        parts[row[(order > 1) | (start > 0)].astype(np.intp)] = max(least_parts, 8 if is_ranged else 1)
        for legs, steps in self._paths.values():
            parts[steps.any(axis=0)] = max(least_parts, 32 if legs.max() < 12 else 8)
        found = {(n, k / own) for n, own in enumerate(parts.tolist()) for k in range(own + 1)}
        for steady in self._states[: len(self._envelope.names)]:
            found |= {(n, each.position) for n, function in steady.functions.items() for each in function.extremes()}
        is_load = (order <= 2) & (start > 0) & (start < 1) & ~self._is_moving[state.astype(np.intp)]
        breaks = {*zip(row[is_load].astype(np.intp).tolist(), start[is_load].tolist(), strict=True)}
        listed = [(n, x, x >= 1) for n, x in found | breaks] + [(n, x, True) for n, x in breaks]
        table = np.array(listed, dtype=float).reshape(-1, 3)
        return Points(table[:, 0].astype(np.intp), table[:, 1], table[:, 2] > 0)

    def along(self, slack: Floats, least_parts: int = 1, chosen: Flags | None = None) -> Along:
        """At enough points of all rows, or of some, to hold every extreme. A row's `slack` is its round-off."""
        points = self._first_points(least_parts)
        found = self._evaluated(points if chosen is None else points.at(chosen[points.row]), slack)
        while self._envelope.spreads and len((more := self._beside_peaks(found, slack)).x):
            found = self._evaluated(more, slack, found)
        return found

    def _beside_peaks(self, found: Along, slack: Floats) -> Points:
        """Halfway to the neighbours of each peak. A peak at an end or a jump is first tried just beside it."""
        (row, x, _), signed = found.points, _SIGNS * found.values
        gaps, rises = np.diff(x) * (np.diff(row) == 0), np.diff(signed)
        is_curved = np.bincount(row, minlength=len(slack))[row] > 2
        none = np.zeros((2, 1))
        drop_left, drop_right = np.hstack([none, rises * (gaps > 0)]), np.hstack([-rises * (gaps > 0), none])
        is_peak = (np.minimum(drop_left, drop_right) >= 0) & (np.maximum(drop_left, drop_right) > slack[row])
        is_peak = is_peak.any(axis=0) & is_curved
        is_edge = (np.r_[0.0, gaps] == 0) | (np.r_[gaps, 0.0] == 0)
        left = np.flatnonzero((is_peak[:-1] | is_peak[1:]) & (gaps > 1.5 * _NEAR))
        steps = gaps[left] / 2
        steps = np.where(is_edge[left] & ~is_peak[left + 1], np.minimum(steps, _NEAR), steps)
        steps = np.where(is_edge[left + 1] & ~is_peak[left], np.maximum(steps, gaps[left] - _NEAR), steps)
        return Points(row[left], x[left] + steps, np.zeros(len(left), dtype=bool))


def worst(found: Along, slack: Floats, groups: Ints) -> Ints:
    """The points of the least and the greatest value in each group of neighbouring rows, (2, groups).

    Of those within round-off, it is the first combination, and then the first x.
    """
    row, picked = found.points.row, []
    group = groups[row]
    firsts = np.flatnonzero(np.diff(group, prepend=-1))
    for signed, governing in zip(_SIGNS * found.values, found.governing, strict=True):
        is_short = signed < np.maximum.reduceat(signed, firsts)[group] - slack[row]
        picked.append(np.lexsort((found.points.x, governing, is_short, group))[firsts])
    return np.array(picked)
