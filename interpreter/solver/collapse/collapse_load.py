"""First-order plastic collapse, hinge by hinge.

Each step goes to the next hinge, or as far as lets the hinges inside distributed loads move a little. It ends with
no moment above its limit, so its factor is a lower bound. A mechanism gives an upper bound, and the two meet.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from interpreter.arrays import Floats
from interpreter.domain.model import Domain
from interpreter.elements.frame.elastic.member import ElasticFrame
from interpreter.errors import ModelError
from interpreter.solver.collapse.flow import Flow, Mechanism, unsettled
from interpreter.solver.collapse.hinges import Hinge, HingeLog
from interpreter.solver.collapse.moments import PEAK_SIGNS, Moments, Station, along, at, beyond, peaks
from interpreter.solver.first_order import FirstOrder

# As fractions of a plastic moment: how far above it a moment may be, and how far below it a hinge.
_EXCESS = 1e-10
_AT_YIELD = 1e-8
# As fractions of the load factor: the gap left between the bounds, and a step too short to cut.
_GAP = 1e-9
_SHORT_STEP = 1e-6
# The fraction of a piece that a hinge may move in one step.
_TRAVEL = 0.005


class Collapse(NamedTuple):
    """`revision` is that of the model's loads."""

    factor: float
    hinges: list[Hinge]
    case: str | None
    revision: int


def collapse(domain: Domain, case: str | None, warn: Callable[[str], None]) -> Collapse:
    model = FirstOrder(domain, case, "collapse", warn)
    if not any(isinstance(e, ElasticFrame) and e.plastic_moment < math.inf for e in domain.elements.values()):
        raise ModelError("no member has a plastic moment, so no mechanism can form", "Give the members -Mp.")
    moments = Moments(model)
    log = HingeLog(moments)
    held = _Path(moments, log, np.zeros_like(moments.held), moments.held, is_reported=False)
    if held.follow(1.0) and held.factor < 1 - _SHORT_STEP:
        cause = f"the structure collapses under its constant loads alone, at {held.factor:.6g} times their value"
        raise ModelError(cause, "Reduce the loads held by loadConst, or raise -Mp.")
    path = _Path(moments, log, held.cubics, moments.scaled, is_reported=True)
    if not path.follow(math.inf):
        count = len(log.hinges)
        after = f"after {count} hinge{'s' * (count > 1)}, " if count else ""
        cause = f"no mechanism can form: {after}the loads add no bending to any member with -Mp"
        hint = "Axial force, torsion, springs and members without -Mp never yield, and heat or settlement alone"
        raise ModelError(cause, f"{hint} cannot cause collapse.")
    return Collapse(path.factor, log.hinges, case, domain.load_revision)


class _Path:
    """The moments `cubics` as one group of loads grows. `load` holds its elastic moments."""

    def __init__(self, moments: Moments, log: HingeLog, start: Floats, load: Floats, is_reported: bool) -> None:
        self._moments, self._log, self._load, self._is_reported = moments, log, load, is_reported
        self.cubics, self.factor = start, 0.0
        self._upper_bound = math.inf
        self._noise = 1e-9 * float(np.abs(load).max())

    def follow(self, last: float) -> bool:
        """Up to a factor. True if a mechanism forms on the way."""
        yielding = self._observe()
        for _ in range(2000 + 400 * len(self.cubics)):
            if self.factor >= self._upper_bound * (1 - _GAP):
                return True
            if self.factor >= last:
                return False
            try:
                rates = Flow(self._moments, self._load, 0.0, yielding)
                rates.enforce(yielding, self._noise / 10)
            except Mechanism:
                return True
            reach = max(self._reach(rates.cubics, yielding), _GAP * self.factor)
            target = min(self.factor + reach, last, self._upper_bound)
            if target == math.inf:
                return False
            flow = self._advance(target, rates.stations)
            self._log.turn(flow.stations, flow.work)
            yielding = self._observe()
        raise unsettled()

    def _observe(self) -> list[Station]:
        yielding = beyond(self.cubics, 1 - _AT_YIELD)
        self._log.observe(yielding, at(self.cubics, yielding), self.factor * self._is_reported)
        return yielding

    def _reach(self, rates: Floats, yielding: list[Station]) -> float:
        """How far the factor can grow at these rates before a hinge forms, or one has moved far enough."""
        cubics = self.cubics
        # A peak that slides past its hinge rises by half its curvature times the square of the distance.
        rise = (np.abs(cubics[:, 2]) + 3 * np.abs(cubics[:, 3])) * _TRAVEL**2 + _AT_YIELD
        limits = np.ones((len(cubics), 6))
        for piece, t, sign in yielding:
            first = 0 if sign > 0 else 3
            limits[piece, [first + 2, first + int(t) if t in (0, 1) else first + 2]] = 1 + rise[piece]
        reach, places = math.inf, peaks(rates)
        # Newton's method from above: each pass looks where the last one's peaks are.
        for _ in range(60):
            room = np.where(places == 0, limits[:, [0, 0, 0, 3, 3, 3]], limits) - along(cubics, places) * PEAK_SIGNS
            growth = along(rates, places) * PEAK_SIGNS
            growing = growth > self._noise
            shorter = float((room[growing] / growth[growing]).min(initial=math.inf))
            if not shorter < reach * (1 - 1e-12):
                break
            reach = shorter
            places = peaks(cubics + reach * rates)
        return reach

    def _advance(self, target: float, likely: list[Station]) -> Flow:
        """Go to a factor, or stop short of it at a mechanism or a hinge that the rates did not foresee."""
        cut = 0.95
        for _ in range(200):
            step = target - self.factor
            trial = self.cubics + step * self._load
            try:
                flow = self._return_to_yield(trial, likely)
            except Mechanism as mechanism:
                work, stations = mechanism.work, mechanism.stations
                room = float(work @ (1 - at(self.cubics, stations)) / (work @ at(self._load, stations)))
                self._upper_bound = target = max(self.factor, min(self.factor + room, target * (1 - _GAP / 10)))
                continue
            turning = [station for station, work in zip(flow.stations, flow.work, strict=True) if work > 0]
            if step <= _SHORT_STEP * target or self._log.knows(turning):
                self.cubics, self.factor = flow.cubics, target
                return flow
            target, cut = self.factor + cut * step, 0.5
        raise unsettled()

    def _return_to_yield(self, trial: Floats, likely: list[Station]) -> Flow:
        """Hinges are put at the peaks, which moves the peaks, and so on until none is above its limit."""
        flow = Flow(self._moments, trial, 1.0, likely)
        for _ in range(500):
            if not flow.enforce(beyond(flow.cubics, 1 + _EXCESS), _EXCESS):
                return flow
        raise unsettled()
