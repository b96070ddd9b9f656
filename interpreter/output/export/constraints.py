"""Supports and ties.

OpenSees' handlers go wrong on ties that are chained or repeated. So ties are written as the solver has solved them:
each constrained degree of freedom in terms of those that are not.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from interpreter.domain.constraints import Term, rigid_body, support_terms
from interpreter.elements.nodes import RX, RY, SPACE_FRAME, UX, UY, Node
from interpreter.output.export.load_plan import LoadPlan
from interpreter.output.export.script import Level, Script, Words, dof_number, space_of
from interpreter.solver.constraint_map import ConstraintMap
from interpreter.solver.system import System

# A node's tag and the index of one of its degrees of freedom.
Place = tuple[int, int]
Equation = tuple[Term, ...]


class Constraints:
    def __init__(self, script: Script, plan: LoadPlan, system: System) -> None:
        self._script, self._plan, self._dofs = script, plan, system.structure.dofs
        self._nodes = script.domain.nodes
        self._held: dict[Place, None] = {}
        # The angles of the nodes whose supports are written as Kingpost's own, and the nodes with idle rotations.
        self._angles: dict[int, float] = {}
        self._idle: set[int] = set()
        equations = [*self._sort_supports(system), *(tie.terms for tie in script.domain.ties)]
        equations += self._sort_idle_rotations(system)
        self._ties = [*self._commands(self._solved(equations))]

    def _place(self, dof: int) -> Place:
        tag = self._dofs.label(dof)[0]
        return tag, dof - self._dofs.first[tag]

    def _sort_supports(self, system: System) -> Iterator[Equation]:
        """Note those along the axes, and give the equations of the others."""
        supports = self._script.domain.supports
        for tag, dof in system.supports:
            node, angle = self._nodes[tag], supports.get((tag, dof), 0.0)
            terms = support_terms(node, dof, angle)
            if terms != ((tag, dof, 1.0),):
                pair = (UX, UY) if node.directions[dof] in (UX, UY) else (RX, RY)
                both = [(tag, node.directions.index(direction)) for direction in pair]
                if any(place in self._plan.settlements for place in both):
                    self._angles[tag] = angle
                elif not all(place in supports for place in both):
                    if len(terms) > 1:
                        yield tuple(sorted(terms, key=lambda term: -abs(term[2])))
                        continue
                    dof = terms[0][1]
            self._held[tag, dof] = None

    def _sort_idle_rotations(self, system: System) -> list[Equation]:
        """Likewise. One that is loaded is a mechanism, and stays free."""
        holds, dofs = system.holds, self._dofs
        loaded = np.zeros(holds.shape[0], dtype=bool)
        for planned in self._plan.patterns if len(loaded) else ():
            moments = np.zeros(dofs.size)
            for tag, forces in planned.pattern.loads.nodal:
                moments[dofs.of_node(self._nodes[tag])] += forces
            loaded |= np.abs(holds.times(moments)) > 1e-7 * np.abs(moments[holds.columns]).max()
        rows: dict[int, Equation] = defaultdict(tuple)
        for row, dof, value in zip(holds.rows.tolist(), holds.columns.tolist(), holds.values.tolist(), strict=True):
            if not loaded[row]:
                rows[row] += ((*self._place(dof), value),)
        self._held |= {terms[0][:2]: None for terms in rows.values() if len(terms) == 1}
        self._idle = {terms[0][0] for terms in rows.values()}
        return [terms for terms in rows.values() if len(terms) > 1]

    def _solved(self, equations: list[Equation]) -> list[Equation]:
        if not equations:
            return []
        first = self._dofs.first
        held = np.array([first[tag] + dof for tag, dof in self._held], dtype=np.intp)
        ties = [[(first[tag] + dof, value) for tag, dof, value in terms] for terms in equations]
        solved = ConstraintMap(self._dofs.size, [[(dof, 1.0)] for dof in held.tolist()], ties)
        follows: dict[int, Equation] = {dof: () for dof in np.setdiff1d(np.flatnonzero(solved.unknown_of < 0), held).tolist()}
        for matrix, dof_of in ((solved.C, solved.free), (solved.S, held)):
            for dof, other, value in zip(matrix.rows.tolist(), dof_of[matrix.columns].tolist(), matrix.values.tolist(), strict=True):
                if dof in follows:
                    follows[dof] += ((*self._place(other), -value),)
        self._held |= {self._place(dof): None for dof, terms in follows.items() if not terms}
        return [((*self._place(dof), 1.0), *terms) for dof, terms in follows.items() if terms]

    def _commands(self, equations: list[Equation]) -> Iterator[tuple[int, int | None, Words]]:
        """Each with its constrained node, and its retained node unless it is a bare equation."""
        groups: dict[tuple[int, ...], list[Equation]] = defaultdict(list)
        for terms in equations:
            groups[terms[0][0], *sorted({term[0] for term in terms[1:]})].append(terms)
        for (tag, *others), group in groups.items():
            if len(others) == 1 and others != [tag] and (words := _tie(self._nodes[others[0]], self._nodes[tag], group)):
                yield tag, others[0], words
                continue
            for terms in group:
                triples = [(node, dof_number(self._nodes[node], dof), value) for node, dof, value in terms]
                yield tag, None, ("equationConstraint", *(word for triple in triples for word in triple))

    def write_supports(self) -> None:
        script, settled = self._script, self._plan.settlements
        linked = {tag for tag, _, words in self._ties if words[0] == "rigidLink"}
        for tag, node in self._nodes.items():
            # A direction with both `fix` and `sp` does not move in OpenSees. An inclined one needs both in Kingpost.
            angle = self._angles.get(tag)
            is_fixed = {
                direction: (tag, dof) in self._held
                and ((tag, dof) not in settled or (angle is not None and (tag, dof) in script.domain.supports))
                for dof, direction in enumerate(node.directions)
            }
            flags = [int(is_fixed.get(direction, tag not in linked)) for direction in space_of(node)[1]]
            if tag in self._idle:
                script.remark(Level.NOTE, "a rotation that nothing stiffens is held", "node", tag)
            if angle is not None:
                script.remark(Level.GAP, "OpenSees has no inclined support that settles", "node", tag)
            if any(flags):
                script.enter_space_of(node)
                script.call("fix", tag, *flags, *(() if angle is None else ("-angle", angle)))

    def write_ties(self) -> None:
        for tag, _, words in self._ties:
            if words[0] == "equationConstraint" and any(self._script.domain.supports.get((tag, dof)) for dof in range(6)):
                self._script.remark(Level.NOTE, "its inclined support, fix -angle, is an equationConstraint", "node", tag)
            self._script.enter_space_of(self._nodes[tag])
            self._script.call(*words)

    @property
    def needs_multipliers(self) -> bool:
        """The Transformation handler passes over equations, a node's second tie, and a tie to a constrained node."""
        constrained, retained = [tag for tag, _, _ in self._ties], {other for _, other, _ in self._ties}
        return None in retained or len(set(constrained)) < len(constrained) or not retained.isdisjoint(constrained)

    def write_handler(self, even_if_plain: bool) -> None:
        script = self._script
        if self.needs_multipliers:
            text = "keep `constraints Lagrange` in OpenSees: other handlers drop some of these constraints in silence"
            script.remark(Level.WARNING, text)
            script.call("constraints", "Lagrange")
            script.call("system", "UmfPack")
        elif self._ties or self._plan.settlements:
            script.lines.append("The default handler, Plain, ignores rigid links and settlements")
            script.call("constraints", "Transformation")
        elif even_if_plain:
            script.call("constraints", "Plain")


