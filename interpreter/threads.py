"""How many threads BLAS uses. On small matrices more than one only costs time, and a great deal on a busy machine."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

_VARIABLE = "OPENBLAS_NUM_THREADS"
# An odd spelling of 1, by which `all_cores` knows that the limit is Kingpost's and not the user's.
_OUR_LIMIT = "01"


def start_with_one() -> None:
    """For the command line, before numpy is loaded. A choice that the user has made stands."""
    if not any(name in os.environ for name in (_VARIABLE, "OMP_NUM_THREADS")):
        os.environ[_VARIABLE] = _OUR_LIMIT


@contextmanager
def all_cores() -> Iterator[None]:
    if os.environ.get(_VARIABLE) != _OUR_LIMIT:
        yield
        return
    from threadpoolctl import threadpool_limits

    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    with threadpool_limits(cores, "blas"):
        yield
