"""`show`: the model and its results as tables. Their builders are imported on need, to keep the start quick."""

from collections.abc import Sequence
from typing import Literal

from dsl.errors import TclError, nearest
from dsl.values import to_text
from interpreter.commands.analysis.envelopes import OVER, Over, envelope_of
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command, family
from interpreter.commands.output.presenting import FILES, Output, analysed, of_last_analysis, present, tags_in
from interpreter.declaration.arguments import Script
from interpreter.output.tables.scales import Scales
from interpreter.output.tables.table import Table
from interpreter.solver.state import State

Axis = Literal["x", "y", "z"]


def show_results(context: Context, state: State) -> None:
    present(context, of_last_analysis(state, _all_results(state, Output())), Output())


def _all_results(state: State, output: Output) -> list[Table]:
    from interpreter.output.tables import node_tables, stress_tables

    scales = Scales(state)
    tables = node_tables.displacements(state, scales) + _reactions(state, scales, ())
    return tables + _forces(state, scales, (), output) + stress_tables.stresses(state, scales)


def _reactions(state: State, scales: Scales, tags: Sequence[int]) -> list[Table]:
    from interpreter.output.tables import node_tables

    check = [] if tags or state.is_outdated else [node_tables.equilibrium(state, scales)]
    return node_tables.reactions(state, scales, tags) + check


def _forces(
    state: State, scales: Scales, tags: Sequence[int], output: Output, smooth: bool = False, along: Axis | None = None
) -> list[Table]:
    from interpreter.output.tables import element_tables, field_tables, member_tables

    tables = member_tables.forces(state, scales, tags, output.is_complete) + element_tables.springs(state, scales, tags)
    return tables + field_tables.shell_forces(state, scales, tags, smooth, along)


def _present_results(context: Context, tables: Sequence[Table], output: Output, tags: Sequence[int]) -> None:
    if output.saves and context.state.is_outdated:
        context.warn("the model has been edited since it was analysed, so the saved results are out of date")
    present(context, of_last_analysis(context.state, tables), output, named=bool(tags))


def _nothing(title: str, reason: str) -> list[Table]:
    return [Table(title, [], [], [reason])]


@command("show", extension=True, shown=FILES | {"what": ""}, example="show")
def show(context: Context, *what: Script, output: Output) -> None:
    """Print tables of the model, or of its results if it has been analysed.

    A long table shows only its extremes, unless -all is given. -csv and -json save every row to a file instead, with
    all its digits.
    """
    if what:
        name, subjects = to_text(what[0]), family("show").types
        hint = f"{nearest(name, subjects)} It has: {', '.join(subjects)}.".strip()
        raise TclError(f'show has no subject "{name[:60]}"', hint, near=name)
    if context.state.is_analysed:
        _present_results(context, _all_results(context.state, output), output, ())
    else:
        show_model(context, output=output)


@command("show model", extension=True, shown=FILES, example="show model")
def show_model(context: Context, *, output: Output) -> None:
    """The whole model: its nodes, supports, ties, elements and loads."""
    from interpreter.output.tables import load_tables, model_tables

    domain = context.domain
    tables = [model_tables.overview(domain), *model_tables.nodes(domain), *model_tables.ties(domain)]
    present(context, [*tables, *model_tables.elements(domain), *load_tables.loads(context.state)], output)


@command("show materials", aliases=("sections",), extension=True, shown=FILES, example="show materials")
def show_materials(context: Context, *, output: Output) -> None:
    """The materials and sections, with their arguments by name."""
    from interpreter.output.tables.material_tables import materials_and_sections

    present(context, materials_and_sections(context.domain) or _nothing("Materials", "There are none."), output)


@command("show nodes", aliases=("node",), extension=True, shown=FILES, example="show nodes")
def show_nodes(context: Context, *tag: Script, output: Output) -> None:
    """The coordinates, supports and masses of all nodes, or of some."""
    from interpreter.output.tables import model_tables

    tables = model_tables.nodes(context.domain, tags_in(tag, context.domain.nodes))
    present(context, tables or _nothing("Nodes", "There are none."), output, named=bool(tag))


@command("show elements", aliases=("element", "ele"), extension=True, shown=FILES, example="show elements")
def show_elements(context: Context, *tag: Script, output: Output) -> None:
    """The nodes, lengths and properties of all elements, or of some."""
    from interpreter.output.tables import model_tables

    tables = model_tables.elements(context.domain, tags_in(tag, context.domain.elements))
    present(context, tables or _nothing("Elements", "There are none."), output, named=bool(tag))


