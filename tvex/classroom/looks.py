"""Tells without typesetting whether a PDF would come out as it did."""

import json
from collections.abc import Mapping
from typing import Any, NamedTuple

from tvex.classroom.codes import digest
from tvex.classroom.ledger import Ledger
from tvex.classroom.records import Issue, Topic
from tvex.classroom.room import Classroom
from tvex.intake.roster import Student

_LAST_FORM = "last form"
_FORMAT = 1


class Form(NamedTuple):
    pdf: bytes
    answer_file: bytes


def look_of(room: Classroom, issue: Issue, student: Student) -> str:
    """Returns a digest of all that a student's PDFs of a sheet say, but for the marks."""
    settings, exercises = room.course.settings, tuple(e["id"] for e in issue.record["exercises"])
    course = settings.title, settings.lecturer, settings.term, settings.email
    sheet = str(settings.deadline(issue.sheet)), repr(settings.exam(issue.sheet))
    return digest(issue.code, issue.team, student.name, repr(course), sheet, room.basis(exercises))


def note_form(
    room: Classroom, ledger: Ledger, code: str, layout: Mapping[str, Any], answer_file: str
) -> None:
    """Notes which of an issue's stored printings was made last. An exam's is never mailed."""
    for issue in ledger.issues(code=code) if answer_file else ():
        look = look_of(room, issue, ledger.students(issue.student)[issue.student])
        for printing, *stored in ledger.printings(code):
            if stored == [layout, answer_file]:
                value = json.dumps({"format": _FORMAT, "look": look, "printing": printing})
                ledger.set_memo(_topic(issue), value)


def current_printing(room: Classroom, ledger: Ledger, issue: Issue, student: Student) -> int | None:
    """Returns the ID of the stored printing that is the student's sheet today, if one is."""
    noted = ledger.memos(_LAST_FORM, issue.sheet, issue.student, json.loads).get(_topic(issue))
    if noted and noted["format"] == _FORMAT and noted["look"] == look_of(room, issue, student):
        return int(noted["printing"])
    return None


def current_form(room: Classroom, ledger: Ledger, issue: Issue, student: Student) -> Form | None:
    """Returns the student's two files from the gradebook, unless they must be printed anew."""
    wanted = current_printing(room, ledger, issue, student)
    for printing, _, answer_file in ledger.printings(issue.code):
        if printing == wanted:
            return Form(ledger.printed_pdf(printing), answer_file.encode())
    return None


def _topic(issue: Issue) -> Topic:
    return Topic(_LAST_FORM, issue.sheet, issue.student, "")
