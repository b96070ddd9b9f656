"""A matplotlib backend for runs that nobody watches. `plt.show()` hands over the figures, and closes them."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_takers: list[Callable[[Figure], None]] = []


def open_no_windows(take: Callable[[Figure], None] | None = None) -> None:
    backend = os.environ["MPLBACKEND"] = f"module://{__name__}"
    if matplotlib := sys.modules.get("matplotlib"):
        matplotlib.use(backend)
    _takers[:] = [take] if take else []


def show(*, block: bool | None = None) -> None:
    """With `block=False`, as from `plt.pause`, the script goes on drawing on them."""
    pyplot = sys.modules.get("matplotlib.pyplot")
    for number in pyplot.get_fignums() if pyplot and block is not False else ():
        assert pyplot
        figure = pyplot.figure(number)
        for take in _takers if figure.axes else ():
            take(figure)
        pyplot.close(figure)


def __getattr__(name: str) -> Any:
    """What matplotlib asks of a backend. It is loaded only if the script draws."""
    if name != "FigureCanvas":
        raise AttributeError(name)
    from matplotlib.backends.backend_agg import FigureCanvasAgg

    return FigureCanvasAgg
