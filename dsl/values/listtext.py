"""The text form of a Tcl list, and backslash sequences."""

import re
from collections.abc import Iterator

from dsl.errors import TclError

WHITESPACE = " \t\n\r\v\f"

_BACKSLASH = re.compile(
    r"\\(?:(\n[ \t]*)|([0-3][0-7]{2}|[0-7]{1,2})|(x[0-9a-fA-F]{1,2}|u[0-9a-fA-F]{1,4}|U[0-9a-fA-F]{1,8})|(.))", re.S
)
_CONTROLS = {"a": "\a", "b": "\b", "f": "\f", "n": "\n", "r": "\r", "t": "\t", "v": "\v"}
_NOT_PLAIN = re.compile(r'[{"\\\x1c-\x1f]')
_SPACES = re.compile(r"[ \t\n\r\v\f]*")
_BARE = re.compile(r"(?>[^ \t\n\r\v\f\\]++|\\\n[ \t]*|\\.?)++", re.S)
_QUOTED = re.compile(r'"(?>[^"\\]++|\\.)*+"', re.S)
_BRACE_OR_ESCAPE = re.compile(r"[{}]|\\.?", re.S)
_SPECIAL = re.compile(r'[ \t\n\r\v\f{}\[\]$;"\\]')
_WANTS_BRACES = re.compile(r'[ \t\n\r\v\f\[$;\\]|^[{"]')
_ESCAPED = {ord(c): "\\" + c for c in ' {}[]$;"\\'} | {ord(_CONTROLS[c]): "\\" + c for c in "fnrtv"}


def unescape(text: str) -> str:
    return _BACKSLASH.sub(_unescaped, text) if "\\" in text else text


def _unescaped(match: re.Match[str]) -> str:
    newline, octal, hexadecimal, other = match.groups()
    if newline:
        return " "
    if octal:
        return chr(int(octal, 8))
    if hexadecimal:
        point = int(hexadecimal[1:], 16)
        return chr(point) if point <= 0x10FFFF else "\ufffd"
    return _CONTROLS.get(other, other)


def split_list(text: str, what: str = "list") -> list[str]:
    if text.isascii() and not _NOT_PLAIN.search(text):
        return text.split()
    return [item for _, item in list_items(text, what)]


def list_items(text: str, what: str = "list") -> Iterator[tuple[int, str]]:
    """Each item of a list, with the offset of its first character, which may be a brace or a quote."""
    end = 0
    while (start := _skip_spaces(text, end)) < len(text):
        if text[start] == "{":
            end = _after_braces(text, start, what)
            _require_space(text, end, f"{what} element in braces")
            yield start, text[start + 1 : end - 1]
        elif text[start] == '"':
            match = _QUOTED.match(text, start)
            if not match:
                raise TclError(f"unmatched open quote in {what}")
            end = match.end()
            _require_space(text, end, f"{what} element in quotes")
            yield start, unescape(text[start + 1 : end - 1])
        else:
            match = _BARE.match(text, start)
            assert match
            end = match.end()
            yield start, unescape(match[0])


def _skip_spaces(text: str, position: int) -> int:
    match = _SPACES.match(text, position)
    return match.end() if match else position


def _after_braces(text: str, start: int, what: str) -> int:
    depth = 0
    for match in _BRACE_OR_ESCAPE.finditer(text, start):
        depth += (match[0] == "{") - (match[0] == "}")
        if depth == 0:
            return match.end()
    raise TclError(f"unmatched open brace in {what}")


def _require_space(text: str, position: int, element: str) -> None:
    if position < len(text) and text[position] not in WHITESPACE:
        following = re.split(r"[ \t\n\r\v\f]", text[position : position + 20])[0]
        raise TclError(f'{element} followed by "{following}" instead of space')


def quote_item(text: str, first: bool = False) -> str:
    """An item as Tcl writes it in a list. The first must not read as a comment."""
    comment = first and text.startswith("#")
    if not _SPECIAL.search(text):
        return f"{{{text}}}" if comment or not text else text
    if not _fits_in_braces(text):
        return "\\" * comment + text.translate(_ESCAPED)
    if comment or _WANTS_BRACES.search(text):
        return f"{{{text}}}"
    return text.replace("]", "\\]").replace('"', '\\"')


def _fits_in_braces(text: str) -> bool:
    depth = 0
    for piece in _BRACE_OR_ESCAPE.findall(text):
        depth += (piece == "{") - (piece == "}")
        if depth < 0 or piece in ("\\", "\\\n"):
            return False
    return depth == 0
