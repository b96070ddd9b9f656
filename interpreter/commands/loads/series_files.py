"""Reading a time series' file: plain numbers, a column of a table, or a PEER record with its header."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from dsl.channels.decoding import decode
from dsl.errors import TclError
from interpreter.commands.diagnostics.differences.series import NUMBERED_TITLE, PUNCTUATED_FILE
from interpreter.commands.framework.context import Context
from interpreter.commands.loads.data_files import NUMBER, Row, read_rows, to_value
from interpreter.commands.loads.record_layout import doubts
from interpreter.declaration.arguments import Count

_HEADERS = (
    rf"(?i)NPTS\s*=\s*(\d+)[\s,]*DT\s*=\s*({NUMBER})",
    rf"(?i)^\s*(\d+)[\s,]+({NUMBER})\s+NPTS[\s,]*DT",
)
_HEADER_LINES = 10
# OpenSees reads numbers like this one, up to the first that is not.
_PLAIN_NUMBER = r"[ \t-\r]*+[+-]?(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?:[eE][+-]?[0-9]++)?"


@dataclass(frozen=True)
class Layout:
    """Kingpost's own options. Columns count from 1."""

    column: Count | None = None
    time_column: Count | None = None
    skip_lines: Count | None = None


class Record(NamedTuple):
    """`dt` is that of a PEER header, and `times` are those of a column."""

    values: list[float]
    dt: float | None = None
    times: Sequence[float] = ()


def read_record(
    context: Context, name: str, layout: Layout, dt: float | None = None, is_paired: bool = False
) -> Record:
    """`dt` is the script's step, by which a header is known. With `is_paired`, a plain file starts with times."""
    text = _text_of(context, name)
    lines = text.split("\n")
    headers = ((n, re.search(form, line)) for n, line in enumerate(lines[:_HEADER_LINES], 1) for form in _HEADERS)
    header_line, header = next(((n, found) for n, found in headers if found), (0, None))
    skipped = max(header_line, layout.skip_lines or 0)
    rows = read_rows(name, [*enumerate(lines, 1)][skipped:], context.warn)
    if not rows:
        remedy = "Check -skipLines." if layout.skip_lines else "Check that the record was written in full."
        raise TclError(f'"{name}" holds no numbers', remedy, near=name)
    if is_paired and header is None and not layout.time_column:
        layout = replace(layout, time_column=1)
    is_picked = bool(layout.column or layout.time_column)
    record = _picked(name, rows, layout) if is_picked else Record([value for row in rows for value in row.values])
    if header is None or int(header[1]) == len(rows):
        heading = next((line for line in reversed(lines[header_line : rows[0].line - 1]) if line.strip()), "")
        for number, doubt in enumerate(doubts(name, rows, heading, dt, is_picked)):
            context.warn(doubt, topic=f"{name} {number}")
    if header is None:
        if layout == Layout():
            _compare_with_opensees(context, name, text, rows)
        return record
    count, own_dt, values = int(header[1]), to_value(header[2]), record.values
    if not 0 < own_dt < 1e300:
        raise TclError(f"{name}:{header_line}: the header's DT must be greater than 0", near=name)
    if len(values) < count:
        cause = f'"{name}" holds {len(values)} values, but its header says NPTS is {count}'
        raise TclError(cause, "The record may have been cut short. Fetch it again, or correct the header.", near=name)
    # Some records fill their last line with zeros.
    if any(values[count:]):
        context.warn(f'"{name}" holds {len(values)} values, but its header says NPTS is {count}. All are used')
    return record._replace(dt=own_dt)


def _picked(name: str, rows: Sequence[Row], layout: Layout) -> Record:
    width = max(len(row.values) for row in rows)
    if short := next((row for row in rows if len(row.values) < width), None):
        is_first = short is rows[0]
        remedy = f"If it is a header, skip it: -skipLines {short.line}" if is_first else "Fill in the blank cell."
        cause = f"{name}:{short.line}: this line fills {len(short.values)} of the {width} columns"
        raise TclError(cause, remedy, near=name)
    column, of_times = layout.column, layout.time_column
    if (last := max(column or 0, of_times or 0)) > width:
        raise TclError(f'"{name}" has no column {last}: it has {width}', "Columns count from 1.", near=name)
    others = [n for n in range(1, width + 1) if n != of_times]
    if column == of_times or (column is None and len(others) != 1):
        cause = f'the values of "{name}" need a column of their own, beside that of the times'
        raise TclError(cause, f"Name it with -column. The file has {width}.", near=name)
    times = [row.values[of_times - 1] for row in rows] if of_times else []
    if back := next((n for n in range(1, len(times)) if times[n] < times[n - 1]), 0):
        cause = f"{name}:{rows[back].line}: the time goes back from {times[back - 1]:g} to {times[back]:g}"
        raise TclError(cause, "Check -timeColumn. To skip a header, add -skipLines.", near=name)
    return Record([row.values[(column or others[0]) - 1] for row in rows], None, times)


def _compare_with_opensees(context: Context, name: str, text: str, rows: Sequence[Row]) -> None:
    """If it can read no number at all, it stops, and so gives no other results."""
    plain = re.match(f"(?>{_PLAIN_NUMBER})*+", text)
    end = plain.end() if plain else 0
    count = sum(len(row.values) for row in rows)
    if end and re.search(r"\d", text[end:]) and len(re.findall(_PLAIN_NUMBER, text[:end])) < count:
        line = text.count("\n", 0, len(text) - len(text[end:].lstrip())) + 1
        context.differs(NUMBERED_TITLE if line < rows[0].line else PUNCTUATED_FILE, f'line {line} of "{name}"')


def _text_of(context: Context, name: str) -> str:
    context.tcl.channels.flush_all()
    context.flush_recorders()
    try:
        return decode(context.tcl.read_bytes(name))
    except (OSError, ValueError) as error:
        cause = (getattr(error, "strerror", None) or str(error)).lower()
        raise TclError(
            f'cannot read "{name}": {cause}', f"Names count from {context.tcl.directory}.", near=name
        ) from None
