"""What is wrong with a script or an expression that Lark rejects, in Tcl's words."""

from __future__ import annotations

import re
from typing import Any

from lark import Token, UnexpectedInput, UnexpectedToken

from dsl.errors import TclError
from dsl.parsing import syntax
from dsl.values import as_boolean, parse_number

_UNCLOSED = {
    "OPEN_BRACE": ("missing close-brace", "This brace is never closed. Braces count inside comments and quotes too."),
    "OPEN_BRACKET": ("missing close-bracket", "This bracket is never closed. Write \\[ for a plain bracket."),
    "QUOTE": ('missing "', "This quote is never closed."),
    "UNCLOSED_NAME": ("missing close-brace for variable name", "Close it with }."),
    "ARRAY": ("missing )", "This array index is never closed."),
}
_HINTS = {
    "missing operand": "A value is missing at _@_. Is a variable empty?",
    "missing operator": "An operator such as * is missing at _@_.",
    'unexpected "," outside function argument list': "Write decimals with a point, not a comma.",
    'incomplete operator "="': "Compare with ==, or assign with set.",
}
_WORD_OPERATOR = r"(?:eq|ne|in|ni)(?![A-Za-z])"
# Tcl quotes this much on each side of a fault.
_QUOTED_LENGTH = 25


class BadWord(Exception):
    """A word in an expression that is no number, boolean or function."""

    def __init__(self, offset: int) -> None:
        self.offset = offset


def parser_stack(error: UnexpectedInput) -> list[Any]:
    """The tokens and trees that the parser held as it failed. This is our one use of Lark's private parts."""
    stack: list[Any] = error.state.value_stack
    return stack


def _stop(text: str, error: UnexpectedInput) -> int:
    at_end = isinstance(error, UnexpectedToken) and error.token.type == "$END"
    return len(text) if at_end else error.pos_in_stream or 0


def _still_open(stack: list[object]) -> list[Token]:
    opened: list[Token] = []
    for token in stack:
        if isinstance(token, Token) and token.type in _UNCLOSED:
            opened.append(token)
        elif isinstance(token, Token) and "CLOSE_" in token.type and opened:
            opened.pop()
    return opened


def script_fault(text: str, error: UnexpectedInput) -> syntax.Fault:
    stop = _stop(text, error)
    stack = parser_stack(error)
    start = _first_offset(stack[1:], stop)
    closer = stack[-1].type if stack and isinstance(stack[-1], Token) else ""
    if text[stop:] and closer in ("CLOSE_BRACE", "_CLOSE_QUOTE") and not _is_in_braces(stack):
        kind = "brace" if closer == "CLOSE_BRACE" else "quote"
        return syntax.Fault(f"extra characters after close-{kind}", f"Put a space after the {kind}.", stop, start)
    opened = _still_open(stack)
    if not opened:
        return syntax.Fault("syntax error", "", stop, start)
    message, hint = _UNCLOSED[opened[-1].type]
    outermost = next((token for token in opened if token.type == "OPEN_BRACE"), None)
    if outermost and re.search(r"\s#.*\{", text[outermost.start_pos :]):
        message += ": possible unbalanced brace in comment"
    return syntax.Fault(message, hint, opened[-1].start_pos or 0, start, unfinished=True)


def _is_in_braces(stack: list[object]) -> bool:
    return any(token.type == "OPEN_BRACE" for token in _still_open(stack))


def _first_offset(stack: list[object], default: int) -> int:
    """Where the command that the parser was reading starts."""
    match stack[0] if stack else None:
        case syntax.Invocation(offsets=[offset, *_]) | Token(start_pos=int(offset)) | (int(offset), _):
            return offset
    return default


def _shortened(text: str) -> str:
    return text if len(text) < _QUOTED_LENGTH else text[: _QUOTED_LENGTH - 3] + "..."


def _quoting(cause: str, text: str, start: int, length: int | None = None, advice: str = "") -> TclError:
    """An error that quotes the expression round some characters or, without a length, round a mark."""
    before = text[:start] if start < _QUOTED_LENGTH else "..." + text[start - _QUOTED_LENGTH + 3 : start]
    end = start + (length or 0)
    middle, place = ("_@_", " at _@_") if length is None else (_shortened(text[start:end]), "")
    message = f'{cause}{place}\nin expression "{before}{middle}{_shortened(text[end:])}"{advice}'
    return TclError(message, _HINTS.get(cause, ""), code="TCL PARSE EXPR")


