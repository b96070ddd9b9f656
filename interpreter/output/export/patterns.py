"""Patterns and their loads."""

from __future__ import annotations

import numpy as np

from interpreter.declaration.exporter import Level, option
from interpreter.domain.patterns import AppliedLoad, Loads, MultipleSupport, UniformExcitation
from interpreter.domain.rates import Acceleration
from interpreter.domain.series import Constant, TimeSeries
from interpreter.elements.members.load_words import is_self_straining, write_for_kingpost
from interpreter.output.export.load_plan import LoadPlan, Planned
from interpreter.output.export.script import Script, dof_number, spread
from interpreter.output.export.series import is_unlike_opensees, motion_words, series_tag
from interpreter.solver.equations.loading import Loading, LoadSet
from interpreter.solver.equations.structure import Structure


def write_pattern(script: Script, planned: Planned, plan: LoadPlan, structure: Structure) -> None:
    tag, pattern = planned.tag, planned.pattern
    script.lines += [planned.comment] if planned.comment else []
    if isinstance(pattern, UniformExcitation):
        _uniform_excitation(script, tag, pattern)
    elif isinstance(pattern, MultipleSupport):
        _multiple_support(script, tag, pattern, plan)
    else:
        _check_series(script, tag, [pattern.series])
        series = series_tag(script, pattern.series)
        with script.block("pattern", "Plain", tag, series, *option("-fact", pattern.scale, 1)):
            for node, forces in pattern.loads.nodal:
                script.call("load", node, *spread(script.domain.nodes[node], forces))
            _element_loads(script, pattern.loads.on_elements, structure)
            for (node, dof), (owner, value) in plan.settlements.items():
                if owner == tag:
                    script.call("sp", node, dof_number(script.domain.nodes[node], dof), value)


def _check_series(script: Script, tag: int, records: list[TimeSeries]) -> None:
    if any(map(is_unlike_opensees, records)):
        script.remark(Level.GAP, "OpenSees takes a Trig series with a -zeroShift above its factor as 0", "pattern", tag)


def _element_loads(script: Script, loads: list[AppliedLoad], structure: Structure) -> None:
    to_nodes = []
    for applied in loads:
        element, load = script.domain.elements[applied.element], applied.load
        if element.export_load(script, load):
            continue
        if is_self_straining(load):
            write_for_kingpost(script, element, load)
        else:
            to_nodes.append(applied)
    if not to_nodes:
        return
    for element_tag, name in dict.fromkeys((tag, load.name) for tag, load in to_nodes):
        text = f"a {name} load is put on the nodes, so `eleForce` leaves that load out"
        script.remark(Level.NOTE, text, "element", element_tag)
    load_set = LoadSet(None, Constant(), Loads(on_elements=to_nodes), script.domain.revision)
    forces, dofs = Loading(structure, [load_set]).equivalent_loads([1.0]), structure.dofs
    for node in (dofs.nodes[number] for number in np.unique(dofs.node_of[forces != 0])):
        script.call("load", node.tag, *spread(node, forces[dofs.of_node(node)].tolist()))


def _uniform_excitation(script: Script, tag: int, pattern: UniformExcitation) -> None:
    given = pattern.motion.given
    _check_series(script, tag, [*given.values()])
    if isinstance(found := pattern.motion.acceleration, Acceleration) and not found.is_as_in_opensees:
        text = "OpenSees finds the acceleration from -vel or -disp only for a smooth, even Path. Give -accel"
        script.remark(Level.LOST if pattern.loads else Level.GAP, text, "pattern", tag)
    shaken = [node for node in script.domain.nodes.values() if pattern.dof < len(node.directions)]
    dof = dof_number(shaken[0], pattern.dof) if shaken else pattern.dof + 1
    motion = motion_words(script, pattern.motion)
    script.call("pattern", "UniformExcitation", tag, dof, *motion, *option("-fact", pattern.scale, 1))


def _multiple_support(script: Script, tag: int, pattern: MultipleSupport, plan: LoadPlan) -> None:
    sums = {number: [*motion.plain_parts()] for number, motion in pattern.motions.items()}
    plain = {id(part): part for parts in sums.values() for _, part in parts}
    _check_series(script, tag, [record for part in plain.values() for record in part.given.values()])
    # A time series must be defined outside the pattern.
    words = {key: motion_words(script, part) for key, part in plain.items()}
    numbers = {id(motion): number for number, motion in pattern.motions.items()}
    with script.block("pattern", "MultipleSupport", tag):
        for key in plain:
            script.call("groundMotion", numbers.setdefault(key, max(numbers.values()) + 1), "Plain", *words[key])
        for number, parts in sums.items():
            if id(pattern.motions[number]) not in plain:
                factors, tags = zip(*((factor, numbers[id(part)]) for factor, part in parts), strict=True)
                script.call("groundMotion", number, "Interpolated", *tags, "-fact", *factors)
        for (node, dof), motion in pattern.imposed.items():
            if plan.settlements.get((node, dof), (None,))[0] == tag:
                script.call("imposedMotion", node, dof_number(script.domain.nodes[node], dof), numbers[id(motion)])
