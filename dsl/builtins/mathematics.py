"""The functions and operators of `expr` as commands, in tcl::mathfunc and tcl::mathop."""

from __future__ import annotations

from functools import partial, reduce
from itertools import pairwise
from typing import TYPE_CHECKING

from dsl.builtins.registry import BUILTINS, INITIALISERS, builtin
from dsl.errors import wrong_arguments
from dsl.evaluation.arithmetic import ON_NUMBERS, ON_VALUES, checked, operand, whole
from dsl.evaluation.expressions import negation
from dsl.evaluation.mathfunctions import FUNCTIONS
from dsl.evaluation.scopes import TclCommand
from dsl.values import Number, Value

if TYPE_CHECKING:
    from dsl.interp import Interp

_IDENTITIES = {"+": 0, "*": 1, "&": -1, "|": 0, "^": 0, "**": 1}
_TWO_OPERANDS_ONLY = ("%", "<<", ">>", "!=", "ne", "in", "ni")


def _operator(symbol: str) -> TclCommand:
    def call(_interp: Interp, words: list[Value]) -> Value:
        if symbol in _TWO_OPERANDS_ONLY and len(words) != 2:
            raise wrong_arguments(f"::tcl::mathop::{symbol} value value")
        if symbol in ON_VALUES:
            return int(all(ON_VALUES[symbol](a, b) for a, b in pairwise(words)))
        numbers: list[Number] = [operand(word, symbol) for word in words]
        calculate = partial(checked, symbol)
        if not numbers and symbol not in _IDENTITIES:
            raise wrong_arguments(f"::tcl::mathop::{symbol} value ?value ...?")
        if len(numbers) == 1 and symbol in "-/":
            return -numbers[0] if symbol == "-" else calculate(1.0, numbers[0])
        if symbol == "**":
            return reduce(lambda exponent, base: calculate(base, exponent), reversed(numbers or [1]))
        return reduce(calculate, numbers or [_IDENTITIES[symbol]])

    return call


@builtin("tcl::mathop::!", "boolean")
def not_(interp: Interp, value: Value) -> Value:
    return negation(value)


@builtin("tcl::mathop::~", "integer")
def complement(interp: Interp, value: Value) -> Value:
    return ~whole(operand(value, "~"), "~")


def _export(interp: Interp) -> None:
    for namespace in ("mathfunc", "mathop"):
        interp.root.children["tcl"].children[namespace].exports.append("*")


BUILTINS.update({f"tcl::mathfunc::{name}": function for name, function in FUNCTIONS.items()})
BUILTINS.update({f"tcl::mathop::{symbol}": _operator(symbol) for symbol in (*ON_NUMBERS, *ON_VALUES)})
INITIALISERS.append(_export)
