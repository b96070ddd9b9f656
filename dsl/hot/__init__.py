"""Code that has run many times is translated to Python, which does without a call for each word.

The translation takes only the usual path. Whatever is unusual, such as a renamed `set`, a string in a sum or a
division by zero, goes back to the closures, so they alone say what Tcl means. A script's own text never becomes
Python source: its names and constants are passed as values.
"""

from __future__ import annotations

from collections.abc import Callable

from dsl.values import Code, Value

# Translating takes about as long as this many runs save.
RUNS_BEFORE_TRANSLATION = 300


def warming(code: Code, translate: Callable[[], Code]) -> Code:
    runs_left = RUNS_BEFORE_TRANSLATION

    def run() -> Value:
        nonlocal code, runs_left
        if runs_left:
            runs_left -= 1
            if not runs_left:
                code = translate()
        return code()

    return run
