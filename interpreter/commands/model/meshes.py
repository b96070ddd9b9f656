"""`mesh line` and `mesh quad`."""

import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import pairwise, product
from typing import NamedTuple

from dsl.errors import TclError, not_supported
from dsl.values import Value, to_float, to_int, to_text
from interpreter.commands.framework.catalog import loaded
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command
from interpreter.commands.model import nodes as model
from interpreter.declaration.arguments import Count, Script, Tag
from interpreter.domain.model import Region

_MOST_NODES = 10**6
_TRIANGLES = ("tri31", "shelldkgt")
_REST = "id ndf size ?type argument ...?"
_SIDES = "mesh line 1 2 1 9 0 2 1; mesh line 2 2 9 3 0 2 1; mesh line 3 2 3 2 0 2 1; mesh line 4 2 2 1 0 2 1"


class _Words(NamedTuple):
    tags: list[int]
    ndf: int
    size: float
    # The type of the elements, and their arguments after the nodes.
    element: Sequence[Value]


def _read(words: Sequence[Value], count: int) -> _Words:
    if len(words) < count + 3:
        raise TclError(f"mesh needs {count} tags after their count, and then an id, an ndf and a size")
    if to_int(words[count]) < 0:
        raise not_supported("a mesh of fluid, which a negative id asks for,")
    return _Words(
        [*map(to_int, words[:count])], to_int(words[count + 1]), to_float(words[count + 2]), words[count + 3 :]
    )


@contextmanager
def _whole_or_not_at_all(context: Context) -> Iterator[None]:
    try:
        with context.all_or_nothing():
            yield
    except TclError as error:
        error.word = None
        raise


def _nodes_between(context: Context, ends: Sequence[int], parts: int, ndf: int, first: int) -> list[int]:
    """The two ends, and new nodes that divide the way between them equally."""
    start, end = (context.domain.nodes[tag].coordinates for tag in ends)
    for part in range(1, parts):
        place = (a + (b - a) * part / parts for a, b in zip(start, end, strict=True))
        model.node(context, first + part - 1, *place, ndf=ndf)
    return [ends[0], *range(first, first + parts - 1), ends[1]]


def _define(context: Context, tag: int, nodes: Iterable[int], cells: Iterable[Sequence[int]], words: _Words) -> None:
    domain, element = context.domain, words.element
    made = dict(enumerate(cells, max(domain.elements, default=0) + 1)) if element else {}
    for own, corners in made.items():
        loaded("element", to_text(element[0]))(context, [element[0], own, *corners, *element[1:]])
    domain.define(domain.meshes, tag, Region(tuple(nodes), tuple(made)))


@command(
    "mesh line",
    shown={"words": f"node ... {_REST}"},
    example="mesh line 1 2 1 3 0 3 1.0 elasticBeamColumn 0.01 200e6 8e-5 1",
)
def line_mesh(context: Context, tag: Tag, count: Count, *words: Script) -> None:
    """Divide the straight lines from one node to the next into equal elements of about a given size.

    `count` is the number of those nodes. `id` must be 0 or more, and `ndf` is that of the new nodes. The element's
    arguments are those that follow its nodes. Without a type, only nodes are made. New tags follow the highest so far,
    and `getNodeTags -mesh tag` and `getEleTags -mesh tag` list them.
    """
    given, nodes = _read(words, count), context.domain.nodes
    lengths = [math.dist(nodes[a].position, nodes[b].position) for a, b in pairwise(given.tags)]
    if not lengths:
        raise TclError("mesh line needs two nodes or more")
    if not given.size * _MOST_NODES > sum(lengths):
        raise TclError(f"a size of {given.size:g} is too small for a line of length {sum(lengths):g}")
    with _whole_or_not_at_all(context):
        chain = given.tags[:1]
        for ends, length in zip(pairwise(given.tags), lengths, strict=True):
            parts = max(int(length / given.size + 0.5), 1)
            chain += _nodes_between(context, ends, parts, given.ndf, max(nodes) + 1)[1:]
        _define(context, tag, chain, pairwise(chain), given)


def _loop(context: Context, tags: Sequence[int]) -> list[list[int]]:
    """The nodes of four line meshes, each turned so that it ends where the next starts."""
    lines = [[*context.domain.meshes[tag].nodes] for tag in tags]
    for line, following in zip(lines, [*lines[1:], lines[0]], strict=True):
        if line[-1] not in (following[0], following[-1]):
            line.reverse()
    if any(line[-1] != following[0] for line, following in zip(lines, [*lines[1:], lines[0]], strict=True)):
        raise TclError("the four lines do not join end to end", "Give them in their order around the area.")
    if len(lines[0]) != len(lines[2]) or len(lines[1]) != len(lines[3]):
        counts = ", ".join(str(len(line) - 1) for line in lines)
        raise TclError(f"opposite lines must have equally many divisions, and these have {counts}", "Change a size.")
    for tag, line in zip(tags, lines, strict=True):
        places = [context.domain.nodes[node].position for node in line]
        step = math.dist(places[0], places[-1]) / (len(line) - 1)
        if not all(math.isclose(math.dist(*pair), step) for pair in pairwise(places)):
            raise TclError(f"mesh {tag} is no straight line of equal divisions", "Give each side only its two ends.")
    return lines


@command(
    "mesh quad",
    dimensions=(2, 3),
    shown={"words": f"line1 line2 line3 line4 {_REST}"},
    example=f"node 9 4 0; {_SIDES}; mesh quad 5 4 1 2 3 4 0 2 1 quad 0.2 PlaneStress 1",
)
def quad_mesh(context: Context, tag: Tag, count: Count, *words: Script) -> None:
    """Fill the area inside four line meshes with quadrilaterals, or with two triangles for each.

    `count` must be 4. The lines give the divisions, so `size` has no effect. The other arguments are as in `mesh line`.
    """
    if count != 4:
        raise TclError(f"mesh quad needs 4 lines, not {count}")
    given = _read(words, count)
    kind = to_text(given.element[0]).lower() if given.element else ""
    if "beam" in kind or "truss" in kind:
        raise not_supported("a quad mesh of members", "Use `mesh line` for each row.")
    bottom, right, top, left = _loop(context, given.tags)
    if len(bottom) * len(right) > _MOST_NODES:
        raise TclError(f"this mesh would have {len(bottom) * len(right)} nodes, and the limit is {_MOST_NODES}")
    with _whole_or_not_at_all(context):
        columns, first = [left[::-1]], max(context.domain.nodes) + 1
        for number, ends in enumerate(zip(bottom[1:-1], top[-2:0:-1], strict=True)):
            columns.append(_nodes_between(context, ends, len(right) - 1, given.ndf, first + number * (len(right) - 2)))
        columns.append(right)
        cells: list[tuple[int, ...]] = [
            (near[j], far[j], far[j + 1], near[j + 1])
            for (near, far), j in product(pairwise(columns), range(len(right) - 1))
        ]
        if kind in _TRIANGLES:
            cells = [triangle for a, b, c, d in cells for triangle in ((a, b, c), (a, c, d))]
        _define(context, tag, (node for column in columns for node in column), cells, given)
