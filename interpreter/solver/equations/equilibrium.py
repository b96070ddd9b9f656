"""The equations of equilibrium in a trial state, as integrators and algorithms see them."""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

import numpy as np

from interpreter.arrays import Floats, times
from interpreter.compiled import KernelCall, Operation, When, assigned, cell, plain_kernel
from interpreter.errors import StepFailure, listed
from interpreter.solver.equations.loading import Loading, LoadSet
from interpreter.solver.equations.system import System
from interpreter.solver.equations.unbalance import Unbalance
from interpreter.solver.modal.eigen import ModalDamping


@plain_kernel
def _tick(clock: Floats, before: float, after: float) -> None:
    clock[0] += after - before
    clock[1] += 1
    clock[2] = after


class Path(NamedTuple):
    """What an integrator needs in order to take the load factor as an unknown."""

    # For a unit change of it: the loads, how the supports move (full), and the displacements by the tangent.
    reference: Floats
    support_rate: Floats
    tangent: Floats
    # Its change, in a cell.
    change: Floats


class Equilibrium:
    """Vectors are over the unknowns, unless they are called full."""

    def __init__(self, system: System, loading: Loading, time: float) -> None:
        self.system = system
        self.structure = system.structure
        self.constraints = system.constraints
        self.vectors = system.vectors
        self.loading = loading
        self.unbalance = Unbalance(system, loading)
        self.time_and_factors = loading.time_and_factors
        self.time_cell, self.next_time, self.needs_update = self.time_and_factors[0, ...], cell(), cell()
        self.time = time
        # A support added to a deformed model goes back to zero, or with `constraints Plain` holds it where it is.
        self.hold_in_place = False
        self.modal_damping: ModalDamping | None = None
        motion = self.structure.velocity, self.structure.acceleration
        self._were_moving = any(self.constraints.G.times(store.trial).any() for store in motion)
        self.supports_move = loading.settles or self._were_moving or bool(self._support_positions().any())

    def _support_positions(self) -> Floats:
        return self.constraints.G.times(self.structure.displacement.trial)

    @property
    def time(self) -> float:
        return float(self.time_cell)

    @time.setter
    def time(self, time: float) -> None:
        self.time_cell[()] = time

    @cached_property
    def timing_operations(self) -> list[Operation]:
        """What applies the loads and settlements of `next_time`, and sets `needs_update` if the elements do."""
        clock, needs_update = self.structure.history.clock, self.needs_update

        def move_supports() -> None:
            needs_update[()] = self._move_supports() or needs_update

        def take_free_lengths() -> None:
            assert self.system.inextensible
            needs_update[()] = self.system.inextensible.take_free_lengths() or needs_update

        return [
            *([KernelCall(_tick, clock.trial[0], self.time_cell, self.next_time)] if clock else ()),
            assigned(self.time_cell, self.next_time),
            *self.loading.applying_operations(self.time_cell, needs_update),
            *([When(self.structure.dt_cell, [assigned(needs_update, 1)])] if clock else ()),
            *([move_supports] if self.supports_move else ()),
            *([take_free_lengths] if self.system.inextensible else ()),
        ]

    def _move_supports(self) -> bool:
        constraints, now = self.constraints, self._support_positions()
        wanted = now * self.hold_in_place
        self.loading.prescribe(wanted, self.loading.applied_factors.tolist(), self.system.supports)
        gap = wanted - now
        if not np.count_nonzero(gap):
            # One that has just stopped, or is about to start, still needs its rates set.
            return bool(self.structure.dt and (self._moving_supports or self._were_moving))
        movement = constraints.S.times(gap)
        if not constraints.supports_are_independent:
            self._check_agreement(movement, now, wanted)
        self.structure.displacement.trial[...] += movement
        return True

    def _check_agreement(self, movement: Floats, now: Floats, wanted: Floats) -> None:
        constraints, gap = self.constraints, wanted - now
        slack = 1e-9 * max(np.abs(movement).max(), np.abs(wanted).max(), np.abs(now).max())
        for equations, missed in ((constraints.G, gap), (constraints.H, 0.0)):
            broken = np.abs(equations.times(movement) - missed) > slack * np.abs(equations.values).max(initial=1.0)
            if broken.any():
                where = listed(self.structure.dofs.describe(sorted(set(equations.columns[broken[equations.rows]]))))
                hint = "They are tied together, but are given different displacements."
                raise StepFailure(f"the supports and constraints contradict each other at {where}", hint)

    @cached_property
    def _moving_supports(self) -> list[tuple[LoadSet, dict[int, float]]]:
        """Each set that varies, with its settlements by support. Of several on one support, the last holds."""
        sets, supports = self.loading.sets, self.system.supports
        last = {supports[s.node, s.dof]: (each, s.value) for each in sets for s in each.loads.settlements}
        return [
            (each, {number: value for number, (owner, value) in last.items() if owner is each})
            for each in sets
            if each.follows or each.rates
        ]

    def set_support_rates(self) -> None:
        """Give the supports the velocity and acceleration of their ground motions or settlements."""
        wanted = np.zeros((2, len(self.system.supports)))
        for load_set, settlements in self._moving_supports:
            if motion := load_set.follows:
                velocity, acceleration = motion.velocity_at(self.time), motion.acceleration_at(self.time)
            else:
                assert load_set.rates
                velocity, acceleration = load_set.rates(self.time, self.structure.dt)
            for number, value in settlements.items():
                wanted[0, number], wanted[1, number] = value * velocity, value * acceleration
        for store, values in zip((self.structure.velocity, self.structure.acceleration), wanted, strict=True):
            store.trial[...] += self.constraints.S.times(values - self.constraints.G.times(store.trial))

    @cached_property
    def path(self) -> Path:
        size = self.constraints.size
        return Path(np.zeros(size), np.zeros(self.structure.dofs.size), np.zeros(size), cell())

    def reference(self) -> tuple[Floats, Floats | None]:
        """What a unit step of time adds to the loads, and (full) how it moves the supports, if it does."""
        loading = self.loading
        rates = [
            after - now for after, now in zip(loading.factors(self.time + 1), loading.factors(self.time), strict=True)
        ]
        loads, movement = loading.equivalent_loads(rates), None
        if loading.settles:
            values = np.zeros(len(self.system.supports))
            loading.prescribe(values, rates, self.system.supports)
            if values.any():
                movement = self.constraints.S.times(values)
                loads -= self.structure.assemble([times(k, movement[dofs]) for dofs, k in self.system.blocks()])
        return self.constraints.reduce(loads), movement
