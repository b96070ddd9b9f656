"""Diagrams of axial force, shear, torque and moment, for one state or as the envelope of several."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure

from interpreter.arrays import Flags, Floats, Ints
from interpreter.elements.diagrams import result_names
from interpreter.elements.nodes import RX, RY, RZ, UX, UY, UZ, is_rotation
from interpreter.errors import ModelError, listed
from interpreter.output.plots.along import Along, Stations
from interpreter.output.plots.bar_forces import draw_bar_forces, spring_forces
from interpreter.output.plots.framework import draw_framework, with_gaps
from interpreter.output.plots.labels import Label
from interpreter.output.plots.sheet import Sheet
from interpreter.output.plots.skeleton import Skeleton
from interpreter.output.plots.style import BLUE, GREEN, RED, Look, number, styled, unit
from interpreter.output.plots.view import Points, direction
from interpreter.output.scales import Scales
from interpreter.output.wording import ROUND_OFF
from interpreter.solver.state import State


class _Kind(NamedTuple):
    title: str
    directions: tuple[int, ...]
    note: str


KINDS = {
    "axial": _Kind("Axial force", (UX,), "Tension is positive."),
    "shear": _Kind("Shear force", (UY, UZ), "V = dM/dx."),
    "torsion": _Kind("Torque", (RX,), "A positive torque points out of the cut."),
    "moment": _Kind("Bending moment", (RZ, RY), "Drawn on the tension side. Sagging, in local axes, is positive."),
}
# For each force: the local axis along which it is drawn, and the side of a positive value.
_SIDES = {UX: (1, 1), UY: (1, 1), UZ: (2, 1), RX: (2, 1), RY: (2, -1), RZ: (1, -1)}


class _Curve(NamedTuple):
    """One force at some stations: its least and its greatest value over the states, which may be just one."""

    name: str
    acts_in: int
    at: Stations
    low: Floats
    high: Floats


def _components(skeleton: Skeleton, kind: str, component: str | None) -> dict[str, int]:
    frames = {bar.directions for bar, bends in zip(skeleton.bars, skeleton.is_frame, strict=True) if bends}
    names = {name: d for own in frames for name, d in result_names(own)[0].items() if d in own}
    if any(bar.directions[0] == UX for bar in skeleton.bars):
        names["N"] = UX
    found = {name: d for wanted in KINDS[kind].directions for name, d in names.items() if d == wanted}
    if not found and kind == "torsion" and frames:
        found = {"T": RX}  # in the plane it is zero
    if not found:
        others = [other for other, each in KINDS.items() if set(each.directions) & set(names.values())]
        hint = f"This model has: {listed(f'plot {name}' for name in others + ['stress'] * bool(skeleton.solids))}."
        raise ModelError(
            f"no member of this model carries {KINDS[kind].title.lower()}", hint * bool(others or skeleton.solids)
        )
    chosen = {name: d for name, d in found.items() if component is None or name.lower() == component.lower()}
    if not chosen:
        raise ModelError(f'plot {kind} has no component "{component}"', f"In this model it has {listed(found)}.")
    return chosen


def _curve(skeleton: Skeleton, states: Sequence[Along], name: str, acts_in: int, noise: float) -> _Curve:
    is_drawn = skeleton.is_member if acts_in == UX else skeleton.is_frame
    # The envelope of straight lines has corners, so it needs as many points as a curve.
    parts = np.full(len(skeleton.bars), 1)
    fine = 40 if len(parts) <= 200 else 12 if len(parts) <= 2000 else 4
    parts[states[0].loaded() if len(states) == 1 else slice(None)] = fine
    at = Stations.even(np.flatnonzero(is_drawn), parts[is_drawn]).joined([along.breaks() for along in states])
    at = Stations(*(column[is_drawn[at.bar]] for column in at))  # type: ignore[arg-type]
    at = at.joined([along.peaks(at, acts_in) for along in states])
    low, high = np.full(len(at.x), np.inf), np.full(len(at.x), -np.inf)
    for along in states:
        values = along.force(at, acts_in)
        values[np.abs(values) <= noise] = 0.0
        low, high = np.minimum(low, values), np.maximum(high, values)
    return _Curve(name, acts_in, at, low, high)


@styled
def diagram(
    state: State,
    look: Look,
    kind: str,
    *,
    component: str | None = None,
    scale: float = 1.0,
    over: Iterable[str] | None = None,
    which: str = "",
    notes: tuple[str, ...] = (),
) -> Figure:
    """`over` makes it an envelope: it brings the state to each combination in turn, and gives its name."""
    skeleton = Skeleton(state.domain)
    components = _components(skeleton, kind, component)
    names, states, springs, noise = [], [], [], 0.0
    for name in [""] if over is None else over:
        names.append(name)
        states.append(Along(state, skeleton))
        springs.append(spring_forces(state, skeleton))
        noise = max(noise, 100 * ROUND_OFF * Scales(state).force(KINDS[kind].directions[0]))
    curves = [_curve(skeleton, states, name, acts_in, noise) for name, acts_in in components.items()]
    curves = [curve for curve in curves if curve.low.any() or curve.high.any()] or curves[:1]
    greatest = max(float(np.abs([curve.low, curve.high]).max(initial=0.0)) for curve in curves)
    depth = scale * _depth(skeleton) / (greatest or 1.0)
    tips = [_tips(skeleton, curve, values * depth) for curve in curves for values in (curve.low, curve.high)]
    sheet = Sheet(skeleton, look, np.vstack(tips) if skeleton.is_frame.any() else None)
    draw_framework(sheet, members=kind != "axial")
    sheet.notes += [*notes, KINDS[kind].note]
    if kind == "axial":
        curves = [
            _only(curves[0], ~draw_bar_forces(sheet, curves[0].at, curves[0].low, curves[0].high, springs, noise))
        ]
    colours = [(BLUE, RED)] if len(curves) == 1 else [(BLUE, BLUE), (GREEN, GREEN)]
    for curve, pair in zip(curves, colours, strict=True):
        _draw_curve(sheet, curve, depth, pair, over is not None)
    _label(sheet, curves, depth, colours)
    if len(curves) > 1:
        sheet.keys += [(pair[0], curve.name) for curve, pair in zip(curves, colours, strict=True)]
    if over is not None:
        sheet.notes.append(f"The least and the greatest of {listed(names)}.")
    if not greatest and not (kind == "axial" and np.nan_to_num(springs).any()):
        sheet.notes.append("It is zero everywhere.")
    units = unit(state, 1, int(is_rotation(curves[0].acts_in)))
    symbols = " and ".join(curve.name for curve in curves)
    return sheet.finish(f"{KINDS[kind].title} {symbols}{units}{': envelope' * (over is not None)}{which}")


def _depth(skeleton: Skeleton) -> float:
    """The length at which the greatest value is drawn: well within a bay, if the frame has bays."""
    frames, count = skeleton.joints[skeleton.is_frame], len(skeleton.nodes)
    if not len(frames):
        return 0.08 * skeleton.extent
    # A member that is divided into many elements counts as one.
    spans = max(len(frames) - int((np.bincount(frames.ravel(), minlength=count) == 2).sum()), 1)
    return min(0.16 * skeleton.extent, 0.36 * float(skeleton.lengths[skeleton.is_frame].sum()) / spans)


def _only(curve: _Curve, bars: Flags) -> _Curve:
    kept = bars[curve.at.bar]
    at = Stations(curve.at.bar[kept], curve.at.x[kept], curve.at.before[kept])
    return curve._replace(at=at, low=curve.low[kept], high=curve.high[kept])


def _tips(skeleton: Skeleton, curve: _Curve, offsets: Floats) -> Floats:
    (axis, sign), (bar, x, _) = _SIDES[curve.acts_in], curve.at
    feet = skeleton.ends[bar, 0] * (1 - x[:, None]) + skeleton.ends[bar, 1] * x[:, None]
    return np.asarray(feet + skeleton.axes[bar, axis] * (sign * offsets)[:, None])


def _draw_curve(sheet: Sheet, curve: _Curve, depth: float, colours: tuple[str, str], is_envelope: bool) -> None:
    feet = sheet.at(_tips(sheet.skeleton, curve, 0 * curve.low))
    width = min(1.1, sheet.weight * 0.7)
    for values, sign, colour in ((curve.high, 1, colours[0]), (curve.low, -1, colours[1])):
        tips = sheet.at(_tips(sheet.skeleton, curve, values * depth))
        outline, firsts = _lobes(curve.at.bar, feet, tips, sign * values)
        if len(firsts):
            sheet.fill(np.split(outline, firsts[1:]), colour, alpha=0.17, rasterized=len(firsts) > 5000)
            sheet.lines(with_gaps(outline, firsts), colour, width)  # type: ignore[arg-type]
        if is_envelope:
            inner = np.where(sign * values < 0, tips, np.nan)
            sheet.lines(with_gaps(inner, curve.at.firsts), colour, width * 0.7)  # type: ignore[arg-type]


def _lobes(bar: Ints, feet: Points, tips: Points, values: Floats) -> tuple[Points, Ints]:
    """The outlines of the parts where the values are positive, and where each begins."""
    inside = values > 0
    has_next = np.r_[np.diff(bar) == 0, False][: len(bar)]
    starts = np.flatnonzero(inside & ~np.roll(inside & has_next, 1))
    stops = np.flatnonzero(inside & ~(np.roll(inside, -1) & has_next))

    def on_axis(points: Ints, step: int) -> Points:
        goes_on = has_next[points if step > 0 else points - 1]
        other = np.where(goes_on, points + step, points)
        share = values[points] / np.where(goes_on, values[points] - values[other], np.inf)
        return np.asarray(feet[points] + (feet[other] - feet[points]) * share)

    order = np.argsort(np.r_[starts - 0.25, np.flatnonzero(inside), stops + 0.25], kind="stable")
    return np.r_[on_axis(starts, -1), tips[inside], on_axis(stops, 1)][order], np.flatnonzero(order < len(starts))


def _notable(at: Stations, values: Floats) -> tuple[Ints, Floats]:
    """The stations to label: ends, peaks and both sides of jumps. With each, the way along the member to lean."""
    slack, firsts = 1e-7 * float(np.abs(values).max()), at.firsts
    rise = np.where(np.abs(np.diff(values)) > slack, np.sign(np.diff(values)), 0.0)
    rise[firsts[1:] - 1] = np.nan
    before, after = np.r_[np.nan, rise], np.r_[rise, np.nan]
    jumps = (np.diff(at.x) == 0) & (np.abs(rise) == 1)
    lean = (np.isnan(before) | np.r_[False, jumps]) * 1.0 - (np.isnan(after) | np.r_[jumps, False])
    # A level stretch is labelled once, from its start.
    level = np.cumsum(before != 0) - 1
    last = np.flatnonzero(after != 0)[level]
    is_first = before != 0
    is_notable = is_first & ((lean != 0) | (lean[last] != 0) | (before != after[last]))
    points = np.flatnonzero(is_notable & (values != 0))
    middle = (at.x[last] - at.x)[points] / 2
    return points, np.column_stack([np.where(middle > 0, 0.0, np.where(lean != 0, lean, lean[last])[points]), middle])


def _label(sheet: Sheet, curves: Sequence[_Curve], depth: float, colours: Sequence[tuple[str, str]]) -> None:
    found: list[tuple[float, Label]] = []
    for curve, pair in zip(curves, colours, strict=True):
        if len(curve.at.x):
            for values, colour in zip((np.maximum(curve.high, 0), np.minimum(curve.low, 0)), pair, strict=True):
                labels = list(_values(sheet, curve, values, depth, colour))
                for _, label in labels[:1]:
                    sheet.insist(label._replace(bold=len(sheet.skeleton.bars) > 8, freedom=180))
                found += labels[1:]
    sheet.offer(label for _, label in sorted(found, key=lambda entry: -entry[0]))


def _values(sheet: Sheet, curve: _Curve, values: Floats, depth: float, colour: str) -> Iterator[tuple[float, Label]]:
    """The greatest first. Where members meet in line with the same value, it is written once."""
    skeleton, (axis, sign) = sheet.skeleton, _SIDES[curve.acts_in]
    points, places = _notable(curve.at, values)
    order = np.argsort(-np.abs(values[points]), kind="stable")[:1500]
    points, (lean, shift) = points[order], places[order].T
    bar = curve.at.bar[points]
    chords = np.diff(sheet.at(skeleton.ends[bar]), axis=1)[:, 0]
    tips = sheet.at(_tips(skeleton, curve, values * depth)[points]) + chords * shift
    outward = direction(sheet.view(skeleton.axes[bar, axis]) * sign * np.sign(values[points]))
    labels: dict[tuple[str, int, int], tuple[float, Label]] = {}
    for n, value in enumerate(values[points].tolist()):
        key = number(value), round(tips[n].real / 2), round(tips[n].imag / 2)
        way = outward[n] + (0 if key in labels else 0.6 * lean[n] * direction(chords[n]))
        labels[key] = abs(value), Label(key[0], complex(tips[n]), complex(way), colour, freedom=90)
    yield from labels.values()
