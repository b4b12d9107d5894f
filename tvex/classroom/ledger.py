"""All queries on the gradebook, inside one transaction."""

import json
import sqlite3
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import astuple, replace
from datetime import UTC, datetime
from typing import Any, TypeVar

from tvex.classroom.codes import digest
from tvex.classroom.encoding import (
    decoding,
    dump,
    dump_marking,
    dump_plan,
    load_givens,
    load_marking,
    load_plan,
)
from tvex.classroom.pieces import packed, unpacked
from tvex.classroom.records import (
    Arrival,
    Choice,
    Decision,
    Event,
    Issue,
    IssuedSheet,
    Outcome,
    StoredFile,
    Team,
    Topic,
)
from tvex.classroom.stand_ins import Enrolled, is_spare
from tvex.errors import InputError
from tvex.intake.links import without_keys
from tvex.intake.roster import Student

FORMAT = 2
COPYING = "copying"  # the rulings whose subject is another student
HIGHEST_FILE = "highest file"  # a memo on the erased files, whose IDs stay taken
_MOST_ID = 2**63
_Value = TypeVar("_Value")
Who = str | tuple[str, ...] | None  # one student, several, or all


class Teams(dict[tuple[str, str], Team]):
    """The teams by sheet and member. A student without one can be looked up too."""

    def __missing__(self, key: tuple[str, str]) -> Team:
        return Team("", key[1:])


