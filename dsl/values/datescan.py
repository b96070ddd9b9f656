"""Reading a date by a format, as `clock scan -format` does. A field beyond its range carries over."""

from __future__ import annotations

import re
from datetime import date, datetime, time, timedelta, timezone, tzinfo

from dsl.errors import TclError
from dsl.values import dates

# Groups that give the same field, by the letter under which it is kept.
_SAME_FIELD = dict(zip("eNbBklPwaAZ", "dmmmHIpuuuz", strict=True))
_PATTERNS = {
    **dict.fromkeys("CdegHIklmMNSUVWy", r"\s*(\d\d?)"),
    **dict.fromkeys("GY", r"\s*(\d{4})"),
    **dict.fromkeys("uw", r"\s*([0-7])"),
    **dict.fromkeys("aAbB", r"([a-z]+)"),
    **dict.fromkeys("pP", r"([ap]m)"),
    **dict.fromkeys("zZ", r"([+-]\d\d(?::?\d\d){0,2}|[a-z]{1,4})"),
    "j": r"\s*(\d{1,3})",
    "J": r"\s*(\d+)",
    "s": r"\s*([+-]?\d+)",
}
# Hours east of Greenwich.
_ZONES = {"est": -5, "edt": -4, "cst": -6, "cdt": -5, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7}
_ZONES |= {"bst": 1, "cet": 1, "cest": 2, "eet": 2, "eest": 3, "jst": 9, "nzst": 12, "nzdt": 13}
_LAST_TWO_DIGIT_YEAR = 2037


def scan_time(text: str, template: str, base: int, zone: tzinfo | None) -> int:
    fields = {}
    for letter, word in _words(text, template):
        if letter in "zZ":
            hours = _ZONES.get(word)
            zone = dates.find_zone(word) if hours is None else timezone(timedelta(hours=hours))
        else:
            fields[_SAME_FIELD.get(letter, letter)] = _number(letter, word)
    if "s" in fields:
        return fields["s"]
    midnight = datetime.combine(_day(fields, dates.local_time(base, zone).date()), time())
    return dates.clock_value(midnight + _time_of_day(fields), zone)


def _words(text: str, template: str) -> list[tuple[str, str]]:
    pattern, letters = "", []
    for token in re.finditer(rf"{dates.GROUP.pattern}|\s+|.", dates.spell_out(template).strip()):
        if token[1] in _PATTERNS:
            pattern += _PATTERNS[token[1]]
            letters.append(token[1])
        else:
            pattern += r"\s+" if token[0].isspace() else "%" if token[1] == "%" else re.escape(token[0])
    if not (match := re.fullmatch(pattern, text.strip().lower(), re.I | re.A)):
        raise _mismatch()
    return list(zip(letters, match.groups(), strict=True))


def _number(letter: str, word: str) -> int:
    if letter in "pP":
        return 12 if word == "pm" else 0
    if letter in "uw":
        return int(word) or 7
    if letter not in "aAbB":
        return int(word)
    names = dates.WEEKDAYS if letter in "aA" else dates.MONTHS
    numbers = [number for number, name in enumerate(names, start=1) if name.lower().startswith(word)]
    if len(numbers) != 1:
        raise _mismatch()
    return numbers[0]


def _day(fields: dict[str, int], base: date) -> date:
    """The day that the fullest set of fields gives. What is missing comes from the base."""
    if "J" in fields:
        return date.fromordinal(fields["J"] - dates.JULIAN_DAY_OF_ORDINAL_0)
    year = _year(fields, "Y", "y")
    if "m" in fields and "d" in fields:
        years, month = divmod(fields["m"] - 1, 12)
        return date((year or base.year) + years, month + 1, 1) + timedelta(fields["d"] - 1)
    if "j" in fields:
        return date(year or base.year, 1, 1) + timedelta(fields["j"] - 1)
    if "V" in fields and "u" in fields:
        first_monday = date.fromisocalendar(_year(fields, "G", "g") or base.isocalendar().year, 1, 1)
        return first_monday + timedelta(weeks=fields["V"] - 1, days=fields["u"] - 1)
    if "d" in fields:
        return base + timedelta(fields["d"] - base.day)
    return base + timedelta(fields.get("u", base.isoweekday()) - base.isoweekday())


def _year(fields: dict[str, int], whole: str, short: str) -> int | None:
    if whole in fields or short not in fields:
        return fields.get(whole)
    if "C" in fields:
        return 100 * fields["C"] + fields[short]
    return _LAST_TWO_DIGIT_YEAR - (_LAST_TWO_DIGIT_YEAR - fields[short]) % 100


def _time_of_day(fields: dict[str, int]) -> timedelta:
    hour = fields["I"] % 12 + fields["p"] if "I" in fields and "p" in fields else fields.get("H")
    if hour is None:
        return timedelta()
    return timedelta(hours=hour, minutes=fields.get("M", 0), seconds=fields.get("S", 0) if "M" in fields else 0)


def _mismatch() -> TclError:
    return TclError("input string does not match supplied format", code="CLOCK badInputString")
