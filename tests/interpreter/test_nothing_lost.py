"""Ctrl-C, full disks, folders that cannot be written to, and names that could steer a terminal."""

import os
import signal
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

from tests.platforms import OWN_TERMINAL, WINDOWS, needs_full_disk, needs_posix_signals, press_ctrl_c

MODEL = """model basic -ndm 2 -ndf 3; node 1 0 0; node 2 4 0; fix 1 1 1 1; mass 2 1 1 1
element frame 1 1 2 -E 2e8 -A 0.01 -I 1e-4; load 2 0 -1 0
"""
WRITERS = [
    "recorder Node -file FILE -node 2 -dof 2 disp; analyze; wipe",
    "recorder EnvelopeNode -xml FILE -node 2 -dof 2 disp; analyze; wipe",
    "set f [open FILE w]; puts $f a; flush $f",
    "print FILE",
    "print -JSON -file FILE",
    "analyze; show reactions -csv FILE",
    "logFile FILE; puts a",
]


def launch(folder, script, words=("-m", "interpreter", "model.tcl"), **streams):
    (folder / "model.tcl").write_text(MODEL + script)
    environment = {**os.environ, "PYTHONPATH": str(Path(__file__).parents[2]), "PYTHONUNBUFFERED": ""}
    command = [sys.executable, *words]
    return subprocess.Popen(command, cwd=folder, env=environment, stderr=subprocess.PIPE, text=True, **streams)


@pytest.mark.parametrize("script", WRITERS)
@pytest.mark.parametrize(
    "file", [*(pytest.param(name, marks=needs_full_disk) for name in ("/dev/full", "/proc/results.txt")), "a-folder"]
)
def test_a_file_that_cannot_be_written_is_named_with_its_line(run, script, file):
    Path("a-folder").mkdir()
    report = run.error(MODEL + script.replace("FILE", file))
    assert report.startswith("model.tcl:3:") and f'{file}"' in report


@pytest.mark.skipif(not WINDOWS, reason="only Windows locks a file that is open")
@pytest.mark.parametrize("script", WRITERS)
def test_a_file_that_a_spreadsheet_holds_is_kept_and_named(run, script):
    import _winapi

    Path("held.csv").write_text("old")
    only_others_reading = 1
    held = _winapi.CreateFile("held.csv", _winapi.GENERIC_READ, only_others_reading, 0, _winapi.OPEN_EXISTING, 0, 0)
    report = run.error(MODEL + script.replace("FILE", "held.csv"))
    _winapi.CloseHandle(held)
    assert "held.csv" in report and "such as Excel, close it" in report
    assert Path("held.csv").read_text() == "old"


def test_a_file_that_a_viewer_has_open_is_written_again(run):
    Path("a.csv").write_text("old")
    with open("a.csv"):
        run(MODEL + "analyze; show reactions -csv a.csv")
    assert Path("a.csv").read_text().startswith("node,")


@needs_full_disk
@pytest.mark.parametrize("script", ["puts a", "time print 99", "recorder Node -node 2 -dof 2 disp; analyze"])
def test_a_full_disk_under_standard_output_is_said_once(tmp_path, script):
    with open("/dev/full", "w") as full:
        process = launch(tmp_path, script, stdout=full)
    message = process.communicate()[1]
    assert process.returncode == 1
    assert message.lower().count("no space left on device") == 1 and "Error" not in message


def test_a_closed_pipe_leaves_the_recorders_complete(tmp_path):
    script = "recorder Node -file a.out -node 2 -dof 2 disp; analyze; while 1 print"
    with launch(tmp_path, script, stdout=subprocess.PIPE) as process:
        process.stdout.close()
        assert process.stderr.read() == ""
    assert process.returncode == 141
    assert float((tmp_path / "a.out").read_text()) == pytest.approx(-(4**3) / (3 * 2e8 * 1e-4), rel=1e-5)


@pytest.mark.skipif(WINDOWS, reason="only Unix can close a stream between fork and exec")
def test_a_script_runs_with_standard_output_closed(tmp_path):
    process = launch(tmp_path, "puts a", preexec_fn=lambda: os.close(1))
    assert (process.communicate()[1], process.returncode) == ("", 0)


