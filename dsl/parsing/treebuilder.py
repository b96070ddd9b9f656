"""The callbacks that build the syntax tree as Lark reduces each rule. A word travels as (offset, word)."""

import re
from typing import Any

from lark import Token, Transformer

from dsl.parsing import syntax
from dsl.parsing.syntax_errors import BadWord, is_operand
from dsl.values import parse_number
from dsl.values.listtext import unescape

Placed = tuple[int, syntax.Word]
_WORD = re.compile(r"\S+")


def _offset(token: Token) -> int:
    return token.start_pos or 0


def _joined(parts: list[syntax.Word]) -> syntax.Word:
    return syntax.Joined(parts) if len(parts) > 1 else parts[0] if parts else ""


def _placed(part: Token | Placed) -> Placed:
    if not isinstance(part, Token):
        return part
    return _offset(part), part.value if part.type.startswith("RAW") else unescape(part.value)


class TreeBuilder(Transformer[Token, Any]):
    def script(self, children: list[Any]) -> Any:
        return children[0]

    expression = script

    def subst(self, children: list[list[syntax.Word]]) -> list[syntax.Word]:
        return children[0]

    subst_no_commands = subst_no_variables = raw_subst = raw_subst_no_commands = raw_subst_no_variables = subst

    def finished(self, children: list[Any]) -> list[syntax.Statement]:
        statements: list[syntax.Statement] = children[0] if children else []
        if len(children) == 2:
            last = children[1]
            statements.append(syntax.PlainLines(last.value, _offset(last)) if isinstance(last, Token) else last)
        return statements

    block = finished

    def command(self, children: list[Any]) -> syntax.Invocation:
        command = children[0] if len(children) == 2 else syntax.Invocation([], [])
        for offset, word in children[-1]:
            command.offsets.append(offset)
            command.words.append(word)
        return command

    def word(self, children: list[Any]) -> list[Placed]:
        last = children[-1]
        if isinstance(last, Token):
            return [
                (_offset(last) + match.start(), syntax.VariableRef(match[0][1:]) if match[0][0] == "$" else match[0])
                for match in _WORD.finditer(last.value)
            ]
        offset, word = last
        if isinstance(word, list):
            word = _joined(word)
        return [(offset, word) if len(children) == 1 else (_offset(children[0]), syntax.Expanded(word))]

    def braced(self, children: list[Token]) -> Placed:
        start, end = _offset(children[0]), _offset(children[-1])
        return start, syntax.BracedText(start + 1, end)

    def balanced(self, children: list[Any]) -> None:
        """Dropped, or the tokens of inner braces would be copied once for each pair round them."""

    def quoted(self, children: list[Any]) -> Placed:
        return _offset(children[0]), _joined(children[1])

    def bare(self, children: list[Any]) -> tuple[int, list[syntax.Word]]:
        offset, part = _placed(children[-1])
        if len(children) == 1:
            return offset, [part]
        children[0][1].append(part)
        return children[0][0], children[0][1]

    def parts(self, children: list[Any]) -> list[syntax.Word]:
        parts: list[syntax.Word] = children[0] if children else []
        if children:
            parts.append(_placed(children[1])[1])
        return parts

    def substitution(self, children: list[Any]) -> Placed:
        token = children[0]
        if token.type == "OPEN_BRACKET":
            return _offset(token), syntax.Bracketed(children[1])
        if token.type == "ARRAY":
            return _offset(token), syntax.VariableRef(token.value[1:-1], _joined(children[1]))
        return _offset(token), syntax.VariableRef(token.value[2:-1] if token.value[1] == "{" else token.value[1:])

    def conditional(self, children: list[syntax.Expression]) -> syntax.Operation:
        return syntax.Operation("?", children)

    def binary(self, children: list[Any]) -> syntax.Operation:
        return syntax.Operation(children[1].strip(), [children[0], children[2]])

    def unary(self, children: list[Any]) -> syntax.Operation:
        return syntax.Operation(children[0].strip(), [children[1]])

    def call(self, children: list[Any]) -> syntax.FunctionCall:
        return syntax.FunctionCall(children[0].partition("(")[0].strip(), children[1:])

    def word_operand(self, children: list[Placed]) -> syntax.Word:
        return children[0][1]

    def number(self, children: list[Token]) -> syntax.Expression:
        text: str = children[0].value
        if not is_operand(text):
            raise BadWord(_offset(children[0]))
        return text if parse_number(text) is None else syntax.NumberText(text)

    bareword = number
