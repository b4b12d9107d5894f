"""`homework.sqlite`: what students have saved in the browser.

It is a file of its own, so that no work on the gradebook holds up a save before a deadline.
"""

import hashlib
import sqlite3
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, Literal

from tvex.classroom.gradebook import GradebookError, explained
from tvex.classroom.ledger import storable_text

FILE_NAME = "homework.sqlite"
FORMAT = 1
BYTES_A_ROW = 150  # besides its text, with the index
_SCHEMA = Path(__file__).parents[1] / "schema" / "homework.sql"
_SECONDS_TO_WAIT = 30
Kind = Literal["field", "photo", "hand-in"]


@dataclass(frozen=True)
class Save:
    id: int  # grows with each save, and is the version of its field
    code: str
    time: datetime
    kind: Kind
    name: str
    text: str
    page: str
    turn: int


@dataclass(frozen=True)
class Edit:
    text: str
    base: int  # the version that the student has typed over; 0 for a field that was never saved


@dataclass(frozen=True)
class Saved:
    """A team's sheet at one time: the last save at each place, also of what was taken away."""

    saves: Sequence[Save]  # the oldest first

    def of_kind(self, kind: Kind) -> dict[str, Save]:
        return {save.name: save for save in self.saves if save.kind == kind}

    @property
    def fields(self) -> dict[str, str]:
        return {name: save.text for name, save in self.of_kind("field").items() if save.text}

    @property
    def photos(self) -> list[Save]:
        return [save for save in self.of_kind("photo").values() if save.text]

    @property
    def last_change(self) -> Save | None:
        return next((save for save in reversed(self.saves) if save.kind != "hand-in"), None)


class SaveLog:
    """The queries, inside one transaction. `codes` are those of a team's sheets."""

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db

    def saved(self, codes: Sequence[str], until: datetime | None = None) -> Saved:
        rows = self._db.execute(
            "SELECT * FROM saves WHERE id IN (SELECT max(id) FROM saves "
            f"WHERE code IN ({_marks(codes)}) AND time <= coalesce(?, time) GROUP BY kind, name) "
            "ORDER BY id",
            [*codes, until and until.timestamp()],
        )
        return Saved(list(map(_save, rows)))

    def changed(self, codes: Sequence[str], since: int) -> Saved:
        """Returns the last save at each place that has one after the ID `since`."""
        rows = self._db.execute(
            "SELECT * FROM saves WHERE id IN (SELECT max(id) FROM saves "
            f"WHERE code IN ({_marks(codes)}) AND id > ? GROUP BY kind, name) ORDER BY id",
            [*codes, since],
        )
        return Saved(list(map(_save, rows)))

    def last_from(self, codes: Sequence[str], page: str, name: str) -> Save | None:
        """Returns the last save of the field that this page has sent."""
        row = self._db.execute(
            f"SELECT * FROM saves WHERE code IN ({_marks(codes)}) AND kind = 'field' "
            "AND name = ? AND page = ? ORDER BY id DESC LIMIT 1",
            [*codes, name, page],
        ).fetchone()
        return _save(row) if row else None

    def bytes_stored(self, code: str) -> tuple[int, int]:
        """Returns about how much room the student's saves take, and how much their photos."""
        texts, photos = self._db.execute(
            "SELECT (SELECT total(length(CAST(text AS BLOB)) + :row) FROM saves "
            "WHERE code = :code), "
            "(SELECT total(length(data)) FROM photos WHERE digest IN "
            "(SELECT name FROM saves WHERE code = :code AND kind = 'photo'))",
            {"code": code, "row": BYTES_A_ROW},
        ).fetchone()
        return int(texts), int(photos)

    @contextmanager
    def all_or_nothing(self) -> Iterator[None]:
        """Takes back what was stored inside it if that raises, and leaves the rest."""
        self._db.execute("SAVEPOINT part")
        try:
            yield
        except Exception:
            self._db.execute("ROLLBACK TO part")
            raise
        finally:
            self._db.execute("RELEASE part")

    def newest(self) -> dict[str, int]:
        """Returns the ID of the last save on each sheet that has any, by its code."""
        return dict(self._db.execute("SELECT code, max(id) FROM saves GROUP BY code"))

    def save_fields(
        self,
        code: str,
        codes: Sequence[str],
        edits: Mapping[str, Edit],
        *,
        time: datetime,
        page: str,
        turn: int,
    ) -> dict[str, Save]:
        """Stores the edits, and returns each field's last save. Its text tells whether it is ours.

        An edit is left out if another page has changed the field since `base`, or if this page
        has sent a later one. A request that is sent again changes nothing.
        """
        now = {}
        for name, edit in edits.items():
            last = self._last(codes, "field", name)
            is_own = last and page and last.page == page
            if not last or (last.turn < turn if is_own else last.id == edit.base):
                last = self._add(code, time, "field", name, edit.text, page, turn)
            now[name] = last
        return now

    def add_photo(self, code: str, file_name: str, data: bytes, time: datetime) -> Save:
        digest = hashlib.sha256(data).hexdigest()
        self._db.execute("INSERT OR IGNORE INTO photos VALUES (?, ?)", (digest, data))
        return self._add(code, time, "photo", digest, file_name or "photo")

    def remove_photo(self, code: str, digest: str, time: datetime) -> Save:
        """Takes the photo off the sheet. Its data stay, since it may count at an earlier time."""
        return self._add(code, time, "photo", digest, "")

    def photo(self, digest: str) -> bytes | None:
        row = self._db.execute("SELECT data FROM photos WHERE digest = ?", [digest]).fetchone()
        return bytes(row[0]) if row else None

    def hand_in(self, code: str, time: datetime) -> Save:
        """Stores that the student calls the sheet finished. They may still change it."""
        return self._add(code, time, "hand-in", "", "")

    def _last(self, codes: Sequence[str], kind: Kind, name: str) -> Save | None:
        row = self._db.execute(
            "SELECT * FROM saves WHERE id = (SELECT max(id) FROM saves "
            f"WHERE code IN ({_marks(codes)}) AND kind = ? AND name = ?)",
            [*codes, kind, name],
        ).fetchone()
        return _save(row) if row else None

    def _add(
        self,
        code: str,
        time: datetime,
        kind: Kind,
        name: str,
        text: str,
        page: str = "",
        turn: int = 0,
    ) -> Save:
        row = (code, int(time.timestamp()), kind, name, storable_text(text), page, turn)
        added = self._db.execute("INSERT INTO saves VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)", row)
        return _save((added.lastrowid, *row))


