"""Tcl's glob patterns, as in `string match`."""

import re
from functools import lru_cache

from dsl.values.characters import lower

# A set needs no closing bracket, has no negation or escapes, and a range in it may even end with a bracket.
_PIECE = re.compile(r"\[(?P<set>(?>[^\]]-.|[^\]])*+)\]?|\\?.", re.S)
_RANGE = re.compile(r"(.)(?:-(.?))?", re.S)
_NOTHING = "(?!)"


def glob_match(pattern: str, text: str, nocase: bool = False) -> bool:
    if nocase:
        pattern, text = lower(pattern), lower(text)
    return _compiled(pattern).fullmatch(text) is not None


@lru_cache(maxsize=256)
def _compiled(pattern: str) -> re.Pattern[str]:
    runs = [""]
    for piece in _PIECE.finditer(pattern):
        if piece[0] == "*":
            runs.append("")
        else:
            runs[-1] += _one_character(piece)
    if len(runs) == 1:
        return re.compile(runs[0], re.S)
    # The earliest place for a run between stars is as good as any, so no other is ever tried.
    first, *middle, last = runs
    return re.compile(first + "".join(f"(?>.*?{run})" for run in middle) + f".*{last}", re.S)


def _one_character(piece: re.Match[str]) -> str:
    if piece["set"] is None:
        return {"?": ".", "\\": _NOTHING}.get(piece[0]) or re.escape(piece[0][-1])
    ranges = [sorted((item[1], item[2] or item[1])) for item in _RANGE.finditer(piece["set"]) if item[2] != ""]
    members = "".join(f"{re.escape(low)}-{re.escape(high)}" for low, high in ranges)
    return f"[{members}]" if members else _NOTHING
