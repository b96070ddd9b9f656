"""Figures in runs that nobody watches. `plt.show()` hands over the figures, and closes them."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_takers: list[Callable[[Figure], None]] = []


def open_no_windows(take: Callable[[Figure], None] | None = None) -> None:
    backend = os.environ["MPLBACKEND"] = "module://interpreter.python.windowless_backend"
    if matplotlib := sys.modules.get("matplotlib"):
        matplotlib.use(backend)
    _takers[:] = [take] if take else []


def show(*, block: bool | None = None) -> None:
    """With `block=False`, as from `plt.pause`, the script goes on drawing on them."""
    pyplot = sys.modules.get("matplotlib.pyplot")
    if pyplot is None or block is False:
        return
    for number in pyplot.get_fignums():
        figure = pyplot.figure(number)
        for take in _takers if figure.axes else ():
            take(figure)
        pyplot.close(figure)
