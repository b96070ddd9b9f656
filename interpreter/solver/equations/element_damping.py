"""The forces that `-damp` adds to elements in a time history.

They come from the change of an element's own forces q. Each filter keeps its lag q - q̄, which the trapezoidal rule
advances, and a rate is the mean over the step. So a step's damping force is linear in q, and scales the tangent.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from interpreter.arrays import Floats, Ints
from interpreter.compiled import KernelCall, Operation, When, assigned, cell, kernel
from interpreter.compiled.operations import zeroed
from interpreter.domain.damping.base import Damping
from interpreter.elements.batch import Batch, DampingForces


@kernel
def _weigh(
    start: float, time: float, scale: float, constants: Floats, filters: Floats, rows: Ints, rule: Floats, gains: Floats
) -> None:
    """The `rule` has, for each filter, the shares of its last lag and of the change of q in its new lag, and the force
    for a unit lag. Its last row is for the rate."""
    dt, gain = time - start, 0.0
    acts = 1.0 if constants[0] < time < constants[1] and dt > 0 else 0.0
    for j in range(len(filters)):
        angle = 2 * math.pi * filters[j, 0] * dt
        rule[j, 0], rule[j, 1] = acts * (2 - angle) / (2 + angle), acts * 2 / (2 + angle)
        rule[j, 2] = 2 * scale * filters[j, 1]
        gain += rule[j, 1] * rule[j, 2]
    rate = scale * constants[2] / dt if acts else 0.0
    rule[len(filters), 2] = rate
    for n in range(len(rows)):
        gains[rows[n]] = gain + rate


@kernel
def _filter(forces: Floats, rows: Ints, rule: Floats, last: Floats, trial: Floats, damping: Floats) -> None:
    """The state is (elements, filters + 1, k): the lags, and then q."""
    count = len(rule) - 1
    for n in range(len(rows)):
        for k in range(forces.shape[1]):
            change = forces[rows[n], k] - last[n, count, k]
            total = rule[count, 2] * change
            for j in range(count):
                trial[n, j, k] = rule[j, 0] * last[n, j, k] + rule[j, 1] * change
                total += rule[j, 2] * trial[n, j, k]
            trial[n, count, k], damping[rows[n], k] = forces[rows[n], k], total


@kernel
def _settle(forces: Floats, rows: Ints, state: Floats, only_new: bool) -> None:
    count = state.shape[1] - 1
    for n in range(len(rows)):
        if not only_new or not math.isfinite(state[n, count, 0]):
            for k in range(forces.shape[1]):
                for j in range(count):
                    state[n, j, k] = 0.0
                state[n, count, k] = forces[rows[n], k]


class _Group:
    """The elements of a batch that have one damping."""

    def __init__(self, batch: Batch[Any], rows: Ints, damping: Damping, width: int, has_moved: bool) -> None:
        self.rows, self._schedule = rows, damping.schedule
        self._filters = np.column_stack(damping.filters)
        self._constants = np.array([self._schedule.activate_time, self._schedule.deactivate_time, damping.retardation])
        self.rule = np.zeros((len(self._filters) + 1, 3))
        # In a model that has moved, they start from the forces that the next step finds.
        initial = np.full((len(rows), len(self.rule), width), np.nan if has_moved else 0.0)
        self.state = batch.rows.part(f"damping {damping.tag}", rows).store("lags", initial)

    def timing_operations(self, start: Floats, time: Floats, gains: Floats) -> list[Operation]:
        scale, series = cell(1.0), self._schedule.fact
        weighing = KernelCall(_weigh, start, time, scale, self._constants, self._filters, self.rows, self.rule, gains)
        return [lambda: scale.fill(series(float(time))), weighing] if series else [weighing]


@kernel
def _is_later(time: float, start: float) -> bool:
    return time > start


class DampedBatch:
    def __init__(self, batch: Batch[Any], dampings: Mapping[int, Damping], has_moved: bool) -> None:
        """`dampings` are by the elements' tags."""
        self.batch = batch
        batch.rows.history.back_end.is_compiled = True
        self._elastic = batch.damped_forces
        self._damping = batch.rows.store("inner damping forces", np.zeros(self._elastic.shape)).trial
        rows: dict[Damping, list[int]] = {}
        for row, element in enumerate(batch.elements):
            if damping := dampings.get(element.tag):
                rows.setdefault(damping, []).append(row)
        width = self._elastic.shape[1]
        self._groups = [_Group(batch, np.array(own, np.intp), each, width, has_moved) for each, own in rows.items()]
        self.is_steady = all(damping.schedule.is_steady for damping in rows)
        # What each element's damping force gains for a unit change of its own force.
        self.gains: Floats = np.zeros(len(batch.elements))
        # What the nodes exert on the damping, (elements, m).
        self.forces = batch.rows.store("damping forces", np.zeros(batch.dofs.shape)).trial
        batch.damping_forces = DampingForces(self._damping, self.forces)
        self._start, self._is_under_way = cell(), cell()

    def starting_operations(self, time: Floats) -> list[Operation]:
        """What begins a step of time."""
        settling = [KernelCall(_settle, self._elastic, g.rows, g.state.committed, True) for g in self._groups]
        return [assigned(self._start, time), *self.batch.damped_force_operations(), *settling]

    def timing_operations(self, time: Floats) -> list[Operation]:
        """What follows each change of the time."""
        weighing = [each for group in self._groups for each in group.timing_operations(self._start, time, self.gains)]
        return [KernelCall(_is_later, time, self._start).into(self._is_under_way), *weighing]

    def update_operations(self) -> list[Operation]:
        """What brings `forces` to the elements' trial state. At the very start of a step, the last ones hold."""
        filtering = [
            KernelCall(_filter, self._elastic, g.rows, g.rule, g.state.committed, g.state.trial, self._damping)
            for g in self._groups
        ]
        spreading = self.batch.damping_end_force_operations(self._damping, self.forces)
        return [When(self._is_under_way, [*self.batch.damped_force_operations(), *filtering, *spreading])]

    def resting_operations(self) -> list[Operation]:
        """What begins and ends a static step."""
        settling = [KernelCall(_settle, self._elastic, g.rows, g.state.trial, False) for g in self._groups]
        return [*self.batch.damped_force_operations(), *settling, zeroed(self._damping), zeroed(self.forces)]
