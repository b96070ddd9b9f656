"""Pictures with axes and ticks."""

from __future__ import annotations

from collections.abc import Sequence

from matplotlib.axes import Axes

from interpreter.output.plots.sheet import frame_page
from interpreter.output.plots.style import GREY, PANEL, Look, Picture
from interpreter.output.wording import plain

# Room for the ticks and the names of the axes, in points.
_LEFT, _BOTTOM, _RIGHT = 68.0, 26.0, 22.0


def chart(
    look: Look,
    title: str,
    names: tuple[str, str],
    notes: Sequence[str] = (),
    keys: Sequence[tuple[str, str]] = (),
    size: tuple[float, float] = (380.0, 235.0),
    right_margin: float = 0.0,
) -> Axes:
    """Axes of that `size`, in a figure of their own."""
    figure, (width, height) = Picture(), size
    whole = max(_LEFT + width + _RIGHT + right_margin, 360.0)
    below, above = frame_page(figure, whole, height + _BOTTOM, title if look.title is None else look.title, notes, keys)
    tall, left = below + _BOTTOM + height + above, (whole + _LEFT - width - _RIGHT - right_margin) / 2
    axes = figure.add_axes((left / whole, (below + _BOTTOM + 4) / tall, width / whole, height / tall))
    axes.set(xlabel=plain(names[0]), ylabel=plain(names[1]), axisbelow=True)
    axes.tick_params(color=GREY, length=3, width=0.6)
    axes.spines[:].set_linewidth(0.6)
    return axes


def rule(axes: Axes) -> None:
    axes.grid(color=PANEL, linewidth=0.7)
    axes.spines[["top", "right"]].set_visible(False)
