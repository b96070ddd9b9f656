"""The REPL in a pseudo-terminal, with a screen that reads what it draws."""

import os
import sys
from pathlib import Path

import pyte
import pytest

pexpect = pytest.importorskip("pexpect", reason="needs a POSIX terminal")

ROOT = Path(__file__).parents[3]
UP, CTRL_C, CTRL_D = "\x1b[A", "\x03", "\x04"


class Terminal:
    def __init__(self, folder, arguments, home):
        environment = {**os.environ, "TERM": "xterm", "HOME": str(home), "PYTHONPATH": str(ROOT)}
        for name in ("XDG_STATE_HOME", "NO_COLOR", "COLUMNS"):
            environment.pop(name, None)
        self.child = pexpect.spawn(
            sys.executable, ["-m", "interpreter", *arguments], cwd=folder, env=environment, dimensions=(50, 80)
        )
        self.child.delaybeforesend = None
        self.screen = pyte.Screen(80, 50)
        self.screen.write_process_input = self.child.send
        self._stream = pyte.ByteStream(self.screen)
        self.wait_for_prompt()

    @property
    def text(self):
        return "\n".join(line.rstrip() for line in self.screen.display)

    def wait(self, holds):
        while not holds():
            try:
                self._stream.feed(self.child.read_nonblocking(65536, timeout=60))
            except (pexpect.TIMEOUT, pexpect.EOF):
                pytest.fail(f"the screen stayed at:\n{self.text}")

    def wait_for_prompt(self):
        self.wait(lambda: self.screen.display[self.screen.cursor.y].strip() == "kingpost>" and "Ctrl-D" in self.text)

    def type(self, keys, until):
        self.child.send(keys)
        self.wait(lambda: until in self.text)

    def enter(self, keys, until):
        self.type(f"{keys}\r", until)
        self.wait_for_prompt()

    def leave(self, keys=CTRL_D):
        self.child.send(keys)
        self.child.expect(pexpect.EOF, timeout=60)
        self.child.close()
        return self.child.exitstatus


@pytest.fixture
def start(tmp_path):
    terminals = []

    def start(*arguments, home=tmp_path):
        terminals.append(Terminal(tmp_path, arguments, home))
        return terminals[-1]

    yield start
    for terminal in terminals:
        terminal.child.close(force=True)


def test_editing_has_completion_colour_usage_and_continuation(start):
    terminal = start()
    terminal.type("geomT\t", "kingpost> geomTransf")
    terminal.type(" Linear ", "geomTransf Linear tag")
    assert terminal.screen.buffer[terminal.screen.cursor.y][len("kingpost> ")].fg == "blue"
    terminal.type(CTRL_C, "Ctrl-D")
    terminal.type("foreach n {1 2} {\r", "      ...")
    terminal.enter('puts "n is [expr \\\r$n*21\r]"\r}', "n is 21\nn is 42\n")
    terminal.enter("puts -nonewline [expr 9*9]", "\n81\nkingpost>")
    assert terminal.leave() == 0


def test_a_pasted_model_survives_a_mistake_and_ctrl_c_and_is_saved(start, tmp_path):
    terminal = start()
    model = "model basic -ndm 1\nnode 1 0\nnode 2 2\nfix 1 1\nelement truss 1 1 2 -E 8 -A 1\nload 2 1\nanalyze\n"
    terminal.enter(f"\x1b[200~{model}\x1b[201~", "Solved")
    terminal.enter("element truss 2 1 7 -E 8 -A 1", "node 7, which does not exist")
    terminal.type("if 1 {wipe; puts [string toupper busy]; flush stdout; while 1 {}}\r", "BUSY")
    terminal.type(CTRL_C, "Interrupted")
    terminal.wait_for_prompt()
    terminal.enter("nodeDisp 2 1", "\n0.25\n")
    terminal.enter("undo", "Undid: analyze")
    terminal.enter("save bar.tcl", "Saved bar.tcl")
    assert (tmp_path / "bar.tcl").read_text() == model.removesuffix("analyze\n")
    assert terminal.leave("exit 4\r") == 4


def test_history_lasts_between_runs(start):
    first = start()
    first.enter("expr 1234+1", "1235")
    first.leave()
    second = start()
    second.type(UP, "kingpost> expr 1234+1")
    assert second.leave("\rexit\r") == 0


def test_a_faulty_first_script_and_an_unusable_home_do_not_stop_the_repl(start, tmp_path):
    script = tmp_path / "model.tcl"
    script.write_text("node 5 $argv 0\nnod 6 1 0\n")
    terminal = start("-i", "model.tcl", "7", home=script)
    assert "model.tcl:2:1" in terminal.text
    terminal.enter("nodeCoord 5", "\n7.0 0.0\n")
    assert terminal.leave() == 0
