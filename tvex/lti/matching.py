"""Finds the student behind a platform's account. A name alone never does."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Literal

from tvex.classroom.ledger import Ledger
from tvex.classroom.logins import logins_of
from tvex.classroom.name_spellings import spellings
from tvex.classroom.senders import loose_id
from tvex.course.lti_settings import Claim
from tvex.intake.roster import Student
from tvex.lti.launches import Person
from tvex.lti.records import Account, FoundBy, read_accounts

Reason = Literal["disagreeing", "taken", "unlike", "changed", "namesake"]


@dataclass(frozen=True)
class Match:
    """With neither a student nor a reason, the person is new. With only a reason, they wait."""

    student: str | None = None
    found_by: FoundBy = "enrolment"
    reason: Reason | None = None  # why a person should look
    candidates: tuple[str, ...] = ()


def match(
    ledger: Ledger, person: Person, trusted: Collection[Claim], account: Account | None
) -> Match:
    """Returns who this is. `account` is what an earlier launch has left."""
    students = ledger.students()
    fits = _fits(ledger, students.values(), person, trusted)
    named = tuple(dict.fromkeys(each for own in fits.values() for each in own))
    if account:
        others = tuple(each for each in named if each != account.student)
        if account.found_by == "person" or not others:
            return Match(account.student, account.found_by)
        if account.found_by == "email" and account.student not in fits.get("id", named):
            return Match(reason="disagreeing", candidates=(account.student, *others))
        return Match(account.student, account.found_by, "changed", others)
    if not named:
        return Match()
    student, found_by = students[named[0]], next(iter(fits))
    has_other_id = "id" in trusted and "id" not in fits and _are_two_numbers(person.id, student.id)
    if len(named) > 1 or has_other_id:
        return Match(reason="disagreeing", candidates=named)
    if any(each.issuer == person.issuer for each in read_accounts(ledger, student.id).values()):
        return Match(reason="taken", candidates=named)
    if _is_unlike(person, student, fits, students.values()):
        # Students can type a classmate's ID or address into their profile, but not a login.
        return Match(student.id if "login" in fits else None, found_by, "unlike", named)
    return Match(student.id, found_by)


def _fits(
    ledger: Ledger, students: Collection[Student], person: Person, trusted: Collection[Claim]
) -> dict[Claim, list[str]]:
    """Returns whom each trusted claim fits, the strongest claim first."""
    fits: dict[Claim, list[str]] = {}
    if "id" in trusted and loose_id(person.id):
        alike = [each.id for each in students if loose_id(each.id) == loose_id(person.id)]
        fits["id"] = [person.id] if person.id in alike else alike
    if "login" in trusted and (login := person.login.casefold()):
        logins = logins_of(ledger)
        fits["login"] = [s.id for s in students if logins.get(s.id, s.id).casefold() == login]
    if "email" in trusted and (email := person.email.casefold()):
        owners = [each.id for each in students if each.email.casefold() == email]
        fits["email"] = owners if len(owners) == 1 else []
    return {claim: own for claim, own in fits.items() if own}


def _are_two_numbers(sent: str, known: str) -> bool:
    """A platform's number of another length is taken for another kind, which says nothing."""
    is_as_long = len(sent) == len(known) or len(loose_id(sent)) == len(loose_id(known))
    return sent.isdecimal() and known.isdecimal() and is_as_long


def _is_unlike(
    person: Person, student: Student, fitting: Collection[Claim], students: Collection[Student]
) -> bool:
    """Tells whether the rest of the launch speaks against the student whom one claim fits."""
    names, own = spellings(person.name), spellings(student.name)
    pairs = [(a, b) for a in names for b in own]
    if any(a <= b or b <= a for a, b in pairs):  # They differ by a middle name at most.
        return False
    addresses = person.email.casefold(), student.email.casefold()
    if not all(addresses) or addresses[0] != addresses[1]:
        return bool(pairs) or all(addresses)
    if not pairs or set(fitting) != {"email"}:
        return False
    # A new address has to be confirmed as a rule, so a nickname or a maiden name may pass.
    is_anothers = any(names & spellings(each.name) for each in students)
    return is_anothers or not any(a & b for a, b in pairs)
