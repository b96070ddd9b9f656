"""The text of `print`, laid out as OpenSees lays it out."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from interpreter.domain.patterns import Loads, MultipleSupport, Pattern, UniformExcitation
from interpreter.elements.base import Element
from interpreter.elements.nodes import Node
from interpreter.elements.wording import spaced
from interpreter.output.printing.model_json import constants, tags_in
from interpreter.output.tables.load_tables import motion_name, scaled_loads
from interpreter.solver.state import State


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
    tag_of = tags_in(state.domain)
    for element in elements:
        batch, row = state.structure.places[element.tag]
        yield from batch.printout(row, flag, tag_of)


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
