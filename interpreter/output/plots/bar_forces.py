"""The force in a truss bar or a spring is one number, so it is shown by the bar's colour and a label."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from interpreter.arrays import Flags, Floats
from interpreter.elements.nodes import UZ
from interpreter.output.plots.along import Stations
from interpreter.output.plots.labels import Label
from interpreter.output.plots.sheet import Sheet
from interpreter.output.plots.skeleton import Skeleton
from interpreter.output.plots.style import BLUE, FAINT, GREY, INK, PURPLE, RED, number
from interpreter.output.plots.view import Points, direction
from interpreter.solver.state import State

_WEIGHTS = 6


def spring_forces(state: State, skeleton: Skeleton) -> Floats:
    """For each bar that is a spring along one direction, its force. For any other it is NaN."""
    forces = np.full(len(skeleton.bars), np.nan)
    for batch in state.structure.batches:
        if found := batch.spring_results():
            for element, own in zip(batch.elements, found.forces.tolist(), strict=True):
                spring = element.line()
                pulls = {d for d in spring.acts_in if d <= UZ}
                if len(pulls) == 1 and element.tag in skeleton.bar_row:
                    row = skeleton.bar_row[element.tag]
                    # A spring whose node j is behind its node i is stretched by a negative movement.
                    backwards = np.dot(skeleton.axes[row, 0], spring.axes[min(pulls)]) < -0.99
                    sign = -1 if backwards and skeleton.has_length[row] and not skeleton.is_schematic else 1
                    forces[row] = sign * sum(f for f, d in zip(own, spring.acts_in, strict=True) if d <= UZ)
    return forces


def draw_bar_forces(
    sheet: Sheet, at: Stations, low: Floats, high: Floats, springs: Sequence[Floats], noise: float
) -> Flags:
    """Draws the members, and gives the bars that need no diagram: all but frames, and trusses loaded along the way."""
    skeleton, firsts = sheet.skeleton, at.firsts
    spring_table = np.where(np.abs(springs) <= noise, 0.0, springs)
    least, greatest = spring_table.min(axis=0), spring_table.max(axis=0)
    is_plain = ~skeleton.is_frame
    if len(firsts):
        bars = at.bar[firsts]
        least[bars], greatest[bars] = low[firsts], high[firsts]
        varies = np.maximum(np.abs(low - least[at.bar]), np.abs(high - greatest[at.bar])) > noise
        is_plain[at.bar[varies]] = False
    ends, shown = sheet.at(skeleton.ends), is_plain & ~np.isnan(least)
    sheet.lines(ends[~is_plain], INK, sheet.weight, layer=4)
    if not shown.any():
        return is_plain
    sizes = np.where(shown, np.maximum(-least, greatest), 0.0)
    colours = np.select([(least < 0) & (greatest > 0), greatest > 0, least < 0], [PURPLE, BLUE, RED], FAINT)
    weights = np.ceil(_WEIGHTS * sizes / (sizes.max() or 1.0))
    for colour, name in ((BLUE, "tension"), (RED, "compression"), (PURPLE, "either"), (FAINT, "no force")):
        own = shown & (colours == colour)
        sheet.keys += [(colour, name)] * bool((own & skeleton.is_member).any())
        for weight in np.unique(weights[own]).tolist():
            width = sheet.weight * (0.55 + 1.3 * weight / _WEIGHTS)
            sheet.lines(ends[own & skeleton.is_member & (weights == weight)], colour, width, layer=4)
    places, sides = beside_bars(sheet)
    labels, extremes = [], {int(np.nanargmax(np.where(shown, v, np.nan))) for v in (-least, greatest)}
    for row in [*extremes, *(r for r in np.argsort(-sizes)[:1500].tolist() if shown[r] and r not in extremes)]:
        text = " to ".join(dict.fromkeys([number(least[row]), number(greatest[row])]))
        colour = GREY if colours[row] == FAINT else str(colours[row])
        clear = sheet.weight if skeleton.is_member[row] else sheet.symbol * 0.6
        labels.append(Label(text, complex(places[row]), complex(-sides[row]), colour, clear=clear))
    for label in labels[: len(extremes)]:
        sheet.insist(label)
    sheet.offer(labels[len(extremes) :])
    return is_plain


def beside_bars(sheet: Sheet) -> tuple[Points, Points]:
    """For each bar's label: a point of the bar, and the way to its lower side."""
    ends = sheet.at(sheet.skeleton.ends)
    places, sides = ends.mean(axis=1), -1j * direction(ends[:, 1] - ends[:, 0])
    # The diagonals of a braced bay cross at their middles.
    _, place, shared = np.unique(np.round(places / 4), return_inverse=True, return_counts=True)
    places = np.where(shared[place] > 1, 0.28 * ends[:, 0] + 0.72 * ends[:, 1], places)
    return places, np.where(sides.imag > 0.1, -sides, sides)
