"""`show` for the matrices of the stiffness method, and for energy and indeterminacy."""

from collections.abc import Iterable, Sequence

from dsl.errors import TclError
from interpreter.arrays import Floats
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command
from interpreter.commands.output.presenting import FILES, Output, analysed, of_last_analysis, present, present_matrix
from interpreter.commands.queries.matrix_queries import dof_numbers
from interpreter.declaration.arguments import Script
from interpreter.elements.base import Element
from interpreter.output.tables.matrix import Matrix
from interpreter.output.tables.table import Cell, Column, Table
from interpreter.solver import matrices, results

_PRIMES = "A prime marks the element's own axes."


def _labels(context: Context, dofs: Iterable[int], mark: str = "") -> list[str]:
    return [f"{tag} {name}{mark}" for tag, name in map(context.state.structure.dofs.label, dofs)]


def _square(title: str, labels: Sequence[str], values: Floats) -> Matrix:
    return Matrix(title, labels, labels, values)


def _present_free(context: Context, title: str, values: Floats, output: Output) -> None:
    constraints = context.state.system.constraints
    note = "Tied degrees of freedom, and those of inclined supports, follow the ones shown."
    matrix = _square(f"{title} of the free degrees of freedom", _labels(context, constraints.free), values)
    present_matrix(context, matrix, output, [note] * (len(constraints.C.rows) > constraints.size))


@command("show stiffness", extension=True, shown={**FILES, "-element": "tag"}, example="show stiffness 1 -local")
def show_stiffness(
    context: Context,
    tag: Element | None = None,
    *,
    full: bool = False,
    element: Element | None = None,
    local: bool = False,
    output: Output,
) -> None:
    """The stiffness matrix of the free degrees of freedom, or the -full one before supports and constraints.

    With a tag or -element, it is that element's, in global or -local axes.
    """
    state, element = context.state, element or tag
    if element:
        batch, row = state.structure.places[element.tag]
        title = f"Stiffness of element {element.tag}, in {'local' if local else 'global'} axes"
        values = batch.local_view(row).stiffness if local else batch.stiffness()[row]
        matrix = _square(title, _labels(context, batch.dofs[row], "'" * local), values)
        present_matrix(context, matrix, output, [_PRIMES] * local)
    elif local:
        raise TclError("-local needs an element", "Usage: show stiffness -element tag -local")
    elif full:
        values = matrices.full_stiffness(state.system)
        title = "Stiffness before supports and constraints"
        present_matrix(context, _square(title, _labels(context, range(len(values))), values), output)
    else:
        _present_free(context, "Stiffness", matrices.free_stiffness(state.system), output)


@command("show flexibility", extension=True, shown=FILES, example="show flexibility")
def show_flexibility(context: Context, *, output: Output) -> None:
    """The inverse of the stiffness matrix."""
    _present_free(context, "Flexibility", matrices.flexibility(context.state.system), output)


@command("show transformation", extension=True, shown=FILES, example="show transformation 1")
def show_transformation(context: Context, element: Element, *, output: Output) -> None:
    """An element's matrix T, with local = T × global."""
    batch, row = context.state.structure.places[element.tag]
    local, in_global = _labels(context, batch.dofs[row], "'"), _labels(context, batch.dofs[row])
    title = f"Transformation of element {element.tag}: local = T × global"
    present_matrix(context, Matrix(title, local, in_global, batch.local_view(row).transformation), output, [_PRIMES])


@command(
    "show condensed",
    aliases=("condense",),
    extension=True,
    shown=FILES | {"first": "{node dof}", "more": "..."},
    example="show condensed {2 1} {3 2}",
)
def show_condensed(context: Context, first: Script, *more: Script, output: Output) -> None:
    """The stiffness condensed onto some degrees of freedom, each given as {node dof}, in that order."""
    dofs = dof_numbers(context, (first, *more))
    values = matrices.condensed(context.state.system, dofs)
    present_matrix(context, _square("Condensed stiffness", _labels(context, dofs), values), output)


@command("show energy", extension=True, shown=FILES, example="show energy")
def show_energy(context: Context, *, output: Output) -> None:
    """The strain energy, the work of the loads, and the total potential energy."""
    state = analysed(context)
    energy = results.energy(state)
    names = ("strain energy, U", "work of the loads, W", "total potential energy, U - W")
    rows: list[list[Cell]] = [[name, value] for name, value in zip(names, energy, strict=True)]
    note = "W is each load times its whole displacement. Settlements, heat and misfit do not count as loads."
    table = Table("Energy", ["quantity", Column("value", max(map(abs, energy)))], rows, [note])
    present(context, of_last_analysis(state, [table]), output)


@command("show indeterminacy", extension=True, shown=FILES, example="show indeterminacy")
def show_indeterminacy(context: Context, *, output: Output) -> None:
    """The degrees of static and of kinematic indeterminacy, and the number of mechanisms."""
    found = matrices.indeterminacy(context.state.system)
    names = ("static (redundant forces)", "kinematic (unknown displacements)", "mechanisms")
    rows: list[list[Cell]] = [[name, count] for name, count in zip(names, found, strict=True)]
    verdict = f"stable and statically {'indeterminate' if found.static else 'determinate'}"
    note = f"The structure is {'unstable: it can move without straining' if found.mechanisms else verdict}."
    present(context, [Table("Indeterminacy", ["degree", "count"], rows, [note])], output)
