"""The geometric stiffness of rigid arms: joint offsets, rigid links and diaphragms. Each is a bar that turns."""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from interpreter.arrays import Floats
from interpreter.elements.frame.elastic.member import ElasticFrameBatch
from interpreter.elements.nodes import RX, UZ, Node, is_rotation
from interpreter.solver.first_order import Answer, FirstOrder, as_sparse


class Arms:
    """Their energy is Σ tension × length × θ² / 2, where θ is the rotation of a node across its arm."""

    def __init__(self, model: FirstOrder, answers: tuple[Answer, Answer]) -> None:
        self._dofs = model.structure.dofs
        self._noise = np.array([answer.noise for answer in answers])
        # For each arm: the rotations that turn it, their matrix for a unit tension, and the held and scaled tension.
        self._arms: list[tuple[list[int], Floats, Floats]] = []
        self._add_offsets(model, answers)
        self._add_links(model, answers)
        self.tensions: Floats = np.array([arm[2] for arm in self._arms]).reshape(-1, 2).T

    def stiffness(self, tensions: Floats) -> Any:
        """At every degree of freedom."""
        entries = [
            (tension * matrix[a, b], row, column)
            for (dofs, matrix, _), tension in zip(self._arms, tensions, strict=True)
            for a, row in enumerate(dofs)
            for b, column in enumerate(dofs)
        ]
        values, rows, columns = np.array(entries).reshape(-1, 3).T
        return sparse.csr_array((values, (rows.astype(int), columns.astype(int))), shape=(self._dofs.size,) * 2)

    def _add(self, node: Node, arm: Floats, forces: Floats, rotations: list[int]) -> None:
        """`forces`, (2, 3), are what the arm exerts at its far end, under the held and the scaled loads."""
        if length := float(np.linalg.norm(arm)):
            axes = [direction - RX for direction in rotations]
            across = (length * np.eye(3) - np.outer(arm, arm) / length)[np.ix_(axes, axes)]
            tension = -forces @ arm / length
            dofs = [self._dofs.first[node.tag] + node.directions.index(direction) for direction in rotations]
            self._arms.append((dofs, across, tension * (np.abs(tension) > self._noise)))

    def _add_offsets(self, model: FirstOrder, answers: tuple[Answer, Answer]) -> None:
        for number, batch in enumerate(model.structure.batches):
            if isinstance(batch, ElasticFrameBatch):
                rotations = [direction for direction in batch.directions if is_rotation(direction)]
                for row, end in np.argwhere(batch.geometry.offsets.any(axis=2)):
                    forces = np.zeros((2, 6))
                    forces[:, batch.directions] = [a.end_forces[number][row].reshape(2, -1)[end] for a in answers]
                    self._add(
                        batch.elements[row].nodes[end], batch.geometry.offsets[row, end], forces[:, :3], rotations
                    )

    def _add_links(self, model: FirstOrder, answers: tuple[Answer, Answer]) -> None:
        nodes, ties = model.domain.nodes, model.domain.ties
        links: dict[tuple[int, int], dict[int, int]] = {}
        for number, tie in enumerate(ties):
            if tie.command.startswith("rigid"):
                (constrained, dof, _), (retained, _, _) = tie.terms[:2]
                links.setdefault((retained, constrained), {})[nodes[constrained].directions[dof]] = number
        if not links:
            return
        tie_forces = _tie_forces(model, np.column_stack([answer.reactions for answer in answers]))
        for (retained, constrained), numbers in links.items():
            forces, arm = np.zeros((2, 3)), np.subtract(nodes[constrained].position, nodes[retained].position)
            for direction, number in numbers.items():
                if direction <= UZ:
                    forces[:, direction] = tie_forces[number]
            if rotations := [direction for direction in numbers if is_rotation(direction)]:
                self._add(nodes[retained], arm, forces, rotations)


def _tie_forces(model: FirstOrder, reactions: Floats) -> Floats:
    """The multipliers of the ties' equations. Equations that repeat each other share their force."""
    constraints = model.system.constraints
    equations = sparse.vstack([as_sparse(constraints.H), as_sparse(constraints.G)]).tocsr()
    dofs = model.structure.dofs
    lever = np.where(dofs.is_rotation, dofs.extent, 1.0)
    equations, reactions = equations @ sparse.diags_array(1 / lever), reactions / lever[:, None]
    normal = equations @ equations.T
    factors = splu((normal + sparse.diags_array(1e-11 * normal.diagonal())).tocsc())
    forces = np.zeros((equations.shape[0], reactions.shape[1]))
    for _ in range(3):
        forces += factors.solve(equations @ (reactions - equations.T @ forces))
    return forces
