"""The text of `print`, laid out as OpenSees lays it out."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from interpreter.domain.patterns import Loads, MultipleSupport, Pattern, UniformExcitation
from interpreter.elements.base import Element
from interpreter.elements.continuum.plane import PlaneBatch
from interpreter.elements.continuum.std_brick import BrickBatch
from interpreter.elements.frame.elastic_beam_column import ElasticFrame
from interpreter.elements.frame.frame import Frame, FrameBatch
from interpreter.elements.link.zero_length import ZeroLengthBatch
from interpreter.elements.nodes import BEAM, GRID, PLANE_FRAME, SPACE_FRAME, Node
from interpreter.elements.truss.truss import TrussBatch
from interpreter.output.printing.model_json import constants, release_code, tag_of
from interpreter.output.tables.load_tables import motion_name, scaled_loads
from interpreter.solver.state import State

# The names of a frame's end forces, and their order among its local forces.
_END_FORCES = {
    PLANE_FRAME: ("P V M", [0, 1, 2]),
    SPACE_FRAME: ("P Mz Vy My Vz T", [0, 5, 1, 4, 2, 3]),
    BEAM: ("V M", [0, 1]),
    GRID: ("V T M", [0, 1, 2]),
}


def spaced(values: Iterable[float]) -> str:
    return "".join(f"{value + 0.0:g} " for value in values)


def _joined(nodes: Iterable[Node]) -> str:
    return "".join(f"{node.tag} " for node in nodes)


def node_lines(state: State, nodes: Sequence[Node], flag: int) -> Iterator[str]:
    """Flag 1 gives only the tag and the displacements."""
    structure = state.structure
    for node in nodes:
        dofs = structure.dofs.of_node(node)
        moved = spaced(structure.displacement.trial[dofs])
        if flag == 1:
            yield f"{node.tag}  {moved}"
            continue
        yield f"\n Node: {node.tag}\n\tCoordinates  : {spaced(node.coordinates)}\n\tDisps: {moved}"
        if state.is_analysed:
            yield f"\t unbalanced Load: {spaced(structure.external[dofs])}"
        if node.tag in state.domain.masses:
            yield "\tMass : "
            yield from map(spaced, np.diag(state.domain.masses[node.tag]))
            yield ""
        if state.is_analysed:
            yield f"\tID : {''.join(f'{number} ' for number in state.system.constraints.unknown_of[dofs])}"
        yield ""


def element_lines(state: State, elements: Sequence[Element], flag: int) -> Iterator[str]:
    """Flag 1 gives a bar or a spring one line: its tag, strain and force."""
    for element in elements:
        batch, row = state.structure.places[element.tag]
        if isinstance(batch, TrussBatch):
            yield from _truss(batch, row, flag)
        elif isinstance(batch, ZeroLengthBatch):
            yield from _springs(batch, row, flag)
        elif isinstance(batch, FrameBatch) and isinstance(element, Frame):
            yield from _frame(state, element, batch, row)
        elif isinstance(batch, PlaneBatch):
            yield from _plane(batch, row)
        elif isinstance(batch, BrickBatch):
            yield from _brick(batch, row)
        else:
            yield f"\n{element.class_name}: {element.tag}\n\tConnected Nodes: {_joined(element.nodes)}"
            yield from (f"\t{name}: {value:g}" for name, value in element.properties().items())
            yield f"\tResisting Force: {spaced(batch.forces[row])}"


def _two_node_heading(element: Element) -> str:
    i, j = element.nodes
    return f"Element: {element.tag} type: {element.class_name}  iNode: {i.tag} jNode: {j.tag}"


def _truss(batch: TrussBatch, row: int, flag: int) -> Iterator[str]:
    bar, strain, force = batch.elements[row], batch.strain[row] + 0.0, batch.axial_force[row] + 0.0
    if flag == 1:
        yield f"{bar.tag}  {strain:g}  {force:g}"
        return
    yield f"{_two_node_heading(bar)} Area: {bar.area:g} Mass/Length: {bar.mass:g} cMass: {bar.consistent_mass:d} "
    yield f"\t strain: {strain:g} axial load: {force:g} "
    yield f"\t unbalanced load: {spaced(batch.forces[row])}"
    yield f"\t Material: {bar.material.kind} tag: {bar.material.tag} {_constants(bar.material)}"


def _springs(batch: ZeroLengthBatch, row: int, flag: int) -> Iterator[str]:
    element, deformations, forces = batch.elements[row], batch.deformations[row], batch.basic_forces[row]
    if flag == 1:
        yield f"{element.tag}  {spaced(deformations)} {spaced(forces)}"
        return
    yield _two_node_heading(element)
    for law, direction in zip(element.materials, element.acts_in, strict=True):
        yield f"\tMaterial1d, tag: {law.tag}, dir: {direction}\n\t\t{law.kind} {_constants(law)}"
    yield f"\tdeformation: {spaced(deformations)}force: {spaced(forces)}"


def _frame(state: State, element: Frame, batch: FrameBatch[Any], row: int) -> Iterator[str]:
    yield f"\n{element.class_name}: {element.tag}\n\tConnected Nodes: {_joined(element.nodes)}"
    if (tag := tag_of(element.transformation, state.domain.transformations)) is not None:
        yield f"\tCoordTransf: {tag}"
    yield f"\tmass density:  {element.mass:g}, cMass: {element.consistent_mass:d}"
    if isinstance(element, ElasticFrame) and batch.directions == SPACE_FRAME:
        yield f"\trelease about z:  {release_code(element.springs_z)}"
        yield f"\trelease about y:  {release_code(element.springs_y)}"
    elif isinstance(element, ElasticFrame):
        yield f"\trelease code:  {release_code(element.springs_y if batch.directions == GRID else element.springs_z)}"
    names, order = _END_FORCES.get(batch.directions, ("P", [0]))
    for end, forces in enumerate(batch.local_forces(np.array([row])).reshape(2, -1), 1):
        yield f"\tEnd {end} Forces ({names}): {spaced(forces[order]).rstrip()}"


def _plane(batch: PlaneBatch, row: int) -> Iterator[str]:
    element = batch.elements[row]
    yield f"\n{element.class_name}, element id:  {element.tag}\n\tConnected external nodes:  {_joined(element.nodes)}"
    yield f"\tthickness:  {element.thickness:g}\n\tsurface pressure:  {element.pressure:g}"
    yield f"\tmass density:  {element.density:g}\n\tbody forces:  {spaced(element.body_force).rstrip()}"
    yield "\tStress (xx yy xy)"
    yield from (f"\t\tGauss point {number}: {spaced(at)}" for number, at in enumerate(batch.stresses[row], 1))


def _brick(batch: BrickBatch, row: int) -> Iterator[str]:
    element = batch.elements[row]
    yield f"Standard Eight Node Brick \nElement Number: {element.tag}\nNodes: {_joined(element.nodes)}"
    yield f"Material Information : \n {_constants(element.material)}"
    yield f"Body Forces: {spaced(element.body_force).rstrip()}"
    yield f"Resisting Force (no inertia): {spaced(batch.forces[row])}"


def _constants(record: object) -> str:
    return " ".join(f"{name}: {spaced(np.ravel(value)).rstrip()}" for name, value in constants(record).items())


def domain_lines(state: State, flag: int) -> Iterator[str]:
    domain = state.domain
    yield f"Current Domain Information\n\tCurrent Time: {state.time:g}\n\tCommitted Time: {state.time:g}"
    yield f"NODE DATA: NumNodes: {len(domain.nodes)}"
    yield from node_lines(state, [domain.nodes[tag] for tag in sorted(domain.nodes)], flag)
    yield f"ELEMENT DATA: NumEle: {len(domain.elements)}"
    yield from element_lines(state, [domain.elements[tag] for tag in sorted(domain.elements)], flag)
    yield f"\nSP_Constraints: numConstraints: {len(domain.supports)}\n"
    for number, ((tag, dof), angle) in enumerate(domain.supports.items()):
        turned = f" angle: {angle:g}" if angle else ""
        yield f"SP_Constraint: {number}\t Node: {tag} DOF: {dof + 1} ref value: 0{turned}"
    yield f"\nMP_Constraints: numConstraints: {len(domain.ties)}\n"
    for number, tie in enumerate(domain.ties):
        terms = " ".join(f"{factor:+g} (Node: {tag} DOF: {dof + 1})" for tag, dof, factor in tie.terms)
        yield f"MP_Constraint: {number}\t {tie.command}: {terms} = 0"
    yield f"\nLOAD PATTERNS: numPatterns: {len(domain.patterns)}"
    for key, pattern in domain.patterns.items():
        yield f"\nLoad Pattern: {key if isinstance(key, int) else 'implicit'}\n  Scale Factor: {pattern.scale:g}"
        yield from _series_lines(pattern)
        yield from _load_lines(scaled_loads(pattern))
        if pattern.constant_loads:
            yield "  Not scaled by the series:"
            yield from _load_lines(pattern.constant_loads)
    for name, loads in domain.cases.items():
        yield f"\nLoad Case: {name}"
        yield from _load_lines(loads)


def _series_lines(pattern: Pattern) -> Iterator[str]:
    if isinstance(pattern, UniformExcitation):
        yield f"UniformExcitation: DOF: {pattern.dof + 1} {motion_name(pattern.motion)}"
    elif isinstance(pattern, MultipleSupport):
        for tag, dof, _ in pattern.loads.settlements:
            yield f"ImposedMotion: Node: {tag} DOF: {dof + 1} {motion_name(pattern.imposed[tag, dof])}"
    else:
        yield f"{pattern.series.type_name} Series: {_constants(pattern.series)}"


def _load_lines(loads: Loads) -> Iterator[str]:
    yield "  Nodal Loads: "
    yield from (f"Nodal Load: {tag} load : {spaced(forces)}" for tag, forces in loads.nodal)
    yield "  Elemental Loads: "
    yield from (f"Element: {tag} {load.name} {_constants(load)}" for tag, load in loads.on_elements)
    yield "  Single Point Constraints: "
    yield from (f"SP_Constraint: Node: {tag} DOF: {dof + 1} ref value: {to:g}" for tag, dof, to in loads.settlements)
