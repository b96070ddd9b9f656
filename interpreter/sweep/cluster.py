"""Runs on an existing Dask cluster, whose workers need share no files with this machine."""

from __future__ import annotations

import logging
import pickle
import threading
import uuid
import warnings
import zlib
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from itertools import islice
from pathlib import Path
from queue import SimpleQueue
from typing import Any

from interpreter.file_mirror.inputs import Inputs
from interpreter.sweep.dask_internals import completion_queue, start_in_background
from interpreter.sweep.runs import CRASHED, Outcome, Run, SweepError
from interpreter.version import __version__

_CONNECT_SECONDS = 10
# Without --jobs, so many runs wait at the scheduler at a time.
_MOST_SUBMITTED = 10_000


@contextmanager
def connected(address: str) -> Iterator[Any]:
    """A Dask client. Dask's own log is silenced, since each failure is reported here in the user's terms."""
    try:
        import dask.config
        import distributed
    except ImportError:
        raise SweepError("--scheduler needs Dask. Install it with: pip install 'kingpost[cluster]'") from None
    for name in ("distributed", "distributed.client", "tornado", "asyncio"):
        logging.getLogger(name).setLevel(logging.CRITICAL + 1)
    warnings.filterwarnings("ignore", module="distributed")
    # The user's own setting stands, if it is not Dask's default.
    chosen = dask.config.get("distributed.comm.timeouts.connect")
    client_type: Any = distributed.Client
    try:
        client = client_type(address, timeout=_CONNECT_SECONDS if chosen == "30s" else chosen, set_as_default=False)
    except OSError:
        remedy = "Check the address and port that `dask scheduler` printed, and that it is still running."
        raise SweepError(f"no Dask scheduler answers at {address}. {remedy}") from None
    except (ValueError, TypeError, RuntimeError, AssertionError) as error:
        raise SweepError(f"cannot use the scheduler {address!r}: {error}. An address is like tcp://host:8786") from None
    try:
        yield client
    finally:
        with suppress(OSError):
            client.close(timeout=_CONNECT_SECONDS)


def run_on_cluster(
    client: Any, runs: Mapping[Path, Run], inputs: Inputs, jobs: int | None, finish: Callable[[Path, Outcome], None]
) -> None:
    """As `run_locally`. If a worker is lost, Dask gives its runs to the others."""
    topic, task = f"kingpost-{uuid.uuid4().hex}", _task()
    waiting, folders = enumerate(runs.items()), dict[Any, Path]()
    finished = completion_queue(client)

    def submit(count: int) -> None:
        for number, (folder, run) in islice(waiting, count):
            future = client.submit(task, __version__, topic, pickle.dumps(run), key=(topic, number))
            folders[future] = folder
            finished.add(future)

    with _answering(client, topic, inputs):
        submit(jobs or _MOST_SUBMITTED)
        for future in finished:
            folder = folders.pop(future)
            finish(folder, _bring_back(future, folder))
            future.release()
            submit(1)


def _task() -> Callable[[str, str, bytes], bytes | str]:
    """An inner function is sent as code, so it can say what is wrong on a worker that lacks this Kingpost."""

    def attempt(version: str, topic: str, pickled_run: bytes) -> bytes | str:
        try:
            import interpreter
            from interpreter.sweep import on_worker
        except ImportError as error:
            return f"cannot import Kingpost ({error})"
        if interpreter.__version__ != version:
            return f"has Kingpost {interpreter.__version__}"
        return on_worker.attempt(topic, pickled_run)

    return attempt


def _bring_back(future: Any, folder: Path) -> Outcome:
    from distributed import KilledWorker

    folder.mkdir()
    try:
        result = future.result()
    except KilledWorker:
        return Outcome(CRASHED, "each worker that took it was lost")
    except CancelledError:
        raise SweepError("the scheduler was lost, or has cancelled the runs") from None
    except Exception as error:
        return Outcome(CRASHED, f"on its worker: {error!r}")
    if isinstance(result, str):
        raise SweepError(f"a worker {result}. Install Kingpost {__version__} on every worker, and restart them")
    if not result:
        return Outcome(CRASHED, "its worker was closed")
    returned: tuple[Outcome, dict[tuple[str, ...], bytes]] = pickle.loads(result)
    outcome, files = returned
    for parts, compressed in files.items():
        path = folder.joinpath(*parts)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(zlib.decompress(compressed))
    return outcome


@contextmanager
def _answering(client: Any, topic: str, inputs: Inputs) -> Iterator[None]:
    """Answer the workers' questions about the user's files. No delivery is waited for: its worker may be dead."""
    from interpreter.sweep.on_worker import deliver

    events: SimpleQueue[Any] = SimpleQueue()

    async def send(address: str, ticket: str, answer: bytes) -> None:
        with suppress(Exception):  # a worker that is still there will ask again
            await client.run(deliver, ticket, answer, workers=[address], on_error="ignore")

    def answer_all() -> None:
        while event := events.get():
            _, (address, ticket, question) = event
            start_in_background(client, send, address, ticket, pickle.dumps(inputs.answer(pickle.loads(question))))

    client.subscribe_topic(topic, events.put)
    thread = threading.Thread(target=answer_all, daemon=True)
    thread.start()
    try:
        yield
    finally:
        events.put(None)
        thread.join()
