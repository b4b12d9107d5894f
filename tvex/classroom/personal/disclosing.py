"""What one term's gradebook gives a student: their records and files, without anybody else's."""

import re
import sqlite3
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from datetime import UTC, datetime
from pathlib import PurePosixPath
from typing import Any

from tvex.classroom import codes
from tvex.classroom.decisions import DECIDED
from tvex.classroom.encoding import decoding, load_marking
from tvex.classroom.exceptions import deadline_of
from tvex.classroom.ledger import COPYING, Ledger
from tvex.classroom.personal.account import (
    COLUMNS,
    NOTES,
    Account,
    Holds,
    answers_in,
    file_of,
    hidden_in,
    is_of_a_submission,
    json_of,
    loaded,
    printed_pdf,
    scan_keys,
)
from tvex.classroom.personal.books import Row, Tables
from tvex.classroom.personal.browser_saves import OwnSaves
from tvex.classroom.personal.contents import has_scanned_page
from tvex.classroom.personal.redacting import Redaction
from tvex.classroom.personal.traces import IN_PROSE, IN_TEXT, Person, Sign, signs_in_answer
from tvex.classroom.room import Classroom
from tvex.classroom.sheet_results import Result, read_results
from tvex.classroom.stand_ins import is_spare
from tvex.errors import TvexError
from tvex.intake import limits
from tvex.intake.roster import safe_file_name
from tvex.marking.marks import Mark
from tvex.text import Lang, Text

_ANOTHER = Text("[andere Person]", "[another person]")
_NOT_DUE = Text(
    "Blatt {} ist noch nicht fällig. Bis dahin fehlen hier seine Lösung und die Fehlerhinweise.",
    "Sheet {} is not yet due. Its key and the hints on wrong answers are left out until then.",
)
_NO_DEADLINE = Text(
    "Blatt {} hat keine Frist, daher fehlt hier seine Lösung.",
    "Sheet {} has no deadline, so its key is left out.",
)
_UNWRITTEN = Text(
    "Zur Klausur {} liegt keine Abgabe vor, daher fehlen hier ihre Aufgaben.",
    "Nothing was handed in for the exam {}, so its questions are left out.",
)
_OF_OTHERS = Text(
    "Datei {} fehlt hier ganz oder teilweise, weil sie auch andere Personen zeigen kann.",
    "File {} is left out, wholly or in part, since it may show other students too.",
)
_SAFE_ENDING = re.compile(r"\.(jpe?g|png|gif|heic|tiff?|webp|bmp|docx?|odt|xlsx?|ods|zip|eml)")
_SHOWN_ELSEWHERE = (Holds.COMMON, Holds.INTERNAL, Holds.FILE)
_JSON = ("record", "numbers", "senders", "pages", "among", "value", "reading")


@dataclass
class Disclosure:
    data: dict[str, Any] = field(default_factory=dict)  # for JSON
    files: dict[str, bytes] = field(default_factory=dict)  # by their names in the ZIP
    withheld: list[tuple[Text, object]] = field(default_factory=list)  # with what fills its gap


