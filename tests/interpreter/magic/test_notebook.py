"""Cells on a real kernel."""

import base64
import html
import os
import re
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from jupyter_client import KernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError

ROOT = Path(__file__).parents[3]
# A bar of stiffness 200.
BAR = "model basic -ndm 1 -ndf 1\nnode 1 0; node 2 2; fix 1 1\nelement truss 1 1 2 -E 400 -A 1\n"
STEPS = "pattern Plain 1 Linear {load 2 200}; integrator LoadControl 1; analysis Static\n"


def environment(folder):
    return os.environ | {"PYTHONPATH": str(ROOT), "IPYTHONDIR": str(folder / "ipython")}


class Output:
    """What one cell gave."""

    def __init__(self, messages):
        contents = [message["content"] for message in messages]
        self.out, self.err = ("".join(c["text"] for c in contents if c.get("name") == n) for n in ("stdout", "stderr"))
        self.shown = [m["content"]["data"] for m in messages if m["msg_type"] == "display_data"]
        self.result = next((m["content"]["data"] for m in messages if m["msg_type"] == "execute_result"), {})
        self.error = "\n".join(line for content in contents for line in content.get("traceback", []))
        self.count = next(c["execution_count"] for c in contents if "code" in c)


class Kernel:
    def __init__(self, folder):
        self.folder, self.manager = folder, KernelManager()
        self.manager.start_kernel(cwd=folder, env=environment(folder), stderr=subprocess.DEVNULL)
        self.client = self.manager.client()
        self.client.start_channels()
        self.client.wait_for_ready(120)

    def python(self, code, identity=None, interrupt_at=None):
        """JupyterLab sends each cell's identity, as this does."""
        content = {"code": code, "silent": False, "store_history": True, "stop_on_error": False}
        request = self.client.session.msg("execute_request", content, metadata={"cellId": identity})
        self.client.shell_channel.send(request)
        messages = []
        while not messages or messages[-1]["content"].get("execution_state") != "idle":
            message = self.client.get_iopub_msg(timeout=120)
            if message["parent_header"].get("msg_id") == request["header"]["msg_id"]:
                messages.append(message)
                if interrupt_at and interrupt_at in message["content"].get("text", ""):
                    self.manager.interrupt_kernel()
        return Output(messages)

    def tcl(self, text, identity=None, **options):
        return self.python(f"%%kingpost\n{text}", identity, **options)

    def number(self, query):
        return float(self.python(f"%kingpost {query}").result["text/plain"])


@pytest.fixture(scope="module")
def started(tmp_path_factory):
    kernel = Kernel(tmp_path_factory.mktemp("notebook"))
    yield kernel
    kernel.client.stop_channels()
    kernel.manager.shutdown_kernel(now=True)


@pytest.fixture
def kernel(started):
    assert not started.python("%reload_ext kingpost").error
    return started


def test_the_example_runs_and_shows_tables_pictures_and_mathematics(tmp_path):
    notebook = nbformat.read(ROOT / "examples/propped_cantilever.ipynb", 4)
    NotebookClient(notebook, timeout=300).execute(cwd=tmp_path, env=environment(tmp_path))
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]

    def of_kind(kind):
        return [output.data[kind] for output in outputs if kind in output.get("data", {})]

    assert "<td>22.5</td>" in of_kind("text/html")[0]
    assert [base64.b64decode(picture)[:4] for picture in of_kind("image/png")] == [b"\x89PNG"]
    element, _, loads = of_kind("text/markdown")
    assert "8888.89 & 13333.3" in element  # 12EI/L³ and 6EI/L²
    assert r"\begin{aligned}" in loads
    sag = 1000 * 10 * 6**4 / (192 * 200e6 * 1e-4)
    printed = "".join(output.text for output in outputs if output.output_type == "stream")
    assert printed.splitlines() == [
        "The roller carries 22.50 kN, and the textbook gives 22.50 kN.",
        f"The middle of the beam moves -{sag:.3f} mm.",
    ]


