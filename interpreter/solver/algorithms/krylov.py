"""Newton's method on a fixed tangent, with least squares over the earlier increments.

From Carlson and Miller (1998), and Scott and Fenves (2010).
"""

from __future__ import annotations

import math
from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np

from interpreter.arrays import Floats
from interpreter.compiled import KernelCall, Operation, When, assigned, cell, scratch, variant_kernel
from interpreter.compiled.operations import dot
from interpreter.solver.algorithms.accelerated import check_stagnation
from interpreter.solver.algorithms.newton import Algorithm, until_it_passes
from interpreter.solver.stepper import Stepper

# A combination of effects that is smaller than this share of the greatest is round-off.
_LEAST_SHARE = 1e-10
_MOST_MEMORY, _MOST_SWEEPS = 100, 30


@variant_kernel()
def _rotate(x: Floats, y: Floats, cosine: float, sine: float) -> None:
    for n in range(len(x)):
        x[n], y[n] = cosine * x[n] - sine * y[n], sine * x[n] + cosine * y[n]


@variant_kernel()
def _make_orthogonal(effects: Floats, increments: Floats) -> None:
    """By Jacobi's rotations, which the increments follow. The effects' lengths are then their singular values."""
    for _ in range(_MOST_SWEEPS):
        is_done = True
        for i in range(len(effects)):
            for j in range(i):
                a, b, overlap = dot(effects[i], effects[i]), dot(effects[j], effects[j]), dot(effects[i], effects[j])
                if abs(overlap) > 1e-14 * math.sqrt(a) * math.sqrt(b) and min(a, b) > 1e-30 * max(a, b):
                    ratio = (b - a) / (2 * overlap)
                    tangent = math.copysign(1.0, ratio) / (abs(ratio) + math.sqrt(1 + ratio * ratio))
                    cosine, is_done = 1 / math.sqrt(1 + tangent * tangent), False
                    _rotate(effects[i], effects[j], cosine, cosine * tangent)
                    _rotate(increments[i], increments[j], cosine, cosine * tangent)
        if is_done:
            return


def _accelerate_with_numpy(plain: Floats, increments: Floats, effects: Floats, count: Floats, out: Floats) -> bool:
    n = int(count[0])
    out[...] = plain
    if n:
        effects[n - 1] -= plain
        if np.isfinite(effects[:n]).all():
            out += np.linalg.lstsq(effects[:n].T, plain, rcond=_LEAST_SHARE)[0] @ (increments[:n] - effects[:n])
    increments[n], effects[n], count[0] = out, plain, n + 1
    return n + 1 == len(effects)


@variant_kernel(with_numpy=_accelerate_with_numpy)
def _accelerate(plain: Floats, increments: Floats, effects: Floats, count: Floats, out: Floats) -> bool:
    """An increment's effect is the fall of the `plain` increment that it brought. True once the memory is full."""
    n, squares = int(count[0]), scratch(len(effects))
    out[:] = plain
    if n:
        for k in range(len(plain)):
            effects[n - 1, k] -= plain[k]
    _make_orthogonal(effects[:n], increments[:n])
    greatest = 0.0
    for i in range(n):
        squares[i] = dot(effects[i], effects[i])
        greatest = max(greatest, squares[i])
    for i in range(n):
        if _LEAST_SHARE**2 * greatest < squares[i] < math.inf:
            share = dot(effects[i], plain) / squares[i]
            for k in range(len(out)):
                out[k] += share * (increments[i, k] - effects[i, k])
    increments[n], effects[n], count[0] = out, plain, n + 1
    return n + 1 == len(effects)


@dataclass(eq=False, repr=False)
class KrylovNewton(Algorithm):
    """After `memory` iterations it starts afresh, with the tangent `on_restart` (none keeps the old one)."""

    memory: int = 10
    on_restart: str = "current"

    @property
    def variant(self) -> Hashable:
        return super().variant, self.memory, self.on_restart

    @property
    def keeps_to_one_matrix(self) -> bool:
        return super().keeps_to_one_matrix and self.on_restart in (self.tangent, "noTangent")

    def operations(self, step: Stepper) -> list[Operation]:
        vectors, initial = step.vectors, self.on_restart == "initial"
        plain, count, is_full, is_balanced = np.zeros_like(vectors.last_change), np.zeros(1), cell(), cell()
        increments, effects = np.zeros((2, min(max(self.memory, 0), _MOST_MEMORY) + 1, len(plain)))
        starting: list[Operation] = [assigned(count[0, ...], 0), assigned(is_full, 0)]
        renewing: list[Operation] = []
        if self.on_restart != "noTangent" and not self.once:
            renewing = step.factoring() if step.matrix else [lambda: step.factor(initial)]
        # Path following adds its own share to any direction. What is learnt is the effect of the two together.
        direction: list[Operation] = [
            When(is_full, [*starting, *renewing]),
            *step.solving(plain, vectors.last_residual),
            KernelCall(_accelerate, plain, increments, effects, count, vectors.last_change).into(is_full),
        ]
        return [
            *starting,
            *until_it_passes(step, step.factoring(), direction),
            step.equilibrium.unbalance.quick_test(1e-4, vectors.last_residual).into(is_balanced),
            When(is_balanced, [], [lambda: check_stagnation(step, vectors.last_change, vectors.last_residual)]),
        ]
