"""Every use of what Dask does not document. pyproject.toml bounds its version for the sake of these."""

from collections.abc import Awaitable, Callable
from typing import Any


def is_abandoned(worker: Any, key: object) -> bool:
    """Whether nobody waits for a worker's task. Dask cannot stop a task whose client has gone. It only marks it."""
    task = worker.state.tasks.get(key)
    return task is None or task.state == "cancelled" or worker.status.name in ("closing", "closed")


def completion_queue(client: Any) -> Any:
    """An empty `as_completed`. It needs the client's event loop, since that client is not the default one."""
    import distributed

    as_completed: Any = distributed.as_completed
    return as_completed(loop=client.loop)


def start_in_background(client: Any, function: Callable[..., Awaitable[None]], *arguments: object) -> None:
    """Run a coroutine on the client's event loop, where the client's methods can be awaited."""
    client.loop.add_callback(function, *arguments)
