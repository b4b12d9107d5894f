"""Finds students and their sheets by what a person types."""

from tvex.classroom import codes
from tvex.classroom.records import Issue
from tvex.classroom.room import Classroom, full_name, some_of
from tvex.classroom.senders import Directory, search
from tvex.errors import InputError
from tvex.intake.roster import Student


def find_students(room: Classroom, text: str) -> list[Student]:
    """Returns those whose name, ID or address holds each word, whatever its accents and case."""
    return search(room.students().values(), text)


def student_for(room: Classroom, who: str, *, in_full: bool = False) -> Student:
    """Returns the one student whom an ID, an address or a name means. Raises unless it is one.

    A part of a name will do, unless `in_full`.
    """
    who, students = who.strip(), room.students()
    directory = Directory(students.values())
    if exact := who if who in students else directory.with_id(who):
        return students[exact]
    found = [students[each] for each in directory.find(who, [who])]
    # A part of a number is more likely a slip.
    alike = search(students.values(), who) if not found and any(map(str.isalpha, who)) else []
    if not (found := found if in_full else found or alike):
        unknown = f"the gradebook has no student with the ID or name {who[:60]}"
        hint = f"did you mean {some_of(list(map(full_name, alike)))}?"
        raise InputError(f"{unknown}; {hint}" if alike else unknown)
    if len(found) > 1:
        named = some_of(list(map(full_name, found)))
        raise InputError(f"several students fit {who[:60]!r}: {named}")
    return found[0]


def issue_for(room: Classroom, who: str, sheet: str | None = None) -> Issue:
    """Returns the sheet that a code means, or what `student_for` takes.

    Only a student with several sheets needs `sheet`.
    """
    if codes.is_code(who) and not Directory(room.students().values()).find(who.strip(), [who]):
        return room.issue_with_code(who)
    student = student_for(room, who)
    with room.book.reading() as ledger:
        issues = [ledger.issue(sheet, student.id)] if sheet else ledger.issues(student=student.id)
    if len(issues) != 1:
        raise InputError(f"say which sheet of {full_name(student)} this is")
    return issues[0]
