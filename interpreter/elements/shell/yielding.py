"""Shells whose layers yield, and the enhanced strains that some of them find for themselves."""

from __future__ import annotations

import math

import numpy as np

from interpreter.arrays import Floats, Ints
from interpreter.compiled import KernelCall, Operation, While, assigned, cell, checked, kernel, run_once
from interpreter.compiled.operations import product, row_scaled, scaled, transposed_product
from interpreter.elements.continuum.integration import integrated
from interpreter.elements.elimination import clear_column
from interpreter.elements.shell.facets import DRILLING, STRAINS
from interpreter.elements.shell.resistance import LayerState, Resistance, Stations
from interpreter.errors import NotConverged
from interpreter.history import Rows
from interpreter.sections.shell.base import RESULTANTS
from interpreter.sections.shell.layers import LayeredBatch

_MOST_PASSES = 60
# Enhanced strains are settled once they change by less than this share of the element's greatest strain.
_TOLERANCE = 1e-11


class YieldingResistance(Resistance):
    linear = False

    def __init__(self, stations: Stations, displacements: Floats, forces: Floats, rows: Rows) -> None:
        super().__init__(stations, displacements, forces)
        count, each = stations.areas.shape
        owners = np.repeat(np.arange(count), each)
        self._layers = LayeredBatch(stations.sections, stations.which[owners], rows.part("stations", owners))
        self.symmetric = self._layers.materials.symmetric
        self._matrices = stations.strain_matrices(slice(None))
        # With the drilling strain last, whose stiffness never changes.
        self._strains, self._resultants = np.zeros((2, count, each, STRAINS))
        self._tangents = stations.rigidity[stations.which[owners]].reshape(count, each, STRAINS, STRAINS)
        self._weighted = np.zeros((count, each * STRAINS))

    def _straining(self, out: Floats, matrices: Floats, amounts: Floats, add: bool = False) -> Operation:
        return product(out.reshape(len(out), -1), matrices.reshape(len(out), -1, amounts.shape[1]), amounts, add)

    def _resisting(self, dt: Floats) -> list[Operation]:
        strains, resultants = self._strains.reshape(-1, STRAINS), self._resultants.reshape(-1, STRAINS)
        penalty = self._tangents[:, :, DRILLING, DRILLING].flatten()
        return [
            row_scaled(resultants, penalty, strains),
            *self._layers.resultant_operations(resultants, strains, dt),
            row_scaled(self._weighted, self.stations.areas, resultants),
        ]

    def _summing(self, out: Floats, matrices: Floats) -> Operation:
        return transposed_product(out, matrices.reshape(len(out), -1, out.shape[1]), self._weighted)

    def _stiffening(self, out: Floats, matrices: Floats) -> list[Operation]:
        return [
            self._layers.tangent_operation(self._tangents.reshape(-1, STRAINS, STRAINS)),
            integrated(out, matrices, self._tangents, self.stations.areas),
        ]

    def update_operations(self, dt: Floats) -> list[Operation]:
        straining = self._straining(self._strains, self._matrices, self.displacements)
        return [straining, *self._resisting(dt), self._summing(self.forces, self._matrices)]

    def tangent_operations(self, out: Floats) -> list[Operation]:
        return self._stiffening(out, self._matrices)

    def strains(self, rows: Ints) -> Floats:
        return self._strains[rows, :, :RESULTANTS]

    def resultants(self, rows: Ints) -> Floats:
        return self._resultants[rows, :, :RESULTANTS]

    def tangents(self, rows: Ints, station: int) -> Floats:
        run_once([self._layers.tangent_operation(self._tangents.reshape(-1, STRAINS, STRAINS))])
        return self._tangents[rows, station, :RESULTANTS, :RESULTANTS]

    def layer(self, rows: Ints, station: int, layer: int) -> LayerState:
        points = self._layers.starts[rows * self._strains.shape[1] + station] + layer
        materials = self._layers.materials
        return LayerState(materials.strain[points], materials.stress[points], materials.tangent[points])

    def face_stresses(self, rows: Ints) -> Floats:
        starts = self._layers.starts
        outermost = np.array([starts[:-1], starts[1:] - 1]).reshape(2, *self.stations.areas.shape)
        return self._layers.materials.stress[outermost[:, rows]]

    def plastic_strains(self, rows: Ints) -> Floats:
        starts = self._layers.starts
        layers = self._layers.materials.equivalent_plastic_strain(np.arange(starts[-1]))
        found = layers[starts[:-1]], layers[starts[1:] - 1], np.maximum.reduceat(layers, starts[:-1])
        return np.column_stack(found).reshape(*self.stations.areas.shape, 3)[rows]


