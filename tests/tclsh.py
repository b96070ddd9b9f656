"""Finds a real Tcl 8.6 for the tests that compare with it. Run as a program, it installs one if it can."""

import os
import shutil
import subprocess
import sys

MISSING = "No tclsh of version 8.6 was found. Install one: `python3 run.py test` does so as root with apt-get."


def find():
    for program in filter(None, map(shutil.which, ("tclsh8.6", "tclsh86", "tclsh"))):
        if subprocess.run([program], input=b"puts [info tclversion]\n", capture_output=True).stdout.strip() == b"8.6":
            return program
    return None


def main():
    if not find() and hasattr(os, "geteuid") and os.geteuid() == 0 and shutil.which("apt-get"):
        print("Installing tclsh for the tests: apt-get install tcl8.6", file=sys.stderr, flush=True)
        for words in (["update", "-qq"], ["install", "-qq", "-y", "--no-install-recommends", "tcl8.6"]):
            environment = os.environ | {"DEBIAN_FRONTEND": "noninteractive"}
            subprocess.call(["apt-get", *words], stdin=subprocess.DEVNULL, env=environment)
    return 0 if find() else MISSING


if __name__ == "__main__":
    sys.exit(main())
