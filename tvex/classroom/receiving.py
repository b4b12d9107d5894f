"""From files to stored submissions. Workers read and mark; only the caller's process writes."""

import hashlib
import re
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from functools import partial
from pathlib import Path

from tvex.classroom import codes
from tvex.classroom.gradebook import GradebookError
from tvex.classroom.records import MAIL_TIMES, Arrival, Issue, Outcome, StoredFile
from tvex.classroom.register import SheetRegister
from tvex.classroom.room import Classroom, Progress, no_progress
from tvex.classroom.senders import Directory
from tvex.classroom.sheet_marking import mark_sheet
from tvex.classroom.sheet_results import Result, read_results
from tvex.errors import InputError, TvexError
from tvex.intake.answer_file import holds_answers
from tvex.intake.collect import Problem, Received, collect
from tvex.intake.decoding import decode_text
from tvex.intake.filled_pdf import page_texts
from tvex.parallel import in_parallel
from tvex.sheets.grading import Graded
from tvex.sheets.reading import read_parts
from tvex.sheets.sheet import Sheet
from tvex.sheets.submissions import NO_TICKET, Filled, NoSheetError, Unread

_FILES_A_COMMIT = 25
_BYTES_A_COMMIT = 20_000_000
_NOT_STORED = "this sheet was made from a seed, so its points are not in the gradebook"


@dataclass(frozen=True)
class SeedSubmission:
    filled: Filled
    graded: Graded


@dataclass
class Intake:
    """Every input file is in `submissions` or in `problems`."""

    submissions: list[Graded] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    results: list[Result] = field(default_factory=list)  # of those who handed something in
    seeded: list[SeedSubmission] = field(default_factory=list)  # these are not stored


@dataclass(frozen=True)
class _Stored:
    name: str
    file: int


_Entry = Problem | SeedSubmission | _Stored


def receive(room: Classroom, paths: Iterable[Path], progress: Progress = no_progress) -> Intake:
    """Reads, marks and stores the files under these paths, and returns what became of each.

    Without a gradebook it marks sheets made from a seed, and stores nothing.
    """
    desk = _Desk(room)
    taken: deque[tuple[int, Received]] = deque()

    def new_files() -> Iterator[Received]:
        for item in collect(paths):
            place = desk.reserve()
            if isinstance(item, Problem):
                desk.entries[place] = item
            elif not desk.recognise(place, item):
                taken.append((place, item))
                yield item

    for done, found in enumerate(in_parallel(partial(_examine, room), new_files(), _crashed), 1):
        desk.take(*taken.popleft(), found)
        progress(done, None)
    desk.commit()
    return _intake(room, [entry for entry in desk.entries if entry])


class _Desk:
    """Keeps the files in their order, and stores them a few at a time."""

    def __init__(self, room: Classroom) -> None:
        self.entries: list[_Entry | None] = []
        self._book = room.book if room.book.exists() else None
        self._pending: list[tuple[int, Received, Outcome]] = []
        self._directory = Directory(room.students().values() if self._book else ())
        self._settled: dict[str, int] = {}
        if self._book:
            with self._book.reading() as ledger:
                self._settled = ledger.file_ids("marked", "dismissed")

    def reserve(self) -> int:
        self.entries.append(None)
        return len(self.entries) - 1

    def recognise(self, place: int, received: Received) -> bool:
        if file := self._settled and self._settled.get(self._arrival(received).identity):
            self.entries[place] = _Stored(received.name, file)
        return bool(file)

    def take(self, place: int, received: Received, found: Outcome | SeedSubmission) -> None:
        if isinstance(found, SeedSubmission):
            noted = replace(found.graded, notes=[*found.graded.notes, _NOT_STORED])
            self.entries[place] = replace(found, graded=noted) if self._book else found
        elif not self._book:
            self.entries[place] = Problem(received.name, found.cause)
        else:
            unassigned = found.student is None and found.state != "dismissed"
            if unassigned and (guess := self._directory.guess(received)):
                found = replace(found, state="waiting", student=guess)
            self._pending.append((place, received, found))
            size = sum(len(received.data) for _, received, _ in self._pending)
            if len(self._pending) >= _FILES_A_COMMIT or size >= _BYTES_A_COMMIT:
                self.commit()

    def commit(self) -> None:
        if self._book and self._pending:
            with self._book.writing() as ledger:
                for place, received, outcome in self._pending:
                    file = ledger.add_file(self._arrival(received), received.data, outcome)
                    self.entries[place] = _Stored(received.name, file)
            self._pending.clear()

    def _arrival(self, received: Received) -> Arrival:
        content = hashlib.sha256(received.data).hexdigest()
        sent = received.sent or datetime.now(UTC)
        # Downloaded again, a file has a new time and perhaps a new name, but it is the same file.
        mailed = sent.timestamp() if received.time_source in MAIL_TIMES else None
        sender = ", ".join(filter(None, [received.sender, *received.hints]))
        return Arrival(
            *(codes.digest(content, sender, mailed), content, received.name, received.kind),
            *(sent, received.time_source, sender, self._directory.senders(received)),
        )


