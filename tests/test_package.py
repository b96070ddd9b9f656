import subprocess
import sys
import zipfile
from pathlib import Path

ROOT = Path(__file__).parent.parent


def test_the_wheel_runs_a_model_outside_the_checkout(tmp_path):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    script = """
        node 1 0 0; node 2 3 0; fix 1 1 1 1
        element frame 1 1 2 -E 900 -A 1 -I 1
        load 2 0 [expr -2*5] 0; analyze; puts [format %.6f [nodeDisp 2 2]]
    """
    program = (
        "import sys; sys.path.insert(0, 'site'); import dsl, interpreter.cli as cli\n"
        "assert 'site' in dsl.__file__ and 'site' in cli.__file__; sys.exit(cli.main([]))"
    )
    done = subprocess.run([sys.executable, "-c", program], cwd=tmp_path, input=script, capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("-0.100000\n", "")  # P L³ / 3 E I
