"""Finds students and their sheets by what a person types."""

from tvex.classroom import codes
from tvex.classroom.records import Issue
from tvex.classroom.room import Classroom, full_name
from tvex.classroom.senders import Directory, search
from tvex.errors import InputError
from tvex.intake.roster import Student

_MOST_NAMED = 5


def find_students(room: Classroom, text: str) -> list[Student]:
    """Returns those whose name, ID or address holds each word, whatever its accents and case."""
    return search(room.students().values(), text)


def issue_for(room: Classroom, who: str, sheet: str | None = None) -> Issue:
    """Returns the sheet that a code means, or an ID, address or name. Raises unless it is one.

    Only a student with several sheets needs `sheet`.
    """
    who, students = who.strip(), room.students()
    directory = Directory(students.values())
    ids = list(filter(None, [directory.with_id(who)])) or directory.find(who, [who])
    if not ids and codes.is_code(who):
        return room.issue_with_code(who)
    if not ids and any(map(str.isalnum, who)):
        ids = [student.id for student in search(students.values(), who)]
    if not ids:
        raise InputError(f"no student fits {who[:60]!r}")
    if len(ids) > 1:
        named = [full_name(students[each]) for each in ids[:_MOST_NAMED]]
        listed = ", ".join([*named, *["…"] * (len(ids) > _MOST_NAMED)])
        raise InputError(f"several students fit {who[:60]!r}: {listed}")
    with room.book.reading() as ledger:
        issues = [ledger.issue(sheet, ids[0])] if sheet else ledger.issues(student=ids[0])
    if len(issues) != 1:
        raise InputError(f"say which sheet of {full_name(students[ids[0]])} this is")
    return issues[0]
