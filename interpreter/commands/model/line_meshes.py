"""`mesh line`."""

import math
from itertools import pairwise

from dsl.errors import TclError
from dsl.values import to_float, to_int, to_text
from interpreter.commands.framework.catalog import loaded
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command
from interpreter.commands.model import nodes as model
from interpreter.declaration.arguments import Count, Script, Tag
from interpreter.domain.model import Region

_MOST_DIVISIONS = 10**6
_USAGE = "Usage: mesh line tag count node ... id ndf size ?type argument ...?"


@command(
    "mesh line",
    shown={"words": "node ... id ndf size ?type argument ...?"},
    example="mesh line 1 2 1 3 0 3 1.0 elasticBeamColumn 0.01 200e6 8e-5 1",
)
def line_mesh(context: Context, tag: Tag, count: Count, *words: Script) -> None:
    """Divide the lines through some nodes into equal elements of about one size.

    After the count come so many nodes, an id of 0 or more, the new nodes' ndf and the size. An element's type and its
    arguments after the nodes may follow. The new tags follow the highest so far.
    `getNodeTags -mesh tag` and `getEleTags -mesh tag` list them.
    """
    domain = context.domain
    if count < 2 or len(words) < count + 3:
        raise TclError("mesh line needs two nodes or more, and then an id, an ndf and a size", _USAGE)
    corners = [domain.nodes[to_int(word)] for word in words[:count]]
    fluid, ndf, size = to_int(words[count]) < 0, to_int(words[count + 1]), to_float(words[count + 2])
    element = words[count + 3 :]
    lengths = [math.dist(a.position, b.position) for a, b in pairwise(corners)]
    if fluid:
        raise TclError("a mesh with a negative id is a fluid, which is not supported")
    if not size * _MOST_DIVISIONS > sum(lengths):
        raise TclError(f"a size of {size:g} is too small for a line of length {sum(lengths):g}", _USAGE)
    try:
        with context.all_or_nothing():
            chain, highest = [corners[0].tag], max(domain.nodes)
            for (a, b), length in zip(pairwise(corners), lengths, strict=True):
                parts = max(int(length / size + 0.5), 1)
                for part in range(1, parts):
                    place = [p + (q - p) * part / parts for p, q in zip(a.coordinates, b.coordinates, strict=True)]
                    chain.append(highest := highest + 1)
                    model.node(context, highest, *place, ndf=ndf)
                chain.append(b.tag)
            made = dict(enumerate(pairwise(chain), max(domain.elements, default=0) + 1)) if element else {}
            for own, ends in made.items():
                loaded("element", to_text(element[0]))(context, [element[0], own, *ends, *element[1:]])
            domain.define(domain.meshes, tag, Region(tuple(sorted(set(chain))), tuple(made)))
    except TclError as error:
        error.word = None
        raise
