"""Sweeps on a real Dask scheduler and its workers, all on the loopback address."""

import json
import os
import re
import shutil
import socket
import subprocess
import sys
from pathlib import Path

import pytest

from tests.platforms import stalls_under_wine

ROOT = Path(__file__).parents[3]
LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
HOLDS = 'if {[info exists env(HOLD)]} {puts "held [pid]"; after 600000}\n'


class Cluster:
    def __init__(self, folder, wait_for):
        self.folder, self._processes = folder, []
        folder.mkdir()
        self.scheduler = self._start("dask_scheduler", "--port", "0", "--scheduler-file", "scheduler.json")
        described = folder / "scheduler.json"
        wait_for(lambda: described.exists() and described.read_text().endswith("}"))
        self.address = json.loads(described.read_text())["address"]

    def add_worker(self, name, **environment):
        options = ("--nthreads", "1", "--no-nanny", "--local-directory", name)
        return self._start("dask_worker", self.address, *options, **environment)

    def _start(self, program, *options, **environment):
        self._processes.append(
            subprocess.Popen(
                [sys.executable, "-m", f"distributed.cli.{program}", *LOOPBACK, *options],
                cwd=self.folder,
                env={**os.environ, "PYTHONPATH": str(ROOT), **environment},
                stderr=subprocess.DEVNULL,
            )
        )
        return self._processes[-1]

    def close(self):
        for process in self._processes:
            process.kill()
            process.wait()


@pytest.fixture
def cluster(project, tmp_path):
    cluster = Cluster(tmp_path / "cluster", project.wait_for)
    yield cluster
    cluster.close()


@stalls_under_wine
def test_two_workers_get_their_files_and_the_sweep_outlives_one(project, cluster):
    # Under /proc/self/cwd each process sees its own folder, so a worker cannot read this file for itself.
    private = "/proc/self/cwd/" * (sys.platform == "linux")
    script = f"""{HOLDS}
        source {private}lib/spring.tcl; source ../units.tcl
        timeSeries Path 1 -dt 1 -filePath ../records/$record.txt -factor $kilo
        pattern Plain 1 1 {{load 2 $scale}}
        file mkdir out; recorder Node -file out/u.txt -node 2 -dof 1 disp
        analysis Static; analyze 1
        set u [nodeDisp 2 1]; set records [llength [glob ../records/*]]
    """
    spring = "model basic -ndm 1 -ndf 1; node 1 0; node 2 1; fix 1 1; element spring 1 1 2 500"
    records = {"../records/a.txt": "0 3 0", "../records/b.txt": "0 5 0"}
    project.write({"model.tcl": script, "lib/spring.tcl": spring, "../units.tcl": "set kilo 1000", **records})
    before = project.files()
    options = "--set record=a,b,absent scale=1,2 --collect u records"
    doomed = cluster.add_worker("doomed", HOLD="1")
    sweep = project.launch(f"{options} --scheduler {cluster.address}")
    held = project.held_process(cluster.folder / "doomed")
    cluster.add_worker("survivor")
    project.wait_for(lambda: [*project.folder.glob("model.sweep/record*")])
    doomed.kill()
    _, err = sweep.communicate()
    rows = project.rows()
    assert [float(row["u"]) for row in rows[:4]] == pytest.approx([6, 12, 10, 20])  # F / k
    assert [(row["status"], row["records"]) for row in rows] == [("ok", "2")] * 4 + [("failed", "")] * 2
    assert 'cannot read "../records/absent.txt"' in rows[4]["reason"] and "Traceback" not in err
    assert project.read("model.sweep/record=b,scale=2/out/u.txt") == "20\n"
    assert project.files() == before
    project.wait_for_end(held)

    project.write({"../records/a.txt": "0 4 0"})
    resumed = project.sweep(f"{options} --resume")
    assert "2 of 6 runs kept" in resumed.err
    assert [*map(float, resumed["u"][:4])] == pytest.approx([8, 16, 10, 20])

    for name in ("ida.tcl", "ground_motion.tcl"):
        shutil.copy(ROOT / "examples" / name, project.folder)
    page = (ROOT / "docs" / "sweep.md").read_text(encoding="utf-8")
    swept = project.command(re.search(r"^kingpost sweep (.* --scheduler )", page, re.M)[1] + cluster.address)
    assert swept.status == 0 and "0.0518378" in swept.out  # as in OpenSees


def test_a_run_ends_with_its_sweep_and_a_sweep_with_its_scheduler(project, cluster):
    project.write({"model.tcl": HOLDS})
    cluster.add_worker("worker", HOLD="1")
    sweep = project.launch(f"--set x=1,2 --scheduler {cluster.address}")
    held = project.held_process(cluster.folder)
    sweep.kill()
    project.wait_for_end(held)
    project.wait_for(lambda: not [*cluster.folder.glob("worker/*/*/kingpost-*")])

    sweep = project.launch(f"--set x=1,2 --scheduler {cluster.address}", DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT="3s")
    project.held_process(cluster.folder)
    cluster.scheduler.kill()
    _, err = sweep.communicate()
    assert (sweep.returncode, err) == (1, "kingpost: the scheduler was lost, or has cancelled the runs\n")


def test_a_worker_without_kingpost_is_named_as_the_cause(project, cluster):
    (cluster.folder / "interpreter.py").write_text("raise ImportError('none here')")
    cluster.add_worker("worker")
    swept = project.sweep(f"--set x=1 --scheduler {cluster.address}", "puts $x")
    assert swept.status == 1 and "a worker cannot import Kingpost (none here). Install Kingpost" in swept.err


def test_a_scheduler_that_does_not_answer_is_named(project):
    import dask.config

    with socket.socket() as deaf, dask.config.set({"distributed.comm.timeouts.connect": "0.3s"}):
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        swept = project.sweep(f"--set x=1 --scheduler {address}", "puts $x")
    assert swept.status == 1 and f"no Dask scheduler answers at {address}" in swept.err
    assert "An address is like" in project.sweep("--set x=1 --scheduler tcp://127.0.0.1:port").err
    assert os.listdir() == ["model.tcl"]


def test_only_a_cluster_needs_dask(project, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    swept = project.sweep("--set x=1 --scheduler tcp://127.0.0.1:0", "puts $x")
    assert swept.status == 1 and "kingpost[cluster]" in swept.err
    assert project.sweep("--set x=1").status == 0
