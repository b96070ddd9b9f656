import io
import os
import subprocess

import pytest

from dsl import Interp, TclError
from dsl.values import to_text
from tests.tclsh import MISSING, MISSING_TCLLIB, find, has_tcllib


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
def tclsh_program():
    """A real Tcl 8.6. Where there is none the test is skipped, except in CI."""
    if not (program := find()):
        (pytest.fail if os.environ.get("CI") else pytest.skip)(MISSING)
    return program


@pytest.fixture(scope="session")
def tcllib(tclsh_program):
    if not has_tcllib(tclsh_program):
        (pytest.fail if os.environ.get("CI") else pytest.skip)(MISSING_TCLLIB)


@pytest.fixture(scope="session")
def fresh_tclsh(tclsh_program):
    """Gives the result of a script from a process of its own, with the test's folder and environment.

    Some traces damage the memory of a tclsh that goes on to other scripts.
    """

    def ask(script):
        runner = f"""
            catch [encoding convertfrom utf-8 [binary decode hex {{{script.encode().hex()}}}]] ::tcl::answer
            puts [binary encode hex [encoding convertto utf-8 $::tcl::answer]]
        """
        done = subprocess.run([tclsh_program], input=runner, capture_output=True, text=True, check=True)
        return bytes.fromhex(done.stdout.splitlines()[-1]).decode()

    return ask


@pytest.fixture(scope="session")
def tclsh(tclsh_program):
    """Asks a real Tcl 8.6 for (failed, result) of a script."""
    server = """
        while {[gets stdin line] >= 0} {
            set child [interp create]
            set failed [catch {$child eval [encoding convertfrom utf-8 [binary decode hex $line]]} result]
            interp delete $child
            puts "[expr {$failed == 1}] [binary encode hex [encoding convertto utf-8 $result]]"
            flush stdout
        }
    """
    with subprocess.Popen([tclsh_program], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:
        process.stdin.write(f"if 1 {{{server}}}\n")
        process.stdin.flush()

        def ask(script):
            process.stdin.write(script.encode().hex() + "\n")
            process.stdin.flush()
            failed, _, result = process.stdout.readline().partition(" ")
            return failed == "1", bytes.fromhex(result).decode()

        yield ask
        process.kill()
