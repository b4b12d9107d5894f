"""What the classroom must know of the mails that tvex has sent, or may have sent.

A reply names the mail that it answers, and a student who has the solutions can copy them.
"""

import json
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

from tvex.classroom.codes import digest
from tvex.classroom.encoding import dump
from tvex.classroom.ledger import Ledger, Who
from tvex.classroom.records import BROWSER, StoredFile, Topic
from tvex.classroom.room import Classroom

_FORMAT = 1
_MAIL, SOLUTIONS = "mail", "solutions"  # memos; the subject is a digest of the Message-ID
_PROVEN_TIMES = ("server", "received", BROWSER)


@dataclass(frozen=True, order=True)
class SolutionsMail:
    time: datetime
    newest_file: int  # in the gradebook at the time
    was_shown: bool = False  # in the browser, instead

    @property
    def how(self) -> str:
        return "shown" if self.was_shown else "mailed"

    def precedes(self, file: StoredFile) -> bool:
        """Tells whether the file may have come later. Only a server's time proves otherwise."""
        came_before = file.arrival.time_source in _PROVEN_TIMES and file.arrival.sent < self.time
        return file.id > self.newest_file and not came_before


def note_mail(ledger: Ledger, about: Topic, message_id: str, *, has_solutions: bool) -> None:
    """Stores that this mail may reach the student from now on."""
    mail, solutions = _topics(about, message_id)
    ledger.set_memo(mail, dump({"format": _FORMAT}))
    if has_solutions:
        ledger.set_memo(solutions, dump(_solutions_now(ledger)))


def note_shown(room: Classroom, sheet: str, student: str) -> None:
    """Stores that the student sees the sheet's solutions in the browser, unless they have before.

    That counts like a mail with them.
    """
    topic = Topic(SOLUTIONS, sheet, student, BROWSER)
    with room.book.reading() as ledger:
        if topic in solutions_mails(ledger, sheet, student):
            return
    with room.book.writing() as ledger:
        if topic not in solutions_mails(ledger, sheet, student):
            ledger.set_memo(topic, dump(_solutions_now(ledger) | {"shown": True}))


def _solutions_now(ledger: Ledger) -> dict[str, Any]:
    now = datetime.now(UTC).isoformat(timespec="seconds")  # as a server's times are
    return {"format": _FORMAT, "time": now, "newest_file": ledger.newest_file()}


def forget_mail(ledger: Ledger, about: Topic, message_id: str) -> None:
    """Takes `note_mail` back, for a mail that has reached nobody."""
    for topic in _topics(about, message_id):
        ledger.set_memo(topic, None)


def solutions_mails(ledger: Ledger, sheet: str | None, student: Who) -> dict[Topic, SolutionsMail]:
    return ledger.memos(SOLUTIONS, sheet, student, _load)


def first_solutions_mail(ledger: Ledger, sheet: str, student: str) -> SolutionsMail | None:
    """Returns the first mail with this sheet's solutions to the student or a team mate."""
    return min(solutions_mails(ledger, sheet, ledger.team(sheet, student)).values(), default=None)


class Threads:
    """Knows whom each mail went to."""

    def __init__(self, ledger: Ledger) -> None:
        self._students = {t.subject: t.student for t in ledger.memos(_MAIL, None, None, str)}

    def student(self, message_ids: Iterable[str]) -> str | None:
        """Returns who got the last of these mails that tvex has sent.

        That is only a hint at who answers: a forwarded mail keeps its references.
        """
        found = [self._students.get(digest(each)) for each in message_ids]
        return next(filter(None, reversed(found)), None)


def _topics(about: Topic, message_id: str) -> list[Topic]:
    subject = digest(message_id)
    return [Topic(name, about.sheet, about.student, subject) for name in (_MAIL, SOLUTIONS)]


def _load(text: str) -> SolutionsMail:
    stored: dict[str, Any] = json.loads(text)
    if stored["format"] != _FORMAT:
        raise ValueError("it needs a newer tvex")
    time = datetime.fromisoformat(stored["time"])
    return SolutionsMail(time, int(stored["newest_file"]), "shown" in stored)
