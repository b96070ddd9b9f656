"""Long factorisations that leave Python free to hear Ctrl-C."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

Result = TypeVar("Result")
_SECONDS_BETWEEN_LOOKS = 0.1


def in_background(work: Callable[[], Result]) -> Result:
    """On Ctrl-C the work runs to its end unheeded, so it must change nothing but its own arrays."""
    pool = ThreadPoolExecutor(1)
    future = pool.submit(work)
    pool.shutdown(wait=False)
    while not future.done():
        wait([future], _SECONDS_BETWEEN_LOOKS)
    return future.result()
