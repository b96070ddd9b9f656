"""The model, its nodes and its regions."""

from collections.abc import Collection, Sequence
from copy import copy
from typing import Any

from dsl.errors import TclError
from dsl.values import to_text
from interpreter.commands.diagnostics.differences.dynamics import DAMP_ON_LOADED_ELEMENTS
from interpreter.commands.diagnostics.differences.words import (
    LIST_IN_A_REGION,
    LOAD_WITH_SPARE_VALUES,
    MOVED_NODE,
    REGION_WITHOUT_DAMPING,
)
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command, family
from interpreter.declaration.arguments import Count, Tag, Word
from interpreter.domain.damping.base import Damping
from interpreter.domain.model import Domain, Rayleigh, Region
from interpreter.elements.nodes import BEAM, GRID, Directions, Node, directions_for, force_name
from interpreter.elements.topology import LINE

_USUAL_NDF = {1: 1, 2: 3, 3: 6}


def _set_space(context: Context, ndm: int, directions: Directions) -> None:
    domain = context.domain
    domain.ndm, domain.directions = ndm, directions
    # The executable forgets these at each `model`, and OpenSeesPy keeps them. Scripts written for either run.
    for table in domain.transformations, domain.integrations, domain.series:
        table.replaceable = frozenset(table)
    domain.changed()


@command(
    "model basic",
    aliases=("BasicBuilder",),
    synonyms={"-NDM": "-ndm", "-NDF": "-ndf"},
    shown={"counts": ""},
    example="model basic -ndm 2 -ndf 3",
)
def basic(context: Context, *counts: float, ndm: Count | None = None, ndf: Count | None = None) -> None:
    """Start a model with ndm dimensions. The nodes that are defined after it have ndf degrees of freedom.

    Without -ndf, a node has 1 degree of freedom in 1D, 3 in 2D and 6 in 3D. The two numbers may also be written without
    their options, as in `model basic 2 3`.

    After a second `model` command, the tags of geomTransf, beamIntegration and timeSeries may be used again.
    """
    if any(count % 1 or count < 1 for count in counts) or (counts and ndm and ndf):
        context.warn(f'model has no use for "{" ".join(f"{count:g}" for count in counts)}", and ignores it')
        counts = ()
    ndm = ndm or int(next(iter(counts), 0))
    if ndm not in _USUAL_NDF:
        raise TclError("a model has 1, 2 or 3 dimensions", "Usage: model basic -ndm 2 -ndf 3")
    ndf = ndf or int(next(iter(counts[1:]), _USUAL_NDF[ndm]))
    if ndf > 100:
        raise TclError(f"{ndf} degrees of freedom are too many for a node", "A space frame has 6.")
    _set_space(context, ndm, directions_for(ndm, ndf))


@command("model beam", extension=True, example="model beam")
def beam(context: Context) -> None:
    """Start a model of a continuous beam. A node has the coordinate x, and the degrees of freedom uy and rz."""
    _set_space(context, 1, BEAM)


@command("model grid", extension=True, example="model grid")
def grid(context: Context) -> None:
    """Start a model of a grid in the x-y plane. A node has the coordinates x and y, and moves in uz, rx and ry."""
    _set_space(context, 2, GRID)


def one_for_each_dof(context: Context, name: str, node: Node, values: Sequence[float]) -> tuple[float, ...]:
    count = len(node.directions)
    if len(values) == count and (name == "load" or min(values) >= 0):
        return tuple(values)
    if len(values) < count:
        names = " ".join(map(force_name, node.directions))
        cause = f"{name} needs {count} values for node {node.tag}, and has {len(values)}"
        remedy = f"Give one for each degree of freedom ({names}), with 0 for none."
        if name != "load" or context.case is not None or not isinstance(context.domain.current_pattern, int):
            raise TclError(cause, remedy)
        context.warn(f"{cause}, so this load is ignored, as in OpenSees. {remedy}")
        return (0.0,) * count
    if name == "load" and len(values) > count and any(values):
        context.differs(LOAD_WITH_SPARE_VALUES, f"{len(values)} for node {node.tag}, which has {count}")
    if any(values[count:]):
        context.warn(f"{name} has {len(values)} values, but node {node.tag} takes {count}: the rest are ignored")
    if name.endswith("mass") and min(values[:count]) < 0:
        context.warn(f"node {node.tag} is given a negative mass. Was it found from a weight that points down?")
    return tuple(values[:count])


