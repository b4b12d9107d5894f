"""Grants exceptions to single students, and takes them back. Each call returns what it did."""

import math
import re
from contextlib import suppress
from datetime import datetime, time
from zoneinfo import ZoneInfo

from tvex.classroom.decisions import check_comment, within
from tvex.classroom.dossiers import store_joins
from tvex.classroom.exceptions import (
    ADMITTED,
    DROPPED,
    EXCUSED,
    EXTENDED,
    POINTS,
    WHOLE_SHEET,
    CarriedOver,
    Drop,
    Excuse,
    Extension,
    Granted,
    SetPoints,
    granted_on,
    store_granted,
    topic_of,
)
from tvex.classroom.ledger import Ledger
from tvex.classroom.overruling import exercise_points
from tvex.classroom.records import Issue, Topic
from tvex.classroom.room import Classroom, full_name
from tvex.classroom.senders import loose_id
from tvex.classroom.sent_mails import first_solutions_mail
from tvex.classroom.sheet_results import Result, read_results
from tvex.errors import InputError
from tvex.intake.roster import Student

_NOUNS = {
    EXCUSED: "excuse",
    EXTENDED: "extension",
    POINTS: "set points",
    DROPPED: "drop",
    ADMITTED: "carried-over admission",
}
_GERMAN_DAY = re.compile(r"(\d\d?)\. ?(\d\d?)\. ?(\d{4})")
_MOMENT = re.compile(r"(\d{4}-\d\d-\d\d)(?:(?:T|,? +)(\d\d?)(:\d\d\S*)(?: Uhr)?)?", re.IGNORECASE)
_LAST_YEAR = 9000  # Later ones overflow when they are moved between time zones.


def excuse(room: Classroom, student: str, sheet: str, comment: str = "", *, author: str) -> str:
    """Takes the sheet out of the student's points and maximum, even if they never got it."""
    room.sheets(sheet)
    with room.book.writing() as ledger:
        topic = topic_of(EXCUSED, student, sheet)
        return _grant(ledger, topic, Excuse(comment.strip()), "excused", author)


def extend(
    room: Classroom, student: str, sheet: str, until: str, comment: str = "", *, author: str
) -> str:
    """Gives the student a later deadline. `until` is a day or a moment, as a person types it."""
    room.sheets(sheet)
    moment, usual = read_moment(room, until), room.course.settings.deadline(sheet)
    if room.course.settings.exam(sheet):
        raise InputError(f"sheet {sheet} is an exam, which has no deadline")
    if usual and moment <= usual:
        raise InputError(
            f"{until} is no extension: sheet {sheet} is due on {room.local_time(usual)}"
        )
    with room.book.writing() as ledger:
        topic, extension = topic_of(EXTENDED, student, sheet), Extension(moment, comment.strip())
        what = f"extended until {room.local_time(moment)}"
        if mail := first_solutions_mail(ledger, sheet, student):
            when = room.local_time(mail.time)
            how = f"the solutions were {mail.how} on {when}"
            what += f"; {how}, so later answers need a person's word"
        done = _grant(ledger, topic, extension, what, author)
    store_joins(room, sheet, student)
    return done


def set_points(
    room: Classroom,
    student: str,
    sheet: str,
    points: float,
    exercise: str | None = None,
    comment: str = "",
    *,
    author: str,
) -> str:
    """Sets the points of the sheet or of one exercise, whatever was handed in."""
    room.sheets(sheet)
    with room.book.writing() as ledger:
        name = _exercise_on(ledger.issue(sheet, student), exercise)
        [result] = read_results(room, ledger, sheet, student)
        most = _most(room, result, name) if name else result.max_points
        files = [submission.id for submission in result.submissions]
        given = SetPoints(round(within(points, most), 2), most, files, comment.strip())
        what = f"{f'exercise {name} is ' if name else ''}set to {given.points:g} of {most:g} points"
        return _grant(ledger, topic_of(POINTS, student, sheet, name), given, what, author)


def drop(room: Classroom, student: str, comment: str = "", *, author: str) -> str:
    """Leaves the student out of reports, review, mail and new sheets. All their data stays."""
    with room.book.writing() as ledger:
        granted = Drop(ledger.newest_file(), comment.strip())
        return _grant(ledger, topic_of(DROPPED, student, None), granted, "dropped", author)


def carry_over(
    room: Classroom, student: str | Student, bonus: int = 0, comment: str = "", *, author: str
) -> str:
    """Admits the student to the exam for an earlier year's work. A `Student` is enrolled first."""
    if not 0 <= bonus <= (most := len(room.course.settings.admission.bonus)):
        raise InputError(f"the bonus must lie between 0 and {most}")
    with room.book.writing() as ledger:
        if isinstance(student, Student):
            student = _enrolled(ledger, student)
        what = "admitted from an earlier year" + (f", with a bonus of {bonus}" if bonus else "")
        granted = CarriedOver(bonus, comment.strip())
        return _grant(ledger, topic_of(ADMITTED, student, None), granted, what, author)


