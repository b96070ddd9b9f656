"""What the commands of frame members share."""

from __future__ import annotations

from dataclasses import dataclass

from dsl.errors import TclError
from interpreter.declaration.arguments import (
    Switch,
)
from interpreter.declaration.difference import Difference
from interpreter.elements.frame.transformations.linear import Transformation
from interpreter.elements.nodes import (
    PLANE_FRAME,
    SPACE_FRAME,
    Directions,
    Node,
    displacement_name,
)

RHO_ON_A_MEMBER = Difference(
    "`-rho` on an elasticBeamColumn, forceBeamColumn, dispBeamColumn or beamWithHinges",
    "gives the member no mass",
    "takes it as `-mass`",
    "write `-mass`",
)
CONSISTENT_MASS_OFF = Difference(
    "`-cMass 0` on a frame member", "still uses the consistent mass", "lumps the mass", "leave `-cMass` out"
)
MASS_DIFFERENCES = {"-rho": RHO_ON_A_MEMBER, "-cMass 0": CONSISTENT_MASS_OFF}


@dataclass(frozen=True)
class Mass:
    """A member's mass per unit length, which is lumped at its ends unless -cMass spreads it."""

    mass: float = 0.0
    c_mass: Switch = False
    l_mass: bool = False


def require_directions(tag: int, nodes: tuple[Node, ...], wanted: Directions) -> Directions:
    for node in nodes:
        if node.directions != wanted:
            has, needs = (" ".join(map(displacement_name, each)) for each in (node.directions, wanted))
            cause = f"element {tag} needs nodes that move in {needs}, but node {node.tag} has {has}"
            raise TclError(cause, "Check the `model` command before that node.")
    return wanted


def frame_directions(tag: int, i: Node, j: Node, transformation: Transformation) -> Directions:
    if (transformation.vecxz is None) != (i.ndm < 3):
        raise TclError(f"element {tag} has a geomTransf that was made for another number of dimensions")
    wanted = SPACE_FRAME if i.ndm == 3 else PLANE_FRAME
    return wanted if i.directions is wanted is j.directions else require_directions(tag, (i, j), wanted)
