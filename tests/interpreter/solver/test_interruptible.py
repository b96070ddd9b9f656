import signal
import threading

import numpy as np
import pytest

from interpreter.solver.interruptible import banded_cholesky, in_background


def test_the_band_becomes_the_cholesky_factor():
    band = np.asfortranarray([[4.0, 10.0, 17.0], [2.0, 3.0, 0.0]])
    assert in_background(lambda: banded_cholesky(band)) == 0
    assert band.tolist() == [[2, 3, 4], [1, 1, 0]]


def test_an_indefinite_band_is_reported():
    assert banded_cholesky(np.asfortranarray([[1.0, 1.0], [2.0, 0.0]])) == 2


def test_ctrl_c_does_not_wait_for_the_work():
    released, finished = threading.Event(), threading.Event()

    def work():
        signal.raise_signal(signal.SIGINT)
        released.wait(30)
        finished.set()

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            in_background(work)
        assert not finished.is_set()
    finally:
        released.set()
        signal.signal(signal.SIGINT, previous)
