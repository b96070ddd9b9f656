"""Kingpost's own spring: a zeroLength on one global degree of freedom, which needs no material."""

from __future__ import annotations

from dsl.errors import TclError
from interpreter.declaration.arguments import (
    NotNegative,
    PositiveDof,
    Tag,
)
from interpreter.declaration.builder import Builder
from interpreter.declaration.forms import form
from interpreter.elements.link.zero_length import ZeroLength
from interpreter.elements.nodes import (
    Node,
    displacement_name,
    dof_index,
    shared_directions,
)
from interpreter.elements.topology import GLOBAL_AXES
from interpreter.materials.uniaxial.elastic.elastic import Elastic


@form("element spring", extension=True, example="element spring 9 1 3 500 -dof 2")
def spring(builder: Builder, tag: Tag, i: Node, j: Node, k: NotNegative, *, dof: PositiveDof = 1) -> None:
    """A linear spring of stiffness k in one global degree of freedom. Its nodes may be any distance apart."""
    directions, direction = shared_directions(i, j), i.directions[dof_index(i, dof)]
    if direction not in directions:
        raise TclError(f"element {tag}: node {j.tag} does not move in {displacement_name(direction)}")
    if i is j:
        raise TclError(f"element {tag} joins node {i.tag} to itself", "For a spring support, join it to a fixed node.")
    builder.add_element(ZeroLength(tag, (i, j), directions, (Elastic(k),), (direction,), GLOBAL_AXES, True, "spring"))
