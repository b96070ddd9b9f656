"""The numbers in a data file, however people and spreadsheets have laid them out."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from dsl.errors import TclError
from dsl.size_limits import check_items

NUMBER = r"(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?:[eEdD][+-]?[0-9]{1,3})?"
# In fixed columns, a minus sign can take the place of the space between two fields.
_FIELDS = rf"[+-]?{NUMBER}(?>(?<=[eEdD][+-]\d\d)-{NUMBER}|-(?=\d*\.){NUMBER})*+"
_WORD = r'[^\s,;"]+'
_ROW = rf'(?>[\s,;"]|{_FIELDS}(?![^\s,;"]))*+'
# Words that stand where a value should, and so are no title or trailer.
_SPOILT = r"(?i)[+-]?(?:nan|inf(?:inity)?|n/?a|null|#[a-z/0]+[!?]|#n/a)|[+.-]*[ol]?[.]?[0-9](?!.*[a-z]{3}).*"
_COMMA_INSIDE = r"[+-]?(?:\d+,\d+|[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?|[1-9]\d{0,2}(?:\.\d{3})+,\d+)(?:[eEdD][+-]?\d+)?"

Line = tuple[int, str]


class Row(NamedTuple):
    line: int
    text: str
    values: list[float]


def cells_of(text: str, by_separators: bool = False) -> list[str]:
    """The words of a line, or what stands between its commas, semicolons or tabs."""
    cells = re.split(r"[,;\t]", text) if by_separators else re.findall(_WORD, text.lstrip("#% "))
    return [cell for cell in cells if cell.strip()]


def to_value(field: str) -> float:
    return float(field.lower().replace("d", "e"))


def read_rows(name: str, lines: Sequence[Line], warn: Callable[[str], None]) -> list[Row]:
    """The rows of numbers between any title and any trailer. `lines` carry their numbers."""
    filled = _with_plain_signs(name, [line for line in lines if line[1].strip(' \t\xa0,;"')], warn)
    is_row, fields = re.compile(_ROW).fullmatch, re.compile(rf"[+-]?{NUMBER}").findall
    start = next((n for n, (_, text) in enumerate(filled) if is_row(text) or not _is_prose(text)), len(filled))
    end = next((n for n in range(start, len(filled)) if not is_row(filled[n][1])), len(filled))
    data = filled[start:end]
    if end < len(filled):
        data += _before_trailer(name, filled[end:], warn)
    _check_commas(name, data)
    rows, count = [], 0
    for number, text in data:
        row = [*map(to_value if "d" in text or "D" in text else float, fields(text))]
        rows.append(Row(number, text, row))
        check_items(count := count + len(row))
        if row and (max(row) > 1e300 or min(row) < -1e300):
            raise _not_a_number(name, number, max(fields(text), key=lambda field: abs(to_value(field))))
    return [row for row in rows if row.values]


def _with_plain_signs(name: str, lines: list[Line], warn: Callable[[str], None]) -> list[Line]:
    if all(text.isascii() for _, text in lines):
        return lines
    from dsl.parsing.pasted_text import DASHES, PLAIN, described

    for number, text in lines:
        if (dash := re.search(f"[{DASHES}]", text)) and re.fullmatch(_ROW, text.translate(PLAIN)):
            warn(f"{name}:{number}: {described(dash[0])}, here and below")
            break
    for number, text in lines:
        if grouped := re.search(r"(?<![\w.])\d{1,3}[\xa0\u2009\u202f]\d{3}(?!\d)", text):
            raise _ambiguous(name, number, grouped[0], "may have a space between its thousands")
    return [(number, text.translate(PLAIN)) for number, text in lines]


def _is_prose(text: str) -> bool:
    """Whether a line is words, perhaps with a year or a step among them, and no row of values with a fault."""
    words = re.findall(_WORD, text)
    like_values = [bool(re.fullmatch(_SPOILT, word)) for word in words]
    if not any(like_values) or text.lstrip().startswith(("# ", "%", "//", "*")):
        return True
    decimals = sum(bool(re.fullmatch(_FIELDS, word)) and "." in word for word in words)
    return 2 * sum(like_values) < len(words) + (not like_values[0]) or (not like_values[0] and decimals < 2)


def _before_trailer(name: str, rest: Sequence[Line], warn: Callable[[str], None]) -> list[Line]:
    """OpenSees stops at the first word that is no number. That is right only if no values follow it."""
    number, text = rest[0]
    stop = next(word for word in re.finditer(_WORD, text) if not re.fullmatch(_FIELDS, word[0]))
    trailer = [text[stop.start() :], *(later for _, later in rest[1:])]
    has_values = re.fullmatch(_SPOILT, stop[0]) or not all(map(_is_prose, trailer))
    if has_values or (text[: stop.start()].strip() and any(re.search(r"\d", line) for line in trailer)):
        raise _not_a_number(name, number, stop[0])
    if any(re.fullmatch(_FIELDS, word) for line in trailer for word in re.findall(_WORD, line)):
        warn(f'{name}:{number}: the values end at "{stop[0][:40]}". The numbers in the text after it are left out')
    return [(number, text[: stop.start()])]


def _check_commas(name: str, data: Sequence[Line]) -> None:
    """Commas part values, unless every one between digits could as well be inside a number."""
    with_commas = [(number, text) for number, text in data if "," in text or ";" in text]
    words = [
        (number, word.strip(","))
        for number, text in with_commas
        for word in re.findall(r'[^\s;"]+', text)
        if re.search(r"\d,[\d.+-]", word)
    ]
    doubtful = [(number, word) for number, word in words if re.fullmatch(_COMMA_INSIDE, word)]
    quoted = [(number, cell[1]) for number, text in with_commas if (cell := re.search(r'"([^"]*\d,\d[^"]*)"', text))]
    if quoted or (doubtful and len(doubtful) == len(words)):
        raise _ambiguous(name, *(quoted or doubtful)[0], "may have a decimal comma, or a comma between its thousands")
    for number, text in with_commas:
        if re.search(r'[0-9.]["\s]*+[,;]["\s]*+[,;][\s,;"]*+[^\s,;"]', text):
            raise TclError(f"{name}:{number}: a value is missing between two commas", "Fill it in.", near=name)


def _ambiguous(name: str, number: int, word: str, cause: str) -> TclError:
    hint = "Write numbers as 1234.5, with a decimal point. If these are separate values, put a space between them."
    return TclError(f'{name}:{number}: "{word[:40]}" {cause}', hint, near=name)


def _not_a_number(name: str, number: int, word: str) -> TclError:
    hint = "Text may stand above the numbers and below them, but not among them."
    return TclError(f'{name}:{number}: "{word[:40]}" is not a number', hint, near=name)
