"""The syntax tree of an expression to a closure."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, TypeAlias, cast

from dsl import syntax
from dsl.arithmetic import ON_NUMBERS, ON_VALUES, domain_error, operand, whole
from dsl.errors import TclError, nearest
from dsl.mathfunctions import FUNCTIONS
from dsl.parser import parse_expression
from dsl.source import Source
from dsl.values import (
    Braced,
    Code,
    Number,
    Rounded,
    Value,
    as_boolean,
    as_number,
    parse_number,
    to_boolean,
    to_float,
    to_int,
    to_text,
)

if TYPE_CHECKING:
    from dsl.compiler import Compiler
    from dsl.interp import Interp

NumberCode: TypeAlias = Callable[[], Number]


def compile_expression(interp: Interp, text: str, source: Source, offset: int) -> Code:
    from dsl.compiler import Compiler  # scripts hold expressions, and expressions scripts

    in_place = isinstance(text, Braced) and len(text) == text.end - text.start
    if in_place:
        offset += len(text) - len(text.lstrip())
    stripped = text.replace("\\\n", " ").strip() if "\\\\\n" not in text else text.strip()
    return ExpressionCompiler(Compiler(interp, stripped, source, offset, in_place)).whole(parse_expression(stripped))


class ExpressionCompiler:
    """With `operands`, the variables $0, $1 ... stand for the numbers in that list."""

    def __init__(self, words: Compiler, operands: list[Number] | None = None) -> None:
        self.words = words
        self.interp = words.interp
        self.operands = operands

    def whole(self, tree: syntax.Expression) -> Code:
        code, precision = self.value(tree), self.interp.precision

        def run() -> Value:
            value = code()
            if type(value) is int:
                return value
            number = value if type(value) is float else as_number(value)
            if not isinstance(number, float):
                return value if number is None else number
            if number != number:
                raise domain_error()
            if precision.value and (digits := to_int(precision.value)):
                number = Rounded(number)
                number.digits = digits
            return number

        return run

    def value(self, tree: syntax.Expression) -> Code:
        match tree:
            case syntax.NumberText(text):
                number = parse_number(text)
                assert number is not None
                # `eq` sees a number as it was written.
                constant = number if to_text(number) == text else text
                return lambda: constant
            case syntax.FunctionCall(name, arguments):
                return self._call(name, [self.value(argument) for argument in arguments])
            case syntax.Operation(symbol, [only]):
                return self._unary(symbol, only)
            case syntax.Operation(symbol, [left, right]):
                return self._binary(symbol, left, right)
            case syntax.Operation(_, operands):
                test, then, otherwise = map(self.value, operands)
                return lambda: then() if to_boolean(test()) else otherwise()
            case syntax.VariableRef(name) if self.operands is not None:
                numbers, index = self.operands, int(name)
                return lambda: numbers[index]
            case _:
                return self.words.word(tree)

    def number(self, tree: syntax.Expression, symbol: str) -> NumberCode:
        """Code for an operand of the operator `symbol`, which takes numbers only."""
        if isinstance(tree, syntax.NumberText) and (constant := parse_number(tree.text)) is not None:
            return lambda: constant
        code = self.value(tree)
        is_operand = isinstance(tree, syntax.VariableRef) and self.operands is not None
        if is_operand or (isinstance(tree, syntax.Operation) and tree.operator != "?"):
            return cast(NumberCode, code)

        def convert() -> Number:
            value = code()
            return value if type(value) is float or type(value) is int else operand(value, symbol)

        return convert

    def _unary(self, symbol: str, tree: syntax.Expression) -> Code:
        if symbol == "!":
            code = self.value(tree)
            return lambda: negation(code())
        number = self.number(tree, symbol)
        if symbol == "~":
            return lambda: ~whole(number(), "~")
        return number if symbol == "+" else lambda: -number()

    def _binary(self, symbol: str, left: syntax.Expression, right: syntax.Expression) -> Code:
        if calculate := ON_NUMBERS.get(symbol):
            x, y = self.number(left, symbol), self.number(right, symbol)

            def run() -> Number:
                first, second = x(), y()
                try:
                    return calculate(first, second)
                except OverflowError:  # an integer beyond the range of doubles counts as infinite
                    return calculate(to_float(first), to_float(second))

            return run
        a, b = self.value(left), self.value(right)
        if symbol == "&&":
            return lambda: 1 if to_boolean(a()) and to_boolean(b()) else 0
        if symbol == "||":
            return lambda: 1 if to_boolean(a()) or to_boolean(b()) else 0
        compare = ON_VALUES[symbol]
        return lambda: compare(a(), b())

    def _call(self, name: str, arguments: list[Code]) -> Code:
        interp, command_name = self.interp, f"tcl::mathfunc::{name}"

        def run() -> Value:
            values = [argument() for argument in arguments]
            function = interp.resolved.get(command_name) or interp.find_command(command_name)
            if function is None:
                hint = "The natural logarithm is log(x)." if name == "ln" else nearest(name, FUNCTIONS)
                raise TclError(f'invalid command name "{command_name}"', hint or f"expr has no function {name}.")
            return function(interp, values)

        return run


def negation(value: Value) -> int:
    truth = as_boolean(value)
    return int(not (operand(value, "!") if truth is None else truth))
