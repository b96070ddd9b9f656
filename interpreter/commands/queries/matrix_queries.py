"""The matrices of the stiffness method, as Tcl lists of rows."""

from dsl.errors import TclError
from dsl.values import Value, to_int, to_list
from interpreter.arrays import Floats
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command
from interpreter.declaration.arguments import Script, to_dof
from interpreter.elements.base import Element
from interpreter.elements.nodes import dof_index
from interpreter.solver import matrices, results


def _rows(matrix: Floats) -> Value:
    rows: list[Value] = (matrix + 0.0).tolist()
    return rows


@command("stiffness", extension=True, shown={"-element": "tag"}, example="stiffness -element 1 -local")
def stiffness(context: Context, *, full: bool = False, element: Element | None = None, local: bool = False) -> Value:
    """The stiffness matrix of the free degrees of freedom, by node tag and then direction.

    -full gives it before supports and constraints. -element gives one element's, in global or -local axes.
    """
    state = context.state
    if element is None:
        if local:
            raise TclError("-local needs -element", "Usage: stiffness -element tag -local")
        return _rows(matrices.full_stiffness(state.system) if full else matrices.free_stiffness(state.system))
    batch, row = state.structure.places[element.tag]
    return _rows(batch.local_view(row).stiffness if local else batch.stiffness()[row])


def _declare_motion_matrix(name: str, kind: str, summary: str) -> None:
    def matrix(context: Context, *, full: bool = False, element: Element | None = None, local: bool = False) -> Value:
        if element is not None:
            return _rows(matrices.element_motion_matrix(context.state.system, kind, element.tag, local))
        if local:
            raise TclError("-local needs -element", f"Usage: {name} -element tag -local")
        if kind == "damping" and context.domain.modal_damping:
            context.warn("modalDamping acts as forces, and is not in this matrix")
        return _rows(matrices.motion_matrix(context.state.system, kind, full))

    matrix.__doc__ = f"{summary} Its order and its options are those of `stiffness`."
    command(name, extension=True, shown={"-element": "tag"}, example=f"{name} -full")(matrix)


_declare_motion_matrix("massMatrix", "mass", "The mass matrix.")
_declare_motion_matrix("dampingMatrix", "damping", "The damping matrix, of `rayleigh` and of viscous materials.")


@command("transformation", extension=True, example="transformation 1")
def transformation(context: Context, element: Element) -> Value:
    """An element's matrix T, with local = T × global."""
    batch, row = context.state.structure.places[element.tag]
    return _rows(batch.local_view(row).transformation)


@command("flexibility", extension=True, example="flexibility")
def flexibility(context: Context) -> Value:
    """The inverse of `stiffness`."""
    return _rows(matrices.flexibility(context.state.system))


def dof_numbers(context: Context, pairs: tuple[Value, ...]) -> list[int]:
    """The model's numbers for words such as {2 1}."""
    numbers = []
    for word, pair in enumerate(map(to_list, pairs), 1):
        if len(pair) != 2:
            raise TclError(
                "each degree of freedom is a node and a direction, in braces", "For example: {2 1}", word=word
            )
        node = context.domain.nodes[to_int(pair[0])]
        numbers.append(context.state.structure.dofs.first[node.tag] + dof_index(node, to_dof(pair[1])))
    return numbers


@command(
    "condense",
    extension=True,
    shown={"-case": "name", "first": "{node dof}", "more": "..."},
    example="condense {2 1} {3 2}",
)
def condense(context: Context, first: Script, *more: Script, loads: bool = False, case: str | None = None) -> Value:
    """Return the stiffness matrix, condensed onto the given degrees of freedom in the given order.

    -loads returns the condensed loads instead. They are those of a -case, those that were last analysed, or those that
    `analyze` would apply.
    """
    dofs = dof_numbers(context, (first, *more))
    if not loads:
        if case is not None:
            raise TclError("-case needs -loads", "The stiffness is the same for every case.")
        return _rows(matrices.condensed(context.state.system, dofs))
    from interpreter.output.explain.working import Working

    working = Working(context.analysis, context.warn, case, in_full=False)
    held = matrices.held_loads(working.system, working.loading, working.factors)
    return _rows(matrices.condensed_loads(working.system, dofs, held))


@command("indeterminacy", extension=True, example="indeterminacy")
def indeterminacy(context: Context) -> Value:
    """Return the degrees of static and of kinematic indeterminacy, and the number of mechanisms."""
    return [*matrices.indeterminacy(context.state.system)]


@command("energy", extension=True, example="energy")
def energy(context: Context) -> Value:
    """The strain energy, the work of the loads (load times displacement), and the total potential energy."""
    return [*results.energy(context.state)]
