"""Contours of stress on plane elements and on the outer faces of bricks, and the stress in truss bars."""

from __future__ import annotations

import numpy as np
from matplotlib import colormaps
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PolyCollection
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from matplotlib.tri import Triangulation

from interpreter.arrays import Floats, summed
from interpreter.elements import brick, plane
from interpreter.elements.solids import SolidBatch
from interpreter.elements.truss import TrussBatch
from interpreter.errors import ModelError, listed
from interpreter.output.plots.along import Stations
from interpreter.output.plots.bar_forces import draw_bar_forces
from interpreter.output.plots.framework import draw_framework, far_to_near
from interpreter.output.plots.labels import Label
from interpreter.output.plots.sheet import Sheet
from interpreter.output.plots.skeleton import Skeleton
from interpreter.output.plots.style import INK, PAPER, Look, number, styled, unit
from interpreter.output.plots.view import Points
from interpreter.solver.state import State

_CARTESIAN = ("sxx", "syy", "szz", "sxy", "syz", "szx")
_PRINCIPAL = ("s1", "s2", "s3")
_BAR_ROOM = 78.0
_ROUND_OFF = 1e-10


def _component(stresses: Floats, name: str, in_space: bool) -> Floats:
    """Of (..., 6)."""
    if name in _CARTESIAN:
        return stresses[..., _CARTESIAN.index(name)]
    if name in _PRINCIPAL:
        found = brick.principal_stresses(stresses) if in_space else plane.principal_stresses(stresses[..., [0, 1, 3]])
        return found[..., _PRINCIPAL.index(name)]
    normal, shear = stresses[..., :3], stresses[..., 3:]
    return np.asarray(np.sqrt(((normal - np.roll(normal, 1, -1)) ** 2).sum(-1) / 2 + 3 * (shear**2).sum(-1)))


def nodal_stresses(state: State, skeleton: Skeleton) -> Floats:
    """(nodes, 6): taken out to the corners of each element, and averaged among those that meet."""
    totals, shares = np.zeros((len(skeleton.nodes), 6)), np.zeros(len(skeleton.nodes))
    for batch in state.structure.batches:
        if isinstance(batch, SolidBatch):
            corners = skeleton.corners([*batch.elements]).ravel()
            at_points = batch.spatial_stresses(np.arange(len(batch.elements)))
            at_corners = (np.linalg.pinv(batch.shape.values) @ at_points).reshape(-1, 6)
            totals += np.column_stack([summed(corners, own, len(shares)) for own in at_corners.T])
            shares += np.bincount(corners, minlength=len(shares))
    totals[np.abs(totals) <= _ROUND_OFF * np.abs(totals).max()] = 0.0
    return np.asarray(totals / np.maximum(shares, 1)[:, None])


def _colour_bands(low: float, high: float) -> ScalarMappable:
    """Round levels. Tension is blue and compression red, as in the diagrams."""
    if high - low <= 1e-6 * max(-low, high):
        low, high = low - (abs(low) / 20 or 1.0), high + (abs(high) / 20 or 1.0)
    levels = np.asarray(MaxNLocator(12, steps=[1, 2, 2.5, 5, 10]).tick_values(low, high))
    middles = (levels[1:] + levels[:-1]) / 2
    if low < 0:
        colours = colormaps["RdBu"](0.5 + 0.45 * middles / np.abs(middles).max())
    else:
        colours = colormaps["YlGnBu"](np.linspace(0.03, 0.88, len(middles)))
    return ScalarMappable(BoundaryNorm(levels, len(middles), clip=True), ListedColormap(colours))


