"""Elastic members beyond the basic system: on a foundation, with ends that slide, rigid along the axis, or bowing.

Their bending comes from `beam_equation`. Diagrams take the foundation's pressure and the bowing as more loads.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from interpreter.arrays import Floats, Ints, congruent, reciprocal, times, transposed_times
from interpreter.compiled import Operation
from interpreter.compiled.operations import product, row_scaled, scaled, transposed_product
from interpreter.elements.base import ElementLoad, FactoredLoads
from interpreter.elements.batch import Inextensible, LocalView, Response
from interpreter.elements.frame.elastic.member import ElasticFrame, ElasticFrameBatch
from interpreter.elements.members import member_loads as channel
from interpreter.elements.members.beam_equation import MOST_WAVES, Beam, Buckled, Solution
from interpreter.elements.members.diagrams import Diagrams, factored_terms
from interpreter.elements.members.member import Deflected
from interpreter.elements.members.member_loads import LoadIntegrals, Term, basic_reactions
from interpreter.elements.members.singularity import Singularity
from interpreter.elements.nodes import RX, RY, RZ, UX, UY, UZ
from interpreter.errors import NotConverged, StepFailure
from interpreter.history import Rows

# In a longer member, a deflection that is integrated from end i has fewer digits than the solution's own.
_LONG = 40.0
# Where pictures show the slip of a released end.
_NEAR_ENDS = (1e-9, 1 - 1e-9)


class _Plane(NamedTuple):
    """Bending across one local axis. Its `number` is 0 for y and 1 for z, as in each pair of channels."""

    number: int
    # Among the 12 end displacements: v and θ at each end, and the signs that make θ the slope of v.
    places: list[int]
    signs: Floats


_PLANES = {
    RZ: _Plane(0, [UY, RZ, 6 + UY, 6 + RZ], np.ones(4)),
    RY: _Plane(1, [UZ, RY, 6 + UZ, 6 + RY], np.array([1.0, -1, 1, -1])),
}
# Along and about the axis: the channel of load, and the place among the rigidities and the basic forces.
_BARS = {UX: (channel.ALONG, 0, 0), RX: (channel.TORQUE, 3, 5)}


@dataclass(eq=False, repr=False)
class _Along:
    """How one member lies between its nodes."""

    # The motion of its own ends, (12,), and the loads that stand for its foundation and its bowing.
    moved: Floats
    terms: list[Term]
    deflections: dict[int, Singularity]


def _of_channel(terms: Sequence[Term], number: int) -> Singularity:
    return Singularity(term[1:] for term in terms if term.channel == number)


class ExactFrameBatch(ElasticFrameBatch):
    """Gathered loads are the reactions of the basic system, the fixed-end forces, and the stretch of a rigid member."""

    def __init__(self, elements: Sequence[ElasticFrame], coordinates: Floats, dofs: Ints, rows: Rows) -> None:
        super().__init__(elements, coordinates, dofs, rows)
        self._planes = [plane for about, plane in _PLANES.items() if about in self.directions]
        self._slides = np.array([[place in each.slides for place in range(12)] for each in elements])
        self._is_rigid = np.isinf(self._rigidities[:, 0]) & ~self._slides[:, UX::6].any(axis=1)
        self._tension = rows.store("tension", np.zeros(len(elements)))
        self._bars = np.zeros((len(elements), 12, 12))
        for direction, (_, rigidity, basic) in _BARS.items():
            is_joined = ~self._slides[:, direction::6].any(axis=1) & np.isfinite(self._rigidities[:, rigidity])
            stiffness = np.where(is_joined, self._rigidities[:, rigidity] / self.length, 0.0)
            self._bars[:, direction::6, direction::6] = stiffness[:, None, None] * [[1, -1], [-1, 1]]
            self.basic_stiffness[:, self.geometry.basic == basic, self.geometry.basic == basic] = stiffness[:, None]
        self._local_stiffness = self._matrices_of(self._solve(range(len(elements)), {}))[:, :, :-1].copy()
        self._initial = congruent(self.geometry.rotation, self._local_stiffness)
        self._local: Floats = np.zeros(dofs.shape)
        self._stretching = self.geometry.compatibility[:, :1].copy()
        picks = np.eye(12)[[6 + UX, RZ, 6 + RZ, RY, 6 + RY, 6 + RX]][np.ix_(self.geometry.basic, self.geometry.kept)]
        self._to_basic = np.tile(picks, (len(elements), 1, 1))

    @property
    def loads_itself(self) -> bool:
        return self.bows or any(each.foundation for each in self.elements)

    def _axial(self, row: int, terms: Sequence[Term]) -> Singularity:
        """The tension that acts on a member's deflection."""
        return Singularity()

    def _beam(self, row: int, plane: _Plane, terms: Sequence[Term]) -> Beam:
        n, element = plane.number, self.elements[row]
        ei, gav = self._rigidities[row, [1 + n, 4 + n]].tolist()
        at_i, at_j = (element.springs_z, element.springs_y)[n] if ei else (0.0, 0.0)
        across_i, across_j = (0.0 if place in element.slides else math.inf for place in plane.places[::2])
        loads = (_of_channel(terms, first + n) for first in (channel.ACROSS_Y, channel.COUPLE_Y, channel.CURVATURE_Y))
        constants = float(self.length[row]), ei or 1.0, 1 / gav if gav else 0.0, element.foundation
        return Beam(*constants, (across_i, at_i, across_j, at_j), self._axial(row, terms) * bool(ei), *loads)

    def _solve(self, rows: Sequence[int], terms: Mapping[int, Sequence[Term]]) -> Solution:
        """Its beams are the planes of each member in turn."""
        beams = [self._beam(row, plane, terms.get(row, ())) for row in rows for plane in self._planes]
        waves = [beam.waves() for beam in beams]
        try:
            if (longest := max(waves)) > MOST_WAVES:
                number = waves.index(longest)
                if not beams[number].foundation and beams[number].axial.extremes()[0].value < 0:
                    raise Buckled(number)
                tag = self.elements[rows[number // len(self._planes)]].tag
                raise StepFailure(
                    f"element {tag} is too slender, for its tension or its foundation, to be one element",
                    "Divide it, or make a cable a truss.",
                )
            return Solution(beams, waves)
        except Buckled as buckled:
            tag = self.elements[rows[buckled.number // len(self._planes)]].tag
            raise NotConverged(f"element {tag} buckles between its ends") from None

    def _matrices_of(self, solution: Solution) -> Floats:
        """Local end forces for a unit of each displacement, and last for the loads across, (members, m, m + 1)."""
        matrices, kept = np.pad(self._bars, ((0, 0), (0, 0), (0, 1))), self.geometry.kept
        for n, (_, places, signs) in enumerate(self._planes):
            forces = solution.forces[n :: len(self._planes)] * signs[:, None] * [*signs, 1]
            forces[:, :, :4] = (forces[:, :, :4] + forces[:, :, :4].swapaxes(1, 2)) / 2
            matrices[:, np.array(places)[:, None], [*places, 12]] = forces
        return np.ascontiguousarray(matrices[:, kept][:, :, [*kept, 12]])

    def _terms(self, row: int, loads: FactoredLoads) -> list[Term]:
        return factored_terms(loads, self.elements[row], self.geometry.axes[row], float(self.length[row]))

    def _present_terms(self) -> dict[int, list[Term]]:
        loads = self.present_loads()
        return {row: self._terms(row, loads[each.tag]) for row, each in enumerate(self.elements) if each.tag in loads}

    def gather_loads(self, loads: Sequence[tuple[int, ElementLoad]]) -> Floats:
        integral = LoadIntegrals(loads, self.elements, self.geometry.axes, self.length)
        reactions, first, second = basic_reactions(integral), integral(1), integral(2)
        held, heat = np.zeros_like(reactions), first[channel.STRAIN]
        for direction, (load, _, _) in _BARS.items():
            force = second[load] / self.length - first[load] - self._bars[:, UX, UX] * heat * (direction == UX)
            force = np.where(self._slides[:, direction], -first[load], force) * ~self._slides[:, 6 + direction]
            held[:, direction], held[:, 6 + direction] = -first[load] - force, force
        kept = self.geometry.kept
        return np.column_stack([reactions[:, kept], held[:, kept] + self._held_across(loads), heat * self._is_rigid])

    def _held_across(self, loads: Sequence[tuple[int, ElementLoad]]) -> Floats:
        terms: dict[int, list[Term]] = {}
        for row, load in loads:
            terms.setdefault(row, []).extend(self._terms(row, [(1.0, load)]))
        return self._matrices_of(self._solve(range(len(self.elements)), terms))[:, :, -1]

    def _held(self, gathered: Floats) -> Floats:
        return gathered[:, self.dofs.shape[1] : -1]

    def fixed_end_forces(self, gathered: Floats) -> Floats:
        return transposed_times(self.geometry.rotation, self._held(gathered))

    def _local_force_operations(self) -> list[Operation]:
        stiffness = self._local_stiffness @ self.geometry.rotation
        operations: list[Operation] = [product(self._local, stiffness, self.displacements)]
        if self.loads is not None:
            operations.append(row_scaled(self._local, np.ones(len(self._local)), self._held(self.loads), add=True))
        if self._is_rigid.any():
            operations.append(transposed_product(self._local, self._stretching, self._tension.trial[:, None], True))
        return operations

    def update_operations(self, dt: Floats) -> list[Operation]:
        return [
            *self.transformation.deformation_operations(self.displacements, self.deformations),
            *self._local_force_operations(),
            product(self.basic_forces, self._to_basic, self._local),
            transposed_product(self.forces, self.geometry.rotation, self._local),
        ]

    def initial_stiffness(self) -> Floats:
        return self._initial.copy()

    def initial_stiffness_operations(self, out: Floats) -> list[Operation]:
        return [scaled(out, self._initial)]

    def tangent_operations(self, out: Floats) -> list[Operation]:
        return self.initial_stiffness_operations(out)

    def deformation_modes(self) -> Floats:
        return self.initial_stiffness()

    def local_view(self, row: int) -> LocalView:
        return LocalView(self._local_stiffness[row], self.geometry.rotation[row])

    def local_forces(self, rows: Ints) -> Floats:
        return self._local[rows]

    def responses(self, rows: Ints) -> dict[str, Response]:
        return super().responses(rows) | {"localForce": Response(self.local_names(), lambda: self._local[rows])}

    def inextensible(self) -> Inextensible | None:
        if not self._is_rigid.any():
            return None
        rows = np.flatnonzero(self._is_rigid)

        def free_stretch(gathered: Floats | None) -> Floats:
            return np.zeros(len(rows)) if gathered is None else gathered[rows, -1]

        return Inextensible(
            rows, self.transformation.matrix[rows, 0], self.length[rows], self._tension.trial, free_stretch
        )

    def ground_forces(self) -> tuple[Floats, Floats] | None:
        if not any(each.foundation for each in self.elements):
            return None
        statics, rotation = 0.0 if self.reactions is None else self.reactions, self.geometry.rotation
        is_founded = np.array([[bool(each.foundation)] for each in self.elements])
        held = np.zeros(self.dofs.shape) if self.loads is None else self._held(self.loads)
        loads, ground = (
            transposed_times(rotation, each * is_founded) for each in (held - statics, statics - self._local)
        )
        return loads, ground

    def _along(self, row: int, moved: Floats, terms: Sequence[Term], solution: Solution, first: int) -> _Along:
        """From its nodes' local displacements, (12,). The solution's beams are its own from `first` on."""
        along, L, k = _Along(moved.copy(), [], {}), float(self.length[row]), self.elements[row].foundation
        for n, plane in enumerate(self._planes):
            shape = solution.shape(first + n, moved[plane.places] * plane.signs, bool(terms))
            along.moved[plane.places[::2]], across = shape.ends[::2], channel.ACROSS_Y + plane.number
            along.terms += [Term(across, *term) for term in (shape.deflection * -k).terms]
            along.terms += [Term(across, a, order - 1, c / L) for a, order, c in shape.bowing.terms]
            along.deflections[plane.places[0]] = shape.deflection
        return along

    def _moved(self, row: int, displacements: Floats) -> Floats:
        moved = np.zeros(12)
        moved[self.geometry.kept] = self.geometry.rotation[row] @ displacements
        return moved

    def _slip(self, row: int, moved: Floats, terms: Sequence[Term], forces: Floats) -> None:
        """In place: an end that is released along or about the axis goes where the other end and the strains put it."""
        L, compliances = float(self.length[row]), reciprocal(self._rigidities[row])
        for direction, (load, rigidity, _) in _BARS.items():
            strain = (_of_channel(terms, load).integral() * -L + -forces[direction]) * compliances[rigidity]
            stretch = (strain + _of_channel(terms, channel.STRAIN) * (direction == UX)).integral()(1.0) * L
            if self._slides[row, direction]:
                moved[direction] = moved[6 + direction] - stretch
            elif self._slides[row, 6 + direction]:
                moved[6 + direction] = moved[direction] + stretch

    def diagrams(self, row: int, displacements: Floats, loads: FactoredLoads) -> Diagrams:
        terms, forces, L = self._terms(row, loads), np.zeros(12), float(self.length[row])
        forces[self.geometry.kept] = self._local[row]
        solution = self._solve([row], {row: terms})
        along = self._along(row, self._moved(row, displacements), terms, solution, 0)
        self._slip(row, along.moved, terms, forces)
        ends = along.moved.reshape(2, 6)
        is_long = max(solution.waves) > _LONG
        diagrams = Diagrams(self.directions, L, [*terms, *along.terms], forces[:6], ends, self.rigidities(row))
        for name, direction in (("v", UY), ("w", UZ)):
            if is_long and direction in along.deflections:
                diagrams.displacements[name] = along.deflections[direction]
        return diagrams

    def deflected(self, shape: Floats | None) -> Deflected:
        rows, forces = range(len(self.elements)), np.zeros((len(self.elements), 12))
        displacements, terms = (self.displacements, self._present_terms()) if shape is None else (shape, {})
        local = self._local if shape is None else times(self._local_stiffness @ self.geometry.rotation, shape)
        forces[:, self.geometry.kept], solution = local, self._solve(rows, terms)
        table: list[tuple[Any, ...]] = []
        for row in rows:
            moved, L, own = self._moved(row, displacements[row]), self.length[row], terms.get(row, ())
            along = self._along(row, moved, own, solution, row * len(self._planes))
            self._slip(row, along.moved, own, forces[row])
            table += [(row, *term) for term in along.terms]
            for place, (x, y, z) in zip(
                _NEAR_ENDS, (along.moved - moved).reshape(2, 6)[:, :3] * [[1], [-1]], strict=True
            ):
                slips = (
                    (channel.STRAIN, -1, x / L),
                    (channel.CURVATURE_Y, -2, y / L**2),
                    (channel.CURVATURE_Z, -2, z / L**2),
                )
                table += [(row, kind, place, order, c) for kind, order, c in slips if c and self._slides[row].any()]
        return Deflected(forces[:, :6], reciprocal(self._rigidities), terms=np.array(table, dtype=float).reshape(-1, 5))

    def energy(self, displacements: Floats, loads: Mapping[int, FactoredLoads]) -> tuple[float, float]:
        stored, work = float(self.spring_energy().sum()), 0.0
        for row, element in enumerate(self.elements):
            along = self.diagrams(row, displacements[row], loads.get(element.tag, ()))
            across = [shape for name, shape in along.displacements.items() if name != "u"]
            pressed = element.foundation * along.length * sum(shape.dot(shape) for shape in across)
            # The diagrams count the foundation's pressure among the loads.
            stored, work = stored + along.strain_energy() + pressed / 2, work + along.work() + pressed
        return stored, work


class BowingFrameBatch(ExactFrameBatch):
    """The axial force acts on the sway and on the bow. Its matrix is the secant one.

    It bends under the axial forces of the last correction, since those of a mere guess could buckle it.
    """

    def __init__(self, elements: Sequence[ElasticFrame], coordinates: Floats, dofs: Ints, rows: Rows) -> None:
        # The tension at both ends.
        self._acting = rows.store("acting", np.zeros((len(elements), 2)))
        self._is_first_order = True
        super().__init__(elements, coordinates, dofs, rows)
        self.linear, self.is_second_order, self.bows, self._is_first_order = False, True, True, False
        self._first_order, self._secant = self._local_stiffness.copy(), self._initial.copy()
        self._solved_for: object = None

    @property
    def is_elastic(self) -> bool:
        return True

    def renew_axial_forces(self) -> None:
        ends = self._local[:, :: len(self.directions)]
        if not np.isfinite(ends).all():
            raise NotConverged("the axial forces have grown beyond the range of the arithmetic")
        self._acting.trial[...] = ends * [-1, 1]

    def _axial(self, row: int, terms: Sequence[Term]) -> Singularity:
        if self._is_first_order:
            return Singularity()
        (at_i, at_j), L = self._acting.trial[row].tolist(), float(self.length[row])
        rise = _of_channel(terms, channel.ALONG).integral() * -L
        has_new_loads = abs(at_i + rise.taylor(1.0, 1)[0] - at_j) > 1e-6 * (abs(at_i) + abs(at_j))
        return Singularity([(0.0, 0, (at_i + at_j) / 2)] if has_new_loads else [*rise.terms, (0.0, 0, at_i)])

    def _held_across(self, loads: Sequence[tuple[int, ElementLoad]]) -> Floats:
        """To the first order. They say what the loads are, and `_bend` finds what they do."""
        self._is_first_order = True
        try:
            return super()._held_across(loads)
        finally:
            self._is_first_order = False

    def _local_force_operations(self) -> list[Operation]:
        self._local_stiffness[...] = self._first_order
        return [*super()._local_force_operations(), self._bend]

    def _present_matrices(self) -> Floats:
        matrices, size = (
            self._matrices_of(self._solve(range(len(self.elements)), self._present_terms())),
            len(self.directions),
        )
        for plane in self._planes:
            # One with no bending stiffness stays straight, as a truss does.
            sway = self._acting.trial.mean(axis=1) / self.length * (self._rigidities[:, 1 + plane.number] == 0)
            at = self.directions.index(plane.places[0])
            matrices[:, at : 2 * size : size, at : 2 * size : size] += sway[:, None, None] * [[1, -1], [-1, 1]]
        return matrices

    def _bend(self) -> None:
        geometry = self.geometry
        state = self._acting.trial.tobytes(), self.present_loads, None if self.loads is None else self.loads.tobytes()
        if state != self._solved_for:
            self._solved, self._solved_for = self._present_matrices(), state
        self._local_stiffness[...] = self._solved[:, :, :-1]
        bends = ~np.isin(geometry.kept % 6, (UX, RX))
        forces = times(self._local_stiffness, times(geometry.rotation, self.displacements)) + self._solved[:, :, -1]
        self._local[:, bends] = forces[:, bends]
        self._secant[...] = congruent(geometry.rotation, self._local_stiffness)

    def update_operations(self, dt: Floats) -> list[Operation]:
        return [*super().update_operations(dt), *([self._turn_arms] if self.geometry.offsets.any() else ())]

    def _turn_arms(self) -> None:
        """The force along a joint offset acts on its rotation."""
        offsets, kept, forces = self.geometry.offsets, self.geometry.kept, np.zeros((len(self.elements), 12))
        forces[:, kept] = self.forces
        work = -(forces.reshape(-1, 2, 6)[:, :, :3] * offsets).sum(axis=2)
        squares = reciprocal((offsets**2).sum(axis=2))[:, :, None, None]
        arms, across = np.zeros((len(forces), 12, 12)), np.eye(3) - offsets[..., None] * offsets[..., None, :] * squares
        for end in (0, 1):
            arms[:, 6 * end + RX : 6 * end + 6, 6 * end + RX : 6 * end + 6] = work[:, end, None, None] * across[:, end]
        self._secant += arms[:, kept][:, :, kept]
        self.forces += times(arms[:, kept][:, :, kept], self.displacements)

    def tangent_operations(self, out: Floats) -> list[Operation]:
        return [scaled(out, self._secant)]
