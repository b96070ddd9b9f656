"""Scripts on two ranks of a real MPI. What a message gives is as in OpenSeesMP 3.8.0 and OpenSeesPy 3.8.0."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.mpiexec import MISSING, find

ROOT = Path(__file__).parents[3]
KINGPOST = [sys.executable, "-m", "interpreter"]
OPEN_MPI = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
    # Shared memory only, and no search for a cluster's network.
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
}
# A bar whose stiffness is 1 on rank 0 and 2 on rank 1, under a load of 1 for each step.
BAR = """\
model basic -ndm 1 -ndf 1; node 1 0; node 2 1; fix 1 1
uniaxialMaterial Elastic 1 [expr {1 + [getPID]}]; element truss 1 1 2 1 1
pattern Plain 1 Linear {load 2 1}
recorder Node -file bar[getPID].out -node 2 -dof 1 disp
integrator LoadControl 1; analysis Static
"""
PYTHON_BAR = f"import os, signal, sys, time\nfrom kingpost import ops\nops.session.run({BAR!r})\n"


@pytest.fixture
def mpiexec(tmp_path, monkeypatch):
    """Runs a program on two ranks, after writing model.tcl and model.py with this text."""
    if not (program := find()):
        (pytest.fail if os.environ.get("CI") else pytest.skip)(MISSING)
    monkeypatch.chdir(tmp_path)

    def start(text, *words):
        for name in ("model.tcl", "model.py"):
            Path(name).write_text(text, encoding="utf-8")
        command = ["-n", "2", *(words or [*KINGPOST, "model.tcl"])]
        environment = os.environ | OPEN_MPI | {"PYTHONPATH": str(ROOT), "TMPDIR": str(tmp_path)}
        streams = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        with subprocess.Popen([program, *command], env=environment, encoding="utf-8", **streams) as job:
            try:
                out, err = job.communicate(timeout=120)
            finally:
                job.terminate()  # a launcher that is killed would leave its ranks running
        return subprocess.CompletedProcess(command, job.returncode, out, err)

    return start


def lines_of(rank, done):
    return [line[2:] for line in done.stdout.splitlines() if line.startswith(f"{rank} ")]


def rows_of(rank):
    return [*map(float, Path(f"bar{rank}.out").read_text().split())]


def test_tcl_ranks_solve_their_own_models_and_exchange_messages(mpiexec):
    done = mpiexec(
        BAR
        + """\
proc tell {text} {puts "[getPID] $text"}
tell [getNP]
numberer ParallelPlain; system UmfPack; analyze 2; barrier
set file [open bar[expr {1 - [getPID]}].out]; tell [lrange [read $file] 0 end]
if {[getPID] == 0} {
    send -pid 1 {a {b c} é}; send -pid 1 [expr {1/3.}]; send -pid 1 1 2 3; send -pid 1 -pid; send everyone
    recv -pid ANY back; tell $back
} else {
    recv all
    foreach n {1 2 3 4} {recv -pid 0 value; tell $value}
    tell $all; send -pid 0 back; send -pid 0 unwanted
}
send -pid [expr {1 - [getPID]}] [string repeat x 3000000]
if {[getPID] == 0} {recv -pid 1 long}
recv -pid ANY long; tell [string length $long]
if {[getPID] == 1} {send -pid 0 unread}
"""
    )
    assert done.returncode == 0, done.stderr
    assert lines_of(0, done) == ["2", "0.5 1", "back", "3000000"]
    assert lines_of(1, done) == ["2", "1 2", "a {b c} é", "0.3333333333333333", "3", "-pid", "everyone", "3000000"]
    assert "rank 0: model.tcl:11: warning: send sends only its last word" in done.stderr
    assert "rank 0: warning: 1 message was never received, from rank 1" in done.stderr


def test_python_ranks_get_strings_and_lists_of_floats(mpiexec):
    text = """\
import subprocess, sys
from kingpost import ops
from threadpoolctl import threadpool_info
rank = ops.getPID()
for data in [(1,), (1.5, 2), ("1",), ()]:
    sent = (ops.send("-pid", 1, *data), ops.Bcast(*data)) if rank == 0 else (ops.recv("-pid", "ANY"), ops.Bcast())
    print(rank, *map(repr, sent))
child = subprocess.check_output([sys.executable, "-m", "interpreter"], input=b"puts [getPID]/[getNP]")
print(rank, ops.getNP(), child.decode().strip(), max(pool["num_threads"] for pool in threadpool_info()))
try:
    sys.exit(3)
except SystemExit as caught:
    assert caught.code == 3
