"""Supports and constraints."""

from collections.abc import Iterable, Sequence
from typing import Annotated, Literal

from dsl.errors import TclError, nearest
from dsl.values import Value
from interpreter.commands.diagnostics.differences.words import FLAG_ABOVE_ONE
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command
from interpreter.declaration.arguments import (
    DIRECTION_NAMES,
    INTEGER,
    PLAIN_KINDS,
    BadWord,
    Count,
    Dof,
    Kind,
    NamedDirection,
    NotNegative,
    PositiveDof,
    or_direction,
    read_integer,
    to_dof,
)
from interpreter.domain.constraints import Tie, equal_dofs, rigid_body
from interpreter.elements.nodes import (
    PLANE_FRAME,
    RX,
    SPACE_FRAME,
    UZ,
    Node,
    displacement_name,
    dof_index,
    is_rotation,
    shared_directions,
)

_SUPPORT_NAMES = ("fixed", "pinned", "roller", *DIRECTION_NAMES)


def _read_flag(context: Context, word: Value) -> Value:
    if word in _SUPPORT_NAMES:
        return word
    if isinstance(word, str) and word.isalpha() and not context.tcl.exists(word):
        raise BadWord("0 or 1, a direction, or fixed, pinned or roller", nearest(word, _SUPPORT_NAMES))
    return read_integer(context, word)


Flag = Annotated[int | str, Kind(_read_flag, shortcut=INTEGER.shortcut, names=_SUPPORT_NAMES)]
Term = Annotated[float, or_direction(PLAIN_KINDS[float])]


def _held_by(node: Node, name: str) -> Iterable[int]:
    """The indices of the degrees of freedom that a named support holds."""
    if name == "fixed":
        return range(len(node.directions))
    if name == "pinned":
        return [index for index, direction in enumerate(node.directions) if direction < RX]
    vertical = "uz" if UZ in node.directions else "uy"
    return [dof_index(node, to_dof(vertical if name == "roller" else name))]


def _fix_by_name(context: Context, nodes: Sequence[Node], words: Sequence[int | str], angle: float) -> None:
    names = [word for word in words if isinstance(word, str)]
    if len(names) < len(words):
        raise TclError("a support is given by flags or by names, and not by both", "For example: 1 1 0, or ux uy.")
    held = [{index for name in names for index in _held_by(node, name)} for node in nodes]
    for node, indices in zip(nodes, held, strict=True):
        _fix(context, [node], [index in indices for index in range(len(node.directions))], angle)


def _fix(context: Context, nodes: Sequence[Node], flags: Sequence[int | str], angle: float) -> None:
    if str in map(type, flags):
        return _fix_by_name(context, nodes, flags, angle)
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


@command(
    "fix",
    shown={"-angle": "degrees", "flags": "flag1 flag2 ..."},
    own=("-angle",),
    forgives=("node",),
    example="fix 1 1 1 0",
)
def fix(context: Context, node: Node, *flags: Flag, angle: float = 0.0) -> None:
    """Support a node. Give a flag for each degree of freedom: 1 fixes it, and 0 leaves it free.

    Instead of flags, you may name the directions to fix, as in `fix 1 ux rz`, or the kind of support. `fixed` holds
    every direction, `pinned` holds every translation, and `roller` holds only the vertical one. The vertical is y in a
    plane model, and z in a 3D model or a grid.

    -angle turns the axes of the support counterclockwise about z. Results are still given in global axes.
    """
    if angle and node.ndm == 1:
        raise TclError("an inclined support needs two or three dimensions")
    _fix(context, [node], flags, angle)


def _declare_fix_along(name: str, axis: int) -> None:
    letter = "xyz"[axis]

    def fix_along(context: Context, coordinate: float, *flags: Flag, tol: NotNegative = 1e-10) -> None:
        nodes = [n for n in context.domain.nodes.values() if axis < n.ndm and abs(n.position[axis] - coordinate) <= tol]
        if not nodes:
            context.warn(f"{name} fixes nothing: no node so far has {letter} = {coordinate:g}")
        elif str in map(type, flags):
            return _fix_by_name(context, nodes, flags, 0.0)
        elif not {*flags} <= {0, 1}:
            context.differs(FLAG_ABOVE_ONE)
        # In a model of mixed nodes, OpenSees gives each as many of the flags as it can take.
        most = max((len(node.directions) for node in nodes), default=0)
        _fix(context, nodes, [*flags, *[0] * (most - len(flags))], 0.0)

    fix_along.__doc__ = f"Support every existing node that has this {letter} coordinate, with flags as in `fix`."
    in_space = "model basic -ndm 3; node 9 1 1 0; " * (axis == 2)
    command(name, shown={"flags": "flag1 flag2 ..."}, example=f"{in_space}{name} 0.0 1 1 1")(fix_along)


