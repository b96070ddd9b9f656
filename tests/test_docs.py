import math
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from interpreter.commands.diagnostics.differences import page as differences
from interpreter.commands.help.supported import with_tables

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(page, language):
    found = re.findall(r"^```(\w*)\n(.*?)^```", (ROOT / page).read_text(encoding="utf-8"), re.S | re.M)
    return [text for name, text in found if name == language]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def python(folder, *words):
    environment = {**os.environ, "PYTHONPATH": str(ROOT)}
    done = subprocess.run([sys.executable, *words], cwd=folder, env=environment, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    return done.stdout


def follow(run, page):
    """Runs a page's Tcl in order. Returns each result that the page quotes, and beside it the true one.

    A page quotes a command's result in a comment, or what a script prints in a plain block directly below it.
    """
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    pairs = []
    for script, printed in re.findall(r"^```tcl\n(.*?)^```\n(?:\n```\n(.*?)^```)?", text, re.S | re.M):
        out, err = len(run.out), len(run.err)
        for commands, quoted in re.findall(r"(.+?)(?:;# (.*?)\n|\Z)", script, re.S):
            answer = run.session.run(commands, "model.tcl")
            if quoted:
                pairs.append((quoted, answer))
        if printed:
            pairs.append((printed.rstrip(), (run.out[out:] + run.err[err:]).rstrip()))
    return [quoted for quoted, _ in pairs], [true for _, true in pairs]


@pytest.mark.parametrize(
    ("page", "count", "messages"),
    [
        ("tutorial.md", 15, ["Saved the picture as model-model.png"]),
        ("buckling.md", 2, []),
        ("dynamics.md", 2, []),
        ("earthquakes.md", 1, []),
        ("explain.md", 1, []),
        ("load-cases.md", 4, []),
        ("members.md", 1, []),
        ("nonlinear-elements.md", 2, []),
        ("parameters.md", 2, []),
        ("results.md", 2, []),
        ("second-order.md", 1, []),
        ("shapes.md", 1, []),
        ("units.md", 2, []),
    ],
)
def test_a_page_gives_the_results_that_it_quotes(run, page, count, messages):
    Path("record.AT2").write_text("PEER\nan event\nin units of g\nNPTS= 3, DT= 0.01 SEC\n0.0 0.1 0.0\n")
    Path("station.csv").write_text("a station\nt,x,y\n0,0,0\n0.01,0,0.1\n0.02,0,0\n")
    quoted, true = follow(run, page)
    assert (quoted, len(quoted), run.err.splitlines()) == (true, count, messages)


def test_the_page_on_nonlinear_statics_gives_its_curve_and_its_failed_step(run):
    quoted, true = follow(run, "nonlinear.md")
    assert (quoted, run.err.rstrip()) == (true, quoted[1])


def test_the_page_on_errors_gives_its_error(run):
    assert run.error(*blocks("docs/mistakes.md", "tcl")) == blocks("docs/mistakes.md", "")[0].rstrip()


def test_the_tutorials_python_runs_and_passes_its_own_check():
    scope = {}
    exec(blocks("docs/tutorial.md", "python")[0], scope)
    assert scope["tip"] == pytest.approx(-10 * 3**3 / (3 * 900))


def test_the_tutorials_shell_commands_work(tmp_path):
    for line in blocks("docs/tutorial.md", "sh")[0].splitlines():
        out = python(tmp_path, "-m", "interpreter", *line.split()[1:])
    assert "3 of 3 runs ok" in out
    assert "Reactions" in (tmp_path / "combinations.html").read_text(encoding="utf-8")


def test_the_readmes_model_gives_the_readmes_table_and_picture(run):
    run(*blocks("README.md", "tcl"))
    assert blocks("README.md", "")[0].split() == run.out.split()
    drawn, shown = (
        re.findall(r">([^<>]+)</text>", Path(file).read_text("utf-8"))
        for file in ("frame.svg", ROOT / "docs/frame.svg")
    )
    assert drawn == shown and "−40" in drawn
    assert run("nodeDisp 3 2") == pytest.approx(-10 * (4**3 / 3 + 4**2 * 3) / 16000 - 10 * 3 / 2e6)


def test_the_page_on_second_order_gives_the_secant_formulas_moment(run):
    script, quoted = blocks("docs/second-order.md", "tcl")[0].split(";#")
    assert (
        run(script) == float(quoted) == pytest.approx(1000 / 49.348 * (1 / math.cos(5 * 0.049348**0.5) - 1), abs=5e-4)
    )


def test_the_tables_of_what_is_supported_are_current():
    page = (ROOT / "docs/porting.md").read_text(encoding="utf-8")
    assert "PM4Sand" in page and "runFORMAnalysis" in page
    assert with_tables(page) == page


def test_the_page_of_differences_is_current():
    assert (ROOT / "docs/differences.md").read_text(encoding="utf-8") == differences.page()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_to_a_file_and_its_heading(page):
    links = re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8"))
    targets = [(page.parent / name if name else page, anchor) for name, anchor in links]
    assert [file for file, _ in targets if not file.exists()] == []
    assert [(file.name, anchor) for file, anchor in targets if anchor and anchor not in anchors(file)] == []


def test_the_slab_of_the_page_on_shells_gives_the_result_shown_which_is_naviers(run):
    slab, layers = blocks("docs/shells.md", "tcl")
    run(slab)
    assert (run.out, run.err) == (blocks("docs/shells.md", "")[0], "")
    assert run("nodeDisp 145 3") == pytest.approx(-0.00406 * 10 * 6**4 * 12 * 0.91 / (30e6 * 0.15**3), rel=2e-3)
    run(layers)
    assert run.err == ""
