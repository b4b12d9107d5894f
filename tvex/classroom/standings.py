"""Points over all sheets, admission and bonus."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from tvex.classroom.basis import Bases
from tvex.classroom.counting import Submission
from tvex.classroom.exceptions import Exceptions, read_exceptions
from tvex.classroom.ledger import Ledger
from tvex.classroom.overruling import exercise_points
from tvex.classroom.records import StoredFile
from tvex.classroom.room import Classroom, full_name
from tvex.classroom.sheet_results import Result, read_results
from tvex.classroom.stand_ins import is_spare
from tvex.classroom.tutorials import in_group, in_no_group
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
    exceptions: Exceptions = field(default_factory=Exceptions)

    def is_excused(self, sheet: str) -> bool:
        return bool(self.exceptions.sheets[sheet].excuse)

    def notes(self, sheet: str) -> list[str]:
        """Returns what is special or still open about one of the student's sheets."""
        result = self.results.get(sheet)
        if self.is_excused(sheet):
            lost = result.points if result else 0
            return [f"excused, so its {lost:g} points do not count" if lost else "excused"]
        if result is None:
            return []
        timing = result.shown and result.shown.timing
        remarks = [
            f"{result.open_points:g} open" if result.open_points else "",
            "a person must look" if result.sights and not result.open_points else "",
            "answers in the browser are not in yet" if result.is_uncollected else "",
            "a file waits" if result.waiting else "",
            "a person must choose" if result.question else "",
            timing if timing and timing != "on time" else "",
            *(
                f"points set for {name}" if name else "points set"
                for name in result.overruling.in_force
            ),
        ]
        return list(filter(None, remarks))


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


def overview(room: Classroom, *, group: str | None = None) -> Overview:
    """Returns each student's points, admission and bonus, the waiting files and any warnings.

    For a group, the sheets and their points stay those of the class.
    """
    with room.book.reading() as ledger:
        is_member = in_group(ledger, group)
        results, waiting = read_results(room, ledger), ledger.files(state="waiting")
        standings, most = read_standings(room, ledger, results), _max_points(results)
        sheets = {name: most[name] for name in ledger.sheets() if name in most}
        warnings = [*_back_after_a_drop(ledger), *_outdated_points(room, results)]
    warnings += stale_sheets(room, results)
    if group is not None:
        warnings += in_no_group((standing.student for standing in standings), waiting)
    standings = [standing for standing in standings if is_member(standing.student.id)]
    results = [r for r in results if is_member(r.student.id) and not is_spare(r.student.id)]
    waiting = [file for file in waiting if is_member(file.outcome.student)]
    exams = list(filter(room.course.settings.exam, sheets))
    return Overview(sheets, standings, results, waiting, warnings, exams)


def read_standings(room: Classroom, ledger: Ledger, results: Sequence[Result]) -> list[Standing]:
    """Returns the standings from the results of all sheets.

    A student has one if they have a sheet or an earlier admission, and were not dropped.
    """
    by_student: dict[str, dict[str, Result]] = defaultdict(dict)
    for result in results:
        by_student[result.student.id][result.sheet] = result
    sheets, exceptions = _max_points(results), read_exceptions(ledger)
    return [
        standing_of(room, student, by_student[name], sheets, own)
        for name, student in ledger.students().items()
        if not (own := exceptions[name]).drop and (name in by_student or own.admission)
    ]


def read_standing(room: Classroom, ledger: Ledger, student: str) -> Standing:
    """Returns the standing of one student, even of one who was dropped."""
    own = {result.sheet: result for result in read_results(room, ledger, None, student)}
    missed = (name for name in ledger.sheets() if name not in own)
    sheets = _max_points(
        [*own.values(), *(r for n in missed for r in read_results(room, ledger, n))]
    )
    exceptions = read_exceptions(ledger, student)[student]
    return standing_of(room, ledger.students(student)[student], own, sheets, exceptions)


def _max_points(results: Sequence[Result]) -> dict[str, float]:
    most: dict[str, float] = {}
    for result in results:
        most[result.sheet] = max(most.get(result.sheet, 0), result.max_points)
    return most


def _back_after_a_drop(ledger: Ledger) -> Iterator[str]:
    for student, own in read_exceptions(ledger).items():
        # Saves are collected later, but a dropped student can make none.
        sent = [f for f in ledger.files(None, student) if not f.is_from_browser] if own.drop else []
        if own.drop and any(file.id > own.drop.newest_file for file in sent):
            yield (
                f"{full_name(ledger.students(student)[student])} was dropped, but has handed in "
                f"since. `tvex student drop {student} --undo` brings them back."
            )


def _outdated_points(room: Classroom, results: Sequence[Result]) -> Iterator[str]:
    for result in results:
        for exercise, given in result.overruling.in_force.items():
            most = exercise_points(room.course, exercise) if exercise else result.max_points
            if abs(most - given.max_points) > _HUNDREDTH:
                yield (
                    f"The points of {full_name(result.student)} on sheet {result.sheet} were set "
                    f"to {given.points:g} of {given.max_points:g}, but the maximum is now "
                    f"{round(most, 2):g}. Set them again with `tvex student points`."
                )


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
        marked = sum(mark.max_points for mark in submission.marking.marks)
        return not is_current or abs(marked - most) > _HUNDREDTH

    stale = {submission.sheet for submission in submissions if is_stale(submission)}
    for name in filter(stale.__contains__, sheets):
        yield (
            f"The marks of sheet {name} may be out of date: its exercises, their helpers, the "
            "settings or tvex have changed. `tvex regrade` applies the changes."
        )


def standing_of(
    room: Classroom,
    student: Student,
    results: Mapping[str, Result],
    sheets: Mapping[str, float],
    exceptions: Exceptions,
) -> Standing:
    """Returns the standing that follows from these `sheets`, each given with its most points."""
    settings, earlier = room.course.settings, exceptions.admission
    counted = [n for n in sheets if settings.counts(n) and not exceptions.sheets[n].excuse]
    own = [results[name] for name in counted if name in results]
    most = sum(results[n].max_points if n in results else sheets[n] for n in counted)
    low, high = sum(r.at_least for r in own), sum(r.at_most for r in own)

    def reaches(points: float, share: float) -> bool:
        return points + _ROUNDING >= share * most

    def bonus(points: float) -> int:
        earned = sum(reaches(points, share) for share in settings.admission.bonus)
        is_admitted = most and reaches(points, settings.admission.share)
        return max(earned if is_admitted else 0, earlier.bonus if earlier else 0)

    sure, possible = (reaches(points, settings.admission.share) for points in (low, high))
    return Standing(
        student,
        room.pseudonym(student.id),
        results,
        round(sum(result.points for result in own), 2),
        round(sum(result.open_points for result in own), 2),
        round(most, 2),
        "yes" if earlier or (most and sure) else "open" if possible else "no",
        (bonus(low), bonus(high)),
        exceptions,
    )