_declare_fix_along("fixX", 0)
_declare_fix_along("fixY", 1)
_declare_fix_along("fixZ", 2)


def _tie(context: Context, ties: Iterable[Tie]) -> None:
    context.domain.ties += [Tie(tie.terms, tie.command, context.domain.revision, context.tcl.site) for tie in ties]
    context.domain.changed(structure=True)


@command("equalDOF", shown={"dofs": "?dof ...?"}, example="equalDOF 2 3 1")
def equal_dof(context: Context, retained: Node, constrained: Node, *dofs: Dof) -> None:
    """Make some degrees of freedom of the constrained node equal to those of the retained node.

    If no dof is given, all of them are tied.
    """
    dofs = dofs or tuple(range(1, len(constrained.directions) + 1))
    pairs = [(dof_index(retained, dof), dof_index(constrained, dof)) for dof in dofs]
    _tie(context, equal_dofs(retained, constrained, pairs, "equalDOF"))


@command("equalDOF_Mixed", shown={"pairs": "retainedDof constrainedDof ..."}, example="equalDOF_Mixed 2 3 1 1 2")
def equal_dof_mixed(context: Context, retained: Node, constrained: Node, count: Count, *pairs: Dof) -> None:
    """Tie two nodes as `equalDOF` does, but with different degrees of freedom at the two nodes.

    Give the number of pairs, and then each pair: a dof of the retained node, and the dof of the constrained node that
    follows it.
    """
    if len(pairs) != 2 * count:
        raise TclError(f"equalDOF_Mixed needs {2 * count} degrees of freedom, and has {len(pairs)}")
    dofs = [(dof_index(retained, r), dof_index(constrained, c)) for r, c in zip(pairs[::2], pairs[1::2], strict=True)]
    _tie(context, equal_dofs(retained, constrained, dofs, "equalDOF"))


@command("rigidLink", example="rigidLink beam 2 3")
def rigid_link(context: Context, kind: Literal["bar", "rod", "beam"], retained: Node, constrained: Node) -> None:
    """Tie the constrained node to the retained node.

    With `bar`, the two nodes have the same translations. With `beam`, they move as one rigid body.
    """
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
def rigid_diaphragm(context: Context, direction: PositiveDof, retained: Node, *constrained: Node) -> None:
    """Make the constrained nodes move with the retained node, as a floor that is rigid in its own plane.

    In a 3D model, `direction` is the axis at right angles to that plane. In a plane frame, the nodes share their
    displacement along the axis `direction`.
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


@command(
    "equationConstraint", shown={"others": "node2 dof2 coefficient2 ..."}, example="equationConstraint 2 1 1.0 3 1 -2.0"
)
def equation_constraint(context: Context, node: Node, dof: Dof, coefficient: float, *others: Term) -> None:
    """Tie degrees of freedom by a linear equation: the sum of coefficient × displacement is zero.

    Each further term is a node, a degree of freedom and a coefficient.
    """
    triples = list(zip(others[::3], others[1::3], others[2::3], strict=False))
    is_misplaced = any(type(each) is NamedDirection for each in others[::3] + others[2::3])
    if len(others) % 3 or is_misplaced or any(tag % 1 or number % 1 for tag, number, _ in triples):
        raise TclError("each term of an equationConstraint is a node, a degree of freedom and a coefficient")
    if not coefficient:
        raise TclError("the first coefficient of an equationConstraint must not be 0", word=3)
    terms = [
        (node, dof, coefficient),
        *((context.domain.nodes[int(t)], d if isinstance(d, int) else int(d), c) for t, d, c in triples),
    ]
    _tie(context, [Tie(tuple((n.tag, dof_index(n, d), c) for n, d, c in terms), "equationConstraint")])
