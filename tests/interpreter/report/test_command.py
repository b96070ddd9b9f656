import io
import re
import shlex
import sys
from pathlib import Path

import pytest

from interpreter.cli import main

ROOT = Path(__file__).parents[3]
WARNS = "system BandGenral\nputs done"


def refused(capsys, *words):
    with pytest.raises(SystemExit, match="2"):
        main(["report", *words])
    return capsys.readouterr().err


def test_the_script_gets_its_arguments_and_prints_as_in_any_run(report, capsys):
    page = report('puts "$argc: $argv"; puts stderr aside', "a b", "--", "-o", "--strict")
    assert page.text("Output").endswith("3: {a b} -o --strict\naside")
    assert capsys.readouterr() == ("3: {a b} -o --strict\n", "aside\nThe report is in out.html\n")


def test_quiet_keeps_a_warning_for_the_page(report, capsys):
    assert 'model.tcl:1: system has no type "BandGenral"' in report(WARNS, "--quiet").text("Warnings and notes")
    assert capsys.readouterr() == ("done\n", "")


def test_strict_stops_at_a_warning(report):
    page = report(WARNS, "--strict", status=1)
    assert "BandGenral" in page.text("header") and "Output" not in page.sections


@pytest.mark.parametrize("status", [0, 3])
def test_exit_gives_its_status_and_a_page(report, status):
    page = report(f"puts one; exit {status}; puts two", status=status)
    assert page.text("Output").split() == ["Output", "one"]
    assert ("exit status 3" in page.text("header")) == bool(status)


def test_a_piped_script_gets_a_page(report, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"puts [lindex $argv 0]")))
    assert main(["report", "-", "piped"]) == 0
    page = report.read("report.html")
    assert "piped" in page.text("Output") and "puts [lindex $argv 0]" in page.text("Script")


def test_the_default_name_replaces_only_a_report(report, capsys):
    Path("in").mkdir()
    Path("in/beam.tcl").write_text("puts hello")
    assert [main(["report", "in/beam.tcl"]) for _ in range(2)] == [0, 0]
    assert "hello" in report.read("beam.html").text("Output")
    Path("beam.html").write_text("my essay")
    assert "is not a report" in refused(capsys, "in/beam.tcl")
    assert Path("beam.html").read_text() == "my essay"


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (["model.html"], "is the script"),
        (["model.html", "-o", "./model.html"], "is the script"),
        (["model.html", "-o", "link"], "is the script"),
        (["model.html", "-o", "other.tcl"], "would replace the script"),
        (["model.html", "-o", "."], "is a folder"),
        (["model.html", "-o", "nowhere/a.html"], "does not exist"),
        (["missing.tcl"], "no script file"),
    ],
)
def test_a_wrong_name_is_refused_before_the_script_runs(report, capsys, words, said):
    script = "close [open ran w]"
    for name in ("model.html", "other.tcl"):
        Path(name).write_text(script)
    Path("link").hardlink_to("model.html")
    assert said in refused(capsys, *words)
    assert {path.name: path.read_text() for path in Path().iterdir()} == dict.fromkeys(
        ("model.html", "other.tcl", "link"), script
    )


@pytest.mark.parametrize("script", ["source data.txt", "close [open data.txt]"])
def test_a_file_that_the_script_reads_is_not_replaced(report, capsys, script):
    Path("data.txt").write_text("set a 1")
    Path("model.tcl").write_text(script)
    assert main(["report", "model.tcl", "-o", "data.txt"]) == 2
    assert "a file that it reads" in capsys.readouterr().err
    assert Path("data.txt").read_text() == "set a 1"


def test_a_closed_pipe_does_not_cost_the_page(report, monkeypatch):
    class Closed(io.StringIO):
        def write(self, text):
            raise BrokenPipeError

    monkeypatch.setattr(sys, "stdout", Closed())
    assert report("puts one; puts two").text("Output").split() == ["Output", "one", "two"]


def test_an_interruption_leaves_the_old_page_and_closes_the_scripts_files(report, monkeypatch):
    class Interrupted(io.StringIO):
        def readline(self, *_):
            raise KeyboardInterrupt

    report("puts old")
    monkeypatch.setattr(sys, "stdin", Interrupted())
    monkeypatch.setattr("threading.active_count", lambda: 1)
    assert "old" in report("puts [open kept w] row; gets stdin", status=130).text("Output")
    assert Path("kept").read_text() == "row\n"


def test_the_manuals_commands_and_script_do_what_it_says(report):
    blocks = dict(re.findall(r"^```(\w+)\n(.*?)^```", (ROOT / "docs/report.md").read_text("utf-8"), re.S | re.M))
    assert [main(shlex.split(line)[1:]) for line in blocks["sh"].splitlines()] == [0, 0, 0]
    assert "Envelopes" in report.read("beam.html").sections
    assert report.read("space_frame.html").root.find(".//canvas") is not None
    page = report(blocks["tcl"])
    [plot] = page.pictures("The script's plots").values()
    assert "Before the prop" in plot and "−40" in plot
    assert page.rows("Reactions")[1]["Fy"] == 10
    assert not list(Path().glob("*.png"))
