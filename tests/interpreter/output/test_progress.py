"""The progress bar, with a clock that gains a second each time that it is read."""

import io
import itertools
from types import SimpleNamespace

import pytest

from interpreter import Session
from interpreter.output import progress

MODEL = """
model basic -ndm 1 -ndf 1; node 1 0; node 2 1; fix 1 1
uniaxialMaterial Elastic 1 1.0; element truss 1 1 2 1.0 1
pattern Plain 1 Linear {load 2 1.0}; analysis Static
"""
CLEAR = "\r\x1b[K"


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.fixture
def shown(monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.setattr("rich.console.detect_legacy_windows", lambda: False)
    monkeypatch.setattr(progress, "time", SimpleNamespace(monotonic=itertools.count(1).__next__))

    def run(script, screen):
        session = Session(screen, screen, io.StringIO())
        session.run(MODEL + script)
        session.close()
        return screen.getvalue()

    return run


def test_bar_is_cleared_before_the_script_prints(shown):
    text = shown("analyze 5; puts done", Terminal())
    assert "step 5 of 5, time 5" in text
    assert text.endswith(f"{CLEAR}done\n")


def test_single_steps_in_a_loop_share_one_bar(shown):
    text = shown("foreach n {1 2 3 4} {analyze 1}", Terminal())
    assert "step 4, time 4" in text
    assert text.endswith(CLEAR)


def test_the_old_console_of_windows_gets_no_escape_sequences(shown, monkeypatch):
    monkeypatch.setattr("rich.console.detect_legacy_windows", lambda: True)
    *_, bar, blanks, last = (text := shown("analyze 5; puts done", Terminal())).split("\r")
    assert "\x1b" not in text
    assert "step 5 of 5" in bar
    assert (blanks.strip(), last) == ("", "done\n")
    assert len(bar) <= len(blanks) < 80


def test_short_run_and_redirected_run_have_no_bar(shown):
    assert shown("analyze 1", Terminal()) == ""
    assert shown("analyze 5", io.StringIO()) == ""
