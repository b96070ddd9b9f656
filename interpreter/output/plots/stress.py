"""Contours on plane elements, shells and the outer faces of bricks, and the stress in truss bars."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.figure import Figure

from interpreter.arrays import Floats
from interpreter.errors import ModelError
from interpreter.output.fields.field import PLASTIC_STRAIN, VON_MISES
from interpreter.output.plots.along import Stations
from interpreter.output.plots.bar_forces import draw_bar_forces
from interpreter.output.plots.contours import colour_bands, colours_of, draw_contours, finish_with_scale, paint_faces
from interpreter.output.plots.cover import covered_faces, is_covered
from interpreter.output.plots.face_values import FaceValues
from interpreter.output.plots.framework import Pose, draw_framework, face_centres, fill_faces
from interpreter.output.plots.labels import Label
from interpreter.output.plots.parts import part_of
from interpreter.output.plots.shapes import motion_of, round_scale, scale_note
from interpreter.output.plots.sheet import Sheet
from interpreter.output.plots.skeleton import Skeleton
from interpreter.output.plots.style import PAPER, SMALL, Look, number, styled, unit
from interpreter.output.plots.view import Points
from interpreter.solver.state import State

_ROUND_OFF = 1e-10


class Contours(NamedTuple):
    """The user's choices. `flat` gives each element one colour, and a `scale` implies `deformed`."""

    component: str | None = None
    limits: tuple[float, float] | None = None
    flat: bool = False
    face: str | None = None
    along: str | None = None
    deformed: bool = False
    scale: float | None = None


def _mark(sheet: Sheet, word: str, value: float, at: Points) -> None:
    sheet.dots(at, 2.2, PAPER, layer=8)
    sheet.insist(Label(f"{word} {number(value)}", complex(at[0]), 1j if at[0].imag >= 0 else -1j, clear=3, backed=True))


def _bar_stresses(state: State, sheet: Sheet) -> None:
    skeleton = sheet.skeleton
    stresses = np.full(len(skeleton.bars) + 1, np.nan)
    for batch in state.structure.batches:
        if found := batch.bar_results():
            has_no_area = [bool(getattr(bar, "unit_moduli", "")) for bar in batch.elements]
            stresses[skeleton.bar_rows(batch.elements)] = np.where(has_no_area, np.nan, found.stress)
    stresses = stresses[:-1]
    if np.isnan(stresses).all():
        hint = "For frames there are: plot axial, plot shear and plot moment."
        raise ModelError("only plane elements, bricks, shells and truss bars have stresses to plot", hint)
    draw_framework(sheet, members=False)
    nowhere, noise = Stations.of(np.zeros(0, np.intp), np.zeros(0)), _ROUND_OFF * float(np.nanmax(np.abs(stresses)))
    draw_bar_forces(sheet, nowhere, nowhere.x, nowhere.x, [stresses], noise)


def _fill_elements(sheet: Sheet, pose: Pose, values: Floats, bands: ScalarMappable, marked: list[int]) -> None:
    """`values` has one for each face, and those that are `marked` are labelled elsewhere."""
    skeleton, nodes = sheet.skeleton, sheet.at(pose.nodes)
    seen, places = skeleton.seen_faces(pose.nodes, sheet.view.to_viewer), face_centres(sheet, nodes)
    colours, width = colours_of(bands, values[seen]), min(0.5, sheet.pitch / 40)
    fill_faces(sheet, nodes, skeleton.faces[seen], colours, (0, 0, 0, 0.4), width)
    tags, firsts = np.unique(skeleton.face_tags, return_index=True)
    labelled = set(firsts[~np.isin(tags, skeleton.face_tags[marked])].tolist())
    sheet.offer(
        Label(number(values[n]), complex(places[n]) - 8j, size=SMALL, frame="round")
        for n in seen[~covered_faces(sheet, pose.nodes)[seen]]
        if n not in marked and (skeleton.in_space or n in labelled) and not np.isnan(values[n])
    )


