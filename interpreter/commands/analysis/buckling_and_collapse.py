"""The limits of a structure: elastic buckling and plastic collapse."""

from typing import TYPE_CHECKING, cast

from dsl.values import Value
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command
from interpreter.commands.output.presenting import FILES, Output, present
from interpreter.declaration.arguments import Count
from interpreter.elements.nodes import GRID, SPACE_FRAME

if TYPE_CHECKING:
    from interpreter.solver.collapse.collapse_load import Collapse


def _note_held_loads(context: Context, case: str | None) -> None:
    if case is not None and any(pattern.frozen and pattern.loads for pattern in context.domain.patterns.values()):
        context.note(f"the loads held by loadConst act together with case {case}, and are not scaled")


def _has_members_of(context: Context, directions: tuple[int, ...]) -> bool:
    return any(element.directions == directions for element in context.domain.elements.values())


@command("buckling", extension=True, shown={"-case": "name"}, example="buckling 2")
def buckling(context: Context, count: Count = 1, *, case: str | None = None) -> Value:
    """Return the lowest elastic buckling factors of the loads, or of a -case.

    Members are divided internally where that is needed. Loads that `loadConst` holds stay constant. Only flexural
    buckling is found: torsional and lateral-torsional modes are left out, and a truss bar stays straight. The model is
    not changed.
    """
    from interpreter.solver.buckling import critical_loads as solver

    context.kept["buckling"] = found = solver.buckling(context.domain, count, case, context.warn)
    _note_held_loads(context, case)
    if _has_members_of(context, SPACE_FRAME):
        context.note("buckling finds flexural modes only: torsional and lateral-torsional buckling are left out")
    return [*found.factors]


@command("collapse", extension=True, shown={"-case": "name"}, example="collapse")
def collapse(context: Context, *, case: str | None = None) -> float:
    """Return the factor on the loads, or on a -case, at which the frame collapses plastically.

    The analysis is of first order, and adds one plastic hinge at a time. Members that have -Mp yield in bending, about
    each axis separately. Loads that `loadConst` holds stay constant. The model is not changed. `show hinges` lists the
    hinges.
    """
    from interpreter.solver.collapse import collapse_load as solver

    context.kept["collapse"] = found = solver.collapse(context.domain, case, context.warn)
    _note_held_loads(context, case)
    if _has_members_of(context, SPACE_FRAME):
        context.note("collapse lets members yield about each bending axis on its own, and never in torsion")
    elif _has_members_of(context, GRID):
        context.note("collapse lets grid members yield in bending only: their torsion stays elastic")
    return found.factor


@command("show hinges", aliases=("hinge",), extension=True, shown=FILES, example="collapse; show hinges")
def show_hinges(context: Context, *, output: Output) -> None:
    """The plastic hinges of the last `collapse`, in the order in which they formed.

    If there has been none, or the model has been edited since, the collapse is found first.
    """
    from interpreter.output.tables.hinge_table import hinge_table

    present(context, [hinge_table(current_collapse(context))], output)


def current_collapse(context: Context) -> "Collapse":
    """That of the model as it stands, for the loads that `collapse` was last asked about."""
    last = cast("Collapse | None", context.kept.get("collapse"))
    if last is None or last.revision != context.domain.load_revision:
        collapse(context, case=last.case if last else None)
    return cast("Collapse", context.kept["collapse"])
