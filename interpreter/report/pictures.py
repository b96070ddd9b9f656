"""The pictures of `plot`, as images inside the page."""

from __future__ import annotations

import base64
import io
from typing import TYPE_CHECKING

from interpreter.commands.framework.context import Context
from interpreter.commands.output.plotting import figure
from interpreter.report.blocks import Block, Picture, attempted

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Lines print sharply, until there are so many that pixels take less room.
_MOST_ELEMENTS_AS_LINES = 500
_LARGEST_SVG = 400_000


def picture_of(drawn: Figure, context: Context, description: str, captioned: bool = False) -> Picture:
    from interpreter.output.plots import file_bytes

    kind, data = "svg+xml", b""
    if len(context.domain.elements) <= _MOST_ELEMENTS_AS_LINES:
        data = file_bytes(drawn, "svg")
    if not 0 < len(data) <= _LARGEST_SVG:
        # So dense a drawing takes several times as much as a PNG.
        stream = io.BytesIO()
        drawn.savefig(stream, format="jpeg", pil_kwargs={"quality": 75})
        kind, data = "jpeg", stream.getvalue()
    address = f"data:image/{kind};base64,{base64.b64encode(data).decode()}"
    return Picture(address, description, round(float(drawn.get_figwidth()), 2), captioned)


def plotted(context: Context, description: str, *words: object) -> list[Block]:
    """What `plot` draws from these words, or the reason why it cannot."""
    return attempted(
        f'There is no picture "{description}"',
        lambda: [picture_of(figure(context, [str(word) for word in words]), context, description)],
    )
