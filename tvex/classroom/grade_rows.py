"""An exam's grades and their distribution as rows. The first row holds the headings."""

from collections import Counter

from tvex.classroom.grades import ExamGrade, ExamGrades
from tvex.classroom.reports import Rows, Value
from tvex.classroom.room import Classroom

_HEADINGS = ("Points", "Open", "Max points", "Bonus", "Total", "Grade", "Result", "Range")


def grade_rows(exam: ExamGrades) -> Rows:
    rows: Rows = [["ID", "Last name", "First name", *_HEADINGS, "Notes"]]
    for each in exam.grades:
        who = each.student.id, each.student.last_name, each.student.first_name
        rows.append([*who, *_cells(each), "; ".join(each.notes)])
    return rows


def public_grade_rows(room: Classroom, exam: ExamGrades) -> Rows:
    """Returns those who may have written by pseudonym, sorted by it."""
    listed = {room.pseudonym(each.student.id): each for each in exam.grades if each.worst}
    return [["Pseudonym", *_HEADINGS], *([name, *_cells(listed[name])] for name in sorted(listed))]


def distribution_rows(exam: ExamGrades) -> Rows:
    """Returns the key, with how many have each grade."""
    counts = exam.distribution
    rows: Rows = [[grade.name, least, counts[grade]] for grade, least in exam.thresholds.items()]
    return [["Grade", "From points", "Students"], *rows]


def summary(exam: ExamGrades) -> dict[str, float]:
    """Returns how many have each result, then the pass rate and the mean of the grades given."""
    counts = Counter(map(_result, exam.grades))
    figures: dict[str, float] = {name: counts[name] for name in ("passed", "failed")}
    figures |= dict(sorted(counts.items()))
    if exam.pass_rate is not None:
        figures["pass rate in %"] = round(100 * exam.pass_rate, 1)
    if exam.mean is not None:
        figures["mean grade"] = round(exam.mean, 2)
    return figures


def _result(each: ExamGrade) -> str:
    if each.grade:
        return "passed" if each.grade.passes else "failed"
    return each.status


def _cells(each: ExamGrade) -> list[Value]:
    if not (each.result and each.best and each.worst):
        return [None, None, None, None, None, "", each.status, ""]
    least, most = each.bonus
    possible = " to ".join(dict.fromkeys([each.best.name, each.worst.name]))
    return [
        *(each.points, each.result.open_points, each.result.max_points),
        least if least == most else f"{least:g} to {most:g}",
        each.total,
        each.grade.name if each.grade else "",
        _result(each),
        "" if each.grade else possible,
    ]
