"""A material that breaks when its low-cycle fatigue life is spent: Fatigue.

Cycles are counted by the modified rainflow method of Uriz and Mahin (2008), which holds at most three reversals.
A cycle of range r uses (r / E0)^(-1/m) of the life (Coffin and Manson), and these shares add (Miner).
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import KW_ONLY
from typing import Any

import numpy as np

from dsl.errors import TclError
from interpreter.arrays import Floats, Ints, named
from interpreter.compiled import KernelCall, Operation, kernel
from interpreter.declaration.arguments import Positive
from interpreter.declaration.builder import Builder
from interpreter.declaration.records import declared
from interpreter.history import Rows
from interpreter.materials.named_points import State, parameter_table
from interpreter.materials.uniaxial.base import MaterialBatch, Reading, Uniaxial, distinct, gather_materials
from interpreter.materials.uniaxial.wrappers.breaking import weakened

# `share` is the part of its stress that the point carries. `held` says how many of the reversals `first`, `second` and
# `third` are not yet counted.
_STATE = named("strain", "heading", "damage", "share", "held", "first", "second", "third", ("cycles", 3), ("ranges", 3))
# The three cycles and their ranges: that counted in this step, and two that would be if it were the last.
COUNTED, OPEN, OTHER_OPEN = range(3)

# The share that a broken point keeps, as in OpenSees, so that the matrix can be solved.
_RESIDUAL = 1e-8
# A strain that is held wavers by about this fraction from step to step, which is no reversal.
_ROUND_OFF = 1e-14


@kernel
def _note(state: State, pair: int, cycles: float, span: float) -> None:
    if span != 0:
        state.cycles[pair], state.ranges[pair] = cycles, abs(span)


@kernel
def _damage(p: Fatigue, state: State, pair: int) -> float:
    cycles = state.cycles[pair]
    return float(cycles * (state.ranges[pair] / p.E0) ** (-1 / p.m)) if cycles else 0.0


@kernel
def _reverse(state: State, peak: float) -> None:
    """Take in a reversal, and count the cycle or half cycle that it completes."""
    first, second, third = state.first, state.second, state.third
    if state.held == 1:
        state.second, state.held = peak, 2
    elif state.held == 3:
        state.held = 2
        if abs(peak - third) < abs(third - second):
            _note(state, COUNTED, 1.0, peak - third)
        else:
            _note(state, COUNTED, 1.0, third - second)
            state.second = peak
    elif abs(peak - second) < abs(second - first):
        state.third, state.held = peak, 3
    else:
        _note(state, COUNTED, 0.5, second - first)
        state.first, state.second = second, peak


@kernel
def _note_open_cycles(state: State, strain: float) -> None:
    """The cycles that would be left to count if the history ended at this strain.

    OpenSees overlooks a reversal at exactly zero strain here, though not in the count. So does this, to break with it.
    """
    first = state.first
    second, third = state.second if state.held > 1 else 0.0, state.third if state.held > 2 else 0.0
    if second == 0 and third != 0:
        return
    for pair in range(OPEN, OTHER_OPEN + 1):
        state.cycles[pair] = state.ranges[pair] = 0.0
    if second == 0:
        _note(state, OPEN, 0.5, strain - first)
    elif third == 0:
        _note(state, OPEN, 0.5, strain - second)
        _note(state, OTHER_OPEN, 0.5, second - first if state.held == 2 else second)
    elif abs(strain - third) < abs(third - second):
        _note(state, OPEN, 0.5, second - first)
        _note(state, OTHER_OPEN, 1.0, strain - third)
    else:
        _note(state, OPEN, 0.5, strain - first)
        _note(state, OTHER_OPEN, 1.0, third - second)


@kernel
def fatigue(parameters: Any, which: Ints, committed: Any, trial: Any, strain: Floats, stress: Floats) -> None:
    for n in range(len(strain)):
        trial[n] = committed[n]
        p, state = parameters[which[n]], trial[n]
        state.cycles[COUNTED] = state.ranges[COUNTED] = 0.0
        if state.share < 1:
            continue
        if not p.min_ < strain[n] < p.max_:
            state.share, state.damage = _RESIDUAL, p.Dmax
            continue
        step = strain[n] - state.strain
        if state.held == 0:  # the count starts from the end of the first step, not from zero
            state.first, state.held = strain[n], 1
        elif abs(step) > _ROUND_OFF * abs(strain[n]):
            if step * state.heading < 0:
                _reverse(state, state.strain)
            state.heading = 1.0 if step > 0 else -1.0
        state.strain = strain[n]
        state.damage += _damage(p, state, COUNTED)
        if state.damage >= p.Dmax and state.cycles[COUNTED]:
            state.share = _RESIDUAL
            continue
        _note_open_cycles(state, strain[n])
        total = state.damage + _damage(p, state, OPEN) + _damage(p, state, OTHER_OPEN)
        if total >= p.Dmax and stress[n] > 0:  # cycles that are still open break it only in tension
            state.share, state.damage = _RESIDUAL, total


@declared(
    "uniaxialMaterial Fatigue",
    class_name="FatigueMaterial",
    json_keys={"E0": "tE0"},
    example="uniaxialMaterial Fatigue 9 1 -E0 0.191 -m -0.458",
)
class Fatigue(Uniaxial):
    """Add fatigue to another material, which breaks when its damage reaches Dmax.

    It also breaks if its strain reaches the value of -min or -max. A cycle with the strain range r adds a damage of (r
    / E0)^(-1/m). The material breaks after the step has converged, and the rest of the structure takes over its force
    in the next step. Its responses are `damage`, `failure` and `cyclesAndRange`.
    """

    material: Uniaxial
    _: KW_ONLY
    E0: Positive = 0.191
    m: float = -0.458
    min_: float = -1e16
    max_: float = 1e16
    Dmax: float = 1.0

    def check(self, builder: Builder) -> None:
        name = f"uniaxialMaterial {self.tag}"
        if self.m == 0:
            hint = "It is the slope of log strain against log life: -0.458 for steel."
            raise TclError(f"{name}: -m must not be 0", hint)
        if self.min_ >= self.max_:
            cause = f"{name}: -min ({self.min_:g}) must be less than -max ({self.max_:g})"
            raise TclError(cause, "A limit in compression is negative.")
        if self.m > 0:
            builder.warn(
                f"{name} has a positive -m, so its smallest cycles do the most damage. For steel it is -0.458."
            )
        if not 0 <= self.Dmax <= 1:
            builder.warn(f"{name}: -Dmax must be from 0 to 1, not {self.Dmax:g}, so 1 is used.")
            self.Dmax = 1.0

    @property
    def strain_offset(self) -> float:
        return self.material.strain_offset

    @classmethod
    def gather(cls, materials: Sequence[Fatigue], which: Ints, rows: Rows) -> MaterialBatch:
        return _FatigueBatch(materials, which, rows)


class _FatigueBatch(MaterialBatch):
    """A point breaks as its step is committed, so no iteration meets the jump."""

    def __init__(self, materials: Sequence[Fatigue], which: Ints, rows: Rows) -> None:
        inner, numbers = distinct([material.material for material in materials])
        self._inner = gather_materials(inner, numbers[which], rows.part("inner"))
        self._parameters, self._which = parameter_table(materials, fatigue), np.ascontiguousarray(which)
        initial = np.zeros(len(which), _STATE)
        initial["share"] = 1
        self._state = rows.named_store("count", initial)
        self._share = self._state.committed["share"]
        rows.history.jumps.append((self._state.trial["share"], self._share))
        self.initial_tangent = self._inner.initial_tangent
        self.stress, self.tangent = self._inner.stress.copy(), self._inner.tangent.copy()
        self.viscosity = None if self._inner.viscosity is None else self._inner.viscosity.copy()

    def stress_operations(self, strain: Floats, rate: Floats, dt: Floats) -> list[Operation]:
        inner, state = self._inner, self._state
        return [
            *inner.stress_operations(strain, rate, dt),
            KernelCall(fatigue, self._parameters, self._which, state.committed, state.trial, strain, inner.stress),
            *weakened(self, inner, self._share, _RESIDUAL),
        ]

    def response(self, points: Ints, words: Sequence[str]) -> Reading | None:
        if words[0] == "failure":
            return ("failure",), lambda: (self._share[points, None] < 1).astype(float)
        state = self._state.committed
        if words[0] == "damage":
            return ("D",), lambda: state["damage"][points, None]
        if words[0] == "cyclesAndRange":
            names = "cycles1", "range1", "cycles2", "range2", "cycles3", "range3"
            return names, lambda: np.dstack([state["cycles"][points], state["ranges"][points]]).reshape(len(points), -1)
        return self._inner.response(points, words)
