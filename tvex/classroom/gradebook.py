"""The SQLite file. Each transaction has its own connection, so threads and workers can share it."""

import logging
import os
import secrets
import sqlite3
import threading
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from functools import cached_property
from pathlib import Path

from tvex.classroom import migration
from tvex.classroom.encoding import DamagedRecordError, decoding
from tvex.classroom.ledger import FORMAT, Ledger
from tvex.errors import TvexError

FILE_NAME = "gradebook.sqlite"
_APPLICATION = int.from_bytes(b"tvex", "big")
_SECONDS_TO_WAIT = 120
_UNCHANGED = "what was stored before is whole, and the same command finishes the job"
_CAUSES = {
    sqlite3.SQLITE_FULL: f"the disk is full; {_UNCHANGED}",
    sqlite3.SQLITE_IOERR: f"the disk is full or has failed; {_UNCHANGED}",
    sqlite3.SQLITE_BUSY: "another program keeps it locked; try again when that has ended",
    sqlite3.SQLITE_READONLY: "the file or its folder is write-protected",
    sqlite3.SQLITE_CANTOPEN: "it cannot be opened; is the folder write-protected or the disk full?",
    sqlite3.SQLITE_NOTADB: "this is no tvex gradebook, or it is damaged",
    sqlite3.SQLITE_CORRUPT: "the gradebook is damaged; restore it from a backup",
}
# The reading transactions that are open, by process, thread and file.
_readers: dict[tuple[int, int, Path], sqlite3.Connection] = {}


class GradebookError(TvexError):
    """The gradebook cannot be used at all."""


class ConflictError(TvexError):
    """Someone else has changed the same thing since it was read. Nothing was stored."""


def is_gradebook(path: Path) -> bool:
    """Tells by its header whether the file is a gradebook, whatever its name and format."""
    with suppress(OSError), path.open("rb") as stream:
        head = stream.read(72)
        return head.startswith(b"SQLite format 3") and int.from_bytes(head[68:]) == _APPLICATION
    return False


@contextmanager
def explained(path: Path) -> Iterator[None]:
    """Turns SQLite's errors, and damaged records, into one line that names the file."""
    try:
        yield
    except sqlite3.Error as error:
        cause = _CAUSES.get(getattr(error, "sqlite_errorcode", 0) & 0xFF, str(error))
        raise GradebookError(f"{path}: {cause}") from error
    except DamagedRecordError as error:
        message = f"{path}: the record of {error} is damaged; restore a backup"
        raise GradebookError(message) from error


class Gradebook:
    def __init__(self, folder: Path, name: str = FILE_NAME) -> None:
        self.path = folder / name

    def exists(self) -> bool:
        if not self.path.exists():
            return False
        with self._read() as db:
            return bool(self._format(db))

    def create(self) -> None:
        """Creates the gradebook with a new secret. Does nothing to one that exists."""
        with self._transaction("IMMEDIATE", create=True) as db:
            if self._format(db):
                return
            migration.create_tables(db)
            db.execute("INSERT INTO secret VALUES (?)", [secrets.token_bytes(32)])
            db.execute(f"PRAGMA application_id = {_APPLICATION}")

    @cached_property
    def secret(self) -> bytes:
        with self._read() as db, decoding("the secret"):
            return bytes(db.execute("SELECT value FROM secret").fetchone()[0])

    @contextmanager
    def reading(self) -> Iterator[Ledger]:
        with self._read() as db:
            yield Ledger(db)

    @contextmanager
    def writing(self, keep: bool = True) -> Iterator[Ledger]:
        """Opens a transaction for writing: all is stored or nothing, and nobody else writes.

        Unless `keep`, nothing is stored.
        """
        with self._transaction("IMMEDIATE") as db:
            yield Ledger(db)
            if not keep:
                db.rollback()

    @contextmanager
    def as_it_is(self) -> Iterator[sqlite3.Connection]:
        """Opens the file in the format that it has, outside any transaction."""
        with explained(self.path), closing(self._open()) as db:
            self._format(db)
            yield db

    @contextmanager
    def _read(self) -> Iterator[sqlite3.Connection]:
        """Joins the thread's reading, if there is one.

        A second connection would wait for any writer, which in turn waits for the first.
        """
        reader = os.getpid(), threading.get_ident(), self.path
        if reader in _readers:
            yield _readers[reader]
            return
        with self._transaction("DEFERRED") as db:
            _readers[reader] = db
            try:
                yield db
            finally:
                del _readers[reader]

    @contextmanager
    def _transaction(self, kind: str, create: bool = False) -> Iterator[sqlite3.Connection]:
        if not create and not self.path.exists():
            raise GradebookError(f"{self.path}: the gradebook is gone")
        with explained(self.path), closing(self._connect()) as db:
            db.execute("PRAGMA foreign_keys = ON")
            db.execute(f"BEGIN {kind}")
            yield db
            db.commit()

    def _open(self) -> sqlite3.Connection:
        return sqlite3.connect(self.path, _SECONDS_TO_WAIT, isolation_level=None)

    def _connect(self) -> sqlite3.Connection:
        """Returns a connection to the gradebook in today's format."""
        with ExitStack() as opened:
            db = self._open()
            opened.callback(db.close)
            if 0 < db.execute("PRAGMA user_version").fetchone()[0] < FORMAT:
                if not all(os.access(path, os.W_OK) for path in (self.path, self.path.parent)):
                    self._format(db)
                    return migration.upgraded_copy(db)
                self._migrate(db)
            opened.pop_all()
            return db

    def _migrate(self, db: sqlite3.Connection) -> None:
        db.execute("BEGIN IMMEDIATE")
        if (found := self._format(db)) == FORMAT:  # Another command was quicker.
            db.rollback()
            return
        try:
            backup = migration.back_up(self.path, found)
        except OSError as error:
            raise GradebookError(f"{self.path}: cannot back it up: {error.strerror}") from error
        migration.upgrade(db)
        db.commit()
        logging.getLogger("tvex").warning(
            "%s now has format %d. The old one is kept as %s.", self.path.name, FORMAT, backup.name
        )

    def _format(self, db: sqlite3.Connection) -> int:
        """Returns the gradebook's format, or 0 if the file is still empty."""
        if db.execute("SELECT 1 FROM sqlite_master").fetchone() is None:
            return 0
        if db.execute("PRAGMA application_id").fetchone()[0] != _APPLICATION:
            raise GradebookError(f"{self.path}: this is no tvex gradebook")
        found: int = db.execute("PRAGMA user_version").fetchone()[0]
        if found > FORMAT:
            raise GradebookError(
                f"{self.path}: the gradebook has format {found}, which needs a newer tvex; "
                f"this one reads format {FORMAT}"
            )
        if found < 1:
            raise GradebookError(f"{self.path}: {_CAUSES[sqlite3.SQLITE_CORRUPT]}")
        return found
