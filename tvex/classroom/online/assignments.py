"""Each student's sheets in the browser, and what they may do with them at a given time."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Literal

from tvex.classroom.exceptions import due, read_exceptions
from tvex.classroom.ledger import Ledger
from tvex.classroom.online.keys import Keys
from tvex.classroom.online.publishing import OPENED, releases_in_force, sheets_that_are
from tvex.classroom.room import Classroom
from tvex.intake.roster import Student

Phase = Literal["open", "closed", "released"]


def server_time() -> datetime:
    """Returns now in whole seconds, so that the second of a deadline is still on time."""
    return datetime.now(UTC).replace(microsecond=0)


@dataclass(frozen=True)
class Assignment:
    """One student's copy of one sheet."""

    sheet: str
    student: str
    code: str
    team_codes: tuple[str, ...]  # of all members, who share their saved answers
    deadline: datetime | None  # their own
    released: datetime | None

    def phase(self, now: datetime) -> Phase:
        """A release waits for the student's deadline, and closes a sheet that has none."""
        if self.deadline and now <= self.deadline:
            return "open"
        return "released" if self.released else "closed" if self.deadline else "open"


@dataclass(frozen=True)
class Roll:
    """All that a request of a student is checked against, as the gradebook had it at one time."""

    keys: Keys
    students: Mapping[str, Student]  # but for those who were dropped
    assignments: Mapping[str, Mapping[str, Assignment]]  # by student and sheet, in order of issue

    def student_of(self, key: str, now: datetime) -> Student | None:
        return self.students.get(self.keys.student_of(key, now) or "")


def read_roll(room: Classroom, ledger: Ledger) -> Roll:
    """Returns the roll with the sheets that are opened or released. It never has an exam."""
    exceptions = read_exceptions(ledger)
    students = {name: each for name, each in ledger.students().items() if not exceptions[name].drop}
    opened = sheets_that_are(ledger, OPENED)
    released = releases_in_force(room, ledger, server_time())
    assignments: dict[str, dict[str, Assignment]] = defaultdict(dict)
    for sheet in ledger.sheets():
        if sheet not in opened | released or room.course.settings.exam(sheet):
            continue
        teams = ledger.teams(sheet)
        codes = {holder: code for code, holder, _ in ledger.holders(sheet)}
        for student, code in codes.items():
            members = teams[sheet, student].members
            deadline = due(room, sheet, *(exceptions[each].sheets[sheet] for each in members))
            team_codes = tuple(codes[each] for each in members)
            assignments[student][sheet] = Assignment(
                sheet, student, code, team_codes, deadline, released.get(sheet)
            )
    return Roll(Keys.read(room, ledger), students, dict(assignments))
