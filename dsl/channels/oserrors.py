"""The operating system's errors, in Tcl's words."""

from __future__ import annotations

import errno
import os
from collections.abc import Iterator
from contextlib import contextmanager

from dsl.errors import TclError

# Where Tcl's wording is not the C library's, or the C libraries disagree.
_CAUSES = {
    errno.EBADF: "bad file number",
    errno.EBUSY: "file busy",
    errno.EEXIST: "file already exists",
    errno.EIO: "I/O error",
    errno.EISDIR: "illegal operation on a directory",
    errno.ENAMETOOLONG: "file name too long",
    errno.EPERM: "not owner",
    errno.ESPIPE: "invalid seek",
    errno.EXDEV: "cross-domain link",
}


def system_error(number: int) -> OSError:
    return OSError(number, os.strerror(number))


def remedy_if_locked(path: str | os.PathLike[str], error: Exception) -> str:
    """Windows gives the same error for a file that a spreadsheet holds as for one that is read-only."""
    if os.name == "nt" and isinstance(error, PermissionError) and os.path.isfile(path) and os.access(path, os.W_OK):
        return "If another program has the file open, such as Excel, close it there."
    return ""


def os_error(action: str, error: Exception, hint: str = "", word: int | None = None) -> TclError:
    """An error that reads "action: cause". Python reports a name or number that it cannot pass on without an errno."""
    number = getattr(error, "errno", None) or errno.EINVAL
    cause = _CAUSES.get(number) or os.strerror(number).lower()
    message = f"{action}: {cause}" if action else cause
    return TclError(message, hint, word=word, code=["POSIX", errno.errorcode.get(number, "unknown error"), cause])


@contextmanager
def reported_as(action: str, word: int | None = None) -> Iterator[None]:
    try:
        yield
    except (OSError, ValueError, OverflowError) as error:
        raise os_error(action, error, word=word) from None
