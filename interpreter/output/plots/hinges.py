"""The plastic hinges of a collapse, numbered in the order in which they formed."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from matplotlib.figure import Figure

from interpreter.output.plots.framework import draw_framework
from interpreter.output.plots.labels import Label
from interpreter.output.plots.loads import draw_loads
from interpreter.output.plots.parts import part_of
from interpreter.output.plots.sheet import Sheet
from interpreter.output.plots.skeleton import Skeleton
from interpreter.output.plots.style import BLUE, PAPER, Look, number, styled
from interpreter.output.plots.view import direction
from interpreter.solver.state import State

if TYPE_CHECKING:
    from interpreter.solver.collapse.collapse_load import Collapse

_MOST_WITH_FACTORS = 24


@styled
def hinges(state: State, look: Look, collapse: Collapse) -> Figure:
    skeleton, formed = Skeleton(part_of(state.domain, look)), collapse.hinges
    numbers = [n for n, hinge in enumerate(formed, 1) if hinge.element in skeleton.bar_row]
    formed = [formed[n - 1] for n in numbers]
    sheet = Sheet(skeleton, look)
    around = draw_framework(sheet)
    bars = np.array([skeleton.bar_row[hinge.element] for hinge in formed], dtype=np.intp)
    ends, radius = sheet.at(skeleton.ends[bars]), max(sheet.symbol * 0.36, 1.6)
    chords = ends[:, 1] - ends[:, 0]
    # A hinge at an end is drawn just inside its member, which shows which member has yielded.
    margin = np.minimum((radius + sheet.weight) / np.maximum(np.abs(chords), 1e-9), 0.3)
    places = ends[:, 0] + chords * np.clip([hinge.position for hinge in formed], margin, 1 - margin)
    is_live = np.array([hinge.unloaded is None for hinge in formed], dtype=bool)
    sheet.dots(places[is_live], radius, BLUE, BLUE, layer=8)
    sheet.dots(places[~is_live], radius, PAPER, BLUE, layer=8)
    is_brief, labels = len(formed) > _MOST_WITH_FACTORS, []
    for n, hinge in enumerate(formed):
        stretched = -np.sign(hinge.moment) * skeleton.axes[bars[n], 2 if hinge.axis == "My" or skeleton.is_grid else 1]
        way = direction(sheet.view(stretched)) + direction(chords[n]) * 1.4 * (0.5 - hinge.position)
        text = str(numbers[n]) if is_brief else f"{numbers[n]}: λ = {number(hinge.factor)}"
        labels.append(Label(text, complex(places[n]), complex(way), BLUE, frame="round", clear=radius))
    for label in labels[:_MOST_WITH_FACTORS]:
        sheet.insist(label)
    sheet.offer(labels[_MOST_WITH_FACTORS:])
    draw_loads(sheet, around, collapse.case, cases=False)
    sheet.notes += ["A hollow hinge has unloaded."] * (not is_live.all())
    factors = "For their load factors: show hinges" if is_brief else "λ is the load factor at which each did."
    sheet.notes.append(f"Hinges are numbered in the order in which they formed. {factors}")
    of_case = "" if collapse.case is None else f" of {collapse.case}"
    return sheet.finish(f"Plastic hinges{of_case}: collapse at λ = {number(collapse.factor, 5)}")
