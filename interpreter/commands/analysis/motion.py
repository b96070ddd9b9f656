"""Modes, velocities and accelerations: finding them, asking for them, and setting them to start from."""

import sys

from dsl.errors import TclError, nearest, not_supported
from dsl.values import Value, as_number, to_text
from interpreter.commands.diagnostics.differences import dynamics
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command, query
from interpreter.commands.queries.node_queries import at_node, motion_of, one_or_all
from interpreter.declaration.arguments import Count, Dof, Word
from interpreter.elements.nodes import Node, dof_index
from interpreter.solver import results
from interpreter.solver.modal.eigen import TooManyModes, find_modes, stiffness_modes

_SOLVERS = "fullGenLapack genBandArpack symmBandLapack UmfPack SuperLU ProfileSPD generalized frequency"
_EIGEN_WORDS = {*_SOLVERS.lower().split(), "standard", "findlargest"}


def modes_wanted(context: Context, words: tuple[Value, ...]) -> tuple[int, set[str]]:
    """The count and the flags among the words of `eigen`."""
    flags = {to_text(word).lstrip("-").lower().removesuffix("eigen") for word in words if as_number(word) is None}
    counts = [number for word in words if (number := as_number(word)) is not None]
    if len(counts) != 1 or counts[0] < 1 or counts[0] % 1:
        raise TclError("eigen needs the number of modes, 1 or more", "Usage: eigen ?-fullGenLapack? modes")
    if unknown := sorted(flags - _EIGEN_WORDS):
        context.warn(f'eigen has no flag "{unknown[0]}", and ignores it. {nearest(unknown[0], _SOLVERS.split())}')
    return int(counts[0]), flags


@command(
    "eigen",
    shown={"words": "?-genBandArpack|-fullGenLapack|-symmBandLapack? ?-standard? ?-findLargest? n"},
    example="eigen -fullGenLapack 2",
)
def eigen(context: Context, *words: Word) -> Value:
    """Find the n lowest modes of vibration, and return their eigenvalues ω².

    The modes are those of the present tangent stiffness. The flag of any OpenSees solver is accepted. -findLargest
    gives the highest modes instead. -standard gives the eigenvalues of the stiffness matrix alone.

    Each mode shape is scaled to a modal mass of 1, and its largest translation is positive.
    """
    count, flags = modes_wanted(context, words)
    context.traps.before_analysis()
    context.analysis.settings.prepare_for_modes()
    context.survey("modes")
    state, find = context.state, stiffness_modes if "standard" in flags else find_modes
    if not flags & {"standard", "fullgenlapack"}:
        for met in dynamics.tied_members_with_mass(context.domain, context.analysis.settings):
            context.differs(*met)
    missing = 0
    try:
        state.modes = find(state.system, count, "findlargest" in flags)
    except TooManyModes as error:
        if "fullgenlapack" in flags and error.available:
            context.warn(f"{error.message}. The rest are given as {sys.float_info.max:.2g}. {error.hint}")
            state.modes, missing = find(state.system, error.available), min(count - error.available, 10_000)
        elif context.program == "the executable":
            context.warn(f"{error.message}, so `eigen` returns nothing, as in OpenSees. {error.hint}")
            return ""
        else:
            raise
    if state.modes.asymmetry > 1e-5 and "fullgenlapack" not in flags:
        context.differs(dynamics.UNSYMMETRIC_MODES)
    state.edits += 1
    context.analysis.settings.begin(context.domain)
    if state.modes.eigenvalues[0] < 0:
        context.warn("an eigenvalue is negative: in its present state the structure is unstable")
    return [*state.modes.eigenvalues.tolist(), *[sys.float_info.max] * missing]


@command("nodeEigenvector", example="eigen 2; nodeEigenvector 3 1 1")
def node_eigenvector(context: Context, node: Node, mode: Count, dof: Dof | None = None) -> Value:
    """A node's displacements in one mode, or one of them."""
    return at_node(context, node, results.mode_shape(context.state, mode), dof)


def _declare_query(spelling: str, name: str) -> None:
    def answer(context: Context, node: Node, dof: Dof | None = None) -> Value:
        return motion_of(context, node, name, dof)

    answer.__doc__ = f"A node's {name} in each degree of freedom, or in one."
    query(spelling, example=f"{spelling} 3 1")(answer)


def _declare_assignment(spelling: str, name: str) -> None:
    def assign(context: Context, node: Node, dof: Dof, value: float, *, commit: bool = False) -> None:
        number = context.state.structure.dofs.first[node.tag] + dof_index(node, dof)
        if value != getattr(context.state.structure, name).committed[number]:
            if commit:
                context.differs_unless_edited(dynamics.MOTION_IN_MID_ANALYSIS)
            else:
                context.differs(dynamics.MOTION_WITHOUT_COMMIT)
        context.state.set_motion(name, number, value)
        context.analysis.baseline = None

    assign.__doc__ = f"Set a node's {name} for the start of the next step. -commit is not needed."
    command(spelling, example=f"{spelling} 3 1 0.01 -commit")(assign)


_declare_query("nodeVel", "velocity")
_declare_query("nodeAccel", "acceleration")
_declare_assignment("setNodeDisp", "displacement")
_declare_assignment("setNodeVel", "velocity")
_declare_assignment("setNodeAccel", "acceleration")


@command("nodeResponse", example="nodeResponse 3 1 1")
def node_response(context: Context, node: Node, dof: Dof, kind: Count) -> Value:
    """Return one result of a node. kind is 1 for displacement, 2 velocity, 3 acceleration, 6 reaction or 7 load."""
    state = context.state
    if kind in (1, 2, 3):
        name = ("displacement", "velocity", "acceleration")[kind - 1]
        return one_or_all(node, results.node_motion(state, node, name), dof)
    if kind not in (6, 7):
        raise not_supported(f"nodeResponse of kind {kind}", word=3)
    return at_node(context, node, state.node_reactions if kind == 6 else state.structure.external, dof)
