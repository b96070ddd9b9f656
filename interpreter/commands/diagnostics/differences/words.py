"""Words that Kingpost obeys."""

from interpreter.declaration.difference import Difference

ARC_WITH_ONE_ANGLE = Difference(
    "`layer circ` with a first angle and no last",
    "ignores the angle",
    "places the bars from that angle to 360 degrees",
    "give both angles",
)
MOVED_NODE = Difference(
    "`setNodeCoord` on a node that members already use",
    "leaves them with their old length and direction",
    "moves them with the node",
    "set the coordinate before the elements are defined",
)
FLAG_ABOVE_ONE = Difference(
    "a flag other than 0 or 1 in `fixX`, `fixY` or `fixZ`", "leaves that direction free", "fixes it", "write 1"
)
SUPPORT_BY_ONE_NUMBER = Difference(
    "`remove sp` with one number",
    "takes it as the tag of one constraint, counted from 0 in the order in which they were made",
    "takes it as a node, and frees all its directions",
    "write `remove sp node dof`",
)
LOWER_CASE_REMOVAL = Difference(
    "`remove loadpattern` in lower case", "removes nothing", "removes the pattern", "write `remove loadPattern`"
)
LIST_IN_A_REGION = Difference(
    "a list of tags in one word in a `region`",
    "finds no tag in it",
    "takes them all",
    "expand the list with `{*}`",
    "the executable",
)
REGION_WITHOUT_DAMPING = Difference(
    "a `region` whose four `-rayleigh` factors are 0",
    "leaves its earlier damping as it is",
    "takes the damping away",
    "give one factor a tiny value, such as 1e-20",
)
LOAD_WITH_SPARE_VALUES = Difference(
    "a `load` with more values than its node has degrees of freedom",
    "drops the whole load",
    "drops only the extra values",
    "give one value for each",
)
WORDS_AFTER_THE_TIME = Difference(
    "`loadConst -time` with more words after it, such as a comment with no semicolon",
    "leaves the time as it is",
    "sets the time",
    "remove those words",
)
SECTION_QUERY_OF_TWO_NUMBERS = Difference(
    "`sectionForce` with two numbers",
    "takes the second as a component of the first section",
    "takes it as a station, and gives all its components",
    "give the element, the station and the component",
    "the executable",
)
ALGORITHM_OPTION = Difference(
    "an option that this algorithm lacks in OpenSees",
    "ignores it",
    "obeys it, which changes the iterations",
    "leave it out",
)
