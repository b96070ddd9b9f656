"""Tcl's glob patterns, as in `string match`."""

import re
from functools import lru_cache


def glob_match(pattern: str, text: str, nocase: bool = False) -> bool:
    return _compiled(pattern, nocase).fullmatch(text) is not None


@lru_cache(maxsize=256)
def _compiled(pattern: str, nocase: bool) -> re.Pattern[str]:
    import fnmatch

    return re.compile(fnmatch.translate(pattern), re.I if nocase else 0)
