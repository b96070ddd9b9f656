"""The direct stiffness method, set out with a model's own numbers."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from dsl.errors import TclError
from dsl.values import as_number
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command
from interpreter.commands.output.presenting import HostedContext
from interpreter.commands.queries.matrix_queries import dof_numbers
from interpreter.declaration.arguments import Count, Positive, Script
from interpreter.elements.base import Element
from interpreter.elements.nodes import Node, displacement_name, dof_index

if TYPE_CHECKING:
    from interpreter.output.explain.document import Block
    from interpreter.output.explain.working import Working

_OWN: dict[str, Any] = {
    "extension": True,
    "shown": {"-latex": "file", "-markdown": "file", "-case": "name", "first": "{node dof}", "more": "..."},
}


def _require_model(context: Context) -> None:
    if not context.domain.elements:
        raise TclError("there is no model to explain", "Define nodes and elements first.")


def _working(context: Context, case: str | None = None, full: bool = False) -> Working:
    from interpreter.output.explain.working import Working

    _require_model(context)
    return Working(context.analysis, context.warn, case, full)


def _deliver(context: Context, blocks: Iterable[Block], latex_file: str | None, markdown_file: str | None) -> None:
    from interpreter.output.explain import latex, markdown, terminal
    from interpreter.output.files import write_whole

    document = list(blocks)
    if latex_file is not None:
        write_whole(context.tcl.path(latex_file), latex.latex(document))
    if markdown_file is not None:
        write_whole(context.tcl.path(markdown_file), markdown.markdown(document))
    if latex_file is not None or markdown_file is not None:
        return
    if isinstance(context, HostedContext) and context.on_working:
        context.on_working(document)
    else:
        terminal.show(document, context.console())


@command("explain", example="explain assembly", **_OWN)
def explain(
    context: Context,
    step: str = "all",
    *,
    case: str | None = None,
    full: bool = False,
    latex: str | None = None,
    markdown: str | None = None,
) -> None:
    """Show each step of the direct stiffness method, with this model's numbers.

    To see one step, give its number or its name: 1 dofs, 2 elements, 3 assembly, 4 loads, 5 solution or 6 forces. The
    model does not need to be analysed first, and is not changed. A large model gets a summary, unless -full is given.
    -latex and -markdown save the calculation in a file instead of printing it.
    """
    from interpreter.output.explain.steps import method, steps_named

    steps = steps_named(step)
    _deliver(context, method(_working(context, case, full), steps), latex, markdown)


@command("explain element", example="explain element 1", **_OWN)
def explain_element(
    context: Context, tag: Element, *, case: str | None = None, latex: str | None = None, markdown: str | None = None
) -> None:
    """One element's matrices, fixed-end forces and end forces, in a model of any size."""
    from interpreter.output.explain.steps import one_element

    _deliver(context, one_element(_working(context, case), tag.tag), latex, markdown)


def _direction_index(node: Node, word: str) -> int:
    names = [displacement_name(direction) for direction in node.directions]
    if isinstance(number := as_number(word), int):
        return dof_index(node, number)
    if word.lower() not in names:
        raise TclError(f'node {node.tag} has no direction "{word[:60]}"', f"It has {', '.join(names)}.")
    return names.index(word.lower())


@command("explain stiffness", example="explain stiffness 2 ux 2 uy", **_OWN)
def explain_stiffness(
    context: Context,
    row_node: Node,
    row_direction: str,
    column_node: Node,
    column_direction: str,
    *,
    latex: str | None = None,
    markdown: str | None = None,
) -> None:
    """Which elements add what to one entry of the stiffness matrix. A direction is a name, such as ux, or a number."""
    from interpreter.output.explain.steps import one_entry

    working = _working(context)
    row = working.dofs.first[row_node.tag] + _direction_index(row_node, row_direction)
    column = working.dofs.first[column_node.tag] + _direction_index(column_node, column_direction)
    _deliver(context, one_entry(working, row, column), latex, markdown)


@command("explain shapes", aliases=("shape",), example="explain shapes 1", **_OWN)
def explain_shapes(context: Context, tag: Element, *, latex: str | None = None, markdown: str | None = None) -> None:
    """One element's shape functions, its matrix B, and the stiffness that they give."""
    from interpreter.output.explain.shape_functions import shape_functions

    _deliver(context, shape_functions(_working(context), tag.tag), latex, markdown)


@command(
    "explain condense",
    aliases=("condensation",),
    example="explain condense {2 ux}",
    **_OWN,
)
def explain_condense(
    context: Context,
    first: Script,
    *more: Script,
    case: str | None = None,
    full: bool = False,
    latex: str | None = None,
    markdown: str | None = None,
) -> None:
    """The static condensation of the stiffness and the loads onto some degrees of freedom, each as {node dof}."""
    from interpreter.output.explain.condensation import condensation

    working = _working(context, case, full)
    _deliver(context, condensation(working, dof_numbers(context, (first, *more))), latex, markdown)


@command("explain mass", example="mass 2 1 1 0; explain mass", **_OWN)
def explain_mass(
    context: Context, *, full: bool = False, latex: str | None = None, markdown: str | None = None
) -> None:
    """The mass of each node and element, and the mass matrix."""
    from interpreter.output.explain.vibration import masses

    _deliver(context, masses(_working(context, None, full)), latex, markdown)


@command("explain modes", aliases=("eigen",), example="mass 2 1 1 0; explain modes", **_OWN)
def explain_modes(
    context: Context,
    count: Count | None = None,
    *,
    full: bool = False,
    latex: str | None = None,
    markdown: str | None = None,
) -> None:
    """The mass matrix and the eigenproblem, with the eigenvalues and shapes of `count` modes, or of up to six."""
    from interpreter.output.explain.vibration import modes

    _deliver(context, modes(_working(context, None, full), count), latex, markdown)


@command("explain step", aliases=("iterations",), example="explain step", **_OWN)
def explain_step(
    context: Context,
    dt: Positive | None = None,
    *,
    full: bool = False,
    latex: str | None = None,
    markdown: str | None = None,
) -> None:
    """What `analyze 1` would do next, iteration by iteration, with each matrix, unbalance and correction.

    A step of time needs its dt. The model is left as it was.
    """
    from interpreter.output.explain.iterations import next_step

    _require_model(context)
    if dt is None and context.analysis.settings.kind.endswith("Transient"):
        raise TclError("this analysis is transient, so its step needs a length", "Usage: explain step dt")
    _deliver(context, next_step(context.analysis, dt, full), latex, markdown)
