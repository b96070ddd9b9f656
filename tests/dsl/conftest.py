import io
import os
import subprocess

import pytest

from dsl import Interp, TclError
from dsl.values import to_text
from tests.tclsh import MISSING, find


@pytest.fixture(params=["closures", "translated"])
def tcl(request, tmp_path, monkeypatch):
    """Runs scripts in one fresh interpreter, in an empty folder, and gives their results as text.

    Each test is run a second time with all bodies and expressions translated at once, as those of long loops are.
    """
    if request.param == "translated":
        monkeypatch.setattr("dsl.hot.RUNS_BEFORE_TRANSLATION", 1)
    monkeypatch.chdir(tmp_path)
    interp = Interp(stdout=io.StringIO(), stderr=io.StringIO(), stdin=io.StringIO())

    def run(script):
        return to_text(interp.run(script, "test.tcl"))

    def error(script):
        with pytest.raises(TclError) as caught:
            run(script)
        return caught.value.message

    run.interp, run.error = interp, error
    yield run
    interp.channels.close_all()


@pytest.fixture(scope="session")
def tclsh():
    """Asks a real Tcl 8.6 for (failed, result) of a script. Where there is none the test is skipped, except in CI."""
    if not (program := find()):
        (pytest.fail if os.environ.get("CI") else pytest.skip)(MISSING)
    server = """
        while {[gets stdin line] >= 0} {
            set child [interp create]
            set failed [catch {$child eval [encoding convertfrom utf-8 [binary decode hex $line]]} result]
            interp delete $child
            puts "[expr {$failed == 1}] [binary encode hex [encoding convertto utf-8 $result]]"
            flush stdout
        }
    """
    with subprocess.Popen([program], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:
        process.stdin.write(f"if 1 {{{server}}}\n")
        process.stdin.flush()

        def ask(script):
            process.stdin.write(script.encode().hex() + "\n")
            process.stdin.flush()
            failed, _, result = process.stdout.readline().partition(" ")
            return failed == "1", bytes.fromhex(result).decode()

        yield ask
