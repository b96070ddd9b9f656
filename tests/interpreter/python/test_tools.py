import csv
import json

import pytest

WORKS_ON_FILES = """
    import glob, os, shutil
    from pathlib import Path
    import numpy as np
    from parts import units
    os.chdir(os.path.dirname(os.path.abspath(__file__)))
    shutil.rmtree("out")
    os.makedirs("out/deep")
    assert os.listdir("out") == ["deep"]
    scale = sum(np.loadtxt(name) for name in glob.glob("data/*.txt")) * units.MM
    ops.recorder("Node", "-file", "out/deep/tip.out", "-node", 2, "-dof", 2, "disp")
    ops.analyze(1)
    tip = {"mm": ops.nodeDisp(2, 2) * scale}
    Path("notes.txt").write_text("new")
    np.savetxt(os.path.join(os.environ["PROJECT"], "absolute.txt"), [P])
    left_open = open("open.txt", "w")
    left_open.write("kept")
"""


@pytest.fixture
def with_files(project, monkeypatch):
    monkeypatch.setenv("PROJECT", str(project.folder))
    project.write("m.py", WORKS_ON_FILES, True)
    given = {"data/a.txt": "1", "data/b.txt": "2", "out/old.txt": "old", "notes.txt": "old"}
    for name, text in (given | {"parts/__init__.py": "", "parts/units.py": "MM = 1000"}).items():
        project.write(name, text)
    return project


def findings(project, *words):
    found = json.loads(project.kingpost("check", "--format", "json", *words).stdout)["findings"]
    return [(one["severity"], one["file"], one["line"], one["message"]) for one in found]


