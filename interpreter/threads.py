"""How many threads BLAS and the kernels use. On small work a second only costs time, and much on a busy machine."""

import os
import sys
from pathlib import Path

from interpreter.launcher import launch

_VARIABLE = "OPENBLAS_NUM_THREADS"
# An odd spelling of 1, by which `keep_to_one` knows that the limit is Kingpost's and not the user's.
_OUR_LIMIT = "01"


def start_with_one() -> None:
    """For the command line, before numpy is loaded. A choice that the user has made stands."""
    if not any(name in os.environ for name in (_VARIABLE, "OMP_NUM_THREADS")):
        os.environ[_VARIABLE] = _OUR_LIMIT


def keep_to_one() -> None:
    """The same for a Python program, which may have loaded numpy already."""
    start_with_one()
    if os.environ.get(_VARIABLE) == _OUR_LIMIT and "numpy" in sys.modules:
        from threadpoolctl import threadpool_limits

        threadpool_limits(1, "blas")


def count_cores() -> int:
    """Under MPI, this rank's share of them."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return max(cores // place.on_this_machine, 1) if (place := launch()) else cores


def count_threads(even_if_busy: int = 1) -> int:
    """For large batches and factorisations. OMP_NUM_THREADS sets it, as it does for other numerical programs."""
    chosen = os.environ.get("OMP_NUM_THREADS", "")
    if chosen.isdecimal():
        return max(int(chosen), 1)
    return min(count_cores(), max(_count_idle_cores(), even_if_busy))


def _count_idle_cores() -> int:
    """With this process' own. Linux tells how many tasks are running at this moment."""
    try:
        others = int(Path("/proc/loadavg").read_text().split()[3].partition("/")[0]) - 1
    except OSError:
        others = 0
    return (os.cpu_count() or 1) - others
