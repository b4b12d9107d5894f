"""`homework.sqlite`: what students have saved in the browser.

It is a file of its own, so that no work on the gradebook holds up a save before a deadline.
"""

import hashlib
import os
import shutil
import sqlite3
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Literal, NamedTuple

from tvex.classroom.gradebook import GradebookError, explained
from tvex.classroom.ledger import storable_text

FILE_NAME = "homework.sqlite"
FORMAT = 1
BYTES_A_ROW = 150  # besides its text, with the index
_SCHEMA = Path(__file__).parents[1] / "schema" / "homework.sql"
_SECONDS_TO_WAIT = 30
_APPLICATION = int.from_bytes(b"tvhw", "big")
_UNUSABLE = (
    "this file is damaged, or not tvex's; restore it from a backup, since it holds what students "
    "have saved in the browser"
)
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


class Change(NamedTuple):
    """The latest time and the highest ID among some saves. Together they name a state."""

    time: datetime
    id: int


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

    def saved(
        self, codes: Sequence[str], until: datetime | None = None, last: int | None = None
    ) -> Saved:
        """Returns the state now, or from the saves up to this time and up to this ID."""
        rows = self._db.execute(
            "SELECT * FROM saves WHERE id IN (SELECT max(id) FROM saves "
            f"WHERE code IN ({_marks(codes)}) AND time <= coalesce(?, time) "
            "AND id <= coalesce(?, id) GROUP BY kind, name) ORDER BY id",
            [*codes, until and until.timestamp(), last],
        )
        return Saved(list(map(_save, rows)))

    def last_change(self, codes: Sequence[str], until: datetime | None = None) -> Change | None:
        """Returns what names the state now or at this time. None if nothing was saved by then."""
        # A request can be stored after a later one, so the highest ID need not be the latest.
        # "+time" keeps SQLite from sorting all rows for the highest ID.
        own = "FROM saves WHERE code = ?1 AND kind != 'hand-in'"
        query = (
            f"SELECT (SELECT time {own} AND time <= ?2 ORDER BY time DESC LIMIT 1), "
            f"(SELECT id {own} AND +time <= ?2 ORDER BY id DESC LIMIT 1)"
        )
        limit = until.timestamp() if until else float("inf")
        rows = [self._db.execute(query, (code, limit)).fetchone() for code in codes]
        if not (found := [row for row in rows if row[1]]):
            return None
        time, highest = map(max, zip(*found, strict=True))
        return Change(datetime.fromtimestamp(time, UTC), highest)

    def holds_anything(self, codes: Sequence[str], state: Change | None = None) -> bool:
        """Tells whether the sheet has an answer or a photo, now or in this state."""
        if not (state := state or self.last_change(codes)):
            return False
        last = self._db.execute("SELECT text FROM saves WHERE id = ?", [state.id]).fetchone()
        return bool(last[0].strip()) or any(s.text.strip() for s in self.saved(codes, *state).saves)

    def codes(self) -> list[str]:
        """Returns the codes of all sheets that have saves, without reading each save."""
        rows = self._db.execute(
            "WITH RECURSIVE found (last) AS (SELECT min(code) FROM saves UNION ALL "
            "SELECT (SELECT min(code) FROM saves WHERE code > last) FROM found "
            "WHERE last IS NOT NULL) SELECT last FROM found WHERE last IS NOT NULL"
        )
        return [code for (code,) in rows]

    def last_hand_in(self, codes: Sequence[str]) -> Save | None:
        return self._last(codes, "hand-in", "")

    def hand_ins(self, codes: Sequence[str], before: int) -> list[Save]:
        rows = self._db.execute(
            f"SELECT * FROM saves WHERE code IN ({_marks(codes)}) AND kind = 'hand-in' "
            "AND id < ? ORDER BY id",
            [*codes, before],
        )
        return list(map(_save, rows))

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

    def is_pdf(self, digest: str) -> bool:
        query = "SELECT substr(data, 1, 5) FROM photos WHERE digest = ?"
        return (b"%PDF-",) in self._db.execute(query, [digest])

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
        with self._connected(create=False) as db:
            db.execute("BEGIN")
            yield SaveLog(db)

    @contextmanager
    def writing(self) -> Iterator[SaveLog]:
        """Opens a transaction that is on the disk once it has ended."""
        with self._connected(create=True) as db:
            db.execute("PRAGMA synchronous = FULL")
            db.execute("BEGIN IMMEDIATE")
            yield SaveLog(db)
            db.commit()

    @contextmanager
    def _connected(self, *, create: bool) -> Iterator[sqlite3.Connection]:
        with explained(self.path), ExitStack() as stack:
            try:
                db = stack.enter_context(_connection(self._place(stack, create=create)))
                if not self._format(db):
                    db = db if create else stack.enter_context(_connection(":memory:"))
                    _create_tables(db)
                yield db
            except sqlite3.DatabaseError as error:
                code = getattr(error, "sqlite_errorcode", 0) & 0xFF
                if code in (sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_CORRUPT):
                    raise GradebookError(f"{self.path}: {_UNUSABLE}") from error
                raise

    def _place(self, stack: ExitStack, *, create: bool) -> str:
        """Returns the URI to open. SQLite writes beside the file even to read it."""
        path = self.path.absolute()
        if not create and not path.exists():
            return ":memory:"
        if create or all(os.access(each, os.W_OK) for each in (path, path.parent)):
            return path.as_uri()
        log, index = (path.with_name(f"{FILE_NAME}-{ending}") for ending in ("wal", "shm"))
        if not log.exists():
            return f"{path.as_uri()}?immutable=1"
        if index.exists():
            return f"{path.as_uri()}?mode=ro"
        folder = Path(stack.enter_context(TemporaryDirectory()))
        for each in (path, log):
            shutil.copyfile(each, folder / each.name)
        return (folder / FILE_NAME).as_uri()

    def _format(self, db: sqlite3.Connection) -> int:
        """Returns the file's format, or 0 if it is still empty."""
        has_tables, application, found = db.execute(
            "SELECT EXISTS (SELECT 1 FROM sqlite_master), application_id, user_version "
            "FROM pragma_application_id, pragma_user_version"
        ).fetchone()
        if has_tables and application != _APPLICATION:
            raise GradebookError(f"{self.path}: {_UNUSABLE}")
        if found > FORMAT:
            raise GradebookError(f"{self.path}: format {found} needs a newer tvex")
        return int(found)


def _connection(uri: str) -> "closing[sqlite3.Connection]":
    return closing(sqlite3.connect(uri, _SECONDS_TO_WAIT, isolation_level=None, uri=True))


def _create_tables(db: sqlite3.Connection) -> None:
    db.execute("PRAGMA journal_mode = WAL")  # so that no reader, such as a backup, delays a save
    db.execute("BEGIN IMMEDIATE")
    if not db.execute("PRAGMA user_version").fetchone()[0]:
        for statement in _SCHEMA.read_text("utf-8").split(";\n"):
            db.execute(statement)
        db.execute(f"PRAGMA user_version = {FORMAT}")
        db.execute(f"PRAGMA application_id = {_APPLICATION}")
    db.commit()


def _marks(values: Sequence[str]) -> str:
    return ", ".join("?" * len(values))


def _save(row: Sequence[Any]) -> Save:
    return Save(row[0], row[1], datetime.fromtimestamp(row[2], UTC), *row[3:])
