"""Generating meshes."""

import math

from dsl.errors import TclError
from dsl.values import Value, to_int, to_list
from interpreter.commands.framework.catalog import loaded
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command
from interpreter.commands.model import nodes as model
from interpreter.declaration.arguments import Count, Script, Tag
from interpreter.declaration.dimensions import LENGTH
from interpreter.declaration.quantities import measured
from interpreter.elements.blocks import block_cells, block_points

_MOST_ELEMENTS = 10**7


def _guide_points(context: Context, words: Value, axes: int) -> dict[int, list[float]]:
    # OpenSees substitutes variables in the braces itself.
    items, width = to_list(context.tcl.call(["subst", words])), context.domain.ndm + 1
    rows = [items[start : start + width] for start in range(0, len(items), width)]
    guides = {
        to_int(number): [measured(context.unit_system, x, [LENGTH], "a coordinate", LENGTH.noun) for x in point]
        for number, *point in rows
    }
    corners, last = 2**axes, 3**axes
    if len(items) % width or not set(range(1, corners + 1)) <= guides.keys() <= set(range(1, last + 1)):
        wanted = f"the corners 1 to {corners}, and any of {corners + 1} to {last}"
        hint = f"Give {wanted}, each as its number and {width - 1} coordinates."
        raise TclError(f"block{axes}D cannot read its points", hint, word=axes + 5)
    return guides


def _mesh(
    context: Context,
    divisions: list[int],
    first_node: int,
    first_element: int,
    kind: str,
    words: Value,
    points: Value,
    quadratic: bool = False,
) -> None:
    if (count := math.prod(divisions)) > _MOST_ELEMENTS:
        raise TclError(f"block{len(divisions)}D would make {count} elements, and the limit is {_MOST_ELEMENTS}")
    coordinates = block_points(_guide_points(context, points, len(divisions)), divisions).tolist()
    arguments = to_list(context.tcl.call(["subst", words]))
    element = loaded("element", kind)
    try:
        with context.all_or_nothing():
            for tag, point in enumerate(coordinates, first_node):
                model.node(context, tag, *point)
            for tag, corners in enumerate(block_cells(divisions, quadratic), first_element):
                element(context, [kind, tag, *(first_node + corner for corner in corners), *arguments])
    except TclError as error:
        error.word = None
        raise


@command(
    "block2D", dimensions=(2, 3), example='block2D 4 2 11 11 quad "0.2 PlaneStress 1" {1 0 0  2 4 0  3 4 1  4 0 1}'
)
def block_2d(
    context: Context,
    nx: Count,
    ny: Count,
    first_node: Tag,
    first_element: Tag,
    element_type: str,
    element_arguments: Script,
    points: Script,
    *,
    num_ele_nodes: int = 4,
) -> None:
    """Mesh a block with nx by ny quadrilaterals. Nodes and elements are numbered along x first.

    `points` is a list in braces, with the number and the coordinates of each point. Points 1 to 4 are the corners,
    counterclockwise. To curve the block, add the middles of its sides as points 5 to 8, and its centre as point 9.

    With -numEleNodes 9, each element has nine nodes and covers two divisions in each direction. nx and ny must then be
    even.
    """
    if num_ele_nodes not in (4, 9):
        raise TclError(f"block2D makes elements of 4 or 9 nodes, not {num_ele_nodes}")
    if num_ele_nodes == 9 and (nx % 2 or ny % 2):
        raise TclError(
            f"nx and ny must be even for elements of 9 nodes, not {nx} and {ny}", "Each spans two divisions."
        )
    _mesh(context, [nx, ny], first_node, first_element, element_type, element_arguments, points, num_ele_nodes == 9)


_CUBE = "1 0 0 0  2 1 0 0  3 1 1 0  4 0 1 0  5 0 0 1  6 1 0 1  7 1 1 1  8 0 1 1"


@command("block3D", dimensions=(3,), example=f"block3D 2 2 2 11 11 stdBrick 1 {{{_CUBE}}}")
def block_3d(
    context: Context,
    nx: Count,
    ny: Count,
    nz: Count,
    first_node: Tag,
    first_element: Tag,
    element_type: str,
    element_arguments: Script,
    points: Script,
) -> None:
    """Mesh a block with nx by ny by nz bricks. Nodes and elements are numbered along x, then y, then z.

    `points` is a list in braces, with the number and the coordinates of each point. Points 1 to 8 are the corners, in
    the order of a brick's nodes.

    Further points curve the block. Points 9 to 12 are halfway up the edges that start at corners 1 to 4. The rest are
    four middles of sides and one centre, for each of the bottom (13 to 17), the top (18 to 22) and the level halfway up
    (23 to 27).
    """
    _mesh(context, [nx, ny, nz], first_node, first_element, element_type, element_arguments, points)
