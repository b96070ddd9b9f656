import io
import os
import re
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import matplotlib as mpl
import pytest

from interpreter import Session
from interpreter.check import check
from interpreter.repl.workspace import Workspace

ROOT = Path(__file__).parents[4]
BEAM = """
model beam; node 1 0; node 2 8; fix 1 1 0; fix 2 1 0; element beam 1 1 2 -E 2e8 -I 1e-4
eleLoad -ele 1 -type -beamUniform -10; analyze
"""


@pytest.fixture(autouse=True)
def no_display(monkeypatch):
    for name in ("DISPLAY", "WAYLAND_DISPLAY"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("SSH_CONNECTION", "yes")


def files():
    return sorted(path.name for path in Path().iterdir())


def words_in(name):
    return [text.text for text in ElementTree.parse(name).iter("{http://www.w3.org/2000/svg}text")]


@pytest.mark.parametrize("name, start", [("m.png", b"\x89PNG"), ("m.SVG", b"<?xml"), ("m.pdf", b"%PDF")])
def test_the_name_of_a_file_chooses_its_format(run, name, start):
    run(BEAM, f"plot moment -file {name}")
    assert Path(name).read_bytes().startswith(start)
    assert (files(), run.out, run.err) == ([name], "", "")


def test_a_users_text_stays_text_whatever_their_matplotlibrc_says(run):
    with mpl.rc_context({"text.usetex": True, "svg.fonttype": "path"}):
        run(BEAM, r"plot moment -file m.svg -title {$\frac_^$ <b> & 梁}")
        assert mpl.rcParams["text.usetex"]
    assert {r"$\frac_^$ <b> & 梁", "80"} <= set(words_in("m.svg"))


def test_a_script_saves_a_file_and_names_it_but_replaces_only_its_own(run):
    Path("model-shear.png").write_text("mine")
    assert run(BEAM, "list [plot moment] [plot moment] [plot shear]") == [
        "model-moment.png",
        "model-moment-2.png",
        "model-shear-2.png",
    ]
    assert "Saved the picture as model-moment.png" in run.err
    with Session(io.StringIO(), io.StringIO()) as later:
        assert later.run(f"{BEAM}; plot moment", "model.tcl") == "model-moment.png"
    assert Path("model-shear.png").read_text() == "mine"


def test_the_hook_takes_the_picture(run):
    taken = []
    run.session.context.on_figure = taken.append
    run(BEAM, "plot; plot shear -file v.svg")
    assert [figure.get_suptitle() for figure in taken] == ["Deformed shape", "Shear force V"]
    assert (files(), run.err) == (["v.svg"], "")


def test_the_prompt_draws_in_the_terminal(run):
    run.session.context.has_prompt = True
    Workspace(run.session).run(f"{BEAM}; plot moment")
    title, *rows, caption = run.out[run.out.index("Bending") :].splitlines()
    assert title == "Bending moment M" and "tension side" in caption
    assert "80" in rows[-1] and 35 < rows[-1].index("80") < 45
    assert len(re.findall("[\u2801-\u28ff]", run.out)) > 100 and max(map(len, rows)) <= 80
    assert files() == []


def test_a_terminal_without_unicode_gets_ascii(run):
    raw = io.BytesIO()
    with Session(io.TextIOWrapper(raw, "ascii", write_through=True), io.StringIO()) as session:
        session.context.has_prompt = True
        session.run(f"{BEAM}; plot shear")
        assert b"-40" in raw.getvalue() and b"...." in raw.getvalue()


def test_a_script_keeps_its_own_plot(run):
    assert run(BEAM, "proc plot {a b} {expr {$a + $b}}; plot 1 2") == 3


def test_check_reads_the_words_and_writes_no_picture(run):
    assert check("m.tcl", text=f"{BEAM}; plot moment; plot curve 1 2 -file c.png").count("error") == 0
    assert check("m.tcl", text=f"{BEAM}; plot moment -scael 2").count("error") == 1
    assert files() == []


def test_a_picture_of_an_edited_model_says_so(run, plot):
    assert "OUT OF DATE" in plot(BEAM, "load 1 0 5", "moment").caption
    assert "out of date" in run.err


@pytest.mark.parametrize(
    "command, message",
    [
        ("plot momnet", 'no subject "momnet"'),
        ("plot moment -file m.jpg", ".png, .svg or .pdf"),
        ("plot moment -file nowhere/m.png", "cannot write"),
        ("plot moment -case snow", 'no load case or combination "snow"'),
        ("plot deformed -scale 0", "a factor other than 0"),
        ("plot model -view sideways", "a plane such as xz"),
        ("plot curve 2 3", "no degree of freedom 3"),
        ("plot section 1", "section 1 does not exist"),
        ("plot stress", "plot moment"),
        ("plot envelope", "no load cases"),
        ("reset; plot moment", "Run `analyze` first"),
        ("wipe; plot", "no model to plot"),
    ],
)
def test_a_mistake_is_named_and_leaves_no_file(run, command, message):
    assert message in run.error(BEAM, command)
    assert files() == []


def test_a_file_is_made_without_pyplot(run):
    code = f"import sys, interpreter; interpreter.Session().run({BEAM + 'plot moment'!r})"
    code += "; print('matplotlib.pyplot' in sys.modules)"
    environment = {**os.environ, "PYTHONPATH": str(ROOT)}
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, env=environment)
    assert (done.stdout, files()) == ("False\n", ["plot-moment.png"])


def test_the_manuals_scripts_draw_the_manuals_pictures(run):
    page = (ROOT / "docs/plots.md").read_text(encoding="utf-8")
    for script in re.findall(r"^```tcl\n(.*?)^```", page, re.S | re.M):
        run("wipe", script)
    shown = re.findall(r"!\[.*?\]\((.*?)\)", page)
    assert sorted(shown) == files() and run.err == ""
    for name in shown:
        assert sorted(words_in(name)) == sorted(words_in(ROOT / "docs" / name))
