"""Setting up an analysis."""

from collections.abc import Callable
from functools import partial
from itertools import takewhile
from typing import Literal

from dsl.errors import nearest
from dsl.values import as_number
from interpreter.commands.diagnostics.differences import solving
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command
from interpreter.declaration.arguments import Count, Dof, Positive, Word
from interpreter.elements.nodes import Node, dof_index
from interpreter.launcher import launch
from interpreter.solver.integrators.arc_length import ArcLength, LinearizedArcLength, MinimumUnbalance
from interpreter.solver.integrators.static import DisplacementControl, LoadControl, StepSize
from interpreter.solver.settings import Diagonal, Handler

_SYSTEMS = """
BandGeneral BandGEN BandSPD ProfileSPD SProfileSPD FullGeneral SparseGeneral SparseGEN SparseSPD SparseSYM SuperLU
UmfPack Mumps Diagonal MPIDiagonal ParallelProfileSPD Itpack Petsc Pardiso CuSP
"""
_NUMBERERS = "Plain RCM AMD ParallelPlain ParallelRCM"


def _check_spelling(context: Context, command_name: str, name: str, known: str) -> None:
    if name.lower() not in known.lower().split() and (offer := nearest(name, known.split())):
        context.warn(f'{command_name} has no type "{name}". {offer} Kingpost makes this choice by itself.')


@command("system", shown={"options": ""}, example="system BandGeneral")
def system(context: Context, name: str, *options: Word) -> None:
    """Accept the name of an OpenSees solver. Kingpost chooses its own solver from the matrix.

    The name can change what `printA` gives.
    """
    if name.lower() in ("mumps", "mpidiagonal", "parallelprofilespd", "petsc") and launch():
        from interpreter.commands.session.ranks import refuse_split_model

        refuse_split_model(f"system {name}")
    _check_spelling(context, "system", name, _SYSTEMS)
    settings = context.analysis.settings
    settings.system, settings.diagonal = name.lower(), None
    if settings.system in ("diagonal", "mpidiagonal"):
        settings.diagonal = Diagonal("lumped" in options or "-lumped" in options, context.tcl.site)


@command("numberer", shown={"options": ""}, example="numberer RCM")
def numberer(context: Context, name: str, *options: Word) -> None:
    """Choose how `nodeDOFs` and `printA` number the equations. The solver chooses its own order."""
    _check_spelling(context, "numberer", name, _NUMBERERS)
    context.analysis.settings.numberer = name


@command("constraints", shown={"options": "?factor ...?"}, example="constraints Transformation")
def constraints(
    context: Context, handler: Literal["Plain", "Transformation", "Penalty", "Lagrange", "Auto"], *options: Word
) -> None:
    """Choose the constraint handler. Kingpost satisfies the constraints exactly with every handler.

    The results differ only if a support is added to a deformed model. Plain holds the node where it is, and the other
    handlers return it to zero.
    """
    settings, numbers = context.analysis.settings, takewhile(lambda n: n is not None, map(as_number, options))
    settings.choose_handler(Handler(handler, tuple(float(number or 0) for number in numbers)[:2]))


@command("integrator LoadControl", example="integrator LoadControl 0.1")
def load_control(
    context: Context, step: float, iterations: Count = 1, least: float | None = None, most: float | None = None
) -> None:
    """Increase the load factor by `step` in each step.

    If `least` and `most` are given, the step varies between them. After each step it is multiplied by `iterations`, and
    divided by the number of iterations that were needed.
    """
    context.analysis.settings.integrator = LoadControl(StepSize(step, iterations, least, most).after(iterations))


@command(
    "integrator DisplacementControl", unsupported=("-initial",), example="integrator DisplacementControl 3 1 0.001"
)
def displacement_control(
    context: Context,
    node: Node,
    dof: Dof,
    step: float,
    iterations: Count = 1,
    least: float | None = None,
    most: float | None = None,
) -> None:
    """Move one degree of freedom by `step` in each step, and find the load factor that does so.

    `iterations`, `least` and `most` are as in LoadControl.
    """
    size = StepSize(step, iterations, least, most).after(iterations)
    context.analysis.settings.integrator = DisplacementControl(node.tag, dof_index(node, dof), size)


def _on_limit_point(context: Context) -> Callable[[], None]:
    return partial(context.differs, solving.ARC_AT_A_LIMIT_POINT, "", context.tcl.site)


@command("integrator ArcLength", example="integrator ArcLength 0.01 0.1")
def arc_length(context: Context, s: Positive, alpha: float) -> None:
    """Follow the path of equilibrium in steps of the length s.

    The length is measured over all the displacements, together with alpha times the load factor.
    """
    context.analysis.settings.integrator = ArcLength(s, alpha, _on_limit_point(context))


@command("integrator ArcLength1", example="integrator ArcLength1 0.01 0.1")
def linearized_arc_length(context: Context, s: Positive, alpha: float) -> None:
    """Start each step as ArcLength does, and then make the corrections at right angles to that step."""
    context.analysis.settings.integrator = LinearizedArcLength(s, alpha, _on_limit_point(context))


@command("integrator MinUnbalDispNorm", synonyms={"-determinant": "-det"}, example="integrator MinUnbalDispNorm 0.1")
def minimum_unbalance(
    context: Context,
    step: float,
    iterations: Count = 1,
    least: float | None = None,
    most: float | None = None,
    *,
    det: bool = False,
) -> None:
    """Start each step as LoadControl does. Then adjust the load factor so that each correction is the smallest.

    With -det, the load reverses where the determinant of the tangent changes sign.
    """
    size = StepSize(step, iterations, least, most).after(iterations)
    context.analysis.settings.integrator = MinimumUnbalance(size, det)
    if step < 0:
        context.differs(solving.NEGATIVE_MINIMUM_UNBALANCE)


@command("analysis Static", example="analysis Static")
def static(context: Context, *, noWarnings: bool = False) -> None:
    """Make `analyze n` take n static steps."""
    context.analysis.settings.choose_kind("Static")
