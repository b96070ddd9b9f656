"""`show`."""

from interpreter.commands.context import Context


def show_if_silent(context: Context) -> None:
    """A script that analysed, but printed and recorded nothing, gets its results as tables."""
