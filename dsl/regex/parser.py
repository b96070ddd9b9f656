"""Tcl's advanced regular expressions, and the extended and basic ones of POSIX, read into a tree."""

from __future__ import annotations

import re

from dsl.errors import TclError
from dsl.regex.charsets import CHARACTER_NAMES, POSIX_CLASSES, class_members
from dsl.regex.tree import (
    LONGEST,
    SHORTEST,
    Backreference,
    Character,
    Choice,
    Constraint,
    Group,
    Node,
    Repeat,
    Series,
    to_python,
)
from dsl.values.characters import SPACES

_FAULTS = {
    "BADBR": "invalid repetition count(s)",
    "BADOPT": "invalid embedded option",
    "BADPAT": "invalid regexp (reg version 0.8)",
    "BADRPT": "quantifier operand invalid",
    "EBRACE": "braces {} not balanced",
    "EBRACK": "brackets [] not balanced",
    "ECOLLATE": "invalid collating element",
    "ECTYPE": "invalid character class",
    "EESCAPE": "invalid escape \\ sequence",
    "EPAREN": "parentheses () not balanced",
    "ERANGE": "invalid character range",
    "ESUBREG": "invalid backreference number",
}
# The flags that each embedded option turns on, and those that it turns off.
_EMBEDDED = {
    "i": ("i", ""),
    "c": ("", "i"),
    "x": ("x", ""),
    "t": ("", "x"),
    "n": ("sa", ""),
    "m": ("sa", ""),
    "p": ("s", "a"),
    "w": ("a", "s"),
    "s": ("", "sa"),
    "q": ("q", "be"),
    "b": ("b", "eq"),
    "e": ("e", "bq"),
}
_CONTROLS = {"a": "\a", "b": "\b", "B": "\\", "e": "\x1b", "f": "\f", "n": "\n", "r": "\r", "t": "\t", "v": "\v"}
_SHORTHANDS = {"d": "digit", "s": "space", "w": "wordchar"}
_HEX_DIGITS = {"x": 2, "u": 4, "U": 8}
_QUANTIFIERS = {"*": (0, None), "+": (1, None), "?": (0, 1)}
_MOST_REPEATS = 255


def _fault(name: str) -> TclError:
    message = _FAULTS[name]
    return TclError(f"couldn't compile regular expression pattern: {message}", code=["REGEXP", f"REG_{name}", message])


