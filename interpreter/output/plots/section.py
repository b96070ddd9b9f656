"""A fiber section, seen from end j of its member: y is up and z to the left."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.collections import EllipseCollection, PolyCollection
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure

from interpreter.errors import ModelError
from interpreter.output.plots.charts import chart
from interpreter.output.plots.section_cells import with_cells
from interpreter.output.plots.sheet import as_xy
from interpreter.output.plots.style import INK, SERIES, Look, number, styled, unit
from interpreter.solver.state import State

_SIDE = 290.0


@styled
def section(state: State, look: Look, tag: int) -> Figure:
    layout, parts = state.domain.sections[tag].layout(2), with_cells(state.domain.sections[tag])
    if not parts:
        raise ModelError(f"section {tag} has no fibers, so it has no shape to plot", "Only a fiber section has one.")
    materials = list({part.material.tag: part.material for part in layout.fibers}.values())
    colours = {material.tag: SERIES[n % len(SERIES)] for n, material in enumerate(materials)}
    area = np.concatenate([part.area for part in layout.fibers])
    reach = [np.zeros((0, 2))]
    for part, cells in parts:
        discs = np.column_stack([part.z, part.y]) + np.sqrt(np.abs(part.area) / np.pi)[:, None] * [[[1]], [[-1]]]
        reach.append((discs if cells is None else as_xy(cells)).reshape(-1, 2))
    low, high = np.vstack(reach).min(axis=0), np.vstack(reach).max(axis=0)
    span = np.maximum(high - low, 0.4 * (high - low).max()) + (0.1 * (high - low).max() or 1.0)
    centre_y, centre_z = (0.0 if abs(value) < 1e-9 * span.max() else value for value in layout.centre)
    notes = [
        f"{len(area):,} fiber{'s' * (len(area) != 1)}, with an area of {number(area.sum())}.",
        f"The cross is the member's axis, at y = {number(centre_y)}, z = {number(centre_z)}.",
        *["Cells are drawn from their fibers' centres and areas, so a slanting edge may be squared off."]
        * any(cells is not None for _, cells in parts),
        *["A disc has the area of its fiber."] * any(cells is None for _, cells in parts),
        *["A hollow fiber has a negative area."] * bool((area < 0).any()),
    ]
    keys = [(colours[each.tag], f"material {each.tag}") for each in materials]
    names = f"z{unit(state, length=1)}", f"y{unit(state, length=1)}"
    width, height = (span * _SIDE / span.max()).tolist()
    axes = chart(look, f"Section {tag}", names, notes, keys, (width, height))
    for part, cells in parts:
        colour, places = np.array(to_rgb(colours[part.material.tag])), np.column_stack([part.z, part.y])
        strength = (part.area > 0)[:, None] * (1.0 if cells is None else 0.28)
        style: dict[str, Any] = {
            "facecolors": 1 - (1 - colour) * strength,
            "edgecolors": [colour],
            "rasterized": len(area) > 5000,
        }
        if cells is None:
            size = 2 * np.sqrt(np.abs(part.area) / np.pi)
            placed: dict[str, Any] = {"units": "xy", "offsets": places, "offset_transform": axes.transData}
            axes.add_collection(EllipseCollection(size, size, 0, linewidths=0.6, zorder=3, **placed, **style))
        else:
            axes.add_collection(PolyCollection([*as_xy(cells)], linewidths=min(0.5, 9 / np.sqrt(len(area))), **style))
    axes.plot(centre_z, centre_y, "+", color=INK, ms=11, mew=1.1, zorder=4)
    (left, right), (bottom, top) = ((low + high) / 2 + np.outer([-0.5, 0.5], span)).T
    axes.set(xlim=(right, left), ylim=(bottom, top))
    axes.locator_params(axis="x", nbins=max(int(width / 48), 2))
    return axes.figure  # type: ignore[return-value]
