"""Finds an MPI for the tests of several ranks. Run as a program, it installs Open MPI if it can.

Debian's MPICH would be smaller, but mpi4py's wheel does not find its library, which has an unusual name there.
"""

import os
import shutil
import subprocess
import sys

MISSING = "No mpiexec was found. Install Open MPI: `python3 run.py test` does so as root with apt-get."


def find():
    """KINGPOST_TEST_MPIEXEC names another launcher."""
    names = os.environ.get("KINGPOST_TEST_MPIEXEC", ""), "mpiexec.openmpi", "mpiexec"
    return next(filter(None, map(shutil.which, names)), None)


def main():
    if not find() and hasattr(os, "geteuid") and os.geteuid() == 0 and shutil.which("apt-get"):
        print("Installing MPI for the tests: apt-get install openmpi-bin", file=sys.stderr, flush=True)
        for words in (["update", "-qq"], ["install", "-qq", "-y", "--no-install-recommends", "openmpi-bin"]):
            environment = os.environ | {"DEBIAN_FRONTEND": "noninteractive"}
            subprocess.call(["apt-get", *words], stdin=subprocess.DEVNULL, env=environment)
    return 0 if find() else MISSING


if __name__ == "__main__":
    sys.exit(main())
