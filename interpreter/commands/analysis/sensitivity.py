"""The derivatives of results with respect to the parameters."""

from collections.abc import Callable
from functools import partial

import numpy as np

from dsl.errors import TclError, not_supported
from interpreter.commands.diagnostics.differences import solving
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command, query
from interpreter.commands.loads.patterns import pattern_of
from interpreter.commands.model.parameter_targets import Coordinate, Load, Target
from interpreter.commands.model.parameters import Parameter
from interpreter.declaration.arguments import Count, Dof, Tag
from interpreter.domain.model import Domain
from interpreter.elements.base import Element
from interpreter.elements.nodes import Node, dof_index
from interpreter.elements.parameters.paths import Search
from interpreter.solver.integrators.static import DisplacementControl
from interpreter.solver.results import node_motion
from interpreter.solver.sensitivity import Raising, Sensitivities
from interpreter.solver.state import State

# Of a parameter's size. The errors of the difference and of round-off are then both near this share.
_CHANGE = 1e-6
_EXAMPLE = "parameter 1 element 1 E; sensitivityAlgorithm -computeAtEachStep; analysis Static; analyze 1;"


def _usual_size(context: Context, target: Target) -> float:
    """A coordinate or a load can be 0, or tiny beside the others."""
    if isinstance(target, Coordinate):
        return context.state.structure.dofs.extent
    if isinstance(target, Load) and target.kind == "nodal":
        return max(abs(force) for each in context.domain.all_loads() for load in each.nodal for force in load.forces)
    return 0.0


def _raise(context: Context, tag: int, domain: Domain) -> float:
    """Each of the parameter's constants is raised from its own value."""
    parameter: Parameter = domain.parameters[tag]
    search = Search(context, is_analysed=False)
    others = [each for each in parameter.others if not each.is_result and each.exists_in(domain)]
    sizes = [abs(parameter.value), *(_usual_size(context, each) for each in others)]
    change = _CHANGE * (max(sizes) or 1.0)
    for own, serial, path in dict.fromkeys(parameter.in_elements):
        element = domain.elements.get(own)
        if element and element.serial == serial and (found := search.find(element, path)):
            if not found.is_uniform:
                cause = f"the sensitivity to parameter {tag}, whose constants in element {own} have different values,"
                raise not_supported(cause, "Name one material in its path, such as: material 1 E")
            domain.elements[own] = found.changed(found.value + change)
    for target in others:
        target.write(domain, target.read(context) + change)
    domain.changed(structure=True)
    return change


@command(
    "sensitivityAlgorithm",
    synonyms={"-compuateByCommand": "-computeByCommand"},
    example="sensitivityAlgorithm -computeAtEachStep",
)
def sensitivity_algorithm(
    context: Context, *, compute_at_each_step: bool = False, compute_by_command: bool = False
) -> None:
    """From the next step on, find the derivatives of the results with respect to every `parameter`.

    They are finite differences, good to about five digits, so each parameter costs one more analysis.
    Both options find them at each step. In statics the integrator must be LoadControl or DisplacementControl.
    """

    def raisings() -> dict[int, Raising]:
        return {tag: partial(_raise, context, tag) for tag in context.domain.parameters}

    analysis = context.analysis
    if not analysis.sensitivities:
        context.differs(solving.SENSITIVITY_OF_ANY_TYPE)
        analysis.sensitivities = Sensitivities(analysis, raisings)


@command("computeGradients", example=f"{_EXAMPLE} computeGradients")
def compute_gradients(context: Context) -> None:
    """Accepted after `sensitivityAlgorithm`, which keeps the derivatives up to date."""
    if not context.analysis.sensitivities:
        raise TclError("there is no sensitivityAlgorithm", "Give it before `analyze`.")


def _derivative(context: Context, parameter: int, read: Callable[[State], float]) -> float:
    analysis, targets = context.analysis, context.domain.parameters[parameter].others
    found = analysis.sensitivities.derivative(parameter, read) if analysis.sensitivities else None
    if found is None and context.state.is_analysed and analysis.takes_steps:
        context.warn(f"this is 0, since no step has followed both `sensitivityAlgorithm` and parameter {parameter}")
    if found is not None:
        loads = (each for each in targets if isinstance(each, Load) and each.kind == "nodal")
        if any(abs(context.state.factor_of(each.pattern) - 1) > 1e-9 for each in loads):
            context.differs(solving.SENSITIVITY_TO_A_LOAD)
        if analysis.settings.kind == "Static" and isinstance(analysis.settings.integrator, DisplacementControl):
            context.differs(solving.SENSITIVITY_UNDER_DISPLACEMENT_CONTROL)
    return (found or 0.0) + 0.0


def _declare_of_motion(name: str, motion: str) -> None:
    def answer(context: Context, node: Node, dof: Dof, parameter: Tag) -> float:
        index = dof_index(node, dof)
        return _derivative(context, parameter, lambda state: float(node_motion(state, node, motion)[index]))

    answer.__doc__ = f"The derivative of a node's {motion} with respect to a parameter."
    query(name, example=f"{_EXAMPLE} {name} 2 1 1")(answer)


_declare_of_motion("sensNodeDisp", "displacement")
_declare_of_motion("sensNodeVel", "velocity")
_declare_of_motion("sensNodeAccel", "acceleration")


@query("sensNodePressure", example=f"{_EXAMPLE} sensNodePressure 2 1")
def of_pressure(context: Context, node: Node, parameter: Tag) -> float:
    """0, as `nodePressure` is."""
    return 0.0


@query("sensLambda", example=f"{_EXAMPLE} sensLambda 1 1")
def of_load_factor(context: Context, pattern: Tag, parameter: Tag) -> float:
    """The derivative of a pattern's factor with respect to a parameter, under DisplacementControl."""
    pattern_of(context, pattern)
    return _derivative(context, parameter, lambda state: state.factor_of(pattern))


@query("sensSectionForce", example=f"element dispBeamColumn 9 1 3 3 1 1; {_EXAMPLE} sensSectionForce 9 1 2 1")
def of_section_force(context: Context, element: Element, station: Count, number: Count, parameter: Tag) -> float:
    """The derivative of one of a section's resultants with respect to a parameter."""

    def read(state: State) -> float:
        batch, row = state.structure.places.get(element.tag) or context.state.structure.places[element.tag]
        found = batch.response(np.array([row]), ["section", str(station), "force"])
        if found is None or number > len(found.names):
            raise TclError(f"element {element.tag} has no resultant {number} in a section {station}")
        return float(found.read()[0, number - 1])

    return _derivative(context, parameter, read)


@query("sensSectionForce", example=f"node 9 0 3; element zeroLengthSection 9 2 9 1; {_EXAMPLE} sensSectionForce 9 2 1")
def of_only_section_force(context: Context, element: Element, number: Count, parameter: Tag) -> float:
    """The same, for an element with one section."""
    return of_section_force(context, element, 1, number, parameter)
