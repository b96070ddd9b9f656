"""The bar: axial force only, in one, two or three dimensions, of any uniaxial material."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any, ClassVar

import numpy as np

from interpreter.arrays import Floats, Ints, table_of, transposed_times
from interpreter.compiled import Operation
from interpreter.compiled.operations import (
    congruence,
    product,
    quotient,
    row_scaled,
    scaled,
    transposed_product,
)
from interpreter.compiled.terms import picking
from interpreter.declaration.difference import Difference
from interpreter.declaration.exporter import Exporter, Level, Words, option
from interpreter.elements.base import ElementLoad, FactoredLoads, TagOf
from interpreter.elements.batch import BarResults, LocalView, Response, stacked
from interpreter.elements.differences import Circumstances, Differing
from interpreter.elements.members.diagrams import Diagrams, factored_terms
from interpreter.elements.members.geometry import MemberGeometry, default_vecxz
from interpreter.elements.members.load_words import is_self_straining
from interpreter.elements.members.masses import LINEAR
from interpreter.elements.members.member import Deflected, Member, MemberBatch
from interpreter.elements.members.member_loads import (
    ALONG,
    STRAIN,
    Couple,
    Distributed,
    DistributedCouple,
    LoadIntegrals,
    Misfit,
    PointForce,
    Temperature,
    basic_deformations,
    basic_reactions,
)
from interpreter.elements.nodes import (
    UX,
    UZ,
    Node,
)
from interpreter.elements.topology import Line
from interpreter.elements.wording import constants_of, spaced, two_node_heading
from interpreter.errors import ModelError
from interpreter.history import Rows
from interpreter.materials.uniaxial.base import Uniaxial, distinct, gather_materials, material_response
from interpreter.materials.uniaxial.elastic.elastic import Elastic

REVERSED_TRUSS = Difference(
    "A `truss` from right to left in a model of one dimension",
    "swaps its tension and compression",
    "takes a stretch as tension",
    "swap its nodes",
)


@dataclass(slots=True, eq=False, repr=False)
class Truss(Member):
    """Its fields are given by position, which halves the time that making one takes."""

    mass: float
    consistent_mass: bool
    alpha: float
    depth: float = field(default=0.0, init=False)
    area: float
    material: Uniaxial
    rayleigh: bool

    class_tags: ClassVar[dict[str, int]] = {"Truss": 12, "TrussSection": 13}

    def check_shape(self) -> None:
        i, j = self.nodes
        if (length := math.dist(i.position, j.position)) < 1e-3:
            self.require_length(length)

    @property
    def type_name(self) -> str:
        return "truss"

    @property
    def class_name(self) -> str:
        return type(self).__name__ + "Section" * bool(self.variant)

    @property
    def variant(self) -> Hashable:
        """Bars with sections are batched apart, so that their sections can answer."""
        return self.material.kind if self.material.is_section else None

    @property
    def takes_deformed_shape(self) -> bool:
        return self.material.tag != 0 or self.material.is_section

    def batch_type(self) -> type[TrussBatch]:
        return TrussBatch

    @classmethod
    def gather_in_second_order(cls, elements: Sequence[Any], coordinates: Floats, dofs: Ints, rows: Rows) -> TrussBatch:
        from interpreter.elements.truss.swaying import SwayingTrussBatch

        own = elements[0].batch_type()
        return (SwayingTrussBatch if own is TrussBatch else own)(elements, coordinates, dofs, rows)

    def line(self) -> Line:
        return Line(end_springs=(0.0, 0.0))

    @property
    def stressed_area(self) -> float:
        return 0.0 if self.unit_moduli or self.variant else self.area

    def properties(self) -> dict[str, float | str]:
        return {"L": math.dist(self.nodes[0].position, self.nodes[1].position), **self.as_given(self._constants())}

    def _constants(self) -> dict[str, float]:
        law = {"E": self.material.E} if isinstance(self.material, Elastic) else {"material": self.material.tag}
        return law | {
            name: value for name, value in (("A", self.area), ("alpha", self.alpha), ("mass", self.mass)) if value
        }

    def json(self, tag_of: TagOf) -> dict[str, Any]:
        law = {"material": str(self.material.tag)} if self.material.tag else self._constants()
        return {"A": self.area, "massperlength": self.mass, **law}

    def linearised(self) -> Truss:
        bar = Truss(
            self.tag, self.nodes, self.directions, self.mass, False, self.alpha, self.area, self.material, False
        )
        bar.serial = self.serial
        return bar

    def _initial_strain(self, script: Exporter) -> float | None:
        """What its heat and misfit add to its material's strain, if that is elastic and they do not vary in time."""
        if not isinstance(self.material, Elastic):
            return None
        length, total = math.dist(self.nodes[0].position, self.nodes[1].position), 0.0
        for load, factor in script.loads_on(self.tag):
            if isinstance(load, Temperature | Misfit):
                if factor is None:
                    return None
                total -= factor * (load.excess / length if isinstance(load, Misfit) else self.alpha * sum(load.top) / 2)
        return total

    def words(self, script: Exporter) -> Iterable[Any]:
        options: Words = (
            *option("-rho", self.mass),
            *option("-cMass", int(bool(self.mass and self.consistent_mass))),
            *option("-doRayleigh", int(self.rayleigh)),
        )
        strain = self._initial_strain(script)
        if strain is None and any(isinstance(load, Temperature) for load, _ in script.loads_on(self.tag)):
            options = *options, "-alpha", self.alpha
        if section := getattr(self.material, "section", None):
            return f"{self.type_name}Section", script.tag_of(section), options
        if not strain:
            return self.type_name, self.area, self.material, options
        from interpreter.materials.uniaxial.wrappers.init_strain_material import InitStrainMaterial

        text = "-beamTemp or -misfit is written as an initial strain, which acts in full whatever the load factor"
        script.remark(Level.WARNING, text, "element", self.tag)
        return self.type_name, self.area, InitStrainMaterial(self.material, strain), options

    def exported_nodes(self, script: Exporter) -> Sequence[Node]:
        # On a line, OpenSees takes a bar that runs from right to left as stretched when it is squeezed.
        return sorted(self.nodes, key=lambda node: node.position) if script.ndm == 1 else self.nodes

    def export_load(self, script: Exporter, load: ElementLoad) -> bool:
        """Heat and misfit may be in its material already."""
        return is_self_straining(load) and self._initial_strain(script) is not None

    @classmethod
    def differences_among(cls, elements: Sequence[Any], analysis: Circumstances) -> Differing:
        if elements[0].nodes[0].ndm == 1:
            backwards = (bar for bar in elements if bar.nodes[1].position < bar.nodes[0].position)
            yield REVERSED_TRUSS, (bar for bar in backwards if bar.material.tag or bar.variant)

    def ignores(self, load: ElementLoad) -> str:
        is_local = isinstance(load, Distributed | PointForce | DistributedCouple) and not load.in_global
        return "a truss takes its loads at the nodes" if is_local and (self.material.tag or self.variant) else ""

    def check_load(self, load: ElementLoad) -> None:
        Member.check_load(self, load)
        if isinstance(load, Couple | DistributedCouple) or (isinstance(load, Temperature) and load.top != load.bottom):
            raise ModelError(
                f"element {self.tag} is a truss, which does not bend", "Use a frame element for this load."
            )


