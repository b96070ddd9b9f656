"""Tcl's encodings, as Python's codecs. No text fails to convert, either way."""

from __future__ import annotations

import codecs
import sys

from dsl.errors import TclError

_CODE_PAGES = (437, 737, 775, 850, 852, 855, 857, *range(860, 867), 869, 874, 932, 936, 949, 950, *range(1250, 1259))
_SAME_NAME = ("utf-8", "ascii", "big5", "euc-jp", "euc-kr", "gb2312", "koi8-r", "koi8-u", "shiftjis", "tis-620")
CODECS = {
    **{name: name for name in _SAME_NAME},
    **{f"cp{page}": f"cp{page}" for page in _CODE_PAGES},
    **{f"iso8859-{part}": f"iso8859-{part}" for part in range(1, 17) if part != 12},
    **{f"mac{name}": f"mac_{name.lower()}" for name in ("Roman", "Greek", "Cyrillic", "Iceland", "Turkish")},
    "euc-cn": "gb2312",
    "unicode": f"utf-16-{sys.byteorder[0]}e",
    **{f"utf-{bits}{order}": f"utf-{bits}-{order}" for bits in (16, 32) for order in ("le", "be")},
    "binary": "latin-1",
}
_ESCAPED_BYTES = {0xDC00 + byte: byte for byte in range(128, 256)}


def checked_encoding(name: str) -> str:
    if name not in CODECS:
        raise TclError(f'unknown encoding "{name}"', code=["TCL", "LOOKUP", "ENCODING", name])
    return name


def encode(text: str, encoding: str) -> bytes:
    try:
        return text.encode(CODECS[encoding])
    except UnicodeEncodeError:
        if encoding == "binary":
            return bytes(ord(character) & 0xFF for character in text)
        return join_surrogates(text).encode(CODECS[encoding], "replace")


def join_surrogates(text: str) -> str:
    """Tcl 8.6 scripts spell a character beyond U+FFFF as two halves."""
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def decode(data: bytes, encoding: str) -> str:
    return as_latin_1(decoder(encoding).decode(data, final=True))


def decoder(encoding: str) -> codecs.IncrementalDecoder:
    """A decoder that escapes invalid bytes, so that `original_bytes` can undo it."""
    is_wide = CODECS[encoding].startswith(("utf-16", "utf-32"))
    return codecs.getincrementaldecoder(CODECS[encoding])("replace" if is_wide else "surrogateescape")


def original_bytes(text: str, encoding: str) -> bytes:
    return text.encode(CODECS[encoding], "surrogateescape")


def as_latin_1(text: str) -> str:
    """Read each escaped byte as the character of that number."""
    return text if text.isascii() else text.translate(_ESCAPED_BYTES)
