"""Text to syntax trees, by Lark."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from lark import Lark, Token, UnexpectedInput, UnexpectedToken

from dsl import syntax
from dsl.errors import TclError
from dsl.treebuilder import TreeBuilder

_HERE = Path(__file__).parent
_STARTS = ["script", "expression", "subst", "subst_no_commands", "subst_no_variables"]
_UNCLOSED = {
    "OPEN_BRACE": ("missing close-brace", "This brace is never closed. Braces count inside comments and quotes too."),
    "OPEN_BRACKET": ("missing close-bracket", "This bracket is never closed. Write \\[ for a plain bracket."),
    "QUOTE": ('missing "', "This quote is never closed."),
    "ARRAY": ("missing )", "This array index is never closed."),
}


@cache
def _lark() -> Lark:
    grammar = "\n".join((_HERE / name).read_text(encoding="utf-8") for name in ("tcl.lark", "expr.lark"))
    # The tables take longer to build than a small model takes to run. They are a pickle, so they are kept
    # beside the compiled modules, which are trusted as much, and never in a shared temporary folder.
    tables = _HERE / "__pycache__" / f"grammar.{sys.implementation.cache_tag}.pickle"
    can_cache = tables.exists() or os.access(tables.parent, os.W_OK)
    return Lark(
        grammar,
        parser="lalr",
        start=_STARTS,
        transformer=TreeBuilder(),
        maybe_placeholders=False,
        cache=str(tables) if can_cache else False,
    )


def parse_script(text: str) -> list[syntax.Statement]:
    """A script's commands. After a syntax error: those before it, and then a Fault."""
    try:
        statements: list[syntax.Statement] = _lark().parse(text, "script")  # type: ignore[assignment]
    except UnexpectedInput as error:
        stack = error.state.value_stack
        return [*(stack[0] if stack else []), _fault(text, error)]
    return statements


def parse_subst(text: str, commands: bool, variables: bool) -> list[syntax.Word]:
    start = "subst" if commands and variables else "subst_no_commands" if variables else "subst_no_variables"
    try:
        parts: list[syntax.Word] = _lark().parse(text, start)  # type: ignore[assignment]
    except UnexpectedInput as error:
        raise TclError(_fault(text, error).message) from None
    return parts


def parse_expression(text: str) -> syntax.Expression:
    """The tree of an expression that has no white space at either end."""
    try:
        tree: syntax.Expression = _lark().parse(text, "expression")  # type: ignore[assignment]
    except UnexpectedInput as error:
        raise _expression_error(text, error) from None
    return tree


def is_complete(text: str) -> bool:
    """Whether no brace, bracket or quote is open, and the last line is not continued."""
    last = parse_script(text)[-1:]
    if last and isinstance(last[0], syntax.Fault):
        return not last[0].unfinished
    return not text.endswith("\n") or (len(text) - 1 - len(text[:-1].rstrip("\\"))) % 2 == 0


def plain_commands(lines: syntax.PlainLines) -> Iterator[syntax.Command]:
    offset = lines.offset
    for line in lines.text.split("\n"):
        words = list(re.finditer(r"\S+", line.partition(";")[0]))
        if words and words[0][0][0] != "#":
            yield syntax.Command([word[0] for word in words], [offset + word.start() for word in words])
        offset += len(line) + 1


def command_spans(text: str) -> list[tuple[int, int]]:
    """Cut a script into pieces of one command each, with the comments that follow it. A faulty rest is one piece."""
    starts: list[int] = []
    for statement in parse_script(text):
        if isinstance(statement, syntax.PlainLines):
            starts += [command.offsets[0] for command in plain_commands(statement)]
        elif isinstance(statement, syntax.Command):
            starts.append(statement.offsets[0])
        else:
            starts.append(statement.command_offset)
    return list(zip(starts, [*starts[1:], len(text)], strict=False))


def _stop(text: str, error: UnexpectedInput) -> int:
    at_end = isinstance(error, UnexpectedToken) and error.token.type == "$END"
    return len(text) if at_end else error.pos_in_stream or 0


def _fault(text: str, error: UnexpectedInput) -> syntax.Fault:
    stop = _stop(text, error)
    stack = error.state.value_stack
    start = _first_offset(stack[1:], stop)
    tokens = [item for item in stack if isinstance(item, Token)]
    closer = stack[-1].type if stack and isinstance(stack[-1], Token) else ""
    if text[stop:] not in ("", "\\") and closer in ("CLOSE_BRACE", "_CLOSE_QUOTE"):
        kind = "brace" if closer == "CLOSE_BRACE" else "quote"
        return syntax.Fault(f"extra characters after close-{kind}", f"Put a space after the {kind}.", stop, start)
    if text.startswith("${", stop):
        return syntax.Fault("missing close-brace for variable name", "Close it with }.", stop, start, unfinished=True)
    opened: list[Token] = []
    for token in tokens:
        if token.type in _UNCLOSED:
            opened.append(token)
        elif "CLOSE" in token.type and opened:
            opened.pop()
    if not opened:
        return syntax.Fault("syntax error", "", stop, start)
    return syntax.Fault(*_UNCLOSED[opened[-1].type], opened[-1].start_pos or 0, start, unfinished=True)


def _first_offset(stack: list[object], default: int) -> int:
    """Where the command that the parser was reading starts."""
    match stack[0] if stack else None:
        case syntax.Command(offsets=[offset, *_]) | Token(start_pos=int(offset)) | (int(offset), _):
            return offset
    return default


def _expression_error(text: str, error: UnexpectedInput) -> TclError:
    stop = _stop(text, error)
    rest = text[stop:].lstrip()
    operand_is_due = "NUMBER" in (getattr(error, "expected", None) or getattr(error, "allowed", None) or ())
    hint = ""
    if not text:
        return TclError('empty expression\nin expression ""')
    if text.count("(") != text.count(")"):
        cause = f"unbalanced {'open' if text.count('(') > text.count(')') else 'close'} paren"
    elif operand_is_due:
        cause, hint = "missing operand at _@_", "A value is missing at _@_. Is a variable empty?"
    elif not rest:
        fault = _fault(text, error)
        cause = fault.message if fault.unfinished else 'missing operator ":" at _@_'
    elif rest.startswith(","):
        cause, hint = 'unexpected "," outside function argument list', "Write decimals with a point, not a comma."
    else:
        cause, hint = "missing operator at _@_", "An operator such as * is missing at _@_."
    shown = f"{text[:stop][-60:]}_@_{text[stop:][:60]}" if "_@_" in cause else text[:120]
    return TclError(f'{cause}\nin expression "{shown}"', hint)
