"""Generating meshes."""

from dsl.errors import TclError, not_supported
from dsl.values import Value, to_float, to_int, to_list
from interpreter.commands import model
from interpreter.commands.context import Context
from interpreter.commands.declarations import command, family
from interpreter.commands.kinds import Count, Script, Tag
from interpreter.elements.blocks import block_points, block_quads

_MOST_ELEMENTS = 10**7


def _guide_points(context: Context, words: Value) -> dict[int, list[float]]:
    # OpenSees substitutes variables in the braces itself.
    items, width = to_list(context.tcl.call(["subst", words])), context.domain.ndm + 1
    rows = [items[start : start + width] for start in range(0, len(items), width)]
    guides = {to_int(number): [to_float(x) for x in point] for number, *point in rows}
    if len(items) % width or not {1, 2, 3, 4} <= guides.keys() <= set(range(1, 10)):
        hint = f"Give the corners 1 to 4, and any of 5 to 9, each as its number and {width - 1} coordinates."
        raise TclError("block2D cannot read its points", hint, word=7)
    return guides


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
    """Mesh a block with quadrilaterals. Nodes and elements are numbered along x first.

    Points 1 to 4 are the corners, counterclockwise. Midside points 5 to 8 and the centre, 9, curve it.
    """
    if num_ele_nodes != 4:
        raise not_supported(f"block2D with elements of {num_ele_nodes} nodes")
    if nx * ny > _MOST_ELEMENTS:
        raise TclError(f"block2D would make {nx * ny} elements, and the limit is {_MOST_ELEMENTS}")
    coordinates = block_points(_guide_points(context, points), nx, ny).tolist()
    arguments = to_list(context.tcl.call(["subst", element_arguments]))
    try:
        with context.all_or_nothing():
            for tag, point in enumerate(coordinates, first_node):
                model.node(context, tag, *point)
            for tag, corners in enumerate(block_quads(nx, ny), first_element):
                family("element")(
                    context, [element_type, tag, *(first_node + corner for corner in corners), *arguments]
                )
    except TclError as error:
        error.word = None
        raise
