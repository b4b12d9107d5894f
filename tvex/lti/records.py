"""What launches leave in the gradebook: whose an account is, and which link has which sheet."""

import hmac
import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any, Literal

from tvex.classroom.codes import digest
from tvex.classroom.encoding import dump
from tvex.classroom.ledger import Ledger
from tvex.classroom.records import Topic
from tvex.course.lti_settings import Platform
from tvex.course.settings import Settings
from tvex.errors import InputError

ACCOUNT, LINK, COURSE, DOUBT = "lti account", "lti link", "lti course", "lti doubt"  # the memos
_FORMAT = 1
_CODE_LENGTH = 12
FoundBy = Literal["id", "login", "email", "enrolment", "person"]


@dataclass(frozen=True)
class Link:
    """An activity on a platform, as its last launch described it."""

    issuer: str
    client_id: str
    deployment: str
    course: str  # the ID of the launch's context
    id: str  # of the resource link
    sheet: str
    title: str = ""
    lineitem: str = ""  # the URL of its column among the platform's grades
    lineitems: str = ""  # the URL of all columns of the course
    scopes: tuple[str, ...] = ()

    @property
    def key(self) -> str:
        # ILIAS can give all its activities one ID.
        return digest(*self.place, self.lineitem or [self.id, self.sheet])[:16]

    @property
    def place(self) -> tuple[str, ...]:
        return self.issuer, self.client_id, self.deployment, self.course

    def platform(self, settings: Settings) -> Platform | None:
        """Returns the platform, unless it or the deployment has left `course.toml`."""
        for each in settings.platforms.values():
            if (each.issuer, each.client_id) == (self.issuer, self.client_id):
                return each if self.deployment in each.deployments else None
        return None


@dataclass(frozen=True)
class Account:
    """A user of a platform who is a student here."""

    code: str  # what commands call it
    issuer: str
    user: str  # the launch's `sub`
    student: str
    found_by: FoundBy
    courses: tuple[str, ...] = ()  # from which it has launched
    links: tuple[str, ...] = ()  # the keys of those that it has launched
    is_enrolled: bool = False  # so the student was made for this account

    def is_in_course_of(self, link: Link) -> bool:
        return self.issuer == link.issuer and link.course in self.courses


def account_code(secret: bytes, issuer: str, user: str) -> str:
    proof = hmac.digest(secret, dump([ACCOUNT, issuer, user]).encode(), "sha256")
    return proof.hex()[:_CODE_LENGTH]


def read_accounts(ledger: Ledger, student: str | None = None) -> dict[str, Account]:
    """Returns the accounts by code. A student may have several."""
    memos = ledger.memos(ACCOUNT, None, student, loaded)
    return {
        topic.subject: Account(topic.subject, student=topic.student or "", **values)
        for topic, values in memos.items()
    }


def store_account(ledger: Ledger, account: Account) -> None:
    forget(ledger, ACCOUNT, account.code)
    values = {k: v for k, v in asdict(account).items() if k not in ("code", "student")}
    ledger.set_memo(Topic(ACCOUNT, None, account.student, account.code), dumped(values))


def read_links(ledger: Ledger, sheet: str | None = None) -> dict[str, Link]:
    """Returns the links by key. A sheet may have several."""
    memos = ledger.memos(LINK, sheet, None, loaded)
    return {t.subject: Link(sheet=t.sheet or "", **values) for t, values in memos.items()}


def store_link(ledger: Ledger, link: Link) -> None:
    """Stores the link, in place of what it was with another sheet or another line item."""
    known = read_links(ledger)
    if known.get(link.key) == link:
        return
    for key, old in known.items():
        if key == link.key or (old.place, old.id, old.sheet) == (link.place, link.id, link.sheet):
            forget(ledger, LINK, key)
    values = {name: value for name, value in asdict(link).items() if name != "sheet"}
    ledger.set_memo(Topic(LINK, link.sheet, None, link.key), dumped(values))


def forget(ledger: Ledger, name: str, subject: str) -> None:
    """Removes the memos of this name and subject, whatever their sheet and student."""
    for topic in ledger.memos(name, None, None, str):
        if topic.subject == subject:
            ledger.set_memo(topic, None)


def dumped(values: Mapping[str, Any]) -> str:
    return dump({"format": _FORMAT, **values})


def loaded(text: str) -> dict[str, Any]:
    stored = dict(json.loads(text))
    if stored.pop("format") > _FORMAT:
        raise InputError("the gradebook's records of learning platforms need a newer tvex")
    return {name: tuple(v) if isinstance(v, list) else v for name, v in stored.items()}
