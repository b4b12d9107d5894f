"""`lti/pending.sqlite`: logins and tickets that have been handed out, and work once.

All servers of a folder share it, so neither a second server nor a restart lets one work twice.
"""

import hashlib
import json
import secrets
import sqlite3
import time
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any, Literal

from tvex.classroom.gradebook import explained
from tvex.lti.folder import FOLDER, private_folder

Kind = Literal["login", "desk", "pick"]
SECONDS: Mapping[Kind, int] = {"login": 300, "desk": 600, "pick": 1800}
MOST_OF_A_KIND = 50_000  # Anyone can begin a login. Beyond this, the oldest go.
_SECONDS_TO_WAIT = 30
_TABLES = """
PRAGMA secure_delete = ON;
CREATE TABLE IF NOT EXISTS pending (
    digest TEXT PRIMARY KEY, kind TEXT, number INTEGER, until REAL, value TEXT
);
CREATE INDEX IF NOT EXISTS by_number ON pending (kind, number);
CREATE INDEX IF NOT EXISTS by_time ON pending (until);
"""


def new_secret() -> str:
    return secrets.token_hex(24)


class Pending:
    """It holds no connection, so one object may serve many threads."""

    def __init__(self, folder: Path) -> None:
        self._folder, self._path = folder, folder / FOLDER / "pending.sqlite"

    def add(self, kind: Kind, value: Mapping[str, Any], secret: str = "") -> str:
        """Stores the value, and returns the secret for which `take` gives it back."""
        secret = secret or new_secret()
        with self._writing() as db:
            last = db.execute("SELECT max(number) FROM pending WHERE kind = ?", [kind]).fetchone()
            number, until = (last[0] or 0) + 1, time.time() + SECONDS[kind]
            row = (_digest(secret), kind, number, until, json.dumps(value))
            db.execute("INSERT INTO pending VALUES (?, ?, ?, ?, ?)", row)
            too_old = (kind, number - MOST_OF_A_KIND)
            db.execute("DELETE FROM pending WHERE kind = ? AND number <= ?", too_old)
        return secret

    def take(self, kind: Kind, secret: str) -> dict[str, Any] | None:
        """Returns the value and forgets it. None if it is unknown, used or expired."""
        if not self._path.exists():
            return None
        where = "FROM pending WHERE digest = ? AND kind = ?"
        with self._writing() as db:
            row = db.execute(f"SELECT value {where}", (_digest(secret), kind)).fetchone()
            db.execute(f"DELETE {where}", (_digest(secret), kind))
        return dict(json.loads(row[0])) if row else None

    @contextmanager
    def _writing(self) -> Iterator[sqlite3.Connection]:
        private_folder(self._folder)
        with (
            explained(self._path),
            closing(sqlite3.connect(self._path, _SECONDS_TO_WAIT, isolation_level=None)) as db,
        ):
            db.executescript(f"{_TABLES} BEGIN IMMEDIATE;")
            db.execute("DELETE FROM pending WHERE until < ?", [time.time()])
            yield db
            db.commit()


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
