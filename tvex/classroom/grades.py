"""An exam's grades, worked out from the points, the homework bonus and what is still open."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal

from tvex.classroom.exceptions import dropped
from tvex.classroom.flags import copy_flags
from tvex.classroom.room import Classroom
from tvex.classroom.sheet_results import UNWRITTEN, Result, read_results
from tvex.classroom.stand_ins import is_spare, is_used
from tvex.classroom.standings import Standing, read_standings
from tvex.course.grade_key import Grade, exact
from tvex.course.settings import ExamSettings
from tvex.errors import InputError
from tvex.intake.roster import Student

# "no copy": the homework admits them, or may yet, but no exam was issued to them.
# "annulled": they wrote, and a person has ruled that none of it counts.
Status = Literal["graded", "open", "absent", "not admitted", "no copy", "annulled", "excused"]
_HUNDREDTH = Fraction(1, 100)


@dataclass(frozen=True)
class ExamGrade:
    student: Student
    status: Status
    result: Result | None  # None without a copy
    bonus_points: tuple[int, int]  # from the homework: at least and at most
    bonus: tuple[float, float]  # what they are worth in this exam
    worst: Grade | None = None  # the range that their own open answers, files and bonus leave
    best: Grade | None = None
    added: float = 0  # of the certain bonus; none of it if it may not turn a fail into a pass
    pending: Sequence[str] = ()  # what is open, even if it cannot change the grade
    remarks: Sequence[str] = ()

    @property
    def grade(self) -> Grade | None:
        return self.worst if self.status == "graded" else None

    @property
    def points(self) -> float | None:
        """Returns the points so far, without the bonus, if there are any."""
        return self.result.points if self.result and self.result.has_points else None

    @property
    def total(self) -> float | None:
        return None if self.points is None else round(self.points + self.added, 2)

    @property
    def notes(self) -> list[str]:
        return [*self.pending, *self.remarks]


@dataclass(frozen=True)
class ExamGrades:
    sheet: str
    settings: ExamSettings
    max_points: float
    grades: Sequence[ExamGrade]  # of all students, in the order of the rosters
    problem: str  # why the key does not fit the exam; then no grade is given

    @property
    def thresholds(self) -> dict[Grade, float]:
        return self.settings.key.thresholds(self.max_points)

    @property
    def given(self) -> list[Grade]:
        return [each.grade for each in self.grades if each.grade]

    @property
    def distribution(self) -> dict[Grade, int]:
        given = self.given
        return {grade: given.count(grade) for grade in self.settings.key.grades}

    @property
    def pass_rate(self) -> float | None:
        """Returns the share of the grades given that pass."""
        given = self.given
        return sum(grade.passes for grade in given) / len(given) if given else None

    @property
    def mean(self) -> float | None:
        """Returns the mean of the grades given, the failing ones too, if they are numbers."""
        numbers = [grade.number for grade in self.given if grade.number is not None]
        are_numbers = all(grade.number is not None for grade in self.settings.key.grades)
        return float(sum(numbers) / len(numbers)) if numbers and are_numbers else None


def exam_grades(room: Classroom, sheet: str) -> ExamGrades:
    """Returns each student's grade, or why there is none. Raises if the sheet is no issued exam."""
    room.sheets(sheet)
    if not (settings := room.course.settings.exam(sheet)):
        raise InputError(f"sheet {sheet} is no exam; see `exam` in course.toml")
    with room.book.reading() as ledger:
        results, students = read_results(room, ledger), ledger.students()
        homework = {each.student.id: each for each in read_standings(room, ledger, results)}
        files, gone = ledger.files(state="waiting"), dropped(ledger)
        spares = [holder for _, holder in ledger.max_points(sheet, None) if is_spare(holder)]
        has_spares = any(is_used(ledger.files(sheet, holder)) for holder in spares)
    copies = {result.student.id: result for result in results if result.sheet == sheet}
    most = max((copy.max_points for copy in copies.values()), default=0)
    problem = _misfit(settings, sheet, most)
    # What is nobody's yet may be anybody's: an extra leaf, or a fresh start on a spare copy.
    anybodys = {
        "a spare copy is not assigned yet": has_spares,
        "a file from nobody known waits": any(
            file.outcome.sheet in (sheet, None) and not file.outcome.student for file in files
        ),
        "nothing is handed in yet": not any(c.submissions or c.waiting for c in copies.values()),
    }
    flags = copy_flags(room, list(copies.values()))
    grader = _Grader(
        *(settings, most, [cause for cause, holds in anybodys.items() if holds]),
        *({flag.student.id for flag in flags if not flag.ruling}, bool(problem)),
    )
    grades = [
        grader.grade(student, copies.get(name), homework.get(name))
        for name, student in students.items()
        if name not in gone
    ]
    return ExamGrades(sheet, settings, most, grades, problem)


