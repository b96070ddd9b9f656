"""Errors that may only follow from what a check cannot know, and so are left out of its list.

It cannot know what a failed command would have defined, nor any value that comes from results.
"""

from __future__ import annotations

import re
from functools import cached_property

from dsl import Interp
from dsl.errors import TclError
from dsl.source import Site
from dsl.values import to_list
from interpreter.commands.framework.tag_lines import NOUNS, definitions
from interpreter.errors import TagError

# The result of a command that failed.
UNKNOWN = "<unknown>"
# The commands that answer with results.
QUERIES = """
nodeDisp nodeVel nodeAccel nodeReaction nodeUnbalance nodeResponse nodeEigenvector eigen eleResponse eleForce
eleDynamicalForce localForce basicForce basicDeformation basicStiffness memberForce memberDisp memberExtremes
sectionForce sectionDeformation sectionStiffness sectionFlexibility getTime getLoadFactor testIter numIter testNorm
storeys stories baseShear tracked sectionDisplacement cbdiDisplacement
sensNodeDisp sensNodeVel sensNodeAccel sensLambda sensSectionForce
testNorms energy envelope influence buckling collapse modalProperties responseSpectrumAnalysis responseSpectrum
""".split()  # noqa: SIM905  (as a list, it would be a line a name)
_SETTERS = "set|pset|append|lappend|incr|foreach|variable|proc|loadCase|combination"
_SETS = re.compile(rf"(?:^|[;{{\[])[ \t]*(?:(?:array|dict)[ \t]+)?(?:{_SETTERS})[ \t]+([\w:]+)", re.M)
_SETS_SEVERAL = re.compile(r"\b(?:lassign|scan|gets|regexp|foreach)[ \t][^\n]*")
_BUILDS = re.compile(
    r"(?:^|[;{])[ \t]*(?:model|node|element|fix[XYZ]?|mass|sp|equalDOF\w*|rigid\w+|equationConstraint|block[23]D"
    r"|remove|patch|layer|fiber|pattern|load|eleLoad|integrator|analysis)\b",
    re.M,
)
_HAS_BODY = re.compile(r"(?:if|for|foreach|while|switch|proc|pattern|section|loadCase|namespace|catch|try)\b")
_NAMED = re.compile(r'(?:can\'t read|invalid command name|load case or combination) "(?:::)?([^"(]*)')
_WHATEVER_THE_VALUES = re.compile(
    r"invalid command name|is not supported|wrong # args|has no (type|option|use)|\d is missing|missing close"
)
_OF_A_MISSING_PART = re.compile(
    r"does not (have|exist)|none yet|there is no|is empty|"
    r"(loads|fixes) nothing|has no \w+s to|never applied|nothing was recorded|"
    r"nothing joins|is not divided|reaches no|all its fibers|stands as a column"
)


class Statement:
    """One command of a script, and what its text says that it does."""

    def __init__(self, site: Site, text: str) -> None:
        self.site, self._text = site, text

    @cached_property
    def text(self) -> str:
        return re.sub(r"(?m)(?:^|;)[ \t]*#.*", "", self._text)

    @cached_property
    def sets(self) -> frozenset[str]:
        last_line = self.text.strip().splitlines()[-1:] if self.text.startswith("lassign") else []
        several = (re.findall(r"(?<![$\w])\w+", line) for line in _SETS_SEVERAL.findall(self.text) + last_line)
        return frozenset(name.lstrip(":") for name in _SETS.findall(self.text)).union(*several)

    @cached_property
    def has_body(self) -> bool:
        return bool(_HAS_BODY.match(self.text))

    @cached_property
    def reads(self) -> frozenset[str]:
        """Its variables and bracketed commands, but not those of its body."""
        head = self.text.partition("\n")[0] if self.has_body else self.text
        return frozenset(re.findall(r"[$\[][{: ]*(\w+)", head))


