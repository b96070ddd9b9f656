"""Questions about nodes."""

from collections.abc import Sequence
from functools import partial

from dsl.errors import TclError
from dsl.values import Value, as_number
from interpreter.arrays import Floats
from interpreter.commands.diagnostics.differences import dynamics
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import query
from interpreter.commands.queries.query_notes import check_reactions, note_reactions
from interpreter.declaration.arguments import Dof
from interpreter.elements.nodes import Node, dof_index
from interpreter.solver import results


def one_or_all(node: Node, values: Sequence[float], dof: int | None) -> Value:
    return [*values] if dof is None or dof in (0, -1) else values[dof_index(node, dof)]


def at_node(context: Context, node: Node, values: Floats, dof: int | None) -> Value:
    return one_or_all(node, values[context.state.structure.dofs.of_node(node)].tolist(), dof)


def motion_of(context: Context, node: Node, name: str, dof: int | None) -> Value:
    """Scripts ask after every step, so the way to the answer is kept."""
    values = results.node_motion_view(context.state, node, name)
    return context.repeatable(
        values.tolist if dof is None or dof in (0, -1) else partial(values.item, dof_index(node, dof))
    )


@query("nodeDisp", example="nodeDisp 3 2")
def node_disp(context: Context, node: Node, dof: Dof | None = None) -> Value:
    """A node's displacements, or one of them."""
    return motion_of(context, node, "displacement", dof)


@query("reactions", synonyms={"-incInertia": "-dynamic", "-dynamical": "-dynamic"}, example="reactions")
def reactions(context: Context, *, dynamic: bool = False, rayleigh: bool = False) -> str:
    """Choose which forces `nodeReaction` includes.

    -dynamic adds the forces of damping and inertia, and -rayleigh adds only those of damping. Unlike in OpenSees,
    `nodeReaction` is up to date without this command. After it, the reactions also include any loads that were added
    since the last step.
    """
    if context.state.has_new_loads:
        context.repeats.clear()
        context.state.apply_new_loads()

    def choose() -> str:
        context.kept["reactions"] = "dynamic" if dynamic else "rayleigh" if rayleigh else ""
        note_reactions(context)
        return ""

    if rayleigh and not dynamic and dynamics.has_undamped_springs(context.domain):
        context.differs(dynamics.DAMPING_OF_UNDAMPED_SPRINGS)
    return context.repeatable(choose)


@query("nodeReaction", example="nodeReaction 1 2")
def node_reaction(context: Context, node: Node, dof: Dof | None = None) -> Value:
    """Return a node's reactions, or one of them. They are the forces of its elements minus its loads."""
    state, counted = context.state, context.kept.get("reactions")
    check_reactions(context, node)
    if counted == "rayleigh":
        return at_node(context, node, state.motion_forces(with_inertia=False), dof)
    if counted and dynamics.has_changing_committed_damping(state):
        context.differs(dynamics.REACTIONS_WITH_COMMITTED_DAMPING)
    return at_node(context, node, state.reactions + state.motion_forces() if counted else state.node_reactions, dof)


@query("nodeUnbalance", example="nodeUnbalance 3")
def node_unbalance(context: Context, node: Node, dof: Dof | None = None) -> Value:
    """Return the load on a node in the last step. The name is the one that OpenSees uses."""
    return at_node(context, node, context.state.structure.external, dof)


@query("nodeCoord", example="nodeCoord 3 1")
def node_coord(context: Context, node: Node, axis: str = "") -> Value:
    """A node's coordinates, or one of them: 1, 2, 3 or x, y, z."""
    if not axis:
        return [*node.coordinates]
    number = {"x": 1, "y": 2, "z": 3}.get(axis.lower()) or as_number(axis)
    if not isinstance(number, int) or not 1 <= number <= node.ndm:
        raise TclError(f'node {node.tag} has no coordinate "{axis}"', word=2)
    return node.position[number - 1]


@query("nodeMass", example="nodeMass 2 1")
def node_mass(context: Context, node: Node, dof: Dof | None = None) -> Value:
    """A node's masses, or one of them."""
    return one_or_all(node, context.domain.masses.get(node.tag, [0.0] * len(node.directions)), dof)


@query("nodePressure", example="nodePressure 2")
def node_pressure(context: Context, node: Node) -> float:
    """0, as in OpenSees at a node that has no fluid. Kingpost has no fluid elements."""
    return 0.0


@query("nodeBounds", example="nodeBounds")
def node_bounds(context: Context) -> Value:
    """The least x, y and z of all nodes, and then the greatest."""
    axes = list(zip(*(node.position for node in context.domain.nodes.values()), strict=True)) or [(0.0,)] * 3
    return [*map(min, axes), *map(max, axes)]
