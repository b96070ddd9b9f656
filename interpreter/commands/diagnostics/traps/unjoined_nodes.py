"""Two nodes at one place that nothing joins."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from itertools import combinations

import numpy as np

from interpreter.commands.diagnostics.traps.members import elements_at, is_held, is_inclined, runs_through
from interpreter.commands.diagnostics.traps.trap import Trap
from interpreter.domain.model import Domain
from interpreter.elements.nodes import Node
from interpreter.solver.equations.dofs import DofTable
from interpreter.solver.equations.structure import Structure

# As a share of the model's size.
_SAME_PLACE = 1e-9
_MOST_AT_ONE_PLACE = 20


def unjoined_nodes(domain: Domain, structure: Structure) -> Iterator[Trap]:
    if not (pairs := [*_unjoined_pairs(domain, structure.dofs)]):
        return
    at = elements_at(domain, (node.tag for pair in pairs for node in pair))
    # Braces that cross may each be divided in the middle, and still pass each other.
    braces = {tag for tag, elements in at.items() if runs_through(elements) and is_inclined(elements[0])}
    if pairs := [(a, b) for a, b in pairs if not {a.tag, b.tag} <= braces]:
        first, second = sorted(pairs[0], key=lambda node: node.serial)
        place = ", ".join(f"{x:g}" for x in second.coordinates)
        more = f" The model has {len(pairs)} such pairs." if len(pairs) > 1 else ""
        cause = f"nodes {first.tag} and {second.tag} are both at ({place}), and nothing joins them"
        remedy = "Use one node, or join them with equalDOF or a zeroLength."
        yield Trap(("unjoined", second.serial), f"{cause}. {remedy}{more}", second.site)


class _Groups:
    """Nodes in sets that merge as they are joined."""

    def __init__(self) -> None:
        self._parent: dict[int, int] = {}

    def of(self, tag: int) -> int:
        parent = self._parent
        while tag in parent:
            parent[tag] = parent.get(parent[tag], parent[tag])
            tag = parent[tag]
        return tag

    def join(self, tags: Iterable[int]) -> None:
        roots = {self.of(tag) for tag in tags}
        least = min(roots, default=0)
        self._parent.update(dict.fromkeys(roots - {least}, least))


def _unjoined_pairs(domain: Domain, dofs: DofTable) -> Iterator[tuple[Node, Node]]:
    nodes = dofs.nodes
    grid = np.round((dofs.positions - dofs.positions[0]) / (_SAME_PLACE * dofs.extent))
    # Nodes in one place share this sum. Few others do, and those are told apart below.
    if np.diff(np.sort(grid[:, 0] + math.pi * grid[:, 1] + math.e**3 * grid[:, 2])).all():
        return
    place = {node.tag: tuple(row) for node, row in zip(nodes, grid.tolist(), strict=True)}
    at_place: dict[Hashable, list[Node]] = defaultdict(list)
    for node in nodes:
        at_place[place[node.tag]].append(node)
    joints, bodies, used = _Groups(), _Groups(), set()
    for tags in ([term[0] for term in tie.terms] for tie in domain.ties):
        joints.join(tags)
        bodies.join(tags)
        used.update(tags)
    for tags in ([node.tag for node in element.nodes] for element in domain.elements.values()):
        bodies.join(tags)
        used.update(tags)
        for pair in combinations(tags, 2):
            if place[pair[0]] == place[pair[1]]:
                joints.join(pair)
    places_of: dict[int, set[Hashable]] = defaultdict(set)
    for node in nodes:
        places_of[bodies.of(node.tag)].add(place[node.tag])
    shape = {body: hash(frozenset(places)) for body, places in places_of.items()}
    for together in at_place.values():
        for a, b in combinations(together[:_MOST_AT_ONE_PLACE], 2):
            first, second = bodies.of(a.tag), bodies.of(b.tag)
            # Variants of one structure are often built in one place, to be compared.
            are_variants = first != second and shape[first] == shape[second] and {a.tag, b.tag} <= used
            are_held = is_held(domain, a) and is_held(domain, b)
            if joints.of(a.tag) != joints.of(b.tag) and not are_variants and not are_held:
                yield a, b
                break
