"""Keeps scans from archives and mails on the disk while their pages are read."""

import io
import shutil
import sqlite3
import tempfile
from contextlib import ExitStack, closing, suppress
from functools import cached_property
from pathlib import Path
from typing import IO

PREFIX = ".tvex-unpacked-"
_LOCK = "lock"


class Shelf(ExitStack):
    """A hidden folder that is made on first use, and removed after a `with` block."""

    def __init__(self, parent: Path) -> None:
        super().__init__()
        self._parent, self._count = parent, 0
        for folder in parent.glob(f"{PREFIX}*"):
            if _is_abandoned(folder):
                shutil.rmtree(folder, ignore_errors=True)

    def keep(self, content: bytes | IO[bytes]) -> Path:
        """Returns the path of a copy. No name from outside becomes part of it."""
        self._count += 1
        path = self._folder / str(self._count)
        with path.open("wb") as copy:
            shutil.copyfileobj(io.BytesIO(content) if isinstance(content, bytes) else content, copy)
        return path

    @cached_property
    def _folder(self) -> Path:
        folder = Path(tempfile.mkdtemp(prefix=PREFIX, dir=self._parent))
        self.callback(shutil.rmtree, folder, ignore_errors=True)
        # SQLite's lock works on every system, and ends with a process that is killed.
        with suppress(sqlite3.Error):
            lock = self.enter_context(closing(sqlite3.connect(folder / _LOCK)))
            lock.executescript("PRAGMA locking_mode = EXCLUSIVE; PRAGMA user_version = 1")
        return folder


def _is_abandoned(folder: Path) -> bool:
    with suppress(sqlite3.Error), closing(sqlite3.connect(folder / _LOCK, timeout=0)) as lock:
        return bool(lock.execute("PRAGMA user_version").fetchone()[0])
    return False
