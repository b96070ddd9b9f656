"""The shape of a sparse Cholesky factor, as dense panels: some neighbouring columns, and the rows that they fill."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from interpreter.arrays import Ints, ranges_of, sorted_set, starts_of
from interpreter.compiled import KernelCall, kernel
from interpreter.solver.linalg.dissection import dissected
from interpreter.solver.linalg.node_graph import NodeGraph

# A wide cut becomes several panels of about so many columns, which fit the processor's cache and can go to threads.
_MOST_COLUMNS = 144


class Panels(NamedTuple):
    """Panel s has the columns from firsts[s], and the rows rows[row_starts[s]:], of which its own come first.

    Its values lie row by row from starts[s]. All three end with a total. `panel_of` is for each column.
    """

    firsts: Ints
    row_starts: Ints
    rows: Ints
    starts: Ints
    panel_of: Ints


@kernel
def _fill(bounds: Ints, panel_of: Ints, starts: Ints, joined: Ints, links: Ints, row_starts: Ints, rows: Ints) -> None:
    """List each panel's own nodes, and then the later ones that it is joined to once all before it are eliminated.

    It takes those over from its children: the panels whose first later node is one of its own. `links` has each
    panel's last child, its elder sibling, and the last panel that listed each node. It stops if `rows` is too short.
    """
    child, sibling, lister, end = links[0], links[1], links[2], 0
    for s in range(len(bounds) - 1):
        if end + bounds[-1] > len(rows):
            return
        for node in range(bounds[s], bounds[s + 1]):
            rows[end], lister[node], end = node, s, end + 1
        more, below, nearest = joined[starts[s] : starts[s + 1]], child[s], bounds[-1]
        while True:
            for n in range(len(more)):
                if more[n] >= bounds[s + 1] and lister[more[n]] != s:
                    rows[end], lister[more[n]], end, nearest = more[n], s, end + 1, min(nearest, more[n])
            if below < 0:
                break
            more, below = rows[row_starts[below] : row_starts[below + 1]], sibling[below]
        row_starts[s + 1] = end
        if nearest < bounds[-1]:
            sibling[s], child[panel_of[nearest]] = child[panel_of[nearest]], s


def _filled(bounds: Ints, edges: Ints) -> tuple[Ints, Ints]:
    """Where each panel's nodes start, and all those nodes in order."""
    count, panels = int(bounds[-1]), np.arange(len(bounds) - 1)
    panel_of = np.repeat(panels, np.diff(bounds))
    earlier, later = np.divmod(sorted_set(panel_of[np.minimum(*edges)] * count + np.maximum(*edges)), count)
    starts, row_starts = np.searchsorted(earlier, np.arange(len(bounds))), np.zeros_like(bounds)
    rows = np.empty(4 * count, np.intp)
    while not row_starts[-1]:
        rows = np.empty(4 * len(rows), np.intp)
        KernelCall(_fill, bounds, panel_of, starts, later, np.full((3, count), -1), row_starts, rows)()
    offsets = np.repeat(panels * count, np.diff(row_starts))
    return row_starts, np.sort(rows[: row_starts[-1]] + offsets) - offsets


def plan_panels(graph: NodeGraph) -> tuple[Ints, Panels]:
    """Each unknown's new position, and the panels."""
    points, weights, edges = graph
    order, groups = dissected(points, weights, edges)
    sizes, node_firsts = weights[order], starts_of(weights[order])
    within_group = node_firsts[:-1] - np.repeat(node_firsts[groups], np.diff(groups, append=len(order)))
    bounds = np.append(np.flatnonzero(within_group % _MOST_COLUMNS < np.roll(sizes, 1)), len(order))
    listed_starts, listed = _filled(bounds, np.argsort(order)[edges])
    firsts, row_starts = node_firsts[bounds], starts_of(sizes[listed])[listed_starts]
    widths, rows = np.diff(firsts), ranges_of(node_firsts[listed], sizes[listed])
    starts, panel_of = starts_of(widths * np.diff(row_starts)), np.repeat(np.arange(len(widths)), widths)
    return graph.positions_for(order), Panels(firsts, row_starts, rows, starts, panel_of)
