"""A person's word on whose an account is."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from tvex.classroom.exceptions import (
    DROPPED,
    EXCUSED,
    EXTENDED,
    Drop,
    granted_on,
    read_exceptions,
    store_granted,
    topic_of,
)
from tvex.classroom.ledger import Ledger
from tvex.classroom.online.keys import revoke_links
from tvex.classroom.online.saves import Saves
from tvex.classroom.records import Issue
from tvex.classroom.room import Classroom, full_name
from tvex.classroom.stand_ins import stand_in_for
from tvex.errors import InputError
from tvex.intake.roster import Student
from tvex.lti.doubts import read_doubts
from tvex.lti.enrolling import MADE_UP, enrol
from tvex.lti.launches import Person
from tvex.lti.records import ACCOUNT, DOUBT, Account, forget, read_accounts, store_account

_MOVE = "the copy T"  # starts the events that stay with a student


@dataclass
class Settled:
    lines: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)  # work that could not go along
    exposed: list[str] = field(default_factory=list)  # students whose key a stranger may hold


def bind(
    room: Classroom, code: str, student: str | None, *, author: str, keep_others: bool = False
) -> Settled:
    """Says that the account is this student's or, with None, nobody's who is on the roster.

    If a launch had enrolled it as a student of its own, the work goes along, and that one is
    dropped. The student's other accounts on the platform are unbound, unless `keep_others`.
    """
    done = Settled()
    with room.book.writing() as ledger:
        old, doubt = read_accounts(ledger).get(code), read_doubts(ledger).get(code)
        person = doubt.person if doubt else old and Person(old.issuer, old.user)
        if not person:
            raise _unknown(code)
        if student is not None and student not in ledger.students():
            raise InputError(f"the gradebook has no student with the ID {student}")
        is_enrolled = student is None
        if old and old.is_enrolled and student in (None, old.student):
            student, is_enrolled = old.student, True
        student = student or enrol(ledger, code, person, with_id=True)
        for other in read_accounts(ledger, student).values():
            if other.issuer == person.issuer and other.code != code and not keep_others:
                _unbind(ledger, other, author, done)
        account = old or Account(code, person.issuer, person.user, student, "person")
        store_account(
            ledger, replace(account, student=student, found_by="person", is_enrolled=is_enrolled)
        )
        forget(ledger, DOUBT, code)
        ledger.log(author, None, student, f"the account {code} was bound to them")
        done.lines.insert(0, f"The account {code} is bound to {_name(ledger, student)}.")
        if old and old.student != student:
            ledger.log(author, None, old.student, f"the account {code} is no longer theirs")
            if old.is_enrolled and not read_accounts(ledger, old.student):
                _merge(room, ledger, old.student, student, author, done)
            else:
                done.exposed.append(old.student)
    return _with_links_revoked(room, done, author)


def unbind(room: Classroom, code: str, *, author: str) -> Settled:
    """Forgets the account, so that its next launch is like a first one."""
    done = Settled()
    with room.book.writing() as ledger:
        if account := read_accounts(ledger).get(code):
            _unbind(ledger, account, author, done)
        elif code in read_doubts(ledger):
            _forget_account(ledger, code)
            done.lines.append(f"The account {code} is forgotten.")
        else:
            raise _unknown(code)
    return _with_links_revoked(room, done, author)


def _unbind(ledger: Ledger, account: Account, author: str, done: Settled) -> None:
    _forget_account(ledger, account.code)
    ledger.log(author, None, account.student, f"the account {account.code} is no longer theirs")
    name = _name(ledger, account.student)
    done.lines.append(f"The account {account.code} is no longer bound to {name}.")
    done.exposed.append(account.student)


def _forget_account(ledger: Ledger, code: str) -> None:
    for name in (ACCOUNT, DOUBT):
        forget(ledger, name, code)


def _with_links_revoked(room: Classroom, done: Settled, author: str) -> Settled:
    for student in dict.fromkeys(done.exposed):
        revoke_links(room, student, author=author)
        done.lines.append(
            f"The links of {student} are revoked, also mailed ones. What was typed there stays."
        )
    return done


def _merge(
    room: Classroom, ledger: Ledger, twin: str, student: str, author: str, done: Settled
) -> None:
    with Saves(room.course.folder).reading() as log:
        saved_on = log.newest()

    def is_worked_on(issue: Issue) -> bool:
        points = read_exceptions(ledger, issue.student)[issue.student].sheets[issue.sheet].points
        return bool(issue.code in saved_on or ledger.files(issue.sheet, issue.student) or points)

    for issue in filter(is_worked_on, ledger.issues(student=twin)):
        own = ledger.issues(issue.sheet, student)
        if issue.team or any(each.team or is_worked_on(each) for each in own):
            done.problems.append(
                f"The work on sheet {issue.sheet} stays with {twin}, since {student} has work or a "
                "team on other givens. `tvex student points` can credit it."
            )
        else:
            done.lines += _hand_over(ledger, issue, own, student, author)
    if not done.problems:
        store_granted(ledger, topic_of(DROPPED, twin, None), Drop(ledger.newest_file(), ""))
        ledger.log(author, None, twin, "dropped")
        if twin.startswith(MADE_UP):  # Or else erasing the student would leave their name here.
            ledger.save_students([Student(twin)])
        done.lines.append(f"{twin}, whom the launch had enrolled, is dropped.")


def _hand_over(
    ledger: Ledger, issue: Issue, own: list[Issue], student: str, author: str
) -> Iterator[str]:
    """As with an exam's spare, the unused copy goes to a stand-in, and its PDF is still known."""
    topics = [topic_of(kind, student, issue.sheet) for kind in (EXCUSED, EXTENDED)]
    granted = {topic: granted_on(ledger, topic) for topic in topics}
    for unused in own:
        ledger.move_issue(unused, stand_in_for(unused.printed_for), events_that_stay=_MOVE)
        ledger.log(author, issue.sheet, student, f"the copy {unused.code} is no longer theirs")
    ledger.move_issue(issue, student, events_that_stay=_MOVE)
    for each in (*own, issue):
        ledger.print_for_holder(each.code)
    for topic, exception in granted.items():
        if exception:
            store_granted(ledger, topic, exception)
    event = f"the copy {issue.code}, printed for {issue.printed_for}, is assigned to them"
    ledger.log(author, issue.sheet, student, event)
    yield f"Sheet {issue.sheet} goes along, with its givens and answers."


def _name(ledger: Ledger, student: str) -> str:
    return full_name(ledger.students(student)[student])


def _unknown(code: str) -> InputError:
    return InputError(f"there is no account {code}; `tvex lti status --accounts` lists them")
