"""Compiled code on disk, a file for each key. Nothing that is wrong here may stop a run."""

import hashlib
import os
import sys
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path

_MOST_FILES = 300


def read(key: str) -> bytes | None:
    """What was written under `key`, unless it is missing or damaged."""
    for folder in folders():
        with suppress(OSError):
            content = (folder / key).read_bytes()
            if content[:32] == hashlib.sha256(content[32:]).digest():
                return content[32:]
    return None


def write(key: str, content: bytes) -> None:
    """Readers in other processes see the whole file or none of it."""
    for folder in folders()[-1:]:
        draft = folder / f"{key}.{os.getpid()}"
        with suppress(OSError):
            draft.write_bytes(hashlib.sha256(content).digest() + content)
            draft.replace(folder / key)
            for old in sorted(folder.iterdir(), key=lambda path: -path.stat().st_atime)[_MOST_FILES:]:
                old.unlink()
        with suppress(OSError):
            draft.unlink(missing_ok=True)


def folders() -> list[Path]:
    """Where to look, as far as the first folder that can be written to."""
    return _folders(os.environ.get("NUMBA_CACHE_DIR"))


@cache
def _folders(chosen: str | None) -> list[Path]:
    found = []
    for parent in (Path(chosen) if chosen else Path(__file__).parent / "__pycache__", _user_cache()):
        found.append(parent / "innolab")
        if _is_writable(found[-1]):
            return found
    with suppress(OSError):
        user = os.getuid() if hasattr(os, "getuid") else 0
        spare = Path(tempfile.gettempdir(), f"innolab-{user}")
        spare.mkdir(0o700, exist_ok=True)
        if spare.lstat().st_uid == user:  # code from another user's folder must not be run
            found.append(spare)
    return found


def _user_cache() -> Path:
    usual = "~/Library/Caches" if sys.platform == "darwin" else "~/.cache"
    chosen = os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME")
    return Path(os.path.expanduser(chosen or usual))  # noqa: PTH111 (`Path` raises if there is no home)


def _is_writable(folder: Path) -> bool:
    probe = folder / f"probe.{os.getpid()}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        probe.touch()
        probe.unlink(missing_ok=True)
    except OSError:
        return False
    return True
