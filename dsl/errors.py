"""How a command ends other than with a result: errors, `return`, `break`, `continue` and `exit`."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import groupby
from typing import TYPE_CHECKING

from dsl.source import Site

if TYPE_CHECKING:
    from dsl.values import Value

OK, ERROR, RETURN, BREAK, CONTINUE = range(5)
_EXCERPT_WIDTH = 100
_CALLS_SHOWN = 12


class TclError(Exception):
    """A fault in a script. `message` is what `catch` sees, worded as in Tcl; `hint` says what to do."""

    def __init__(
        self, message: str, hint: str = "", *, word: int | None = None, near: str = "", code: Value = "NONE"
    ) -> None:
        super().__init__(message)
        self.message = message
        self.hint = hint
        self.word = word
        self.near = near
        self.code = code
        self.info = ""
        # The script's own options, from `return -code error`.
        self.options: dict[str, Value] = {}
        self.site: Site | None = None
        self.calls: list[tuple[str, Site]] = []

    def locate(self, site: Site) -> None:
        """Note the command that failed. Only the innermost one counts."""
        if self.site is None:
            self.site = site.near(self.near) if self.near else site.word(self.word or 0)

    def report(self) -> str:
        """The message for a person: place, cause, the line with a caret, the remedy and the chain of calls."""
        lines = [self.message]
        if self.site:
            lines = [f"{self.site}:{self.site.column}: {self.message}", *excerpt(self.site)]
        if self.hint:
            lines.append(self.hint)
        return printable("\n".join(lines + self._chain()))

    def _chain(self) -> list[str]:
        lines = []
        for line, repeats in groupby(f"  in {what} at {site}" for what, site in self.calls):
            count = len(list(repeats))
            lines.append(line if count == 1 else f"{line} ({count} times)")
        if len(lines) > _CALLS_SHOWN:
            lines[_CALLS_SHOWN - 3 : -2] = ["  ..."]
        return lines


class Jump(Exception):
    """`return`, `break`, `continue` or a code of the script's own, on its way to what handles it.

    It takes effect as `code` after leaving `level` procedures.
    """

    site: Site | None = None

    def __init__(self, code: int, value: Value = "", level: int = 0, options: dict[str, Value] | None = None) -> None:
        self.code = code
        self.value = value
        self.level = level
        self.options = options


class ScriptExit(BaseException):
    """The script called `exit`. As in Tcl, `catch` does not stop it."""

    def __init__(self, status: int) -> None:
        self.status = status


def excerpt(site: Site) -> list[str]:
    """The source line, and a caret under the site."""
    text, column = site.line_text, site.column - 1
    start = max(0, column - _EXCERPT_WIDTH + 20)
    before = ("..." if start else "") + text[start:column].expandtabs(4)
    after = text[column : start + _EXCERPT_WIDTH].replace("\t", " ")
    margin = f"  {site.line}"
    return [f"{margin} | {before}{after}".rstrip(), f"{' ' * len(margin)} | {' ' * len(before)}^"]


def printable(text: str) -> str:
    """Text that cannot drive the terminal: control characters are spelt out."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() or c in "\n\t" else repr(c)[1:-1] for c in text)


def nearest(word: str, names: Iterable[str]) -> str:
    """A sentence that offers the name most like a misspelt one, or nothing."""
    from difflib import get_close_matches

    by_folded = {name.lower(): name for name in names if name != word}
    matches = get_close_matches(word[:100].lower(), by_folded, n=1, cutoff=0.7)
    return f"Did you mean {by_folded[matches[0]]}?" if matches else ""


def wrong_arguments(usage: str) -> TclError:
    return TclError(f'wrong # args: should be "{usage.strip()}"', code="TCL WRONGARGS")


def not_supported(what: str, hint: str = "", word: int | None = None) -> TclError:
    return TclError(f"{what} is not supported", hint, word=word)
