"""The results of a shell's stations and layers, in OpenSees' order and with its names."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from interpreter.arrays import Floats, Ints
from interpreter.elements.batch import Response
from interpreter.elements.shell.resistance import Resistance

_RESULTANTS = "p11", "p22", "p12", "m11", "m22", "m12", "q1", "q2"
_STRAINS = "eps11", "eps22", "gamma12", "theta11", "theta22", "theta33", "gamma13", "gamma23"
_FORCES = "Fxx", "Fyy", "Fxy", "Mxx", "Myy", "Mxy", "Vxz", "Vyz"
_DEFORMATIONS = "epsXX", "epsYY", "epsXY", "kappaXX", "kappaYY", "kappaXY", "gammaXZ", "gammaYZ"
_LAYER_STRESSES = "sigma11", "sigma22", "sigma12", "sigma23", "sigma31"
_LAYER_STRAINS = "eps11", "eps22", "gamma12", "gamma23", "gamma31"
# OpenSees' curvatures are the second slopes of the deflection, so an elastic moment has the opposite sign.
_SIGNS = np.array([1.0, 1, 1, -1, -1, -1, 1, 1])


def _entries(size: int) -> list[str]:
    return [f"D{row + 1}{column + 1}" for row, column in np.ndindex(size, size)]


def _index(word: str, count: int) -> int | None:
    return int(word) - 1 if word in map(str, range(1, count + 1)) else None


def of_all_stations(resistance: Resistance, rows: Ints) -> dict[str, Response]:
    count = resistance.stations.areas.shape[1]
    return {
        "stresses": Response(_RESULTANTS * count, lambda: resistance.resultants(rows).reshape(len(rows), -1)),
        "strains": Response(_STRAINS * count, lambda: (resistance.strains(rows) * _SIGNS).reshape(len(rows), -1)),
    }


def of_station(resistance: Resistance, rows: Ints, words: Sequence[str]) -> Response | None:
    """`words` are the station's number and what is asked of its section."""
    if (station := _index(words[0], resistance.stations.areas.shape[1])) is None:
        return None
    if words[1] in ("fiber", "Fiber"):
        return _of_layer(resistance, rows, station, words[2:]) if len(words) > 3 else None

    def forces() -> Floats:
        return resistance.resultants(rows)[:, station]

    def strains() -> Floats:
        return np.asarray(resistance.strains(rows)[:, station] * _SIGNS)

    return {
        **dict.fromkeys(("force", "forces"), Response(_FORCES, forces)),
        **dict.fromkeys(("deformation", "deformations"), Response(_DEFORMATIONS, strains)),
        "forceAndDeformation": Response(_DEFORMATIONS + _FORCES, lambda: np.hstack([strains(), forces()])),
        "stiffness": Response(
            _entries(8), lambda: (resistance.tangents(rows, station) * _SIGNS).reshape(len(rows), -1)
        ),
    }.get(words[1])


def _of_layer(resistance: Resistance, rows: Ints, station: int, words: Sequence[str]) -> Response | None:
    stations = resistance.stations
    fewest = min(len(stations.sections[number].layers) for number in np.unique(stations.which[rows]))
    if (layer := _index(words[0], fewest)) is None:
        return None
    stress = Response(_LAYER_STRESSES, lambda: resistance.layer(rows, station, layer).stress)
    strain = Response(_LAYER_STRAINS, lambda: resistance.layer(rows, station, layer).strain)
    tangent = Response(_entries(5), lambda: resistance.layer(rows, station, layer).tangent.reshape(len(rows), -1))
    named = {"stress": stress, "stresses": stress, "strain": strain, "strains": strain}
    return {**named, "tangent": tangent, "Tangent": tangent}.get(words[1])
