"""OpenSees' commands that draw in a window. Scripts keep them, and they draw nothing."""

from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command
from interpreter.declaration.arguments import Word

_VIEW = ("vup", "vpn", "vrp", "viewWindow", "plane", "projection", "fill", "port", "display", "rotate", "clearImage")


@command("prp", aliases=_VIEW, shown={"words": "x y z"}, example="prp 0 0 100")
def view(context: Context, *words: Word) -> None:
    """This command and the others for OpenSees' window are accepted, but draw nothing."""


@command(
    "recorder display",
    aliases=("plot", "plotDifferent", "g3"),
    shown={"words": "title x y width height ?-wipe?"},
    example='recorder display "Frame" 10 10 600 600 -wipe',
)
def window(context: Context, *words: Word) -> None:
    """This recorder and `recorder plot` are accepted, but open no window."""