class FollowOnErrors:
    def __init__(self, tcl: Interp) -> None:
        self._tcl = tcl
        # Variables, procs and load cases that are missing because of an error already listed.
        self._names: set[str] = set()
        # The same for tags, where None stands for any.
        self._tags: set[tuple[str, int | None]] = set()
        self._lost_a_file = False
        self._lacks_model = False
        self.is_incomplete = False
        # Commands and variables whose values are not real.
        self.placeholders = set(QUERIES)
        self.results_asked = 0

    def start_model(self) -> None:
        self._tags.clear()
        self.is_incomplete = self._lacks_model = False

    def note_missing_tag(self, noun: str, tag: int | None) -> None:
        self._tags.add((noun, tag))

    def note_failure(self, statement: Statement, error: TclError | None) -> None:
        """Whatever the command was to define is now in doubt."""
        text = statement.text
        if error and (named := _NAMED.search(error.message)):
            self._names.add(named[1])
        if (
            error
            and error.message.startswith("invalid command name")
            and (meant := re.match(r"Did you mean (\w+)", error.hint))
        ):
            head = statement.text.split()[0]
            text = meant[1] + text.removeprefix(head) if f'"{head}"' in error.message else text
            statement = Statement(statement.site, text)
        elif error and text.startswith("source"):
            self._lost_a_file = True
        if isinstance(error, TagError) and error.is_missing:
            self.note_missing_tag(error.noun, error.tag)
        self._names |= statement.sets
        if not (error and "already exists" in error.message and not text.startswith("element")):
            self._tags |= {
                (noun, None if statement.has_body and text.startswith(("for", "while")) else tag)
                for noun, tag, _ in definitions(self._tcl, text)
            }
        self._lacks_model |= text.startswith("model")
        if self._may_have_built_anything(text):
            self._tags |= {(noun, None) for noun in NOUNS}
            self.is_incomplete = True
        self.is_incomplete |= bool(_BUILDS.search(text)) and not re.match(r"(load|eleLoad)\b", text)

    def _may_have_built_anything(self, text: str) -> bool:
        name = next(iter(text.split()), "")
        command = self._tcl.find_command(name)
        return command is None or hasattr(command, "body") or name in ("source", "eval", "block2D", "block3D", "mesh")

    def includes(self, error: TclError, running: list[Statement], asked_here: bool) -> bool:
        """Whether the error may follow from an earlier one, or from results that are not real."""
        message = error.message
        if UNKNOWN in message or UNKNOWN in error.hint:
            return True
        if named := _NAMED.search(message):
            return named[1] in self._names or self._lost_a_file or self._is_set_on_some_results(named[1], error)
        if (
            isinstance(error, TagError)
            and error.is_missing
            and self._tags & {(error.noun, error.tag), (error.noun, None)}
        ):
            return True
        if self._lacks_model and re.search(r"needs|has no degree|is missing", message):
            return True
        if self.is_incomplete and re.search(
            r"no model to|modes|mass|mechanism|needs a model|must (stand|be) in", message
        ):
            return True
        if "can not find channel" in message and running[-1].reads & self._names:
            return True
        if _WHATEVER_THE_VALUES.search(message) or not self.results_asked:
            return False
        is_arithmetic = to_list(error.code)[:1] == ["ARITH"]
        return (is_arithmetic and asked_here) or self.uses_results(running)

    def includes_warning(self, message: str, running: list[Statement]) -> bool:
        if (self.is_incomplete or self._tags) and _OF_A_MISSING_PART.search(message):
            return True
        return not _WHATEVER_THE_VALUES.search(message) and self.uses_results(running[-1:])

    def uses_results(self, running: list[Statement]) -> bool:
        """The body of a loop runs whatever the results are, but that of an `if` or a proc may depend on them."""
        last = running[-1] if running else None
        deciding = (s for s in running if s is last or not s.text.startswith(("for", "while")))
        return bool(self.results_asked) and any(
            not self.placeholders.isdisjoint(statement.reads) for statement in deciding
        )

    def _is_set_on_some_results(self, name: str, error: TclError) -> bool:
        """A variable that is set further up, but perhaps in a branch that the results would have taken."""
        if not self.results_asked or not error.site or "global" in error.hint or "can't read" not in error.message:
            return False
        return name in _SETS.findall(error.site.source.text, 0, error.site.offset)
