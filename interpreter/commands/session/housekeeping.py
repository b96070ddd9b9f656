"""Small commands of OpenSees' interpreter that do not touch the model."""

import time

from dsl.errors import ScriptExit
from dsl.values import Value
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import command
from interpreter.declaration.arguments import Word


@command("quit", example="quit")
def quit_(context: Context, status: int = 0) -> None:
    """End the script, as `exit` does."""
    raise ScriptExit(status)


@command("pset", example="pset span 4.0")
def pset(context: Context, name: str, value: Word) -> Value:
    """Set a variable, as `set` does."""
    return context.tcl.set(name, value)


@command("start", example="start")
def start(context: Context) -> None:
    """Start a stopwatch."""
    context.stopwatch = time.perf_counter()


@command("stop", example="start; stop")
def stop(context: Context) -> None:
    """Report the time since `start`."""
    context.say(f"{time.perf_counter() - context.stopwatch:.3f} s since start")


@command(
    "setPrecision",
    aliases=("setMaxOpenFiles", "setNumThreads", "build"),
    shown={"words": "digits"},
    example="setPrecision 8",
)
def accepted(context: Context, *words: Word) -> None:
    """This command is accepted, but has no effect. Queries return every digit, and recorders have -precision."""
