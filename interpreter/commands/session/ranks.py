"""OpenSeesMP's commands, by which the copies of a script that mpiexec starts share out their work."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from dsl.errors import TclError, not_supported
from dsl.values import Value, as_number, to_text
from interpreter.commands.framework.context import Context
from interpreter.commands.framework.declarations import query
from interpreter.declaration.arguments import Word
from interpreter.launcher import launch

if TYPE_CHECKING:
    from interpreter.ranks.mailbox import Mailbox

_START_SEVERAL = "To start several ranks, run: mpiexec -n 4 kingpost model.tcl"


def _mailbox() -> Mailbox | None:
    if (place := launch()) is None:
        return None
    from interpreter.ranks.job import mailbox_of

    return mailbox_of(place)


def _mailbox_with_files_written(context: Context) -> Mailbox | None:
    """A rank that hears from this one may go on to read its recorders' files."""
    if mailbox := _mailbox():
        context.flush_recorders()
    return mailbox


def _other_rank(mailbox: Mailbox | None, pid: Value) -> int:
    rank = as_number(pid)
    if not mailbox:
        raise TclError(f"there is no other rank than 0, so -pid cannot be {to_text(pid):.60}", _START_SEVERAL)
    if rank == mailbox.rank:
        raise TclError(f"rank {mailbox.rank} cannot exchange a message with itself", "Give -pid another rank.")
    if rank not in mailbox.others:
        raise TclError(f'there is no rank "{to_text(pid):.60}"', f"The ranks are 0 to {mailbox.size - 1}.")
    return int(rank or 0)


def send_message(context: Context, content: Value, pid: Value | None) -> None:
    """Without `pid`, it is a broadcast."""
    mailbox = _mailbox_with_files_written(context)
    ranks = None if pid is None else [_other_rank(mailbox, pid)]
    if mailbox:
        from interpreter.ranks.mailbox import Kind

        if not ranks and mailbox.rank:
            raise TclError("only rank 0 can broadcast", "Name the rank that is to receive this, with -pid.")
        mailbox.send(Kind.DIRECT if ranks else Kind.BROADCAST, content, ranks or mailbox.others)


def receive_message(context: Context, pid: Value | None) -> Value:
    """Without `pid`, it is a broadcast."""
    from interpreter.ranks.mailbox import Kind

    mailbox = _mailbox_with_files_written(context)
    if pid is None:
        if not (mailbox and mailbox.rank):
            hint = "Rank 0 sends a broadcast, and the others receive it. For any other message, add -pid."
            raise TclError("rank 0 cannot receive a broadcast", hint)
        kind, senders = Kind.BROADCAST, [0]
    else:
        is_any = to_text(pid).upper() in ("ANY", "ANY_SOURCE", "MPI_ANY_SOURCE")
        kind, senders = Kind.DIRECT, mailbox.others if mailbox and is_any else [_other_rank(mailbox, pid)]
    assert mailbox
    content: Value = mailbox.receive(kind, senders)
    return content


def split_pid(words: Sequence[Value]) -> tuple[Value | None, Sequence[Value]]:
    """Only a first word can be the option, since a message may be any text."""
    if not words or words[0] != "-pid":
        return None, words
    if len(words) < 2:
        raise TclError("-pid needs the number of a rank", "`getNP` gives the number of ranks, which start from 0.")
    return words[1], words[2:]


def refuse_split_model(what: str) -> None:
    if place := launch():
        hint = f"It splits one model across the {place.size} ranks, but in Kingpost each rank solves its own model."
        remedy = "For a parameter study, take this line out. For one large model, build all of it, without mpiexec."
        raise not_supported(f"{what} on several ranks", f"{hint} {remedy}")


@query("getPID", example="getPID")
def get_pid(context: Context) -> int:
    """The rank of this process under mpiexec, from 0. In a plain run it is 0."""
    return mailbox.rank if (mailbox := _mailbox()) else 0


@query("getNP", example="getNP")
def get_np(context: Context) -> int:
    """The number of ranks that mpiexec has started. In a plain run it is 1."""
    return mailbox.size if (mailbox := _mailbox()) else 1


@query("barrier", shown={"words": ""}, example="barrier")
def barrier(context: Context, *words: Word) -> None:
    """Wait until every rank has come to a barrier. Their recorders' files then have every row so far."""
    if mailbox := _mailbox_with_files_written(context):
        mailbox.barrier()


@query("send", shown={"words": "?-pid rank? value"}, example="send 0.35")
def send(context: Context, *words: Word) -> None:
    """Send a value to another rank: `send -pid 1 $value`.

    Without -pid, rank 0 sends the value to all the others.
    """
    pid, data = split_pid(words)
    if not data:
        raise TclError("send needs a value to send", "Usage: send ?-pid rank? value")
    if len(data) > 1:
        context.warn("send sends only its last word, as in OpenSeesMP. To send several values, make a list of them.")
    send_message(context, to_text(data[-1]), pid)


@query("recv", shown={"words": "?-pid rank|ANY? variable"}, example="recv -pid 0 drift")
def recv(context: Context, *words: Word) -> None:
    """Wait for a value from another rank, and set a variable to it: `recv -pid 0 name`.

    `-pid ANY` takes the first value that comes from any rank. Without -pid, it takes what rank 0 sends to all.
    """
    pid, names = split_pid(words)
    if len(names) != 1:
        raise TclError("recv needs the name of one variable to set", "Usage: recv ?-pid rank|ANY? name")
    context.tcl.set(to_text(names[0]), receive_message(context, pid))


@query("Bcast", shown={"words": "?value ...?"}, example="Bcast 0.35 0.5")
def broadcast(context: Context, *words: Word) -> Value:
    """On rank 0, send these values to all the other ranks. On the others, wait for the values and return them."""
    if get_pid(context):
        return receive_message(context, None)
    send_message(context, to_text(words[0] if len(words) == 1 else [*words]), None)
    return ""


@query("partition", shown={"words": ""}, example="partition")
def partition(context: Context, *words: Word) -> None:
    """Accepted in a plain run, where the whole model is the only part. Several ranks cannot share one model."""
    refuse_split_model("partition")