def _add_colour_bar(figure: Figure, bands: ScalarMappable, left: float, middle: float, height: float) -> None:
    """Lengths are in points."""
    wide, tall = figure.get_size_inches() * 72
    axes = figure.add_axes((left / wide, (middle - height / 2) / tall, 9 / wide, height / tall))
    levels = bands.norm.boundaries  # type: ignore[attr-defined]
    ticks = levels[:: -(-len(levels) * 12 // int(height))]
    bar = figure.colorbar(bands, cax=axes)
    bar.set_ticks(ticks, labels=[number(tick if abs(tick) > 1e-9 * np.ptp(levels) else 0.0) for tick in ticks])
    bar.minorticks_off()
    axes.tick_params(length=2, width=0.5, labelsize=7.5)
    axes.spines[:].set_linewidth(0.5)


def _paint_faces(sheet: Sheet, values: Floats, bands: ScalarMappable) -> None:
    """Far faces first, each cut into cells that are small enough to take one colour."""
    faces = far_to_near(sheet, sheet.skeleton.positions)
    cuts = int(np.clip(np.sqrt(60_000 / len(faces)), 1, 24))
    r, s = np.meshgrid(*[np.linspace(0, 1, cuts + 1)] * 2)
    grid = np.stack([(1 - r) * (1 - s), r * (1 - s), r * s, (1 - r) * s])
    cells = np.stack([grid[:, :-1, :-1], grid[:, :-1, 1:], grid[:, 1:, 1:], grid[:, 1:, :-1]], axis=3).reshape(4, -1, 4)
    # The last cell of each face is its whole outline.
    corners = np.einsum("fn,nck->fck", sheet.nodes[faces], np.concatenate([cells, np.eye(4)[:, None]], axis=1))
    fills = np.zeros((*corners.shape[:2], 4))
    fills[:, :-1] = bands.to_rgba(values[faces] @ cells.mean(axis=2))
    edges = fills.copy()
    edges[:, -1, 3] = 0.35 if sheet.pitch > 5 else 0.0
    style = {"facecolors": fills.reshape(-1, 4), "edgecolors": edges.reshape(-1, 4), "linewidths": 0.3}
    painted = PolyCollection(sheet.in_units(corners.reshape(-1, 4)), rasterized=True, zorder=1, **style)  # type: ignore[arg-type]
    sheet.add(painted, sheet.nodes)


def _draw_contours(sheet: Sheet, values: Floats, bands: ScalarMappable) -> None:
    faces, (x, y) = sheet.skeleton.faces, sheet.in_units(sheet.nodes).T
    triangles = np.vstack([faces[:, :3], faces[faces[:, 2] != faces[:, 3]][:, [0, 2, 3]]])
    sides = sheet.nodes[triangles[:, 1:]] - sheet.nodes[triangles[:, :1]]
    is_clockwise = (sides[:, 1] * np.conj(sides[:, 0])).imag < 0
    triangles[is_clockwise] = triangles[is_clockwise, ::-1]
    levels = bands.norm.boundaries  # type: ignore[attr-defined]
    inside = np.clip(values, levels[0] + 1e-9 * np.ptp(levels), levels[-1] - 1e-9 * np.ptp(levels))
    colours = bands.to_rgba((levels[1:] + levels[:-1]) / 2)
    sheet.axes.tricontourf(Triangulation(x, y, triangles), inside, levels, colors=colours, zorder=1)
    if sheet.pitch > 5:
        sheet.fill(sheet.nodes[faces], "none", edgecolors=(0, 0, 0, 0.2), linewidths=0.3, layer=2)
    sheet.lines(sheet.nodes[sheet.skeleton.outline], INK, 0.9)


def _mark(sheet: Sheet, word: str, value: float, at: Points) -> None:
    sheet.dots(at, 2.2, PAPER, layer=8)
    sheet.insist(Label(f"{word} {number(value)}", complex(at[0]), 1j if at[0].imag >= 0 else -1j, clear=3))


def _bar_stresses(state: State, sheet: Sheet) -> None:
    skeleton = sheet.skeleton
    stresses = np.full(len(skeleton.bars), np.nan)
    for batch in state.structure.batches:
        if isinstance(batch, TrussBatch):
            stresses[[skeleton.bar_row[bar.tag] for bar in batch.elements]] = batch.materials.stress
    if np.isnan(stresses).all():
        hint = "For frames there are: plot axial, plot shear and plot moment."
        raise ModelError("only plane elements, bricks and truss bars have stresses to plot", hint)
    draw_framework(sheet, members=False)
    nowhere, noise = Stations.of(np.zeros(0, np.intp), np.zeros(0)), _ROUND_OFF * float(np.nanmax(np.abs(stresses)))
    draw_bar_forces(sheet, nowhere, nowhere.x, nowhere.x, [stresses], noise)


@styled
def stress(
    state: State,
    look: Look,
    component: str | None = None,
    limits: tuple[float, float] | None = None,
    which: str = "",
    notes: tuple[str, ...] = (),
) -> Figure:
    skeleton = Skeleton(state.domain)
    sheet, units = Sheet(skeleton, look), unit(state, 1, -2)
    sheet.notes += notes
    if not skeleton.solids and component is None and limits is None:
        _bar_stresses(state, sheet)
        return sheet.finish(f"Stress in the bars{units}{which}")
    names = ("vonMises", *(_CARTESIAN + _PRINCIPAL if skeleton.in_space else _CARTESIAN[:4] + _PRINCIPAL[:2]))
    name = next((each for each in names if each.lower() == (component or "vonMises").lower()), None)
    if not skeleton.solids:
        raise ModelError("-component and -range are for plane elements and bricks, and this model has none")
    if name is None:
        hint = f"In this model it has {listed(names, 12)}."
        raise ModelError(f'plot stress has no component "{component}"', hint)
    values = _component(nodal_stresses(state, skeleton), name, skeleton.in_space)
    seen = np.unique(skeleton.faces)
    bands = _colour_bands(*(limits or (values[seen].min(), values[seen].max())))
    sheet.notes += ["Values beyond the scale take its end colours."] * bool(limits)
    (_paint_faces if sheet.view.shows_axes else _draw_contours)(sheet, values, bands)
    draw_framework(sheet, solids=False)
    least, greatest = seen[values[seen].argmin()], seen[values[seen].argmax()]
    tags = [skeleton.nodes[row].tag for row in (least, greatest)]
    if np.ptp(values[seen]) <= 1e-6 * np.abs(values).max():
        sheet.notes.append(f"It is {number(values[greatest])} everywhere.")
    else:
        _mark(sheet, "max", values[greatest], sheet.nodes[[greatest]])
        if name != "vonMises":
            _mark(sheet, "min", values[least], sheet.nodes[[least]])
        sheet.notes.append(
            f"Taken out to the nodes and averaged there. {'On the surface, it' if skeleton.in_space else 'It'} runs"
        )
        sheet.notes.append(
            f"from {number(values[least])} at node {tags[0]} to {number(values[greatest])} at node {tags[1]}."
        )
    height = max(float(np.ptp(sheet.nodes.imag)), 120.0)
    middle = complex(0, (sheet.nodes.imag.min() + sheet.nodes.imag.max()) / 2)
    sheet.lines(middle + np.array([[-0.5j, 0.5j]]) * height, "none", 0, ink=False)
    title = (
        "Von Mises stress" if name == "vonMises" else f"{'Principal stress' if name in _PRINCIPAL else 'Stress'} {name}"
    )
    figure = sheet.finish(f"{title}{units}{which}", _BAR_ROOM)
    _, level = sheet.axes.transData.transform(sheet.in_units(np.array(middle))) * 72 / figure.dpi
    _add_colour_bar(figure, bands, figure.get_figwidth() * 72 - _BAR_ROOM + 6, level, min(height, 220.0))
    return figure
