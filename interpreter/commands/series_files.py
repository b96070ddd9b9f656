"""Reading a time series' file: plain numbers, or a PEER record with its header."""

import re
from typing import NamedTuple

from dsl.errors import TclError
from dsl.source import decode
from interpreter.commands.context import Context

_NUMBER = r"(?:\d+\.?\d*|\.\d+)(?:[eEdD][+-]?\d{1,3})?"
# In fixed columns, a minus sign can take the place of the space between two fields.
_FIELDS = re.compile(rf"[+-]?{_NUMBER}(?:(?<=[eEdD][+-]\d\d)-{_NUMBER}|-(?=\d*\.){_NUMBER})*")
_FIELD = re.compile(rf"[+-]?{_NUMBER}")
_HEADERS = (
    re.compile(rf"NPTS\s*=\s*(\d+)[\s,]*DT\s*=\s*({_NUMBER})", re.IGNORECASE),
    re.compile(rf"^\s*(\d+)[\s,]+({_NUMBER})\s+NPTS[\s,]*DT", re.IGNORECASE),
)
_HEADER_LINES = 10


class Record(NamedTuple):
    """`dt` is that of a PEER header."""

    values: list[float]
    dt: float | None


def read_record(context: Context, name: str) -> Record:
    lines = _text_of(context, name).rstrip("\x1a").splitlines()
    headers = ((n, form.search(line)) for n, line in enumerate(lines[:_HEADER_LINES], 1) for form in _HEADERS)
    skipped, header = next(((n, found) for n, found in headers if found), (0, None))
    values = []
    for number, line in enumerate(lines[skipped:], skipped + 1):
        for word in line.split():
            fields = [*map(_value, _FIELD.findall(word))]
            if not _FIELDS.fullmatch(word) or max(map(abs, fields)) > 1e300:
                hint = "The file must hold numbers only, after any PEER header with NPTS and DT."
                raise TclError(f'{name}:{number}: "{word[:40]}" is not a number', hint, near=name)
            values += fields
    if not values:
        raise TclError(f'"{name}" holds no numbers', "Check that the record was written in full.", near=name)
    if header is None:
        return Record(values, None)
    count, dt = int(header[1]), _value(header[2])
    if not 0 < dt < 1e300:
        raise TclError(f"{name}:{skipped}: the header's DT must be greater than 0", near=name)
    if len(values) < count:
        cause = f'"{name}" holds {len(values)} values, but its header says NPTS is {count}'
        raise TclError(cause, "The record may have been cut short. Fetch it again, or correct the header.", near=name)
    # Some records fill their last line with zeros.
    if any(values[count:]):
        context.warn(f'"{name}" holds {len(values)} values, but its header says NPTS is {count}. All are used')
    return Record(values, dt)


def _value(field: str) -> float:
    return float(field.lower().replace("d", "e"))


def _text_of(context: Context, name: str) -> str:
    context.tcl.channels.flush_all()
    try:
        return decode(context.tcl.path_to_read(name).read_bytes())
    except (OSError, ValueError) as error:
        cause = (getattr(error, "strerror", None) or str(error)).lower()
        raise TclError(
            f'cannot read "{name}": {cause}', f"Names count from {context.tcl.directory}.", near=name
        ) from None
