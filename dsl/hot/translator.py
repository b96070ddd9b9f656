"""Commands and words to Python. Each method writes what must happen first, and gives an expression for the value."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, partial
from itertools import groupby
from typing import TYPE_CHECKING

from dsl.builtins.registry import BUILTINS
from dsl.errors import Jump, TclError
from dsl.evaluation.expressions import ExpressionCompiler, read_expression
from dsl.evaluation.mathfunctions import FUNCTIONS
from dsl.evaluation.scopes import Variable
from dsl.evaluation.unbraced import Unbraced
from dsl.hot.formulas import (
    Formula,
    can_translate,
    is_truth,
    plain_number,
    skips_operands,
    substituted_number,
    with_numbered_operands,
)
from dsl.hot.numbering import Numbering
from dsl.hot.writer import Writer
from dsl.parsing import syntax
from dsl.parsing.parser import plain_commands
from dsl.size_limits import MAX_TEXT_LENGTH, check_length
from dsl.source import Site
from dsl.values import Braced, Code, Number, Value, to_boolean, to_text

if TYPE_CHECKING:
    from dsl.evaluation.closures import Compiler
    from dsl.interp import Interp

_UNSET = Variable()
# Python compares integers of this size many times as fast as others.
_SMALL_INTEGER = "type({0}) is int and -999_999_999 < {0} < 999_999_999"
_IS_USUAL = f"{{0}} == {{0}} if type({{0}}) is float else {_SMALL_INTEGER} or abs({{0}}) < 1e300"
_DEEPEST = 6
_MOST_STATEMENTS = 300
# In characters: the longest script that is translated, and the longest branch that is before it has run.
_LONGEST, _SHORT = 30_000, 80
# The length of a word of more parts is checked before it is built.
_MOST_JOINED_UNCHECKED = 16
# Finishes an expression from the values of its operands.
Finish = Callable[[list[Value]], Value]
# Gives the number in an operand that is neither an int nor a float.
Reader = Callable[["Value | None"], Number]


def translate_script(compiler: Compiler, closures: Code, is_procedure: bool = False) -> Code:
    """In the body of a procedure, a plain `return` need not raise its Jump."""
    if compiler.statements is None or len(compiler.text) > _LONGEST:
        return closures
    translator = Translator(compiler, Writer(compiler.interp, is_procedure))
    return translator.writer.finish(translator.sequence(compiler.statements)) or closures


def translate_loop(
    interp: Interp, test: Braced, step: Value, body: Braced, continues: Callable[[Jump], bool]
) -> Code | None:
    """All its remaining passes. `continues` says what a Jump means to it."""
    if body.compiler.statements is None or len(body) > _LONGEST:
        return None
    writer = Writer(interp)
    translator, result = Translator(body.compiler, writer), writer.temporary()
    with writer.block("while True"):
        with writer.block(f"if not ({translator.truth(test, 'None', result)})"):
            writer.line("break")
        for script in (body, step) if isinstance(step, Braced) else (body,):
            with writer.block("try"):
                translator.run(script, "None", result)
                writer.line(f"{result} = None")
            with writer.block(f"except {writer.name_for(Jump)} as jump"):
                writer.release_all()
                with writer.block(f"if not {writer.name_for(continues)}(jump)"):
                    writer.line("break")
    return writer.finish(writer.name_for(""))


def translate_expression(compiler: Compiler, tree: syntax.Expression, closures: Code) -> Code:
    translator = Translator(compiler, Writer(compiler.interp))
    return translator.writer.finish(translator.expression(tree, lambda: closures, "None")) or closures


def _joined(site: Site | None, *values: Value) -> str:
    pieces = [value if type(value) is str else to_text(value) for value in values]
    if (length := sum(map(len, pieces))) > MAX_TEXT_LENGTH:
        _located(site, partial(check_length, length))
    return "".join(pieces)


def _located(site: Site | None, action: Callable[..., object], *arguments: object) -> object:
    try:
        return action(*arguments)
    except TclError as error:
        if site:
            error.locate(site)
        raise


def _takes_lines(word: syntax.Word) -> bool:
    if isinstance(word, syntax.VariableRef):
        return word.index is not None and _takes_lines(word.index)
    return isinstance(word, syntax.Bracketed | syntax.Joined)


class Translator:
    """`site` is everywhere the Python name of the place at which a failure is reported."""

    def __init__(self, compiler: Compiler, writer: Writer, depth: int = 0) -> None:
        self.compiler, self.interp, self.writer, self.name_for = compiler, compiler.interp, writer, writer.name_for
        self._depth, self._tries_numbering = depth, True

    def sequence(self, statements: list[syntax.Statement]) -> str:
        single: list[syntax.Statement] = []
        for statement in statements:
            single += plain_commands(statement) if isinstance(statement, syntax.PlainLines) else [statement]
        if len(single) > _MOST_STATEMENTS or self._depth > _DEEPEST:
            return self.writer.temporary(f"{self.name_for(self.compiler.sequence(statements))}()")
        writer, result = self.writer, self.name_for("")
        self._depth += 1
        for statement in single:
            first, result = len(writer.temporaries), writer.temporary()
            self._statement(statement, result)
            writer.release(first, but=result if statement is single[-1] else "")
        self._depth -= 1
        return result

    def _statement(self, statement: syntax.Statement, result: str) -> None:
        writer, closure = self.writer, cache(partial(self.compiler.sequence, [statement]))
        by_closure = f"{result} = {self.name_for(closure)}()()"
        if not isinstance(statement, syntax.Invocation) or any(isinstance(w, syntax.Expanded) for w in statement.words):
            return writer.line(by_closure)
        name, *arguments = statement.words
        site = self.name_for(self.compiler.site(statement.offsets))
        inline = self._inline(name, arguments, statement, site) if isinstance(name, str) else None
        if inline is None:
            return self._call(statement.words, site, result)
        with writer.block(f"if resolved.get({self.name_for(name)}) is {self.name_for(BUILTINS[str(name)])}"):
            inline(result)
        with writer.block("else"):
            writer.line(by_closure)

    def _call(self, words: list[syntax.Word], site: str, result: str) -> None:
        name, *arguments = self._words(words, site)
        is_named = isinstance(words[0], str)
        values = self.writer.temporary(f"[{', '.join(arguments if is_named else [name, *arguments])}]")
        self.writer.line(f"interp.site = at = {site}")
        if is_named:
            name = self.name_for(words[0])
            self.writer.line(f"{result} = (resolved.get({name}) or interp.resolve({name}))(interp, {values})")
        else:
            self.writer.line(f"{result} = interp.call({values})")

    def _words(self, words: list[syntax.Word], site: str) -> list[str]:
        """A word is read before any lines that are written for a later one."""
        if self._tries_numbering and any(map(_takes_lines, words)):
            return self._words_in_runs(words, site)
        last = max((n for n, word in enumerate(words) if _takes_lines(word)), default=0)
        values = ((n, self._word(word, site)) for n, word in enumerate(words))
        return [self.writer.temporary(value) if n < last and not value.isidentifier() else value for n, value in values]

    def _words_in_runs(self, words: list[syntax.Word], site: str) -> list[str]:
        values: list[str] = []
        for is_numbering, some in groupby(
            words, lambda word: bool(Numbering(self.compiler, self.writer).value_of(word))
        ):
            run = [*some]
            if is_numbering and any(map(_takes_lines, run)):
                values += self._numbering(run, site)
            else:
                values += [self._held(self._word(word, site)) for word in run]
        return values

    def _held(self, value: str) -> str:
        return value if value.isidentifier() else self.writer.temporary(value)

    def _numbering(self, words: list[syntax.Word], site: str) -> list[str]:
        writer, numbering = self.writer, Numbering(self.compiler, self.writer)
        values = [str(numbering.value_of(word)) for word in words]
        results = [
            value if isinstance(word, str) else writer.temporary() for word, value in zip(words, values, strict=True)
        ]
        tests = [
            f"type({number} := {self._variable(name)}.value) is int and -999_999_999 < {number} < 999_999_999"
            for name, number in numbering.variables.items()
        ]
        if numbering.uses_expr:
            tests.append(f"resolved.get({self.name_for('expr')}) is {self.name_for(BUILTINS['expr'])}")
            tests.append(f"not {self.name_for(self.interp.precision)}.value")
        changing = [each for each in zip(words, values, results, strict=True) if not isinstance(each[0], str)]
        with writer.block(f"if {' and '.join(tests) or 'True'}"):
            for _, value, result in changing:
                writer.line(f"{result} = {value}")
        with writer.block("else"):
            writer.line(" = ".join([*numbering.variables.values(), "None"]))
            self._tries_numbering, first = False, len(writer.temporaries)
            for word, _, result in changing:
                writer.line(f"{result} = {self._word(word, site)}")
            self._tries_numbering = True
            writer.release(first)
        return results

    def _word(self, word: syntax.Word, site: str) -> str:
        match word:
            case syntax.VariableRef(name, None):
                slowly = f"{self.name_for(_located)}({site}, interp.get, {self.name_for(name)})"
                return f"({self._variable(name)}.value or {slowly})"
            case syntax.VariableRef(name, index) if index is not None:
                key = self._word(index, site)
                return f"{self.name_for(_located)}({site}, interp.get_element, {self.name_for(name)}, {key})"
            case syntax.Bracketed(statements):
                return self.sequence(statements)
            case syntax.Joined(parts):
                return self._join(parts, site)
        return self.name_for(self.compiler.constant(word))

    def _join(self, parts: list[syntax.Word], site: str) -> str:
        writer, values = self.writer, self._words(parts, site)
        if len(parts) > _MOST_JOINED_UNCHECKED:
            return f"{self.name_for(_joined)}({site}, {', '.join(values)})"
        text, fields = self.name_for(to_text), []
        for part, value in zip(parts, values, strict=True):
            if not isinstance(part, str):
                held = self._held(value)
                value = f"{held} if {_SMALL_INTEGER.format(held)} else {text}({held})"
            fields.append(f"{{{value}}}")
        result = writer.temporary(f'f"{"".join(fields)}"')
        with writer.block(f"if len({result}) > {MAX_TEXT_LENGTH}"):
            writer.line(f"at = {site}; {self.name_for(check_length)}(len({result}))")
        return result

    def _variable(self, name: str) -> str:
        return f"{self._table(name)}, {self.name_for(_UNSET)})"

    def _table(self, name: str) -> str:
        """The start of a call that finds the variable."""
        if name.startswith("::") and name[2:].isidentifier():
            return f"{self.name_for(self.interp.root.variables)}.get({self.name_for(name[2:])}"
        return f"variables.get({self.name_for(name)}"

    def _inline(
        self, name: str, arguments: list[syntax.Word], command: syntax.Invocation, site: str
    ) -> Callable[[str], None] | None:
        """What writes a built-in command in place, if it has its usual form."""
        if name == "return" and len(arguments) < 2 and self.writer.is_procedure:
            return lambda _: self.writer.line(f"return {self._word([*arguments, ''][0], site)}")
        if not arguments:
            return None
        constants = [*map(self.compiler.constant, arguments)]
        if name == "set" and len(arguments) == 2 and isinstance(arguments[0], str):
            return partial(self._set, arguments[0], arguments[1], site)
        if name == "incr" and isinstance(arguments[0], str) and [*map(type, constants[1:])] in ([], [int]):
            return partial(self._incr, arguments[0], [*constants[1:], 1][0], command, site)
        if name == "expr" and len(arguments) == 1 and isinstance(constants[0], Braced):
            return partial(self._braced, constants[0], site)
        if name == "expr" and any(constant is None for constant in constants):
            return partial(
                self._unbraced, Unbraced(self.compiler, arguments, self.compiler.site(command.offsets)), site
            )
        if name == "lindex" and len(arguments) == 2:
            return partial(self._lindex, arguments, site)
        if name == "if" and (branches := _branches(constants)):
            return partial(self._if, branches, site)
        return None

    def _set(self, name: str, word: syntax.Word, site: str, result: str) -> None:
        writer = self.writer
        writer.line(f"{result} = {self._words([word], site)[0]}")
        with writer.block(f"if (x := {self._table(name)})) is None or x.elements is not None"):
            writer.line(f"at = {site}; {result} = interp.set({self.name_for(name)}, {result})")
        with writer.block("else"):
            writer.line(f"x.value = {result}")
        writer.line("x = None")

    def _incr(self, name: str, step: Value | None, command: syntax.Invocation, site: str, result: str) -> None:
        with self.writer.block(f"if type((x := {self._variable(name)}).value) is int"):
            self.writer.line(f"x.value = {result} = x.value + {self.name_for(step)}")
        with self.writer.block("else"):
            self._call(command.words, site, result)
        self.writer.line("x = None")

    def _lindex(self, arguments: list[syntax.Word], site: str, result: str) -> None:
        writer = self.writer
        items, index = map(self._held, self._words(arguments, site))
        with writer.block(f"if type({items}) is list and type({index}) is int and 0 <= {index} < len({items})"):
            writer.line(f"{result} = {items}[{index}]")
        with writer.block("else"):
            self._stand_at(site)
            writer.line(f"{result} = {self.name_for(BUILTINS['lindex'])}(interp, [{items}, {index}])")

    def run(self, script: Braced, site: str, result: str) -> None:
        """In place, unless it is long and has never run."""
        if len(script) <= _SHORT and script.isascii():
            self.interp.script(script)
        if script.script and (statements := script.compiler.statements) is not None:
            first = len(self.writer.temporaries)
            self.writer.line(f"{result} = {Translator(script.compiler, self.writer, self._depth).sequence(statements)}")
            self.writer.release(first)
        else:
            self._stand_at(site)
            self.writer.line(f"{result} = interp.script({self.name_for(script)})()")

    def truth(self, test: Braced, site: str, result: str) -> str:
        first = len(self.writer.temporaries)
        self._braced(test, site, result)
        self.writer.line(f"at = {site}")
        self.writer.release(first)
        return f"{result} if type({result}) is int else {self.name_for(to_boolean)}({result})"

    def _if(self, branches: list[tuple[Braced | None, Braced]], site: str, result: str) -> None:
        writer, (test, body) = self.writer, branches[0]
        if test is None:
            return self.run(body, site, result)
        with writer.block(f"if {self.truth(test, site, result)}"):
            self.run(body, site, result)
        with writer.block("else"):
            if branches[1:]:
                self._if(branches[1:], site, result)
            else:
                writer.line(f"{result} = {self.name_for('')}")

    def _braced(self, text: Braced, site: str, result: str) -> None:
        closures = partial(self.interp.expression, text)
        try:
            compiler, tree = read_expression(self.interp, text, text.source, text.start)
        except TclError:
            self._stand_at(site)
            return self.writer.line(f"{result} = {self.name_for(closures)}()()")
        value = Translator(compiler, self.writer, self._depth).expression(tree, closures, site)
        self.writer.line(f"{result} = {value}")

    def expression(self, tree: syntax.Expression, closures: Callable[[], Code], site: str) -> str:
        operands: list[syntax.Word] = []
        numbered, by_closures = with_numbered_operands(tree, operands), f"{self.name_for(closures)}()()"
        is_numeric = all(isinstance(word, syntax.VariableRef | syntax.Bracketed) for word in operands)
        scalars = [word.name for word in operands if isinstance(word, syntax.VariableRef) and word.index is None]
        is_pure = len(scalars) == len(operands)
        if not (is_numeric and can_translate(numbered)) or (skips_operands(numbered) and not is_pure):
            self._stand_at(site)
            return by_closures
        if is_pure:
            read = {name: self.writer.temporary(f"{self._variable(name)}.value") for name in dict.fromkeys(scalars)}
            return self._formula(numbered, [read[name] for name in scalars], by_closures, site)
        names = [word.name if isinstance(word, syntax.VariableRef) else "" for word in operands]
        return self._from_values(
            numbered, operands, partial(self._finish_braced, cache(partial(self._template, numbered, names))), site
        )

    def _template(self, tree: syntax.Expression, names: list[str]) -> tuple[list[Value], Code]:
        operands: list[Value] = [0] * len(names)
        return operands, ExpressionCompiler(self.compiler, operands, names).whole(tree)

    @staticmethod
    def _finish_braced(template: Callable[[], tuple[list[Value], Code]], values: list[Value]) -> Value:
        operands, code = template()
        outer, operands[:] = operands.copy(), values
        try:
            return code()
        finally:
            operands[:] = outer  # a script's own function can come back to this same expression

    def _unbraced(self, unbraced: Unbraced, site: str, result: str) -> None:
        # Text in a branch that is not taken would still be parsed, and could change the whole.
        tree = unbraced.tree
        if tree is not None and (not can_translate(tree) or skips_operands(tree)):
            tree = None
        self.writer.line(
            f"{result} = {self._from_values(tree, unbraced.words, unbraced.finish, site, substituted_number)}"
        )

    def _from_values(
        self,
        tree: syntax.Expression | None,
        words: list[syntax.Word],
        finish: Finish,
        site: str,
        reader: Reader = plain_number,
    ) -> str:
        writer, values = self.writer, self._words(words, site)
        if len({*values}) == len(values):
            return self._finished(tree, values, finish, site, reader)
        # A variable that stands twice is read once, unless a trace could tell.
        result = writer.temporary()
        with writer.block("if interp.tracer"):
            self._stand_at(site)
            writer.line(f"{result} = {self.name_for(finish)}([{', '.join(values)}])")
        with writer.block("else"):
            writer.line(f"{result} = {self._finished(tree, values, finish, site, reader)}")
        return result

    def _finished(
        self, tree: syntax.Expression | None, read: list[str], finish: Finish, site: str, reader: Reader
    ) -> str:
        held = {value: self._held(value) for value in dict.fromkeys(read)}
        values = [held[value] for value in read]
        finishing = f"{self.name_for(finish)}([{', '.join(values)}])"
        if tree is not None:
            return self._formula(tree, values, finishing, site, reader)
        self._stand_at(site)
        return finishing

    def _stand_at(self, site: str) -> None:
        self.writer.line("at = None" if site == "None" else f"interp.site = at = {site}")

    def _formula(
        self, tree: syntax.Expression, values: list[str], otherwise: str, site: str, reader: Reader = plain_number
    ) -> str:
        writer, result, to_number = self.writer, self.writer.temporary(), self.name_for(reader)
        numbers = {value: writer.new_variable() for value in values}
        read = {v: f"{v} if type({v}) is float or type({v}) is int else {to_number}({v})" for v in numbers}
        is_lazy = skips_operands(tree)
        formula = Formula(writer, [f"({read[value]})" if is_lazy else numbers[value] for value in values])
        with writer.block("try"):
            for value in () if is_lazy else numbers:
                writer.line(f"{numbers[value]} = {read[value]}")
            writer.line(f"{result} = {formula.of(tree)}")
            doubts = [f"{result} is None"]
            if not is_truth(tree):
                doubts += f"not ({_IS_USUAL.format(result)})", f"{self.name_for(self.interp.precision)}.value"
            for name in sorted(formula.functions):
                doubts.append(
                    f"resolved.get({self.name_for(f'tcl::mathfunc::{name}')}) is not {self.name_for(FUNCTIONS[name])}"
                )
        with writer.block("except Exception"):
            writer.line(f"{result} = None")
        with writer.block(f"if {' or '.join(doubts)}"):
            self._stand_at(site)
            writer.line(f"{result} = {otherwise}")
        return result


def _branches(words: list[Value | None]) -> list[tuple[Braced | None, Braced]] | None:
    """The tests and bodies of an `if` in which all are braced."""
    match words:
        case [Braced() as test, Braced() as body] if body != "then":
            return [(test, body)]
        case [Braced() as test, Braced() as body, "else", Braced() as other] if body != "then":
            return [(test, body), (None, other)]
        case [Braced() as test, Braced() as body, "elseif", *rest] if body != "then" and len(rest) < 30:
            return [(test, body), *later] if (later := _branches(rest)) else None
    return None
