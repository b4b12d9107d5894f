"""One student's semester at a glance."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime

from tvex.classroom.exceptions import Exceptions, deadline_of, read_exceptions
from tvex.classroom.records import Event, StoredFile
from tvex.classroom.room import Classroom
from tvex.classroom.sheet_results import Result
from tvex.classroom.standings import Standing, read_standing
from tvex.errors import InputError


@dataclass(frozen=True)
class SheetRecord:
    name: str
    result: Result | None  # None if the student did not get the sheet
    deadline: datetime | None
    exercises: Sequence[str]
    team: str
    notes: Sequence[str]


@dataclass(frozen=True)
class StudentRecord:
    standing: Standing
    exceptions: Exceptions
    sheets: Sequence[SheetRecord]
    waiting: Sequence[StoredFile]
    history: Sequence[Event]


def student_record(room: Classroom, student: str) -> StudentRecord:
    """Returns the student's points, deadlines, exceptions and history, even after a drop."""
    with room.book.reading() as ledger:
        if student not in ledger.students(student):
            raise InputError(f"the gradebook has no student with the ID {student}")
        standing = read_standing(room, ledger, student)
        exceptions = read_exceptions(ledger, student)[student]
        teams: Mapping[str, str] = {i.sheet: i.team for i in ledger.issues(student=student)}
        sheets = [
            SheetRecord(
                *(name, standing.results.get(name), deadline_of(room, ledger, name, student)),
                [listing.exercise for listing in sheet.plan.listings],
                teams.get(name, ""),
                list(_notes(room, standing, exceptions, name)),
            )
            for name, sheet in ledger.sheets().items()
        ]
        waiting, events = ledger.files(None, student, "waiting"), ledger.events(None, student)
    return StudentRecord(standing, exceptions, sheets, waiting, events)


def _notes(room: Classroom, standing: Standing, own: Exceptions, sheet: str) -> Iterator[str]:
    result, extension = standing.results.get(sheet), own.sheets[sheet].extension
    if result is None:
        yield "not issued"
    elif not result.submissions and not result.waiting:
        yield "nothing handed in"
    if extension:
        yield f"extended until {room.local_time(extension.until)}"
    yield from standing.notes(sheet)
