"""Supports and ties.

OpenSees' handlers go wrong on ties that are chained or repeated. So ties are written as the solver has solved them:
each constrained degree of freedom in terms of those that are not.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from interpreter.declaration.exporter import Level
from interpreter.domain.constraints import support_terms
from interpreter.elements.nodes import BEAM, GRID, RX, RY, UX, UY, space_of
from interpreter.output.export.load_plan import LoadPlan
from interpreter.output.export.script import Script
from interpreter.output.export.ties import Equation, is_equality, tie_commands
from interpreter.solver.equations.constraint_map import ConstraintMap
from interpreter.solver.equations.system import System

# A node's tag and the index of one of its degrees of freedom.
Place = tuple[int, int]


class Constraints:
    def __init__(self, script: Script, plan: LoadPlan, system: System) -> None:
        self._script, self._plan, self._dofs = script, plan, system.structure.dofs
        self._nodes = script.domain.nodes
        self._held: dict[Place, None] = {}
        # The angles of the nodes whose supports are written as Kingpost's own, and the nodes with idle rotations.
        self._angles: dict[int, float] = {}
        self._idle: set[int] = set()
        equations = [*self._sort_supports(system), *(tie.terms for tie in script.domain.ties if tie.element is None)]
        equations += self._sort_idle_rotations(system)
        self._equations = self._without_ties_to_supports(self._solved(equations))
        self._ties = [*tie_commands(self._nodes, self._equations)]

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
        ties = [*map(self._dofs.numbered, equations)]
        solved = ConstraintMap(self._dofs.size, [[(dof, 1.0)] for dof in held.tolist()], ties)
        constrained = np.setdiff1d(np.flatnonzero(solved.unknown_of < 0), held)
        follows: dict[int, Equation] = dict.fromkeys(constrained.tolist(), ())
        for (rows, columns, values, _), dof_of in ((solved.C, solved.free), (solved.S, held)):
            for dof, other, value in zip(rows.tolist(), dof_of[columns].tolist(), values.tolist(), strict=True):
                if dof in follows:
                    follows[dof] += ((*self._place(other), -value),)
        self._held |= {self._place(dof): None for dof, terms in follows.items() if not terms}
        return [((*self._place(dof), 1.0), *terms) for dof, terms in follows.items() if terms]

    def _without_ties_to_supports(self, equations: list[Equation]) -> list[Equation]:
        """What merely equals a fixed degree of freedom is fixed itself, which every handler gets right."""
        in_rigid_body = {terms[0][0] for terms in equations if not is_equality(terms)}
        kept = []
        for terms in equations:
            own, other = terms[0][:2], terms[1][:2]
            is_still = other in self._held and other not in self._plan.settlements and other[0] not in self._angles
            if is_still and own[0] not in in_rigid_body:
                self._held[own] = None
            else:
                kept.append(terms)
        return kept

    def write_supports(self) -> None:
        script, settled, linked = self._script, self._plan.settlements, self._linked
        for tag, node in self._nodes.items():
            # A direction with both `fix` and `sp` does not move in OpenSees. An inclined one needs both in Kingpost.
            angle = self._angles.get(tag)
            is_fixed = {
                direction: (tag, dof) in self._held
                and ((tag, dof) not in settled or (angle is not None and (tag, dof) in script.domain.supports))
                for dof, direction in enumerate(node.directions)
            }
            # The directions that a beam or grid lacks are fixed, unless a rigid link holds them.
            flags = [int(is_fixed.get(direction, tag not in linked)) for direction in space_of(node)[1]]
            if tag in self._idle:
                script.remark(Level.NOTE, "a rotation that nothing stiffens is held", "node", tag)
            if angle is not None:
                script.remark(Level.GAP, "OpenSees has no inclined support that settles", "node", tag)
            if any(flags):
                script.enter_space_of(node)
                script.call("fix", tag, *flags, *(() if angle is None else ("-angle", angle)))

    def write_ties(self) -> None:
        script = self._script
        inclined = {tag for (tag, _), angle in script.domain.supports.items() if angle}
        for tag, retained, words in self._ties:
            if retained is None and tag in inclined:
                script.remark(Level.NOTE, "an inclined support, fix -angle, is an equationConstraint", "node", tag)
            script.enter_space_of(self._nodes[tag])
            script.call(*words)

    @property
    def needs_multipliers(self) -> bool:
        """The Transformation handler passes over equations, a node's second tie, and a tie to a constrained node.

        In a time history it also misapplies a tie to a held direction, such as those that a beam or grid lacks.
        """
        constrained, retained = [tie.constrained for tie in self._ties], {tie.retained for tie in self._ties}
        return (
            None in retained
            or len(set(constrained)) < len(constrained)
            or not retained.isdisjoint(constrained)
            or any(term[:2] in self._held for terms in self._equations for term in terms[1:])
            or any(self._nodes[tag].directions in (BEAM, GRID) for tag in self._linked)
        )

    @property
    def _linked(self) -> set[int]:
        return {tie.constrained for tie in self._ties if tie.words[0] == "rigidLink"}

    def write_handler(self, even_if_plain: bool) -> None:
        script = self._script
        if self.needs_multipliers:
            text = "keep `constraints Lagrange` in OpenSees: other handlers can drop or misapply these ties"
            script.remark(Level.WARNING, text)
            script.call("constraints", "Lagrange")
            script.call("system", "UmfPack")
        elif self._ties or self._plan.settlements or any(tie.element is not None for tie in script.domain.ties):
            script.lines.append("The default handler, Plain, ignores rigid links and settlements")
            script.call("constraints", "Transformation")
        elif even_if_plain:
            script.call("constraints", "Plain")