class Reader:
    """Reads one pattern. With `ascii_only`, its classes serve for ASCII text alone.

    Flags: i ignores case, x allows spaces and comments, s stops . and [^] at a newline, a anchors ^ and $ to lines;
    q, b and e choose literal, basic and extended syntax.
    """

    def __init__(self, pattern: str, flags: str, ascii_only: bool) -> None:
        self.text = pattern
        self.at = 0
        self.flags = set(flags)
        self.ascii_only = ascii_only
        self.group_count = 0
        self.closed_groups: dict[int, Group] = {}
        self.in_lookahead = False
        self.depth = 0
        # The features used, as `regexp -about` names them.
        self.features: set[str] = set()

    def read(self) -> Node:
        self._read_prefixes()
        if "q" in self.flags:
            if self.at == len(self.text):
                self.features.add("UNSPEC")
            return Series(tuple(Character(re.escape(c)) for c in self.text[self.at :]))
        self.advanced = not self.flags & {"b", "e"}
        # In basic syntax, parentheses and braces are special only after a backslash.
        self.mark = "\\" * ("b" in self.flags)
        tree = self._choice()
        if self.at < len(self.text):
            raise _fault("EPAREN")
        return tree

    def _sees(self, text: str) -> bool:
        return self.text.startswith(text, self.at)

    def _take(self, text: str) -> bool:
        seen = self._sees(text)
        self.at += len(text) * seen
        return seen

    def _take_match(self, pattern: str) -> str:
        match = re.compile(pattern, re.S).match(self.text, self.at)
        self.at = match.end() if match else self.at
        return match[0] if match else ""

    def _next(self, fault_at_end: str) -> str:
        if self.at == len(self.text):
            raise _fault(fault_at_end)
        self.at += 1
        return self.text[self.at - 1]

    def _read_prefixes(self) -> None:
        if self._take("***?"):
            raise _fault("BADPAT")
        if self._take_match(r"\*\*\*[=:]") == "***=":
            self.flags.add("q")
        elif options := self._take_match(r"\(\?[^\W\d_]+"):
            if not self._take(")") or not set(options[2:]) <= _EMBEDDED.keys():
                raise _fault("BADOPT")
            for on, off in map(_EMBEDDED.__getitem__, options[2:]):
                self.flags = (self.flags | set(on)) - set(off)
        if self.at:
            self.features.add("NONPOSIX")

    def _skip_comments(self) -> None:
        while ("x" in self.flags and self._take_match(f"[{SPACES}]+|#[^\n]*")) or (
            self.advanced and self._sees("(?#") and self._take_match(r"[^)]*\)?")
        ):
            self.features.add("NONPOSIX")

    def _choice(self) -> Node:
        branches = [self._branch()]
        while self._take("|"):
            branches.append(self._branch())
        return Choice(tuple(branches)) if len(branches) > 1 else branches[0]

    def _branch(self) -> Node:
        items: list[Node] = []
        self._skip_comments()
        while self.at < len(self.text) and not self._sees_end_of_branch():
            grouped = self._sees("(?:")
            atom = self._basic_atom(items) if self.mark else self._atom()
            self._skip_comments()
            items.append(atom if isinstance(atom, Constraint) and not grouped else self._quantified(atom))
            self._skip_comments()
        if not items:
            self.features.add("UNSPEC")
        return items[0] if len(items) == 1 else Series(tuple(items))

    def _sees_end_of_branch(self) -> bool:
        if self.mark:
            return self._sees("\\)")
        # In extended syntax, a parenthesis that closes nothing is an ordinary character.
        return self._sees("|") or (self._sees(")") and (self.advanced or self.depth > 0))

    def _quantified(self, atom: Node) -> Node:
        exact = False
        if sign := self._take_match(r"\*" if self.mark else "[*+?]"):
            least, most = _QUANTIFIERS[sign]
        elif self._take_bound_opening():
            least, most, exact = self._bound()
        else:
            return atom
        lazy = self.advanced and self._take("?")
        if lazy:
            self.features.add("NONPOSIX")
        return Repeat(atom, least, most, None if exact else SHORTEST if lazy else LONGEST)

    def _take_bound_opening(self) -> bool:
        if self.mark:
            return self._take("\\{")
        return bool(self._take_match(r"\{\s*(?=[0-9])" if "x" in self.flags else r"\{(?=[0-9])"))

    def _bound(self) -> tuple[int, int | None, bool]:
        self.features.add("BOUNDS")
        written = self._take_match(r"[0-9,\s]*" if "x" in self.flags else "[0-9,]*")
        counts = re.fullmatch(r"0*([0-9]{0,3})(,0*?([0-9]{1,3})?)?", "".join(written.split()))
        if counts and self.at == len(self.text):
            raise _fault("EBRACE")
        if not counts or not self._take(f"{self.mark}}}"):
            raise _fault("BADBR")
        least = int(counts[1] or 0)
        most = least if not counts[2] else int(counts[3]) if counts[3] else None
        if not least <= (least if most is None else most) <= _MOST_REPEATS:
            raise _fault("BADBR")
        return least, most, not counts[2]

    def _atom(self) -> Node:
        if self._take_bound_opening() or self._take_match("[*+?]"):
            raise _fault("BADRPT")
        if self._take("("):
            return self._parenthesised()
        if self._take("^"):
            return Constraint("(?m:^)" if "a" in self.flags else r"\A", at_start="(?<=\n)")
        if self._take("$"):
            return Constraint("(?m:$)" if "a" in self.flags else r"\Z")
        if self._take("\\"):
            return self._escape()
        if self._sees("{"):
            self.features |= {"BRACES", "UNSPEC"}
        return self._plain_atom()

    def _basic_atom(self, before: list[Node]) -> Node:
        if self._take("\\("):
            return self._parenthesised()
        if word_edge := self._take_match(r"\\[<>]"):
            return self._word_constraint("m" if word_edge == "\\<" else "M")
        if digit := self._take_match(r"\\[1-9]"):
            return self._backreference(int(digit[1]))
        leading = all(isinstance(item, Constraint) for item in before)
        if self._sees("\\{") or (self._sees("*") and not leading):
            raise _fault("BADRPT")
        last = self.text[self.at :] == "$" or self._sees("$\\)")
        return self._atom() if last or self._sees("\\") or (self._sees("^") and not before) else self._plain_atom()

    def _plain_atom(self) -> Node:
        if word_edge := self._take_match(r"\[\[:[<>]:\]\]"):
            self.features.add("NONPOSIX")
            return self._word_constraint("m" if "<" in word_edge else "M")
        if self._take("["):
            return self._bracket()
        if self._take("."):
            return Character("." if "s" in self.flags else "(?s:.)")
        return Character(re.escape(self._next("BADPAT")))

    def _parenthesised(self) -> Node:
        kind = self._take_match(r"\?[:=!]") if self.advanced else ""
        outer, number = self.in_lookahead, 0
        if kind:
            self.features.add("NONPOSIX")
        elif not outer:
            number = self.group_count = self.group_count + 1
        self.in_lookahead = outer or kind in ("?=", "?!")
        self.depth += 1
        body = self._choice()
        self.depth -= 1
        self.in_lookahead = outer
        if not self._take(f"{self.mark})"):
            raise _fault("EPAREN")
        if kind in ("?=", "?!"):
            self.features.add("LOOKAHEAD")
            return Constraint(f"({kind}{to_python(body)})")
        if not number:
            return Series((body,))
        group = self.closed_groups[number] = Group(body, number)
        return group

    def _members(self, name: str) -> str:
        self.features.add("LOCALE")
        return class_members(name, self.ascii_only)

    def _set(self, members: str, negated: bool) -> Character:
        return Character(f"[^{members}{chr(10) * ('s' in self.flags)}]" if negated else f"[{members}]")

    def _word_constraint(self, letter: str) -> Constraint:
        word = f"[{self._members('wordchar')}]"
        start, end = f"(?<!{word})(?={word})", f"(?<={word})(?!{word})"
        return {
            "m": Constraint(start, f"(?={word})"),
            "M": Constraint(end, "(?!)"),
            "y": Constraint(f"(?:{start}|{end})", f"(?={word})"),
            "Y": Constraint(f"(?!{start}|{end})", f"(?!{word})"),
        }[letter]

    def _backreference(self, number: int) -> Backreference:
        if number not in self.closed_groups or self.in_lookahead:
            raise _fault("ESUBREG")
        self.features.add("BACKREF")
        return Backreference(self.closed_groups[number])

    def _escape(self) -> Node:
        letter = self._next("EESCAPE")
        if not self.advanced or not (letter.isascii() and letter.isalnum()):
            return Character(re.escape(letter))
        self.features.add("NONPOSIX")
        if letter.lower() in _SHORTHANDS:
            return self._set(self._members(_SHORTHANDS[letter.lower()]), negated=letter.isupper())
        if letter in "mMyY":
            return self._word_constraint(letter)
        if letter in "AZ":
            return Constraint(r"\A", at_start="") if letter == "A" else Constraint(r"\Z")
        if letter in "123456789":
            after = self.at
            number = int(letter + self._take_match("[0-9]{0,9}"))
            if number <= max(9, self.group_count):
                return self._backreference(number)
            self.at = after
        return Character(re.escape(self._escaped_character(letter)))

    def _escaped_character(self, letter: str) -> str:
        if not (letter.isascii() and letter.isalnum()):
            return letter
        if letter in _CONTROLS:
            return _CONTROLS[letter]
        if letter in "cxe01234567":
            self.features.add("UNPORT")
        if letter == "c":
            return chr(ord(self._next("EESCAPE")) % 32)
        if letter in _HEX_DIGITS and (digits := self._take_match(f"[0-9a-fA-F]{{1,{_HEX_DIGITS[letter]}}}")):
            return chr(int(digits, 16)) if int(digits, 16) <= 0x10FFFF else "\ufffd"
        if letter in "01234567":
            digits = letter + self._take_match("[0-7]{0,2}" if letter < "4" else "[0-7]?")
            return chr(int(digits, 8))
        raise _fault("EESCAPE")

    def _bracket(self) -> Character:
        negated, members = self._take("^"), ""
        while not (members and self._take("]")):
            if members and self._sees("-") and not self._sees("-]"):
                raise _fault("ERANGE")
            low, is_class = self._bracket_item()
            members += low if is_class else re.escape(low)
            if not is_class and not self._sees("-]") and self._take("-"):
                high, is_class = self._bracket_item()
                if is_class or high < low:
                    raise _fault("ERANGE")
                if high != low:
                    self.features.add("UNPORT")
                members += f"-{re.escape(high)}"
        return self._set(members, negated)

    def _bracket_item(self) -> tuple[str, bool]:
        """A character, or the members of a class, and whether it is a class."""
        if opening := self._take_match(r"\[[:.=]"):
            name, closed, _ = self.text[self.at :].partition(f"{opening[1]}]")
            self.at += len(name) + len(closed)
            if self.at == len(self.text):
                raise _fault("EBRACK")
            return self._named_class(name) if opening == "[:" else self._named_character(name, opening == "[=")
        character = self._next("EBRACK")
        if character != "\\":
            return character, False
        self.features.add("BBS")
        if not self.advanced:
            return character, False
        self.features.add("NONPOSIX")
        letter = self._next("EESCAPE")
        if letter in _SHORTHANDS:
            return self._members(_SHORTHANDS[letter]), True
        if letter in "123456789" and not self.text[self.at : self.at + 1].isdigit():
            raise _fault("EESCAPE")
        return self._escaped_character(letter), False

    def _named_class(self, name: str) -> tuple[str, bool]:
        if name not in POSIX_CLASSES:
            raise _fault("ECTYPE")
        return self._members("alnum" if "i" in self.flags and name in ("lower", "upper") else name), True

    def _named_character(self, name: str, as_class: bool) -> tuple[str, bool]:
        character = name if len(name) == 1 else CHARACTER_NAMES.get(name)
        if character is None:
            raise _fault("ECOLLATE")
        if as_class or len(name) > 1:
            self.features.add("LOCALE")
        return re.escape(character) if as_class else character, as_class
