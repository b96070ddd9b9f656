"""From equations between degrees of freedom back to the commands that make them."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from interpreter.declaration.exporter import Words
from interpreter.domain.constraints import Term, rigid_body
from interpreter.elements.nodes import RX, RZ, SPACE_FRAME, Node
from interpreter.output.export.script import dof_number

# The terms sum to zero. The first is the constrained degree of freedom, with a coefficient of 1.
Equation = tuple[Term, ...]


class TieCommand(NamedTuple):
    constrained: int
    # None for an equationConstraint.
    retained: int | None
    words: Words


def is_equality(terms: Equation) -> bool:
    return len(terms) == 2 and terms[1][2] == -1


def tie_commands(nodes: Mapping[int, Node], equations: Sequence[Equation]) -> Iterator[TieCommand]:
    groups: dict[tuple[int, ...], list[Equation]] = defaultdict(list)
    for terms in equations:
        groups[terms[0][0], *sorted({term[0] for term in terms[1:]})].append(terms)
    for (tag, *others), group in groups.items():
        if len(others) == 1 and others != [tag] and (words := _one_command(nodes[others[0]], nodes[tag], group)):
            yield TieCommand(tag, others[0], words)
            continue
        for terms in group:
            triples = [word for node, dof, value in terms for word in (node, dof_number(nodes[node], dof), value)]
            yield TieCommand(tag, None, ("equationConstraint", *triples))


def _one_command(retained: Node, constrained: Node, equations: list[Equation]) -> Words:
    tags = retained.tag, constrained.tag
    if all(map(is_equality, equations)):
        pairs = [(dof_number(retained, other[1]), dof_number(constrained, own[1])) for own, other in equations]
        if all(first == second for first, second in pairs):
            return "equalDOF", *tags, *(dof for dof, _ in pairs)
        return "equalDOF_Mixed", *tags, len(pairs), *(dof for pair in pairs for dof in pair)
    if retained.directions != constrained.directions or max(retained.directions) > RZ:
        return ()
    given = _coefficients(equations)

    def is_rigid_in(directions: Sequence[int]) -> bool:
        rigid = _coefficients([tie.terms for tie in rigid_body(retained, constrained, directions, "")])
        return rigid.keys() == given.keys() and all(
            math.isclose(rigid[key], given[key], rel_tol=1e-13) for key in given
        )

    if is_rigid_in(retained.directions):
        return "rigidLink", "beam", *tags
    for axis in range(3) if retained.directions == SPACE_FRAME else ():
        is_level = retained.position[axis] == constrained.position[axis]
        if is_level and is_rigid_in(((axis + 1) % 3, (axis + 2) % 3, RX + axis)):
            return "rigidDiaphragm", axis + 1, *tags
    return ()


def _coefficients(equations: Sequence[Equation]) -> dict[tuple[int, int], float]:
    """By the constrained and the retained degree of freedom."""
    return {(terms[0][1], dof): value for terms in equations for _, dof, value in terms[1:]}
