"""Version numbers, and the requirements that `package require` puts on them."""

import re
from collections.abc import Iterable, Sequence
from functools import cmp_to_key
from itertools import zip_longest

from dsl.errors import TclError

VERSION = r"[0-9]+(?:\.[0-9]+)*(?:[ab][0-9]+(?:\.[0-9]+)*)?"
# Alpha and beta releases come before release 0.
_STAGES = {"a": -2, "b": -1}


def numbers(version: str) -> list[int]:
    if not re.fullmatch(VERSION, version):
        raise TclError(f'expected version number but got "{version}"', code="TCL VALUE VERSION")
    return [_STAGES.get(part) or int(part) for part in re.findall(r"\d+|[ab]", version)]


def compare(first: str, second: str) -> int:
    return _order(numbers(first), numbers(second))


def _order(first: list[int], second: list[int]) -> int:
    return next((1 if a > b else -1 for a, b in zip_longest(first, second, fillvalue=0) if a != b), 0)


def satisfies(version: str, requirements: Sequence[str]) -> bool:
    """Whether it meets one of them, if there are any. All are checked for their form."""
    return max((_meets(version, requirement) for requirement in requirements), default=True)


def _meets(version: str, requirement: str) -> bool:
    """Whether a version meets `min` (within one major version), `min-` or `min-max` (which leaves max out)."""
    if requirement.count("-") > 1:
        raise TclError(f'expected versionMin-versionMax but got "{requirement}"', code="TCL VALUE VERSIONRANGE")
    lowest, dash, highest = requirement.partition("-")
    have, low = numbers(version), numbers(lowest)
    high = numbers(highest) if highest else None if dash else [low[0] + 1]
    if high and not _order(low, high):
        return not _order(have, low)
    # A bound stands for its own first alpha release.
    alpha = _STAGES["a"]
    return _order(have, [*low, alpha]) >= 0 and (not high or _order(have, [*high, alpha]) < 0)


def best(versions: Iterable[str], requirements: Sequence[str], prefers_stable: bool) -> str | None:
    suitable = [version for version in versions if satisfies(version, requirements)]
    stable = [version for version in suitable if prefers_stable and min(numbers(version)) >= 0]
    return max(stable or suitable, key=cmp_to_key(compare), default=None)


def described(name: str, requirements: Sequence[str]) -> str:
    """A request as messages show it."""
    bounds = (requirement.partition("-") for requirement in requirements)
    return " ".join([name, *(f"exactly {low}" if low == high else low + dash + high for low, dash, high in bounds)])