def rows(project):
    with open(project.folder / "t.csv", newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def test_a_check_changes_no_file_and_prints_nothing_of_the_script(with_files):
    before = with_files.files()
    done = with_files.kingpost("check", "m.py")
    assert (done.stdout, done.stderr) == ("m.py: no mistakes found\n", "")
    assert with_files.files() == before and (with_files.folder / "notes.txt").read_text() == "old"


def test_a_check_copies_only_among_its_copies_and_may_write_to_the_null_device(with_files):
    script = """
        import os, shutil
        shutil.copy2("data/a.txt", os.path.join(os.environ["PROJECT"], "notes.txt"))
        shutil.copytree("data", "more")
        assert open("notes.txt").read() + open("more/b.txt").read() == "12"
        print("hidden", file=open(os.devnull, "w"))
    """
    with_files.write("m.py", script, True)
    assert findings(with_files, "m.py") == []
    assert (with_files.folder / "notes.txt").read_text() == "old" and "more/b.txt" not in with_files.files()


def test_a_check_lists_each_mistake_and_not_what_follows_from_it(project):
    script = """
        ops.uniaxialMaterial("Steel01", 1, 50.0)
        ops.element("Truss", 2, 1, 2, 1.0, 1)
        try:
            ops.node(1, 0.0, 0.0)
        except Exception:
            pass
        ops.fix(9, 1, 1, 0)
        print(lenght)
    """
    project.write("job/m.py", script, True)
    assert [found[2] for found in findings(project, "job/m.py")] == [13, 19, 20]
    assert project.kingpost("check", "job/m.py").stderr.replace("\\", "/").startswith("job/m.py:13:1: error: ")


def test_a_check_finds_a_mechanism(project):
    project.write("m.py", 'ops.remove("sp", 1, 3)\nops.analyze(1)', True)
    [(severity, _, line, message)] = findings(project, "m.py")
    assert (severity, line) == ("error", 14) and "mechanism" in message


def test_a_check_leaves_a_loop_that_waits_for_results(project):
    project.write("m.py", "while ops.nodeDisp(2, 2) < 1:\n    ops.analyze(1)\nops.mass(9, 1.0, 1.0, 0.0)", True)
    assert [found[:3] for found in findings(project, "m.py")] == [("error", "m.py", 15)]


def test_a_check_blames_nothing_on_results_that_are_not_real(project):
    project.write("m.py", "ops.analyze(1)\nprint(P / ops.nodeDisp(2, 2))", True)
    [(severity, _, line, message)] = findings(project, "m.py")
    assert (severity, line) == ("note", 14) and message.startswith("the check ends here")


def test_each_run_of_a_sweep_has_its_own_files(with_files):
    before = with_files.files()
    done = with_files.kingpost("sweep", "m.py", "--set", "P=1,2.5", "--collect", "tip['mm']", "--csv", "t.csv")
    assert done.returncode == 0, done.stdout + done.stderr
    assert [float(row["tip['mm']"]) for row in rows(with_files)] == pytest.approx([30, 75])
    assert {name for name in with_files.files() if not name.startswith("m.sweep/")} == before | {"t.csv"}
    kept = {name: sorted(p.read_text() for p in with_files.folder.glob(f"m.sweep/**/{name}")) for name in NAMES}
    assert kept["tip.out"] == ["0.01\n", "0.025\n"] and kept["open.txt"] == ["kept"] * 2
    assert [*map(float, kept["absolute.txt"])] == [1, 2.5]


NAMES = ("tip.out", "open.txt", "absolute.txt")


def test_a_sweep_is_resumed_until_a_module_changes(with_files):
    words = "sweep", "m.py", "--set", "P=1", "--collect", "tip['mm']", "--csv", "t.csv", "--resume"
    with_files.kingpost(*words)
    assert "1 of 1 run kept" in with_files.kingpost(*words).stderr
    with_files.write("parts/units.py", "MM = 100")
    assert "0 of 1 run kept" in with_files.kingpost(*words).stderr
    assert float(rows(with_files)[0]["tip['mm']"]) == pytest.approx(3)


def test_a_setting_takes_the_place_of_a_default_and_of_nothing_else(project):
    script = """
        import sys
        a, b = 1.0, 2
        name: str = "x"
        g = 9.0
        g *= 2
        late = 1
        late = 5
        def shadow(a=0):
            own = 1
            return a + own
        if __name__ == "__main__":
            inner = 1
        seen = repr((a, b, name, g, late, inner, given, shadow()))
    """
    project.write("m.py", script)
    settings = "a=3", "name=07", "g=4", "late=2", "inner=8", "given={[1, 2]}", "own=6"
    done = project.kingpost("sweep", "m.py", "--set", *settings, "--collect", "seen", "--csv", "t.csv")
    assert rows(project)[0]["seen"] == "(3.0, 2, '07', 8.0, 5, 8, [1, 2], 1)"
    assert "another value before it reads" in done.stderr and "The own in shadow is its own" in done.stderr


def test_a_run_that_fails_gives_its_line(project):
    project.write("m.py", "ops.analyze(1)\nk = P / ops.nodeDisp(2, 2)", True)
    project.kingpost("sweep", "m.py", "--set", "P=0,2", "--collect", "k", "--csv", "t.csv")
    failed, done = rows(project)
    assert "m.py:14: ZeroDivisionError" in " ".join(failed.values()) and float(done["k"]) == pytest.approx(100)


def test_a_report_has_the_script_its_output_and_its_figures(project):
    script = """
        import os, helper, matplotlib.pyplot as plt
        ops.analyze(1)
        print("<b>tip</b>", round(ops.nodeDisp(2, 2), 6))
        plt.plot([0, 1]); plt.show()
        plt.plot([1, 0])
        os.chdir("..")
        ops.mass(9, 1.0, 1.0, 0.0)
    """
    project.write("m.py", script, True)
    project.write("helper.py", "# a helper's comment")
    done = project.kingpost("report", "m.py")
    page = (project.folder / "m.html").read_text(encoding="utf-8")
    assert done.returncode == 1 and done.stdout == "<b>tip</b> 0.1\n"
    parts = "&lt;b&gt;tip&lt;/b&gt; 0.1", "m.py:16: plt.plot", "m.py:19:", "s comment", "Reactions", "elasticBeamColumn"
    assert [part for part in parts if part not in page] == []


def test_another_program_finds_the_content_of_the_files_that_the_script_has_listed(project):
    script = """
        import glob, subprocess, sys
        n = 1
        program = "import sys; print(open(sys.argv[1]).read())"
        seen = n * float(subprocess.check_output([sys.executable, "-c", program, *glob.glob("*.txt")]))
    """
    project.write("m.py", script)
    project.write("a.txt", "2.5")
    project.kingpost("sweep", "m.py", "--set", "n=2", "--collect", "seen", "--csv", "t.csv")
    assert float(rows(project)[0]["seen"]) == 5


def test_a_check_leaves_an_endless_loop(project):
    project.write("m.py", "import os\nwhile True:\n    pass")
    [(severity, _, line, message)] = findings(project, "m.py")
    assert (severity, line) == ("warning", 2) and "Can it end?" in message