def _draw_field(sheet: Sheet, pose: Pose, found: FaceValues, name: str, chosen: Contours) -> ScalarMappable:
    skeleton, flat, nodes = sheet.skeleton, chosen.flat, sheet.at(pose.nodes)
    on_faces = found.flat(name, chosen.face) if flat else found.smoothed(name, chosen.face)
    values, numbers = on_faces.ravel(), np.arange(len(on_faces)) if flat else skeleton.faces.ravel()
    if np.isnan(values).all():
        hint = "ShellMITC4 and ASDShellQ4 give shear forces."
        raise ModelError(f"these shells have no {name}: a thin shell's theory gives no shear forces", hint)
    order = np.argsort(numbers, kind="stable")
    # Round-off must not choose between the equal peaks of a symmetric model.
    rounded = np.round(values[order] / (np.nanmax(np.abs(values[order])) or 1.0), 9)
    least, greatest = int(order[np.nanargmin(rounded)]), int(order[np.nanargmax(rounded)])
    bands = colour_bands(*(chosen.limits or (values[least], values[greatest])))
    if flat:
        _fill_elements(sheet, pose, values, bands, [least, greatest])
    else:
        (paint_faces if sheet.view.shows_axes else draw_contours)(sheet, pose.nodes, on_faces, bands)
    draw_framework(sheet, pose, solids=False)
    sheet.notes += found.notes(name, chosen.face)
    sheet.notes += ["Grey elements have no such result."] * bool(np.isnan(values).any())
    sheet.notes += ["Values beyond the scale take its end colours."] * bool(chosen.limits)
    has_inside = skeleton.in_space and bool(found.solids)
    if values[greatest] - values[least] <= 1e-6 * np.nanmax(np.abs(values)):
        sheet.notes.append(f"It is {number(values[greatest])} everywhere{' on the surface' * has_inside}.")
        return bands
    places = face_centres(sheet, nodes) if flat else nodes[numbers]
    has_least = name != PLASTIC_STRAIN and (flat or name != VON_MISES)
    for word, n in ("max", greatest), *[("min", least)] * has_least:
        point = pose.nodes[skeleton.faces[n] if flat else numbers[[n]]].mean(axis=0, keepdims=True)
        is_behind = bool(skeleton.shells and is_covered(sheet, pose.nodes, point)[0])
        _mark(sheet, "hidden " * is_behind + word, values[n], places[[n]])
    low, high = (
        f"in element {skeleton.face_tags[n]}" if flat else f"at node {skeleton.nodes[numbers[n]].tag}"
        for n in (least, greatest)
    )
    sheet.notes += [
        "From the mean stresses of each element." if flat else "Taken out to the nodes and averaged there.",
        "On the surface, it runs" if has_inside else "It runs",
        f"from {number(values[least])} {low} to {number(values[greatest])} {high}.",
    ]
    if not flat and name in (VON_MISES, PLASTIC_STRAIN) and found.has_yielded:
        # Averaging lowers a peak, and an elastic element beside the plastic zone may overshoot.
        sheet.notes.append(f"At the integration points it reaches {number(found.peak(name, chosen.face))}.")
    return bands


@styled
def stress(state: State, look: Look, chosen: Contours, which: str = "", notes: tuple[str, ...] = ()) -> Figure:
    skeleton = Skeleton(part_of(state.domain, look))
    if not skeleton.solids:
        if chosen._replace(flat=False) != Contours():
            raise ModelError("these options are for plane elements and bricks, or shells, and there are none")
        sheet = Sheet(skeleton, look)
        sheet.notes += notes
        _bar_stresses(state, sheet)
        return sheet.finish(f"Stress in the bars{unit(state, 1, -2)}{which}")
    found, pose = FaceValues(state, skeleton, chosen.along), Pose(skeleton.positions, skeleton.ends)
    name = found.named(chosen.component or VON_MISES, chosen.face)
    if chosen.deformed or chosen.scale:
        motion = motion_of(state, skeleton)
        scale = chosen.scale or round_scale(skeleton, float(motion.sizes().max()))
        pose, notes = motion.pose(scale), (*notes, scale_note(scale))
    sheet = Sheet(skeleton, look, pose.points[~np.isnan(pose.points[:, 0])])
    sheet.notes += notes
    bands = _draw_field(sheet, pose, found, name, chosen)
    return finish_with_scale(sheet, found.title(name, chosen.face) + which, bands)
