"""How shells resist small displacements: by one constant matrix, or by the layers at their stations."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from interpreter.arrays import Floats, Ints, times
from interpreter.compiled import Operation
from interpreter.compiled.operations import product, scaled
from interpreter.compiled.parallel import in_pieces
from interpreter.elements.shell.facets import STRAINS
from interpreter.sections.shell.base import RESULTANTS, ShellSection

# The matrices of a large mesh are made in pieces of so many elements, which stay in the cache.
_AT_ONCE = 256


class Stations(NamedTuple):
    """Of a batch. Element n is of `sections[which[n]]`."""

    sections: Sequence[ShellSection]
    which: Ints
    # Each section's initial rigidity, with the penalty on the drilling strain, (sections, 9, 9).
    rigidity: Floats
    # (elements, stations).
    areas: Floats
    # Gives B of strain = B u for some elements, (elements, stations, 9, m).
    strain_matrices: Callable[[slice], Floats]


class LayerState(NamedTuple):
    """xx, yy, xy, yz and zx: (rows, 5), (rows, 5) and (rows, 5, 5)."""

    strain: Floats
    stress: Floats
    tangent: Floats


class Resistance(ABC):
    """It takes `displacements` to `forces`, (elements, m). Readings are of the trial state of some rows."""

    linear = True
    symmetric = True

    def __init__(self, stations: Stations, displacements: Floats, forces: Floats) -> None:
        self.stations, self.displacements, self.forces = stations, displacements, forces

    @cached_property
    def initial_stiffness(self) -> Floats:
        stations, (count, ends) = self.stations, self.forces.shape
        stiffness = np.empty((count, ends, ends))

        def form(some: slice) -> None:
            matrices = stations.strain_matrices(some)
            rigidity = stations.rigidity[stations.which[some], None] * stations.areas[some, :, None, None]
            flat = matrices.reshape(len(matrices), -1, ends)
            np.matmul(flat.swapaxes(1, 2), (rigidity @ matrices).reshape(flat.shape), stiffness[some])

        in_pieces(form, count, _AT_ONCE)
        return stiffness

    @abstractmethod
    def update_operations(self, dt: Floats) -> list[Operation]: ...

    @abstractmethod
    def tangent_operations(self, out: Floats) -> list[Operation]: ...

    @abstractmethod
    def strains(self, rows: Ints) -> Floats:
        """(rows, stations, 8)."""

    @abstractmethod
    def resultants(self, rows: Ints) -> Floats:
        """(rows, stations, 8)."""

    @abstractmethod
    def tangents(self, rows: Ints, station: int) -> Floats:
        """(rows, 8, 8)."""

    @abstractmethod
    def layer(self, rows: Ints, station: int, layer: int) -> LayerState:
        """Each of these rows must have that layer."""

    @abstractmethod
    def face_stresses(self, rows: Ints) -> Floats:
        """xx, yy, xy, yz and zx at the bottom and the top, (2, rows, stations, 5)."""

    def plastic_strains(self, rows: Ints) -> Floats | None:
        """As `ShellResults` has them."""
        return None


class ElasticResistance(Resistance):
    """It has no state, and keeps no strain matrices until a result needs them."""

    @cached_property
    def _strain_matrices(self) -> Floats:
        return self.stations.strain_matrices(slice(None))

    def update_operations(self, dt: Floats) -> list[Operation]:
        return [product(self.forces, self.initial_stiffness, self.displacements)]

    def tangent_operations(self, out: Floats) -> list[Operation]:
        return [scaled(out, self.initial_stiffness)]

    def strains(self, rows: Ints) -> Floats:
        matrices = self._strain_matrices[rows].reshape(len(rows), -1, self.forces.shape[1])
        return times(matrices, self.displacements[rows]).reshape(len(rows), -1, STRAINS)[..., :RESULTANTS]

    def resultants(self, rows: Ints) -> Floats:
        return np.asarray(self.strains(rows) @ self.tangents(rows, 0).swapaxes(1, 2))

    def tangents(self, rows: Ints, station: int) -> Floats:
        return self.stations.rigidity[self.stations.which[rows], :RESULTANTS, :RESULTANTS]

    def _of_sections(self, rows: Ints, read: Callable[[Any], Floats]) -> Floats:
        if len(rows) == 1:  # libraries ask for each layer of each element in turn
            return read(self.stations.sections[self.stations.which[rows[0]]])[None]
        numbers, which = np.unique(self.stations.which[rows], return_inverse=True)
        return np.array([read(self.stations.sections[number]) for number in numbers])[which]

    def layer(self, rows: Ints, station: int, layer: int) -> LayerState:
        strain = times(self._of_sections(rows, lambda each: each.layer_strains[layer]), self.strains(rows)[:, station])
        tangent = self._of_sections(rows, lambda each: each.layer_elasticity[layer])
        return LayerState(strain, times(tangent, strain), tangent)

    def face_stresses(self, rows: Ints) -> Floats:
        elasticity = self._of_sections(rows, lambda each: each.face_elasticity())
        return np.asarray(np.einsum("nfij,npj->fnpi", elasticity, self.strains(rows)))
