"""Room for a large matrix, on Linux. It supplies pages in half the time if they are asked for all at once."""

from __future__ import annotations

import ctypes
import mmap
from functools import partial
from itertools import pairwise

import numpy as np

from interpreter.arrays import Floats
from interpreter.compiled.parallel import on_threads
from interpreter.threads import count_threads

_POPULATE_FOR_WRITING = 23
_MOST_THREADS = 4


def populated_zeros(count: int) -> Floats:
    """A system that is too old to populate them gives each page when it is first touched."""
    try:
        zeros = np.frombuffer(mmap.mmap(-1, 8 * count, access=mmap.ACCESS_COPY))
    except OSError:
        raise MemoryError from None
    advise = ctypes.CDLL(None).madvise
    advise.argtypes = ctypes.c_void_p, ctypes.c_size_t, ctypes.c_int
    pages, threads = -(-zeros.nbytes // mmap.PAGESIZE), min(count_threads(), _MOST_THREADS)
    cuts = [zeros.ctypes.data + pages * n // threads * mmap.PAGESIZE for n in range(threads + 1)]
    on_threads([partial(advise, start, end - start, _POPULATE_FOR_WRITING) for start, end in pairwise(cuts)])
    return zeros
