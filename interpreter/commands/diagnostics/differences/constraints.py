"""Supports and ties."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

import numpy as np

from dsl.source import Site
from interpreter.commands.diagnostics.differences.survey import Met, Survey
from interpreter.declaration.difference import Difference
from interpreter.domain.constraints import Tie

_BY_PENALTY = "use `constraints Penalty`, with factors about a million times the greatest stiffness"

SETTLEMENT_UNDER_PLAIN = Difference(
    "a nonzero `sp` or an `imposedMotion` under `constraints Plain`",
    "holds it at 0",
    "applies it",
    "give `constraints Transformation` before `analysis`",
)
MOVED_AND_FIXED = Difference(
    "an `sp` or an `imposedMotion` in a direction that is also fixed or has a second one, except under"
    " `Transformation`",
    "leaves it fixed, takes the mean or fails, depending on the constraint handler",
    "moves it by the last one that was given",
    "leave it free in `fix`, or use `constraints Transformation`",
)
CHAIN = Difference(
    "a chain of constraints, in which a retained node follows another, under `Plain` or `Transformation`",
    "can drop some of the constraints or apply them wrongly",
    "satisfies them all",
    f"tie each node straight to the last retained node, or {_BY_PENALTY}",
)
TIED_TWICE = Difference(
    "a node that follows two constraints, under `Plain` or `Transformation`",
    "can drop one of them",
    "satisfies both",
    f"give all its directions in one command, or {_BY_PENALTY}",
)
FIXED_FOLLOWER = Difference(
    "a `fix` or an `sp` on a direction in which a node follows another, under `Plain` or `Transformation`",
    "drops the support or the tie",
    "satisfies both, so that the retained node is held too",
    "put the support on the retained node",
)
MOVED_LEADER = Difference(
    "a tie whose retained node is moved by an `sp`, or fixed in just some of the tied directions, under"
    " `Transformation`",
    "lets the tied nodes move apart",
    "keeps them together",
    f"tie only the free directions and `fix` the rest at both nodes, or {_BY_PENALTY}",
)
LINK_UNDER_PLAIN = Difference(
    "a `Joint2D`, or a `rigidLink beam` or `rigidDiaphragm` between nodes that are apart, under `constraints Plain`",
    "ignores the constraint",
    "satisfies it",
    "use `constraints Transformation`",
)
EQUATION = Difference(
    "`equationConstraint` under `Plain`, `Transformation` or `Auto`",
    "ignores the equation",
    "satisfies it",
    _BY_PENALTY,
)
TIES_UNDER_AUTO = Difference(
    "a tie under `constraints Auto`",
    "holds it by a penalty, so that it can give way by 0.1% or more",
    "holds it exactly",
    "use `constraints Lagrange`",
)
SOFT_PENALTY = Difference(
    "`constraints Penalty` with a factor under 10,000 times the stiffness that it restrains",
    "lets the support or tie give way",
    "holds it exactly",
    "raise the factor, or use `constraints Transformation`",
)

_BY_ELIMINATION = ("Plain", "Transformation")
_STIFF_ENOUGH = 1e4

# A node's tag, and one of its degrees of freedom.
Dof = tuple[int, int]


class Constraint(NamedTuple):
    """The ties of one command on one node, which OpenSees takes together."""

    follower: int
    following: set[Dof]
    leading: set[Dof]
    is_equality: bool
    is_equation: bool
    site: Site | None

    @classmethod
    def of(cls, ties: list[Tie]) -> Constraint:
        following, leading = {tie.terms[0][:2] for tie in ties}, {t[:2] for tie in ties for t in tie.terms[1:]}
        is_equality = all(len(tie.terms) == 2 for tie in ties)
        is_equation = ties[0].command == "equationConstraint"
        return cls(ties[0].constrained, following, leading, is_equality, is_equation, ties[0].site)


def find(survey: Survey) -> Iterator[Met]:
    domain, handler = survey.domain, survey.settings.handler.name
    constraints = [Constraint.of([*ties]) for _, ties in groupby(domain.ties, lambda t: (t.revision, t.constrained))]
    settled = {each[:2] for loads in domain.all_loads() for each in loads.settlements}
    moved = {each[:2] for loads in domain.all_loads() for each in loads.settlements if each.value}
    equations = [each for each in constraints if each.is_equation and handler not in ("Penalty", "Lagrange")]
    kinds = [_of_settlements(survey), (Met(EQUATION, "", each.site) for each in equations)]
    if handler in _BY_ELIMINATION:
        ties = [each for each in constraints if not each.is_equation]
        kinds += _of_eliminated_ties(ties, handler), _of_supported_ties(survey, ties, settled, moved)
    elif handler == "Auto":
        kinds.append(Met(TIES_UNDER_AUTO, "", each.site) for each in constraints)
    elif survey.settings.handler.penalties:
        kinds.append(_of_penalties(survey, constraints, settled))
    # A model that has one of a kind often has hundreds.
    yield from {met.difference: met for kind in kinds for met in reversed([*kind])}.values()


def _of_settlements(survey: Survey) -> Iterator[Met]:
    domain, handler, seen = survey.domain, survey.settings.handler.name, set()
    for pattern in domain.patterns.values() if survey.purpose != "modes" else ():
        for node, dof, value in (*pattern.loads.settlements, *pattern.constant_loads.settlements):
            is_held = (node, dof) in domain.supports or (node, dof) in seen
            seen.add((node, dof))
            if value and is_held and handler != "Transformation":
                yield Met(MOVED_AND_FIXED, f"node {node}", pattern.site)
            if value and handler == "Plain":
                yield Met(SETTLEMENT_UNDER_PLAIN, f"node {node}", pattern.site)


def _of_supported_ties(
    survey: Survey, constraints: list[Constraint], settled: set[Dof], moved: set[Dof]
) -> Iterator[Met]:
    held = settled | survey.domain.supports.keys()
    for each in constraints:
        if each.following & held:
            yield Met(FIXED_FOLLOWER, f"node {each.follower}", each.site)
        is_partly_held = each.leading & held and each.leading - held
        if (is_partly_held or each.leading & moved) and survey.settings.handler.name == "Transformation":
            yield Met(MOVED_LEADER, f"node {each.follower}", each.site)


def _of_eliminated_ties(constraints: list[Constraint], handler: str) -> Iterator[Met]:
    followers, seen = {each.follower for each in constraints}, set()
    for each in constraints:
        detail = f"node {each.follower}"
        if handler == "Plain" and not each.is_equality:
            yield Met(LINK_UNDER_PLAIN, detail, each.site)
        if each.follower in seen:
            yield Met(TIED_TWICE, detail, each.site)
        if middle := next((tag for tag, _ in each.leading if tag in followers), None):
            yield Met(CHAIN, f"{detail} follows node {middle}", each.site)
        seen.add(each.follower)


def _of_penalties(survey: Survey, constraints: list[Constraint], settled: set[Dof]) -> Iterator[Met]:
    structure = survey.state.structure
    diagonals = [np.diagonal(batch.initial_stiffness(), axis1=1, axis2=2) for batch in structure.batches]
    stiffness, first = structure.assemble(diagonals), structure.dofs.first
    tied = {dof for each in constraints for dof in each.following | each.leading}
    for penalty, dofs in zip(
        survey.settings.handler.penalties, (settled | survey.domain.supports.keys(), tied), strict=False
    ):
        stiffest = max(dofs, key=lambda dof: stiffness[first[dof[0]] + dof[1]], default=None)
        if stiffest and penalty < _STIFF_ENOUGH * stiffness[first[stiffest[0]] + stiffest[1]]:
            yield Met(SOFT_PENALTY, f"node {stiffest[0]}")
