"""The arguments that the commands of continuum elements share."""

from __future__ import annotations

from collections.abc import Callable
from inspect import Parameter, signature
from typing import TypeVar, Unpack

from interpreter.declaration.arguments import Positive, Tag
from interpreter.declaration.builder import Builder
from interpreter.declaration.difference import Difference
from interpreter.declaration.fields import TAG
from interpreter.declaration.forms import DECLARED, Declared, Syntax
from interpreter.elements.continuum.plane import Behaviour, Plane
from interpreter.elements.continuum.volume import IN_SPACE, Volume
from interpreter.elements.declaring import taking_nodes_singly
from interpreter.elements.nodes import Node
from interpreter.materials.nd.base import NDMaterial

Function = TypeVar("Function", bound=Callable[..., None])

BRICK_NODES = "n1 n2 n3 n4 n5 n6 n7 n8"

PART_OF_A_QUADS_LOADS = Difference(
    "a quad, quad8n, quad9n or tri6n with fewer or more words after its material than the four of pressure, density "
    "and body force",
    "can ignore them all",
    "obeys them",
    "give exactly four numbers",
    "the executable",
)
PART_OF_A_TRIANGLES_LOADS = Difference(
    "a tri31 or quad3d with fewer or more words after its material than the four of pressure, density and body force",
    "ignores them all",
    "obeys them",
    "give exactly four numbers",
)
PART_OF_A_BODY_FORCE = Difference(
    "a stdBrick or bbarBrick with fewer than the three numbers of its body force",
    "ignores the numbers that are given",
    "uses them, and takes the missing ones as 0",
    "give all three",
    "the executable",
)


def on_nodes(name: str, nodes: str, **syntax: Unpack[Syntax]) -> Callable[[Function], Function]:
    """Like `form`, for a function whose third parameter takes all the `nodes`, such as "i j k", as one tuple."""
    corners = [Parameter(node, Parameter.POSITIONAL_OR_KEYWORD, annotation=Node) for node in nodes.split()]

    def declare(function: Function) -> Function:
        def parameters() -> list[Parameter]:
            return [TAG, *corners, *[*signature(function, eval_str=True).parameters.values()][3:]]

        DECLARED.append(Declared(name, taking_nodes_singly(function, len(corners)), syntax, parameters))
        return function

    return declare


def declare_plane(name: str, kind: type[Plane], nodes: str, partly: Difference, **syntax: Unpack[Syntax]) -> None:
    """The command of an element with the arguments of a quad. `partly` is the note for only some of its loads."""

    def define(
        builder: Builder,
        tag: Tag,
        nodes: tuple[Node, ...],
        thickness: Positive,
        behaviour: Behaviour,
        material: NDMaterial,
        pressure: float = 0.0,
        rho: float = 0.0,
        b1: float = 0.0,
        b2: float | None = None,
    ) -> None:
        own = material, (b1, b2 or 0.0), thickness, "Strain" in behaviour, pressure, rho
        kind(tag, nodes, kind.moves_in, *own).add_to(builder)
        if b2 is None and (pressure or rho or b1):
            builder.differs(partly, f"element {tag}")

    define.__doc__ = kind.__doc__
    syntax["differences"] = {"...": partly}
    on_nodes(name, nodes, **syntax)(define)


def declare_brick(name: str, kind: type[Volume], partly: Difference, **syntax: Unpack[Syntax]) -> None:
    """The command of an element with the arguments of a stdBrick. `partly` is the note for part of a body force."""

    def define(
        builder: Builder,
        tag: Tag,
        nodes: tuple[Node, ...],
        material: NDMaterial,
        b1: float = 0.0,
        b2: float = 0.0,
        b3: float | None = None,
    ) -> None:
        kind(tag, nodes, IN_SPACE, material, (b1, b2, b3 or 0.0)).add_to(builder)
        if b3 is None and (b1 or b2):
            builder.differs(partly, f"element {tag}")

    define.__doc__ = kind.__doc__
    syntax["dimensions"] = (3,)
    on_nodes(name, BRICK_NODES, **syntax)(define)