def has_written(result: Result) -> bool:
    """Tells whether the student is known to have sat the exam."""
    return result.has_points or not all(submission.is_blank for submission in result.submissions)


def _misfit(settings: ExamSettings, sheet: str, most: float) -> str:
    best = settings.key.grades[0]
    if best.least.of(most) <= exact(most):
        return ""
    return (
        f'sheets.{sheet}.exam.grades: "{best.name}" takes {best.least} points, but the exam has '
        f'{most:g}; write a share as "{best.least}%"'
    )


@dataclass(frozen=True)
class _Grader:
    settings: ExamSettings
    max_points: float
    anybodys: Sequence[str]
    flagged: set[str]
    is_misfit: bool

    def grade(self, student: Student, copy: Result | None, homework: Standing | None) -> ExamGrade:
        most = copy.max_points if copy else self.max_points
        earned = homework.bonus if homework else (0, 0)
        least, utmost = (self._worth(count, most) for count in earned)
        is_barred = bool(homework and homework.admitted == "no")
        bare = ExamGrade(student, "absent", copy, earned, (float(least), float(utmost)))
        if not copy:
            return replace(bare, status="not admitted" if is_barred else "no copy")
        if copy.is_excused:
            return replace(bare, status="excused")
        anybodys = [] if copy.overruling.whole else self.anybodys
        pending = [*_pending(copy), *anybodys]
        if not pending and not copy.shown and not copy.has_points:
            is_set_aside = any(file.outcome.sheet for file in copy.set_aside)
            status: Status = "annulled" if has_written(copy) else "absent"
            return replace(bare, status=status, remarks=["a file was set aside"] * is_set_aside)
        is_flagged = student.id in self.flagged
        pending += ["a copy flag is open"] * is_flagged
        low, high = _bounds(copy)
        pending += ["the bonus is open"] * (least != utmost)
        pending += ["the key does not fit the exam"] * self.is_misfit
        (worst, _), (best, _) = self._graded(low, least, most), self._graded(high, utmost, most)
        _, added = self._graded(exact(copy.points), least, most)
        # These may end in any points, or in no file counting.
        is_in_doubt = copy.question or copy.late or anybodys or is_flagged or self.is_misfit
        is_certain = worst == best and bare.points is not None and not is_in_doubt
        is_withheld = is_certain and least and not added and not worst.passes
        remarks = ["the bonus does not count for a fail"] * bool(is_withheld)
        remarks += ["the homework does not admit to the exam"] * is_barred
        return replace(
            bare,
            status="graded" if is_certain else "open",
            worst=worst,
            best=best,
            added=float(added),
            pending=pending,
            remarks=remarks,
        )

    def _worth(self, bonus_points: int, most: float) -> Fraction:
        worth = self.settings.bonus_worth
        return replace(worth, value=worth.value * bonus_points).of(most)

    def _graded(self, points: Fraction, bonus: Fraction, most: float) -> tuple[Grade, Fraction]:
        """Returns the grade, and the bonus that went into it."""
        key = self.settings.key
        added = bonus if self.settings.bonus_can_pass or key.grade(points, most).passes else 0
        return key.grade(points + added, most), Fraction(added)


def _bounds(copy: Result) -> tuple[Fraction, Fraction]:
    low, high, most = exact(copy.at_least), exact(copy.at_most), exact(copy.max_points)
    if not copy.shown and not copy.has_points:
        return low, most
    # Two rounded sums may fall short of the rounded sum of all.
    return low, min(high + _HUNDREDTH, most) if copy.open_points else high


def _pending(copy: Result) -> Iterator[str]:
    if copy.question:
        yield "it is unwritten: absent?" if copy.question == UNWRITTEN else "a person must choose"
    elif copy.late:
        yield copy.late
    if any(sight.index is None for sight in copy.sights):
        yield "a page is missing"
    if any(sight.index is not None for sight in copy.sights):
        yield "a person must look"
    if any(file.outcome.student for file in copy.waiting):
        yield "a file waits"
    if copy.shown and copy.shown.open_points:
        yield "answers are open"
