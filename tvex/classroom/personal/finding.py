"""Finds a student in a course's gradebooks, by their exact ID."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from tvex.classroom.gradebook import Gradebook, GradebookError
from tvex.classroom.personal.account import people_in
from tvex.classroom.personal.books import Tables, gradebooks
from tvex.classroom.personal.traces import Person
from tvex.classroom.room import Classroom, full_name
from tvex.classroom.senders import loose_id
from tvex.errors import InputError
from tvex.intake.collect import Problem
from tvex.intake.origin import name_words
from tvex.intake.roster import Student


@dataclass(frozen=True)
class Entry:
    """A gradebook, and the student in it."""

    book: Gradebook
    secret: bytes  # Copies of one gradebook share it.
    people: dict[str, Person]
    student: Student | None  # None if it does not have them, though it may mention them


@dataclass
class Whereabouts:
    student: Student  # as the first gradebook with this ID has them
    person: Person = field(default_factory=Person)  # from all of them
    entries: list[Entry] = field(default_factory=list)  # that first one leads
    problems: list[Problem] = field(default_factory=list)


class UnknownStudentError(InputError):
    pass


def whereabouts(room: Classroom, student_id: str) -> Whereabouts:
    """Returns the gradebooks that may hold something about the student. Raises if none has them."""
    room.book.exists()  # It may bring today's gradebook to today's format, and leave a backup.
    read, problems = [], []
    for book in gradebooks(room):
        try:
            with book.as_it_is() as db:
                tables = Tables(db)
                rows = tables.rows("students", "id, first_name, last_name, email")
                students = [Student(**row) for row in rows]
                read.append((Entry(book, tables.secret(), people_in(tables), None), students))
        except GradebookError as error:
            if book.path == room.book.path:
                raise
            problems.append(problem_with(book, error))
    read.sort(key=lambda each: student_id not in each[0].people)
    if not read or student_id not in read[0][0].people:
        raise UnknownStudentError(
            f"the gradebook has no student with the ID {student_id[:60]}; give the exact ID"
        )
    first = next(each for each in read[0][1] if each.id == student_id)
    found = Whereabouts(first, problems=problems)
    for entry, students in read:
        student = _counterpart(first, students, is_copy=entry.secret == read[0][0].secret)
        if student is None and student_id in entry.people:
            other = full_name(next(each for each in students if each.id == student_id))
            message = f"it has this ID for {other}, who seems to be someone else, and was left out"
            found.problems.append(Problem(str(entry.book.path), message))
        else:
            found.entries.append(Entry(entry.book, entry.secret, entry.people, student))
            found.person |= entry.people[student.id] if student else Person()
    return found


def problem_with(book: Gradebook, error: GradebookError) -> Problem:
    return Problem(str(book.path), str(error).removeprefix(f"{book.path}: "))


def _counterpart(wanted: Student, students: Sequence[Student], *, is_copy: bool) -> Student | None:
    """Another term may have given the ID to someone else, or spelled it without its zeros."""
    alike = [each for each in students if loose_id(each.id) == loose_id(wanted.id)]
    for each in sorted(alike, key=lambda each: each.id != wanted.id):
        has_address = bool(each.email) and each.email.casefold() == wanted.email.casefold()
        own, other = name_words([wanted.name]), name_words([each.name])
        if each.id == wanted.id:
            is_same = is_copy or has_address or own <= other or other <= own
            return each if is_same else None
        if not is_copy and own and own == other:
            return each
    return None
