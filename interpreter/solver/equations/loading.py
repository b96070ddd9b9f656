"""The loads of patterns and cases as arrays, ready to be scaled and applied."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from functools import cached_property, partial
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from interpreter.arrays import Floats, Ints, ranges_of, summed, times
from interpreter.compiled import KernelCall, Operation, When, assigned, cell, variant_kernel
from interpreter.compiled.operations import combination
from interpreter.domain.ground_motion import GroundMotion
from interpreter.domain.model import Domain
from interpreter.domain.patterns import Loads, MultipleSupport, Pattern, Settlement, UniformExcitation
from interpreter.domain.rates import Differences
from interpreter.domain.series import Constant, LinearSeries, ScaledSeries
from interpreter.elements.base import ElementLoad
from interpreter.elements.batch import Batch
from interpreter.solver.equations.structure import Structure


class LoadSet(NamedTuple):
    """Loads that share one factor, as they stood at one revision of the model."""

    key: Hashable
    factor: Callable[[float], float]
    loads: Loads
    revision: int
    # Settlements of cases add up. Of those in patterns the last one holds, as in OpenSees.
    superposed: bool = False
    # The degree of freedom along which the ground accelerates every mass, if it does.
    shakes: int | None = None
    # The ground motion that its settlement follows, if there is one.
    follows: GroundMotion | None = None
    # Or else the rates of its factor, given the time and the step, if it has settlements that vary.
    rates: Callable[[float, float], tuple[float, float]] | None = None
    # Its factor again, if that is a multiple of one series.
    source: ScaledSeries | None = None


def pattern_sets(domain: Domain) -> list[LoadSet]:
    sets = []
    for key, pattern in domain.patterns.items():
        frozen = pattern.copy()
        if isinstance(frozen, MultipleSupport):
            for settlement in frozen.loads.settlements:
                motion, loads = frozen.imposed[settlement[:2]], Loads(settlements=[settlement])
                sets.append(LoadSet((key, *settlement), motion.displacement_at, loads, domain.revision, follows=motion))
            continue
        shakes = frozen.dof if isinstance(frozen, UniformExcitation) else None
        sets.append(
            LoadSet(
                key,
                frozen.factor,
                frozen.loads,
                domain.revision,
                shakes=shakes,
                rates=_rates(frozen),
                source=frozen.source,
            )
        )
        if frozen.constant_loads:
            sets.append(
                LoadSet((key, "constant"), Constant(), frozen.constant_loads, domain.revision, source=(1.0, Constant()))
            )
    return sets


def _rates(pattern: Pattern) -> Callable[[float, float], tuple[float, float]] | None:
    is_steady = pattern.frozen is not None or isinstance(pattern.series, Constant)
    if is_steady or pattern.moves_ground or not pattern.loads.settlements:
        return None
    differences = Differences(pattern.series)

    def scaled(time: float, dt: float) -> tuple[float, float]:
        velocity, acceleration = differences.rates(time, dt)
        return pattern.scale * velocity, pattern.scale * acceleration

    return scaled


def case_sets(domain: Domain, name: str) -> list[LoadSet]:
    return [
        LoadSet(("case", case), LinearSeries(factor), domain.cases[case].copy(), domain.revision, superposed=True)
        for case, factor in domain.case_factors(name).items()
    ]


@variant_kernel(with_numpy=lambda factors, numbers, felt: (factors[numbers] != felt).any())
def _have_changed(factors: Floats, numbers: Ints, felt: Floats) -> bool:
    changes = 0
    for n in range(len(numbers)):
        changes += factors[numbers[n]] != felt[n]
    return changes > 0


class Loading:
    def __init__(self, structure: Structure, sets: Sequence[LoadSet]) -> None:
        self.structure = structure
        self.sets = sets
        self.nodal = np.zeros((len(sets), structure.dofs.size))
        # For each loaded batch: the numbers of the sets that load it, and their gathered loads.
        self._on_batches: dict[Batch[Any], tuple[list[int], list[Floats]]] = {}
        # For each set that shakes the ground: its number, and how a unit of it moves every degree of freedom.
        self._shaking = [(n, structure.dofs.rigid_motion(s.shakes)) for n, s in enumerate(sets) if s.shakes is not None]
        for number, motion in self._shaking:
            self.nodal[number] = -structure.inertia.mass_times(motion)
        # A time, and the factors that were applied last.
        self.time_and_factors: Floats = np.zeros(1 + len(sets))
        self.applied_factors = self.time_and_factors[1:]
        for number, load_set in enumerate(sets):
            self._gather_nodal(number, load_set)
            self._gather_on_elements(number, load_set)
        self.settles = any(load_set.loads.settlements for load_set in sets)
        # The sets that load elements, and the factors at which the elements have those loads.
        self._on_elements = np.array(sorted({n for numbers, _ in self._on_batches.values() for n in numbers}), np.intp)
        self._felt: Floats = np.zeros(len(self._on_elements))

    def _gather_nodal(self, number: int, load_set: LoadSet) -> None:
        # After an edit, the loads of the last analysis may name what is gone, or a new thing with an old tag.
        dofs = self.structure.dofs
        first = dofs.first_at(load_set.revision)
        loads = [load for load in load_set.loads.nodal if load.node in first]
        starts = np.fromiter([first[load.node] for load in loads], np.intp)
        forces = [load.forces for load in loads]
        places = ranges_of(starts, np.fromiter(map(len, forces), np.intp))
        self.nodal[number] += summed(places, np.fromiter(chain.from_iterable(forces), float), dofs.size)

    def _gather_on_elements(self, number: int, load_set: LoadSet) -> None:
        by_batch: dict[Batch[Any], list[tuple[int, ElementLoad]]] = {}
        for tag, load in load_set.loads.on_elements:
            if self._still_stands(tag, load_set):
                batch, row = self.structure.places[tag]
                by_batch.setdefault(batch, []).append((row, load))
        for batch, loads in by_batch.items():
            numbers, gathered = self._on_batches.setdefault(batch, ([], []))
            numbers.append(number)
            gathered.append(batch.gather_loads(loads))

    def _still_stands(self, tag: int, load_set: LoadSet) -> bool:
        place = self.structure.places.get(tag)
        return place is not None and place[0].elements[place[1]].serial <= load_set.revision

    def factors(self, time: float) -> list[float]:
        return [load_set.factor(time) for load_set in self.sets]

    def take_over(self, factors: Sequence[float]) -> None:
        """Apply these loads in place of any others."""
        for number, batch in enumerate(self.structure.batches):
            self.structure.apply_loads(batch, None)
            batch.present_loads = self._present_loads
            is_shaken = bool(self._shaking) and number in self.structure.inertia.element_masses
            batch.ground_inertia = partial(self._ground_inertia, number) if is_shaken else None
        self.applied_factors[...] = factors
        self.applied_factors.dot(self.nodal, self.structure.external)
        self._load_elements()

    def _present_loads(self) -> dict[int, list[tuple[float, ElementLoad]]]:
        factors = self.applied_factors.tolist()
        return {tag: [(factors[n], load) for n, load in own] for tag, own in self.by_element.items()}

    def _ground_inertia(self, number: int) -> Floats:
        ground = np.sum([self.applied_factors[n] * motion for n, motion in self._shaking], axis=0)
        return times(self.structure.inertia.element_masses[number], ground[self.structure.batches[number].dofs])

    def _load_elements(self) -> None:
        for batch in self._on_batches:
            self.structure.apply_loads(batch, self.on_batch(batch, self.applied_factors.tolist()))
        self._felt[...] = self.applied_factors[self._on_elements]

    def applying_operations(self, time: Floats, changed: Floats) -> list[Operation]:
        """What applies the loads of a time, and sets a cell if those on elements have `changed`."""
        operations = [operation for n in range(len(self.sets)) for operation in self._factor_operations(n, time)]
        operations.append(combination(self.structure.external, self.applied_factors, self.nodal))
        if not self._on_batches:
            return [*operations, assigned(changed, 0)]
        comparing = KernelCall(_have_changed, self.applied_factors, self._on_elements, self._felt).into(changed)
        return [*operations, comparing, When(changed, [self._load_elements])]

    def _factor_operations(self, number: int, time: Floats) -> list[Operation]:
        load_set, out, is_found = self.sets[number], self.applied_factors[number : number + 1], cell()

        def in_python() -> None:
            out[0] = load_set.factor(float(time))

        if load_set.source and (call := load_set.source[1].kernel_call(out, load_set.source[0], time)):
            return [call.into(is_found), When(is_found, [], [in_python])]
        return [in_python]

    @cached_property
    def grows_evenly(self) -> bool:
        """Each unit of time adds the same nodal loads, and nothing else."""
        kinds = [type(each.source and each.source[1]) for each in self.sets]
        others = {*self._on_elements.tolist(), *(n for n, each in enumerate(self.sets) if each.loads.settlements)}
        return all(kind is Constant or (kind is LinearSeries and n not in others) for n, kind in enumerate(kinds))

    def on_batch(self, batch: Batch[Any], factors: Sequence[float]) -> Floats | None:
        if batch not in self._on_batches:
            return None
        first, *rest = [factors[number] * loads for number, loads in zip(*self._on_batches[batch], strict=True)]
        return sum(rest, first)

    def fixed_end_forces(self, factors: Sequence[float]) -> list[Floats]:
        """For each batch, (elements, m)."""
        gathered = [(batch, self.on_batch(batch, factors)) for batch in self.structure.batches]
        return [np.zeros(b.dofs.shape) if loads is None else b.fixed_end_forces(loads) for b, loads in gathered]

    def equivalent_loads(self, factors: Sequence[float]) -> Floats:
        """Nodal loads less fixed-end forces, at every degree of freedom."""
        loads: Floats = np.dot(factors, self.nodal)
        if any(factors[number] for numbers, _ in self._on_batches.values() for number in numbers):
            loads -= self.structure.assemble(self.fixed_end_forces(factors))
        return loads

    def prescribe(self, values: Floats, factors: Sequence[float], supports: dict[tuple[int, int], int]) -> None:
        """Put the settlements among the `values` of the supports."""
        totals: dict[int, float] = {}
        for factor, load_set in zip(factors, self.sets, strict=True):
            for settlement in _last_of_each(load_set.loads.settlements):
                if (number := supports.get((settlement.node, settlement.dof))) is not None:
                    totals[number] = totals.get(number, 0.0) * load_set.superposed + factor * settlement.value
        values[list(totals)] = list(totals.values())

    @cached_property
    def by_element(self) -> dict[int, list[tuple[int, ElementLoad]]]:
        """For each element's tag, its loads and the number of the set that each is in."""
        found: dict[int, list[tuple[int, ElementLoad]]] = {}
        for number, load_set in enumerate(self.sets):
            for tag, load in load_set.loads.on_elements:
                if self._still_stands(tag, load_set):
                    found.setdefault(tag, []).append((number, load))
        return found


def _last_of_each(settlements: Sequence[Settlement]) -> list[Settlement]:
    return list({(settlement.node, settlement.dof): settlement for settlement in settlements}.values())