def _examine(room: Classroom, received: Received) -> Outcome | SeedSubmission:
    """In a worker."""
    register = SheetRegister(room)
    try:
        filled = read_parts(received, register)[0]
        if isinstance(filled, Unread):
            raise NoSheetError(filled.cause)
        if not codes.is_code(filled.ticket):
            return SeedSubmission(filled, room.seed_grader.grade(received.name, filled))
        issue, issued = register.personal(filled.ticket)
        return _marked(room, issue, issued.sheet, filled)
    except GradebookError:
        raise
    except NoSheetError as error:
        return _unmarked(room, received, str(error))
    except TvexError as error:
        return Outcome("refused", str(error))
    except Exception as error:  # One file stops nothing, whatever it does to a parser.
        return Outcome("waiting", f"it could not be marked ({type(error).__name__}: {error})")


def _marked(room: Classroom, issue: Issue, sheet: Sheet, filled: Filled) -> Outcome:
    try:
        return Outcome("marked", "", issue.sheet, issue.student, mark_sheet(room, sheet, filled))
    except TvexError as error:  # Once the exercise is mended, grading again marks it.
        return Outcome("waiting", str(error), issue.sheet, issue.student)


def _crashed(received: Received) -> Outcome:
    return Outcome("refused", "reading this file crashed the PDF library")


def _unmarked(room: Classroom, received: Received, cause: str) -> Outcome:
    text = decode_text(received.data) if received.kind == "text" else ""
    with suppress(InputError):
        if received.kind == "pdf":
            text = "\n".join(page_texts(received.data))
    found = codes.find_codes(text)
    with suppress(InputError):
        if len(found) == 1:
            issue = room.issue_with_code(found[0])
            if re.search(rf"{re.escape(issue.record['title'])}: [\w ]+·\s*Code", text):
                return Outcome("dismissed", "this is a solution or a feedback, not a filled sheet")
            if cause == NO_TICKET:
                cause = "this sheet was printed to PDF, so it has lost its form fields"
            return Outcome("waiting", cause, issue.sheet, issue.student)
    is_stray_text = received.kind == "text" and not holds_answers(received.data)
    return Outcome("refused" if is_stray_text else "waiting", cause)


def _intake(room: Classroom, entries: list[_Entry]) -> Intake:
    intake = Intake()
    ids = {entry.file for entry in entries if isinstance(entry, _Stored)}
    unmarked: dict[int, StoredFile] = {}
    if ids:
        with room.book.reading() as ledger:
            results = [
                result
                for sheet in ledger.sheets_of_files(ids)
                for result in read_results(room, ledger, sheet)
            ]
            intake.results = [r for r in results if any(s.id in ids for s in r.submissions)]
            others = ids - {s.id for result in intake.results for s in result.submissions}
            unmarked = {file: ledger.file(file) for file in others}
    marked = {s.id: s for result in intake.results for s in result.submissions}
    for entry in entries:
        if isinstance(entry, Problem):
            intake.problems.append(entry)
        elif isinstance(entry, SeedSubmission):
            intake.submissions.append(entry.graded)
            intake.seeded.append(entry)
        elif entry.file in marked:
            intake.submissions.append(replace(marked[entry.file], file=entry.name))
        else:
            intake.problems.append(Problem(entry.name, _message(unmarked[entry.file])))
    return intake


def _message(file: StoredFile) -> str:
    outcome = file.outcome
    if outcome.state != "waiting":
        return outcome.cause
    whose = f" of {outcome.student}" if outcome.student else ""
    return f"{outcome.cause}; it waits for a person in `tvex review`, as file {file.id}{whose}"
