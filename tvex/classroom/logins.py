"""Keeps the students' logins on the platform, which tell namesakes apart in its downloads."""

import json
from dataclasses import replace

from tvex.classroom.encoding import dump
from tvex.classroom.ledger import Ledger
from tvex.classroom.records import Topic
from tvex.classroom.room import Classroom, full_name
from tvex.classroom.senders import Directory, loose_id
from tvex.intake.roster import Roster, Student

LOGIN = "login"


def directory_of(ledger: Ledger) -> Directory:
    """Returns the directory of all students, with their logins."""
    return Directory(ledger.students().values(), logins_of(ledger))


def logins_of(ledger: Ledger) -> dict[str, str]:
    memos = ledger.memos(LOGIN, None, None, json.loads)
    return {topic.student: login for topic, login in memos.items() if topic.student}


def with_known_ids(room: Classroom, roster: Roster) -> Roster:
    """Returns the roster with the gradebook's IDs for those whom it knows by their login.

    One list of a course may have numbers and another only logins. Nobody is enrolled twice then.
    """
    if not (roster.logins and room.book.exists()):
        return roster
    with room.book.reading() as ledger:
        known, logins = ledger.students(), logins_of(ledger)
    listed = {loose_id(student.id) for student in roster.students}
    absent = [student for student in known.values() if loose_id(student.id) not in listed]
    by_login = {logins.get(student.id, student.id).casefold(): student for student in absent}
    enrolled = set(map(loose_id, known))
    result = Roster([], {}, roster.left_out, [*roster.notes])
    for student in roster.students:
        login = roster.logins.get(student.id, "")
        old = None if loose_id(student.id) in enrolled else by_login.pop(login.casefold(), None)
        if old and _is_same(old, student, login):
            result.notes.append(f"{student.id} is taken for {full_name(old)} in the gradebook")
            student = replace(student, id=old.id)
        result.students.append(student)
        result.logins |= {student.id: login} if login else {}
    return result


def remember_logins(room: Classroom, roster: Roster) -> None:
    """Stores the logins of a roster that has been enrolled."""
    if not roster.logins:
        return
    with room.book.writing() as ledger:
        known, stored = ledger.students(), logins_of(ledger)
        by_loose_id = {loose_id(student): student for student in known}
        for listed, login in roster.logins.items():
            student = listed if listed in known else by_loose_id.get(loose_id(listed))
            if student and stored.get(student) != login:
                ledger.set_memo(Topic(LOGIN, None, student, ""), dump(login))


def _is_same(old: Student, new: Student, login: str) -> bool:
    """A login may pass to another person, and two numbers are two students."""
    is_alike = old.name == new.name or old.email.casefold() == new.email.casefold() != ""
    return is_alike and login.casefold() in (old.id.casefold(), new.id.casefold())
