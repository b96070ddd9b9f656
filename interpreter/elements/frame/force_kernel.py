"""One Newton pass of the force-based members' own iteration."""

import numpy as np

from interpreter.arrays import Flags, Floats
from interpreter.compiled import kernel, variant_kernel
from interpreter.compiled.kernels import LANES, spread, vector_scratch
from interpreter.compiled.lanes import next_rows, put_rows, take_rows

# A section that has lost all its stiffness keeps this share of it, so that it still has a flexibility.
_RESIDUAL_STIFFNESS = 1e-10
_ROUND_OFF = 2.0**-52


@variant_kernel(fuses_products=True)
def invert(matrix: Floats, size: int, floor: Floats) -> None:
    """In place, by Gauss-Jordan on the diagonal: the matrix is symmetric. No pivot is smaller than its `floor`."""
    for p in range(size):
        inverse = 1.0 / np.where(abs(matrix[p, p]) < floor[p], floor[p], matrix[p, p])
        matrix[p, p] = 1.0
        for j in range(size):
            matrix[p, j] *= inverse
        for i in range(size):
            if i != p:
                factor = matrix[i, p]
                matrix[i, p] = 0.0
                for j in range(size):
                    matrix[i, j] -= factor * matrix[p, j]


@kernel
def start_iteration(
    chosen: Flags,
    committed: Floats,
    reached: Floats,
    target: Floats,
    slight: float,
    dt: float,
    tolerance: Floats,
    active: Flags,
    first: Floats,
) -> None:
    """Set the tolerances of the `first` pass, which finds the sections where the last iteration left them.

    However small a member's step, its sections take it: in Steel02 the least reversal starts a new curve. But they
    need not take a correction that is a `slight` share of that step, as the one that ends the structure's iteration is.
    They make it up in the next step. That is safe only in motion: a static step may be 0, and leave it as a reversal.
    """
    for m in range(len(target)):
        active[m], square, is_slight = chosen[m], 0.0, dt > 0
        for a in range(target.shape[1]):
            correction = abs(target[m, a] - reached[m, a])
            square += correction**2
            is_slight &= correction <= max(slight * abs(reached[m, a] - committed[m, a]), _ROUND_OFF)
        first[m] = 0.0 if square <= _ROUND_OFF**2 else tolerance[m] if is_slight else -1.0


@variant_kernel(fixed_shapes=True, fuses_products=True)
def newton_pass(
    active: Flags,
    tolerance: Floats,
    all_b: Floats,
    weights: Floats,
    load_forces: Floats,
    target: Floats,
    deformations: Floats,
    forces: Floats,
    stiffness: Floats,
    initial_stiffness: Floats,
    basic_forces: Floats,
    basic_stiffness: Floats,
) -> int:
    """Find the basic forces q that meet the `target` deformations if the sections follow their tangents.

    A member stops being `active` once two works are within its `tolerance`, and never if that is negative. One is
    that of the change in q: without it the tangent is that of an earlier state, and where the structure's iteration
    wanders, it goes another way than in OpenSees. The other is that of what the sections lack of b q.
    The sections of the others are moved on. Returns how many members are still active.

    Each array has a row for each member. Several members are taken at once, each in a lane of the vectors.
    """
    _, stations, width, size = all_b.shape
    b, weight = vector_scratch(stations, width, size), vector_scratch(stations)
    flexibility, unbalance = vector_scratch(stations, width, width), vector_scratch(stations, width)
    reached, change = vector_scratch(stations, width), vector_scratch(stations, width)
    K, q, fb = vector_scratch(size, size), vector_scratch(size), vector_scratch(size)
    gap, floor, none = vector_scratch(size), vector_scratch(width), vector_scratch(size)
    remaining = start = 0
    while True:
        count, members = next_rows(active, start)
        if not count:
            return remaining
        start, scale = members[LANES - 1] + 1, spread(0.0)
        for a in range(size):
            gap[a], q[a], none[a] = take_rows(target[:, a], members), take_rows(basic_forces[:, a], members), 0.0
            for c in range(size):
                K[a, c] = 0.0
        for p in range(stations):
            f, weight[p] = flexibility[p], take_rows(weights[:, p], members)
            for i in range(width):
                floor[i] = _RESIDUAL_STIFFNESS * abs(take_rows(initial_stiffness[:, p, i, i], members))
                force, reached[p, i] = take_rows(forces[:, p, i], members), take_rows(deformations[:, p, i], members)
                scale += abs(weight[p] * reached[p, i] * force)
                unbalance[p, i] = take_rows(load_forces[:, p, i], members) - force
                for a in range(size):
                    b[p, i, a] = take_rows(all_b[:, p, i, a], members)
                    unbalance[p, i] += b[p, i, a] * q[a]
                for j in range(width):
                    f[i, j] = take_rows(stiffness[:, p, i, j], members)
            invert(f, width, floor)
            for i in range(width):
                in_balance = reached[p, i]
                for j in range(width):
                    in_balance = in_balance + f[i, j] * unbalance[p, j]
                for c in range(size):
                    total = spread(0.0)
                    for j in range(width):
                        total += f[i, j] * b[p, j, c]
                    fb[c] = total
                for a in range(size):
                    share = weight[p] * b[p, i, a]
                    gap[a] -= share * in_balance
                    for c in range(size):
                        K[a, c] += share * fb[c]
        invert(K, size, none)
        work, end_work = spread(0.0), spread(0.0)
        for a in range(size):
            step = spread(0.0)
            for c in range(size):
                step += K[a, c] * gap[c]
                put_rows(basic_stiffness[:, a, c], members, K[a, c])
            put_rows(basic_forces[:, a], members, q[a] + step)
            end_work += step * gap[a]
            for p in range(stations):
                for i in range(width):
                    unbalance[p, i] += b[p, i, a] * step
        for p in range(stations):
            for i in range(width):
                change[p, i] = 0.0
                for j in range(width):
                    change[p, i] += flexibility[p, i, j] * unbalance[p, j]
                work += abs(weight[p] * change[p, i] * unbalance[p, i])
        for lane in range(count):
            m = members[lane]
            # The second bound is for units in which the tolerance lies below the round-off.
            allowed = max(tolerance[m], 1e-18 * scale[lane])
            if tolerance[m] >= 0 and abs(end_work[lane]) <= allowed and work[lane] <= allowed:
                active[m] = False
                continue
            remaining += 1
            for p in range(stations):
                for i in range(width):
                    deformations[m, p, i] += change[p, i][lane]