@command("show loads", aliases=("load",), extension=True, shown=FILES, example="show loads dead")
def show_loads(context: Context, *name: str, output: Output) -> None:
    """The loads and settlements of all patterns, cases and combinations, or of those named."""
    from interpreter.output.tables import load_tables

    present(context, load_tables.loads(context.state, name) or _nothing("Loads", "There are none."), output)


@command(
    "show displacements",
    aliases=("displacement", "disp"),
    extension=True,
    shown=FILES,
    example="show displacements 2 3",
)
def show_displacements(context: Context, *node: Script, output: Output) -> None:
    """The displacements of all nodes, or of some, in global axes."""
    from interpreter.output.tables import node_tables

    tags, state = tags_in(node, context.domain.nodes), analysed(context)
    _present_results(context, node_tables.displacements(state, Scales(state), tags), output, tags)


@command("show reactions", aliases=("reaction",), extension=True, shown=FILES, example="show reactions")
def show_reactions(context: Context, *node: Script, output: Output) -> None:
    """What the supports exert on the structure, with a check that it balances the loads."""
    tags, state = tags_in(node, context.domain.nodes), analysed(context)
    _present_results(context, _reactions(state, Scales(state), tags), output, tags)


@command("show forces", aliases=("force",), extension=True, shown=FILES, example="show forces 2")
def show_forces(
    context: Context, *element: Script, smooth: bool = False, along: Axis | None = None, output: Output
) -> None:
    """The forces in members, springs and shells.

    For members, it gives the forces at the ends and their extremes. For the members that you name, it also gives the
    forces at points along them.

    A shell has membrane forces, moments and shears at its integration points, or with -smooth at its nodes. They are in
    its local axes, unless -along gives a global axis to use as x.
    """
    tags, state = tags_in(element, context.domain.elements), analysed(context)
    none = _nothing("Forces", "Only members, springs and shells have them. For solids: show stresses")
    _present_results(context, _forces(state, Scales(state), tags, output, smooth, along) or none, output, tags)


@command("show deflections", aliases=("deflection",), extension=True, shown=FILES, example="show deflections")
def show_deflections(context: Context, *element: Script, output: Output) -> None:
    """The extreme displacements along members, in their own axes, and stations along the members named."""
    from interpreter.output.tables import member_tables

    tags, state = tags_in(element, context.domain.elements), analysed(context)
    tables = member_tables.deflections(state, Scales(state), tags, output.is_complete)
    none = _nothing("Deflections", "Only members have them. For nodes: show displacements")
    _present_results(context, tables or none, output, tags)


@command("show stresses", aliases=("stress",), extension=True, shown=FILES, example="show stresses")
def show_stresses(
    context: Context, *element: Script, smooth: bool = False, along: Axis | None = None, output: Output
) -> None:
    """The stresses in solids, at the faces of shells and in bars, with principal and von Mises stresses.

    A material that can yield also has its plastic strain. The values are at the integration points, or with -smooth at
    the nodes. A shell's stresses are in its local axes, unless -along gives a global axis to use as x.

    For members that have a -shape, it gives the extremes of the normal stress. For the members that you name, it also
    gives the stress at points along them.
    """
    from interpreter.output.tables import element_tables, member_stresses, stress_tables

    tags, state = tags_in(element, context.domain.elements), analysed(context)
    scales = Scales(state)
    tables = stress_tables.stresses(state, scales, tags, smooth, along)
    tables += element_tables.bar_stresses(state, scales, tags)
    tables += member_stresses.member_stresses(state, scales, tags, output.is_complete)
    none = _nothing(
        "Stresses", "Only solids, shells, bars and members with a -shape have them. For other members: show forces"
    )
    _present_results(context, tables or none, output, tags)


@command("show envelope", extension=True, shown=FILES | OVER, example="show envelope forces 2")
def show_envelope(
    context: Context,
    what: Literal["displacements", "reactions", "forces", "deflections", "stresses"] | None = None,
    *tag: Script,
    over: Over,
    concurrent: bool = False,
    output: Output,
) -> None:
    """The least and the greatest results over all combinations, each with the combination that gives it.

    If there are no combinations, it uses the load cases. -over names the cases and combinations to use. -concurrent
    adds the other forces or displacements that occur with each extreme. The results of the last analysis are kept.
    """
    from interpreter.output.tables.envelope_tables import SUBJECTS, envelope

    tags = tags_in(tag, context.domain.nodes if what in ("displacements", "reactions") else context.domain.elements)
    with envelope_of(context, over) as found:
        tables = envelope(found, [what] if what else SUBJECTS, tags, output.is_complete, concurrent)
    present(
        context, tables or _nothing("Envelope", f"There are no such {what or 'results'}."), output, named=bool(tags)
    )
