"""Finds a real Tcl 8.6 and tcllib for the tests that compare with them. Run as a program, it installs what it can."""

import os
import shutil
import subprocess
import sys

MISSING = "No tclsh of version 8.6 was found. Install one: `python3 run.py test` does so as root with apt-get."
MISSING_TCLLIB = "tcllib was not found. Install it: `python3 run.py test` does so as root with apt-get."


def answer(program, script):
    """The result of a line, or nothing if that fails."""
    with subprocess.Popen([program], stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0) as process:
        process.stdin.write(f"puts [expr {{[catch {{{script}}} result] ? {{}} : $result}}]; flush stdout\n".encode())
        line = process.stdout.readline()
        process.kill()  # under Wine it can miss the end of its input
    return line.decode(errors="replace").strip()


def find():
    for program in filter(None, map(shutil.which, ("tclsh8.6", "tclsh86", "tclsh"))):
        if answer(program, "info tclversion") == "8.6":
            return program
    return None


def has_tcllib(program):
    return bool(answer(program, "package require math::statistics"))


def what_is_missing():
    program = find()
    return MISSING if not program else None if has_tcllib(program) else MISSING_TCLLIB


def main():
    if what_is_missing() and hasattr(os, "geteuid") and os.geteuid() == 0 and shutil.which("apt-get"):
        print("Installing tclsh and tcllib for the tests: apt-get install tcl8.6 tcllib", file=sys.stderr, flush=True)
        for words in (["update", "-qq"], ["install", "-qq", "-y", "--no-install-recommends", "tcl8.6", "tcllib"]):
            environment = os.environ | {"DEBIAN_FRONTEND": "noninteractive"}
            subprocess.call(["apt-get", *words], stdin=subprocess.DEVNULL, env=environment)
    return what_is_missing()


if __name__ == "__main__":
    sys.exit(main())