@command(
    "node",
    unsupported=("-accel", "-temp"),
    enough=lambda context: 1 + (context.domain.ndm or 3),
    shown={
        "coordinates": "x ?y? ?z?",
        "-mass": "m1 m2 ...",
        "-disp": "u1 u2 ...",
        "-vel": "v1 v2 ...",
        "-dispLoc": "x y ...",
    },
    example="node 9 0 3.5",
)
def node(
    context: Context,
    tag: Tag,
    *coordinates: float,
    mass: tuple[float, ...] = (),
    ndf: Count | None = None,
    disp: tuple[float, ...] = (),
    vel: tuple[float, ...] = (),
    disp_loc: tuple[float, ...] = (),
) -> None:
    """Add a node, with one coordinate for each dimension of the model.

    If there has been no `model` command, the first node starts a frame model with as many dimensions as it has
    coordinates.

    -mass, -disp and -vel take one value for each degree of freedom. -disp and -vel give the node's starting
    displacement and velocity. Its elements still start with no strain. -dispLoc has no effect.
    """
    domain = context.domain
    if len(coordinates) == domain.ndm > 0 and not (mass or ndf or disp or vel):
        position: Any = (*coordinates, 0.0, 0.0)[:3]
        return domain.add_node(Node(tag, position, domain.ndm, domain.directions, context.tcl.site))
    ndm = domain.ndm or min(len(coordinates), 3)
    if len(coordinates) != ndm or not ndm:
        if len(coordinates) < ndm or not ndm:
            raise TclError(
                f"node {tag} needs {ndm or 'its'} coordinates, and has {len(coordinates)}", "Usage: node tag x ?y? ?z?"
            )
        if any(coordinates[ndm:]):
            context.warn(
                f"node {tag} has {len(coordinates)} coordinates, but the model has {ndm}: the rest are ignored"
            )
    directions = domain.directions or (BEAM if ndm == 1 else directions_for(ndm, _USUAL_NDF[ndm]))
    x, y, z = (*coordinates[:ndm], 0.0, 0.0)[:3]
    record = Node(tag, (x, y, z), ndm, directions_for(ndm, min(ndf, 100)) if ndf else directions, context.tcl.site)
    masses = one_for_each_dof(context, "-mass", record, mass) if mass else None
    given = (("displacement", "-disp", disp), ("velocity", "-vel", vel)) if disp or vel else ()
    motion = [(name, one_for_each_dof(context, option, record, values)) for name, option, values in given if values]
    domain.add_node(record)
    domain.ndm, domain.directions = ndm, directions
    if masses:
        domain.masses[tag] = masses
    for name, values in motion:
        for dof in (dof for dof, value in enumerate(values) if value):
            context.state.set_motion(name, context.state.structure.dofs.first[tag] + dof, values[dof])


@command("mass", shown={"masses": "m1 m2 ..."}, example="mass 2 20 20 0")
def mass(context: Context, node: Node, *masses: float) -> None:
    """Set a node's mass in each of its degrees of freedom."""
    if 0 < len(masses) < len(node.directions):
        context.warn(f"mass has {len(masses)} values, and node {node.tag} takes {len(node.directions)}: the rest are 0")
        masses += (0.0,) * (len(node.directions) - len(masses))
    context.traps.before_mass(node, masses)
    context.domain.masses[node.tag] = one_for_each_dof(context, "mass", node, masses)
    context.domain.changed(structure=True)


@command("setNodeCoord", example="setNodeCoord 2 1 0.01")
def set_node_coord(context: Context, node: Node, dimension: Count, value: float) -> None:
    """Move a node, and with it the elements that use it."""
    if dimension > node.ndm:
        raise TclError(f"node {node.tag} has {node.ndm} coordinates", word=2)
    moved, position = copy(node), list(node.position)
    position[dimension - 1] = value
    moved.position = position[0], position[1], position[2]
    context.domain.replace_node(moved)
    members = (element for element in context.domain.elements.values() if element.topology == LINE)
    if moved.position != node.position and any(moved in member.nodes for member in members):
        context.differs(MOVED_NODE, f"node {node.tag}")


def _tags(listed: tuple[int, ...], bounds: tuple[int, ...], known: Collection[int]) -> set[int]:
    """`bounds` has the first and the last tag of each range."""
    spans = [sorted(pair) for pair in zip(bounds[::2], bounds[1::2], strict=False)]
    in_range = {tag for first, last in spans for tag in known if first <= tag <= last}
    return in_range | {tag for tag in listed if tag in known}


