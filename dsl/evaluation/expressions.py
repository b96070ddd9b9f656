"""The syntax tree of an expression to a closure."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from dsl.errors import TclError, nearest
from dsl.evaluation.arithmetic import ON_INTEGERS, ON_NUMBERS, ON_VALUES, checked, divide, domain_error, operand, whole
from dsl.evaluation.integer_division import (
    MOST_MARKED,
    Division,
    FromTruncated,
    Truncated,
    as_argument,
    carried,
    has_division,
)
from dsl.evaluation.mathfunctions import FUNCTIONS
from dsl.hot import warming
from dsl.parsing import syntax
from dsl.parsing.parser import parse_expression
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
    from dsl.evaluation.closures import Compiler
    from dsl.interp import Interp


def compile_expression(interp: Interp, text: str, source: Source, offset: int) -> Code:
    words, tree = read_expression(interp, text, source, offset)
    closures = ExpressionCompiler(words).whole(tree)

    def translate() -> Code:
        from dsl.hot.translator import translate_expression

        return translate_expression(words, tree, closures)

    return closures if interp.supervise else warming(closures, translate)


def read_expression(interp: Interp, text: str, source: Source, offset: int) -> tuple[Compiler, syntax.Expression]:
    """Its tree, and the compiler for the words in it."""
    from dsl.evaluation.closures import Compiler  # scripts hold expressions, and expressions scripts

    in_place = False
    if isinstance(text, Braced):
        written = source.text[text.start : text.end]
        # A continued line becomes spaces of the same length, unless they might fall in a string.
        in_place = len(written) == len(text) or ('"' not in written and "\\\\\n" not in written)
        text = written.replace("\\\n", "  ") if in_place and len(written) != len(text) else text
    if in_place:
        offset += len(text) - len(text.lstrip())
    text = join_continued_lines(text)
    words = Compiler(interp, text.strip(), source, offset, in_place)
    words.mend_pasted("expression")
    return words, parse_expression(text.replace(text.strip(), words.text, 1))


class ExpressionCompiler:
    """With `operands`, the variables $0, $1 ... stand for the values in that list, which have those `names`."""

    def __init__(self, words: Compiler, operands: list[Value] | None = None, names: Sequence[str] = ()) -> None:
        self.words = words
        self.interp = words.interp
        self.operands = operands
        self.names = names

    def whole(self, tree: syntax.Expression) -> Code:
        code, precision = self.value(tree), self.interp.precision

        def run() -> Value:
            value = code()
            if type(value) is int:
                return value
            number = value if type(value) is float else as_number(value)
            if not isinstance(number, float):
                if type(value) is Truncated and value.origin.is_lost_fraction(self):
                    value.origin.report()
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
                return self._call(name, [self._argument(name, argument) for argument in arguments])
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

    def _argument(self, function: str, tree: syntax.Expression) -> Code:
        code = self.value(tree)
        if not has_division(tree):
            return code
        return lambda: value if type(value := code()) is not Truncated else as_argument(function, value)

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
            return carried(sign * operand(value, symbol), value, 0, self)

        return run

    def _arithmetic(self, symbol: str, left: Code, right: Code, calculate: Callable[[Number, Number], Number]) -> Code:
        def run() -> Number:
            a, b = left(), right()
            if type(a) is not float and type(a) is not int:
                if (type(a) is Truncated or type(a) is FromTruncated) and a.origin.division.heirs_left:
                    return carried(checked(symbol, a, operand(b, symbol)), a, b, self)
                a = operand(a, symbol)
            if type(b) is not float and type(b) is not int:
                if (type(b) is Truncated or type(b) is FromTruncated) and b.origin.division.heirs_left:
                    return carried(checked(symbol, a, b), a, b, self)
                b = operand(b, symbol)
            try:
                result = calculate(a, b)
            except OverflowError:
                return checked(symbol, a, b)
            return result if result == result else checked(symbol, a, b)

        def multiply() -> Number:
            a, b = left(), right()
            if type(a) is not float and type(a) is not int:
                if (type(a) is Truncated or type(a) is FromTruncated) and a.origin.division.heirs_left:
                    return carried(checked(symbol, a, operand(b, symbol)), a, b, self)
                a = operand(a, symbol)
            if type(b) is not float and type(b) is not int:
                if (type(b) is Truncated or type(b) is FromTruncated) and b.origin.division.heirs_left:
                    return carried(checked(symbol, a, b), a, b, self)
                b = operand(b, symbol)
            try:
                result = a * b
            except OverflowError:
                return checked(symbol, a, b)
            return result if -1e300 < result < 1e300 else checked(symbol, a, b)

        def run_on_integers() -> Number:
            a, b = left(), right()
            if type(a) is int and type(b) is int:
                return calculate(a, b)
            return calculate(whole(operand(a, symbol), symbol), operand(b, symbol))

        return run_on_integers if symbol in ON_INTEGERS else multiply if symbol == "*" else run

    def _divider(self, dividend: syntax.Expression, divisor: syntax.Expression) -> Callable[[Number, Number], Number]:
        division = Division(self.interp, self, dividend, divisor, self._name_of)
        to_mark = MOST_MARKED

        def calculate(a: Number, b: Number) -> Number:
            nonlocal to_mark
            if not b:
                return divide(a, b)
            if type(a) is not int or type(b) is not int:
                return a / b if type(a) is float or type(b) is float else divide(a, b)
            if to_mark and a % b:
                to_mark -= 1
                return division.quotient(a, b)
            return a // b

        return calculate

    def _name_of(self, variable: str) -> str:
        return variable if self.operands is None else self.names[int(variable)]

    def _binary(self, symbol: str, left: syntax.Expression, right: syntax.Expression) -> Code:
        if symbol in ON_NUMBERS:
            calculate = self._divider(left, right) if symbol == "/" else ON_NUMBERS[symbol]
            return self._arithmetic(symbol, self._operand(left), self._operand(right), calculate)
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
