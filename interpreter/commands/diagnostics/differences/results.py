"""Recorders and queries."""

from interpreter.declaration.difference import Difference

OPTION_AFTER_RESPONSE = Difference(
    "an option after the response of a recorder",
    "ignores it, or records nothing",
    "obeys it",
    "put the response last",
)
OPTION_SPELLING = Difference(
    "another spelling of a recorder's option",
    "ignores it, or records nothing",
    "obeys it",
    "use the spelling of OpenSees",
)
UNKNOWN_OPTION = Difference(
    "an unknown option before the response of a node recorder",
    "records nothing",
    "passes over it",
    "take it out",
    only_in="the executable",
)
TWO_RESPONSES = Difference(
    "two responses in a node recorder",
    "records the first",
    "records the last",
    "give each its own recorder",
    only_in="the executable",
)
TWO_LISTS = Difference(
    "two lists of nodes, elements or directions in a recorder",
    "lets the second list overwrite the first",
    "records both",
    "give one list",
)
LIST_IN_ONE_WORD = Difference(
    "a recorder's list in one word",
    "records nothing",
    "records each item",
    "expand the list with {*}",
    only_in="the executable",
)
RESPONSE_SPELLING = Difference(
    "a node response that is spelt out, such as `displacement` or `reactions`",
    "records nothing",
    "records what it means",
    "write disp, vel, accel or reaction",
)
INCREMENT = Difference(
    "`incrDisp` in a node recorder",
    "writes zeros",
    "writes the change since the last row",
    "record disp, and take differences",
)
HIGH_ELEMENT_DOF = Difference(
    "a -dof of `recorder Element` that is above the number of columns in its file",
    "writes 0 for it",
    "writes that value",
    "leave out -dof",
)
ENVELOPE_ON_WRITE = Difference(
    "-closeOnWrite in an envelope of nodes or elements",
    "adds three rows at each new extreme",
    "writes only the last three",
    "leave it out",
)
ENVELOPE_DRIFT_INTERVAL = Difference(
    "-dT in `recorder EnvelopeDrift`",
    "ignores it",
    "uses only the steps at that interval",
    "leave it out",
    "the executable",
)
DRIFT_IN_PYTHON = Difference(
    "a drift recorder",
    "writes no file, or stops",
    "writes the drifts",
    "record the displacements, and divide their difference by the height",
    only_in="OpenSeesPy",
)
MISSING_FOLDER = Difference(
    "a recorder's folder that does not exist", "writes nothing", "makes it", "make the folder first"
)
PVD_ARRAYS = Difference(
    "`reaction`, `unbalancedLoad`, `mass`, `eigen` or `incrDisp` in `recorder pvd`",
    "writes a plane frame's rotation as z, updates reactions only after `reactions`, and writes `incrDisp` as zeros",
    "writes the present values, and puts rotations in separate arrays",
    "use `recorder Node`",
)
STALE_REACTION = Difference(
    "`nodeReaction` with no `reactions` since the last step",
    "gives 0 or an earlier step's value",
    "gives the present one",
    "call `reactions` first",
)
EQUATION_NUMBERS = Difference(
    "the order of equations in `nodeDOFs`, `printA` and `printB`, under `numberer AMD` or with no numberer or system",
    "renumbers them",
    "goes by node tag",
    "use `numberer Plain` or `numberer RCM`",
)
AUTOMATIC_PENALTY = Difference(
    "ties in `nodeDOFs`, `printA` and `printB`, under `constraints Auto`",
    "keeps their equations, with a penalty",
    "eliminates them",
    "use `constraints Transformation` or `Penalty`",
)

# These are never announced: they change no result, or have a warning of their own.
DIGITS = Difference(
    "the numbers that queries return",
    "gives a fixed number of decimals",
    "gives every digit, except that `getTime` removes the round-off from adding up the steps",
    "print them with `format`",
    only_in="the executable",
)
XML_HEAD = Difference(
    "the header of an XML file", "names a schema", "names no schema. It has the same columns, but some have other names"
)
MODAL_REPORT = Difference(
    "the report of `modalProperties`",
    "prints the same text that it writes to -file",
    "prints tables. Its file has the same headings, lines and columns, with different comments",
)
RARE_RESPONSES = Difference(
    "the `energy` responses of some elements and sections, and a few other rare ones",
    "has these responses",
    "leaves them out, with a warning",
)
