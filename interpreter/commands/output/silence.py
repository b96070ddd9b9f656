"""A script that analysed, but printed and recorded nothing, gets its results as tables."""

from interpreter.commands.framework.context import Context
from interpreter.launcher import launch


def show_if_silent(context: Context) -> None:
    if (place := launch()) and place.rank:  # it may have left the printing to rank 0
        return
    state, channels = context.answered, context.tcl.channels
    if state and state.is_analysed and not (channels.printed or channels.wrote_file or context.recorders_made):
        from interpreter.commands.output.showing import show_results

        show_results(context, state)
