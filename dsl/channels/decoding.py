"""Bytes to text, in whatever encoding a file was saved."""

from __future__ import annotations

import codecs
import errno
import re
from typing import IO

from dsl.size_limits import MAX_FILE_BYTES

# UTF-32's mark begins as UTF-16's does.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_SAMPLE = 4096
# Windows-1252 has accents among ASCII letters, and its punctuation and no-break space anywhere.
_DOUBLE_BYTE = (
    rb"(?![\x85\x91-\x97\xa0]{3})[\x80-\xff]{3}"
    rb"|(?<![A-Za-z\x80-\xff])(?:[\xb1-\xd7][\xa1-\xfe](?![A-Za-z])|[\x80-\xff]{1,2}\\[\r\n])"
    rb"|[\x81-\x9f]\\|[\x81-\x90\x94-\x9f]\{|[\x81-\x84\x86-\x90\x95\x98-\x9b][\x40-\xfc]"
)
_BLOCK = 1 << 20


def read_whole(stream: IO[bytes]) -> bytes:
    """Raises OSError past the limit, even if the stream has no end."""
    blocks, size = [], 0
    while block := stream.read(_BLOCK):
        blocks.append(block)
        if (size := size + len(block)) > MAX_FILE_BYTES:
            raise OSError(errno.EFBIG, f"the file is over the limit of {MAX_FILE_BYTES:,} bytes")
    return b"".join(blocks)


def decode(data: bytes) -> str:
    """The text of a file in any common encoding, with plain line ends, up to a DOS end-of-file mark."""
    encoding = wide_encoding(data)
    if encoding is None:
        data = data.partition(b"\x1a")[0]
        encoding = (
            "utf-8"
            if data.isascii() or data.startswith(codecs.BOM_UTF8) or _fits(data, "utf-8")
            else _legacy_encoding(data)
        )
    elif len(data) % 2:
        data = data.removesuffix(b"\x1a")
    return normalise(data.decode(encoding, errors="replace"))


def normalise(text: str) -> str:
    text = text.removeprefix("\ufeff").partition("\x1a")[0]
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, by its mark. Without one, UTF-16 shows by the zero beside each ASCII character."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    sample = data[:_SAMPLE]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) > max(2, len(sample) / 8, 8 * min(even, odd)):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _fits(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def _legacy_encoding(data: bytes) -> str:
    """A wrong guess either way can lose or gain a brace or a backslash, which may be half of a character."""
    sample = b"".join(line for line in data.splitlines(keepends=True) if not line.isascii())
    if _fits(sample, "cp1252") and not re.search(_DOUBLE_BYTE, sample):
        return "cp1252"
    fitting = [encoding for encoding in ("gb18030", "cp932") if _fits(sample, encoding)]
    if len(fitting) < 2:
        return fitting[0] if fitting else "cp1252"
    # Japanese, read as GBK, turns into rare characters; Chinese, read as Shift-JIS, into half-width kana.
    chinese = re.sub("[\0-\x7f]", "", sample.decode("gb18030"))
    if len(chinese.encode("gb2312", "ignore").decode("gb2312")) >= len(chinese) / 2:
        return "gb18030"
    if not re.search("[\uff61-\uff9f]", sample.decode("cp932")):
        return "cp932"
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=fitting, threshold=1.0).best()
    return best.encoding if best else fitting[0]
