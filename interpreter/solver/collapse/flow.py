"""Plastic flow: the self-stress of least energy that brings some moments back to their limits.

This is the dual active-set method of Goldfarb and Idnani. Its multipliers are the hinges' rotations, so a hinge that
would turn backwards leaves the set, and a limit that cannot be met shows a mechanism.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy.linalg import qr, qr_delete, qr_insert, solve_triangular

from interpreter.arrays import Floats
from interpreter.errors import ModelError
from interpreter.solver.collapse.moments import Moments, Station, at

_DEPENDENT = 1e-9


class Mechanism(Exception):
    """Hinges that can turn together with no change of any force. `work` is each one's share of the plastic work."""

    def __init__(self, stations: list[Station], work: Floats) -> None:
        self.stations, self.work = stations, work


class Flow:
    """Keeps `cubics`, with the self-stress `y`, at or below `limit` at each station that it is given."""

    def __init__(self, moments: Moments, cubics: Floats, limit: float, likely: list[Station]) -> None:
        """Starting from the `likely` hinges saves time, and does not change the answer."""
        self._moments, self._cubics, self._limit = moments, cubics, limit
        self.stations: list[Station] = []
        self.y: Floats = np.zeros(moments.redundants)
        self._multipliers = np.zeros(0)
        # The QR factors of the hinges' normals.
        self._q: Any = np.eye(len(self.y))
        self._r: Any = np.zeros((len(self.y), 0))
        if likely:
            self._start_from(likely)

    @property
    def cubics(self) -> Floats:
        return self._moments.with_self_stress(self._cubics, self.y)

    @property
    def work(self) -> Floats:
        """Each station's rotation times its plastic moment."""
        return self._multipliers / self._sizes(self.stations)

    def _sizes(self, stations: list[Station]) -> Floats:
        return self._moments.sizes[[station.piece for station in stations]]

    def _start_from(self, likely: list[Station]) -> None:
        q, r, order = qr(self._moments.normals(likely).T / self._sizes(likely), pivoting=True, check_finite=False)
        rank = int((np.abs(r.diagonal()) > 1e-5).sum())
        self._q, self._r, self.stations = q, r[:, :rank], [likely[n] for n in order[:rank]]
        while count := len(self.stations):
            excess = (at(self._cubics, self.stations) - self._limit) / self._sizes(self.stations)
            turned = solve_triangular(self._r[:count], excess, trans="T", check_finite=False)
            self._multipliers = solve_triangular(self._r[:count], turned, check_finite=False)
            if self._multipliers.min() >= 0:
                self.y = -self._q[:, :count] @ turned
                return
            self._drop(int(self._multipliers.argmin()))

    def _drop(self, index: int) -> None:
        del self.stations[index]
        self._multipliers = np.delete(self._multipliers, index)
        self._q, self._r = qr_delete(self._q, self._r, index, which="col", check_finite=False)

    def enforce(self, stations: list[Station], tolerance: float) -> bool:
        """Bring all these stations within their limit. False if they already were."""
        normals, start = self._moments.normals(stations), at(self._cubics, stations) - self._limit
        for attempt in range(20 * len(stations) + 20):
            excess = start + normals @ self.y
            if excess.max(initial=0.0) <= tolerance:
                return attempt > 0
            worst = int(excess.argmax())
            size = self._moments.sizes[stations[worst].piece]
            self._add(stations[worst], normals[worst] / size, excess[worst] / size)
        raise unsettled()

    def _add(self, station: Station, normal: Floats, excess: float) -> None:
        multiplier = 0.0
        while True:
            count, turned = len(self.stations), self._q.T @ normal
            relief = solve_triangular(self._r[:count], turned[:count], check_finite=False) if count else np.zeros(0)
            free, noise = turned[count:], _DEPENDENT * np.abs(relief).max(initial=1.0)
            stiffness = float(free @ free)
            to_limit = excess / stiffness if stiffness > noise**2 else np.inf
            to_zero = np.full(count + 1, np.inf)
            np.divide(self._multipliers, relief, out=to_zero[:count], where=relief > noise)
            step = min(to_limit, float(to_zero.min()))
            if step == np.inf:
                stations = [*self.stations, station]
                raise Mechanism(stations, np.append(-relief * (relief < -noise), 1.0) / self._sizes(stations))
            self._multipliers = np.maximum(self._multipliers - step * relief, 0.0)
            multiplier += step
            if to_limit < np.inf:
                self.y = self.y - step * (self._q[:, count:] @ free)
                excess -= step * stiffness
            if step == to_limit:
                self._q, self._r = qr_insert(self._q, self._r, normal, count, which="col", check_finite=False)
                self.stations.append(station)
                self._multipliers = np.append(self._multipliers, multiplier)
                return
            self._drop(int(to_zero.argmin()))


def unsettled() -> ModelError:
    hint = "Check for stiffnesses or plastic moments that differ by many orders of magnitude."
    return ModelError("the plastic hinges did not settle", hint)
