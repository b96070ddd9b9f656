"""Symbols spelled out for a stream that lacks them. On Windows a pipe or a file has an old code page, such as 1252."""

from __future__ import annotations

import codecs
import io
from typing import TextIO, cast

# The name of the error handler that spells what an encoding lacks.
SPELL_OUT = "kingpost.spell_out"
_SUPERSCRIPTS = dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁻ⁿᵀ", "0123456789-nT", strict=True))
_SIGNS = {
    **dict(zip("─━═−–—×·⎡⎢⎣⎤⎥⎦‘’“”", "--=---x*[[[]]]''\"\"", strict=True)),
    "√": "sqrt",
    "≤": "<=",
    "≥": ">=",
    "≈": "~",
    "±": "+/-",
    "°": "deg",
    "…": "...",
    "→": "->",
    "Σ": "sum",
}


def _name_of_greek(letter: str) -> str:
    import unicodedata

    words = unicodedata.name(letter, "").replace("LAMDA", "LAMBDA").split()
    if len(words) != 4 or words[0] != "GREEK" or words[2] != "LETTER":
        return ""
    return words[3].lower() if letter.islower() else words[3].title()


def _spelling(text: str, place: int) -> str:
    """A name is parted from the letters beside it, so that Δu is Delta u."""
    before, symbol, after = text[:place][-1:], text[place], text[place + 1 : place + 2]
    if symbol in _SUPERSCRIPTS:
        return "^" * (before not in _SUPERSCRIPTS) + _SUPERSCRIPTS[symbol]
    word = _SIGNS.get(symbol) or _name_of_greek(symbol) or "?"
    if len(word) == 1 or not word.isalpha():
        return word
    return " " * (before.isascii() and before.isalpha()) + word + " " * (after.isalpha() and after not in _SUPERSCRIPTS)


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    text, end = error.object, error.end
    while text[end - 1] in _SUPERSCRIPTS and text[end : end + 1] in _SUPERSCRIPTS:  # a power is spelled whole
        end += 1
    return "".join(_spelling(text, place) for place in range(error.start, end)), end


codecs.register_error(SPELL_OUT, _spell_out)


def spelled(text: str, encoding: str | None) -> str:
    """With ? for a character that has no spelling."""
    return text if text.isascii() or not encoding else text.encode(encoding, SPELL_OUT).decode(encoding)


class _Spelling(io.TextIOBase):
    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    @property
    def encoding(self) -> str:  # type: ignore[override]
        return self._stream.encoding

    def write(self, text: str) -> int:
        return self._stream.write(spelled(text, self.encoding))

    def flush(self) -> None:
        self._stream.flush()

    def isatty(self) -> bool:
        return self._stream.isatty()

    def fileno(self) -> int:
        return self._stream.fileno()

    def close(self) -> None:
        """The stream is not ours."""


def spelling_out(stream: TextIO) -> TextIO:
    """The stream, made to take any text. Its own settings are its owner's, and stay as they are."""
    encoding = getattr(stream, "encoding", None)
    return stream if not encoding or encoding.lower().startswith("utf") else cast(TextIO, _Spelling(stream))
