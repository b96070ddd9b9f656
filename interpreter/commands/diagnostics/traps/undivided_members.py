"""A node that lies on a member, which is not divided there and so does not feel it."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from interpreter.arrays import Flags, Floats, Ints, ranges_of
from interpreter.commands.diagnostics.traps import members
from interpreter.commands.diagnostics.traps.trap import Trap
from interpreter.domain.model import Domain
from interpreter.elements.base import Element
from interpreter.elements.nodes import Node
from interpreter.solver.equations.structure import Structure

# As shares of the member's length: how far off its line a rounded coordinate may be, and what counts as its end.
_OFF_LINE, _END = 5e-4, 5e-3
# With more members than this, only the nodes where few of them end are tried, and at most so many of those.
_MANY_MEMBERS, _FEW_ENDS, _MOST_TRIED = 2000, 3, 500
_PAIRS_AT_ONCE = 200_000
# Overlaid structures can have any number, each of which takes some thought.
_MOST_JUDGED = 2000


def nodes_on_members(domain: Domain, structure: Structure) -> Iterator[Trap]:
    dofs, batches = structure.dofs, members.member_batches(structure)
    if not batches or len(dofs.nodes) < 3:
        return
    ends = np.concatenate([dofs.node_of[batch.dofs[:, [0, -1]]] for batch in batches])
    if not (found := _inside(dofs.positions, ends, _worth_trying(dofs.positions, ends))[:_MOST_JUDGED]):
        return
    hosts = [element for batch in batches for element in batch.elements]
    pairs = [(dofs.nodes[node], hosts[member]) for node, member in found]
    at = members.elements_at(domain, (node.tag for node, _ in pairs))
    tied: dict[int, set[int]] = defaultdict(set)
    for tie in domain.ties:
        for tag, _, _ in tie.terms:
            tied[tag].update(term[0] for term in tie.terms)
    # The nodes of a hinge are judged as one.
    joints: dict[tuple[int, tuple[float, ...]], list[Node]] = defaultdict(list)
    for node, host in pairs:
        joints[host.tag, node.position].append(node)
    missed = [
        (nodes[0], domain.elements[tag])
        for (tag, _), nodes in joints.items()
        if not _is_meant(
            domain,
            domain.elements[tag],
            nodes,
            [element for node in nodes for element in at[node.tag]],
            {other for node in nodes for other in tied[node.tag]},
        )
    ]
    if missed:
        node, host = max(missed, key=lambda pair: (pair[1].serial, -pair[0].serial))
        cause = f"node {node.tag} lies on element {host.tag}, which is not divided there, so the two are not joined"
        more = f" The model has {len(missed)} such places." if len(missed) > 1 else ""
        remedy = f"To join them, make it two elements that meet at node {node.tag}."
        yield Trap(("undivided", node.serial, host.serial), f"{cause}. {remedy}{more}", host.site)


def _is_meant(domain: Domain, host: Element, nodes: Sequence[Node], own: Sequence[Element], tied: set[int]) -> bool:
    """`own` are the elements at the nodes, and `tied` the nodes that constraints join them to."""
    ends = {end.tag for end in host.nodes}
    is_offset = any(map(any, getattr(getattr(host, "transformation", None), "offsets", ())))
    if is_offset or all(members.is_held(domain, node) for node in (*nodes, *host.nodes)):
        return True
    # Such as the centre of a rigid floor, or a node on a rigid arm or a spring from the member's end.
    if (tied and not own) or not ends.isdisjoint(tied):
        return True
    bars = [element for element in own if element.is_member]
    if any(node.tag in ends for element in own if not element.is_member for node in element.nodes[:2]):
        return True
    # Members side by side, such as a tie along a beam, or a bar through a mesh.
    if any(members.are_in_line(host, bar) for bar in bars):
        return True
    if not host.bends and any(element.topology.dimensions > 1 for element in own):
        return True
    # Braces pass what they cross.
    return members.runs_through(bars) and (members.is_inclined(host) or members.is_inclined(bars[0]))


def _worth_trying(positions: Floats, ends: Ints) -> Ints:
    """A node that a member passes by has fewer members than it should, and often only one."""
    if len(ends) <= _MANY_MEMBERS and len(positions) <= 2 * _MANY_MEMBERS:
        return np.arange(len(positions))
    counts = np.bincount(ends.ravel(), minlength=len(positions))
    few = np.flatnonzero(counts <= _FEW_ENDS)
    # Nodes with two members mostly divide a straight one, and those with none are mostly in a mesh.
    rank = np.array([3, 0, 2, 1])[counts[few]]
    return few[np.argsort(rank, kind="stable")[:_MOST_TRIED]]


def _inside(positions: Floats, ends: Ints, tried: Ints) -> list[tuple[int, int]]:
    """Pairs of a node and a member that it is on. Each axis in turn rules out the members that span no node."""
    left, slack = np.arange(len(ends)), _OFF_LINE * math.dist(*positions[ends[0]])
    orders = tried[np.argsort(positions[tried].T, axis=1)]
    # For each member that is left: the fewest nodes in its span along an axis, and where they start in `orders`.
    count, start = np.full(len(ends), len(tried) + 1), np.zeros(len(ends), dtype=np.intp)
    for axis, order in enumerate(orders):
        along = positions[:, axis]
        places, (i, j) = along[order], along[ends[left].T]
        first = np.searchsorted(places, np.minimum(i, j) - slack)
        spanned = np.searchsorted(places, np.maximum(i, j) + slack, "right") - first
        start, count = np.where(spanned < count, first + axis * len(order), start), np.minimum(spanned, count)
        kept = np.flatnonzero(count)
        left, start, count = left[kept], start[kept], count[kept]
    found: list[tuple[int, int]] = []
    for some in np.array_split(np.arange(len(left)), 1 + count.sum() // _PAIRS_AT_ONCE):
        counts = count[some]
        member = np.repeat(left[some], counts)
        node = orders.ravel()[ranges_of(start[some], counts)]
        is_on = _lies_between(positions[node], positions[ends[member, 0]], positions[ends[member, 1]])
        found += zip(node[is_on].tolist(), member[is_on].tolist(), strict=True)
    return found


def _lies_between(points: Floats, first: Floats, last: Floats) -> Flags:
    chord, arm = last - first, points - first
    square, along = np.einsum("ni,ni->n", chord, chord), np.einsum("ni,ni->n", chord, arm)
    is_in_line = np.einsum("ni,ni->n", arm, arm) * square - along**2 <= (_OFF_LINE * square) ** 2
    return np.asarray(is_in_line & (along > _END * square) & (along < (1 - _END) * square))
