"""Mistakes that no one command shows: they appear when the model is analysed, or when the script is done with it."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import combinations
from typing import TYPE_CHECKING

import numpy as np

from interpreter.arrays import table_of
from interpreter.domain.model import Domain
from interpreter.domain.patterns import MultipleSupport, Pattern, UniformExcitation
from interpreter.elements.base import Element
from interpreter.elements.nodes import Node, is_rotation
from interpreter.solver.loading import LoadSet

if TYPE_CHECKING:
    from interpreter.commands.context import Context

# As a share of the model's size.
_SAME_PLACE = 1e-9
_MOST_AT_ONE_PLACE = 20


class Traps:
    """Watches one model."""

    def __init__(self, context: Context) -> None:
        self._state, self._warn = context.state, context.warn
        self._newest_node = self._newest_bar = self._shaken_at = self._looked_at = 0
        self._sets: Sequence[LoadSet] = ()
        # The numbers of the load sets whose factor has been 0 at every step so far.
        self._idle: list[int] = []
        self._acted: set[Hashable] = set()
        # Not so after `undo`, which brings back a model in the middle of its history.
        self.has_seen_every_step = True

    def before_analysis(self) -> None:
        domain = self._state.domain
        if domain.structure_revision == self._looked_at:
            return
        self._looked_at = domain.structure_revision
        if domain.ndm == 1:
            self._check_bars_on_a_line()
        newest = next(reversed(domain.nodes.values()), None)
        if newest is None or newest.serial == self._newest_node:
            return
        self._newest_node = newest.serial
        if pairs := [*_unjoined_pairs(domain)]:
            first, second = pairs[0]
            place = ", ".join(f"{x:g}" for x in second.coordinates)
            more = f" The model has {len(pairs)} such pairs." if len(pairs) > 1 else ""
            cause = f"nodes {first.tag} and {second.tag} are both at ({place}), and nothing joins them"
            self._warn(f"{cause}. Use one node, or join them with equalDOF or a zeroLength.{more}", second.site)

    def _check_bars_on_a_line(self) -> None:
        for bar in self._state.domain.elements.values():
            if bar.serial > self._newest_bar and _is_reversed_in_opensees(bar):
                self._newest_bar = self._state.domain.revision
                cause = f"truss {bar.tag} runs from right to left, so OpenSees swaps its tension and compression"
                self._warn(f"{cause}. Kingpost does not. For the same results in both, swap its nodes.", bar.site)

    def before_steps(self, count: int, dt: float | None) -> None:
        """Before each `analyze` that takes the script's own steps: static ones if there is no `dt`."""
        if dt is not None:
            self._before_time_history()

    def after_analyze(self) -> None:
        """After each `analyze` that succeeds."""

    def _before_time_history(self) -> None:
        state = self._state
        if self._shaken_at == state.domain.load_revision:
            return
        self._shaken_at = state.domain.load_revision
        for key, pattern in state.domain.patterns.items():
            if (
                isinstance(pattern, UniformExcitation)
                and pattern.scale
                and (inertia := state.structure.inertia).has_mass
            ):
                motion = state.structure.dofs.rigid_motion(pattern.dof)
                if not inertia.mass_times(motion).any():
                    cause = f"pattern {key} shakes direction {pattern.dof + 1}, in which the model has no mass"
                    self._warn(
                        f"{cause}, so it does nothing. Check the direction, and the `mass` commands.", pattern.site
                    )

    def after_step(self) -> None:
        applied = self._state.applied
        if applied.sets is not self._sets:
            self._sets, self._idle = applied.sets, [*range(len(applied.sets))]
        for number in self._idle:
            if applied.factors[number]:
                self._acted.add(applied.sets[number].key)
                self._idle = [other for other in self._idle if other != number]

    def at_end(self, every_step_seen: bool) -> None:
        """Of a model that was analysed, the loads that never acted."""
        state = self._state
        if not state.is_analysed or state.applied.case is not None or state.applied.mode is not None:
            return
        applied = {load_set.key: load_set.loads for load_set in state.applied.sets}
        for key, pattern in state.domain.patterns.items():
            if not _should_act(pattern):
                continue
            name = f"pattern {key}" if isinstance(key, int) else "the load here"
            if key not in applied:
                self._warn(f"{name} is never applied: no `analyze` follows it", pattern.site)
            elif len(pattern.loads.nodal) > len(applied[key].nodal):
                node = pattern.loads.nodal[-1].node
                self._warn(f"the last load on node {node} is never applied: no `analyze` follows it", pattern.site)
            elif every_step_seen and key not in self._acted and not pattern.can_freeze and state.time:
                cause = f"{name} is never applied: its time series is 0 at every step, up to time {state.time:g}"
                self._warn(f"{cause}. Is `loadConst -time 0` missing before it?", pattern.site)
            elif every_step_seen and key not in self._acted and state.time:
                cause = f"{name} is never applied: its factor is 0 at every step, up to time {state.time:g}"
                self._warn(f"{cause}. Check the times of its series.", pattern.site)


def _is_reversed_in_opensees(bar: Element) -> bool:
    """Whether it is OpenSees' own truss, on a line, from right to left."""
    i, j = bar.nodes[0], bar.nodes[-1]
    return bar.type_name == "truss" and bar.takes_deformed_shape and i.ndm == 1 and j.position < i.position


def _should_act(pattern: Pattern) -> bool:
    """`loadConst` itself speaks of the patterns that it holds at zero."""
    has_loads = bool(pattern.loads) or not pattern.can_freeze
    return has_loads and bool(pattern.scale) and pattern.frozen is None and not isinstance(pattern, MultipleSupport)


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


def _unjoined_pairs(domain: Domain) -> Iterator[tuple[Node, Node]]:
    nodes = [*domain.nodes.values()]
    positions = table_of(nodes, "position")
    grid = np.round((positions - positions[0]) / (_SAME_PLACE * np.ptp(positions, axis=0).max() or 1.0))
    # Nodes in one place share this sum. Few others do, and those are told apart below.
    if np.diff(np.sort((grid * (1.0, math.pi, math.e**3)).sum(axis=1))).all():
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
            are_held = _is_held(domain, a) and _is_held(domain, b)
            if joints.of(a.tag) != joints.of(b.tag) and not are_variants and not are_held:
                yield a, b
                break


def _is_held(domain: Domain, node: Node) -> bool:
    return all((node.tag, dof) in domain.supports for dof, d in enumerate(node.directions) if not is_rotation(d))
