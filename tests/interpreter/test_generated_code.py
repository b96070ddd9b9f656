import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]
SCRIPT = """node 1 0 0; node 2 3 0; fix 1 1 1 1; element frame 1 1 2 -E 900 -A 1 -I 1; load 2 0 -10 0; analyze
puts [format %.6f [nodeDisp 2 2]]; puts [regexp {private(\\d+)} private42]; puts [string match *private* a]"""


def test_a_later_start_gives_the_same_from_what_was_kept_which_holds_nothing_of_the_script(tmp_path):
    (tmp_path / "m.tcl").write_text(SCRIPT)
    environment = os.environ | {"KINGPOST_CACHE_DIR": str(tmp_path), "PYTHONPATH": str(ROOT)}

    def start():
        command = [sys.executable, "-m", "interpreter", "m.tcl"]
        return subprocess.check_output(command, cwd=tmp_path, env=environment, text=True).split()

    assert start() == start() == ["-0.100000", "1", "0"]  # P L³ / 3 E I
    [file] = tmp_path.glob("kingpost/generated_*")
    kept = file.read_bytes()
    assert b"def __init__" in kept and b"private" not in kept
    start()
    assert file.read_bytes() == kept
    file.write_bytes(kept[:-9])
    assert start() == ["-0.100000", "1", "0"]
