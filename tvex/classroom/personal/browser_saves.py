"""A student's part of the `homework.sqlite` that lies beside a gradebook."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

from tvex.classroom.gradebook import GradebookError, explained
from tvex.classroom.online.saves import Saves
from tvex.classroom.personal.account import Account
from tvex.classroom.personal.books import Row, Tables
from tvex.classroom.personal.traces import IN_FILE_NAME, Traces, signs_in_answer

_MASK = "[erased]"
_SECONDS_TO_WAIT = 30


@dataclass(frozen=True)
class OwnSaves:
    """It needs the gradebook no longer, and so still works once the student has left that."""

    path: Path
    sheets: dict[str, str]  # by the student's codes
    heirs: dict[str, str]  # for a team's sheet, the code of the member who inherits the saves
    traces: Traces

    @classmethod
    def of(cls, account: Account, folder: Path) -> "OwnSaves":
        sheets = {row["code"]: row["sheet"] for row in account.issues}
        mates = account.teammates
        heirs = {code: mates[sheet][0]["code"] for code, sheet in sheets.items() if sheet in mates}
        return cls(Saves(folder).path, sheets, heirs, account.own)

    def rows(self) -> list[Row]:
        """Returns each of their saves with its sheet, the oldest first."""
        if not self.path.exists():
            return []
        with self._opened() as db:
            found = [row for code in self.sheets for row in Tables(db).rows("saves", code=code)]
        return [
            row | {"sheet": self.sheets[row["code"]], "time": _moment(row["time"])}
            for row in sorted(found, key=lambda row: row["id"])
        ]

    def photo(self, digest: str) -> bytes:
        with self._opened() as db:
            return b"".join(row["data"] for row in Tables(db).rows("photos", digest=digest))

    def erase(self) -> None:
        """Removes their saves, or leaves them to their team, and masks their name in the rest."""
        if not self.path.exists():
            return
        with self._opened() as db:
            db.executescript("PRAGMA secure_delete = ON; BEGIN IMMEDIATE")
            for code in self.sheets:
                if heir := self.heirs.get(code):
                    db.execute("UPDATE saves SET code = ? WHERE code = ?", (heir, code))
                db.execute("DELETE FROM saves WHERE code = ?", [code])
            db.execute("DELETE FROM photos WHERE digest NOT IN (SELECT name FROM saves)")
            for number, kind, text in db.execute("SELECT id, kind, text FROM saves").fetchall():
                if (hidden := self._hidden(kind, text)) != text:
                    db.execute("UPDATE saves SET text = ? WHERE id = ?", (hidden, number))
            db.commit()
            db.execute("VACUUM")
            if db.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchone()[0]:
                raise GradebookError(f"{self.path}: another program keeps its old pages open")

    def _hidden(self, kind: str, text: str) -> str:
        if not self.traces.may_be_in(text):
            return text
        signs = IN_FILE_NAME if kind == "photo" else signs_in_answer(text)
        return self.traces.hidden(text, _MASK, signs)

    @contextmanager
    def _opened(self) -> Iterator[sqlite3.Connection]:
        with Saves(self.path.parent).reading():  # It refuses a newer format.
            pass
        with explained(self.path):
            db = sqlite3.connect(self.path, _SECONDS_TO_WAIT, isolation_level=None)
            with closing(db):
                yield db


def _moment(seconds: int) -> str:
    return datetime.fromtimestamp(seconds, UTC).isoformat()