sys.exit() if rank else ops.wipe()
"""
    done = mpiexec(text, sys.executable, "model.py")
    assert (done.returncode, done.stderr) == (0, "")
    assert lines_of(0, done) == [*["None None"] * 4, "2 0/1 1"]
    assert lines_of(1, done) == ["[1.0] [1.0]", "[1.5, 2.0] [1.5, 2.0]", "'1' '1'", "[] []", "2 0/1 1"]


def test_the_example_prints_what_it_does_in_one_process(mpiexec, run):
    example = ROOT / "examples" / "parallel_study.tcl"
    done = mpiexec("", *KINGPOST, str(example))
    run.session.run_file(example)
    assert (done.returncode, done.stdout) == (0, run.out)
    from_opensees_mp = ["0.0231", "0.0565", "0.0795", "0.0999", "0.1983", "0.2344"]
    assert [line.split()[1] for line in run.out.splitlines()[1:]] == from_opensees_mp


@pytest.mark.parametrize(
    ("fault", "status", "said"),
    [("node 1 5", 1, "rank 1: model.tcl:7:"), ("exit 3", 3, "(status 3)")],
)
def test_a_tcl_rank_that_fails_ends_the_job_and_no_row_is_lost(mpiexec, fault, status, said):
    done = mpiexec(BAR + f"analyze 2; barrier\nif {{[getPID]}} {{analyze 1; {fault}}}\nanalyze 1; while 1 {{after 5}}")
    assert done.returncode == status
    assert said in done.stderr and "rank 1 of 2 failed" in done.stderr
    assert "rank 0: ended by the failure of rank 1" in done.stderr
    assert rows_of(1) == [0.5, 1, 1.5] and rows_of(0)[:2] == [1, 2]


@pytest.mark.parametrize(
    ("fault", "status", "said"),
    [("1 / 0", 1, "ZeroDivisionError"), ("sys.exit(4)", 4, "(status 4)"), ("signal.raise_signal(15)", 143, "143")],
)
def test_a_python_rank_that_fails_ends_the_job_and_no_row_is_lost(mpiexec, fault, status, said):
    text = f"""{PYTHON_BAR}ops.analyze(2)
if ops.getPID():
    ops.analyze(1)
    while not os.path.exists("ready"): time.sleep(0.01)
    {fault}
open("ready", "w").close()
time.sleep(600)
"""
    done = mpiexec(text, sys.executable, "model.py")
    assert done.returncode == status
    assert said in done.stderr and "rank 1 of 2 failed" in done.stderr
    assert (rows_of(0), rows_of(1)) == ([1, 2], [0.5, 1, 1.5])


def test_an_openseespy_script_runs_as_ranks_under_the_command(mpiexec):
    text = """\
import openseespy.opensees as ops
print(ops.getPID(), ops.Bcast(7))
ops.barrier()
if ops.getPID():
    raise SystemExit(6)
while True:
    pass
"""
    done = mpiexec(text, *KINGPOST, "model.py")
    assert (done.returncode, lines_of(0, done), lines_of(1, done)) == (6, ["None"], ["[7.0]"])


def test_a_rank_that_fails_before_any_call_of_mpi_ends_the_job(mpiexec):
    done = mpiexec("if {![catch {open first {WRONLY CREAT EXCL}}]} {error {no record}}\nwhile 1 {after 5}")
    assert done.returncode == 1
    assert "no record" in done.stderr and "of 2 failed" in done.stderr


def test_a_rank_that_waits_for_a_failed_one_adds_no_error_of_its_own(mpiexec):
    done = mpiexec("if {[getPID]} {exit 5}; catch barrier; puts on")
    assert (done.returncode, done.stdout, done.stderr.count(" failed (status")) == (5, "", 1)


def test_mistakes_are_errors_and_nothing_waits_for_a_rank_that_has_ended(mpiexec):
    done = mpiexec("""\
proc attempt {args} {foreach script $args {catch $script message; puts "[getPID] $message"}}
if {[getPID] == 0} {attempt {recv x} {send -pid 0 x} {send -pid 2 x} {system Mumps} partition; send -pid 1 last; exit}
attempt {send x} {recv -pid 0 x; set x} {recv -pid ANY x} {recv x} barrier
recv -pid 0 x
""")
    assert lines_of(0, done) == [
        "rank 0 cannot receive a broadcast",
        "rank 0 cannot exchange a message with itself",
        'there is no rank "2"',
        "system Mumps on several ranks is not supported",
        "partition on several ranks is not supported",
    ]
    assert lines_of(1, done) == [
        "only rank 0 can broadcast",
        "last",
        "rank 0 has ended without sending this message",
        "rank 0 has ended without broadcasting this message",
        "rank 0 has ended without reaching this barrier",
    ]
    assert done.returncode == 1 and "rank 1: model.tcl:4:1: rank 0 has ended" in done.stderr


def test_a_program_that_uses_mpi4py_itself_is_not_disturbed(mpiexec):
    text = """\
from mpi4py import MPI
if MPI.COMM_WORLD.rank:
    from kingpost import ops
    MPI.COMM_WORLD.send(ops.getPID(), 0)
else:
    print(MPI.COMM_WORLD.recv())
"""
    done = mpiexec(text, sys.executable, "model.py")
    assert (done.returncode, done.stdout, done.stderr) == (0, "1\n", "")


def test_the_script_of_the_manual_gives_the_sum_of_its_elongations(mpiexec):
    script = (ROOT / "docs/mpi.md").read_text(encoding="utf-8").split("```tcl\n")[1].split("```")[0]
    assert mpiexec(script).stdout == f"{210 * 2 / 400}\n" == script.split(";# ")[1].removesuffix("}\n")