@kernel
def _eliminate(matrix: Floats, first: int, floor: float) -> None:
    """Gauss-Jordan on the unknowns from `first` on. `floor` stands in for a stiffness that has gone."""
    for pivot in range(first, len(matrix)):
        clear_column(matrix, pivot, matrix[pivot, pivot] if abs(matrix[pivot, pivot]) > floor else floor)


@kernel
def _condense(out: Floats, whole: Floats, floor: Floats) -> None:
    ends = out.shape[1]
    for n in range(len(out)):
        _eliminate(whole[n], ends, floor[n])
        for i in range(ends):
            for j in range(ends):
                out[n, i, j] = whole[n, i, j]


@kernel
def _correct(
    amounts: Floats,
    steps: Floats,
    least: Floats,
    unbalance: Floats,
    stiffness: Floats,
    strains: Floats,
    thickness: Floats,
    floor: Floats,
    system: Floats,
) -> int:
    """One pass of Newton's method, which takes back half of any step that did not lower the unbalance.

    The result is 0, or the number from 1 of an element that needs another pass.
    """
    unsettled, modes = 0, amounts.shape[1]
    for n in range(len(amounts)):
        left = change = size = 0.0
        for i in range(modes):
            left += unbalance[n, i] ** 2
            system[i, modes] = unbalance[n, i]
            for j in range(modes):
                system[i, j] = stiffness[n, i, j]
        _eliminate(system, 0, floor[n])
        for i in range(modes):
            change += abs(system[i, modes])
        for p in range(strains.shape[1]):
            for i in range(3):
                size = max(size, abs(strains[n, p, i]), thickness[n] * abs(strains[n, p, 3 + i]))
        if change <= _TOLERANCE * size + 1e-16:
            continue
        unsettled, has_fallen = n + 1, left < least[n]
        least[n] = min(least[n], left)
        for i in range(modes):
            steps[n, i] = system[i, modes] if has_fallen else steps[n, i] / 2
            amounts[n, i] += -steps[n, i] if has_fallen else steps[n, i]
    return unsettled


class EnhancedResistance(YieldingResistance):
    """Each element has modes of strain of its own, in the amounts at which its resultants do no work on them.

    The strain matrices hold the amounts of an elastic element, so only what yielding adds is found here.
    """

    def __init__(
        self, stations: Stations, displacements: Floats, forces: Floats, rows: Rows, modes: Floats, tags: list[int]
    ) -> None:
        """`modes` is (elements, stations, 9, modes), with numbers of about 1."""
        super().__init__(stations, displacements, forces, rows)
        self._modes, self._tags = modes, tags
        self._amounts = rows.store("enhanced", np.zeros((len(modes), modes.shape[3]))).trial
        self._thickness = np.array([section.thickness for section in stations.sections])[stations.which]
        self._floor = 1e-9 * stations.areas.sum(axis=1) * stations.rigidity[stations.which, :2, :2].max(axis=(1, 2))

    def update_operations(self, dt: Floats) -> list[Operation]:
        (count, modes), unsettled = self._amounts.shape, cell()
        compatible, least = np.zeros(self._strains.shape), np.zeros(count)
        (steps, unbalance), stiffness = np.zeros((2, count, modes)), np.zeros((count, modes, modes))
        scales, system = (self._strains, self._thickness, self._floor), np.zeros((modes, modes + 1))
        one_pass: list[Operation] = [
            scaled(self._strains, compatible),
            self._straining(self._strains, self._modes, self._amounts, add=True),
            *self._resisting(dt),
            self._summing(unbalance, self._modes),
            *self._stiffening(stiffness, self._modes),
            KernelCall(_correct, self._amounts, steps, least, unbalance, stiffness, *scales, system).into(unsettled),
        ]
        return [
            self._straining(compatible, self._matrices, self.displacements),
            scaled(least, np.full(count, math.inf)),
            assigned(unsettled, 1),
            While(unsettled, one_pass, _MOST_PASSES),
            checked(unsettled, self._failure),
            self._summing(self.forces, self._matrices),
        ]

    def _failure(self, number: int) -> NotConverged:
        return NotConverged(f"element {self._tags[number - 1]} found no enhanced strains that balance")

    def tangent_operations(self, out: Floats) -> list[Operation]:
        matrices = np.concatenate([self._matrices, self._modes], axis=3)
        whole = np.zeros((len(out), matrices.shape[3], matrices.shape[3]))
        return [*self._stiffening(whole, matrices), KernelCall(_condense, out, whole, self._floor)]
