"""Members as they take part in buckling: their axial forces, their division, and their geometric stiffness."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from interpreter.arrays import Floats, Ints, times
from interpreter.elements.frame.elastic.member import ElasticFrameBatch
from interpreter.elements.members.singularity import Singularity
from interpreter.elements.nodes import RY, RZ, UX, UY, UZ
from interpreter.elements.truss.bar import TrussBatch
from interpreter.solver.buckling.shapes import SHORTEST, WAVE_PER_SEGMENT, Basis, Mesh, refined, wave_numbers
from interpreter.solver.first_order import Answer, BendingPlane, bending_planes

_WHOLE: Mesh = (0.0, 1.0)


class Group(NamedTuple):
    """Members of one plane with one mesh. Their coordinates are `from_nodes` × displacements, then inner shapes."""

    rows: Ints
    basis: Basis
    # (members, coordinates at the nodes, m) and (members, all coordinates, points).
    from_nodes: Floats
    slopes: Floats
    # Under the held and under the scaled loads, (2, members, points).
    axial: Floats

    @property
    def inner_count(self) -> int:
        return int(self.slopes.shape[1] - self.from_nodes.shape[1])

    def geometric(self, axial: Floats, length: Floats) -> Floats:
        """∫ N v' v' dx, (members, coordinates, coordinates)."""
        weights = axial * self.basis.weights * length[self.rows, None]
        return np.asarray((self.slopes * weights[:, None, :]) @ self.slopes.swapaxes(1, 2))


class Struts:
    """A batch of members, turning about one local axis. Without a bending `plane` they stay straight."""

    def __init__(
        self,
        batch: ElasticFrameBatch | TrussBatch,
        axis: int,
        plane: BendingPlane | None,
        answers: tuple[Answer, Answer],
        number: int,
    ) -> None:
        self.batch, self._plane = batch, plane
        geometry, size = batch.geometry, len(batch.directions)
        # A positive turn about z moves end j along y, and one about y moves it against z.
        self.across, self.sign = (UY, 1.0) if axis == RZ else (UZ, -1.0)
        index = batch.directions.index(self.across)
        sway = geometry.rotation[:, size + index] - geometry.rotation[:, index]
        self._chord_rotation = self.sign * sway / batch.length[:, None]
        self._noise = np.array([answer.noise for answer in answers])
        self._uniform: Floats = np.array([answer.axial_forces[number] for answer in answers])
        self._varying: dict[int, list[Singularity]] = {}
        self._ei = self._gav = np.zeros(len(batch.elements))
        if plane and isinstance(batch, ElasticFrameBatch):
            rigidities = np.array([element.section.rigidities() for element in batch.elements], dtype=float)
            self._ei, self._gav = rigidities[:, plane.bending], rigidities[:, plane.shear]
            for row, element in enumerate(batch.elements):
                forces = [
                    answer.diagrams[element.tag].forces["N"] for answer in answers if element.tag in answer.diagrams
                ]
                if any(
                    force.terms != Singularity([(0.0, 0, uniform)]).terms
                    for force, uniform in zip(forces, self._uniform[:, row], strict=False)
                ):
                    self._varying[row] = forces
        self._breaks = {row: _breaks_of(forces) for row, forces in self._varying.items()}
        self.meshes = [self._breaks.get(row, _WHOLE) for row in range(len(batch.elements))]

    @classmethod
    def of_batch(cls, batch: Any, answers: tuple[Answer, Answer], number: int) -> Iterator[Struts]:
        if isinstance(batch, ElasticFrameBatch) and UX in batch.directions:
            for plane in bending_planes(batch):
                yield cls(batch, plane.axis, plane, answers, number)
        elif isinstance(batch, TrussBatch) and UX in batch.directions:
            for axis, across in ((RZ, UY), (RY, UZ)):
                if across in batch.directions:
                    yield cls(batch, axis, None, answers, number)

    def axial(self, rows: Ints, points: Floats) -> Floats:
        """Under the held and under the scaled loads, (2, members, points)."""
        forces = np.repeat(self._uniform[:, rows, None], len(points), axis=2)
        for place, row in enumerate(rows.tolist()):
            if row in self._varying:
                forces[:, place] = [[force(x) for x in points.tolist()] for force in self._varying[row]]
        return np.asarray(forces * (np.abs(forces) > self._noise[:, None, None]))

    def groups(self) -> Iterator[Group]:
        by_mesh: dict[tuple[Mesh, bool], list[int]] = {}
        for row, key in enumerate(zip(self.meshes, (self._ei > 0).tolist(), strict=True)):
            by_mesh.setdefault(key, []).append(row)
        batch = self.batch
        for (mesh, bends), members in by_mesh.items():
            rows, basis = np.array(members), Basis(mesh)
            from_nodes, slopes = self._chord_rotation[rows, None], np.ones((len(rows), 1, len(basis.points)))
            if bends and self._plane and isinstance(batch, ElasticFrameBatch):
                moments = np.array(self._plane.moments)
                stiffness = batch.basic_stiffness[np.ix_(rows, moments, moments)]
                from_nodes = np.hstack([from_nodes, stiffness @ batch.transformation.matrix[rows][:, moments]])
                slopes = basis.slopes(batch.length[rows], self._ei[rows], self._gav[rows], stiffness)
            yield Group(rows, basis, from_nodes, slopes, self.axial(rows, basis.points))

    def refine(self, factor: float) -> bool:
        """Divide further the members that are too coarse for this load factor. False if there is none."""
        length, ei, gav = self.batch.length, self._ei, self._gav
        waves = wave_numbers(self._uniform[0] + factor * self._uniform[1], np.where(ei > 0, ei, np.inf), gav) * length
        before = self.meshes.copy()
        for row in {*np.flatnonzero(waves > WAVE_PER_SEGMENT).tolist(), *(row for row in self._varying if ei[row])}:

            def axial(points: Floats, row: int = row) -> Floats:
                held, scaled = self.axial(np.array([row]), points)[:, 0]
                return np.asarray(held + factor * scaled)

            breaks = self._breaks.get(row, _WHOLE)
            self.meshes[row] = refined(self.meshes[row], breaks, axial, length[row], ei[row], gav[row])
        return self.meshes != before

    def euler_factor(self) -> float:
        """The least factor at which the greatest scaled compression of a member is its Euler load. It sets a scale."""
        factors = [np.inf]
        for row in np.flatnonzero(self._ei).tolist():
            mesh = np.array(self.meshes[row])
            points = (mesh[:-1, None] + np.diff(mesh)[:, None] * np.linspace(1e-6, 1 - 1e-6, 9)).ravel()
            if (least := self.axial(np.array([row]), points)[1].min()) < 0:
                factors.append(np.pi**2 * self._ei[row] / self.batch.length[row] ** 2 / -least)
        return float(min(factors))

    def deflections(self, group: Group, displacements: Floats, inner: Floats) -> Floats:
        """From the chord, along the local axis `across`, (members, points)."""
        at_nodes = times(group.from_nodes, displacements[self.batch.dofs[group.rows]])
        slopes = (np.hstack([at_nodes, inner])[:, 1:, None] * group.slopes[:, 1:]).sum(axis=1)
        return np.asarray(self.sign * self.batch.length[group.rows, None] * group.basis.integral(slopes))


def _breaks_of(forces: list[Singularity]) -> Mesh:
    mesh = [0.0]
    for position in sorted({position for force in forces for position in force.breaks()}):
        if mesh[-1] + SHORTEST < position < 1 - SHORTEST:
            mesh.append(position)
    return (*mesh, 1.0)
