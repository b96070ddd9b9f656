"""Materials whose law is a kernel for one point, with its parameters and its state by name."""

from __future__ import annotations

import math
from abc import abstractmethod
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from interpreter.arrays import Floats, Ints
from interpreter.compiled import KernelCall, Operation
from interpreter.history import Rows
from interpreter.materials.named_points import kernel_with, parameter_table, state_table
from interpreter.materials.uniaxial.base import MaterialBatch, Uniaxial

# One point's `strain`, `stress` and `tangent`, its `viscosity` if the material feels the rate, and the variables that
# the material names in `state`.
State: TypeAlias = Any
# For a law that is written once for both sides: a value for the positive side, then one for the negative side.
Sides: TypeAlias = tuple[float, float]

# The default of a number that `check` fills in from the others.
LEFT_OUT = math.nan
# A smaller change of strain is round-off, and changes nothing.
NO_STEP = 2.0**-52


class CompiledMaterial(Uniaxial):
    # The variables that each point remembers. One that is an array comes with its length: ("peaks", 2).
    state: Sequence[str | tuple[str, int]] = ()

    @property
    def feels_rate(self) -> bool:
        """Its points have a `viscosity`."""
        return self.dashpot is not None or self.integrates_over_time

    @abstractmethod
    def law(self, last: State, trial: State, strain: float, rate: float, dt: float) -> None:
        """A kernel that takes one point from its `last` committed state to `strain`, in one step.

        `trial` starts as a copy of `last`, with the new strain. The kernel can read those attributes of `self` that
        are numbers, or tuples of one length for all materials of its `kind`.
        """

    @abstractmethod
    def initial_state(self) -> Mapping[str, ArrayLike]:
        """The variables that do not start at 0, such as the `tangent`."""

    @classmethod
    def gather(cls, materials: Sequence[Self], which: Ints, rows: Rows) -> MaterialBatch:
        return CompiledBatch(materials, which, rows)


# Each copy of `_each_point` has its own material's law under this name.
_law: Callable[..., None] = CompiledMaterial.law


def _each_point(
    parameters: Any, which: Ints, committed: Any, trial: Any, strain: Floats, rate: Floats, dt: float
) -> None:
    for n in range(len(strain)):
        trial[n] = committed[n]
        trial[n].strain = strain[n]
        _law(parameters[which[n]], committed[n], trial[n], strain[n], rate[n], dt)


def padded(values: Sequence[float]) -> tuple[float, ...]:
    """With zeros up to a length of 8, 16, 32 and so on, since a law is compiled anew for each length of its tuples."""
    length = max(8, 1 << (len(values) - 1).bit_length())
    return *values, *[0.0] * (length - len(values))


def _initial_states(materials: Sequence[CompiledMaterial]) -> NDArray[np.void]:
    first = materials[0]
    names = dict.fromkeys(["strain", "stress", "tangent", *["viscosity"] * first.feels_rate, *first.state])
    return state_table(names, [material.initial_state() for material in materials])


class CompiledBatch(MaterialBatch):
    def __init__(self, materials: Sequence[CompiledMaterial], which: Ints, rows: Rows) -> None:
        kind, initial = type(materials[0]), _initial_states(materials)[which]
        self._kernel, self._which = kernel_with(_each_point, kind), np.ascontiguousarray(which)
        self._parameters = parameter_table(materials, kind.law)
        # The state of each point, by name.
        self.committed, self.trial = rows.named_store("state", initial)
        self.stress, self.tangent = self.trial["stress"], self.trial["tangent"]
        self.initial_tangent = initial["tangent"].copy()
        if any(material.feels_rate for material in materials):
            self.viscosity = self.trial["viscosity"]

    def stress_operations(self, strain: Floats, rate: Floats, dt: Floats) -> list[Operation]:
        return [KernelCall(self._kernel, self._parameters, self._which, self.committed, self.trial, strain, rate, dt)]
