"""Questions about the equations, answered as the chosen `system`, `numberer` and `constraints` set them up."""

from dsl.values import Value
from interpreter.arrays import Floats
from interpreter.commands.diagnostics.differences.results import AUTOMATIC_PENALTY, EQUATION_NUMBERS
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command, query
from interpreter.commands.queries.query_notes import suits_opensees
from interpreter.declaration.arguments import Count
from interpreter.elements.nodes import Node
from interpreter.output.files import write_whole
from interpreter.solver.equations.numbering import Numbering
from interpreter.solver.matrices import require_small


def _numbering(context: Context) -> Numbering:
    """A script that has made none of the three choices gets the order of `stiffness`."""
    settings, system = context.analysis.settings, context.state.system
    choices = system, settings.kind, settings.system, settings.numberer, settings.handler
    kept = context.kept.get("numbering")
    if isinstance(kept, tuple) and kept[0] == choices and isinstance(kept[1], Numbering):
        return kept[1]
    is_chosen = settings.system or settings.numberer or settings.handler.name in ("Penalty", "Lagrange")
    if is_chosen and suits_opensees(context):
        is_rcm = settings.numberer.lower() in ("", "rcm", "parallelrcm")
        numbering = Numbering(context.domain, system, settings.handler, is_rcm)
    else:
        numbering = Numbering(context.domain, system)
    context.kept["numbering"] = choices, numbering
    return numbering


def _noted_numbering(context: Context) -> Numbering:
    """With a note, once for each set of choices, if OpenSees' equations are other ones."""
    settings, numbering = context.analysis.settings, _numbering(context)
    if context.kept.get("noted numbering") is not numbering:
        context.kept["noted numbering"] = numbering
        if suits_opensees(context):
            if settings.handler.name == "Auto" and context.domain.ties:
                context.differs(AUTOMATIC_PENALTY)
            moving = (node for node in context.domain.nodes.values() if max(numbering.of_node(node)) >= 0)
            is_by_tag = not numbering.is_rcm and settings.numberer.lower() not in ("plain", "parallelplain")
            if is_by_tag and next(moving, None) and next(moving, None):
                context.differs(EQUATION_NUMBERS)
    return numbering


@query("systemSize", example="systemSize")
def system_size(context: Context) -> int:
    """The number of equations. `constraints Penalty` keeps those of supports and ties, and Lagrange adds its own."""
    return _numbering(context).size


@query("nodeDOFs", example="nodeDOFs 2")
def node_dofs(context: Context, node: Node) -> Value:
    """The row of each of a node's degrees of freedom in `printA`, from 0, or -1 if it has none."""
    return [*_noted_numbering(context).of_node(node)]


def _put(context: Context, rows: Floats, file: str, ret: bool, precision: int) -> Value:
    if file or not ret:
        lines = ("".join(f"{value + 0.0:.{min(precision, 17)}g} " for value in row) for row in rows.tolist())
        text = "".join(f"{line}\n" for line in lines)
        if file:
            write_whole(context.tcl.path(file), text)
            context.tcl.channels.wrote_file = True
        else:
            context.print(text)
    by_columns: list[Value] = (rows.T.ravel() + 0.0).tolist() if ret else []
    return by_columns if ret else ""


@command("printA", unsupported=("-m", "-c", "-k"), shown={"-precision": "n", "-sparse": "n"}, example="printA -ret")
def print_a(
    context: Context, *, file: str = "", ret: bool = False, precision: Count = 6, sparse: tuple[int, ...] | None = None
) -> Value:
    """Print the matrix of the equations: in statics, the tangent stiffness. -ret returns it, column after column.

    In a time history it is the last step's matrix, with its shares of damping and mass. Its rows are those of
    `nodeDOFs`. Under `system Diagonal` it is the diagonal alone, or with -lumped the sum of each row.
    As in OpenSees 3.8.0, -sparse has no effect.
    """
    settings, numbering = context.analysis.settings, _noted_numbering(context)
    system, integrator = numbering.system, settings.time_integrator
    weights = getattr(integrator, "weights", None) if settings.kind.endswith("Transient") else None
    blocks = system.blocks(weights=weights)
    if weights and integrator.initial_weight:
        blocks += [(dofs, integrator.initial_weight * matrices) for dofs, matrices in system.blocks(initial=True)]
    if sparse is not None:
        context.warn("-sparse is ignored, as in OpenSees 3.8.0, so the zeros are given too")
    if settings.diagonal:
        matrix = (numbering.row_sums if settings.diagonal.is_lumped else numbering.diagonal)(blocks)[:, None]
    else:
        require_small(numbering.size, "printA")
        matrix = numbering.matrix(blocks)
    return _put(context, matrix, file, ret, precision)


@command("printB", shown={"-precision": "n"}, example="printB -ret")
def print_b(context: Context, *, file: str = "", ret: bool = False, precision: Count = 6) -> Value:
    """Print the unbalanced force of each equation, in the order of `printA`. -ret returns it."""
    state, numbering = context.state, _noted_numbering(context)
    unbalance = state.structure.unbalance()
    if state.applied.dt:
        unbalance = unbalance - state.motion_forces()
    return _put(context, numbering.residual(unbalance)[None], file, ret, precision)
