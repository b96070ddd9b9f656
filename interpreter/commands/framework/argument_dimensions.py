"""What kind of quantity each argument is, so that a unit of another kind can be refused.

Arguments are known by their labels, which are the field's usual symbols. One that is not listed has no known kind.
"""

from __future__ import annotations

from collections.abc import Sequence
from fnmatch import fnmatchcase
from typing import TypeAlias

from interpreter.declaration.dimensions import (
    ACCELERATION,
    AREA,
    FORCE,
    LENGTH,
    LINE_LOAD,
    MASS,
    MOMENT,
    NUMBER,
    RIGIDITY,
    SECOND_MOMENT,
    STRESS,
    TIME,
    UNIT_WEIGHT,
    VELOCITY,
    VOLUME,
    Dimension,
)


class AnyOf(tuple[Dimension, ...]):
    __slots__ = ()


class InTurn(tuple[Dimension, ...]):
    """For each of several values, starting again after the last."""

    __slots__ = ()


class ByDirection(tuple[Dimension, Dimension]):
    """Along an axis, and about one."""

    __slots__ = ()


class Degrees:
    """An angle that the command takes in degrees."""


Measure: TypeAlias = Dimension | AnyOf | InTurn | ByDirection | Degrees
DEGREES = Degrees()
_DENSITY, _RATE = MASS.per(VOLUME), NUMBER.per(TIME)
_LOAD, _MOVEMENT = ByDirection((FORCE, MOMENT)), ByDirection((LENGTH, NUMBER))
_SPEED, _INERTIA = ByDirection((VELOCITY, _RATE)), ByDirection((MASS, MASS.times(AREA)))
_SPRING = ByDirection((LINE_LOAD, MOMENT))
# A uniaxial material may be a fiber, a spring, a hinge or a section's whole response.
_STRENGTH = AnyOf((STRESS, FORCE, MOMENT))
_MODULUS = AnyOf((STRESS, LINE_LOAD, MOMENT, FORCE, RIGIDITY))
_DEFORMATION = AnyOf((NUMBER, LENGTH, NUMBER.per(LENGTH)))
_SECTION: dict[str, Measure] = {
    "E G Fy": STRESS,
    "A Av Avy Avz": AREA,
    "I Iy Iz J": SECOND_MOMENT,
    "EA": FORCE,
    "EI EIy EIz GJ": RIGIDITY,
}
_SOLIDS = "*quad* *Quad *Brick *brick *Tetrahedron tri* cst"

