"""The links that students get: as a list for the lecturer to pass on, and in mails."""

import ipaddress
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from urllib.parse import urlsplit

from tvex.classroom.exceptions import dropped
from tvex.classroom.ledger import Ledger
from tvex.classroom.online.assignments import server_time
from tvex.classroom.online.keys import Keys, homework_path
from tvex.classroom.online.publishing import (
    OPENED,
    RELEASED,
    check_homework,
    open_sheet,
    sheets_that_are,
)
from tvex.classroom.reports import Rows, to_csv
from tvex.classroom.room import Classroom, full_name
from tvex.course.web_settings import WebSettings
from tvex.errors import InputError
from tvex.intake.links import KEY_LENGTH, without_keys


class Links:
    """Makes whole links, as the gradebook and the settings have them at one time."""

    def __init__(self, room: Classroom, ledger: Ledger) -> None:
        self._settings, self._keys = room.course.settings, Keys.read(room, ledger)
        self._web = _web_now(room)
        self.opened = sheets_that_are(ledger, OPENED)
        self.released = sheets_that_are(ledger, RELEASED)

    @classmethod
    def read(cls, room: Classroom) -> "Links":
        with room.book.reading() as ledger:
            return cls(room, ledger)

    def of(self, student: str, sheet: str | None = None) -> str:
        return self._web.base + homework_path(self._keys.key_of(student), sheet)

    def shows(self, sheet: str) -> bool:
        return sheet in self.opened or sheet in self.released

    def are_mailed(self, sheet: str, *, feedback: bool) -> bool:
        if self._settings.exam(sheet):
            return False
        if feedback:
            return sheet in self.released
        return bool(self._web.url) or sheet in self.opened

    def in_mail(
        self, student: str, sheet: str, *, feedback: bool = False, is_trial: bool = False
    ) -> str:
        """Returns the link for a mail with the sheet or its feedback, or "" if that has none.

        A trial goes to someone else, so its link opens nothing.
        """
        if not self.are_mailed(sheet, feedback=feedback):
            return ""
        if is_trial:
            return self._web.base + homework_path("x" * KEY_LENGTH, sheet)
        return self.of(student, sheet)

    def is_outdated(self, student: str, text: str) -> bool:
        """Tells whether the text has a link, and not the one that this student has today."""
        return without_keys(text) != text and self.of(student) not in text


@dataclass(frozen=True)
class LinkList:
    links: Mapping[str, str]  # by student
    notes: list[str]

    @property
    def csv(self) -> str:
        rows: Rows = [[student, link] for student, link in self.links.items()]
        return to_csv([["ID", "Link"], *rows])


def holders(room: Classroom, sheet: str | None, student: str | None) -> list[str]:
    """Returns who gets a link. Raises for an exam, and if the one student can have none."""
    if sheet is not None:
        check_homework(room, sheet)
    with room.book.reading() as ledger:
        students, gone = ledger.students(student), dropped(ledger)
        if student is not None and student not in students:
            raise InputError(f"the gradebook has no student with the ID {student}")
        if student in gone:
            raise InputError(f"{full_name(students[student])} is dropped, and so has no link")
        if student is not None and sheet is not None:
            ledger.issue(sheet, student)
        issued = students if sheet is None else {holder for _, holder, _ in ledger.holders(sheet)}
    return [each for each in students if each in issued and each not in gone]


def hand_out_links(
    room: Classroom, sheet: str | None, student: str | None = None, *, author: str
) -> LinkList:
    """Opens the sheet, and returns the links to it. Without one, they list a student's sheets."""
    room.check_term()
    students, links = holders(room, sheet, student), Links.read(room)
    notes = list(address_warnings(room))
    if sheet is not None:
        if sheet not in links.opened:
            open_sheet(room, sheet, author=author)
        if not links.shows(sheet):
            notes.insert(0, f"Sheet {sheet} is now open in the browser, for all who have it.")
        notes += deadline_warnings(room, sheet, is_released=sheet in links.released)
    return LinkList({each: links.of(each, sheet) for each in students}, notes)


def address_warnings(room: Classroom) -> Iterator[str]:
    """Yields a warning if students cannot reach the links, or others can read them on the way."""
    base = _web_now(room).base
    if _is_local(urlsplit(base).hostname or ""):
        yield (
            f"The links start with {base}, which works on this machine only. For students, set "
            "`url` under `[web]` in course.toml."
        )
    elif base.startswith("http:"):
        yield f"The links start with {base}, without TLS, so others on the network can read them."


def deadline_warnings(room: Classroom, sheet: str, *, is_released: bool) -> Iterator[str]:
    deadline = room.course.settings.deadline(sheet)
    if deadline and deadline < server_time():
        yield (
            f"The deadline of sheet {sheet} passed on {room.local_time(deadline)}, so only those "
            "with an extension can still hand in on time."
        )
    elif not deadline and not is_released:
        yield f"Sheet {sheet} has no deadline, so answers can be changed until it is released."
    if is_released:
        yield f"Sheet {sheet} is released, so the links show marks and solutions once it is due."


def _web_now(room: Classroom) -> WebSettings:
    """A server keeps the address that it started with, but links must be the same everywhere."""
    return WebSettings.model_validate(room.course.table.get("web", {}))


def _is_local(host: str) -> bool:
    with suppress(ValueError):
        address = ipaddress.ip_address(host)
        return address.is_loopback or address.is_unspecified
    return host.rpartition(".")[2] == "localhost"
