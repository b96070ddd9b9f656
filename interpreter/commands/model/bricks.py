"""Solid elements in space."""

from dsl.errors import TclError
from interpreter.commands.diagnostics.differences.words import CLOCKWISE_NODES, PART_OF_A_BODY_FORCE
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command
from interpreter.commands.help.samples import BRICK_EXAMPLE
from interpreter.declaration.arguments import Tag
from interpreter.elements.continuum.std_brick import Brick
from interpreter.elements.nodes import UX, UY, UZ, Node
from interpreter.materials.nd.elastic_isotropic import ElasticIsotropic

_IN_SPACE = (UX, UY, UZ)


@command("element stdBrick", dimensions=(3,), unsupported=("-damp", "-lumped"), example=BRICK_EXAMPLE)
def brick(
    context: Context,
    tag: Tag,
    n1: Node,
    n2: Node,
    n3: Node,
    n4: Node,
    n5: Node,
    n6: Node,
    n7: Node,
    n8: Node,
    material: ElasticIsotropic,
    b1: float = 0.0,
    b2: float = 0.0,
    b3: float | None = None,
) -> None:
    """A trilinear brick, with eight integration points and a consistent mass.

    Nodes 1 to 4 run counterclockwise around the bottom, seen from above, and 5 to 8 are over them. The body force
    b1 b2 b3 acts in full from the first step, unless a -selfWeight or -BrickW load scales it.
    """
    nodes = (n1, n2, n3, n4, n5, n6, n7, n8)
    if any(node.directions[:3] != _IN_SPACE for node in nodes):
        raise TclError(f"element {tag} needs nodes that move in ux, uy and uz", "Use: model basic -ndm 3 -ndf 3")
    if material.poisson == 0.5:
        raise TclError(f"element {tag} is incompressible", "Use a Poisson's ratio below 0.5.")
    element = Brick(tag, nodes, _IN_SPACE, material, (b1, b2, b3 or 0.0))
    context.add_element(element)
    if b3 is None and (b1 or b2):
        context.differs(PART_OF_A_BODY_FORCE, f"element {tag}")
    volumes = element.point_volumes()
    if volumes.max() < 0:
        context.differs(CLOCKWISE_NODES, f"element {tag}")
    elif volumes.min() < 0:
        context.warn(f"element {tag} folds over itself, so its results mean little. Check the order of its nodes")
