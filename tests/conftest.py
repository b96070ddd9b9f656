import io
import signal

import pytest
from hypothesis import HealthCheck, settings

from dsl.values import as_number, to_list, to_text
from interpreter import Session, TclError
from tests.platforms import WINE

# Wine 8 has no bcryptprimitives.dll, without which nbformat cannot be imported.
collect_ignore = ["interpreter/magic/test_notebook.py"] if WINE else []

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=25, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

# A shell starts a background job with Ctrl-C ignored, and the processes that the tests interrupt would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)


def numbers(text):
    """A Tcl result as a number, a list of them, or a list of rows."""
    number = as_number(text)
    if number is not None:
        return number
    items = to_list(text)
    return text if items == [text] else [numbers(to_text(item)) for item in items]


class Runner:
    """One session. `run(script, ..., query)` gives the last result as numbers; `out` and `err` hold what it printed."""

    def __init__(self):
        self._out, self._err = io.StringIO(), io.StringIO()
        self.session = Session(self._out, self._err, io.StringIO())

    def __call__(self, *scripts):
        return numbers([self.session.run(script, "model.tcl") for script in scripts][-1])

    def error(self, *scripts):
        """The report of the error that the last script must raise."""
        for script in scripts[:-1]:
            self(script)
        with pytest.raises(TclError) as caught:
            self(scripts[-1])
        return caught.value.report()

    @property
    def out(self):
        return self._out.getvalue()

    @property
    def err(self):
        return self._err.getvalue()


@pytest.fixture
def run(tmp_path, monkeypatch):
    """A fresh session in an empty folder, 80 columns wide. In a property test, start each script with `wipe`."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "80")
    runner = Runner()
    yield runner
    runner.session.close()