def _tie(retained: Node, constrained: Node, equations: list[Equation]) -> Words:
    """The one command that makes these equations, if there is one."""
    tags = retained.tag, constrained.tag
    if all(len(terms) == 2 and terms[1][2] == -1 for terms in equations):
        pairs = [(dof_number(retained, follows[1]), dof_number(constrained, own[1])) for own, follows in equations]
        if all(first == second for first, second in pairs):
            return "equalDOF", *tags, *(dof for dof, _ in pairs)
        return "equalDOF_Mixed", *tags, len(pairs), *(dof for pair in pairs for dof in pair)
    if retained.directions != constrained.directions or retained.directions[-1] > RX + 2:
        return ()

    def is_rigid_in(directions: tuple[int, ...]) -> bool:
        rigid = sorted(sorted(tie.terms) for tie in rigid_body(retained, constrained, directions, ""))
        given = sorted(map(sorted, equations))
        places, values = ([[term[part] for terms in each for term in terms] for each in (rigid, given)] for part in (slice(2), 2))
        return places[0] == places[1] and bool(np.allclose(values[0], values[1], rtol=1e-13, atol=0))

    if is_rigid_in(retained.directions):
        return "rigidLink", "beam", *tags
    for axis in range(3) if retained.directions == SPACE_FRAME else ():
        is_level = retained.position[axis] == constrained.position[axis]
        if is_level and is_rigid_in(((axis + 1) % 3, (axis + 2) % 3, RX + axis)):
            return "rigidDiaphragm", axis + 1, *tags
    return ()
