import signal
import threading

import pytest

from interpreter.solver.linalg.interruptible import in_background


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
