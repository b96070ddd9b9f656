"""Supports and constraints."""

from collections.abc import Iterable, Sequence
from typing import Literal

from dsl.errors import TclError
from interpreter.commands.diagnostics.differences.words import FLAG_ABOVE_ONE
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command
from interpreter.declaration.arguments import Count, NotNegative
from interpreter.domain.constraints import Tie, equal_dofs, rigid_body
from interpreter.elements.nodes import (
    PLANE_FRAME,
    RX,
    SPACE_FRAME,
    Node,
    displacement_name,
    dof_index,
    is_rotation,
    shared_directions,
)


def _fix(context: Context, nodes: Sequence[Node], flags: Sequence[int], angle: float) -> None:
    supports = context.domain.supports
    for node in nodes:
        count = len(node.directions)
        if len(flags) < count:
            names = " ".join(map(displacement_name, node.directions))
            cause = f"fix needs {count} flags for node {node.tag}, and has {len(flags)}"
            context.warn(f"{cause}: the rest are left free. Give 1 (fixed) or 0 (free) for each of {names}.")
        if supports.get((node.tag, 0), angle) != angle or supports.get((node.tag, 1), angle) != angle:
            cause = f"node {node.tag} already has a support at another angle"
            raise TclError(cause, f"Give all its flags in one `fix`, after `remove sp {node.tag}`.")
    for node in nodes:
        supports.update({(node.tag, dof): angle for dof, flag in enumerate(flags[: len(node.directions)]) if flag})
    context.domain.changed(structure=True)


@command("fix", shown={"-angle": "degrees"}, own=("-angle",), forgives=("node",), example="fix 1 1 1 0")
def fix(context: Context, node: Node, *flags: int, angle: float = 0.0) -> None:
    """Restrain a node in each degree of freedom whose flag is 1.

    With -angle, the support's axes are turned counterclockwise about z. Results stay in global axes.
    """
    if angle and node.ndm == 1:
        raise TclError("an inclined support needs two or three dimensions")
    _fix(context, [node], flags, angle)


def _declare_fix_along(name: str, axis: int) -> None:
    letter = "xyz"[axis]

    def fix_along(context: Context, coordinate: float, *flags: int, tol: NotNegative = 1e-10) -> None:
        nodes = [n for n in context.domain.nodes.values() if axis < n.ndm and abs(n.position[axis] - coordinate) <= tol]
        if not nodes:
            context.warn(f"{name} fixes nothing: no node so far has {letter} = {coordinate:g}")
        elif not {*flags} <= {0, 1}:
            context.differs(FLAG_ABOVE_ONE)
        # In a model of mixed nodes, OpenSees gives each as many of the flags as it can take.
        most = max((len(node.directions) for node in nodes), default=0)
        _fix(context, nodes, [*flags, *[0] * (most - len(flags))], 0.0)

    fix_along.__doc__ = f"Restrain every node so far that has this {letter} coordinate."
    in_space = "model basic -ndm 3; node 9 1 1 0; " * (axis == 2)
    command(name, example=f"{in_space}{name} 0.0 1 1 1")(fix_along)


_declare_fix_along("fixX", 0)
_declare_fix_along("fixY", 1)
_declare_fix_along("fixZ", 2)


def _tie(context: Context, ties: Iterable[Tie]) -> None:
    context.domain.ties += [Tie(tie.terms, tie.command, context.domain.revision, context.tcl.site) for tie in ties]
    context.domain.changed(structure=True)


@command("equalDOF", example="equalDOF 2 3 1")
def equal_dof(context: Context, retained: Node, constrained: Node, *dofs: int) -> None:
    """Make some degrees of freedom of one node follow those of another: all, if none is named."""
    dofs = dofs or tuple(range(1, len(constrained.directions) + 1))
    pairs = [(dof_index(retained, dof), dof_index(constrained, dof)) for dof in dofs]
    _tie(context, equal_dofs(retained, constrained, pairs, "equalDOF"))


