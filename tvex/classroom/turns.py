"""Lets servers and commands take turns at one piece of work."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from functools import partial
from pathlib import Path

from tvex.classroom.gradebook import explained


@contextmanager
def turn(path: Path, wait: float = 0) -> Iterator[bool]:
    """Tells whether this file's lock was free within `wait` seconds, and holds it meanwhile.

    SQLite's lock works on every system, and ends with its process.
    """
    path.parent.mkdir(exist_ok=True)
    # A turn that lasts as long as a server is ended by another thread.
    connect = partial(sqlite3.connect, isolation_level=None, check_same_thread=False)
    with explained(path), closing(connect(path, wait)) as db:
        try:
            db.execute("PRAGMA journal_mode = OFF")
            db.execute("BEGIN IMMEDIATE")
            is_ours = True
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
                raise
            is_ours = False
        yield is_ours