def test_an_error_stops_run_all(tmp_path):
    texts = "%load_ext kingpost", "%%kingpost\nnod 1 0", "print('on')"
    notebook = nbformat.v4.new_notebook(cells=[*map(nbformat.v4.new_code_cell, texts)])
    with pytest.raises(CellExecutionError, match="Did you mean node"):
        NotebookClient(notebook, timeout=300).execute(cwd=tmp_path, env=environment(tmp_path))
    assert notebook.cells[2].outputs == []


def test_an_error_has_the_cells_line_and_no_traceback(kernel):
    defined = kernel.tcl(BAR + "proc tie {} {element truss 2 1 7 -E 1 -A 1}")
    failed = kernel.tcl("set a 1\ntie")
    first, excerpt, _, remedy, call = failed.error.splitlines()
    assert first.startswith(f"<cell {defined.count}>:5:") and "node 7" in first and "5 | proc tie" in excerpt
    assert "The nodes so far are 1 and 2" in remedy and call.endswith(f"<cell {failed.count}>:3")
    assert kernel.number("set a") == 1


def test_exit_ends_only_the_cell(kernel):
    assert not kernel.tcl("set a 1; exit; set a 2").error
    assert kernel.tcl("exit 3").error.endswith("the script left with exit 3")
    assert kernel.number("set a") == 1


def test_a_whole_script_shows_its_results_and_a_last_query_its_answer(kernel):
    whole = kernel.tcl(BAR + "load 2 50; analyze")
    assert "<td>0.25</td>" in whole.shown[0]["text/html"] and not whole.result
    assert kernel.tcl("nodeDisp 2 1").result["text/plain"] == "0.25"
    assert not kernel.tcl("nodeDisp 2 1;").result


def test_python_and_tcl_share_the_session_but_not_their_variables(kernel):
    kernel.tcl(BAR + "set x 3")
    code = (
        "x = 9\ns = %kingpost\ns['P'] = 100\ny = %kingpost load 2 $P; analyze; expr {$x}\nprint(y, s.displacements(2))"
    )
    assert kernel.python(code).out == "3 [0.5]\n"


def test_a_cell_that_runs_again_does_not_add_its_loads_or_steps_twice(kernel):
    for text, identity in [(BAR, "bar"), (STEPS, "loads"), ("analyze 2", "steps"), ("analyze 3", "steps")]:
        done = kernel.tcl(text, identity)
        assert (done.error, done.err) == ("", "")
    assert kernel.number("nodeDisp 2 1") == pytest.approx(3)
    assert f"later changes by <cell {done.count}>" in kernel.tcl(STEPS.replace("200", "100"), "loads").err
    kernel.tcl("analyze 3", "steps")
    kernel.tcl("analyze 3", "more steps")
    assert kernel.number("nodeDisp 2 1") == pytest.approx(3)


def test_a_cell_that_only_looks_takes_nothing_back(kernel):
    for text, identity in [(BAR + STEPS, "bar"), ("getTime", "look"), ("analyze 2", "steps"), ("getTime", "look")]:
        done = kernel.tcl(text, identity)
    assert done.result["text/plain"] == "2.0"


def test_a_second_stage_runs_again_from_the_yielded_state(kernel):
    bar = BAR.replace(
        "element truss 1 1 2 -E 400 -A 1", "uniaxialMaterial Steel01 1 100 400 0.1; element truss 1 1 2 1 1"
    )
    kernel.tcl(bar + STEPS + "recorder Node -file u.out -node 2 -dof 1 disp; analyze 1", "push")
    for step in (-0.25, -0.5):
        done = kernel.tcl(f"algorithm Newton -initial; integrator LoadControl {step}; analyze 1", "unload")
        assert kernel.number("nodeDisp 2 1") == pytest.approx(100 / 200 + 100 / 20 + step)
    assert 'earlier run are still in "u.out"' in done.err


def test_a_cell_that_wipes_runs_again_with_nothing_to_say(kernel):
    recorded = BAR + STEPS + "recorder Node -file v.out -node 2 -dof 1 disp; analyze 1"
    for text, identity in [(recorded, "a"), (f"wipe; {recorded}", "b"), ("analyze 1", "c"), (f"wipe; {recorded}", "b")]:
        assert kernel.tcl(text, identity).err == ""
    assert (kernel.folder / "v.out").read_text().split() == ["1"]


