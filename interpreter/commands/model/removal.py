"""Taking things out of the model. As in OpenSees, what is not there is passed over, though with a warning."""

from collections.abc import Mapping, Sequence
from typing import Any

from interpreter.commands.diagnostics.differences.loads import met_by_removal
from interpreter.commands.diagnostics.differences.words import LOWER_CASE_REMOVAL, SUPPORT_BY_ONE_NUMBER
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command
from interpreter.declaration.arguments import PositiveDof, Tag
from interpreter.domain.patterns import AppliedLoad
from interpreter.elements.nodes import dof_number
from interpreter.elements.spring_support import without_springs


def _exists(context: Context, noun: str, tag: int, known: Mapping[Any, object] | set[int]) -> bool:
    if tag not in known:
        context.warn(f"there is no {noun} {tag} to remove")
    return tag in known


@command("remove element", aliases=("ele",), example="remove element 2")
def element(context: Context, tag: Tag) -> None:
    """Remove an element, and the loads on it."""
    if _exists(context, "element", tag, context.domain.elements):
        context.domain.remove_element(tag)


@command("remove node", example="node 9 5 5; remove node 9")
def node(context: Context, tag: Tag) -> None:
    """Remove a node that no element uses, with its supports, constraints and loads."""
    if _exists(context, "node", tag, context.domain.nodes):
        context.domain.remove_node(tag)


@command(
    "remove loadPattern",
    aliases=("pattern",),
    differences={"loadpattern": LOWER_CASE_REMOVAL},
    example="remove loadPattern 1",
)
def load_pattern(context: Context, tag: Tag) -> None:
    """Remove a pattern and its loads."""
    if _exists(context, "pattern", tag, context.domain.patterns):
        pattern = context.domain.patterns.pop(tag)
        context.domain.changed(
            loads=True, structure=bool(pattern.loads.settlements + pattern.constant_loads.settlements)
        )
        _note_loads_that_stay_in_opensees(context, pattern.loads.on_elements + pattern.constant_loads.on_elements)


def _note_loads_that_stay_in_opensees(context: Context, removed: Sequence[AppliedLoad]) -> None:
    domain = context.domain
    met = [(each, found) for each in removed for found in met_by_removal(domain.elements[each.element], each.load)]
    if met:
        left = {(each.element, each.load.name) for loads in domain.all_loads() for each in loads.on_elements}
        tags = {found: each.element for each, found in reversed(met) if (each.element, each.load.name) not in left}
        for difference, tag in tags.items():
            context.differs(difference, f"element {tag}")


@command("remove loads", extension=True, example="remove loads")
def loads(context: Context) -> None:
    """Remove every pattern, and the loads that were given outside any. Load cases stay."""
    context.domain.patterns.clear()
    context.domain.changed(structure=True)


@command("remove timeSeries", example="timeSeries Linear 9; remove timeSeries 9")
def time_series(context: Context, tag: Tag) -> None:
    """Remove a time series, so that its tag can be used again. Patterns that already use it keep it."""
    if _exists(context, "timeSeries", tag, context.domain.series):
        del context.domain.series[tag]
        context.domain.changed()


@command("remove sp", aliases=("SPconstraint",), example="remove sp 1 3")
def support(context: Context, node: Tag, dof: PositiveDof | None = None, pattern: Tag | None = None) -> None:
    """Free one fixed degree of freedom of a node, or all of them if no dof is given.

    With the tag of a pattern, it removes that pattern's `sp` instead. Without one, it also removes an `sp` that was
    given outside any pattern.
    """
    domain, removed = context.domain, False
    if dof is None:
        context.differs(SUPPORT_BY_ONE_NUMBER)
    elif node in domain.nodes:
        dof = dof_number(domain.nodes[node].directions, dof, f"node {node}")

    def matches(tag: int, index: int) -> bool:
        return tag == node and (dof is None or index == dof - 1)

    for key in [key for key in domain.supports if matches(*key) and pattern is None]:
        del domain.supports[key]
        removed = True
    if pattern is None and (springs := without_springs(domain.spring_supports, matches)) != domain.spring_supports:
        domain.spring_supports, removed = springs, True
    for name, owner in domain.patterns.items():
        for held in (owner.loads, owner.constant_loads):
            if name == pattern or (pattern is None and isinstance(name, str)):
                kept = [s for s in held.settlements if not matches(s.node, s.dof)]
                removed |= len(kept) < len(held.settlements)
                held.settlements = kept
    if removed:
        domain.changed(structure=True)
    else:
        context.warn(f"node {node} has no such support to remove")


@command("remove mp", aliases=("MPconstraint",), example="equalDOF 2 3 1; remove mp 3")
def ties(context: Context, constrained: Tag) -> None:
    """Remove the constraints, such as `equalDOF`, that tie this node to other nodes."""
    domain = context.domain
    if _exists(context, "constraint on node", constrained, {tie.constrained for tie in domain.ties}):
        domain.ties = [tie for tie in domain.ties if tie.constrained != constrained]
        domain.changed(structure=True)


@command("remove recorders", example="remove recorders")
def recorders(context: Context) -> None:
    """Close all recorders, so that their files are complete."""
    context.close_recorders()


@command(
    "remove recorder", example="set r [recorder Node -file tip.out -node 3 -dof 1 disp]; record; remove recorder $r"
)
def recorder(context: Context, tag: Tag) -> None:
    """Close one recorder, by the tag that `recorder` returned."""
    if _exists(context, "recorder", tag, context.recorders):
        context.close_recorders([tag])
