"""twoNodeLink."""

import math

from dsl.errors import TclError
from interpreter.commands.diagnostics.differences.words import LINK_DAMPING_OFF
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command
from interpreter.commands.model.bars import oriented_axes, without_spare
from interpreter.declaration.arguments import NotNegative, Switch, Tag
from interpreter.elements.link.two_node_link import TwoNodeLink
from interpreter.elements.link.zero_length import GLOBAL_AXES, Axes
from interpreter.elements.nodes import RZ, Node, displacement_name, shared_directions
from interpreter.materials.uniaxial.base import Uniaxial

_Shares = tuple[float, float]


def _is_zero_length(i: Node, j: Node) -> bool:
    return math.dist(i.position, j.position) <= 1e-14 * math.hypot(*i.position)


def _link_axes(context: Context, tag: int, i: Node, j: Node, orient: tuple[float, ...]) -> Axes:
    if len(orient) not in (0, 3, 6):
        raise TclError(f"element {tag}: -orient takes 3 or 6 numbers", "Usage: -orient x1 x2 x3 y1 y2 y3")
    if i.ndm == 1 and not orient:
        return GLOBAL_AXES
    chord = tuple(b - a for a, b in zip(i.position, j.position, strict=True))
    x = GLOBAL_AXES[0] if _is_zero_length(i, j) else chord
    if i.ndm < 3:
        axes = oriented_axes(tag, i.ndm, orient[:3] or x)
        if i.ndm == 2 and len(orient) == 6 and orient[0] * orient[4] < orient[1] * orient[3]:
            context.warn(f"twoNodeLink {tag} ignores the y of -orient: in the plane it is 90° anticlockwise from x")
    else:
        along_y = math.hypot(x[0], x[2]) <= 1e-12 * abs(x[1])
        y = orient or ((-x[1], 0.0, 0.0) if along_y else GLOBAL_AXES[1])
        axes = oriented_axes(tag, i.ndm, orient if len(orient) == 6 else x + y)
    along = sum(a * b for a, b in zip(axes[0], x, strict=True))
    if i.ndm > 1 and not _is_zero_length(i, j) and along < 0.9999 * math.hypot(*x):
        cause = f"-orient sets the local x axis of twoNodeLink {tag} off the line from node {i.tag} to node {j.tag}"
        context.warn(f"{cause}: its length is taken to lie along that axis", topic="twoNodeLink -orient")
    return axes


def _moment_shares(context: Context, tag: int, ndm: int, ratios: tuple[float, ...]) -> tuple[_Shares, _Shares]:
    if len(ratios) != (4 if ndm == 3 else 2):
        wanted = "My_i My_j Mz_i Mz_j" if ndm == 3 else "Mz_i Mz_j"
        raise TclError(f"element {tag}: -pDelta takes {len(wanted.split())} ratios", f"Usage: -pDelta {wanted}")

    def shares(at_i: float, at_j: float) -> _Shares:
        if at_i + at_j > 1 + 1e-12:
            context.warn(f"element {tag}: the -pDelta ratios {at_i:g} and {at_j:g} are scaled down to add up to 1")
        total = max(at_i + at_j, 1.0)
        return at_i / total, at_j / total

    return shares(*ratios[-2:]), shares(*ratios[:2]) if ndm == 3 else (0.0, 0.0)


def _shear_distances(context: Context, tag: int, ratios: tuple[float, ...]) -> tuple[float, float]:
    if len(ratios) > 2:
        raise TclError(f"element {tag}: -shearDist takes one ratio in the plane, and two in space")
    if not all(0 <= ratio <= 1 for ratio in ratios):
        context.warn(f"element {tag}: -shearDist runs from 0 to 1, so the nearer of those is used")
    along_y, along_z = (min(max(ratio, 0.0), 1.0) for ratio in (*ratios, 0.5, 0.5)[:2])
    return along_y, along_z


@command(
    "element twoNodeLink",
    synonyms={"-dof": "-dir"},
    shown={
        "-mat": "tag ...",
        "-dir": "dir ...",
        "-orient": "?x1 x2 x3? y1 y2 y3",
        "-pDelta": "?My_i My_j? Mz_i Mz_j",
        "-shearDist": "y ?z?",
        "-mass": "m",
    },
    differences={"-doRayleigh 0": LINK_DAMPING_OFF},
    example="element twoNodeLink 9 1 3 -mat 1 1 -dir 1 2",
)
def two_node_link(
    context: Context,
    tag: Tag,
    i: Node,
    j: Node,
    *,
    mat: tuple[Uniaxial, ...],
    dir: tuple[int, ...],
    orient: tuple[float, ...] = (),
    p_delta: tuple[NotNegative, ...] | None = None,
    shear_dist: tuple[float, ...] = (),
    do_rayleigh: Switch = False,
    mass: NotNegative = 0.0,
) -> None:
    """Springs between two nodes at any distance: one material for each local degree of freedom.

    Local x runs from node i to node j. Three numbers after -orient are the x axis in the plane, but the y axis in
    space. -shearDist places the shear springs, as a fraction of the length from node i (0.5). -pDelta gives the parts
    of the P-Delta moment that the nodes take as moments; a couple of shears takes the rest. -mass is the total.
    """
    directions = shared_directions(i, j)
    if i.ndm != j.ndm or not directions or max(directions) > RZ:
        raise TclError(f"element {tag}: a twoNodeLink cannot join these nodes", "Check the `model` before each.")
    dir = without_spare(context, tag, "-dir", dir, len(mat)) if mat else dir
    if not mat or len(mat) != len(dir):
        raise TclError(f"element {tag} needs one -dir for each -mat", f"It has {len(mat)} and {len(dir)}.")
    if absent := [number for number in dir if not 1 <= number <= len(directions)]:
        names = ", ".join(f"{n} ({displacement_name(d)})" for n, d in enumerate(directions, 1))
        raise TclError(f"element {tag} has no -dir {absent[0]}", f"In its local axes it has {names}.")
    shares = None if p_delta is None else _moment_shares(context, tag, i.ndm, p_delta)
    if shares and _is_zero_length(i, j) and any(sum(pair) < 1 - 1e-9 for pair in shares[: i.ndm - 1]):
        cause = f"element {tag} has zero length, so a couple of shears cannot carry its P-Delta moment"
        raise TclError(cause, "Make each pair of -pDelta ratios add up to 1.")
    acts_in = tuple(directions[number - 1] for number in dir)
    link = TwoNodeLink(tag, (i, j), directions, mat, acts_in, _link_axes(context, tag, i, j, orient))
    link.shear_distances, link.moment_shares = _shear_distances(context, tag, shear_dist), shares
    link.rayleigh, link.total_mass = do_rayleigh, mass
    context.add_element(link)
