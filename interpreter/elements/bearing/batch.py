"""Many bearings of one type that has uniaxial materials."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from interpreter.arrays import Floats, Ints
from interpreter.compiled import KernelCall, Operation, cell, checked
from interpreter.compiled.operations import congruence, gathered, placed, scaled
from interpreter.elements.batch import Response
from interpreter.elements.bearing.bearing import Bearing
from interpreter.elements.bearing.isolator_batch import IsolatorBatch
from interpreter.elements.nodes import UY, UZ
from interpreter.errors import NotConverged
from interpreter.history import Rows
from interpreter.materials.named_points import kernel_with, parameter_table, state_table
from interpreter.materials.uniaxial.base import distinct, gather_materials, material_response

_VARIABLES = "compression", ("deformation", 2), ("rate", 2), ("tilt", 2), ("shear", 2), ("tangent", 2, 2)
# Each copy of `_each_bearing` has its own type's law under this name.
_law: Callable[..., bool] = Bearing.law


def _each_bearing(
    parameters: Any,
    committed: Any,
    trial: Any,
    tilting: Floats,
    displacements: Floats,
    deformations: Floats,
    rates: Floats,
    forces: Floats,
    stiffness: Floats,
) -> int:
    """Write the shears among the basic `forces`. Returns 1 + the row of a bearing whose law failed, or 0."""
    failed = 0
    for n in range(len(forces)):
        trial[n] = committed[n]
        state = trial[n]
        state.compression = -forces[n, 0]
        for a in range(2):
            state.deformation[a], state.rate[a], state.tilt[a] = deformations[n, 1 + a], rates[n, 1 + a], 0.0
            for dof in range(displacements.shape[1]):
                state.tilt[a] += tilting[n, a, dof] * displacements[n, dof]
        if not _law(parameters[n], committed[n], state):
            failed = n + 1
        for a in range(2):
            forces[n, 1 + a] = state.shear[a]
            for b in range(2):
                stiffness[n, 1 + a, 1 + b] = state.tangent[a, b]
    return failed


class BearingBatch(IsolatorBatch[Bearing]):
    def __init__(self, elements: Sequence[Bearing], coordinates: Floats, dofs: Ints, rows: Rows) -> None:
        super().__init__(elements, coordinates, dofs, rows)
        count, first = len(elements), elements[0]
        # The places of the materials in the flattened basic vectors and matrices.
        acts_in = np.array([direction for direction in self.directions if direction not in (UY, UZ)])
        self._in_vectors = 6 * np.arange(count)[:, None] + acts_in
        self._in_matrices = 6 * self._in_vectors + acts_in
        laws = distinct([material for bearing in elements for material in bearing.materials])
        self.materials = gather_materials(*laws, rows.part("material", np.repeat(np.arange(count), len(acts_in))))
        self.strains = rows.store("strains", np.zeros(self._in_vectors.shape))
        self.feels_rate = self.materials.viscosity is not None

        initial = state_table((*_VARIABLES, *first.state), [bearing.initial_state() for bearing in elements])
        self.committed, self.trial = rows.named_store("shears", initial)
        self._parameters = parameter_table(elements, type(first).law)
        self.initial_basic_stiffness.put(self._in_matrices, self.materials.initial_tangent)
        self.initial_basic_stiffness[:, 1:3, 1:3] = initial["tangent"]
        self.basic_stiffness[...] = self.initial_basic_stiffness

    def material_operations(self, dt: Floats) -> list[Operation]:
        """What brings the materials to the trial `strains`."""
        rates = np.zeros(self._in_vectors.size)
        straining = self.materials.stress_operations(self.strains.trial.reshape(-1), rates, dt)
        return [gathered(rates, self.rates, self._in_vectors), *straining]

    def basic_force_operations(self, dt: Floats) -> list[Operation]:
        def failure(number: int) -> NotConverged:
            return NotConverged(f"element {self.elements[number - 1].tag} found no shear that fits its deformation")

        states, failed = (self._parameters, self.committed, self.trial), cell()
        motion = self._tilting, self.displacements, self.deformations, self.rates
        shearing = kernel_with(_each_bearing, type(self.elements[0]))
        return [
            gathered(self.strains.trial, self.deformations, self._in_vectors),
            *self.material_operations(dt),
            placed(self.basic_forces, self._in_vectors, self.materials.stress),
            placed(self.basic_stiffness, self._in_matrices, self.materials.tangent),
            KernelCall(shearing, *states, *motion, self.basic_forces, self.basic_stiffness).into(failed),
            checked(failed, failure),
        ]

    def damping_operations(self, out: Floats) -> list[Operation]:
        """That of the materials. As in OpenSees, the change of friction with the speed is left to the iterations."""
        if self.materials.viscosity is None:
            return [scaled(out, np.zeros(out.shape))]
        basic = np.zeros(self.basic_stiffness.shape)
        return [placed(basic, self._in_matrices, self.materials.viscosity), congruence(out, self._compatibility, basic)]

    def response(self, rows: Ints, words: Sequence[str]) -> Response | None:
        count = self._in_vectors.shape[1]
        if len(words) > 2 and words[0] == "material" and words[1].isdecimal() and 1 <= int(words[1]) <= count:
            own = int(words[1]) - 1
            points = rows * count + own
            found = material_response(self.materials, points, lambda: self.strains.trial[rows, own], words[2:])
            return Response(*found) if found else None
        return super().response(rows, words)