def bad_word(text: str, start: int) -> TclError:
    whole = re.split(r"\W", text[start:], maxsplit=1, flags=re.A)[0]
    word = _shortened(whole)
    advice = f';\nshould be "${word}" or "{{{word}}}" or "{word}(...)" or ...'
    base = "binary" if re.match(r"0b[01]*(?![01])(\d|$)", word) else ""
    base = "octal" if re.match(r"0o[0-7]*(?![0-7])(\d|$)|0[0-7]*[89]\d*+(?![eE][+-]?\d)", word) else base
    advice += f" (invalid {base} number?)" if base else ""
    error = _quoting(f'invalid bareword "{word}"', text, start, len(whole), advice)
    error.near = whole
    if base == "octal":
        error.hint = "A whole number with a leading zero is octal in Tcl. Drop the zero."
    return error


def is_operand(word: str) -> bool:
    """Whether a number or a bare word has a value."""
    return parse_number(word) is not None or as_boolean(word) is not None


def _bad_token(text: str, stop: int, last: object, margin: int) -> TclError | None:
    """The error for what stands at `stop` or just before it, if that could stand nowhere."""
    rest = text[stop:]
    if isinstance(last, Token) and last.type in ("NUMBER", "BAREWORD"):
        glued = last.isalnum() and text[stop - 1].isalnum() and re.match(rf"(?!{_WORD_OPERATOR})\w", rest, re.A)
        if glued or not is_operand(last.value):
            return bad_word(text, margin + (last.start_pos or 0))
    if word := re.match(rf"(?!{_WORD_OPERATOR})[^\W_]\w*+(?!\s*\()", rest, re.A):
        is_number = is_operand(word[0]) or re.match(r"[0-9]+(\.|[eE][+-][0-9])", rest)
        return None if is_number else bad_word(text, stop)
    if re.match(r"=(?!=)", rest):
        return _quoting('incomplete operator "="', text, stop, 1)
    if re.match(r"""[^A-Za-z0-9"{\[$()?:,|&^=!<>+*/%~.-]|\.(?![0-9])""", rest):
        return _quoting(f'invalid character "{rest[0]}"', text, stop, 1)
    return None


def expression_error(text: str, margin: int, error: UnexpectedInput) -> TclError:
    """The parser was given `text` without the white space at its ends, `margin` characters of it in front."""
    stripped, stack = text.strip(), parser_stack(error)
    if not stripped:
        return _quoting("empty expression", text, len(text), 0)
    stop = _stop(stripped, error)
    if _still_open(stack):
        fault = script_fault(stripped, error)
        return _quoting(fault.message, text, margin + fault.offset, int(fault.unfinished))
    stop = len(text) - len(text[margin + stop :].lstrip())
    if token_error := _bad_token(text, stop, stack[-1] if stack else None, margin):
        return token_error
    kinds = [item.type if isinstance(item, Token) else "" for item in stack]
    operand_is_due = "NUMBER" in (getattr(error, "expected", None) or getattr(error, "allowed", None) or ())
    cause, length = (_instead_of_operand if operand_is_due else _instead_of_operator)(text[stop:], kinds)
    return _quoting(cause, text, stop, length)


def _instead_of_operand(rest: str, kinds: list[str]) -> tuple[str, int | None]:
    following, last = rest[:1], kinds[-1] if kinds else ""
    if following == "$":
        return 'invalid character "$"', 1
    if not following and last in ("_OPEN", "FUNCTION"):
        return "unbalanced open paren", 0
    if following == ")" and last in ("", "_OPEN"):
        return ("empty subexpression", None) if last else ("unbalanced close paren", 1)
    if (last == "_COMMA" and following in ("", ")")) or (last == "FUNCTION" and following == ","):
        return "missing function argument", None
    return "missing operand", None


def _instead_of_operator(rest: str, kinds: list[str]) -> tuple[str, int | None]:
    pending: list[str] = []
    for kind in kinds:
        if kind in ("_OPEN", "FUNCTION", "_THEN"):
            pending.append(kind)
        elif kind in ("_CLOSE", "_ELSE"):
            pending.pop()
    following = rest[:1]
    if following == ":":
        return 'unexpected operator ":" without preceding "?"', 1
    if following not in ("", ")", ","):
        return "missing operator", None
    if pending[-1:] == ["_THEN"]:
        return 'missing operator ":"', None
    if following == ",":
        return 'unexpected "," outside function argument list', 1
    return ("unbalanced close paren", 1) if following else ("unbalanced open paren", 0)
