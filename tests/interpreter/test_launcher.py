"""What needs no MPI: a plain run, and a process with a launcher's variables."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
LAUNCHERS = [
    {"OMPI_COMM_WORLD_RANK": "0", "OMPI_COMM_WORLD_SIZE": "4"},
    {"PMI_RANK": "0", "PMI_SIZE": "4"},
    {"SLURM_PROCID": "0", "SLURM_STEP_NUM_TASKS": "4"},
]


@pytest.fixture
def without_mpi4py(tmp_path):
    (tmp_path / "mpi4py.py").write_text("open('imported', 'w').close()\nraise ImportError")

    def start(text, variables, *words):
        (tmp_path / "model.tcl").write_text(text)
        command = [sys.executable, *(words or ("-m", "interpreter", "model.tcl"))]
        environment = os.environ | variables | {"PYTHONPATH": str(ROOT)}
        return subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True, timeout=120)

    return start


@pytest.mark.parametrize("variables", [{}, {"PMI_RANK": "0", "PMI_SIZE": "1"}, LAUNCHERS[0] | {"KINGPOST_MPI": "0"}])
def test_one_process_is_rank_0_of_1_and_never_imports_mpi4py(without_mpi4py, tmp_path, variables):
    text = "numberer ParallelRCM; system Mumps; partition; barrier; send 1; Bcast 1; puts [getPID]/[getNP]"
    done = without_mpi4py(text, variables)
    assert (done.returncode, done.stdout, done.stderr) == (0, "0/1\n", "")
    assert not (tmp_path / "imported").exists()


@pytest.mark.parametrize("variables", LAUNCHERS)
def test_a_script_that_asks_for_its_rank_is_told_what_to_install(without_mpi4py, variables):
    done = without_mpi4py("puts [getPID]", variables)
    assert (done.returncode, done.stdout) == (1, "")
    assert "model.tcl:1:7: this is one of 4 processes" in done.stderr and "pip install mpi4py" in done.stderr


def test_a_script_that_does_not_ask_runs_with_a_warning(without_mpi4py):
    done = without_mpi4py("puts done", LAUNCHERS[0])
    assert (done.returncode, done.stdout) == (0, "done\n")
    assert "Each runs the whole script" in done.stderr and "pip install mpi4py" in done.stderr


def test_ranks_share_the_cores_and_draw_no_progress_bar(without_mpi4py):
    code = """\
import io, os
os.sched_getaffinity = lambda _: range(8)
from interpreter.output.progress import Progress
from interpreter.threads import count_cores
terminal = type("Terminal", (io.StringIO,), {"isatty": lambda _: True})()
print(count_cores(), Progress(terminal).is_on)
"""
    assert without_mpi4py("", {}, "-c", code).stdout == "8 True\n"
    assert without_mpi4py("", LAUNCHERS[1] | {"MPI_LOCALNRANKS": "2"}, "-c", code).stdout == "4 False\n"


def test_the_runs_of_a_sweep_are_not_ranks(without_mpi4py, tmp_path):
    words = "-m interpreter sweep model.tcl --set n=1 --collect place"
    done = without_mpi4py("set n 0; set place <[getPID]/[getNP]>", LAUNCHERS[1], *words.split())
    assert done.returncode == 0 and "<0/1>" in done.stdout
    assert "sweep does not use MPI" in done.stderr and not (tmp_path / "imported").exists()


@pytest.mark.parametrize(
    ("script", "said"),
    [
        ("send -pid 1 x", "mpiexec -n 4"),
        ("recv -pid ANY x", "no other rank"),
        ("recv x", "cannot receive a broadcast"),
        ("send -pid 1", "Usage: send"),
        ("send -pid", "needs the number of a rank"),
        ("recv -pid 1", "Usage: recv"),
    ],
)
def test_a_message_that_can_go_nowhere_is_an_error(run, script, said):
    assert said in run.error(script)