# By patterns of the form's name, and then of the argument's label. The first that matches holds.
_MEASURES: list[tuple[str, str, dict[str, Measure]]] = [
    ("node", "*", {"coordinates dispLoc": LENGTH, "mass": _INERTIA, "disp": _MOVEMENT, "vel": _SPEED}),
    ("mass", "*", {"masses": _INERTIA}),
    ("load", "*", {"forces": _LOAD}),
    ("sp setNodeDisp", "*", {"value": _MOVEMENT}),
    ("setNodeVel", "*", {"value": _SPEED}),
    ("setNodeAccel", "*", {"value": ByDirection((ACCELERATION, _RATE.per(TIME)))}),
    ("setNodeCoord fix fix?", "*", {"value coordinate tol": LENGTH, "angle": DEGREES}),
    ("springSupport", "*", {"k more": _SPRING}),
    ("geomTransf", "*", {"jntOffset": LENGTH}),
    ("beamIntegration", "*", {"lp?": LENGTH}),
    ("fiber patch layer", "*", {"y z y? z? inner outer radius": LENGTH, "area": AREA, "start end": DEGREES}),
    ("section", "*", {**_SECTION, "d tw bf tf h": LENGTH, "rho": _DENSITY, "nu alpha?": NUMBER}),
    ("section", "LayeredShell", {"layers": InTurn((NUMBER, LENGTH))}),
    ("element", "spring", {"k": _SPRING}),
    ("element", _SOLIDS, {"thickness t": LENGTH, "E pressure": STRESS, "rho": _DENSITY, "b?": UNIT_WEIGHT}),
    ("element", "*Bearing* twoNodeLink", {"mass": MASS, "kInit": LINE_LOAD, "qd": FORCE, "Reff": LENGTH}),
    ("element", "ElastomericX LeadRubberX", {"Fy": FORCE, "Gr Kbulk": STRESS, "D? t[src]": LENGTH, "mass": MASS}),
    ("element", "zeroLengthImpact3D", {"initGap DeltaY": LENGTH, "K*": LINE_LOAD, "cohesion": FORCE}),
    ("element", "CatenaryCable", {"weight": LINE_LOAD, "L0": LENGTH}),
    ("element", "MVLEM", {"thick width": LENGTH, "rho c": NUMBER}),
    ("element", "SurfaceLoad", {"p": STRESS}),
    ("element", "frame beam grid", {"Mp springs": MOMENT, "roll": DEGREES, "foundation": STRESS}),
    ("element", "*", {**_SECTION, "depth d lp?": LENGTH, "mass rho": MASS.per(LENGTH), "nu": NUMBER}),
    ("eleLoad", "-beamUniformMoment", {"m?": FORCE}),
    ("eleLoad", "*", {"w*": LINE_LOAD, "p?": FORCE, "m m?": MOMENT, "a b x": NUMBER, "dL": LENGTH}),
    ("eleLoad", "*", {"g?": ACCELERATION, "p t?": STRESS, "b?": UNIT_WEIGHT}),
    ("nDMaterial", "DruckerPrager", {"massDensity": _DENSITY, "rho rhoBar": NUMBER, "Kinf Ko": STRESS}),
    ("nDMaterial", "*", {"E E? G G?? K H Hkin Hiso sig* ref* cohesi atm": STRESS, "rho": _DENSITY, "nu*": NUMBER}),
    ("nDMaterial", "*", {"angle frictionAng": DEGREES}),
    ("uniaxialMaterial", "Fatigue MinMax", {"E0 min max": _DEFORMATION}),
    ("uniaxialMaterial", "Bond_SP01", {"Sy Su": LENGTH}),
    (
        "uniaxialMaterial",
        "*",
        {
            "E E0 Eneg E[12][PN] Ec Es Esh Ets Hiso Hkin K K[012e] k[12o] Kmax Kur": _MODULUS,
            "Fy fy fy[pn] Fu fu fc fct fpc fpcc fpcu ft sig0 sigInit sigAct sigmaY* s[123][pn] e[PN]f?": _STRENGTH,
            "FyPos FyNeg MyPlus MyNeg [Fpqt]ult stress": _STRENGTH,
            "eps* e[123][pn] e[PN]d? ec ecu epcc et esh eult gap strain [YZz]50 theta* dp* du???": _DEFORMATION,
            "b R0 cR? a[1234] lambda pinch[XY] damage?": NUMBER,
        },
    ),
    ("timeSeries", "*", {"dt time startTime start end period duration": TIME}),
    ("pattern", "UniformExcitation", {"vel0": _SPEED}),
    ("groundMotion analyze setTime loadConst recorder", "*", {"dt dT dtInt time": TIME}),
    ("integrator", "DisplacementControl", {"step least most": _MOVEMENT}),
    ("responseSpectrumAnalysis loadCase", "*", {"Tn": TIME, "Sa": ACCELERATION, "damping scale": NUMBER}),
    ("loadCase influence plot", "*", {"moving": InTurn((FORCE, LENGTH)), "lane": LINE_LOAD, "at": LENGTH}),
    ("modalDamping memberForce memberDisp memberStress", "*", {"*": NUMBER}),
]
# What scales a record or a load may carry its unit, as in -factor 1g.
SCALING = ("factor", "fact", "values")
# The constants of a course member, when they are given bare.
BARE_CONSTANTS = {
    2: InTurn((AREA, STRESS, SECOND_MOMENT, NUMBER)),
    3: InTurn((AREA, STRESS, STRESS, SECOND_MOMENT, SECOND_MOMENT, SECOND_MOMENT, NUMBER)),
}


def _matches(name: str, patterns: str) -> bool:
    return any(fnmatchcase(name, pattern) for pattern in patterns.split())


def measure_of(form_name: Sequence[str], label: str) -> Measure | None:
    """`form_name` is a command and its type."""
    for commands, types, measures in _MEASURES:
        if _matches(form_name[0], commands) and _matches(form_name[1], types):
            for labels, measure in measures.items():
                if _matches(label, labels):
                    return measure
    return None