_MEMBERS = "-ele", "-eleOnly", "-node", "-nodeOnly"


@command(
    "region",
    example="region 1 -eleRange 1 2",
    shown={f"{option}Range": "first last" for option in _MEMBERS}
    | {"-eleOnly": "tag ...", "-nodeOnly": "tag ...", "-rayleigh": "alphaM betaK betaKinit betaKcomm"},
    differences={f"{option} {{list}}": LIST_IN_A_REGION for option in _MEMBERS},
)
def region(
    context: Context,
    tag: Tag,
    *,
    ele: tuple[int, ...] = (),
    ele_range: tuple[int, ...] = (),
    ele_only: tuple[int, ...] = (),
    ele_only_range: tuple[int, ...] = (),
    node: tuple[int, ...] = (),
    node_range: tuple[int, ...] = (),
    node_only: tuple[int, ...] = (),
    node_only_range: tuple[int, ...] = (),
    rayleigh: tuple[float, float, float, float] | None = None,
    damp: Damping | None = None,
) -> None:
    """Name a group of nodes and elements. A recorder can use it, and -rayleigh or -damp gives it its own damping.

    -ele and -eleRange add elements together with their nodes. -node and -nodeRange add nodes together with the elements
    that join only those nodes. The options with Only in their names add just what they list. An option may be repeated,
    and then adds to the region each time.
    """
    domain = context.domain
    for bounds in ele_range, ele_only_range, node_range, node_only_range:
        if len(bounds) == 1:
            raise TclError(f"region {tag}: a range takes 2 values", "Give its first and its last tag.")
        if len(bounds) % 2:
            context.warn(f'region has no use for "{bounds[-1]}" after a range, and ignores it')
    elements, nodes = _tags(ele, ele_range, domain.elements), _tags(node, node_range, domain.nodes)
    inside = {t for t, e in domain.elements.items() if all(n.tag in nodes for n in e.nodes)} if nodes else set()
    brought = tuple(n.tag for t in _in_order(ele, elements) for n in domain.elements[t].nodes)
    nodes |= set(brought)
    nodes |= _tags(node_only, node_only_range, domain.nodes)
    elements |= inside | _tags(ele_only, ele_only_range, domain.elements)
    if not nodes and not elements:
        context.warn(f"region {tag} is empty: it must come after its nodes and elements")
    domain.regions[tag] = Region(_in_order(node + node_only + brought, nodes), _in_order(ele + ele_only, elements))
    if rayleigh:
        if not any(rayleigh) and any(any(earlier.factors) for earlier in domain.damping):
            context.differs(REGION_WITHOUT_DAMPING, f"region {tag}")
        domain.damping.append(Rayleigh(rayleigh, domain.revision, domain.regions[tag], context.tcl.site))
    if damp:
        _damp(context, tag, damp)
    domain.changed(structure=rayleigh is not None or damp is not None)


def _damp(context: Context, region: int, damping: Damping) -> None:
    domain, others = context.domain, set[str]()
    for tag in domain.regions[region].elements:
        kind = domain.elements[tag].type_name
        if any(form.damped for form in family("element").find_type(kind) or ()):
            domain.element_damping[tag] = damping
        else:
            others.add(kind)
    if context.state.is_analysed:
        context.differs(DAMP_ON_LOADED_ELEMENTS, f"region {region}")
    if others:
        context.warn(f"region {region}: -damp passes over its elements of type {', '.join(sorted(others))}")


def _in_order(named: tuple[int, ...], tags: set[int]) -> tuple[int, ...]:
    """Those that were named keep their order, which recorders follow."""
    return tuple(dict.fromkeys([*(tag for tag in named if tag in tags), *sorted(tags)]))


@command("wipe", shown={"words": "?all?"}, example="wipe")
def wipe(context: Context, *words: Word) -> None:
    """Close the recorders, and forget the model and the analysis. Variables and procs stay. `wipe all` is the same."""
    if words and words != ("all",):
        context.warn(f'wipe has no use for "{to_text([*words])[:60]}", and ignores it. It forgets the whole model.')
    try:
        context.finish_model()
    finally:
        context.kept.clear()
        size = context.state.size
        context.start_model(Domain())
        context.count_garbage(size)
