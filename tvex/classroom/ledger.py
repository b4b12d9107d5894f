"""All queries on the gradebook, inside one transaction."""

import json
import sqlite3
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import astuple
from datetime import UTC, datetime
from typing import Any

from tvex.classroom.encoding import dump, dump_marking, dump_plan, load_marking, load_plan
from tvex.classroom.records import (
    Arrival,
    Choice,
    Decision,
    Event,
    Issue,
    IssuedSheet,
    Outcome,
    StoredFile,
)
from tvex.errors import InputError
from tvex.intake.roster import Student

_MOST_ID = 2**63


class Ledger:
    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db

    def students(self, student: str | None = None) -> dict[str, Student]:
        """Returns all students, or the one, by ID and in the order of the rosters."""
        return {row[0]: Student(*row) for row in self._select("*", "students", id=student)}

    def save_students(self, students: Iterable[Student]) -> None:
        self._db.executemany(
            "INSERT INTO students VALUES (?, ?, ?, ?) ON CONFLICT (id) DO UPDATE SET "
            "first_name = excluded.first_name, last_name = excluded.last_name, "
            "email = excluded.email",
            map(astuple, students),
        )

    def sheets(self) -> dict[str, IssuedSheet]:
        """Returns the issued sheets by name, in the order of issue."""
        return {
            name: IssuedSheet(load_plan(name, plan), lang, engine)
            for name, plan, lang, engine in self._select("*", "sheets")
        }

    def save_sheet(self, sheet: IssuedSheet) -> None:
        """Stores the sheet. One that exists keeps its plan and its language."""
        self._db.execute(
            "INSERT INTO sheets VALUES (?, ?, ?, ?) "
            "ON CONFLICT (name) DO UPDATE SET engine = excluded.engine",
            (sheet.plan.name, dump_plan(sheet.plan), sheet.lang, sheet.engine),
        )

    def remove_sheet(self, name: str) -> None:
        self._db.execute("DELETE FROM sheets WHERE name = ?", [name])

    def issues(
        self, sheet: str | None = None, student: str | None = None, code: str | None = None
    ) -> list[Issue]:
        columns = "sheet, student, code, max_points, record"
        rows = self._select(columns, "issues", sheet=sheet, student=student, code=code)
        return [Issue(row[0], row[1], row[2], row[3], json.loads(row[4])) for row in rows]

    def issue(self, sheet: str, student: str) -> Issue:
        for issue in self.issues(sheet, student):
            return issue
        raise InputError(f"sheet {sheet} was not issued to a student with the ID {student}")

    def max_points(self, sheet: str | None, student: str | None) -> dict[tuple[str, str], float]:
        """Returns the most points of each issue, by sheet and student."""
        rows = self._select("sheet, student, max_points", "issues", sheet=sheet, student=student)
        return {(row[0], row[1]): row[2] for row in rows}

    def key_numbers(self, sheet: str) -> dict[str, dict[str, float]]:
        rows = self._select("student, numbers", "issues", sheet=sheet)
        return {student: json.loads(numbers) for student, numbers in rows}

    def add_issue(self, issue: Issue, numbers: Mapping[str, float], digests: Iterable[str]) -> None:
        """Stores an issue with its numeric keys and the digests of its givens.

        The first one for a student and a sheet stays.
        """
        added = self._db.execute(
            "INSERT INTO issues VALUES (?, ?, ?, ?, ?, ?) ON CONFLICT (sheet, student) DO NOTHING",
            (
                *(issue.sheet, issue.student, issue.code, issue.max_points),
                *(dump(issue.record), dump(numbers)),
            ),
        )
        if added.rowcount:
            rows = ((digest, issue.sheet) for digest in digests)
            self._db.executemany("INSERT OR IGNORE INTO figures VALUES (?, ?)", rows)

    def update_key(self, code: str, max_points: float, numbers: Mapping[str, float]) -> None:
        self._db.execute(
            "UPDATE issues SET max_points = ?, numbers = ? WHERE code = ?",
            (max_points, dump(numbers), code),
        )

    def has_givens(self, digest: str) -> bool:
        found = self._db.execute("SELECT 1 FROM figures WHERE digest = ?", [digest])
        return found.fetchone() is not None

    def files(
        self, sheet: str | None = None, student: str | None = None, state: str | None = None
    ) -> list[StoredFile]:
        rows = self._select("*", "files", sheet=sheet, student=student, state=state)
        return list(map(_stored_file, rows))

    def file(self, file_id: int) -> StoredFile:
        for row in self._select("*", "files", id=file_id if 0 < file_id < _MOST_ID else 0):
            return _stored_file(row)
        raise InputError(f"the gradebook has no file {file_id}")

    def file_ids(self, *states: str) -> dict[str, int]:
        """Returns the IDs of the files in these states, by each file's identity."""
        rows = self._select("identity, id, state", "files")
        return {identity: file_id for identity, file_id, state in rows if state in states}

    def sheets_of_files(self, ids: Collection[int]) -> list[str]:
        rows = self._select("id, sheet", "files", state="marked")
        return list(dict.fromkeys(sheet for file_id, sheet in rows if file_id in ids))

    def add_file(self, arrival: Arrival, data: bytes, outcome: Outcome) -> int:
        """Stores a file with its outcome, and returns its ID.

        A file that is known changes only if it can now be marked, or has to wait.
        """
        for row in self._select("*", "files", identity=arrival.identity).fetchall():
            known = _stored_file(row)
            change = (known.outcome.state, outcome.state)
            if change in (("waiting", "marked"), ("refused", "marked"), ("refused", "waiting")):
                self.update_file(known.id, outcome)
            return known.id
        self._db.execute("INSERT OR IGNORE INTO originals VALUES (?, ?)", (arrival.digest, data))
        added = self._db.execute(
            "INSERT INTO files VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, 1, ?, ?, ?, ?, ?)",
            (
                *(arrival.identity, arrival.digest, arrival.name, arrival.kind),
                *(arrival.sent.isoformat(), arrival.time_source),
                *(arrival.sender, dump(arrival.senders), *_outcome_row(outcome)),
            ),
        )
        return added.lastrowid or 0

    def update_file(self, file_id: int, outcome: Outcome) -> None:
        self._db.execute(
            "UPDATE files SET version = version + 1, state = ?, cause = ?, sheet = ?, "
            "student = ?, marking = ? WHERE id = ?",
            (*_outcome_row(outcome), file_id),
        )

    def original(self, file: StoredFile) -> bytes:
        return bytes(self._select("data", "originals", digest=file.arrival.digest).fetchone()[0])

    def decisions(self, sheet: str | None = None, student: str | None = None) -> list[Decision]:
        rows = self._select("*", "decisions", sheet=sheet, student=student)
        return [Decision(*row) for row in rows]

    def add_decision(self, decision: Decision) -> None:
        self._db.execute(
            "INSERT INTO decisions VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            list(map(_storable, astuple(decision)[1:])),
        )

    def choices(self, sheet: str | None, student: str | None) -> dict[tuple[str, str], Choice]:
        """Returns the latest choice of the file that counts, for each sheet and student."""
        rows = self._select("*", "choices", sheet=sheet, student=student)
        return {(row[1], row[2]): Choice(row[0], row[3], json.loads(row[4])) for row in rows}

    def add_choice(self, sheet: str, student: str, file: int | None, among: Sequence[int]) -> None:
        row = (sheet, student, file, dump(among))
        self._db.execute("INSERT INTO choices VALUES (NULL, ?, ?, ?, ?)", row)

    def events(self, sheet: str | None = None, student: str | None = None) -> list[Event]:
        rows = self._select("*", "events", sheet=sheet, student=student)
        return [Event(datetime.fromisoformat(row[1]), *row[2:]) for row in rows]

    def log(self, author: str, sheet: str | None, student: str | None, text: str) -> None:
        row = (datetime.now(UTC).isoformat(timespec="seconds"), author, sheet, student, text)
        self._db.execute("INSERT INTO events VALUES (NULL, ?, ?, ?, ?, ?)", [*map(_storable, row)])

    def _select(self, columns: str, table: str, **equal: object) -> sqlite3.Cursor:
        """A condition whose value is None is left out."""
        given = {column: _storable(value) for column, value in equal.items() if value is not None}
        where = " AND ".join(f"{column} = :{column}" for column in given) or "1"
        return self._db.execute(
            f"SELECT {columns} FROM {table} WHERE {where} ORDER BY rowid", given
        )


def storable_text(text: str) -> str:
    """Returns the text with "?" for each half of a surrogate pair.

    SQLite refuses these, and a PDF or a terminal can deliver them.
    """
    return text.encode(errors="replace").decode()


def _storable(value: object) -> object:
    return storable_text(value) if isinstance(value, str) else value


def _outcome_row(outcome: Outcome) -> tuple[object, ...]:
    cause, marking = storable_text(outcome.cause), dump_marking(outcome.marking)
    return outcome.state, cause, outcome.sheet, outcome.student, marking


def _stored_file(row: Sequence[Any]) -> StoredFile:
    file_id, identity, digest, name, kind, sent, source, sender, senders, version = row[:10]
    state, cause, sheet, student, marking = row[10:]
    time = datetime.fromisoformat(sent)
    arrival = Arrival(identity, digest, name, kind, time, source, sender, json.loads(senders))
    outcome = Outcome(state, cause, sheet, student, load_marking(marking))
    return StoredFile(file_id, version, arrival, outcome)
