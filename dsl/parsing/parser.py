"""Text to syntax trees, by Lark."""

from __future__ import annotations

import io
import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import lark
from lark import Lark, Token, UnexpectedInput

from dsl.cache import checksum, read_cached, write_cached
from dsl.parsing import syntax
from dsl.parsing.syntax_errors import BadWord, bad_word, expression_error, parser_stack, script_fault
from dsl.parsing.treebuilder import TreeBuilder

_HERE = Path(__file__).parent
_SUBSTS = ["subst", "subst_no_commands", "subst_no_variables"]
# Few scripts use `subst`, so its tables are kept apart.
_STARTS = {"code": ["script", "expression"], "subst": [*_SUBSTS, *(f"raw_{name}" for name in _SUBSTS)]}
_OPTIONS: dict[str, Any] = {"parser": "lalr", "maybe_placeholders": False}


@cache
def _lark(purpose: str = "code") -> Lark:
    grammar = "\n".join((_HERE / name).read_text(encoding="utf-8") for name in ("tcl.lark", "expr.lark"))
    # The tables take longer to build than a small model takes to run.
    recipe = f"{grammar} {_STARTS[purpose]} {_OPTIONS} {TreeBuilder} {lark.__version__} {sys.version_info[:2]}"
    name = f"{purpose}_grammar_{checksum(recipe.encode())}.pickle"
    if tables := read_cached(name):
        return Lark.load(io.BytesIO(tables))
    parser = Lark(grammar, start=_STARTS[purpose], transformer=TreeBuilder(), **_OPTIONS)
    parser.save(saved := io.BytesIO())
    write_cached(name, saved.getvalue())
    return parser


def parse_script(text: str) -> list[syntax.Statement]:
    """A script's commands. After a syntax error: those before it, and then a Fault."""
    try:
        statements: list[syntax.Statement] = _lark().parse(text, "script")  # type: ignore[assignment]
    except UnexpectedInput as error:
        stack = parser_stack(error)
        return [*(stack[0] if stack else []), script_fault(text, error)]
    return statements


def parse_subst(text: str, commands: bool, variables: bool, backslashes: bool = True) -> list[syntax.Word]:
    """The parts of a template. After a syntax error: those before it, and then one that raises it."""
    start = "subst" if commands and variables else "subst_no_commands" if variables else "subst_no_variables"
    try:
        parts: list[syntax.Word] = _lark("subst").parse(text, start if backslashes else f"raw_{start}")  # type: ignore[assignment]
    except UnexpectedInput as error:
        stack = parser_stack(error)
        return [*_parts_before_fault(stack), syntax.Bracketed([script_fault(text, error)])]
    return parts


def _parts_before_fault(stack: list[Any]) -> list[syntax.Word]:
    match stack:
        case [list(parts), Token(type="OPEN_BRACKET"), list(statements), *_]:
            return [*parts, syntax.Bracketed(statements)]
    return stack[0] if stack else []


def parse_expression(text: str) -> syntax.Expression:
    """The tree of an expression. Its offsets count from the first character that is not white space."""
    margin = len(text) - len(text.lstrip())
    try:
        tree: syntax.Expression = _lark().parse(text.strip(), "expression")  # type: ignore[assignment]
    except UnexpectedInput as error:
        raise expression_error(text, margin, error) from None
    except BadWord as word:
        raise bad_word(text, margin + word.offset) from None
    return tree


def tokens(text: str, start: str) -> Iterator[Token]:
    """The tokens of a script or an expression, up to any syntax error."""
    with suppress(UnexpectedInput, BadWord):
        yield from _lark().parse_interactive(text, start).iter_parse()


def is_complete(text: str) -> bool:
    """Whether no brace, bracket or quote is open, and the last line is not continued."""
    last = parse_script(text)[-1:]
    if last and isinstance(last[0], syntax.Fault):
        return not last[0].unfinished
    return not text.endswith("\n") or (len(text) - 1 - len(text[:-1].rstrip("\\"))) % 2 == 0


def plain_commands(lines: syntax.PlainLines) -> Iterator[syntax.Invocation]:
    offset = lines.offset
    for line in lines.text.split("\n"):
        words = list(re.finditer(r"\S+", line.partition(";")[0]))
        if words and words[0][0][0] != "#":
            yield syntax.Invocation([word[0] for word in words], [offset + word.start() for word in words])
        offset += len(line) + 1


def command_spans(text: str) -> list[tuple[int, int]]:
    """Cut a script into pieces of one command each, with the comments that follow it. A faulty rest is one piece."""
    starts: list[int] = []
    for statement in parse_script(text):
        if isinstance(statement, syntax.PlainLines):
            starts += [command.offsets[0] for command in plain_commands(statement)]
        elif isinstance(statement, syntax.Invocation):
            starts.append(statement.offsets[0])
        else:
            starts.append(statement.command_offset)
    return list(zip(starts, [*starts[1:], len(text)], strict=False))
