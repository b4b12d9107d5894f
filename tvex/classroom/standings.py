"""Points over all sheets, admission and bonus."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from tvex.classroom.basis import Bases
from tvex.classroom.counting import Submission
from tvex.classroom.records import StoredFile
from tvex.classroom.room import Classroom
from tvex.classroom.sheet_results import Result, read_results
from tvex.classroom.stand_ins import is_spare
from tvex.course.course import Course
from tvex.errors import TvexError
from tvex.intake.roster import Student

_ROUNDING = 1e-9
_HUNDREDTH = 0.01 + _ROUNDING  # by which two rounded sums of the same points may differ


@dataclass(frozen=True)
class Standing:
    student: Student
    pseudonym: str
    results: Mapping[str, Result]  # by sheet; one that was not issued to the student is missing
    points: float  # this and the rest cover the sheets that count towards admission
    open_points: float
    max_points: float
    admitted: Literal["yes", "no", "open"]
    bonus: tuple[int, int]  # at least and at most


@dataclass(frozen=True)
class Overview:
    sheets: Mapping[str, float]  # their points, in the order of issue
    standings: Sequence[Standing]
    results: Sequence[Result]
    waiting: Sequence[StoredFile]
    warnings: Sequence[str]
    exams: Sequence[str] = ()  # among the sheets

    @property
    def homework(self) -> list[str]:
        return [name for name in self.sheets if name not in self.exams]


def overview(room: Classroom) -> Overview:
    """Returns each student's points, admission and bonus, the waiting files and any warnings."""
    with room.book.reading() as ledger:
        results, students = read_results(room, ledger), ledger.students()
        names, waiting = list(ledger.sheets()), ledger.files(state="waiting")
    warnings, most = list(stale_sheets(room, results)), _max_points(results)
    sheets = {name: most[name] for name in names if name in most}
    results = [result for result in results if not is_spare(result.student.id)]
    exams = list(filter(room.course.settings.exam, sheets))
    standings = standings_of(room, students, results)
    return Overview(sheets, standings, results, waiting, warnings, exams)


def standings_of(
    room: Classroom, students: Mapping[str, Student], results: Sequence[Result]
) -> list[Standing]:
    """Returns the standing of each student who has a sheet, from the results of all sheets."""
    by_student: dict[str, dict[str, Result]] = defaultdict(dict)
    for result in results:
        by_student[result.student.id][result.sheet] = result
    sheets = _max_points(results)
    return [
        _standing(room, student, by_student[student.id], sheets)
        for student in students.values()
        if student.id in by_student and not is_spare(student.id)
    ]


def _max_points(results: Sequence[Result]) -> dict[str, float]:
    most: dict[str, float] = {}
    for result in results:
        most[result.sheet] = max(most.get(result.sheet, 0), result.max_points)
    return most


def stale_sheets(room: Classroom, results: Sequence[Result]) -> Iterator[str]:
    """Yields a warning for each sheet whose stored marks `regrade` might change.

    It looks at the files as they are now, since the desk may have run since before an edit.
    """
    submissions = [submission for result in results for submission in result.submissions]
    if not submissions:
        return
    with room.book.reading() as ledger:
        sheets, issued_points = ledger.sheets(), ledger.max_points(None, None)
    try:
        bases = Bases(Course(room.course.folder))
    except TvexError as error:
        yield f"The marks may be out of date, since the course no longer loads: {error}"
        return
    today = {
        name: bases.of(tuple(listing.exercise for listing in sheets[name].plan.listings))
        for name in {submission.sheet for submission in submissions}
    }

    def is_stale(submission: Submission) -> bool:
        markings = filter(None, [submission.marking, submission.stored.outcome.marking])
        # After a change between issuing and marking, who handed in nothing has the old maximum.
        most = issued_points[submission.sheet, submission.student or ""]
        is_current = all(marking.basis == today[submission.sheet] for marking in markings)
        return not is_current or abs(submission.max_points - most) > _HUNDREDTH

    stale = {submission.sheet for submission in submissions if is_stale(submission)}
    for name in filter(stale.__contains__, sheets):
        yield (
            f"The marks of sheet {name} may be out of date: its exercises, their helpers, the "
            "settings or tvex have changed. `tvex regrade` applies the changes."
        )


def _standing(
    room: Classroom, student: Student, results: Mapping[str, Result], sheets: Mapping[str, float]
) -> Standing:
    settings = room.course.settings
    counted = list(filter(settings.counts, sheets))
    own = [results[name] for name in counted if name in results]
    most = sum(results[n].max_points if n in results else sheets[n] for n in counted)
    low, high = sum(r.at_least for r in own), sum(r.at_most for r in own)

    def reaches(points: float, share: float) -> bool:
        return points + _ROUNDING >= share * most

    def bonus(points: float) -> int:
        earned = sum(reaches(points, share) for share in settings.admission.bonus)
        return earned if most and reaches(points, settings.admission.share) else 0

    sure, possible = (reaches(points, settings.admission.share) for points in (low, high))
    return Standing(
        student,
        room.pseudonym(student.id),
        results,
        round(sum(result.points for result in own), 2),
        round(sum(result.open_points for result in own), 2),
        round(most, 2),
        "open" if not most else "yes" if sure else "open" if possible else "no",
        (bonus(low), bonus(high)),
    )
