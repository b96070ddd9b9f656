"""Numbers and users' names as text for people."""

import math

MARK = "*"
# Below this share of like quantities, a number holds nothing but the round-off of a solution.
ROUND_OFF = 1e-12


def without_round_off(value: float, scale: float) -> float:
    return 0.0 if abs(value) <= ROUND_OFF * scale else value


def significant(value: float, digits: int = 6, exponent: bool = False) -> str:
    if not value or not math.isfinite(value):
        return f"{value + 0.0:g}"
    if exponent:
        return f"{value:.{digits - 1}e}"
    text = f"{value:.{digits}g}"
    is_large_and_round = abs(value) >= 1e7 and len(text.lstrip("-")) <= len("2.1e+08")
    return f"{value:.0f}" if "e+" in text and abs(value) < 1e9 and not is_large_and_round else text


def plain(text: str) -> str:
    """With control characters spelled out, so that a name cannot steer a terminal."""
    return text if text.isprintable() else "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)
