"""What the batches of all shells share. A kind of shell adds its strain matrices and its penalty on drilling."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import ClassVar, TypeVar

import numpy as np

from interpreter.arrays import Floats, Ints, congruent
from interpreter.compiled import Operation
from interpreter.compiled.operations import scaled
from interpreter.elements.base import ElementLoad, FactoredLoads, TagOf
from interpreter.elements.batch import Batch, Response
from interpreter.elements.members.member_loads import SelfWeight
from interpreter.elements.shell import responses
from interpreter.elements.shell.facets import DRILLING, STRAINS, Facets, local_axes, vector_areas
from interpreter.elements.shell.large_rotations import TurningFrames
from interpreter.elements.shell.resistance import ElasticResistance, Resistance, Stations
from interpreter.elements.shell.shell import Shell
from interpreter.elements.shell.yielding import EnhancedResistance, YieldingResistance
from interpreter.elements.shell_loads import Pressure
from interpreter.elements.shell_results import ShellResults
from interpreter.elements.solid_loads import BodyForce
from interpreter.elements.wording import constants_of, spaced
from interpreter.history import Rows
from interpreter.materials.nd.base import PLATE_FIBER
from interpreter.materials.uniaxial.base import distinct
from interpreter.sections.shell.base import RESULTANTS

S = TypeVar("S", bound=Shell)


class ShellBatch(Batch[S]):
    """Gathered loads are the equivalent nodal loads."""

    lumps_mass: ClassVar[bool] = False
    counts_damping = True

    def __init__(self, elements: Sequence[S], coordinates: Floats, dofs: Ints, rows: Rows) -> None:
        super().__init__(elements, coordinates, dofs, rows)
        self.shape, self.axes = elements[0].shape, local_axes(coordinates, self.x_axes())
        self._places = (coordinates - coordinates.mean(axis=1, keepdims=True)) @ self.axes.swapaxes(1, 2)
        sections, which = distinct([element.section for element in elements])
        rigidity = np.zeros((len(sections), STRAINS, STRAINS))
        rigidity[:, :RESULTANTS, :RESULTANTS] = [section.rigidity for section in sections]
        rigidity[:, DRILLING, DRILLING] = self.drilling_stiffness(rigidity[:, :3, :3])
        self.stations = Stations(sections, which, rigidity, self.facets(slice(None)).areas(), self._strain_matrices)
        self.thickness, self.mass_per_area = np.array([(s.thickness, s.mass_per_area) for s in sections])[which].T
        kinematics = elements[0].kinematics
        self._frames = (
            None if kinematics == "linear" else TurningFrames(coordinates, rows, kinematics != "corotational")
        )
        # The local axes, in those of the displacements that the `resistance` is given.
        self._turning = self.axes @ self._frames.at_first.swapaxes(1, 2) if self._frames else self.axes
        self.resistance = self._resistance()
        self.linear = self.resistance.linear and not self._frames
        self.symmetric = self.resistance.symmetric and not self._frames
        self.tangent_always_changes = self.initial_stiffness_turns = bool(self._frames)

    @abstractmethod
    def strain_matrices(self, facets: Facets) -> Floats:
        """As `facets.py` lays them out."""

    @abstractmethod
    def drilling_stiffness(self, membrane: Floats) -> Floats:
        """The penalty on the drilling strain, from each section's membrane rigidity, (sections, 3, 3)."""

    def enhanced_modes(self, facets: Facets) -> Floats | None:
        """Strains that are each element's own, (elements, stations, 9, modes), with numbers of about 1."""
        return None

    def x_axes(self) -> Floats | None:
        """(elements, 3), where the script has chosen them, and else zero."""
        return None

    def facets(self, some: slice) -> Facets:
        return Facets(self.shape, self._places[some, :, :2], self._places[some, :, 2])

    def _strain_matrices(self, some: slice) -> Floats:
        facets, stations = self.facets(some), self.stations
        local = self.strain_matrices(facets)
        matrices: Floats = (local.reshape(len(local), -1, 3) @ self._turning[some]).reshape(*local.shape[:3], -1)
        if (modes := self.enhanced_modes(facets)) is not None:
            work = (
                modes.swapaxes(2, 3)
                @ stations.rigidity[stations.which[some], None]
                * stations.areas[some, :, None, None]
            )
            # A section of bars alone has no stiffness against some modes.
            amounts = np.linalg.pinv((work @ modes).sum(axis=1)) @ (work @ matrices).sum(axis=1)
            matrices -= modes @ amounts[:, None]
        return matrices

    def _resistance(self) -> Resistance:
        within = self._frames or self
        arrays = self.stations, within.displacements, within.forces
        if self.elements[0].section.is_linear:
            return ElasticResistance(*arrays)
        if (modes := self.enhanced_modes(self.facets(slice(None)))) is None:
            return YieldingResistance(*arrays, self.rows)
        return EnhancedResistance(*arrays, self.rows, modes, [element.tag for element in self.elements])

    def update_operations(self, dt: Floats) -> list[Operation]:
        operations = self.resistance.update_operations(dt)
        if frames := self._frames:
            operations = [
                frames.deforming(self.displacements),
                *operations,
                frames.force_operation(self.forces, frames.forces),
            ]
        return operations if self.loads is None else [*operations, scaled(self.forces, self.loads, -1.0, add=True)]

    @cached_property
    def damped_forces(self) -> Floats:
        return self._frames.forces if self._frames else np.zeros(self.dofs.shape)

    def damped_force_operations(self) -> list[Operation]:
        if self._frames:
            return []
        out = self.damped_forces
        return [scaled(out, self.forces), *([] if self.loads is None else [scaled(out, self.loads, add=True)])]

    def damping_end_force_operations(self, damping: Floats, out: Floats) -> list[Operation]:
        return [self._frames.force_operation(out, damping) if self._frames else scaled(out, damping)]

    def initial_stiffness(self) -> Floats:
        if not self._frames:
            return self.resistance.initial_stiffness
        return congruent(np.asarray(np.kron(np.eye(8), self._frames.at_first)), self.resistance.initial_stiffness)

    def initial_stiffness_operations(self, out: Floats) -> list[Operation]:
        if not self._frames:
            return super().initial_stiffness_operations(out)
        return [self._frames.tangent_operation(out, self.resistance.initial_stiffness, np.zeros(self.dofs.shape))]

    def tangent_operations(self, out: Floats) -> list[Operation]:
        if not self._frames:
            return self.resistance.tangent_operations(out)
        local = np.zeros(out.shape)
        return [
            *self.resistance.tangent_operations(local),
            self._frames.tangent_operation(out, local, self._frames.forces),
        ]

    def mass(self) -> Floats | None:
        """As in OpenSees, it has no rotary inertia."""
        if not self.mass_per_area.any():
            return None
        values = self.shape.values
        shares = values.T * (self.stations.areas * self.mass_per_area[:, None])[:, None] @ values
        if self.lumps_mass:
            shares = shares.sum(axis=2, keepdims=True) * np.eye(values.shape[1])
        return np.kron(shares, np.diag([1.0, 1, 1, 0, 0, 0]))

    @cached_property
    def _vector_areas(self) -> Floats:
        return vector_areas(self.shape, self.coordinates)

    def gather_loads(self, loads: Sequence[tuple[int, ElementLoad]]) -> Floats:
        pressure, per_area = np.zeros(len(self.elements)), np.zeros((len(self.elements), 3))
        for row, load in loads:
            match load:
                case Pressure(size):
                    pressure[row] += size
                case SelfWeight(gravity):
                    per_area[row] += np.multiply(gravity, self.mass_per_area[row])
                case BodyForce(force):
                    per_area[row] += np.multiply(force, self.thickness[row])
        tributary = self.stations.areas @ self.shape.values
        forces = pressure[:, None, None] * self._vector_areas + tributary[:, :, None] * per_area[:, None]
        return np.pad(forces, ((0, 0), (0, 0), (0, 3))).reshape(self.dofs.shape)

    def fixed_end_forces(self, gathered: Floats) -> Floats:
        return -gathered

    def energy(self, displacements: Floats, loads: Mapping[int, FactoredLoads]) -> tuple[float, float]:
        work = 0.0 if self.loads is None else float((self.loads * displacements).sum())
        return float(self.strain_energy(displacements).sum()), work

    def shell_results(self, rows: Ints) -> ShellResults:
        resistance, areas = self.resistance, self.stations.areas[rows]
        faces = np.zeros((2, *areas.shape, 6))
        faces[..., PLATE_FIBER.kept] = resistance.face_stresses(rows)
        axes = self._turning[rows] @ self._frames.now[rows] if self._frames else self.axes[rows]
        at_stations = resistance.resultants(rows), resistance.strains(rows), faces[0], faces[1]
        geometry = axes, self.thickness[rows], areas, self.shape.to_nodes, self.shape.values
        return ShellResults(*at_stations, *geometry, resistance.plastic_strains(rows))

    def printout(self, row: int, flag: int, tag_of: TagOf) -> Iterator[str]:
        element = self.elements[row]
        yield f"\n{element.title}\nElement Number: {element.tag}"
        yield from (f"Node {number} : {node.tag}" for number, node in enumerate(element.nodes, 1))
        yield f"Material Information : \n {element.section.type_name} {constants_of(element.section)}"
        yield f"Resisting Force (no inertia): {spaced(self.forces[row])}"

    def response(self, rows: Ints, words: Sequence[str]) -> Response | None:
        if len(words) > 2 and words[0] in ("material", "Material", "section"):
            return responses.of_station(self.resistance, rows, words[1:])
        return super().response(rows, words)

    def responses(self, rows: Ints) -> dict[str, Response]:
        return {**super().responses(rows), **responses.of_all_stations(self.resistance, rows)}
