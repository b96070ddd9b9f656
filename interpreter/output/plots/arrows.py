"""The arrows of forces, couples and distributed loads. They are gathered first, since each is sized by the rest."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from interpreter.arrays import Floats
from interpreter.output.plots.along import counting
from interpreter.output.plots.labels import Label
from interpreter.output.plots.sheet import ROOMY, Sheet
from interpreter.output.plots.style import number
from interpreter.output.plots.supports import Surroundings
from interpreter.output.plots.view import Points, direction

_HEAD = np.array([0, -1 + 0.36j, -0.82, -1 - 0.36j])
_ARC = np.exp(1j * np.radians(np.linspace(-50, 190, 25)))


class Band(NamedTuple):
    """A load along `axis` that runs from `first` to `last` between two points."""

    start: Floats
    end: Floats
    axis: Floats
    first: float
    last: float
    colour: str
    # Its member, and the fractions of it that are loaded, so that loads on one member can be stacked.
    bar: int = -1
    span: tuple[float, float] = (0.0, 1.0)
    # A point of the solid whose edge it is on.
    inside: Floats | None = None


class _Single(NamedTuple):
    at: Floats
    vector: Floats
    colour: str
    node: int | None


def draw_arrows(sheet: Sheet, tails: Points, tips: Points, colour: str, head: float, width: float) -> None:
    way, heads = direction(tips - tails), np.minimum(head, np.abs(tips - tails))
    sheet.lines(np.column_stack([tails, tips - way * heads * 0.7]), colour, width, layer=5)
    outlines = tips[:, None] + (way * heads)[:, None] * _HEAD
    sheet.fill(outlines, colour, layer=5)
    if sheet.pitch >= ROOMY:
        sheet.lines(outlines, colour, 0.2, layer=5)


class Arrows:
    def __init__(self, sheet: Sheet, around: Surroundings) -> None:
        self._sheet, self._around = sheet, around
        self._forces: list[_Single] = []
        self._couples: list[_Single] = []
        self.bands: list[Band] = []
        self.labels: list[Label] = []
        self.sides_taken: dict[int, complex] = {}
        self._size = max(sheet.symbol, 4.0)
        # How far a force must reach to clear the distributed loads.
        self._depth = 0.0

    def force(self, at: Floats, vector: Floats, colour: str, node: int | None = None) -> None:
        self._forces.append(_Single(at, vector, colour, node))

    def couple(self, at: Floats, vector: Floats, colour: str, node: int | None = None) -> None:
        self._couples.append(_Single(at, vector, colour, node))

    def movement(self, node: int, way: Floats, turns: bool, text: str, colour: str) -> None:
        """A settlement: a thin arrow beside the support."""
        sheet, size = self._sheet, self._size
        along = complex(direction(sheet.view(way)))
        side = 1 + 0j if turns or abs(along.imag) > 0.5 else -1j
        start = sheet.nodes[node] + side * 1.6 * size + (0 if turns else along * 0.5 * size)
        if not turns:
            draw_arrows(sheet, np.array([start]), np.array([start + along * 1.7 * size]), colour, size / 2, 0.7)
        self.labels.append(Label(text, complex(start + along * size * (not turns)), side, colour, clear=2))

    def draw(self) -> None:
        labels = self._draw_bands() if self.bands else iter(())
        self._sheet.offer([*self._draw_forces(), *self._draw_couples(), *self.labels])
        self._sheet.offer(labels)

    def _draw_forces(self) -> Iterator[Label]:
        sheet, forces = self._sheet, self._forces
        if not forces:
            return
        vectors = np.array([force.vector for force in forces])
        sizes = np.linalg.norm(vectors, axis=1)
        ways, at = sheet.view(vectors / sizes[:, None]), sheet.at(np.array([force.at for force in forces]))
        is_seen, ways = np.abs(ways) > 0.05, direction(ways)
        longest = max(3.6 * self._size, 30.0 if len(forces) < 30 else 0.0)
        lengths = np.maximum(longest * (0.6 + 0.4 * sizes / sizes.max()), self._depth + self._size)
        gap = sheet.weight + 1.5
        if sheet.skeleton.is_chain:
            at, gap = at + 1j * self._size, 0.0  # off the springs
        tips, is_pulling = at - ways * gap, np.zeros(len(forces), dtype=bool)
        reached: dict[tuple[complex, complex], float] = {}
        for n, force in enumerate(forces[:2000]):
            if force.node is not None and len(taken := self._around.on_page(force.node)):
                behind, ahead = ((taken * np.conj(way)).real.max() for way in (-ways[n], ways[n]))
                is_pulling[n] = behind > 0.85 and ahead < behind - 0.05
            outward = ways[n] if is_pulling[n] else -ways[n]
            # Forces that share a point and a line stand one behind another.
            start = reached.get(key := (np.round(at[n]), np.round(outward, 2)), gap)
            reached[key] = start + lengths[n] + 2
            tips[n] = at[n] + outward * (start + lengths[n] * is_pulling[n])
        colours, tails = np.array([force.colour for force in forces]), tips - ways * lengths
        for colour in dict.fromkeys(colours.tolist()):
            own = (colours == colour) & is_seen
            draw_arrows(sheet, tails[own], tips[own], colour, longest / 5, longest / 28)
        for rank, n in enumerate(np.argsort(-sizes * is_seen, kind="stable")[: min(is_seen.sum(), 1500)].tolist()):
            far, outward = (tips[n], ways[n]) if is_pulling[n] else (tails[n], -ways[n])
            if (node := forces[n].node) is not None:
                self._around.take(node, complex(outward))
            label = Label(number(sizes[n]), complex(far), complex(outward), forces[n].colour)
            if rank:
                yield label
            else:
                sheet.insist(label)

    def _draw_couples(self) -> Iterator[Label]:
        """An arc, if it is seen along its axis. Otherwise it is a vector with two heads."""
        sheet, size = self._sheet, self._size
        drawn: dict[str, list[Points]] = {}
        for at, vector, colour, _ in self._couples:
            moment, centre = float(np.linalg.norm(vector)), complex(sheet.at(at))
            facing = float(vector @ sheet.view.to_viewer) / moment
            if abs(facing) > 0.99:
                line = centre + 1.35 * size * _ARC[:: 1 if facing > 0 else -1]
                yield Label(number(moment), centre, 0.6 + 1j, colour, clear=1.35 * size)
                heads = [line[-4], line[-1], line[-4], line[-1]]
            else:
                way = complex(direction(sheet.view(vector)))
                line = centre + way * size * np.linspace(0.3, 3.4, len(_ARC))
                yield Label(number(moment), complex(line[-1]), way, colour)
                heads = [line[-7], line[-1], line[-11], line[-5]]
            drawn.setdefault(colour, []).append(np.r_[heads, line[:-2]])
        for colour, rows in drawn.items():
            table = np.array(rows)
            sheet.lines(table[:, 4:], colour, size / 9, layer=5)
            draw_arrows(sheet, table[:, [0, 2]].ravel(), table[:, [1, 3]].ravel(), colour, size * 0.65, size / 9)

    def _draw_bands(self) -> Iterator[Label]:
        sheet, bands, size = self._sheet, self.bands, self._size
        ends = sheet.at(np.array([band[:2] for band in bands]))
        axes, chords = sheet.view(np.array([band.axis for band in bands])), ends[:, 1] - ends[:, 0]
        values = np.array([band[3:5] for band in bands])
        peaks = np.abs(values).max(axis=1, keepdims=True)
        heights = values / peaks * (0.45 + 0.55 * peaks / peaks.max()) * 1.9 * sheet.symbol
        ways = direction(axes) * (np.abs(axes) > 0.05)
        is_along = np.abs((direction(axes) * np.conj(direction(chords))).imag) < 0.1
        # The side on which each band stands: that from which it pushes, or the outside of a solid.
        sides = -direction(axes) * np.where(values.sum(axis=1) < 0, -1, 1)
        sides[is_along] = 1j * direction(chords[is_along])
        depths = np.where(is_along, 0.6 * size, np.abs(heights).max(axis=1))
        lifts, is_pulling = self._arrange(ends, sides, depths)
        self._depth = float((lifts + depths).max())
        ends = ends + (sides * (lifts + is_along * 0.3 * size))[:, None]
        rises = np.where(is_along[:, None], 0, ways[:, None] * heights * np.where(is_pulling, 1, -1)[:, None])
        counts = np.clip(np.abs(chords) / (1.25 * size), 1, 40).astype(np.intp) + 1
        band, x = np.repeat(np.arange(len(bands)), counts), counting(counts) / np.repeat(counts - 1, counts)
        x = np.where(is_along[band], (counting(counts) + 0.5) / counts[band], x)
        feet, height = ends[band, 0] + chords[band] * x, heights[band, 0] * (1 - x) + heights[band, 1] * x
        shafts = ways[band] * np.where(is_along[band], np.sign(height) * 0.85 * size, height)
        tips = feet + shafts * np.where(is_along[band], 0.5, is_pulling[band])
        colours = np.array([each.colour for each in bands])
        for colour in dict.fromkeys(colours.tolist()):
            own = (colours == colour) & ~is_along
            sheet.fill(np.hstack([ends, (ends + rises)[:, ::-1]])[own], colour, alpha=0.09)
            sheet.lines((ends + rises)[own], colour, min(0.9, sheet.weight))
            drawn = (colours[band] == colour) & (np.abs(shafts) > 0.3 * size)
            draw_arrows(sheet, (tips - shafts)[drawn], tips[drawn], colour, 0.42 * size, min(0.6, sheet.weight))
        return self._band_labels(ends + rises, sides, np.argsort(-peaks[:, 0], kind="stable").tolist())

    def _arrange(self, ends: Points, sides: Points, depths: Floats) -> tuple[Floats, Floats]:
        """How far each band stands off its member, and whether it pulls. It turns the `sides` of those that do."""
        lifts, is_pulling = np.full(len(sides), self._sheet.weight), np.zeros(len(sides), dtype=bool)
        stacks: dict[int, list[int]] = {}
        for n, band in enumerate(self.bands):
            if band.inside is not None and ((self._sheet.at(band.inside) - ends[n].mean()) / sides[n]).real > 0:
                sides[n], is_pulling[n] = -sides[n], True
            for other in stacks.setdefault(band.bar, []):
                start, end = self.bands[other].span
                if start < band.span[1] and band.span[0] < end and (sides[n] / sides[other]).real > 0.3:
                    lifts[n] = max(lifts[n], lifts[other] + depths[other] + 1.15 * self._sheet.symbol)
            if band.bar >= 0:
                stacks[band.bar].append(n)
                self.sides_taken.setdefault(band.bar, complex(sides[n]))
        return lifts, is_pulling

    def _band_labels(self, tops: Points, sides: Points, order: list[int]) -> Iterator[Label]:
        """The greatest first. Of the like loads on the elements of one member, that in the middle is labelled."""
        runs, alike = self._sheet.skeleton.runs[0], dict[object, list[int]]()
        for n in order:
            band = self.bands[n]
            key = (
                runs[band.bar] if band.bar >= 0 else -1,
                band.first,
                band.last,
                band.span,
                band.colour,
                round(sides[n].real),
            )
            alike.setdefault(key, []).append(n)
        # A force on a member is often at its middle.
        middle = 0.3 if any(force.node is None for force in self._forces) else 0.5
        for rank, n in enumerate(group[len(group) // 2] for group in alike.values()):
            band = self.bands[n]
            for value, x in (
                [(band.first, middle)] if band.first == band.last else [(band.first, 0.0), (band.last, 1.0)]
            ):
                at = complex(tops[n, 0] * (1 - x) + tops[n, 1] * x)
                label = Label(number(abs(value)), at, complex(sides[n]), band.colour)
                if value and not rank:
                    self._sheet.insist(label)
                elif value:
                    yield label
