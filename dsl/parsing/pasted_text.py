"""Dashes, curly quotes and no-break spaces that came with text pasted from slides, read as they were meant.

Each is replaced by one character, so every offset stays. Lark's tokens tell code from strings and comments.
"""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterator
from typing import NamedTuple

from dsl.parsing.parser import tokens

DASHES = "\u2010\u2011\u2012\u2013\u2014\u2015\u2212\ufe63\uff0d"
SPACES = "\xa0\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u202f\u205f\u3000"
INVISIBLE = "\u200b\u2060\ufeff"
PLAIN = str.maketrans(DASHES + SPACES + INVISIBLE, "-" * len(DASHES) + " " * len(SPACES + INVISIBLE))
_QUOTES = "\u201c\u201d\u201e"

# Compiled on first use: most scripts need none of these.
_ANY = f"[{DASHES}{SPACES}{INVISIBLE}{_QUOTES}]"
_PAIR = rf'(?<![^\s\[(=])[{_QUOTES}](?>[^{_QUOTES}"\n\[]|\[[^\[\]\n]*+\])*+[{_QUOTES}"](?![^\s\]);=!&|])'
_THOUSANDS = rf"(?<![\w.$])[0-9]{{1,3}}(?>[{SPACES}][0-9]{{3}})++(?![0-9])"
_NUMBERS = r"(?>[\s{}\\]|[+-]?(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?>[eE][+-]?[0-9]++)?+(?![^\s{}\\]))++"
_INLINE_SERIES = r"\s*[A-Z][A-Za-z]+ +-[a-z]"
_SIGN = r"(?<![^\s\[(;\"{])-[\w.$\[(]|(?<=[0-9.][eE])-[0-9]"
_LOOK_BACK = 200
_NESTED_QUOTES = 3


class Mended(NamedTuple):
    """`places` are the offsets of the characters that were replaced, in order."""

    text: str
    places: list[int]
    in_braces: bool


class _Span(NamedTuple):
    kind: str
    start: int
    end: int


def mend(text: str, start: str) -> Mended | None:
    """A script or an expression, as `start` says, in plain characters. None if it has nothing to mend."""
    if text.isascii() or not re.search(_ANY, text):
        return None
    quoted = text
    for _ in range(_NESTED_QUOTES):
        quoted = _with_straight_quotes(quoted, start)
    plain = quoted.translate(PLAIN)
    spans = list(_spans(plain, start))
    starts, doubtful = [span.start for span in spans], _doubtful(text)
    is_data: dict[_Span, bool] = {}
    characters, places, in_braces = list(text), [], False
    for found in re.finditer(_ANY, text):
        at = found.start()
        span = spans[bisect_right(starts, at) - 1]
        if found[0] in _QUOTES:
            is_meant = plain[at] == '"'
        elif at in doubtful or span.kind == "comment":
            is_meant = False
        elif span.kind in ("braced", "quoted"):
            if span not in is_data:
                is_data[span] = _is_data(plain, span)
            is_meant = _parts_words(plain, at) if is_data[span] else _lays_out_braces(plain, at, span)
        else:
            is_meant = span.kind == "operator" or _parts_words(plain, at)
        if is_meant:
            characters[at] = plain[at]
            places.append(at)
            in_braces |= span.kind == "braced"
    return Mended("".join(characters), places, in_braces) if places else None


def described(character: str) -> str:
    if character in DASHES:
        return f'the typeset dash "{character}" is read as "-"'
    if character in _QUOTES:
        return "curly quotes are read as straight ones"
    return f"a no-break or other special space (U+{ord(character):04X}) is read as a plain one"


def _with_straight_quotes(text: str, start: str) -> str:
    """A pair that begins a word of code is meant as quotes. Each is hidden, as one word, to see where it stands."""
    plain = text.translate(PLAIN)
    pairs = [pair.span() for pair in re.finditer(_PAIR, plain)]
    if not pairs:
        return text
    filler = "1" if start == "expression" else "x"
    hidden = re.sub(_PAIR, lambda pair: re.sub(r'[^"]', filler, pair[0]), plain)
    spans = list(_spans(hidden, start))
    starts, characters = [span.start for span in spans], list(text)
    for first, end in pairs:
        begins_word = start == "expression" or plain[first - 1 : first] not in ("(", "=")
        if begins_word and spans[bisect_right(starts, first) - 1].kind in ("code", "operator"):
            characters[first] = characters[end - 1] = '"'
    return "".join(characters)


