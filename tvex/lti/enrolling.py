"""A learner's launch: from the account to the student, who is enrolled if they are new."""

import re
from contextlib import suppress
from dataclasses import replace
from datetime import timedelta

from tvex.classroom.exceptions import dropped
from tvex.classroom.ledger import Ledger
from tvex.classroom.online.assignments import server_time
from tvex.classroom.online.keys import Keys, homework_path
from tvex.classroom.remembered import Remembered
from tvex.classroom.room import Classroom
from tvex.classroom.senders import loose_id
from tvex.errors import InputError
from tvex.intake.roster import Student
from tvex.lti import refusals
from tvex.lti.doubts import is_still_held, note_doubt
from tvex.lti.launches import Launch, Person
from tvex.lti.matching import match
from tvex.lti.records import (
    Account,
    Link,
    account_code,
    read_accounts,
    store_account,
    store_link,
)
from tvex.lti.refusals import LaunchError

KEY_LIFE = timedelta(days=14)  # A tab may stay open for as long as a sheet is worked on.
MADE_UP = "lti-"  # starts the ID of a student for whom the platform has sent none
_PLAIN_ID = re.compile(r"[A-Za-z0-9][\w.@-]{0,63}", re.ASCII)
_FOUND = {
    "id": "was matched by the student ID",
    "login": "was matched by the login",
    "email": "was matched by the address",
    "enrolment": "was enrolled as a new student",
}


def student_of(room: Classroom, launch: Launch) -> str:
    """Returns the learner's ID, and records the launch. Raises if they may not come in.

    It is one transaction, so launches that come at once enrol nobody twice.
    """
    person = launch.person
    code = account_code(room.book.secret, person.issuer, person.user)
    with room.book.writing() as ledger:
        old = read_accounts(ledger).get(code)
        found = match(ledger, person, launch.platform.match, old)
        if old is None:
            _check_term(room, ledger)
        if is_still_held(ledger, code, found):
            raise _held(code)
        student, is_new = found.student, not (found.student or found.reason)
        note_doubt(ledger, code, person, found, old.student if old else found.student)
        if is_new:
            student = enrol(ledger, code, person, with_id="id" in launch.platform.match)
        if student and old is None:
            event = f"the account {code} {_FOUND[found.found_by]}"
            ledger.log(launch.platform_name, None, student, event)
        if student:
            own = (code, person.issuer, person.user, student, found.found_by)
            account = _having_launched(old or Account(*own, is_enrolled=is_new), launch.link)
            if account != old:
                store_account(ledger, account)
            store_link(ledger, launch.link)
        is_dropped = student in dropped(ledger)
    if not student:
        raise _held(code)
    if is_dropped:
        raise LaunchError(refusals.DROPPED)
    return student


def enrol(ledger: Ledger, code: str, person: Person, *, with_id: bool) -> str:
    """Adds a student, under the ID that the platform has sent if that is free, and returns it."""
    taken = set(map(loose_id, ledger.students()))
    is_usable = with_id and _PLAIN_ID.fullmatch(person.id) and loose_id(person.id)
    wishes = [person.id] * bool(is_usable) + [f"{MADE_UP}{code[:8]}"]
    wishes += [f"{MADE_UP}{code[:8]}-{number}" for number in range(2, len(taken) + 3)]
    student = next(each for each in wishes if loose_id(each) not in taken)
    ledger.save_students([Student(student, person.first_name, person.last_name, person.email)])
    return student


def sheet_path(room: Classroom, student: str, sheet: str) -> str:
    """Returns the path of the student's sheet, with a key that expires."""
    with room.book.reading() as ledger:
        key = Keys.read(room, ledger).key_of(student, server_time() + KEY_LIFE)
    return homework_path(key, sheet)


def refresh(room: Classroom) -> None:
    """Takes in a new term's gradebook. A slip in `course.toml` keeps nobody from their sheet."""
    with suppress(InputError):
        room.check_term()


def _held(code: str) -> LaunchError:
    return LaunchError(refusals.HELD, f"`tvex lti status` lists the account as {code}", 409)


def _having_launched(account: Account, link: Link) -> Account:
    courses = tuple(dict.fromkeys([*account.courses, link.course]))
    return replace(account, courses=courses, links=tuple(dict.fromkeys([*account.links, link.key])))


def _check_term(room: Classroom, ledger: Ledger) -> None:
    if not Remembered.read(ledger).allows(Remembered.of(room.course).term):
        raise LaunchError(refusals.OTHER_COURSE, "course.toml names another term; see `tvex term`")
