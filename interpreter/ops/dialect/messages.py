"""Messages between ranks. In OpenSeesPy one is a string or some numbers, and `recv` returns it."""

from collections.abc import Sequence
from typing import Any

from dsl.errors import TclError
from dsl.values import Value, to_float
from interpreter.commands.framework.context import Context
from interpreter.ops.dialect.adapters import Run, adapts


def _content(data: Sequence[Value]) -> Value:
    if len(data) == 1 and isinstance(data[0], str):
        return data[0]
    if any(isinstance(item, str) for item in data):
        raise TclError("a message is one string, or some numbers", "Send each string in a message of its own.")
    return [to_float(item) for item in data]


@adapts("send")
def _send(context: Context, run: Run, words: list[Value]) -> None:
    """Here the value is one string, or any count of numbers: `ops.send('-pid', 1, *numbers)`."""
    from interpreter.commands.session import ranks

    pid, data = ranks.split_pid(words)
    ranks.send_message(context, _content(data), pid)


@adapts("recv")
def _recv(context: Context, run: Run, words: list[Value]) -> Any:
    """Here it takes no name, and returns a string or a list of floats: `ops.recv('-pid', 0)`."""
    from interpreter.commands.session import ranks

    pid, spare = ranks.split_pid(words)
    if spare:
        raise TclError("recv takes only -pid and a rank", "It returns the message: data = ops.recv('-pid', 0)")
    return ranks.receive_message(context, pid)


@adapts("Bcast")
def _broadcast(context: Context, run: Run, words: list[Value]) -> Any:
    """The other ranks get a string or a list of floats, and rank 0 gets None."""
    from interpreter.commands.session import ranks

    if ranks.get_pid(context):
        return ranks.receive_message(context, None)
    return ranks.send_message(context, _content(words), None)