class Saves:
    """It holds no connection, so one object may serve many threads."""

    def __init__(self, folder: Path) -> None:
        self.path = folder / FILE_NAME

    @contextmanager
    def reading(self) -> Iterator[SaveLog]:
        """Opens a transaction. Without the file, it finds no saves and makes no file."""
        with explained(self.path), closing(self._open(create=False)) as db:
            db.execute("BEGIN")
            yield SaveLog(db)

    @contextmanager
    def writing(self) -> Iterator[SaveLog]:
        """Opens a transaction that is on the disk once it has ended."""
        with explained(self.path), closing(self._open(create=True)) as db:
            db.execute("PRAGMA synchronous = FULL")
            db.execute("BEGIN IMMEDIATE")
            yield SaveLog(db)
            db.commit()

    def _open(self, *, create: bool) -> sqlite3.Connection:
        place = self.path if create or self.path.exists() else ":memory:"
        db = sqlite3.connect(place, _SECONDS_TO_WAIT, isolation_level=None)
        try:
            if (found := _format(db)) > FORMAT:
                raise GradebookError(f"{self.path}: format {found} needs a newer tvex")
            if not found:
                _create_tables(db)
        except BaseException:
            db.close()
            raise
        return db


def _format(db: sqlite3.Connection) -> int:
    return int(db.execute("PRAGMA user_version").fetchone()[0])


def _create_tables(db: sqlite3.Connection) -> None:
    db.execute("PRAGMA journal_mode = WAL")  # so that no reader, such as a backup, delays a save
    db.execute("BEGIN IMMEDIATE")
    if not _format(db):
        for statement in _SCHEMA.read_text("utf-8").split(";\n"):
            db.execute(statement)
        db.execute(f"PRAGMA user_version = {FORMAT}")
    db.commit()


def _marks(values: Sequence[str]) -> str:
    return ", ".join("?" * len(values))


def _save(row: Sequence[Any]) -> Save:
    return Save(row[0], row[1], datetime.fromtimestamp(row[2], UTC), *row[3:])