@command("equalDOF_Mixed", example="equalDOF_Mixed 2 3 1 1 2")
def equal_dof_mixed(context: Context, retained: Node, constrained: Node, count: Count, *pairs: int) -> None:
    """As equalDOF, for pairs of a retained and a constrained degree of freedom."""
    if len(pairs) != 2 * count:
        raise TclError(f"equalDOF_Mixed needs {2 * count} degrees of freedom, and has {len(pairs)}")
    dofs = [(dof_index(retained, r), dof_index(constrained, c)) for r, c in zip(pairs[::2], pairs[1::2], strict=True)]
    _tie(context, equal_dofs(retained, constrained, dofs, "equalDOF"))


@command("rigidLink", example="rigidLink beam 2 3")
def rigid_link(context: Context, kind: Literal["bar", "rod", "beam"], retained: Node, constrained: Node) -> None:
    """Make one node move with another: in translation (bar), or as one rigid body (beam)."""
    directions = [d for d in shared_directions(retained, constrained) if d < RX or (kind == "beam" and is_rotation(d))]
    _tie(context, rigid_body(retained, constrained, directions, "rigidLink"))


@command("rigidLink -beam", example="rigidLink -beam 2 3")
def rigid_beam(context: Context, retained: Node, constrained: Node) -> None:
    """Another spelling of rigidLink beam."""
    rigid_link(context, "beam", retained, constrained)


@command("rigidLink -bar", example="rigidLink -bar 2 3")
def rigid_bar(context: Context, retained: Node, constrained: Node) -> None:
    """Another spelling of rigidLink bar."""
    rigid_link(context, "bar", retained, constrained)


@command("rigidDiaphragm", forgives=("constrained",), example="rigidDiaphragm 1 2 3")
def rigid_diaphragm(context: Context, direction: Count, retained: Node, *constrained: Node) -> None:
    """Make nodes move as a rigid plane with a retained node.

    In space, the plane is at right angles to the axis `direction`. In a plane frame, the nodes share their
    displacement along that axis.
    """
    if retained.directions not in (PLANE_FRAME, SPACE_FRAME) or direction > retained.ndm:
        raise TclError("rigidDiaphragm needs frame nodes, and a direction that is one of the model's axes")
    axis = direction - 1
    ties: list[Tie] = []
    directions = [axis] if retained.ndm == 2 else [(axis + 1) % 3, (axis + 2) % 3, RX + axis]
    for node in constrained:
        if node.directions != retained.directions:
            raise TclError(f"node {node.tag} has other degrees of freedom than the retained node, {retained.tag}")
        offset = abs(node.position[axis] - retained.position[axis])
        if retained.ndm == 3 and offset > 1e-9 * abs(retained.position[axis]):
            context.warn(f"node {node.tag} is not in the plane of node {retained.tag}, so the diaphragm leaves it out")
        else:
            ties += rigid_body(retained, node, directions, "rigidDiaphragm")
    _tie(context, ties)


@command("equationConstraint", example="equationConstraint 2 1 1.0 3 1 -2.0")
def equation_constraint(context: Context, node: Node, dof: int, coefficient: float, *others: float) -> None:
    """Tie degrees of freedom by a linear equation: the sum of coefficient × displacement is zero.

    Each further term is a node, a degree of freedom and a coefficient.
    """
    triples = list(zip(others[::3], others[1::3], others[2::3], strict=False))
    if len(others) % 3 or any(tag % 1 or number % 1 for tag, number, _ in triples):
        raise TclError("each term of an equationConstraint is a node, a degree of freedom and a coefficient")
    if not coefficient:
        raise TclError("the first coefficient of an equationConstraint must not be 0", word=3)
    terms = [(node, dof, coefficient), *((context.domain.nodes[int(t)], int(d), c) for t, d, c in triples)]
    _tie(context, [Tie(tuple((n.tag, dof_index(n, d), c) for n, d, c in terms), "equationConstraint")])