class TrussBatch(MemberBatch[Truss]):
    """A load across a bar goes straight to its nodes. Gathered loads are the end reactions, then the free stretch."""

    synonyms: ClassVar[dict[str, str]] = {
        **MemberBatch.synonyms,
        "localForces": "localForce",
        **dict.fromkeys(("basicForce", "basicForces"), "axialForce"),
        **dict.fromkeys(("deformations", "basicDeformation", "basicDeformations", "basicDefo"), "deformation"),
    }

    def __init__(self, elements: Sequence[Truss], coordinates: Floats, dofs: Ints, rows: Rows) -> None:
        super().__init__(elements, coordinates, dofs, rows)
        self.chord = coordinates[:, 1] - coordinates[:, 0]
        self.length = np.linalg.norm(self.chord, axis=1)
        self.area = np.array([element.area for element in elements], dtype=float)
        cosines = np.zeros((len(elements), len(self.directions)))
        for index, direction in enumerate(self.directions):
            if direction <= UZ:
                cosines[:, index] = self.chord[:, direction] / self.length
        # Stretch = this · end displacements.
        self.stretching: Floats = np.hstack([-cosines, cosines])
        self.materials = gather_materials(*distinct([element.material for element in elements]), rows.part("material"))
        self.linear, self.feels_rate = self.materials.linear, self.materials.viscosity is not None
        self.stretch, self.strain, self.axial_force = np.zeros((3, len(elements)))

    @cached_property
    def geometry(self) -> MemberGeometry:
        vecxz = np.array([default_vecxz(chord) for chord in self.chord.tolist()])
        return MemberGeometry(self.coordinates, vecxz, np.zeros_like(self.coordinates), self.directions)

    @property
    def axes(self) -> Floats:
        return self.geometry.axes

    def stretch_operations(self) -> list[Operation]:
        """What finds the stretch in the trial position."""
        return [product(self.stretch[:, None], self.stretching[:, None], self.displacements)]

    def update_operations(self, dt: Floats) -> list[Operation]:
        loads, rate = self.loads, np.zeros(len(self.length))
        operations: list[Operation] = [*self.stretch_operations(), scaled(self.strain, self.stretch)]
        if loads is not None:
            operations.append(scaled(self.strain, loads[:, -1], -1.0, add=True))
        if self.materials.viscosity is not None:
            operations.append(product(rate[:, None], self.stretching[:, None], self.velocities))
            operations.append(quotient(rate, rate, self.length))
        operations += [
            quotient(self.strain, self.strain, self.length),
            *self.materials.stress_operations(self.strain, rate, dt),
            row_scaled(self.axial_force, self.area, self.materials.stress),
            row_scaled(self.forces, self.axial_force, self.stretching),
        ]
        if loads is not None:
            operations.append(transposed_product(self.forces, self.geometry.rotation, loads[:, :-1], add=True))
        return operations

    def _along_axis(self, modulus: Floats, out: Floats) -> list[Operation]:
        """What writes the matrix of bars with this ratio of stress to strain, or to strain rate."""
        axial = np.zeros((len(out), 1, 1))
        return [row_scaled(axial, self.area / self.length, modulus), congruence(out, self.stretching[:, None], axial)]

    def initial_stiffness(self) -> Floats:
        return self._matrices(partial(self._along_axis, self.materials.initial_tangent))

    def tangent_operations(self, out: Floats) -> list[Operation]:
        return self._along_axis(self.materials.tangent, out)

    def mass(self) -> Floats | None:
        per_length, is_consistent = table_of(self.elements, "mass", "consistent_mass").T
        if not per_length.any():
            return None
        ends = (
            np.where(is_consistent[:, None, None] != 0, LINEAR, np.eye(2) / 2)
            * (per_length * self.length)[:, None, None]
        )
        return np.asarray(np.kron(ends, np.diag([float(direction <= UZ) for direction in self.directions])))

    def damping_operations(self, out: Floats) -> list[Operation]:
        assert self.materials.viscosity is not None
        return self._along_axis(self.materials.viscosity, out)

    def deformation_modes(self) -> Floats:
        return self.stretching[:, None, :]

    def basic_system(self) -> tuple[Floats, Floats]:
        return self.stretching[:, None], (self.materials.tangent * self.area / self.length)[:, None, None]

    def axial_forces(self) -> Floats:
        return self.axial_force.copy()

    def bar_results(self) -> BarResults:
        return BarResults(self.area, self.axial_force, self.materials.stress)

    def gather_loads(self, loads: Sequence[tuple[int, ElementLoad]]) -> Floats:
        integral = LoadIntegrals(loads, self.elements, self.geometry.axes, self.length)
        reactions = basic_reactions(integral)
        # The ends share a load along the bar by the lever rule, so its material feels the mean force.
        share = integral(1)[ALONG] - integral(2)[ALONG] / self.length
        reactions[:, 0] += share
        reactions[:, 6] -= share
        free_stretch = basic_deformations(integral, np.zeros((len(self.length), 6)))[:, :1]
        return np.hstack([reactions[:, self.geometry.kept], free_stretch])

    def fixed_end_forces(self, gathered: Floats) -> Floats:
        held: Floats = -self.materials.tangent * self.area * gathered[:, -1] / self.length
        return held[:, None] * self.stretching + transposed_times(self.geometry.rotation, gathered[:, :-1])

    def _axial(self, forces: Floats) -> Floats:
        local = np.zeros((len(forces), self.dofs.shape[1]))
        local[:, 0], local[:, len(self.directions)] = -forces, forces
        return local

    def local_forces(self, rows: Ints) -> Floats:
        forces = self._axial(self.axial_force[rows])
        return forces if self.loads is None else forces + self.loads[rows, :-1]

    def local_view(self, row: int) -> LocalView:
        unit = self._axial(np.ones(1))[0]
        stiffness = self.materials.tangent[row] * self.area[row] / self.length[row]
        return LocalView(stiffness * np.outer(unit, unit), self.geometry.rotation[row])

    def diagrams(self, row: int, displacements: Floats, loads: FactoredLoads) -> Diagrams:
        geometry, length = self.geometry, float(self.length[row])
        forces, moved = np.zeros(6), np.zeros(12)
        forces[0] = self.local_forces(np.array([row]))[0, 0]
        moved[geometry.kept] = geometry.rotation[row] @ displacements
        terms = factored_terms(loads, self.elements[row], geometry.axes[row], length)
        rigidities = [float(self.materials.initial_tangent[row] * self.area[row]), 0, 0, 0, 0, 0]
        felt = (ALONG, STRAIN)
        return Diagrams(self.directions, length, terms, forces, moved.reshape(2, 6), rigidities, felt)

    def deflected(self, shape: Floats | None) -> Deflected:
        end_forces, compliances = np.zeros((2, len(self.length), 6))
        if shape is None:
            end_forces[:, UX] = self.local_forces(np.arange(len(self.length)))[:, 0]
        return Deflected(end_forces, compliances)

    def printout(self, row: int, flag: int, tag_of: TagOf) -> Iterator[str]:
        bar, strain, force = self.elements[row], self.strain[row] + 0.0, self.axial_force[row] + 0.0
        if flag == 1:
            yield f"{bar.tag}  {strain:g}  {force:g}"
            return
        heading, material = two_node_heading(bar.tag, bar.class_name, bar.nodes), bar.material
        yield f"{heading} Area: {bar.area:g} Mass/Length: {bar.mass:g} cMass: {bar.consistent_mass:d} "
        yield f"\t strain: {strain:g} axial load: {force:g} "
        yield f"\t unbalanced load: {spaced(self.forces[row])}"
        yield f"\t Material: {material.type_name} tag: {material.tag} {constants_of(material)}"

    def response(self, rows: Ints, words: Sequence[str]) -> Response | None:
        if words and words[0] in ("material", "-material"):
            rest = words[2:] if words[1:2] == ["1"] else words[1:]
            found = material_response(self.materials, rows, picking(self.strain, rows), rest)
            return Response(*found) if found else None
        if words and words[0] == "section" and (sections := getattr(self.materials, "sections", None)):
            rest = words[2:] if words[1:2] == ["1"] else words[1:]
            return stacked([sections.response(row, rest) for row in rows.tolist()])
        return super().response(rows, words)

    def responses(self, rows: Ints) -> dict[str, Response]:
        per_modulus = (self.area[rows] / self.length[rows])[:, None]
        return {
            **super().responses(rows),
            "localForce": Response(self.local_names(), lambda: self.local_forces(rows)),
            "axialForce": Response(["N"], picking(self.axial_force, (rows, None))),
            "deformation": Response(["U"], picking(self.stretch, (rows, None))),
            "basicStiffness": Response(["K"], lambda: self.materials.tangent[rows, None] * per_modulus),
        }
