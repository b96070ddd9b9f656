"""The syntax tree of an expression to a closure."""

from __future__ import annotations

from typing import TYPE_CHECKING

from dsl import syntax
from dsl.arithmetic import ON_INTEGERS, ON_NUMBERS, ON_VALUES, checked, domain_error, operand, whole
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
    join_continued_lines,
    parse_number,
    to_boolean,
    to_int,
    to_text,
)

if TYPE_CHECKING:
    from dsl.compiler import Compiler
    from dsl.interp import Interp


def compile_expression(interp: Interp, text: str, source: Source, offset: int) -> Code:
    from dsl.compiler import Compiler  # scripts hold expressions, and expressions scripts

    in_place = False
    if isinstance(text, Braced):
        written = source.text[text.start : text.end]
        # A continued line becomes spaces of the same length, unless they might fall in a string.
        in_place = len(written) == len(text) or ('"' not in written and "\\\\\n" not in written)
        text = written.replace("\\\n", "  ") if in_place and len(written) != len(text) else text
    if in_place:
        offset += len(text) - len(text.lstrip())
    text = join_continued_lines(text)
    return ExpressionCompiler(Compiler(interp, text.strip(), source, offset, in_place)).whole(parse_expression(text))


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

    def _operand(self, tree: syntax.Expression) -> Code:
        """As `value`, for an operator that takes numbers only, and so does not mind how one is written."""
        if isinstance(tree, syntax.NumberText) and (constant := parse_number(tree.text)) is not None:
            return lambda: constant
        return self.value(tree)

    def _unary(self, symbol: str, tree: syntax.Expression) -> Code:
        code = self._operand(tree)
        if symbol == "!":
            return lambda: negation(code())
        if symbol == "~":
            return lambda: ~whole(operand(code(), "~"), "~")
        sign = -1 if symbol == "-" else 1

        def run() -> Number:
            value = code()
            if (type(value) is float or type(value) is int) and value == value:
                return sign * value
            return sign * operand(value, symbol)

        return run

    def _arithmetic(self, symbol: str, left: Code, right: Code) -> Code:
        calculate = ON_NUMBERS[symbol]

        def run() -> Number:
            a, b = left(), right()
            if type(a) is not float and type(a) is not int:
                a = operand(a, symbol)
            if type(b) is not float and type(b) is not int:
                b = operand(b, symbol)
            try:
                result = calculate(a, b)
            except OverflowError:
                return checked(symbol, a, b)
            return result if result == result else checked(symbol, a, b)

        def run_on_integers() -> Number:
            a, b = left(), right()
            if type(a) is int and type(b) is int:
                return calculate(a, b)
            return calculate(whole(operand(a, symbol), symbol), operand(b, symbol))

        return run_on_integers if symbol in ON_INTEGERS else run

    def _binary(self, symbol: str, left: syntax.Expression, right: syntax.Expression) -> Code:
        if symbol in ON_NUMBERS:
            return self._arithmetic(symbol, self._operand(left), self._operand(right))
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