class Ledger:
    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db

    def students(self, student: str | None = None) -> dict[str, Student]:
        """Returns all students, or the one, by ID and in the order of the rosters."""
        rows = self._select("*", "students", id=student)
        return Enrolled({row[0]: Student(*row) for row in rows if not is_spare(row[0])})

    def save_students(self, students: Iterable[Student]) -> None:
        self._db.executemany(
            "INSERT INTO students VALUES (?, ?, ?, ?, ?) ON CONFLICT (id) DO UPDATE SET "
            "first_name = excluded.first_name, last_name = excluded.last_name, "
            "email = excluded.email, tutorial = excluded.tutorial",
            ((s.id, s.first_name, s.last_name, s.email, s.group) for s in students),
        )

    def remove_student(self, student: str) -> None:
        self._db.execute("DELETE FROM students WHERE id = ?", [student])

    def sheets(self) -> dict[str, IssuedSheet]:
        """Returns the issued sheets by name, in the order of issue."""
        found = {}
        for name, plan, lang, engine in self._select("*", "sheets"):
            with decoding(f"sheet {name}"):
                found[name] = IssuedSheet(load_plan(name, plan), lang, engine)
        return found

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
        columns = "sheet, student, code, max_points, record, printed_for, team"
        rows = self._select(columns, "issues", sheet=sheet, student=student, code=code)
        found = []
        for row in rows:
            with decoding(_issue_name(row[0], row[1])):
                givens = load_givens(row[4])
                found.append(Issue(row[0], row[1], row[2], float(row[3]), givens, *row[5:]))
        return found

    def issue(self, sheet: str, student: str) -> Issue:
        for issue in self.issues(sheet, student):
            return issue
        raise InputError(f"sheet {sheet} was not issued to a student with the ID {student}")

    def holders(self, sheet: str | None) -> list[tuple[str, str, str]]:
        """Returns each issue's code, who holds it, and for whom it was printed."""
        return self._select("code, student, printed_for", "issues", sheet=sheet).fetchall()

    def codes(self, sheet: str | None, student: Who) -> dict[tuple[str, str], str]:
        """Returns each issue's code, by sheet and student."""
        rows = self._select("sheet, student, code", "issues", sheet=sheet, student=student)
        return {(name, holder): code for name, holder, code in rows}

    def teams(self, sheet: str | None) -> Teams:
        rows = self._db.execute(
            "SELECT rowid, sheet, team, student FROM issues "
            "WHERE team != '' AND sheet = coalesce(?, sheet)",
            [_storable(sheet)],
        )
        members: dict[tuple[str, str], list[str]] = defaultdict(list)
        for _, name, team, student in sorted(rows):
            members[name, team].append(student)
        teams = Teams()
        for (name, team), own in members.items():
            teams.update(dict.fromkeys(((name, each) for each in own), Team(team, tuple(own))))
        return teams

    def team(self, sheet: str, student: str) -> tuple[str, ...]:
        """Returns all who hand in this sheet together with the student, who is among them."""
        return self.teams(sheet)[sheet, student].members

    def move_issue(self, issue: Issue, holder: str, *, events_that_stay: str) -> None:
        """Gives the issue, and all that is stored about it, to someone who has none of its sheet.

        The events that start with `events_that_stay` are about the person, and are not moved.
        """
        names = {"new": holder, "old": issue.student, "sheet": issue.sheet}
        own = "WHERE sheet = :sheet AND student = :old"
        self._db.execute("INSERT OR IGNORE INTO students VALUES (:new, '', '', '', '')", names)
        self._db.execute(f"UPDATE files SET version = version + 1 {own}", names)
        for table in ("issues", "files", "decisions", "choices", "rulings", "memos"):
            self._db.execute(f"UPDATE {table} SET student = :new {own}", names)
        self._db.execute(
            f"UPDATE events SET student = :new {own} AND instr(text, :stay) != 1",
            names | {"stay": events_that_stay},
        )
        self._db.execute(
            "UPDATE rulings SET subject = :new "
            "WHERE sheet = :sheet AND subject = :old AND topic = :topic",
            names | {"topic": COPYING},
        )

    def print_for_holder(self, code: str) -> None:
        """Makes a copy that has changed hands its holder's own, so that it is printed for them."""
        self._db.execute("UPDATE issues SET printed_for = student WHERE code = ?", [code])

    def max_points(self, sheet: str | None, student: str | None) -> dict[tuple[str, str], float]:
        """Returns the most points of each issue, by sheet and student."""
        rows = self._select("sheet, student, max_points", "issues", sheet=sheet, student=student)
        found = {}
        for name, owner, most in rows:
            with decoding(_issue_name(name, owner)):
                found[name, owner] = float(most)
        return found

    def key_numbers(self, sheet: str) -> dict[str, dict[str, float]]:
        found = {}
        for student, numbers in self._select("student, numbers", "issues", sheet=sheet):
            with decoding(_issue_name(sheet, student)):
                found[student] = dict(json.loads(numbers))
        return found

    def add_issue(self, issue: Issue, numbers: Mapping[str, float], digests: Iterable[str]) -> None:
        """Stores an issue with its numeric keys and the digests of its givens.

        The first one for a student and a sheet stays.
        """
        added = self._db.execute(
            "INSERT INTO issues VALUES (?, ?, ?, ?, ?, ?, ?, ?) "
            "ON CONFLICT (sheet, student) DO NOTHING",
            (
                *(issue.sheet, issue.student, issue.code, issue.max_points),
                *(dump(issue.record), dump(numbers), issue.printed_for, issue.team),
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

    def add_printing(
        self, code: str, layout: Mapping[str, Any], answer_file: str, pdf: bytes
    ) -> None:
        """Stores how an issue was handed out, unless that layout and answer file are on record."""
        rest, pieces = packed(pdf)
        row = (code, digest(layout, answer_file), dump(layout), storable_text(answer_file), rest)
        added = self._db.execute(
            "INSERT OR IGNORE INTO printings VALUES (NULL, ?, ?, ?, ?, ?)", row
        )
        if added.rowcount:
            self._db.executemany(
                "INSERT OR IGNORE INTO pieces SELECT sheet, ?, ? FROM issues WHERE code = ?",
                ((name, data, code) for name, data in pieces.items()),
            )

    def printings(self, code: str) -> list[tuple[int, dict[str, Any] | None, str]]:
        """Returns each printing's ID, layout and answer file, the newest first.

        The layout is None for those from before format 2.
        """
        rows = self._select("id, layout, answer_file", "printings", code=code).fetchall()
        with decoding(f"the layout of the sheet {code}"):
            return [(row[0], row[1] and dict(json.loads(row[1])), row[2]) for row in rows[::-1]]

    def printed_pdf(self, printing: int) -> bytes:
        def piece(name: str) -> bytes:
            return bytes(self._select("data", "pieces", digest=name).fetchone()[0])

        with decoding(f"printing {printing}"):
            return unpacked(self._select("pdf", "printings", id=printing).fetchone()[0], piece)

    def add_scan(self, key: str, reading: str, picture: bytes) -> None:
        self._db.execute("INSERT OR REPLACE INTO scans VALUES (?, ?, ?)", (key, reading, picture))

    def scan_readings(self, keys: Iterable[str]) -> dict[str, str]:
        """Returns what is stored of these scanned pages, by key."""
        return {key: row[0] for key in keys for row in self._select("reading", "scans", key=key)}

    def scan_picture(self, key: str) -> bytes:
        for row in self._select("picture", "scans", key=key):
            return bytes(row[0])
        raise InputError("the gradebook has no such scanned page")

    def has_givens(self, digest: str) -> bool:
        found = self._db.execute("SELECT 1 FROM figures WHERE digest = ?", [digest])
        return found.fetchone() is not None

    def files(
        self, sheet: str | None = None, student: Who = None, state: str | None = None
    ) -> list[StoredFile]:
        rows = self._select("*", "files", sheet=sheet, student=student, state=state)
        return list(map(_stored_file, rows))

    def file(self, file_id: int) -> StoredFile:
        for row in self._select("*", "files", id=file_id if 0 < file_id < _MOST_ID else 0):
            return _stored_file(row)
        raise InputError(f"the gradebook has no file {file_id}")

    def identities(self) -> list[tuple[str, int, str]]:
        """Returns each file's identity, ID and state."""
        return self._select("identity, id, state", "files").fetchall()

    def identities_from(
        self, source: str, sheet: str | None, student: Who
    ) -> dict[str, tuple[str, str]]:
        """Returns the sheet and student of each file with this source of time, by its identity."""
        equal = {"time_source": source, "sheet": sheet, "student": student}
        rows = self._select("identity, sheet, student", "files", **equal)
        return {identity: (name, owner) for identity, name, owner in rows}

    def times(self) -> dict[int, datetime]:
        """Returns when each file was sent, by its ID."""
        found = {}
        for file, name, sent in self._select("id, name, sent", "files"):
            with decoding(f"file {file} ({name})"):
                found[file] = datetime.fromisoformat(sent)
        return found

    def newest_file(self) -> int:
        stored = self._db.execute("SELECT max(id) FROM files").fetchone()[0] or 0
        return max([stored, *self.memos(HIGHEST_FILE, None, None, int).values()])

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
                self.renew_file(known.id)
                pages = (dump(arrival.pages), known.id)
                self._db.execute("UPDATE files SET pages = ? WHERE id = ?", pages)
            return known.id
        self._db.execute("INSERT OR IGNORE INTO originals VALUES (?, ?)", (arrival.digest, data))
        added = self._db.execute(
            "INSERT INTO files VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, 1, ?, ?, ?, ?, ?, ?, ?)",
            (
                self.newest_file() + 1,
                *(arrival.identity, arrival.digest, arrival.name, arrival.kind),
                *(arrival.sent.isoformat(), arrival.time_source),
                *(arrival.sender, dump(arrival.senders), *self._outcome_row(outcome)),
                *(dump(arrival.pages), FORMAT),
            ),
        )
        return added.lastrowid or 0

    def update_file(self, file_id: int, outcome: Outcome) -> None:
        self._db.execute(
            "UPDATE files SET version = version + 1, state = ?, cause = ?, sheet = ?, "
            "student = ?, marking = ? WHERE id = ?",
            (*self._outcome_row(outcome), file_id),
        )

    def retime_file(self, file_id: int, sent: datetime, source: str) -> None:
        self._db.execute(
            "UPDATE files SET version = version + 1, sent = ?, time_source = ? WHERE id = ?",
            (sent.isoformat(), source, file_id),
        )

    def remove_file(self, file: StoredFile) -> None:
        """Removes a file that was never marked, and its original unless another file has it."""
        self._db.execute("DELETE FROM files WHERE id = ?", [file.id])
        self._db.execute(
            "DELETE FROM originals WHERE digest = ? AND digest NOT IN (SELECT digest FROM files)",
            [file.arrival.digest],
        )

    def renew_file(self, file_id: int) -> None:
        """Lets a migrated file be counted like any other from now on."""
        self._db.execute("UPDATE files SET format = ? WHERE id = ?", (FORMAT, file_id))

    def original(self, file: StoredFile) -> bytes:
        rows = self._select("data", "originals", digest=file.arrival.digest)
        with decoding(f"the original of file {file.id}"):
            return bytes(rows.fetchone()[0])

    def decisions(self, sheet: str | None = None, student: Who = None) -> list[Decision]:
        rows = self._select("*", "decisions", sheet=sheet, student=student)
        found = []
        for row in rows:
            with decoding(f"decision {row[0]}"):
                points = None if row[8] is None else float(row[8])
                found.append(replace(Decision(*row), points=points, max_points=float(row[9])))
        return found

    def add_decision(self, decision: Decision) -> None:
        self._db.execute(
            "INSERT INTO decisions VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            list(map(_storable, astuple(decision)[1:])),
        )

    def choices(self, sheet: str | None, student: Who) -> dict[tuple[str, str], Choice]:
        """Returns the latest choice of the file that counts, for each sheet and student."""
        found = {}
        for row in self._select("*", "choices", sheet=sheet, student=student):
            with decoding(f"choice {row[0]}"):
                found[row[1], row[2]] = Choice(row[0], row[3], list(json.loads(row[4])))
        return found

    def add_choice(self, sheet: str, student: str, file: int | None, among: Sequence[int]) -> None:
        row = (sheet, student, file, dump(among))
        self._db.execute("INSERT INTO choices VALUES (NULL, ?, ?, ?, ?)", row)

    def rulings(
        self, name: str, sheet: str | None, student: Who, load: Callable[[str], _Value]
    ) -> dict[Topic, _Value]:
        """Returns the latest ruling on each topic of this name, decoded by `load`."""
        return self._values("rulings", name, sheet, student, load)

    def add_ruling(self, topic: Topic, value: str) -> None:
        row = (*astuple(topic), value)
        self._db.execute("INSERT INTO rulings VALUES (NULL, ?, ?, ?, ?, ?)", row)

    def memos(
        self,
        name: str | None,
        sheet: str | None,
        student: Who,
        load: Callable[[str], _Value],
    ) -> dict[Topic, _Value]:
        """Returns the memo on each topic of this name, or of any, decoded by `load`."""
        return self._values("memos", name, sheet, student, load)

    def set_memo(self, topic: Topic, value: str | None) -> None:
        """Stores or replaces a memo. None removes it."""
        where = "topic = ? AND sheet IS ? AND student IS ? AND subject = ?"
        self._db.execute(f"DELETE FROM memos WHERE {where}", astuple(topic))
        if value is not None:
            row = (*astuple(topic), value)
            self._db.execute("INSERT INTO memos VALUES (NULL, ?, ?, ?, ?, ?)", row)

    def events(self, sheet: str | None = None, student: str | None = None) -> list[Event]:
        found = []
        for row in self._select("*", "events", sheet=sheet, student=student):
            with decoding(f"event {row[0]}"):
                found.append(Event(datetime.fromisoformat(row[1]), *row[2:]))
        return found

    def newest_event(self) -> int:
        return int(self._db.execute("SELECT max(id) FROM events").fetchone()[0] or 0)

    def subjects_since(self, event: int) -> set[tuple[str | None, str | None]]:
        """Returns the sheet and the student of each later event."""
        return set(self._db.execute("SELECT sheet, student FROM events WHERE id > ?", [event]))

    def log(self, author: str, sheet: str | None, student: str | None, text: str) -> None:
        now = datetime.now(UTC).isoformat(timespec="seconds")
        row = (now, author, sheet, student, without_keys(text))
        self._db.execute("INSERT INTO events VALUES (NULL, ?, ?, ?, ?, ?)", [*map(_storable, row)])

    def log_for_team(self, author: str, sheet: str | None, student: str | None, text: str) -> None:
        """Logs what concerns a submission for each student whose submission it is."""
        for member in self.team(sheet, student) if sheet and student else [student]:
            self.log(author, sheet, member, text)

    def _outcome_row(self, outcome: Outcome) -> tuple[object, ...]:
        cause, marking = storable_text(outcome.cause), dump_marking(outcome.marking)
        holder = outcome.code and self._select("student", "issues", code=outcome.code).fetchone()
        student = holder[0] if holder else outcome.student
        return outcome.state, cause, outcome.sheet, student, marking

    def _values(
        self,
        table: str,
        name: str | None,
        sheet: str | None,
        student: Who,
        load: Callable[[str], _Value],
    ) -> dict[Topic, _Value]:
        found = {}
        for row in self._select("*", table, topic=name, sheet=sheet, student=student):
            with decoding(f"row {row[0]} of the {table}"):
                found[Topic(*row[1:5])] = load(row[5])
        return found

    def _select(self, columns: str, table: str, **equal: object) -> sqlite3.Cursor:
        """A condition whose value is None is left out. A tuple allows each of its values."""
        given = {
            column: value if isinstance(value, tuple) else (value,)
            for column, value in equal.items()
            if value is not None
        }
        tests = (f"{column} IN ({', '.join('?' * len(own))})" for column, own in given.items())
        return self._db.execute(
            f"SELECT {columns} FROM {table} WHERE {' AND '.join(tests) or 1} ORDER BY rowid",
            [_storable(value) for own in given.values() for value in own],
        )


def storable_text(text: str) -> str:
    """Returns the text with "?" for each half of a surrogate pair.

    SQLite refuses these, and a PDF or a terminal can deliver them.
    """
    return text.encode(errors="replace").decode()


def _storable(value: object) -> object:
    return storable_text(value) if isinstance(value, str) else value


def _issue_name(sheet: str, student: str) -> str:
    return f"sheet {sheet} of {student}"


def _stored_file(row: Sequence[Any]) -> StoredFile:
    file_id, identity, content, name, kind, sent, source, sender, senders, version = row[:10]
    state, cause, sheet, student, marking, pages, written_as = row[10:]
    with decoding(f"file {file_id} ({name})"):
        arrival = Arrival(
            *(identity, content, name, kind, datetime.fromisoformat(sent), source, sender),
            *(list(json.loads(senders)), tuple(json.loads(pages))),
        )
        outcome = Outcome(state, cause, sheet, student, load_marking(marking))
        if state == "marked" and outcome.marking is None:
            raise ValueError("the marks are missing")
    return StoredFile(file_id, version, arrival, outcome, written_as == 1)
