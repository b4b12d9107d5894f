"""Fills in the grading worksheet that Moodle offers for an assignment."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from html import escape

from tvex.classroom.codes import PSEUDONYM
from tvex.classroom.inspection import Inspection
from tvex.classroom.letters import letters
from tvex.classroom.records import Issue
from tvex.classroom.reports import csv_text, inert
from tvex.classroom.room import Classroom, full_name
from tvex.classroom.sheet_results import Result, read_results
from tvex.classroom.stand_ins import is_spare
from tvex.classroom.tutorials import in_group
from tvex.classroom.worksheet_rows import GRADE, MAXIMUM, WorksheetFile, column_of, read_worksheet
from tvex.compose.notation import points_text
from tvex.errors import InputError
from tvex.intake.collect import Problem
from tvex.text import Lang, Text

_COMMENT = r"feedback.*(kommentare?|comments?)"
_CHANGEABLE = "grade can be changed|bewertung kann geändert werden"
_OWN_COMMENT = re.compile(r'<p class="tvex">.*?</p>', re.DOTALL)
_POINTS = Text("{}: {} von {} Punkten.", "{}: {} of {} points.")
_UPLOAD = {
    "de": "Upload it in the assignment with “Bewertungstabelle hochladen”, and tick “Update von "
    "Datensätzen zulassen, die seit dem letzten Upload angepasst wurden”. Without that, a German "
    "Moodle changes no grade that was already set, and does not say why.",
    "en": "Upload it in the assignment with “Upload grading worksheet”. To replace grades that "
    "were changed in Moodle since the download, tick “Allow updating records that have been "
    "modified more recently in Moodle than in the spreadsheet”.",
}
_NO_COMMENTS = (
    "The worksheet has no column for comments. For one, turn on the assignment's feedback "
    "comments, and download it again."
)
_BEFORE_THE_BONUS = (
    "These are the exam's points before the homework bonus, and not its grades; "
    "`tvex report --sheet {}` gives those."
)


@dataclass(frozen=True)
class Worksheet:
    text: str  # CSV with commas, to be uploaded as UTF-8
    filled: int
    problems: Sequence[Problem]
    notes: Sequence[str]  # what the lecturer must know; the last says how to upload it


def fill_worksheet(
    room: Classroom, sheet: str, file: WorksheetFile, *, group: str | None = None
) -> Worksheet:
    """Returns Moodle's grading worksheet with a grade and a comment for all who have points.

    Points are scaled to the assignment's maximum grade. A row stays as it was if its student has no
    points, is open, excused, dropped or outside `group`, or if it is not certain whose it is.
    """
    room.sheets(sheet)
    with room.book.reading() as ledger:
        is_member = in_group(ledger, group)
        students, issues = ledger.students(), {i.student: i for i in ledger.issues(sheet)}
        found = read_results(room, ledger, sheet, dropped=True)
    results = {r.student.id: r for r in found if not is_spare(r.student.id)}
    due = {
        student: result
        for student, result in results.items()
        if is_member(student) and not (result.is_excused or result.is_dropped)
    }
    table = read_worksheet(file, students.values())
    grade_at, most_at, comment_at, changeable_at = (
        column_of(table.header, name) for name in (GRADE, MAXIMUM, _COMMENT, _CHANGEABLE)
    )
    assert grade_at is not None and most_at is not None
    lang: Lang = "de" if table.header[grade_at].casefold() == "bewertung" else "en"
    is_exam = room.course.settings.exam(sheet) is not None
    on_exams = letters(room, list(due.values())) if is_exam else []
    exams = {letter.student.id: letter.inspection for letter in on_exams}
    problems, notes, filled = [], [], 0
    for row in table.rows:
        cells, result = row.cells, results.get(row.student or "")
        for at in table.name_columns:
            cells[at] = inert(cells[at])
        if group is not None and not any(map(is_member, row.fitting)):
            continue
        if not result:
            cause = row.doubt or f"{row.name} fits no single student who has this sheet"
            problems.append(Problem(row.place, cause))
            continue
        student, who = result.student.id, full_name(result.student)
        if student in due and result.is_uncollected:
            cause = f"{who} has saved answers in the browser that are not in yet"
            problems.append(Problem(row.place, cause))
        elif student in due and result.is_open:
            problems.append(Problem(row.place, f"{who} is still open for review"))
        elif student not in due or not result.has_points:
            if old := cells[grade_at].strip():
                notes.append(f"{who} has no points here, and keeps the grade {old} in Moodle.")
        elif changeable_at is not None and cells[changeable_at].casefold() in ("no", "nein"):
            problems.append(Problem(row.place, f"Moodle has locked the grade of {who}"))
        else:
            cells[grade_at], filled = _grade(result, cells[most_at], lang, row.place), filled + 1
            if comment_at is not None:
                lines = _comment(room, issues[student], result, exams.get(student))
                cells[comment_at] = _with_comment(cells[comment_at], lines)
    rowed = {row.student for row in table.rows}
    problems += [
        Problem(
            file.name,
            f"{full_name(result.student)} has handed in, but has no row that is surely theirs",
        )
        for student, result in due.items()
        if (result.has_points or result.shown) and student not in rowed
    ]
    notes += [_BEFORE_THE_BONUS.format(sheet)] * is_exam + [_NO_COMMENTS] * (comment_at is None)
    notes.append(_UPLOAD[lang])
    text = csv_text([table.header, *(row.cells for row in table.rows)])
    return Worksheet(text, filled, problems, notes)


def _grade(result: Result, maximum: str, lang: Lang, place: str) -> str:
    """An English Moodle would cut it off at a comma, which a spreadsheet may have brought in."""
    if not re.fullmatch(r"\d+([.,]\d+)?", maximum.strip()):
        raise InputError(f"{place}: the maximum grade is no number; grade the assignment by points")
    # Moodle skips a grade above the maximum without a word.
    share = min(result.points / result.max_points, 1) if result.max_points else 0
    grade = f"{share * float(maximum.replace(',', '.')):.2f}"
    return grade.replace(".", ",") if lang == "de" and "," in maximum else grade


def _comment(
    room: Classroom, issue: Issue, result: Result, exam: Inspection | None
) -> Iterator[str]:
    lang: Lang = issue.record["lang"]
    points = (points_text(each, lang) for each in (result.points, result.max_points))
    yield _POINTS[lang].format(issue.record["title"], *points)
    yield from (exam.bonus, exam.verdict) if exam else ()
    yield PSEUDONYM[lang].format(room.pseudonym(issue.student))


def _with_comment(html: str, lines: Iterator[str]) -> str:
    """Replaces an earlier comment of tvex, and keeps what a person has written."""
    text = "<br>".join(escape(line, quote=False) for line in lines)
    return f'<p class="tvex">{text}</p>{_OWN_COMMENT.sub("", html)}'
