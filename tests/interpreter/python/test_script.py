import pytest


def test_a_script_runs_unchanged_with_its_arguments(project):
    project.write("m.py", "import sys\nops.analyze(1)\nprint(f'{ops.nodeDisp(2, 2):.6f}', sys.argv, __name__)", True)
    done = project.kingpost("m.py", "a", "--b")
    assert (done.stdout, done.stderr, done.returncode) == ("0.100000 ['m.py', 'a', '--b'] __main__\n", "", 0)


def test_every_name_of_openseespy_gives_kingpost_also_to_a_module_beside_the_script(project):
    project.write("job/helper.py", "from openseespy.opensees import *")
    script = """
        import helper, opensees, openseespy.opensees, openseespylinux.opensees, openseespywin, kingpost.ops
        from openseespymac import opensees as mac
        from kingpost import ops
        modules = helper, opensees, openseespy.opensees, openseespylinux.opensees, openseespywin, mac, kingpost.ops
        print(all(module.node is ops.node for module in modules), ops.__name__)
    """
    project.write("job/m.py", script)
    assert project.kingpost("job/m.py").stdout == "True interpreter.ops\n"


def test_processes_that_a_script_starts_get_kingpost_too(project):
    script = """
        import multiprocessing, subprocess, sys
        import openseespy.opensees as ops

        def name(_):
            return ops.__name__

        if __name__ == "__main__":
            with multiprocessing.get_context("spawn").Pool(1) as pool:
                print(*pool.map(name, [0]), flush=True)
            subprocess.run([sys.executable, "-c", "import openseespy.opensees as ops; print(ops.__name__)"])
    """
    project.write("m.py", script)
    assert project.kingpost("m.py").stdout == "interpreter.ops\n" * 2


def test_it_is_too_late_to_replace_an_openseespy_that_is_in_use(project):
    project.write("other/openseespy/opensees.py", "")
    program = "import sys; sys.path.insert(0, 'other'); import openseespy.opensees, kingpost"
    project.write("other/openseespy/__init__.py", "")
    assert "restart the kernel" in project.python("-c", f"{program}; kingpost.replace_openseespy()").stderr


def test_importing_kingpost_alone_replaces_nothing(project):
    program = "import sys; from kingpost import ops, Session; print([p for p in sys.path if 'stand_ins' in p])"
    assert project.python("-c", program).stdout == "[]\n"


def test_a_bad_call_names_its_line_and_its_callers_and_keeps_the_rows(project):
    script = """
        ops.recorder("EnvelopeNode", "-file", "tip.out", "-node", 2, "-dof", 2, "disp")
        ops.analyze(1)
        notes = open("notes.txt", "w")
        notes.write("kept")
        def brace(end):
            größe = 1; ops.element("Truss", 2, 1, end, 1.0, 1)
        brace(7)
    """
    project.write("m.py", script, True)
    done = project.kingpost("m.py")
    assert done.returncode == 1 and "Traceback" not in done.stderr
    assert done.stderr.startswith("m.py:18:16: ") and done.stderr.endswith("  in brace, called at m.py:19\n")
    assert (project.folder / "tip.out").read_text().split() == ["0.1"] * 3
    assert (project.folder / "notes.txt").read_text() == "kept"


@pytest.mark.parametrize(
    "line, said",
    [
        ("x = 1 + lenght", "m.py:3:9: NameError: name 'lenght' is not defined"),
        ("x = 1 + lenght", "Did you mean length?"),
        ("print 'a'", "m.py:3:1: SyntaxError: Missing parentheses"),
        ("ops.nodedisp(1)", "Did you mean nodeDisp?"),
        ("import no_such_package", "-m pip install no_such_package"),
        ("import json; json.loads('{')", "in a library's JSONDecoder.raw_decode"),
        ("raise SystemExit('no record')", "no record"),
    ],
)
def test_a_fault_in_python_reads_like_any_other(project, line, said):
    project.write("m.py", f"import openseespy.opensees as ops\nlength = 1\n{line}\n")
    done = project.kingpost("m.py")
    assert said in done.stderr and "Traceback" not in done.stderr and done.returncode == 1


def test_the_status_is_that_of_sys_exit(project):
    project.write("m.py", "import sys\nsys.exit(3)")
    assert project.kingpost("m.py").returncode == 3


def test_the_flags_act_on_a_python_script(project):
    project.write("m.py", 'ops.recorder("Node", "-file", "a.out", "-node", 2, "-dof", 2, "disp")', True)
    assert "m.py:13: warning: nothing was recorded" in project.kingpost("m.py").stderr
    assert project.kingpost("--quiet", "m.py").stderr == ""
    assert project.kingpost("--strict", "m.py").returncode == 1
    assert "Where the time went" in project.kingpost("--profile", "m.py").stderr


def test_tcl_in_a_file_named_py_is_still_tcl(project):
    project.write("m.py", "puts [expr 1 + 1]")
    assert project.kingpost("m.py").stdout == "2\n"


def test_a_script_in_an_old_encoding_is_told_so_at_its_line(project):
    (project.folder / "m.py").write_bytes(b'import os\nprint("caf\xe9")\n')
    said = project.kingpost("m.py").stderr
    assert said.startswith("m.py:2:1: SyntaxError") and "Save the file as UTF-8" in said
