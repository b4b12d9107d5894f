"""The accounts that a person should look at, because tvex is not sure whose they are."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass

from tvex.classroom.exceptions import dropped
from tvex.classroom.ledger import Ledger
from tvex.classroom.name_spellings import spellings
from tvex.classroom.records import Topic
from tvex.classroom.room import Classroom
from tvex.intake.roster import Student
from tvex.lti.launches import Person
from tvex.lti.matching import Match, Reason
from tvex.lti.records import DOUBT, Account, dumped, forget, loaded, read_accounts
from tvex.text import Text

_REASONS: Mapping[Reason, Text] = {
    "disagreeing": Text(
        "Kennung und Adresse passen nicht zur selben Person.",
        "Its ID and address do not fit the same student.",
    ),
    "taken": Text(
        "Die Person, zu der es passt, hat schon ein anderes Konto.",
        "The student whom it fits has another account already.",
    ),
    "unlike": Text(
        "Eine seiner Angaben passt zu einer Person, aber die übrigen passen nicht.",
        "One of its details fits a student, but the others do not.",
    ),
    "changed": Text(
        "Seine Kennung oder Adresse passt jetzt zu einer anderen Person.",
        "Its ID or address now fits another student.",
    ),
    "namesake": Text(
        "Es wurde neu eingeschrieben, aber jemand ohne Konto hat denselben Namen oder dieselbe "
        "Adresse.",
        "It was newly enrolled, but a student without an account has the same name or address.",
    ),
}


@dataclass(frozen=True)
class Doubt:
    code: str  # the account's
    person: Person
    reason: Reason
    candidates: Sequence[Student]
    student: Student | None  # whose sheets it opens meanwhile; None while it is kept out

    @property
    def why(self) -> Text:
        return _REASONS[self.reason]

    @property
    def who(self) -> str:
        person = self.person
        told = [person.name, person.email, person.id, person.login]
        return ", ".join(filter(None, told)) or person.user


def doubts(room: Classroom) -> list[Doubt]:
    """Returns the open cases, first those of people who are kept out."""
    if not (room.course.settings.lti and room.book.exists()):
        return []
    with room.book.reading() as ledger:
        return sorted(read_doubts(ledger).values(), key=lambda each: each.student is not None)


def read_doubts(ledger: Ledger) -> dict[str, Doubt]:
    students, accounts = ledger.students(), read_accounts(ledger)
    found = {each.code: each for each in _namesakes(ledger, students, accounts)}
    for topic, values in ledger.memos(DOUBT, None, None, loaded).items():
        code, reason, ids = topic.subject, values.pop("reason"), values.pop("candidates")
        account = None if values.pop("is_held") else accounts.get(code)
        candidates = [students[each] for each in ids if each in students]
        student = students.get(account.student) if account else None
        found[code] = Doubt(code, Person(**values), reason, candidates, student)
    return found


def is_still_held(ledger: Ledger, code: str, found: Match) -> bool:
    """Tells whether the account waits for being unlike a student whom it claims again.

    Or else its owner could edit their profile until it fits.
    """
    claimed = {found.student, *found.candidates}
    return any(
        case["reason"] == "unlike" and case["is_held"] and claimed & set(case["candidates"])
        for topic, case in ledger.memos(DOUBT, None, None, loaded).items()
        if topic.subject == code
    )


def waiting_warnings(room: Classroom) -> list[str]:
    """Returns a line if any accounts are kept out until a person decides."""
    count = sum(each.student is None for each in doubts(room))
    line = f"Accounts on the learning platform that wait for a person: {count}"
    return [f"{line}; `tvex lti status` lists them"] * bool(count)


def note_doubt(ledger: Ledger, code: str, person: Person, found: Match, owner: str | None) -> None:
    """Stores the match's doubt. Without one, only that on a launch which was let in stays open.

    It is filed under the account's `owner`, so no student whom it only fits gets it in an export.
    """
    old = {t: v for t, v in ledger.memos(DOUBT, None, None, str).items() if t.subject == code}
    if found.reason is None:
        if any(case["reason"] != "unlike" or case["is_held"] for case in map(loaded, old.values())):
            forget(ledger, DOUBT, code)
        return
    topic = Topic(DOUBT, None, owner, code)
    case = {"reason": found.reason, "candidates": found.candidates, "is_held": not found.student}
    if old != {topic: (value := dumped(asdict(person) | case))}:
        forget(ledger, DOUBT, code)
        ledger.set_memo(topic, value)


def _namesakes(
    ledger: Ledger, students: Mapping[str, Student], accounts: Mapping[str, Account]
) -> Iterator[Doubt]:
    """They are worked out anew each time, since a roster may come after the launch."""
    enrolled = [each for each in accounts.values() if each.found_by == "enrolment"]
    if not enrolled:
        return
    gone, taken = dropped(ledger), {(each.issuer, each.student) for each in accounts.values()}
    by_sign = defaultdict(list)
    for student in students.values():
        for sign in _signs(student) if student.id not in gone else ():
            by_sign[sign].append(student.id)
    for account in enrolled:
        own = students[account.student]
        alike = {each for sign in _signs(own) for each in by_sign[sign]}
        free = [students[each] for each in sorted(alike) if (account.issuer, each) not in taken]
        if free and own.id not in gone:
            person = Person(account.issuer, account.user, own.first_name, own.last_name, own.email)
            yield Doubt(account.code, person, "namesake", free, own)


def _signs(student: Student) -> set[frozenset[str] | str]:
    return spellings(student.name) | ({student.email.casefold()} - {""})
