"""Where a changed constant gives other numbers than in OpenSees."""

from interpreter.declaration.difference import Difference

_REDEFINE = "define the element with the new value"

IGNORED_CONSTANT = Difference(
    "a parameter by a name or a path that OpenSees lacks for that type",
    "leaves the constant as it is",
    "changes it",
    _REDEFINE,
)
PARAMETER_OF_NO_ELEMENTS = Difference(
    "`setParameter` with no `-ele` or `-eleRange`", "changes nothing", "changes every element", "give `-eleRange`"
)
CONSTANT_CHANGED_IN_PART = Difference(
    "a parameter from which a type derives other values, such as a drilling stiffness or the end of an envelope",
    "can keep some values that it computed from the old one",
    "computes them all again",
    _REDEFINE,
)
STEEL02_MIDWAY = Difference(
    "a new `E`, `R0`, `cR1` or `cR2` for a `Steel02` that has been strained",
    "keeps the corner of its present curve and changes that curve's R",
    "scales the curve with E and keeps its R until the next reversal",
)
HARDENING_MIDWAY = Difference(
    "a new `E` or `Hiso` for a `Hardening` material that has been strained",
    "applies it to the existing strain too, so the stress jumps",
    "applies it only to later strain",
)
FORCE_MEMBER_MIDWAY = Difference(
    "a parameter of a force-based member that is changed under a constant load",
    "can miss the change until a later step",
    "applies it in the next step",
)
COORDINATE_MIDWAY = Difference(
    "a parameter that moves a node of a deformed model",
    "treats the trusses as unstrained in their deformed position, so the existing loads deflect them a second time",
    "keeps their deformations",
    "call `reset` first",
)
DAMPING_MIDWAY = Difference(
    "a stiffness that is changed in a time history, with `rayleigh` damping on the initial or the committed stiffness",
    "damps with the old stiffness for one step, or permanently if it is the initial stiffness of a force-based member",
    "damps with the new stiffness at once",
)
