"""A picture into a file, so that a failure leaves the old file as it was."""

from pathlib import Path

from matplotlib.figure import Figure

from dsl.errors import TclError
from interpreter.output.files import _replace, cannot_write
from interpreter.output.plots.style import FORMATS, file_bytes


def save(figure: Figure, path: Path) -> None:
    kind = path.suffix[1:].lower()
    if kind not in FORMATS:
        raise TclError(f'cannot tell what kind of picture "{path.name[:60]}" is', "End its name in .png, .svg or .pdf.")
    data = file_bytes(figure, kind)
    try:
        if path.exists() and not path.is_file():
            path.write_bytes(data)  # a pipe or a device must not be replaced
        else:
            _replace(path.resolve(), data)
    except (OSError, ValueError, RuntimeError) as error:
        raise cannot_write(path, error) from None
