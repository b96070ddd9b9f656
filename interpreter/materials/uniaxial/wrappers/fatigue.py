"""A material that breaks when its low-cycle fatigue life is spent: Fatigue.

Cycles are counted by the modified rainflow method of Uriz and Mahin (2008), which holds at most three reversals.
A cycle of range r uses (r / E0)^(-1/m) of the life (Coffin and Manson), and these shares add (Miner).
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from interpreter.arrays import Floats, Ints
from interpreter.compiled import KernelCall, Operation, kernel
from interpreter.history import Rows
from interpreter.materials.uniaxial.base import MaterialBatch, Reading, Uniaxial, distinct, gather_materials
from interpreter.materials.uniaxial.wrappers.breaking import weakened

E0, SLOPE, LEAST, GREATEST, LIMIT = range(5)
# HELD says how many of the reversals FIRST, SECOND and THIRD are not yet counted. SHARE is the part of its stress
# that the point carries.
STRAIN, HEADING, DAMAGE, SHARE, HELD, FIRST, SECOND, THIRD = range(8)
# Three pairs of a number of cycles and their range: that counted in this step, and two that would be if it were last.
COUNTED, OPEN, OTHER_OPEN, WIDTH = 8, 10, 12, 14

# The share that a broken point keeps, as in OpenSees, so that the matrix can be solved.
_RESIDUAL = 1e-8
# A strain that is held wavers by about this fraction from step to step, which is no reversal.
_ROUND_OFF = 1e-14


@kernel
def _note(state: Floats, pair: int, cycles: float, span: float) -> None:
    if span != 0:
        state[pair], state[pair + 1] = cycles, abs(span)


@kernel
def _damage(p: Floats, state: Floats, pair: int) -> float:
    return float(state[pair] * (state[pair + 1] / p[E0]) ** (-1 / p[SLOPE])) if state[pair] else 0.0


@kernel
def _reverse(state: Floats, peak: float) -> None:
    """Take in a reversal, and count the cycle or half cycle that it completes."""
    first, second, third = state[FIRST], state[SECOND], state[THIRD]
    if state[HELD] == 1:
        state[SECOND], state[HELD] = peak, 2
    elif state[HELD] == 3:
        state[HELD] = 2
        if abs(peak - third) < abs(third - second):
            _note(state, COUNTED, 1.0, peak - third)
        else:
            _note(state, COUNTED, 1.0, third - second)
            state[SECOND] = peak
    elif abs(peak - second) < abs(second - first):
        state[THIRD], state[HELD] = peak, 3
    else:
        _note(state, COUNTED, 0.5, second - first)
        state[FIRST], state[SECOND] = second, peak


@kernel
def _note_open_cycles(state: Floats, strain: float) -> None:
    """The cycles that would be left to count if the history ended at this strain.

    OpenSees overlooks a reversal at exactly zero strain here, though not in the count. So does this, to break with it.
    """
    first = state[FIRST]
    second, third = state[SECOND] if state[HELD] > 1 else 0.0, state[THIRD] if state[HELD] > 2 else 0.0
    if second == 0 and third != 0:
        return
    state[OPEN:] = 0.0
    if second == 0:
        _note(state, OPEN, 0.5, strain - first)
    elif third == 0:
        _note(state, OPEN, 0.5, strain - second)
        _note(state, OTHER_OPEN, 0.5, second - first if state[HELD] == 2 else second)
    elif abs(strain - third) < abs(third - second):
        _note(state, OPEN, 0.5, second - first)
        _note(state, OTHER_OPEN, 1.0, strain - third)
    else:
        _note(state, OPEN, 0.5, strain - first)
        _note(state, OTHER_OPEN, 1.0, third - second)


@kernel
def fatigue(parameters: Floats, which: Ints, committed: Floats, trial: Floats, strain: Floats, stress: Floats) -> None:
    for n in range(len(strain)):
        p, state = parameters[which[n]], trial[n]
        for column in range(WIDTH):
            state[column] = committed[n, column]
        state[COUNTED] = state[COUNTED + 1] = 0.0
        if state[SHARE] < 1:
            continue
        if not p[LEAST] < strain[n] < p[GREATEST]:
            state[SHARE], state[DAMAGE] = _RESIDUAL, p[LIMIT]
            continue
        step = strain[n] - state[STRAIN]
        if state[HELD] == 0:  # the count starts from the end of the first step, not from zero
            state[FIRST], state[HELD] = strain[n], 1
        elif abs(step) > _ROUND_OFF * abs(strain[n]):
            if step * state[HEADING] < 0:
                _reverse(state, state[STRAIN])
            state[HEADING] = 1.0 if step > 0 else -1.0
        state[STRAIN] = strain[n]
        state[DAMAGE] += _damage(p, state, COUNTED)
        if state[DAMAGE] >= p[LIMIT] and state[COUNTED]:
            state[SHARE] = _RESIDUAL
            continue
        _note_open_cycles(state, strain[n])
        total = state[DAMAGE] + _damage(p, state, OPEN) + _damage(p, state, OTHER_OPEN)
        if total >= p[LIMIT] and stress[n] > 0:  # cycles that are still open break it only in tension
            state[SHARE], state[DAMAGE] = _RESIDUAL, total


@dataclass(eq=False)
class Fatigue(Uniaxial):
    inner: Uniaxial
    # The range of which one cycle breaks it, and the slope of log range against log life.
    breaking_range: float
    slope: float
    least: float
    greatest: float
    damage_limit: float

    @property
    def strain_offset(self) -> float:
        return self.inner.strain_offset

    @classmethod
    def gather(cls, materials: Sequence[Fatigue], which: Ints, rows: Rows) -> MaterialBatch:
        return _FatigueBatch(materials, which, rows)


_RESPONSES = {
    "damage": (("D",), slice(DAMAGE, DAMAGE + 1)),
    "cyclesAndRange": (("cycles1", "range1", "cycles2", "range2", "cycles3", "range3"), slice(COUNTED, WIDTH)),
}


class _FatigueBatch(MaterialBatch):
    """A point breaks as its step is committed, so no iteration meets the jump."""

    def __init__(self, materials: Sequence[Fatigue], which: Ints, rows: Rows) -> None:
        inner, numbers = distinct([material.inner for material in materials])
        self._inner = gather_materials(inner, numbers[which], rows.part("inner"))
        table = [(m.breaking_range, m.slope, m.least, m.greatest, m.damage_limit) for m in materials]
        self._parameters, self._which = np.array(table, dtype=float), np.ascontiguousarray(which)
        initial = np.zeros((len(which), WIDTH))
        initial[:, SHARE] = 1
        self._state = rows.store("count", initial)
        self._share = self._state.committed[:, SHARE]
        rows.history.jumps.append((self._state.trial[:, SHARE], self._share))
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
        if words[0] in _RESPONSES:
            names, columns = _RESPONSES[words[0]]
            return names, lambda: self._state.committed[points, columns]
        return self._inner.response(points, words)
