"""Following a remainder that integer division has dropped, to where it does harm.

`expr 7/2` is 3. That is meant for a tag, a count or an index, and a trap for a length or a property. So the quotient
carries its origin through later arithmetic, and is reported only where it is used as a real number.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import product
from typing import TYPE_CHECKING

from dsl.parsing import syntax
from dsl.source import Site, Source
from dsl.values import Number, Value

if TYPE_CHECKING:
    from dsl.interp import Interp

# Each division marks only so many of its quotients, and of the numbers computed from them, to keep loops fast.
MOST_MARKED = 100
# A remainder below this share of the dividend changes no result that is printed.
_NEGLIGIBLE = 10**6
_COUNT_NAME = re.compile(
    r"[ijknN]{1,2}|[nN]_?[A-Z][A-Za-z]\w*|n[a-z]\w*|(?i:.*(num|count|tag|index|idx|step).*)|.*I[Dd]"
)
_MAKE_WHOLE = ("int", "wide", "entier", "floor", "round", "isqrt")
_KEEP_KIND = ("abs", "min", "max")


@dataclass(eq=False)
class Division:
    """One `/` of a script. `name_of` gives a variable's name as written, or nothing for a command's result."""

    interp: Interp
    expression: object
    dividend: syntax.Expression
    divisor: syntax.Expression
    name_of: Callable[[str], str]
    heirs_left: int = 10 * MOST_MARKED

    def quotient(self, a: int, b: int) -> int:
        if abs(a) // _NEGLIGIBLE > abs(a) % abs(b) or self.interp.site.source.is_library or self._has_remainder_taken:
            return a // b
        quotient = Truncated(a // b)
        quotient.origin = Origin(self, self.interp.site, a, b)
        return quotient

    @cached_property
    def _has_remainder_taken(self) -> bool:
        """`$i / $n` beside `$i % $n` is a row and a column: nothing is dropped."""
        divisors = {self.divisor.text} if isinstance(self.divisor, syntax.NumberText) else {*self._names(self.divisor)}
        moduli = _counters_and_moduli(self.interp.site.source)[1]
        return not moduli.isdisjoint(product(self._names(self.dividend), divisors))

    @cached_property
    def counts(self) -> bool:
        """The dividend is made of counters and counts alone, so the quotient is likely to be one too."""
        counters, names = _counters_and_moduli(self.interp.site.source)[0], [*self._names(self.dividend)]
        return bool(names) and all(not name or name in counters or _COUNT_NAME.fullmatch(name) for name in names)

    @cached_property
    def is_fraction(self) -> bool:
        """A quotient of 0 is then a mistake in itself. From a proc's argument or a counter it may be an index."""
        names = [*self._names(self.dividend)]
        return not names or not (self.counts or self.interp.frame.is_procedure)

    def _names(self, tree: syntax.Expression) -> Iterator[str]:
        match tree:
            case syntax.Operation(_, parts) | syntax.FunctionCall(_, parts):
                for part in parts:
                    yield from self._names(part)
            case syntax.VariableRef(name):
                yield self.name_of(name)
            case syntax.Bracketed():
                yield ""


@lru_cache(maxsize=16)
def _counters_and_moduli(source: Source) -> tuple[frozenset[str], frozenset[tuple[str, str]]]:
    """The variables that `incr` counts with, and the variable and the divisor of each `%`."""
    counters = re.findall(r"\bincr[ \t]+(\w+)", source.text)
    moduli = re.findall(r"\$(\w+)[-+\d \t)]{0,12}%[ \t(]{0,4}\$?(\w+)", source.text)
    return frozenset(counters), frozenset(moduli)


@dataclass(slots=True, eq=False, repr=False)
class Origin:
    division: Division
    site: Site
    dividend: int
    divisor: int

    def is_lost_fraction(self, expression: object) -> bool:
        """The division stands in this expression, and gave 0 for what was meant as a fraction."""
        division = self.division
        return division.expression is expression and not self.dividend // self.divisor and division.is_fraction

    def report(self) -> None:
        a, b = self.dividend, self.divisor
        if max(abs(a), abs(b)) < 2**63:
            cause = f"integer division makes {a}/{b} equal to {a // b}, not {a / b:.7g}"
            remedy = f"Give one of them a decimal point, as in {a}.0/{b}, or write int(...) if it is meant."
            self.division.interp.warn(f"{cause}. {remedy}", self.site)


class Truncated(int):
    """A quotient that lost its remainder, or a whole number computed from one."""

    origin: Origin


class FromTruncated(float):
    """A real number computed from such a quotient."""

    __slots__ = ("origin",)
    origin: Origin


Marked = (Truncated, FromTruncated)


def carried(result: Number, a: Value, b: Value, expression: object) -> Number:
    """The result of arithmetic on `a` and `b`, with the mark of either. In its own expression a real result warns."""
    marked = a if isinstance(a, Marked) else b
    if not isinstance(marked, Marked):
        return result
    origin = marked.origin
    if isinstance(result, float) and origin.division.expression is expression:
        origin.report()
    if not origin.division.heirs_left:
        return result
    origin.division.heirs_left -= 1
    if isinstance(result, float) and origin.division.counts:
        return result
    heir = FromTruncated(result) if isinstance(result, float) else Truncated(result)
    heir.origin = origin
    return heir


def as_argument(function: str, value: Value) -> Value:
    """An argument of a math function. `int(7/2)` is meant, and `sqrt(7/2)` is not."""
    if type(value) is not Truncated or function in _KEEP_KIND:
        return value
    if function not in _MAKE_WHOLE and not (function == "double" and value.origin.division.counts):
        value.origin.report()
    return int(value)


def has_division(tree: syntax.Expression) -> bool:
    return isinstance(tree, syntax.Operation) and (tree.operator == "/" or any(map(has_division, tree.operands)))
