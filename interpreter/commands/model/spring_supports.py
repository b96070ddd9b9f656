"""`springSupport`."""

from dsl.errors import TclError
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command
from interpreter.commands.model.supports import Term
from interpreter.declaration.arguments import Dof, Positive
from interpreter.elements.nodes import Node, dof_index
from interpreter.elements.spring_support import SpringSupport

# The solver knows elements by their tags, and no script has one so low.
_HIDDEN = -(2**40)


@command("springSupport", extension=True, shown={"more": "?direction k ...?"}, example="springSupport 3 uy 5000 rz 800")
def spring_support(context: Context, node: Node, direction: Dof, k: Positive, *more: Term) -> None:
    """Support a node on springs, each with a global direction and a stiffness k.

    The forces in these springs are reported as reactions.
    """
    if len(more) % 2 or any(value <= 0 for value in more[1::2]) or any(value % 1 for value in more[::2]):
        raise TclError(
            "springSupport takes pairs of a direction and a stiffness above 0", "For example: uy 5000 rz 800"
        )
    stiffnesses, domain = [0.0] * len(node.directions), context.domain
    for dof, stiffness in zip((direction, *more[::2]), (k, *more[1::2]), strict=True):
        stiffnesses[dof_index(node, dof if isinstance(dof, int) else int(dof))] += stiffness
    spring = SpringSupport(_HIDDEN - domain.revision, (node,), node.directions, tuple(stiffnesses))
    spring.site = context.tcl.site
    domain.add_spring_support(spring)
