"""The results that a node recorder can name."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from dsl.errors import nearest, not_supported
from interpreter.arrays import Floats
from interpreter.output.probes import Field, Warn
from interpreter.solver.state import State

# Each with the letter that heads its columns in an XML file.
_FIELDS: dict[str, tuple[Field, str]] = {
    "disp": (lambda state: state.structure.displacement.trial, "D"),
    "reaction": (lambda state: state.reactions, "R"),
    "unbalance": (lambda state: state.structure.external, "U"),
}
_OF_OPENSEES = ("vel", "accel", "eigen", "rayleighForces", "reactionIncInertia", "reactionIncludingInertia")
_RARELY_RECORDED = ("dispNorm", "incrDeltaDisp", "unbalanceInclInertia", "unbalanceIncInertia")


class _Increment:
    """The change of displacement since the last row."""

    def __init__(self) -> None:
        self._last: Floats = np.zeros(0)

    def __call__(self, state: State) -> Floats:
        now, last = state.structure.displacement.trial.copy(), self._last
        self._last = now
        return now - last if len(last) == len(now) else now


def node_field(words: Sequence[str], warn: Warn) -> tuple[Field, str]:
    name = words[-1] if words else "disp"
    if name == "incrDisp":
        return _Increment(), "dD"
    if words and words[0] in _OF_OPENSEES + _RARELY_RECORDED:
        raise not_supported(f"recording {words[0]}")
    if name not in _FIELDS:
        offer = nearest(name, _FIELDS) or f"They have {', '.join(_FIELDS)}."
        warn(f'nodes have no response "{name}", so the recorder writes disp, as in OpenSees. {offer}')
    return _FIELDS.get(name, _FIELDS["disp"])
