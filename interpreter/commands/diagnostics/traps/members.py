"""How the members of a model lie, for the traps of geometry."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from interpreter.arrays import Floats
from interpreter.domain.model import Domain
from interpreter.elements.base import Element
from interpreter.elements.members.member import MemberBatch, members_of
from interpreter.elements.nodes import Node, is_rotation
from interpreter.solver.equations.structure import Structure

# The cosine of about 5 degrees, which allows for a camber.
_IN_LINE = 0.996


def member_batches(structure: Structure) -> list[MemberBatch[Any]]:
    """Those of trusses and frames."""
    return [*filter(None, map(members_of, structure.batches))]


def elements_at(domain: Domain, tags: Iterable[int]) -> dict[int, list[Element]]:
    found: dict[int, list[Element]] = {tag: [] for tag in tags}
    for element in domain.elements.values():
        for node in element.nodes:
            if node.tag in found:
                found[node.tag].append(element)
    return found


def axis_of(member: Element) -> Floats:
    """A unit vector, or zeros if its nodes are at one place."""
    chord: Floats = np.subtract(member.nodes[1].position, member.nodes[0].position)
    return chord / (float(np.linalg.norm(chord)) or 1.0)


def are_in_line(first: Element, second: Element) -> bool:
    return bool(abs(axis_of(first) @ axis_of(second)) > _IN_LINE)


def is_inclined(member: Element) -> bool:
    return bool(np.abs(axis_of(member)).max() < _IN_LINE)


def runs_through(elements: Sequence[Element]) -> bool:
    """Whether the elements at a node are just the two parts of one straight member."""
    return len(elements) == 2 and all(each.is_member for each in elements) and are_in_line(elements[0], elements[1])


def is_held(domain: Domain, node: Node) -> bool:
    return all((node.tag, dof) in domain.supports for dof, d in enumerate(node.directions) if not is_rotation(d))
