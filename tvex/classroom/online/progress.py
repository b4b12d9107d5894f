"""What a student may know of their points: all that follows from their released sheets."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from tvex.classroom.exceptions import dropped, due, read_exceptions
from tvex.classroom.ledger import Ledger
from tvex.classroom.letters import is_held_back
from tvex.classroom.online.assignments import Assignment
from tvex.classroom.online.publishing import RELEASED, sheets_that_are
from tvex.classroom.online.queries import Query, team_queries
from tvex.classroom.records import IssuedSheet
from tvex.classroom.room import Classroom
from tvex.classroom.sheet_results import read_results
from tvex.classroom.standings import Standing, standing_of
from tvex.intake.roster import Student


@dataclass(frozen=True)
class Progress:
    standing: Standing  # over the sheets whose marks the student may see
    sheets: Mapping[str, IssuedSheet]  # own and missed ones, in order of issue; in their language
    missed: Sequence[str]  # released sheets that count, and were not issued to them
    to_come: Sequence[str]  # their own sheets that will count, and are not in the standing yet
    queries: Mapping[str, Sequence[Query]]  # by released sheet

    @property
    def percent(self) -> float:
        """Returns the share of the points. It is cut, so that 49.99 does not pass for 50."""
        standing = self.standing
        return math.floor(round(1000 * standing.points / (standing.max_points or 1), 6)) / 10


def read_progress(
    room: Classroom,
    ledger: Ledger,
    student: Student,
    assignments: Mapping[str, Assignment],
    now: datetime,
) -> Progress:
    """Returns the report's standing as if only the student's released sheets had been issued.

    One whose saves are not yet marked is left out too, and so is one that another has handed in.
    """
    released = [name for name, own in assignments.items() if own.phase(now) == "released"]
    results = {
        result.sheet: result
        for result in (read_results(room, ledger, None, student.id) if released else ())
        if result.sheet in released and not (result.is_uncollected or is_held_back(result))
    }
    missed, exceptions = (
        dict(_missed(room, ledger, student, now)),
        read_exceptions(ledger, student.id),
    )
    sheets = missed | {name: result.max_points for name, result in results.items()}
    standing = standing_of(room, student, results, sheets, exceptions[student.id])
    counts = room.course.settings.counts
    langs = {issue.sheet: issue.record["lang"] for issue in ledger.issues(student=student.id)}
    return Progress(
        standing,
        {
            name: replace(each, lang=langs.get(name, each.lang))
            for name, each in ledger.sheets().items()
            if name in assignments or name in missed
        },
        [name for name in missed if not standing.is_excused(name)],
        [n for n in assignments if n not in results and counts(n) and not standing.is_excused(n)],
        {name: team_queries(ledger, name, student.id) for name in released},
    )


def _missed(
    room: Classroom, ledger: Ledger, student: Student, now: datetime
) -> Iterator[tuple[str, float]]:
    """Yields what the report holds against someone who has joined late."""
    own = {sheet for sheet, _ in ledger.max_points(None, student.id)}
    for name in sheets_that_are(ledger, RELEASED):
        deadline = due(room, name)
        if name in own or not room.course.settings.counts(name) or (deadline and now <= deadline):
            continue
        gone = dropped(ledger)
        most = {h: p for (_, h), p in ledger.max_points(name, None).items() if h not in gone}
        if most:
            yield (
                name,
                read_results(room, ledger, name, max(most, key=most.__getitem__))[0].max_points,
            )