def test_ctrl_c_leaves_whole_rows_and_no_gap(tmp_path):
    script = """
        recorder Node -file a.out -time -precision 12 -node 2 -dof 1 2 3 disp
        recorder Node -time -node 2 -dof 2 disp
        analysis Transient; analyze 100000000 1
    """
    process = launch(tmp_path, script, stdout=subprocess.PIPE, **OWN_TERMINAL)
    process.stdout.readline()
    press_ctrl_c(process)
    assert process.communicate()[1].endswith("interrupted\n") and process.returncode == 130
    text = (tmp_path / "a.out").read_text()
    rows = [line.split() for line in text.splitlines()]
    assert text.endswith("\n") and {len(row) for row in rows} == {4}
    assert [float(row[0]) for row in rows] == [*range(1, len(rows) + 1)]


def test_markup_and_escapes_in_a_name_stay_text(run):
    run(MODEL, r'set name "\[bold\]a\x1b\[31m\[/x\]"; loadCase $name {load 2 1 0 0}; analyze -case $name')
    run("show reactions; show loads; explain")
    for text in (run.out, run.error("fix $name 1 1 1"), run.error("source $name")):
        assert r"[bold]a\x1b[31m[/x]" in text and "\x1b" not in text


RECORDING = """
    recorder Node -file a.out -time -precision 12 -node 2 -dof 1 2 3 disp
    recorder EnvelopeNode -file peaks.out -node 2 -dof 2 disp
    recorder Node -xml a.xml -time -node 2 -dof 2 disp
    recorder Node -binary a.bin -time -node 2 -dof 2 disp
    set own [open own.txt w]; puts $own kept
    analysis Transient; analyze 5 1
"""
FOR_EVER = RECORDING + "puts ready; flush stdout; analyze 100000000 1"


def assert_whole(folder):
    text = (folder / "a.out").read_text()
    rows = [line.split() for line in text.splitlines()]
    assert text.endswith("\n") and {len(row) for row in rows} == {4}
    assert [float(row[0]) for row in rows] == [*range(1, len(rows) + 1)]
    assert len((folder / "peaks.out").read_text().split()) == 3
    assert {len(row.split()) for row in ElementTree.parse(folder / "a.xml").find("Data").text.strip().split("\n")} == {
        2
    }
    assert (folder / "a.bin").stat().st_size % 17 == 0
    assert (folder / "own.txt").read_text() == "kept\n"


@needs_posix_signals
@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("SIGTERM", ["-m", "interpreter", "model.tcl"]),
        ("SIGHUP", ["-m", "interpreter", "report", "model.tcl"]),
        ("SIGTERM", ["-c", "from interpreter import ops; ops.session.run_file('model.tcl')"]),
    ],
)
def test_an_ending_signal_leaves_whole_files(tmp_path, name, words):
    number = getattr(signal, name)
    process = launch(
        tmp_path, FOR_EVER, words, stdout=subprocess.PIPE, preexec_fn=lambda: signal.signal(number, signal.SIG_DFL)
    )
    process.stdout.readline()
    process.send_signal(number)
    assert "Traceback" not in process.communicate()[1] and process.returncode == 128 + number
    assert_whole(tmp_path)


@needs_posix_signals
def test_a_hangup_under_nohup_is_ignored(tmp_path):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    script = "puts ready; flush stdout; gets stdin; puts done"
    process = launch(tmp_path, script, preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_IGN), **pipes)
    process.stdout.readline()
    process.send_signal(signal.SIGHUP)
    assert (process.communicate("\n")[0], process.returncode) == ("done\n", 0)


def limit_files():
    import resource

    resource.setrlimit(resource.RLIMIT_FSIZE, (1001, 1001))


@needs_full_disk
def test_a_full_disk_leaves_no_cut_row(tmp_path):
    process = launch(tmp_path, RECORDING + "analyze 200 1", preexec_fn=limit_files)
    assert "file too large" in process.communicate()[1] and process.returncode == 1
    assert_whole(tmp_path)


@needs_full_disk
def test_a_full_disk_leaves_no_cut_line_in_a_channel(tmp_path):
    script = "set f [open own.txt w]; while 1 {puts -nonewline $f {12 }; puts $f 345678}"
    process = launch(tmp_path, script, preexec_fn=limit_files)
    assert "file too large" in process.communicate()[1]
    assert (tmp_path / "own.txt").read_text() == "12 345678\n" * 100