def test_a_failed_cell_can_be_mended_and_run_again(kernel):
    kernel.tcl(BAR, "bar")
    assert kernel.tcl("load 2 50; node 3 4; fix 3 1; analyse", "more").error
    assert not kernel.tcl("load 2 50; node 3 4; fix 3 1; analyze", "more").error
    assert kernel.number("nodeDisp 2 1") == pytest.approx(0.25)


def test_a_models_cell_can_run_again_without_an_identity(kernel):
    for text in ["units kN m\n" + BAR] * 2 + [BAR.replace("400", "100")]:
        done = kernel.tcl(text + "load 2 50; analyze")
        assert not done.error
    assert "starts a new model" in done.err and kernel.number("nodeDisp 2 1") == pytest.approx(1)
    kernel.tcl("model basic -ndm 1 -ndf 2; node 3 5")
    assert kernel.number("llength [getNodeTags]") == 3


def test_warnings_appear_each_time_that_their_cell_runs(kernel):
    for _ in range(2):
        done = kernel.tcl(BAR + "load 2 5 6", "bar")
        assert f"<cell {done.count}>:5: warning: load has 2 values" in done.err and ":5: note: " in done.err
        code = "from kingpost import ops\nops.wipe(); ops.model('basic', '-ndm', 1); ops.node(1, 0); ops.mass(1, -1)"
        assert "negative mass" in kernel.python(code).err


@pytest.mark.skipif(sys.platform == "win32", reason="a kernel is interrupted there through an event, at its leisure")
@pytest.mark.parametrize("work", ["analyze 2000000000", "while 1 {analyze 1}"])
def test_an_interrupt_keeps_whole_steps_and_the_session_goes_on(kernel, work):
    kernel.tcl(BAR + STEPS + "analyze 600")
    stopped = kernel.tcl(f"puts started; {work}", interrupt_at="started")
    assert stopped.error.startswith("Interrupted.") and "\n" not in stopped.error
    time = kernel.number("getTime")
    assert kernel.number("nodeDisp 2 1") == pytest.approx(time, rel=1e-9)
    assert kernel.number("analyze 2; nodeDisp 2 1") == pytest.approx(time + 2, rel=1e-9)


def test_a_users_text_stays_text(kernel):
    name = r"<b>$x$*y*\(z\)`"
    kernel.tcl(BAR + f"loadCase {{{name}}} {{load 2 5}}; analyze -case {{{name}}}")
    table, *_, working = kernel.tcl(f"show reactions; explain loads -case {{{name}}}").shown
    assert html.escape(name) in table["text/html"] and "mathjax_ignore" in table["text/html"]
    sentence = re.sub(r"</?span.*?>", "", working["text/markdown"].splitlines()[0])
    assert not set(sentence) & set("<>$*\\`") and name in html.unescape(sentence)


def test_a_session_gives_its_working_typeset_and_as_text(kernel):
    kernel.python(f"from kingpost import Session\ns = Session()\ns.run({BAR!r})")
    for working in kernel.python("s.explain('assembly')").result, *kernel.python("s.run('explain assembly')").shown:
        assert "200 & -200" in working["text/markdown"] and "Step 3. Assembly" in working["text/plain"]


def test_files_follow_the_notebooks_working_directory(kernel):
    (kernel.folder / "sub").mkdir()
    kernel.python("%cd -q sub\n%kingpost close [open here.txt w]\n%cd -q ..")
    assert (kernel.folder / "sub/here.txt").exists()


def test_the_cells_of_the_manual_run(kernel):
    page = (ROOT / "docs/notebooks.md").read_text(encoding="utf-8")
    _, model, query, _ = done = [*map(kernel.python, re.findall(r"```(?:python|tcl)\n(.*?)```", page, re.S))]
    assert [each.error + each.err for each in done] == [""] * 4
    assert "image/png" in model.shown[-2] and "10., 30." in query.result["text/plain"]
