"""A figure as text: its lines in Braille dots, two by four to a character, with its labels written over them."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.text import Text
from numpy.typing import NDArray
from rich.style import Style
from rich.text import Text as Styled

from interpreter.arrays import Floats
from interpreter.output.plots.style import house_style

_PIXELS_A_DOT = 3
_BITS = np.array([[1, 8], [2, 16], [4, 32], [64, 128]])
# How dark a pixel must be to show. The tints inside diagrams are lighter.
_INK = 0.27
_MARGIN = 8
_IN_ASCII = str.maketrans({"−": "-", "×": "x", "·": " ", "²": "2", "λ": "factor", "Δ": "d", "━": "="})


def _style(colour: Floats | tuple[float, float, float]) -> Style:
    """Greys take the terminal's own colour, and the rest one of its palette, so that both suit any background."""
    red, green, blue = colour
    if max(colour) - min(colour) < 0.15:
        return Style(dim=bool(min(colour) > 0.5))
    has = [part > (max(colour) + min(colour)) / 2 for part in (red, green, blue)]
    return Style(color=f"color({has[0] + 2 * has[1] + 4 * has[2]})")


def _labels(axes: Axes) -> list[tuple[Text, float]]:
    """Each with the share of it that lies left of its anchor."""
    found = [(text, 0.5) for text in axes.texts]
    for axis, (low, high) in ((axes.xaxis, sorted(axes.get_xlim())), (axes.yaxis, sorted(axes.get_ylim()))):
        for tick in axis.get_major_ticks() if axes.axison else ():
            if low <= tick.get_loc() <= high:
                sides = (tick.label1, 0.5 if axis is axes.xaxis else 1.0), (tick.label2, 0.0)
                found += [(text, share) for text, share in sides if text.get_visible()]
        found += [(axis.get_offset_text(), 0.5)] * axes.axison
    return [(text, share) for text, share in found if text.get_text()]


def _dots(pixels: Floats, unicode: bool) -> tuple[NDArray[np.str_], Floats]:
    """The character of each cell, and the colour of its darkest pixel."""
    tall, wide = 4 * _PIXELS_A_DOT, 2 * _PIXELS_A_DOT
    padded = np.pad(pixels, ((0, -len(pixels) % tall), (0, -pixels.shape[1] % wide), (0, 0)), constant_values=1)
    rows, columns = len(padded) // tall, padded.shape[1] // wide
    cells = padded.reshape(rows, tall, columns, wide, 3).swapaxes(1, 2)
    darkness = 1 - cells.mean(axis=4)
    is_on = darkness.reshape(rows, columns, 4, _PIXELS_A_DOT, 2, _PIXELS_A_DOT).max(axis=(3, 5)) > _INK
    darkest = darkness.reshape(rows, columns, -1).argmax(axis=2)[:, :, None, None]
    colours = np.take_along_axis(cells.reshape(rows, columns, -1, 3), darkest, axis=2)[:, :, 0]
    if unicode:
        return np.array([" ", *map(chr, range(0x2801, 0x2900))])[(is_on * _BITS).sum(axis=(2, 3))], colours
    return np.array([*" .':"])[2 * is_on[:, :, :2].any(axis=(2, 3)) + is_on[:, :, 2:].any(axis=(2, 3))], colours


def as_text(figure: Figure, columns: int, rows: int, unicode: bool = True) -> Styled:
    """The drawing takes at most so many columns and rows. The figure is of no use afterwards."""
    wording = {} if unicode else _IN_ASCII
    keys = [
        (to_rgb(line.get_color()), text.get_text())
        for key in figure.legends
        for line, text in zip(key.get_lines(), key.get_texts(), strict=True)
    ]
    notes = figure.get_supxlabel().replace("Element tags are in boxes.", "Element tags are in [ ].").split()
    first = figure.axes[0]
    names = [f"{way}: {name}." for way, name in (("Across", first.get_xlabel()), ("Up", first.get_ylabel())) if name]
    with house_style():
        canvas = FigureCanvasAgg(figure)
        canvas.draw()  # type: ignore[no-untyped-call]
        labels = []
        for text, share in (label for axes in figure.axes for label in _labels(axes)):
            box, frame = text.get_window_extent(), text.get_bbox_patch()
            words = (f"[{text.get_text()}]" if frame and frame.get_linewidth() else text.get_text()).translate(wording)
            labels.append(
                (
                    words,
                    share,
                    np.array([box.x0 + share * box.width, (box.y0 + box.y1) / 2]) / figure.dpi,
                    to_rgb(text.get_color()),
                )
            )
        for artist in (*figure.findobj(Text), *figure.legends):
            artist.set_visible(False)
        first.spines[:].set_linewidth(1.5)
        width, height = figure.get_size_inches()
        figure.set_dpi(_PIXELS_A_DOT * min(2 * (columns - _MARGIN) / width, 4 * rows / height * 1.15))
        canvas.draw()  # type: ignore[no-untyped-call]
        pixels = np.asarray(canvas.buffer_rgba())[:, :, :3] / 255  # type: ignore[no-untyped-call]
    characters, colours = _dots(pixels, unicode)
    characters = np.pad(characters, ((0, 0), (_MARGIN // 2, _MARGIN // 2 - 1)), constant_values=" ")
    colours = np.pad(colours, ((0, 0), (_MARGIN // 2, _MARGIN // 2 - 1), (0, 0)))
    taken, room = np.zeros(characters.shape, dtype=bool), len(characters[0])
    for words, share, (x, y), colour in labels:
        row = min(max(int((height - y) * figure.dpi / _PIXELS_A_DOT / 4), 0), len(taken) - 1)
        start = round(x * figure.dpi / _PIXELS_A_DOT / 2 - share * len(words)) + _MARGIN // 2
        start = max(min(start, room - len(words)), 0)
        span = slice(start, start + len(words))
        if len(words) <= room and not taken[row, max(start - 1, 0) : span.stop + 1].any():
            characters[row, span], colours[row, span], taken[row, span] = [*words], colour, True
    used = np.flatnonzero((characters != " ").any(axis=1))
    picture = Styled().append(" ".join(figure.get_suptitle().split()).translate(wording) + "\n", "bold")
    for row in range(used[0], used[-1] + 1) if len(used) else ():
        for character, colour in zip("".join(characters[row]).rstrip(), colours[row], strict=False):
            picture.append(character, _style(colour))
        picture.append("\n")
    for colour, name in keys:
        picture.append("━".translate(wording), _style(colour)).append(f" {name}  ".translate(wording))
    return picture.append("\n" * bool(keys) + " ".join(names + notes).translate(wording))