def _spans(text: str, start: str) -> Iterator[_Span]:
    """The whole text in order, as code, operators of an expression, comments, and braced and quoted text."""
    margin = len(text) - len(text.lstrip()) if start == "expression" else 0
    braces, opened, end = 0, 0, 0
    quotes: list[int] = []
    yield _Span("code", 0, margin)
    for token in tokens(text.strip() if start == "expression" else text, start):
        first = margin + (token.start_pos or 0)
        end = first + len(token)
        if token.type == "OPEN_BRACE":
            opened, braces = opened if braces else end, braces + 1
        elif braces:
            braces -= token.type == "CLOSE_BRACE"
            if not braces:
                yield _Span("braced", opened, first)
        elif token.type == "QUOTE":
            quotes.append(end)
        elif token.type == "_CLOSE_QUOTE":
            quotes.pop()
        elif token.type == "QUOTED_TEXT":
            yield _Span("quoted", first, end) if first == quotes[-1] else _later_part(text, quotes[-1], first, end)
        elif token.type == "PLAIN_LINES":
            yield _Span("code", first, end)
            for comment in re.finditer(r"(?:^|;)[ \t]*+(#.*)", token, re.M):
                yield _Span("comment", first + comment.start(1), first + comment.end())
                yield _Span("code", first + comment.end(), end)
        else:
            yield _Span({"_COMMENT": "comment", "SIGN": "operator"}.get(token.type, "code"), first, end)
    # What follows a syntax error never runs.
    yield _Span("comment", opened if braces else end, len(text)) if text[end:].strip() else _Span("code", end, end)


def _later_part(text: str, opened: int, first: int, end: int) -> _Span:
    """Quoted text after a substitution stays, unless the quotes hold a series such as "Series -dt $dt -factor 2"."""
    is_series = re.compile(_INLINE_SERIES).match(text, opened) and not _is_printed(text, opened)
    return _Span("code" if is_series else "comment", first, end)


def _doubtful(text: str) -> set[int]:
    """Spaces that may not part two words: between thousands, on a line with no other, and unseen ones in a word."""
    places = {found.start() for found in re.finditer(rf"(?<=[\w.+-])[{INVISIBLE}](?=[\w.+-])", text)}
    offset = 0
    for line in text.split("\n"):
        if not line.isascii() and not re.search(rf"\S[{SPACES}]", re.sub(_THOUSANDS, "", line)):
            for number in re.finditer(_THOUSANDS, line):
                places.update(range(offset + number.start(), offset + number.end()))
        offset += len(line) + 1
    return places


def _parts_words(plain: str, at: int) -> bool:
    """A space always does. A dash must start a number or an option: inside a name it is part of the name."""
    return plain[at] == " " or bool(re.compile(_SIGN).match(plain, at))


def _line_before(text: str, at: int) -> str:
    return text[max(0, at - _LOOK_BACK) : at].rpartition("\n")[2]


def _is_printed(text: str, at: int) -> bool:
    return bool(re.search(r"\b(?:puts|error|format)\s[^;\[]*\Z", _line_before(text, at)))


def _is_data(plain: str, span: _Span) -> bool:
    """Whether a string is a list of numbers, a series written in place, or the names of a proc's arguments."""
    text = plain[span.start : span.end]
    if re.search(r"\b(?:proc +\S+|foreach(?: +\w+)?) +\{\Z", _line_before(plain, span.start)):
        return True
    is_numbers = text.strip() and re.fullmatch(_NUMBERS, text)
    return bool(is_numbers or re.match(_INLINE_SERIES, text)) and not _is_printed(plain, span.start)


def _lays_out_braces(plain: str, at: int, span: _Span) -> bool:
    """The arms of a `switch` are a list and are never compiled as a script, so their spaces are mended here."""
    if span.kind != "braced" or plain[at] != " " or _is_printed(plain, span.start):
        return False
    return plain[at + 1] == "{" or (at > span.start and not _line_before(plain, at).strip())
