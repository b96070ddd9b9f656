import inspect
import subprocess
import sys

from interpreter.commands import all_commands


def test_a_search_for_a_commands_full_name_finds_its_declaration():
    forms = [form for command in all_commands().values() for form in command.all_forms()]
    homes = {(form.name, form.home) for form in forms if form.home.startswith("interpreter.")}
    assert ("recorder EnvelopeNode", "interpreter.commands.output.recorders") in homes
    assert [(name, home) for name, home in homes if f'"{name}"' not in inspect.getsource(sys.modules[home])] == []


def test_a_fresh_process_finds_types_that_share_a_function(tmp_path):
    script = """model basic -ndm 2; node 1 0 0; node 2 1 0; uniaxialMaterial Elastic 1 1; section Elastic 1 1 1 1
        geomTransf Linear 1; element corotTruss 1 1 2 1 1; element dispBeamColumn 2 1 2 3 1 1
        element forceBeamColumn 3 1 2 1 Lobatto 1 3; puts [getEleClassTags]"""
    (tmp_path / "model.tcl").write_text(script)
    done = subprocess.run([sys.executable, "-m", "interpreter", tmp_path / "model.tcl"], capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("14 62 73\n", "")
