"""Generated scripts give the same results and messages here as in tclsh. TCL_EXAMPLES=5000 makes a long run."""

import io
import os
from unittest.mock import patch

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from dsl import Interp
from dsl.evaluation.mathfunctions import FUNCTIONS
from dsl.values import to_text

EXAMPLES = int(os.environ.get("TCL_EXAMPLES", "25"))
PRELUDE = r"""
set a 1; set b {x y}; set e {}; set {a b} 2; set v(1) one; set v(x\ y) two; set v() none; set (k) bare
namespace eval n {variable a 3}
set i 7; set j [expr {-3}]; set x 2.5; set y [expr {-0.1}]; set big [expr {2**70}]; set s abc; set h 0x10
set t true; set sum 1+2; set pad { 4 }; set l {1 2.5 abc}
"""


def literal(text):
    """A word that spells any text, by none of the quoting rules under test but one."""
    return '"' + "".join(c if c.isalnum() else f"\\u{ord(c):04x}" for c in text) + '"'


def pick(*choices):
    return st.sampled_from(choices)


def one(text):
    return pick(*text.split())


def shaped(template, *parts):
    return st.tuples(*parts).map(lambda values: template % values)


def several(part, most, separator="", least=0):
    return st.lists(part, min_size=least, max_size=most).map(separator.join)


def braced(part):
    return shaped("{%s}", part)


