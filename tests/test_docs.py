import re
from pathlib import Path

import pytest

from interpreter.commands.silence import show_if_silent
from interpreter.commands.supported import with_table

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    found = re.findall(r"^```(\w*)\n(.*?)^```", (ROOT / page).read_text(encoding="utf-8"), re.S | re.M)
    return [text for name, text in found if name == language]


def test_the_tutorial_gives_the_closed_forms_that_it_quotes(run):
    quoted = 0
    for block in blocks("docs/tutorial.md", "tcl"):
        for commands, result in re.findall(r"(.+?)(?:;# (.*?)\n|\Z)", block, re.S):
            answer = run.session.run(commands)
            if result:
                assert answer == result
                quoted += 1
    assert (quoted, run.err) == (7, "")


def test_the_tutorials_python_runs_and_passes_its_own_check():
    scope = {}
    exec(blocks("docs/tutorial.md", "python")[0], scope)
    assert scope["tip"] == pytest.approx(-10 * 3**3 / (3 * 900))


def test_the_readmes_model_prints_the_readmes_table(run):
    run(*blocks("README.md", "tcl"))
    show_if_silent(run.session.context)
    assert blocks("README.md", "")[0].split() == run.out.split("\n\n")[0].split()
    assert run("nodeDisp 3 2") == pytest.approx(-10 * (4**3 / 3 + 4**2 * 3) / 16000 - 10 * 3 / 2e6)


def test_the_table_of_what_is_supported_is_current():
    page = (ROOT / "docs/porting.md").read_text(encoding="utf-8")
    assert "elasticBeamColumn" in page.split("<!-- generated -->")[1].split("<!-- end -->")[0]
    assert with_table(page) == page


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_to_a_file(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
