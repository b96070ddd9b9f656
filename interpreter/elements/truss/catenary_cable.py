"""A whole hanging cable as one element, in large displacements: CatenaryCable."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from interpreter.arrays import Floats, Ints, table_of
from interpreter.compiled import KernelCall, Operation, cell, checked, run_once
from interpreter.compiled.operations import scaled
from interpreter.declaration.arguments import Positive, Tag
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.exporter import Exporter
from interpreter.declaration.forms import form
from interpreter.elements.base import Element, ElementLoad, FactoredLoads
from interpreter.elements.batch import BarResults, Response
from interpreter.elements.differences import Circumstances, Differing
from interpreter.elements.members.diagrams import Diagrams
from interpreter.elements.members.geometry import default_vecxz, local_axes
from interpreter.elements.members.masses import LINEAR
from interpreter.elements.members.member import Deflected, Member, MemberBatch
from interpreter.elements.members.member_loads import ALONG, Distributed, Term
from interpreter.elements.nodes import UX, UY, UZ, Node
from interpreter.elements.topology import Line
from interpreter.elements.truss.elastic_catenary import hang
from interpreter.errors import ModelError, NotConverged
from interpreter.history import Rows

MASS_BY_TENSION = Difference(
    "a CatenaryCable with massType 2",
    "finds the mass of both ends from the tension at the first end, so that they do not add up to the cable's mass",
    "gives half of the mass to each end",
    "use massType 0",
)
NODES_THAT_TURN = Difference(
    "a CatenaryCable on nodes with rotations",
    "applies its forces to the wrong degrees of freedom",
    "joins their translations",
    "give it nodes with -ndf 3, and tie them with equalDOF",
)
UNSHAKEN = Difference(
    "The mass of a `CatenaryCable`, under `UniformExcitation`",
    "does not shake it",
    "shakes it, as it does that of other elements",
    "put the mass at the nodes, with `mass`",
)

_EXAMPLE_NODES = "model basic -ndm 3 -ndf 3; node 8 0 0 1; node 9 4 3 2"
_IN_SPACE = (UX, UY, UZ)
_BY_TENSION, _CONSISTENT = 2, 3


@dataclass(slots=True, eq=False, repr=False)
class CatenaryCable(Member):
    weight: float
    E: float
    area: float
    L0: float
    temperature_change: float
    # Those of OpenSees' iteration, for `export`.
    controls: tuple[float, int]

    class_tags: ClassVar[dict[str, int]] = {"CatenaryCable": 169}

    @property
    def takes_deformed_shape(self) -> bool:
        return True

    def batch_type(self) -> type[CatenaryBatch]:
        return CatenaryBatch

    def line(self) -> Line:
        return Line(end_springs=(0.0, 0.0), is_corotational=True)

    def check_shape(self) -> None:
        self.require_length(float(np.linalg.norm(np.subtract(self.nodes[1].position, self.nodes[0].position))))

    def made_of(self) -> tuple[()]:
        return ()

    def properties(self) -> dict[str, float | str]:
        own = {"weight": self.weight, "E": self.E, "A": self.area, "L0": self.L0}
        return {**own, "alpha": self.alpha, "dT": self.temperature_change, "mass": self.mass}

    def words(self, script: Exporter) -> Iterable[Any]:
        return self.type_name, *self.properties().values(), self.controls, _CONSISTENT * self.consistent_mass

    @classmethod
    def differences_among(cls, elements: Sequence[Any], analysis: Circumstances) -> Differing:
        if analysis.is_shaken:
            yield UNSHAKEN, (cable for cable in elements if cable.mass)

    def as_read(self, load: ElementLoad) -> ElementLoad:
        """The three numbers of -beamUniform are along global x, y and z."""
        if not isinstance(load, Distributed) or load.in_global:
            return load
        (z, x, y), (last_z, last_x, last_y) = load.first, load.last
        return replace(load, first=(x, y, z), last=(last_x, last_y, last_z), in_global=True)

    def check_load(self, load: ElementLoad) -> None:
        if not isinstance(load, Distributed):
            Element.check_load(self, load)
        elif load.first != load.last or (load.start, load.end) != (0, 1):
            cause = f"element {self.tag} is a CatenaryCable, whose load must be the same all along it"
            raise ModelError(cause, "Divide the cable where its load changes.")

    def export_load(self, script: Exporter, load: ElementLoad) -> bool:
        assert isinstance(load, Distributed)
        script.call("eleLoad", "-ele", self.tag, "-type", "-beamUniform", *load.first)
        return True


@form(
    "element CatenaryCable",
    dimensions=(3,),
    example=f"{_EXAMPLE_NODES}; element CatenaryCable 9 8 9 -0.1 200e6 1e-4 5.2 0 0 0.01 1e-6 10 0",
)
def catenary_cable(
    builder: Builder,
    tag: Tag,
    i: Node,
    j: Node,
    weight: float,
    E: Positive,
    A: Positive,
    L0: Positive,
    alpha: float,
    temperature_change: float,
    rho: float,
    error_tol: float,
    substeps: int,
    mass_type: int,
) -> None:
    """A hanging elastic cable with the unstretched length L0. One element gives the exact shape.

    Its weight and its mass rho are per unit of L0. The weight acts along +z, so it is usually negative. It acts in full
    from the first step. `eleLoad -beamUniform wx wy wz`, in global axes, replaces the weight.

    A massType of 3 gives a consistent mass matrix, and 0 to 2 give lumped masses. errorTol and substeps have no effect,
    because the shape is found to round-off. Plots draw the cable as a straight line. Its axial force is the tension at
    its ends.
    """
    if any(node.directions[:3] != _IN_SPACE for node in (i, j)):
        raise ModelError(f"element {tag} needs nodes that move in ux, uy and uz", "Use: model basic -ndm 3 -ndf 3")
    if mass_type not in range(4):
        raise ModelError(f"massType must be 0, 1, 2 or 3, not {mass_type}", "Use 0 for a lumped mass.")
    if alpha * temperature_change <= -1:
        raise ModelError(f"element {tag} shrinks to nothing: alpha times temperatureChange is -1 or less")
    own = weight, E, A, L0, temperature_change, (error_tol, substeps)
    is_consistent = mass_type == _CONSISTENT
    builder.add_element(
        CatenaryCable(tag, (i, j), _IN_SPACE, *own, mass=rho, consistent_mass=is_consistent, alpha=alpha)
    )
    if mass_type == _BY_TENSION and rho:
        builder.differs(MASS_BY_TENSION, f"element {tag}")
    if len(i.directions) > 3:
        builder.differs(NODES_THAT_TURN, f"element {tag}")


class CatenaryBatch(MemberBatch[CatenaryCable]):
    """Gathered loads are the whole load on each cable, in global axes."""

    linear = False
    initial_stiffness_turns = True

    def __init__(self, elements: Sequence[CatenaryCable], coordinates: Floats, dofs: Ints, rows: Rows) -> None:
        super().__init__(elements, coordinates, dofs, rows)
        self._chords = coordinates[:, 1] - coordinates[:, 0]
        self.length = np.linalg.norm(self._chords, axis=1)
        weight, E, self._area, self._L0, alpha, heat = table_of(
            elements, "weight", "E", "area", "L0", "alpha", "temperature_change"
        ).T
        self._weights, EA = weight * self._L0, E * self._area
        self._cables = np.column_stack([self._L0 * (1 + alpha * heat), self._L0 / EA, EA])
        self._tangent, self._no_loads = np.zeros((len(elements), 6, 6)), np.zeros((len(elements), 3))

    @cached_property
    def axes(self) -> Floats:
        return local_axes(self._chords, np.array([default_vecxz(chord) for chord in self._chords.tolist()]))

    @property
    def standing_loads(self) -> Floats:  # type: ignore[override]
        """The weights of those that have no load in its place."""
        is_loaded = (self._no_loads if self.loads is None else self.loads).any(axis=1)
        return np.outer(self._weights * ~is_loaded, [0, 0, 0.5] * 2)

    def _hanging(self, displacements: Floats, loads: Floats, forces: Floats, tangent: Floats) -> KernelCall:
        return KernelCall(hang, self._chords, displacements, loads, self._weights, self._cables, forces, tangent)

    def update_operations(self, dt: Floats) -> list[Operation]:
        failed, loads = cell(), self._no_loads if self.loads is None else self.loads
        hanging = self._hanging(self.displacements, loads, self.forces, self._tangent)
        return [hanging.into(failed), checked(failed, self._failure)]

    def _failure(self, number: int) -> NotConverged:
        return NotConverged(f"element {self.elements[number - 1].tag} found no catenary between its ends")

    def tangent_operations(self, out: Floats) -> list[Operation]:
        return [scaled(out, self._tangent)]

    def initial_stiffness(self) -> Floats:
        """Under its weight, between its nodes as they first lie."""
        at_rest, forces = np.zeros((2, *self.dofs.shape))
        stiffness = np.zeros_like(self._tangent)
        run_once([self._hanging(at_rest, self._no_loads, forces, stiffness)])
        return stiffness

    def initial_stiffness_operations(self, out: Floats) -> list[Operation]:
        """It is always elastic, and has no stiffness but that of its present shape."""
        return self.tangent_operations(out)

    def deformation_modes(self) -> Floats:
        return np.hstack([-self.axes[:, 0], self.axes[:, 0]])[:, None]

    def mass(self) -> Floats | None:
        per_length, is_consistent = table_of(self.elements, "mass", "consistent_mass").T
        shares = np.where(is_consistent[:, None, None] != 0, LINEAR, np.eye(2) / 2)
        ends = shares * (per_length * self._L0)[:, None, None]
        return np.asarray(np.kron(ends, np.eye(3))) if per_length.any() else None

    def gather_loads(self, loads: Sequence[tuple[int, ElementLoad]]) -> Floats:
        whole = np.zeros((len(self.elements), 3))
        for row, load in loads:
            assert isinstance(load, Distributed)
            whole[row] += np.multiply(load.first, self._L0[row])
        return whole

    def fixed_end_forces(self, gathered: Floats) -> Floats:
        """Without the pull between its ends, which is not in proportion to the load."""
        return -np.tile(gathered, 2) / 2

    def _tensions(self) -> Floats:
        """At both ends, (cables, 2)."""
        return np.asarray(np.linalg.norm(self.forces.reshape(-1, 2, 3), axis=2))

    def axial_forces(self) -> Floats:
        return np.asarray(self._tensions().mean(axis=1))

    def bar_results(self) -> BarResults:
        """The greater of the tensions at its ends, which is the greatest anywhere."""
        tension = self._tensions().max(axis=1)
        return BarResults(self._area, tension, tension / self._area)

    def local_forces(self, rows: Ints) -> Floats:
        """Local x is along the cable at each end."""
        return np.asarray(np.kron(self._tensions()[rows] * [-1, 1], [1, 0, 0]))

    def diagrams(self, row: int, displacements: Floats, loads: FactoredLoads) -> Diagrams:
        (first, last), length = self._tensions()[row].tolist(), float(self.length[row])
        moved = np.pad(displacements.reshape(2, 3) @ self.axes[row].T, ((0, 0), (0, 3)))
        terms, at_i = [Term(ALONG, 0.0, 0, (first - last) / length)], -first * np.eye(6)[UX]
        return Diagrams(self.directions, length, terms, at_i, moved, [float(self._cables[row, 2]), 0, 0, 0, 0, 0])

    def deflected(self, shape: Floats | None) -> Deflected:
        end_forces, compliances = np.zeros((2, len(self.length), 6))
        if shape is not None:
            return Deflected(end_forces, compliances)
        first, last = self._tensions().T
        end_forces[:, UX] = -first
        # A plot adds the loads along the chord. This is the rest of the change of tension, as from its own weight.
        applied = 0.0 if self.loads is None else np.vecdot(self.loads, self.axes[:, 0]) / self._L0
        rest = ((first - last) / self.length - applied).tolist()
        return Deflected(end_forces, compliances, terms=np.array([[n, ALONG, 0, 0, c] for n, c in enumerate(rest)]))

    def strain_energy(self, displacements: Floats) -> Floats:
        """The tension is linear along the cable as a vector, so the mean of its square is exact."""
        at_i, at_j = -self.forces[:, :3], self.forces[:, 3:]
        return np.asarray((at_i**2 + at_i * at_j + at_j**2).sum(axis=1) / 6 * self._cables[:, 1])

    def energy(self, displacements: Floats, loads: Mapping[int, FactoredLoads]) -> tuple[float, float]:
        """The work is that of the loads on the movement of the chords."""
        on_nodes = self.standing_loads - (0.0 if self.loads is None else self.fixed_end_forces(self.loads))
        return float(self.strain_energy(displacements).sum()), float((on_nodes * displacements).sum())

    def responses(self, rows: Ints) -> dict[str, Response]:
        return {
            **super().responses(rows),
            "localForce": Response(self.local_names(), lambda: self.local_forces(rows)),
            "basicForce": Response(["N_1", "N_2"], lambda: self._tensions()[rows]),
        }