def revoke(
    room: Classroom,
    kind: str,
    student: str,
    sheet: str | None = None,
    exercise: str | None = None,
    *,
    author: str,
) -> str:
    """Takes back an exception of a kind such as `EXCUSED`. Raises if the student has none."""
    if kind not in _NOUNS:
        raise InputError(f"{kind[:60]} is no kind of exception")
    room.sheets(sheet)
    with room.book.writing() as ledger:
        name = _exercise_on(ledger.issue(sheet, student), exercise) if sheet and exercise else ""
        topic, noun = topic_of(kind, student, sheet, name), _NOUNS[kind]
        noun += f" for exercise {name}" if name else ""
        if granted_on(ledger, topic) is None:
            raise InputError(f"{_about(ledger, topic)}: there is no {noun} to take back")
        done = _grant(ledger, topic, None, f"taken back: the {noun}", author)
    if kind == EXTENDED:
        store_joins(room, sheet, student)
    return done


def read_moment(room: Classroom, typed: str) -> datetime:
    """Reads an ISO or German date, in the course's time zone. A day lasts to its end."""
    text = _GERMAN_DAY.sub(lambda day: f"{day[3]}-{day[2]:0>2}-{day[1]:0>2}", typed.strip())
    zone = room.course.settings.timezone
    with suppress(ValueError, OverflowError, OSError):
        if found := _MOMENT.fullmatch(text):
            day, hour, rest = found.groups()
            clock = f"{hour:0>2}{rest}" if hour else ""
            clock = time(23, 59, 59).isoformat() if clock in ("", "24:00") else clock
            moment = datetime.fromisoformat(f"{day}T{clock}")
            if not moment.tzinfo:
                moment = moment.replace(tzinfo=ZoneInfo(zone)) if zone else moment.astimezone()
            if 1 < moment.year < _LAST_YEAR:
                return moment
    raise InputError(
        f"{typed[:60]!r} is no date; write 2027-01-22, 2027-01-22T12:00 or 22.1.2027 12:00"
    )


def read_points(typed: str) -> float:
    with suppress(ValueError):
        if "_" not in typed and math.isfinite(points := float(typed.replace(",", "."))):
            return points
    raise InputError(f"{typed[:60]!r} is no number of points")


def _grant(ledger: Ledger, topic: Topic, granted: Granted | None, what: str, author: str) -> str:
    about, comment = _about(ledger, topic), granted.comment if granted else ""
    check_comment(comment)
    if granted != granted_on(ledger, topic):
        store_granted(ledger, topic, granted)
        ledger.log(author, topic.sheet, topic.student, f"{what}; {comment}" if comment else what)
        if topic.subject == EXTENDED and topic.sheet and topic.student:
            for mate in set(ledger.team(topic.sheet, topic.student)) - {topic.student}:
                ledger.log(author, topic.sheet, mate, f"through a team mate: {what}")
    return f"{about}: {what}."


def _about(ledger: Ledger, topic: Topic) -> str:
    student = ledger.students(topic.student).get(topic.student or "")
    if student is None:
        raise InputError(f"the gradebook has no student with the ID {topic.student}")
    return full_name(student) + (f", sheet {topic.sheet}" if topic.sheet else "")


def _enrolled(ledger: Ledger, student: Student) -> str:
    if not student.id or not student.name:
        raise InputError("a new student needs an ID and a name")
    for known in ledger.students().values():
        if loose_id(known.id) == loose_id(student.id):
            if known.name != student.name:
                raise InputError(f"the gradebook has this ID already: {full_name(known)}")
            return known.id
    ledger.save_students([student])
    return student.id


def _exercise_on(issue: Issue, typed: str | None) -> str:
    """Returns the ID of the exercise that has this ID, or this number on the sheet."""
    if typed is None:
        return WHOLE_SHEET
    entries = issue.record["exercises"]
    for key in ("id", "number"):
        for entry in entries:
            if entry[key] == typed.strip():
                return str(entry["id"])
    listed = ", ".join(entry["id"] for entry in entries)
    raise InputError(f"sheet {issue.sheet} has no exercise {typed[:60]}; it has {listed}")


def _most(room: Classroom, result: Result, exercise: str) -> float:
    if exercise in result.overruling.void:
        raise InputError(f"exercise {exercise} is void, and counts for nobody")
    if result.overruling.whole:
        raise InputError(f"the points of all of sheet {result.sheet} are set; take that back first")
    if result.shown:
        marks = result.shown.marks
        return round(sum(mark.max_points for mark in marks if mark.exercise == exercise), 2)
    return round(exercise_points(room.course, exercise), 2)
