"""Files that only save time. Each is written whole or not at all, so runs that start at once can share the folder."""

from __future__ import annotations

import os
import zlib
from contextlib import suppress
from pathlib import Path


def checksum(data: bytes) -> str:
    return f"{zlib.crc32(data):08x}{zlib.adler32(data):08x}"


_CHECKSUM_LENGTH = len(checksum(b""))


def _folders() -> list[Path]:
    """The user's choice; or else beside the compiled modules, and in the user's cache if those are read-only."""
    if chosen := os.environ.get("KINGPOST_CACHE_DIR") or os.environ.get("NUMBA_CACHE_DIR"):
        return [Path(chosen, "kingpost")]
    folders = [Path(__file__).parents[1] / "interpreter" / "__pycache__"]
    home = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or os.path.expanduser("~/.cache")
    return [*folders, Path(home, "kingpost")] if os.path.isabs(home) else folders


def read_cached(name: str) -> bytes | None:
    """Nothing if the file is missing or damaged."""
    for folder in _folders():
        with suppress(OSError):
            content = (folder / name).read_bytes()
            if content[:_CHECKSUM_LENGTH] == checksum(content[_CHECKSUM_LENGTH:]).encode():
                return content[_CHECKSUM_LENGTH:]
    return None


def write_cached(name: str, data: bytes) -> None:
    """With nowhere to keep it, the next run makes it again."""
    for folder in _folders():
        draft = folder / f"{name}.{os.urandom(6).hex()}"
        try:
            folder.mkdir(parents=True, exist_ok=True)
            draft.write_bytes(checksum(data).encode() + data)
            draft.replace(folder / name)
        except OSError:
            with suppress(OSError):
                draft.unlink()
        else:
            return
