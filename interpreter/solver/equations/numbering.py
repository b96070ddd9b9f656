"""The equations as OpenSees would set them up, for `printA`, `printB`, `nodeDOFs` and `systemSize`.

Kingpost's solver never uses them: it eliminates every constraint, and chooses its own order.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import groupby
from typing import TypeAlias

import numpy as np

from interpreter.arrays import Floats, Ints, summed
from interpreter.domain.constraints import Term, Tie, support_terms
from interpreter.domain.model import Domain
from interpreter.elements.nodes import Node
from interpreter.solver.equations.assembly import entries_of
from interpreter.solver.equations.constraint_map import ConstraintMap
from interpreter.solver.equations.system import System
from interpreter.solver.settings import Handler

Blocks: TypeAlias = Sequence[tuple[Ints, Floats]]
# The rows, columns and values of some entries of a matrix, which add up.
Part: TypeAlias = tuple[Ints, Ints, Floats]
_KEEPING = ("Penalty", "Lagrange")


def reverse_cuthill_mckee(count: int, cliques: Iterable[Sequence[int]]) -> list[int]:
    """Breadth first from the lowest vertex, with the neighbours of each in order, and then reversed."""
    neighbours: list[set[int]] = [set() for _ in range(count)]
    for clique in cliques:
        for vertex in clique:
            neighbours[vertex].update(clique)
    order: list[int] = []
    seen: set[int] = set()
    for start in range(count):
        if start not in seen:
            seen.add(start)
            reached = [start]
            for vertex in reached:
                reached += sorted(new := neighbours[vertex] - seen)
                seen |= new
            order += reached
    return order[::-1]


class Numbering:
    """With no handler, the equations are the solver's unknowns, by node tag.

    Penalty keeps an equation for every degree of freedom, and Lagrange adds one for each constraint.
    """

    def __init__(self, domain: Domain, system: System, handler: Handler | None = None, is_rcm: bool = False) -> None:
        self.system, self._domain, self._dofs = system, domain, system.structure.dofs
        self._handler, self.is_rcm = handler.name if handler else "", is_rcm
        settled = [(each.node, each.dof) for loads in domain.all_loads() for each in loads.settlements]
        held = dict.fromkeys([*domain.supports, *settled])
        # OpenSees' constraints: one for each support, and one for the ties of a command to a node.
        supports = [[support_terms(domain.nodes[n], dof, domain.supports.get((n, dof), 0.0))] for n, dof in held]
        ties = [
            [tuple((n, dof, -c) for n, dof, c in tie.terms) for tie in group]
            for _, group in groupby(domain.ties, lambda tie: (tie.revision, tie.constrained))
        ]
        self._constraints: list[tuple[float, list[tuple[Term, ...]]]] = []
        if handler is None:
            self._map = system.constraints
        elif handler.name in _KEEPING:
            of_supports, of_ties = (*handler.penalties, 1.0, 1.0)[:2]
            self._constraints = [*((of_supports, each) for each in supports), *((of_ties, each) for each in ties)]
            self._map = ConstraintMap(self._dofs.size, [], [])
        else:
            rows = ([self._dofs.numbered(terms) for each in kind for terms in each] for kind in (supports, ties))
            self._map = ConstraintMap(self._dofs.size, *rows)

        # Equations are numbered in groups: those of a node, or the multipliers of a constraint.
        counts = [len(each) for _, each in self._constraints if self._handler == "Lagrange"]
        nodes = len(self._dofs.nodes)
        groups = np.append(self._dofs.node_of[self._map.free], np.repeat(nodes + np.arange(len(counts)), counts))
        if is_rcm:
            groups = np.argsort(reverse_cuthill_mckee(nodes + len(counts), self._cliques()))[groups]
        # The equation of each of the map's unknowns, and then of each multiplier.
        self._numbers: Ints = np.argsort(np.argsort(groups, kind="stable"))
        self.size = len(groups)

    def _cliques(self) -> Iterator[list[int]]:
        place = {node.tag: number for number, node in enumerate(self._dofs.nodes)}
        for element in self._domain.elements.values():
            yield [place[node.tag] for node in element.nodes]
        for own, (_, equations) in enumerate(self._constraints, len(place)):
            yield [*{place[term[0]] for terms in equations for term in terms}, *[own] * (self._handler == "Lagrange")]

    @cached_property
    def _ties_of(self) -> dict[int, list[Tie]]:
        found: dict[int, list[Tie]] = {}
        for tie in self._domain.ties if self._handler and not self._constraints else ():
            found.setdefault(tie.constrained, []).append(tie)
        return found

    def _number(self, tag: int, dof: int) -> int:
        unknown = self._map.unknown_of[self._dofs.first[tag] + dof]
        return -1 if unknown < 0 else int(self._numbers[unknown])

    def of_node(self, node: Node) -> list[int]:
        """Under Transformation, a node that follows another has its own equations first, and then those it follows."""
        own, ties = range(len(node.directions)), self._ties_of.get(node.tag, [])
        if self._handler == "Plain":
            equals = {tie.terms[0][1]: tie.terms[1][:2] for tie in ties if len(tie.terms) == 2}
            return [self._number(*equals.get(dof, (node.tag, dof))) for dof in own]
        tied = {tie.terms[0][1] for tie in ties}
        followed = sorted({term[:2] for tie in ties for term in tie.terms[1:]})
        return [self._number(*each) for each in (*((node.tag, dof) for dof in own if dof not in tied), *followed)]

    def _constraint_parts(self) -> Iterator[Part]:
        rows = [(factor, self._dofs.numbered(terms)) for factor, equations in self._constraints for terms in equations]
        for multiplier, (factor, equation) in enumerate(rows, self._map.size):
            dofs, values = (np.array(each) for each in zip(*equation, strict=True))
            if self._handler == "Penalty":
                yield np.repeat(dofs, len(dofs)), np.tile(dofs, len(dofs)), factor * np.outer(values, values).ravel()
            else:
                own = np.full(len(dofs), multiplier)
                yield np.append(dofs, own), np.append(own, dofs), factor * np.tile(values, 2)

    def _parts(self, blocks: Blocks) -> Iterator[Part]:
        for dofs, matrices in blocks:
            rows, columns, sources, weights = entries_of(dofs, self._map)
            rows, columns = (each.ravel() for each in np.broadcast_arrays(rows, columns))
            values = matrices.ravel() if sources is None or weights is None else matrices.ravel()[sources] * weights
            kept = (rows >= 0) & (columns >= 0)
            yield rows[kept], columns[kept], values[kept]
        yield from self._constraint_parts()

    def matrix(self, blocks: Blocks) -> Floats:
        matrix = np.zeros((self.size, self.size))
        for rows, columns, values in self._parts(blocks):
            np.add.at(matrix, (self._numbers[rows], self._numbers[columns]), values)
        return matrix

    def diagonal(self, blocks: Blocks) -> Floats:
        diagonal = np.zeros(self.size)
        for rows, columns, values in self._parts(blocks):
            np.add.at(diagonal, self._numbers[rows[rows == columns]], values[rows == columns])
        return diagonal

    def row_sums(self, blocks: Blocks) -> Floats:
        """As `system Diagonal -lumped` has them, with the columns of the supports too."""
        size, own = self._dofs.size, self._map
        moved = own.expand(np.ones(own.size)) + own.S.times(np.ones(own.S.shape[1]))
        forces = np.zeros(size)
        for dofs, matrices in blocks:
            forces += summed(dofs.ravel(), np.einsum("nij,nj->ni", matrices, moved[dofs]).ravel(), size)
        sums = self._placed(own.reduce(forces))
        for rows, _, values in self._constraint_parts():
            np.add.at(sums, self._numbers[rows], values)
        return sums

    def residual(self, unbalance: Floats) -> Floats:
        """Of the forces at every degree of freedom. Penalties and multipliers carry the reactions."""
        if self._constraints:
            solved, carried = self.system.constraints, np.zeros(len(unbalance))
            carried[solved.free] = solved.reduce(unbalance)
            return self._placed(carried)
        return self._placed(self._map.reduce(unbalance))

    def _placed(self, values: Floats) -> Floats:
        placed = np.zeros(self.size)
        placed[self._numbers[: len(values)]] = values
        return placed