def each_of(command, most):
    """The outcomes of some commands that run one after the other."""
    return shaped("list %s", several(shaped("[catch {%s} m] $m", command), most, " ", least=most // 2))


# Words and scripts

PLAIN = one(r"a b 1 007 1.50 é # : ( ) * $ \n \t \x41 \xg \101 \777 \u00e9 \$ \[ \] \{ \} \" \\ \; \q")
VARIABLES = pick("$a", "$b", "$e", "${a b}", "$v(1)", "$v($a)", "$v(x y)", "$v()", "$(k)", "$::a", "$n::a", "${v(1)}")
SPACES = pick(" ", " ", "\t", "\\\n", " \\\n  ", "\r", "\v")
PUNCTUATION = pick(*'{}[]"$\\;#() \n', "{*}", "${", "$v(", "$no", "\\ ", "[list ", "::")
ENDS = pick("\n", ";", " ;# note {}\n", "\n# more \\\n list no\n", "\n\n  ")


def words_around(word):
    command = shaped("list%s", several(shaped("%s%s", SPACES, word), 3))
    part = PLAIN | VARIABLES | shaped("[%s]", several(command, 2, ";")) | shaped("$v([llength [list %s]])", word)
    inside = several(part | SPACES | pick("\n", ";", "]", "{}"), 4)
    whole = several(part, 3, least=1) | shaped('"%s"', inside) | braced(inside | word)
    return whole | shaped("{*}%s", whole)


WORDS = st.recursive(PLAIN | VARIABLES, words_around, max_leaves=6)
SCRIPTS = several(shaped("lappend out %s%s", several(WORDS, 3, " "), ENDS), 3, least=1)
NOISE = several(PUNCTUATION | PUNCTUATION | PLAIN | VARIABLES | SPACES, 9)


def run_with_log(script):
    return f"set out {{}}; list [catch {literal(script)} m] $m $out [info complete {literal(script)}]"


# Lists

TEXTS = several(pick(*'{}[]"$\\;# \n\t\rab', "{}", "\\n", "é"), 7).map(literal)
ITEMS = one("a b B ab Ab a1 a01 a10 a9 1 01 2 10 -3 2.5 1e1 0x10 {} #c _ é")
INTEGERS = one("1 2 3 10 -3 0x10 010 2")
LISTS = braced(
    several(ITEMS, 6, " ") | several(INTEGERS, 8, " ") | several(braced(several(INTEGERS, 3, " ", 2)), 4, " ")
)
INDICES = one("0 1 2 0 1 -1 7 end end-1 end+1 end-9 1+1 3-2 end--1 e x 1.0 08 {}") | pick("{1 0}", "{end 0}")
LIST_COMMANDS = st.one_of(
    shaped("lindex %s %s", LISTS, several(INDICES, 3, " ")),
    shaped("%s %s %s %s", one("lrange lreplace linsert"), LISTS, INDICES, several(INDICES, 2, " ", 1)),
    shaped("set l %s; set k [list {*}$l]; set l $k; list [lset l %s z] $k", LISTS, several(INDICES, 3, " ")),
    shaped("lset l %s [list p [list q]]", several(INDICES, 3, " ")),
    shaped("%s %s", one("concat list lreverse llength join split lrepeat lassign"), several(LISTS | TEXTS, 2, " ")),
    shaped("concat %s", several(ITEMS | shaped("[list %s]", several(ITEMS, 2, " ")), 3, " ")),
    shaped("set k %s; lappend k %s", TEXTS, several(TEXTS, 2, " ")),
)
ORDERINGS = one("-ascii -dictionary -integer -real -nocase -decreasing -increasing") | shaped("-index %s", INDICES)
SORT_OPTIONS = ORDERINGS | pick("-unique", "-indices", "-stride 2", "-command {string compare}", "-dictionary")
SEARCH_OPTIONS = st.one_of(
    ORDERINGS,
    one("-all -inline -not -exact -glob -regexp -sorted -bisect"),
    one("-all -inline -exact") | pick("-index 0", "-start 1", "-start end", "-start 9"),
)
# With -index end, tclsh reports a position that does not lead to the item.
SUBINDICES = pick("", "", "", "-index 1 -subindices", "-index {0 0} -subindices")
# tclsh can crash as it refuses -bisect with -all or -not.
SEARCHES = shaped("%s %s", several(SEARCH_OPTIONS, 4, " "), SUBINDICES).filter(
    lambda options: "-bisect" not in options or not {"-all", "-not"} & set(options.split())
)

# Dictionaries and arrays

KEYS = one("a b c 1 {}")
DICTS = st.recursive(ITEMS, lambda value: braced(several(shaped("%s %s", KEYS, value), 3, "  ")), max_leaves=6)
BODIES = pick("{set a 5}", "{unset -nocomplain a}", "{set k}", "{string length $w}", "break", "continue", "{error no}")
DICT_COMMANDS = st.one_of(
    shaped("dict %s $d %s", one("get exists keys values remove replace size"), several(KEYS, 2, " ")),
    shaped("dict %s d %s", one("set set unset incr append lappend"), several(KEYS, 3, " ", 1)),
    shaped("dict %s", shaped("merge %s", several(DICTS, 3, " ")) | shaped("create %s", several(KEYS, 4, " "))),
    shaped("dict filter $d %s %s", one("key value"), several(one("a* ? 1"), 2, " ")),
    shaped("dict %s %s", pick("for {k w} $d", "map {k w} $d", "filter $d script {k w}"), BODIES),
    shaped("dict %s %s", pick("with d", "with d a", "update d a a b k"), BODIES),
    shaped("set d %s", DICTS),
    pick("set copy $d", "list $d $copy"),
)
ELEMENTS = st.integers(0, 120).map(str) | one("a b W14X90 W24X55 1,1 1,2 é a_long_name_for_a_key")
ARRAY_COMMANDS = st.one_of(
    shaped("foreach k {%s} {set r($k) $k}", several(ELEMENTS, 30, " ")),
    shaped("for {set k 1} {$k < %s} {incr k} {set r($k) 0}", st.integers(0, 220)),
    shaped("array set r {%s}", several(ELEMENTS, 6, " ")),
    shaped("unset r(%s)", ELEMENTS),
    shaped("array %s r %s", one("unset unset get names"), one("1* *2 ? W* 5")),
    shaped("array %s r", one("names names get size exists unset statistics")),
)

# Scopes and jumps

PLACES = one("p q p(1) a v v(1) ::p ::a n::a n::p m::p")
STEPS = st.one_of(
    shaped("%s %s", one("set unset incr lappend") | pick("info exists", "array size"), PLACES),
    shaped("%s %s 4", one("set lappend append"), PLACES),
    shaped("%s %s", one("global variable"), one("p q a ::p n::a")),
    shaped("upvar %s %s w; set w 5", one("0 1 #0"), PLACES),
    pick("break", "continue", "error no", "info level", "namespace current", "return r"),
    shaped("return -code %s -level %s r", one("ok error return break continue 6"), one("0 1 2")),
)


def blocks_around(step):
    body = braced(
        several(shaped("lappend ::out [%s]", step) | shaped("catch {%s} ::m; lappend ::out $::m", step), 3, ";")
    )
    opener = pick("namespace eval n", "namespace eval m", "uplevel 1", "uplevel #0", "catch", "foreach z {1 2}", "eval")
    return st.one_of(
        shaped("%s %s", opener, body),
        shaped("proc f {} %s; f", body),
        shaped("try %s on %s {} %s finally %s", body, one("ok error return break"), body, body),
    )


BLOCKS = st.recursive(STEPS, blocks_around, max_leaves=8)

# Expressions

NUMBERS = st.one_of(
    one("0 1 2 3 7 10 0x1F 0b11 0o17 010 0.0 0.5 2. .25 1e3 1.50 1e-7 1e16 1e17 1e308 Inf"),
    one("2147483648 9007199254740993 9223372036854775807 9223372036854775808 123456789012345678901234567890"),
    st.floats(0, allow_infinity=False).map(repr),
)
OPERANDS = st.one_of(
    NUMBERS,
    one("1 2 3 0.5 $i $j $x $y"),
    one("$i $j $x $y $big $h $pad $sum $v(1) $s $e $t $l $no true no NaN")
    | pick("[incr i]", "[set x]", '"$i"', "{1 2}"),
)
BINARY = one("+ - * / + - * / % < > <= >= == != & | ^ && || >>") | pick(" eq ", " ne ", " in ", " ni ")
NAMES = pick(*sorted(set(FUNCTIONS) - {"rand"}))


def expressions_around(inner):
    return st.one_of(
        shaped("%s%s%s%s", inner, BINARY, pick("", " "), inner),
        shaped("(%s)%s%s", inner, one("** <<"), one("0 2 3 -1 $j 0.5 70 $x")),
        shaped("(%s)", inner),
        shaped("%s%s", one("- + ~"), inner),
        shaped("(!(%s) + 0)", inner),  # as a condition, tclsh drops the ! and words its error otherwise
        shaped("+(%s ? %s : %s)", inner, inner, inner),
        shaped("%s ? $s : $t ? $h : $x", inner),
        shaped("%s(%s)", NAMES, inner),
        shaped("%s(%s, %s)", one("atan2 fmod hypot pow max min sin"), inner, inner),
    )


# tclsh may leave a constant in parentheses or after ? as it was written: (2.) gives 2. there and 2.0 here.
EXPRESSIONS = st.recursive(OPERANDS, expressions_around, max_leaves=4).map(
    lambda text: f"+{text}" if text[0] + text[-1] == "()" else text
)
EXPRESSION_NOISE = several(one('1 2.5 08 1e $i $ x ) + - * ! = ? " { [ & eq . _ @ #') | pick(" ", "+(", " max("), 5)

FAMILIES = {
    "scripts": SCRIPTS.map(run_with_log),
    "faulty scripts": shaped("lappend out 1\n%s%s", pick("", "lappend out "), NOISE).map(run_with_log),
    "subst": shaped(
        "subst %s %s",
        several(one("-nobackslashes -nocommands -novariables"), 2, " "),
        (NOISE | several(WORDS | one("[break] [continue]") | pick("[return r]"), 3)).map(literal),
    ),
    "list quoting": shaped("list %s", several(TEXTS, 5, " ")),
    "list parsing": each_of(shaped("lrange %s 0 end", TEXTS), 6),
    "list commands": each_of(LIST_COMMANDS, 6),
    "lsort": each_of(shaped("lsort %s %s", several(SORT_OPTIONS, 3, " "), LISTS), 4),
    "lsearch": each_of(shaped("lsearch %s %s %s", SEARCHES, LISTS, ITEMS | INTEGERS | one("a* ?")), 4),
    "dict": shaped("set d {a {b 1} c 2}; set copy {}; %s $d", each_of(DICT_COMMANDS, 8)),
    "array": shaped("%s [array names r]", each_of(ARRAY_COMMANDS, 8)),
    "scopes and jumps": shaped("set out {}; %s $out", each_of(BLOCKS, 4)),
    "braced expr": each_of(shaped("expr {%s}", EXPRESSIONS), 4),
    "unbraced expr": each_of(shaped("expr %s", EXPRESSIONS), 4),
    "faulty expr": shaped("expr %s", EXPRESSION_NOISE.map(literal)),
}


def outcomes(tclsh, script):
    whole = f"{PRELUDE}\nlist [catch {literal(script)} m] $m"
    ours = to_text(Interp(stdout=io.StringIO()).run(whole))
    with patch("dsl.hot.RUNS_BEFORE_TRANSLATION", 1):
        assert to_text(Interp(stdout=io.StringIO()).run(whole)) == ours, "translating the script changed its outcome"
    return ours, tclsh(whole)[1]


@pytest.mark.filterwarnings("ignore:The recursion limit will not be reset")
@pytest.mark.parametrize("family", FAMILIES)
@settings(
    max_examples=EXAMPLES, derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
@given(data=st.data())
def test_agrees_with_tclsh(tclsh, family, data):
    ours, theirs = outcomes(tclsh, data.draw(FAMILIES[family]))
    assert ours == theirs
