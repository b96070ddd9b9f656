"""Messages between ranks. Every wait is a loop in Python, so that it hears signals and does not keep a core busy."""

from __future__ import annotations

import time
from collections import deque
from collections.abc import Callable, Iterable, Sequence
from enum import Enum, auto
from itertools import count
from typing import TYPE_CHECKING, Any, NoReturn

from dsl.errors import TclError
from interpreter.signals import Terminated

if TYPE_CHECKING:
    from mpi4py.MPI import Intracomm, Request

# The highest tags that every MPI has. All kinds share one, so that a rank's messages arrive in their order.
_MESSAGE_TAG, _FAILURE_TAG = 32767, 32766
_SHORTEST_PAUSE, _LONGEST_PAUSE = 1e-5, 0.01


class Kind(Enum):
    DIRECT = auto()
    BROADCAST = auto()
    BARRIER = auto()
    ENDED = auto()


class Stopped(Terminated):
    """Another rank has failed. This one leaves with the same status, since a launcher may report that of any."""

    def __init__(self, rank: int, status: int) -> None:
        self.code = self.status = status
        self.name = f"the failure of rank {rank}"


def wait_until(is_done: Callable[[], object], seconds: float = float("inf")) -> bool:
    """Each pause is a small part of the wait so far, so a prompt answer is seen promptly."""
    start = time.monotonic()
    while not is_done():
        if (waited := time.monotonic() - start) > seconds:
            return False
        time.sleep(min(_SHORTEST_PAUSE + waited / 20, _LONGEST_PAUSE))
    return True


class Mailbox:
    def __init__(self, world: Intracomm) -> None:
        self._world = world
        self.rank, self.size = world.Get_rank(), world.Get_size()
        self.others = [rank for rank in range(self.size) if rank != self.rank]
        self._ended: set[int] = set()
        # The rank and the exit status of the first failure that this rank has heard of.
        self.failure: tuple[int, int] | None = None
        self.has_stopped = False
        # By kind and sender. Each has its number of arrival, by which the oldest from any sender is found.
        self._inbox: dict[tuple[Kind, int], deque[tuple[int, Any]]] = {}
        self._arrivals = count()
        # MPI reads a message's memory until it has gone, even if a signal has cut the wait short.
        self._leaving: list[Request] = []

    def send(self, kind: Kind, content: Any, ranks: Iterable[int]) -> None:
        self._post((kind, self.rank, content), ranks, _MESSAGE_TAG)
        wait_until(self._exchange)

    def receive(self, kind: Kind, senders: Sequence[int]) -> Any:
        def oldest() -> deque[tuple[int, Any]] | None:
            queues = filter(None, (self._inbox.get((kind, sender)) for sender in senders))
            return min(queues, key=lambda queue: queue[0][0], default=None)

        def is_settled() -> bool:
            self._exchange()
            return bool(oldest()) or self._ended.issuperset(senders)

        wait_until(is_settled)
        if queue := oldest():
            return queue.popleft()[1]
        if self.failure:
            self.stop()
        who = f"rank {senders[0]} has" if len(senders) == 1 else "all the other ranks have"
        if kind is Kind.BARRIER:
            raise TclError(f"{who} ended without reaching this barrier", "Every rank must call each `barrier`.")
        if kind is Kind.BROADCAST:
            hint = "Rank 0 must make one broadcast for each that the others wait for."
            raise TclError(f"{who} ended without broadcasting this message", hint)
        raise TclError(f"{who} ended without sending this message", "Each `recv` needs a `send` to match it.")

    def barrier(self) -> None:
        if self.rank:
            self.send(Kind.BARRIER, None, [0])
            self.receive(Kind.BARRIER, [0])
            return
        for rank in self.others:
            self.receive(Kind.BARRIER, [rank])
        self.send(Kind.BARRIER, None, self.others)

    def announce_failure(self, status: int) -> None:
        self.failure = self.rank, status
        self._post(self.failure, self.others, _FAILURE_TAG)

    def hears_of_failure(self) -> bool:
        """Another thread may ask."""
        while message := self._world.improbe(tag=_FAILURE_TAG):
            heard = message.recv()
            self.failure = self.failure or heard
        return self.failure is not None

    def stop(self) -> NoReturn:
        assert self.failure
        self.has_stopped = True
        raise Stopped(*self.failure)

    def close(self, seconds: float) -> bool:
        """Tell the others that this rank has ended, and say whether they all have, within that time."""
        self._post((Kind.ENDED, self.rank, self.failure), self.others, _MESSAGE_TAG)
        return wait_until(lambda: self._exchange() and len(self._ended) == len(self.others), seconds)

    def unread_senders(self) -> list[int]:
        """One for each message that nothing has received."""
        return [rank for (kind, rank), queue in self._inbox.items() if kind is not Kind.BARRIER for _ in queue]

    def _post(self, message: object, ranks: Iterable[int], tag: int) -> None:
        for rank in ranks:
            self._leaving.append(self._world.isend(message, rank, tag))

    def _exchange(self) -> bool:
        """Take in what has come, so that two ranks can send to each other at once. Say whether all has gone."""
        while message := self._world.improbe(tag=_MESSAGE_TAG):
            kind, sender, content = message.recv()
            if kind is Kind.ENDED:
                self._ended.add(sender)
                self.failure = self.failure or content
            else:
                self._inbox.setdefault((kind, sender), deque()).append((next(self._arrivals), content))
        self._leaving = [request for request in self._leaving if not request.Test()]
        return not self._leaving
