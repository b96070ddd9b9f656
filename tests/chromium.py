"""Finds a browser for the tests of the report. Run as a program, it installs one if there is none."""

import os
import platform
import shutil
import subprocess
import sys

SETTING = "KINGPOST_CHROMIUM"
PROGRAMS = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome", "microsoft-edge")
PLACES = (
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
    r"C:\Program Files (x86)\Microsoft\Edge\Application\msedge.exe",
)
# Without these, the browser calls its maker at each start.
FLAGS = (
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
)
MISSING = (
    f"The report's browser tests cannot run: no Chromium or Chrome was found. Install one, or set {SETTING} to its "
    "program. `python3 run.py test` tries to install one."
)


def find():
    """The program that the setting names; without the setting, one on the path, in a usual place, or Playwright's."""
    if named := os.environ.get(SETTING):
        return shutil.which(named)
    return next(filter(None, map(shutil.which, PROGRAMS + PLACES)), None) or playwrights_own()


def playwrights_own():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        return shutil.which(playwright.chromium.executable_path)


def installers():
    """Each is some commands to run in turn. Debian's package is first, since it brings its libraries along."""
    has_apt = hasattr(os, "geteuid") and os.geteuid() == 0 and bool(shutil.which("apt-get"))
    # Ubuntu's package of that name only points to a snap.
    if has_apt and platform.freedesktop_os_release()["ID"] == "debian":
        yield [["apt-get", "update", "-qq"], ["apt-get", "install", "-qq", "-y", "--no-install-recommends", "chromium"]]
    yield [[sys.executable, "-m", "playwright", "install", *["--with-deps"] * has_apt, "chromium"]]


def main():
    for commands in () if os.environ.get(SETTING) else installers():
        if find():
            break
        print(f"Installing a browser for the tests: {' '.join(commands[-1])}", file=sys.stderr, flush=True)
        for command in commands:
            subprocess.call(command, stdin=subprocess.DEVNULL, env=os.environ | {"DEBIAN_FRONTEND": "noninteractive"})
    return 0 if find() else MISSING


if __name__ == "__main__":
    sys.exit(main())
