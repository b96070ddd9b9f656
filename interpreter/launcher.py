"""Whether an MPI launcher, such as mpiexec, started this process. Only the environment is read, so this is quick."""

from __future__ import annotations

import os
import sys
from functools import cache

# Set to 0, it makes a process ignore its launcher.
SWITCH = "KINGPOST_MPI"
# What each launcher calls the rank, the number of ranks, and the number of them on this machine.
_VARIABLES = (
    ("OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_LOCAL_SIZE"),
    ("PMI_RANK", "PMI_SIZE", "MPI_LOCALNRANKS"),
    ("MV2_COMM_WORLD_RANK", "MV2_COMM_WORLD_SIZE", "MV2_COMM_WORLD_LOCAL_SIZE"),
    ("SLURM_PROCID", "SLURM_STEP_NUM_TASKS", ""),
)


class Launch:
    """This process' place among several that were started together."""

    def __init__(self, rank: int, size: int, on_this_machine: int) -> None:
        self.rank, self.size, self.on_this_machine = rank, size, on_this_machine
        self.process_id = os.getpid()


@cache
def _read() -> Launch | None:
    if os.environ.get(SWITCH) == "0":
        return None
    for names in _VARIABLES:
        rank, size, local = (os.environ.get(name, "") for name in names)
        if rank.isdecimal() and size.isdecimal():
            if int(size) < 2:
                return None
            # The programs that this one starts inherit the launcher's variables, but they are no ranks.
            os.environ[SWITCH] = "0"
            return Launch(int(rank), int(size), max(int(local if local.isdecimal() else size), 1))
    return None


def launch() -> Launch | None:
    """Nothing in a run of one process, and in a worker that a rank has started."""
    found = _read()
    if found is None or found.process_id != os.getpid():
        return None
    multiprocessing = sys.modules.get("multiprocessing")
    return found if multiprocessing is None or multiprocessing.current_process().name == "MainProcess" else None


def ignore_launcher() -> None:
    os.environ[SWITCH] = "0"
    _read.cache_clear()


def with_rank(message: str) -> str:
    """The ranks share one terminal, so each signs its messages."""
    found = launch()
    return f"rank {found.rank}: {message}" if found else message
