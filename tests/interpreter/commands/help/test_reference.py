import re
from pathlib import Path

import pytest

from dsl.errors import ScriptExit
from interpreter.commands import all_commands
from interpreter.commands.help.reference import pages

PLANE = """
model basic -ndm 2 -ndf 3
node 1 0 0; node 2 0 3; node 3 4 3
fix 1 1 1 1
geomTransf Linear 1
section Elastic 1 200e6 0.01 8e-5 80e6 0.8
set member {-E 200e6 -A 0.01 -I 8e-5}
set tip {3 0 -10 0}
"""
SPACE = """
model basic -ndm 3 -ndf 6
node 1 0 0 0; node 2 0 3 0; node 3 4 3 0
fix 1 1 1 1 1 1 1
geomTransf Linear 1 0 0 1
section Elastic 1 200e6 0.01 8e-5 4e-5 80e6 1e-5 0.8 0.8
set member {-E 200e6 -G 80e6 -A 0.01 -J 1e-5 -Iy 4e-5 -Iz 8e-5}
set tip {3 0 -10 0 0 0 0}
"""
ANALYSED = """
element frame 1 1 2 {*}$member -alpha 1.2e-5 -depth 0.3 -mass 0.08 -Mp 150
element frame 2 2 3 {*}$member -alpha 1.2e-5 -depth 0.3 -mass 0.08 -Mp 150
uniaxialMaterial Elastic 1 200e6
uniaxialMaterial Elastic 2 30e6
nDMaterial ElasticIsotropic 1 30e6 0.2
timeSeries Linear 1
pattern Plain 1 1 {load {*}$tip}
loadCase dead {load {*}$tip}
analyze
"""
FORMS = [
    form for name, command in sorted(all_commands().items()) if name == command.name for form in command.all_forms()
]


def test_the_reference_is_current():
    docs = Path(__file__).parents[4] / "docs"
    files = [docs / "reference.md", *docs.glob("reference/*")]
    is_current = {file.relative_to(docs).as_posix(): file.read_text(encoding="utf-8") for file in files} == pages()
    assert is_current, "Run: python -m interpreter.commands.help.reference"


def test_every_link_to_an_entry_leads_to_one_heading():
    texts = pages()
    anchors = {
        path: [re.sub(r"[^\w-]", "", title.lower().replace(" ", "-")) for title in re.findall(r"(?m)^#+ (.*)", text)]
        for path, text in texts.items()
    }
    links = [
        (page or path, to) for path, text in texts.items() for page, to in re.findall(r"\]\(([^)#]*)#(.*?)\)", text)
    ]
    assert ("reference/analysis.md", "analyze") in links and ("reference/elements.md", "element-truss") in links
    assert [(page, to) for page, to in links if anchors[page].count(to) != 1] == []


def test_every_usage_names_its_arguments():
    stand_in = "words|more|others|options|numbers|constants|counts|ignored|what|parts|pairs|rest|args|arguments|values"
    vague = re.compile(rf" (?:{stand_in}) \.\.\.|(?<= )(\w+) \1\b")
    assert [form.usage for form in FORMS if vague.search(form.usage)] == [], "Give each declaration a `shown`"


@pytest.mark.parametrize("form", FORMS, ids=lambda form: form.name)
def test_the_example_runs_without_a_warning(run, form):
    assert form.summary and form.name.split()[0] in form.example
    run(SPACE if form.dimensions == (3,) else PLANE, ANALYSED)
    if form.name in ("undo", "save"):
        assert "at the prompt" in run.error(form.example)
    elif form.name == "recv":
        assert "mpiexec" in run.error(form.example)
    elif form.name == "quit":
        with pytest.raises(ScriptExit):
            run(form.example)
    else:
        run(form.example)
    assert ("warning" in run.err) == form.summary.startswith("Return 0 with a warning")
