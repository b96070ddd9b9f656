"""Time series."""

from interpreter.declaration.difference import Difference

LAST_VALUE = Difference(
    "a load or a settlement at the last time of a `Path` with -dt",
    "gives 0 there, unless round-off makes the time slightly earlier",
    "gives the last value",
    "add a value after the last, or -useLast to hold it",
)
ROUNDED_END = Difference(
    "a load at a step that round-off puts just outside the first or last time of its series",
    "gives 0 there",
    "gives the value at that time",
    "let the series start a little earlier, or end a little later",
)
PATH_FACT = Difference("-fact in a `Path` series", "ignores it", "takes it as -factor", "write -factor")
PATH_FILE = Difference(
    "-file in a `Path` series",
    "expects pairs of time and value, and loses most of them or crashes",
    "takes it as -filePath if there is a -dt, and otherwise reads such pairs",
    "use -filePath, with -dt or -fileTime",
)
PUNCTUATED_FILE = Difference(
    "commas, semicolons, quotes or exponents with D in the file of a `Path` series",
    "reads only up to the first of them",
    "reads every value",
    "separate the numbers by spaces or lines, and write exponents with E",
)
NUMBERED_TITLE = Difference(
    "a title that starts with a number, in the file of a `Path` series",
    "reads that number, and none of the values",
    "reads the values below it",
    "delete the title",
)
RAISED_SINE = Difference(
    "a `Trig` series with a -zeroShift above its factor",
    "gives a factor that is not a number",
    "gives the sine plus the shift",
    "add the shift in a pattern of its own, with a `Rectangular` series",
)

# These are never announced: a missing file is an error, and OpenSees has no numbers for the others.
MISSING_FILE = Difference(
    "a missing or empty file of a `Path` series that is written in place, in a `pattern`",
    "runs on with no load",
    "stops at that line, as both programs do for `timeSeries`",
    "supply the file",
    only_in="the executable",
)
TITLED_FILE = Difference(
    "a title or a PEER header in the file of `timeSeries Path`",
    "stops",
    "reads the values below it",
    "delete the lines above the values, and give -dt",
)
PICKED_COLUMN = Difference(
    "-column, -timeColumn or -skipLines in a `Path` series",
    "lacks these options, and reads every number as a value",
    "reads the columns and lines that they choose",
    "put the values alone in a file, and any times in another for -fileTime",
)