class Discloser:
    """Reads the gradebook `db` of `room`'s term. The files' names start with `folder`."""

    def __init__(
        self, room: Classroom, db: sqlite3.Connection, student: str, known: Person, folder: str
    ) -> None:
        self._room, self._ledger, self._tables = room, Ledger(db), Tables(db)
        self._account, self._student = Account(self._tables, student, known), student
        self._mask, self._folder, self._made = "", folder, Disclosure()
        mates = [row for rows in self._account.teammates.values() for row in rows]
        self._mates = [{"sheet": row["sheet"], "student": row["student"]} for row in mates]
        others = {code for person in self._account.others for code in person.codes}
        self._others_codes = others - {row["code"] for row in mates}
        self._running: set[str] = set()  # the sheets on which a hint would give the key away
        self._keyless: set[str] = set()
        self._secret_exams: set[str] = set()

    def run(self, lang: Lang, *, is_over: bool) -> Disclosure:
        """Returns what is stored. No key is held back of a term that `is_over`."""
        self._mask = _ANOTHER[lang]
        account, tables, rows = self._account, self._tables, self._account.rows()
        for own in self._mates:  # A team's submission is each member's.
            for table in ("files", "decisions", "choices"):
                rows[table] = rows[table] + tables.rows(table, **own)
            for table in ("rulings", "memos"):
                rows[table] += filter(is_of_a_submission, tables.rows(table, **own))
        for issue in () if is_over else account.issues:
            self._judge(issue["sheet"], rows["files"])
        ids = {row["id"] for row in rows["files"]}
        sent = (r for r in account.all_files if account.is_sent_by_them(r) and r["id"] not in ids)
        flags = tables.rows("rulings", topic=COPYING, subject=self._student)
        results = read_results(self._room, self._ledger, None, self._student)
        self._made.data = {
            "pseudonym": codes.pseudonym(tables.secret(), self._student),
            "results": list(map(self._result, results)),
            "sheets_as_issued": [n for row in rows["printings"] for n in self._printing(row)],
            **{
                table: [self._shown(table, row) for row in own if self._may_show(table, row, ids)]
                for table, own in rows.items()
                if not set(COLUMNS[table].values()) <= {*_SHOWN_ELSEWHERE} and table != "scans"
            },
            "sent_for_others": [{"sheet": row["sheet"], "sent": row["sent"]} for row in sent],
            "sheets_that_others_answers_fit": sorted({row["sheet"] for row in flags}),
            "saved_in_the_browser": list(self._saves()),
        }
        return self._made

    def _saves(self) -> Iterator[Row]:
        """Yields each change that they have saved themselves, and adds their photos."""
        own = OwnSaves.of(self._account, self._room.course.folder)
        for row in own.rows():
            shown = {key: row[key] for key in ("sheet", "time", "kind")}
            if row["kind"] == "field":
                shown["field"] = row["name"]
            elif row["kind"] == "photo" and row["text"]:
                data, ending = own.photo(row["name"]), _ending("other", row["text"])
                ending = ".pdf" if data.startswith(b"%PDF") else ending
                shown["attached"] = self._add(f"saved/photo-{row['id']}", ending, data)
            yield shown | {"text": self._hidden(row["text"])}

    def _judge(self, sheet: str, files: list[Row]) -> None:
        """Notes what the student must not yet see of a sheet."""
        if sheet in self._keyless:
            return
        deadline = deadline_of(self._room, self._ledger, sheet, self._student)
        is_exam = self._room.course.settings.exam(sheet)
        if is_exam and not any(row["sheet"] == sheet and row["marking"] for row in files):
            cause = _UNWRITTEN
            self._secret_exams.add(sheet)
        elif deadline and deadline > datetime.now(UTC):
            cause = _NOT_DUE
            self._running.add(sheet)
        elif not deadline and not is_exam:
            cause = _NO_DEADLINE
        else:
            return
        self._keyless.add(sheet)
        self._made.withheld.append((cause, sheet))

    def _may_show(self, table: str, row: Row, files: set[int]) -> bool:
        if table == "students":
            return bool(row["id"] == self._student)
        if table not in ("decisions", *NOTES):
            return True
        # A file that was taken for theirs at first has another's answers.
        return row.get("file", file_of(row)) in (None, *files)

    def _shown(self, table: str, stored: Row) -> Row:
        def swap(student: str) -> str:
            return student if student == self._student or is_spare(student) else self._mask

        holds, account = COLUMNS[table], self._account
        row = hidden_in(table, stored, account.of_others, self._mask, swap)
        row |= {c: self._hidden(row[c]) for c in ("student", "printed_for") if row.get(c)}
        left_out = [*_SHOWN_ELSEWHERE, *[Holds.KEY] * (row.get("sheet") in self._keyless)]
        shown = {
            column: loaded(value) if column in _JSON else value
            for column, value in row.items()
            if holds.get(column, Holds.INTERNAL) not in left_out
        }
        if table == "files":
            shown["marking"] = self._marking(row["marking"], row["sheet"])
            shown["attached"] = list(self._attach(stored))
            senders = account.senders(stored)
            if self._student not in senders and (senders or account.is_a_mates(stored)):
                shown |= {"name": self._mask, "sender": self._mask}
        elif table == "decisions" and row["sheet"] in self._running:
            shown["reason"] = ""
        elif row.get("topic") == "joined":
            shown["value"] = self._marking(row["value"], row["sheet"])
        return shown

    def _marking(self, text: str | None, sheet: str) -> dict[str, Any] | None:
        with decoding(f"a file of sheet {sheet}"):
            marking = load_marking(text)
        if marking is None:
            return None
        filled = marking.filled
        return {
            "fields": filled.fields,
            "outside_the_fields": list(map(str, filled.findings)),
            "readings": {name: reading.text for name, reading in filled.readings.items()},
            "automatic_marks": [self._mark(mark, sheet) for mark in marking.marks],
        }

    def _result(self, result: Result) -> dict[str, Any]:
        deadline = deadline_of(self._room, self._ledger, result.sheet, self._student)
        shown: dict[str, Any] = {
            "sheet": result.sheet,
            "deadline": deadline and deadline.isoformat(),
            "max_points": result.max_points,
            "is_excused": result.is_excused,
        }
        marks = [self._mark(m, result.sheet) for m in (result.shown.marks if result.shown else ())]
        for mark in marks:
            mark |= {key: self._hidden(mark[key]) for key in ("typed", "read_as")}
            mark["message"] = self._hidden(mark["message"], IN_PROSE)
        points = result.points if result.has_points else None
        return shown | {"points": points, "is_open": result.is_open, "marks": marks}

    def _mark(self, mark: Mark, sheet: str) -> dict[str, Any]:
        if sheet in self._running and mark.reason != DECIDED:
            mark = replace(mark, reason="", message="")
        return {key: value for key, value in asdict(mark).items() if key != "causes"}

    def _printing(self, row: Row) -> Iterator[str]:
        [issue] = (each for each in self._account.issues if each["code"] == row["code"])
        if issue["sheet"] in self._secret_exams:
            return
        redaction = Redaction(self._account.of_others, Sign.SURE, self._mask)
        pdf = printed_pdf(self._tables, row) or self._typeset(issue)
        for data, kind in ((pdf, "pdf"), (row["answer_file"].encode(), "text")):
            if data and (own := redaction.applied(data, kind)):
                yield self._add(
                    f"sheets/sheet-{safe_file_name(issue['sheet'])}", _ending(kind), own
                )

    def _typeset(self, row: Row) -> bytes:
        """Returns today's look of a sheet whose form tvex 0.1 did not keep."""
        [issue] = self._ledger.issues(code=row["code"])
        with suppress(TvexError, KeyError):  # A copy of the gradebook may have other sheets.
            typesetter = self._room.typesetter(self._ledger.sheets()[issue.sheet].engine)
            return typesetter.render(self._room.documents(issue).form()).pdf
        return b""

    def _attach(self, file: Row) -> Iterator[str]:
        """Adds their part of the original and its scanned pages, and yields their names."""
        account, data = self._account, self._tables.original(file["digest"])
        sharing = [row for row in account.all_files if row["digest"] == file["digest"]]
        foreign = [row for row in sharing if row["id"] not in account.file_ids and row != file]
        is_sender = account.is_sent_by_them(file)
        # Nothing finds another's name in a picture.
        is_picture = file["kind"] == "other" or any(scan_keys(file)) or has_scanned_page(data)
        own, gone = {*json_of(file, "pages")}, set[int]()
        if is_picture and (account.is_a_mates(file) or (foreign and not own and not is_sender)):
            self._made.withheld.append((_OF_OTHERS, file["id"]))
            return
        if own:
            unclear = own & {page for row in foreign for page in json_of(row, "pages")}
            gone = {*range(limits.PAGES)} - own | (set() if is_sender else unclear)
            if not own.isdisjoint(gone):
                self._made.withheld.append((_OF_OTHERS, file["id"]))
        redaction = Redaction(
            *(account.of_others, IN_TEXT, self._mask, gone, self._others_codes),
            answers=answers_in([file]),
            keeps_places=False,
        )
        stem = f"handed-in/file-{file['id']}"
        if part := redaction.applied(data, file["kind"]):
            yield self._add(stem, _ending(file["kind"], file["name"]), part)
        elif data:
            self._made.withheld.append((_OF_OTHERS, file["id"]))
        for key in scan_keys(file):
            for row in self._tables.rows("scans", key=key):
                yield self._add(f"scans/file-{file['id']}", ".jpg", row["picture"])

    def _add(self, stem: str, ending: str, data: bytes) -> str:
        name, number = f"{self._folder}{stem}{ending}", 1
        while name in self._made.files:
            name = f"{self._folder}{stem}-{(number := number + 1)}{ending}"
        self._made.files[name] = data
        return name

    def _hidden(self, text: str, signs: Sign | None = None) -> str:
        return self._account.of_others.hidden(text, self._mask, signs or signs_in_answer(text))


def _ending(kind: str, name: str = "") -> str:
    """Any other ending could make a double click run the file."""
    own = PurePosixPath(name).suffix.lower()
    return {"pdf": ".pdf", "text": ".txt"}.get(kind, own if _SAFE_ENDING.fullmatch(own) else ".bin")
