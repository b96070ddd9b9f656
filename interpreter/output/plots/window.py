"""A picture in a window. This is the only use of pyplot, which knows the platform's toolkit."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable

from matplotlib.figure import Figure

from interpreter.output.plots.style import house_style


def has_display() -> bool:
    if os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"):
        return True
    return sys.platform in ("darwin", "win32") and not os.environ.get("SSH_CONNECTION")


def show_in_window(figure: Figure, on_open: Callable[[], None]) -> bool:
    """Waits until it is closed. False if no toolkit can open one."""
    from matplotlib import pyplot

    try:
        pyplot.figure(FigureClass=lambda **_: figure)  # type: ignore[arg-type]
    except Exception:  # each toolkit has errors of its own
        return False
    try:
        if not figure.canvas.required_interactive_framework or not figure.canvas.manager:
            return False
        figure.canvas.manager.set_window_title(figure.get_suptitle())
        on_open()
        with house_style():
            pyplot.show(block=True)
        return True
    finally:
        pyplot.close(figure)
