"""What the tests do differently on Windows, and the reasons for which they skip there."""

import ctypes
import os
import signal
import subprocess
import sys

import pytest

WINDOWS = sys.platform == "win32"
WINE = WINDOWS and hasattr(ctypes.cdll.ntdll, "wine_get_version")
# For Popen: the program is as if at a terminal of its own, so that `press_ctrl_c` reaches no other.
OWN_TERMINAL = {"creationflags": subprocess.CREATE_NO_WINDOW} if WINDOWS else {"start_new_session": True}
_CTRL_C_AT_A_CONSOLE = """
import ctypes, sys
windows = ctypes.windll.kernel32
windows.FreeConsole()
assert windows.AttachConsole(int(sys.argv[1]))
windows.SetConsoleCtrlHandler(None, True)
assert windows.GenerateConsoleCtrlEvent(0, 0)
"""

needs_posix_terminal = pytest.mark.skipif(WINDOWS, reason="needs a POSIX terminal")
needs_posix_signals = pytest.mark.skipif(WINDOWS, reason="Windows cannot send SIGTERM or SIGHUP")
needs_permissions = pytest.mark.skipif(WINDOWS, reason="Windows' files have no POSIX owners and modes")
needs_links = pytest.mark.skipif(WINDOWS, reason="links need a privilege on Windows")
needs_full_disk = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux' ways to imitate a full disk")
stalls_under_wine = pytest.mark.skipif(WINE, reason="it stalls under Wine 8, and the cause has not been found")


def press_ctrl_c(process):
    """As a terminal does, it signals the program and all that the program has started."""
    if WINDOWS:
        subprocess.run([sys.executable, "-c", _CTRL_C_AT_A_CONSOLE, str(process.pid)], check=True)
    else:
        os.killpg(process.pid, signal.SIGINT)
