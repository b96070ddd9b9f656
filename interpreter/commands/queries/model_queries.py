"""Questions about the model as a whole."""

from functools import partial

from dsl.values import Value
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import query
from interpreter.commands.loads.patterns import pattern_of
from interpreter.declaration.arguments import Dof, Tag
from interpreter.domain.patterns import Loads
from interpreter.elements.nodes import Node, dof_number
from interpreter.solver.state import State

OPENSEES_VERSION = "3.8.0"


def _shown_time(state: State) -> float:
    """OpenSees gives six decimals, so loops like `while {[getTime] < 10}` do not feel the round-off of many steps."""
    size = abs(time := state.time)
    rounded = round(time * 1e6) / 1e6 if size < 1e9 else time
    return rounded + 0.0 if abs(time - rounded) <= 1e-10 * size + 1e-15 else time


@query("getTime", example="getTime")
def get_time(context: Context) -> float:
    """The time, which in statics is the load factor."""
    return context.repeatable(partial(_shown_time, context.state))


@query("getLoadFactor", example="getLoadFactor 1")
def get_load_factor(context: Context, pattern: Tag) -> float:
    """The factor at which a pattern was last applied."""
    frozen = pattern_of(context, pattern).frozen
    return context.state.factor_of(pattern) if frozen is None else frozen


@query("getNodeTags", shown={"-mesh": "tag"}, example="getNodeTags")
def get_node_tags(context: Context, *, mesh: Tag | None = None) -> Value:
    """The tags of all nodes, or of those of a `mesh`, in order."""
    nodes = context.domain.nodes
    return [*sorted(nodes if mesh is None else nodes.keys() & context.domain.meshes[mesh].nodes)]


@query("getEleTags", shown={"-mesh": "tag"}, example="getEleTags")
def get_ele_tags(context: Context, *, mesh: Tag | None = None) -> Value:
    """The tags of all elements, or of those of a `mesh`, in order."""
    elements = context.domain.elements
    return [*sorted(elements if mesh is None else elements.keys() & context.domain.meshes[mesh].elements)]


@query("getNumElements", example="getNumElements")
def get_num_elements(context: Context) -> int:
    """The number of elements."""
    return len(context.domain.elements)


@query("getCrdTransfTags", example="getCrdTransfTags")
def get_transformation_tags(context: Context) -> Value:
    """The tags of all geomTransfs, in order."""
    return [*sorted(context.domain.transformations)]


@query("getPatterns", example="getPatterns")
def get_patterns(context: Context) -> Value:
    """The tags of all patterns, in order."""
    return [*sorted(key for key in context.domain.patterns if isinstance(key, int))]


@query("getNDM", example="getNDM")
def get_ndm(context: Context, node: Node | None = None) -> int:
    """The number of dimensions of the model, or of a node."""
    return (node or context.domain).ndm


@query("getNDF", example="getNDF")
def get_ndf(context: Context, node: Node | None = None) -> int:
    """Return the number of degrees of freedom that new nodes get, or that the given node has."""
    return len((node or context.domain).directions)


def _held(context: Context) -> set[tuple[int, int]]:
    settled = {(s.node, s.dof) for loads in context.domain.all_loads() for s in loads.settlements}
    return settled | context.domain.supports.keys()


@query("getFixedNodes", example="getFixedNodes")
def get_fixed_nodes(context: Context) -> Value:
    """The tags of the nodes that have a `fix` or an `sp`."""
    return [*sorted({tag for tag, _ in _held(context)})]


@query("getFixedDOFs", example="getFixedDOFs 1")
def get_fixed_dofs(context: Context, node: Node) -> Value:
    """The degrees of freedom of a node that have a `fix` or an `sp`."""
    return [*sorted(dof + 1 for tag, dof in _held(context) if tag == node.tag)]


