"""Reading a time series' file: plain numbers, or a PEER record with its header."""

import re
from typing import NamedTuple

from dsl.decoding import decode
from dsl.errors import TclError
from interpreter.commands.context import Context
from interpreter.commands.data_files import NUMBER, read_rows, starts_with_times, to_value

_HEADERS = (
    re.compile(rf"NPTS\s*=\s*(\d+)[\s,]*DT\s*=\s*({NUMBER})", re.IGNORECASE),
    re.compile(rf"^\s*(\d+)[\s,]+({NUMBER})\s+NPTS[\s,]*DT", re.IGNORECASE),
)
_HEADER_LINES = 10


class Record(NamedTuple):
    """`dt` is that of a PEER header."""

    values: list[float]
    dt: float | None


def read_record(context: Context, name: str) -> Record:
    lines = _text_of(context, name).split("\n")
    headers = ((n, form.search(line)) for n, line in enumerate(lines[:_HEADER_LINES], 1) for form in _HEADERS)
    skipped, header = next(((n, found) for n, found in headers if found), (0, None))
    rows = read_rows(name, [*enumerate(lines, 1)][skipped:], context.warn)
    values = [value for row in rows for value in row]
    if not values:
        raise TclError(f'"{name}" holds no numbers', "Check that the record was written in full.", near=name)
    if header is None:
        if starts_with_times(rows):
            remedy = "Put the times and the values in two files, for -fileTime and -filePath"
            context.warn(
                f'the first column of "{name}" looks like times, but is read as values, as in OpenSees. {remedy}'
            )
        return Record(values, None)
    count, dt = int(header[1]), to_value(header[2])
    if not 0 < dt < 1e300:
        raise TclError(f"{name}:{skipped}: the header's DT must be greater than 0", near=name)
    if len(values) < count:
        cause = f'"{name}" holds {len(values)} values, but its header says NPTS is {count}'
        raise TclError(cause, "The record may have been cut short. Fetch it again, or correct the header.", near=name)
    # Some records fill their last line with zeros.
    if any(values[count:]):
        context.warn(f'"{name}" holds {len(values)} values, but its header says NPTS is {count}. All are used')
    return Record(values, dt)


def _text_of(context: Context, name: str) -> str:
    context.tcl.channels.flush_all()
    try:
        return decode(context.tcl.read_bytes(name))
    except (OSError, ValueError) as error:
        cause = (getattr(error, "strerror", None) or str(error)).lower()
        raise TclError(
            f'cannot read "{name}": {cause}', f"Names count from {context.tcl.directory}.", near=name
        ) from None
