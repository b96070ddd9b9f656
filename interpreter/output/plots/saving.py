"""A picture into a file, so that a failure leaves the old file as it was."""

from pathlib import Path

from matplotlib.figure import Figure

from dsl.errors import TclError
from interpreter.output.files import write_bytes
from interpreter.output.plots.style import FORMATS, file_bytes


def save(figure: Figure, path: Path) -> None:
    kind = path.suffix[1:].lower()
    if kind not in FORMATS:
        raise TclError(f'cannot tell what kind of picture "{path.name[:60]}" is', "End its name in .png, .svg or .pdf.")
    write_bytes(path, file_bytes(figure, kind))