def _tied(context: Context, retained: Node | None, constrained: Node | None) -> list[tuple[int, int, int, int]]:
    """The node and degree of freedom of the retained side, then those of the constrained side, of each tie."""
    pairs = [(*term[:2], *tie.terms[0][:2]) for tie in context.domain.ties for term in tie.terms[1:]]
    return [p for p in pairs if (not retained or p[0] == retained.tag) and (not constrained or p[2] == constrained.tag)]


@query("getConstrainedNodes", example="getConstrainedNodes")
def get_constrained_nodes(context: Context, retained: Node | None = None) -> Value:
    """Return the tags of the nodes that are tied to any other node, or to the given one."""
    return [*sorted({pair[2] for pair in _tied(context, retained, None)})]


@query("getRetainedNodes", example="getRetainedNodes")
def get_retained_nodes(context: Context, constrained: Node | None = None) -> Value:
    """Return the tags of the nodes that any other node is tied to, or that the given one is tied to."""
    return [*sorted({pair[0] for pair in _tied(context, None, constrained)})]


@query("getConstrainedDOFs", example="getConstrainedDOFs 3")
def get_constrained_dofs(context: Context, constrained: Node, retained: Node | None = None, dof: Dof = 0) -> Value:
    """Return the degrees of freedom of a node that are tied to other nodes.

    `retained` limits this to the ties to one node, and `dof` to one degree of freedom of that node.
    """
    dof = dof_number((retained or constrained).directions, dof)
    return [*sorted({pair[3] + 1 for pair in _tied(context, retained, constrained) if dof in (0, pair[1] + 1)})]


@query("getRetainedDOFs", example="getRetainedDOFs 2")
def get_retained_dofs(context: Context, retained: Node, constrained: Node | None = None, dof: Dof = 0) -> Value:
    """Return the degrees of freedom of a node that other nodes are tied to.

    `constrained` limits this to the ties from one node, and `dof` to one degree of freedom of that node.
    """
    dof = dof_number((constrained or retained).directions, dof)
    return [*sorted({pair[1] + 1 for pair in _tied(context, retained, constrained) if dof in (0, pair[3] + 1)})]


def loads_of(context: Context, pattern: int | None) -> list[Loads]:
    patterns = context.domain.patterns.values() if pattern is None else [pattern_of(context, pattern)]
    return [loads for each in patterns for loads in (each.loads, each.constant_loads)]


@query("getNodeLoadTags", example="getNodeLoadTags")
def get_node_load_tags(context: Context, pattern: Tag | None = None) -> Value:
    """The node of each nodal load, in all patterns or in one."""
    return [load.node for loads in loads_of(context, pattern) for load in loads.nodal]


@query("getNodeLoadData", example="getNodeLoadData")
def get_node_load_data(context: Context, pattern: Tag | None = None) -> Value:
    """The forces of each nodal load, one load after another."""
    return [force for loads in loads_of(context, pattern) for load in loads.nodal for force in load.forces]


@query("getEleLoadTags", example="getEleLoadTags")
def get_ele_load_tags(context: Context, pattern: Tag | None = None) -> Value:
    """The element of each eleLoad, in all patterns or in one."""
    return [load.element for loads in loads_of(context, pattern) for load in loads.on_elements]


@query("version", example="version")
def version(context: Context) -> str:
    """The release of OpenSees whose results Kingpost follows."""
    return OPENSEES_VERSION


def _declare_cost(name: str, what: str) -> None:
    def answer(context: Context) -> float:
        context.note(f"Kingpost keeps no count of {what}, so {name} is 0. `kingpost --profile` shows where time goes")
        return 0.0

    answer.__doc__ = f"""Return 0 with a note, because Kingpost keeps no count of {what}.

    OpenSees also returns 0 with `algorithm Newton`.
    """
    query(name, example=name)(answer)


_declare_cost("numFact", "an algorithm's factorisations")
_declare_cost("totalCPU", "an algorithm's time")
_declare_cost("solveCPU", "an algorithm's time in the solver")
_declare_cost("accelCPU", "an algorithm's time in its accelerator")
