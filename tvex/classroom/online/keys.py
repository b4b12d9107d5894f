"""The keys in students' links. They derive from the gradebook's secret, so none is stored."""

import base64
import hmac
import json
from collections.abc import Iterable, Mapping
from datetime import datetime
from urllib.parse import quote

from tvex.classroom.encoding import dump
from tvex.classroom.ledger import Ledger
from tvex.classroom.records import Topic
from tvex.classroom.room import Classroom
from tvex.errors import InputError

REVOKED = "revoked"  # the rulings, on one student or on all; the value counts how often
_EVERYONE = ""
_FORMAT = 1
_HANDLE_BYTES, _TIME_BYTES, _PROOF_BYTES = 8, 5, 16


class Keys:
    """Makes and checks keys. One names its student only to whoever has the secret."""

    def __init__(self, secret: bytes, students: Iterable[str], revoked: Mapping[str, int]) -> None:
        self._secret, self._revoked = secret, revoked
        self._students = {self._handle(student): student for student in students}

    @classmethod
    def read(cls, room: Classroom, ledger: Ledger) -> "Keys":
        return cls(room.book.secret, ledger.students(), _revocations(ledger))

    def key_of(self, student: str, until: datetime | None = None) -> str:
        """Returns a key that holds until it is revoked, or at most `until` then."""
        return self._key(student, int(until.timestamp()) if until else 0)

    def student_of(self, key: str, now: datetime) -> str | None:
        """Returns whose key this is. None if it is mistyped, revoked or expired."""
        try:
            raw = base64.b32decode(key, casefold=True)
        except ValueError:
            return None
        student = self._students.get(raw[1 : 1 + _HANDLE_BYTES])
        until = int.from_bytes(raw[1 + _HANDLE_BYTES :][:_TIME_BYTES])
        if student is None or 0 < until < now.timestamp():
            return None
        return student if hmac.compare_digest(key.lower(), self._key(student, until)) else None

    def _key(self, student: str, until: int) -> str:
        revoked = self._revoked.get(student, 0) + self._revoked.get(_EVERYONE, 0)
        proof = self._derived("link", student, revoked, until)[:_PROOF_BYTES]
        raw = bytes([_FORMAT]) + self._handle(student) + until.to_bytes(_TIME_BYTES) + proof
        # Letters and digits only, since mail programs cut links at other signs.
        return base64.b32encode(raw).decode().lower()

    def _handle(self, student: str) -> bytes:
        return self._derived("handle", student)[:_HANDLE_BYTES]

    def _derived(self, *purpose: object) -> bytes:
        return hmac.digest(self._secret, json.dumps(purpose).encode(), "sha256")


def homework_path(key: str, sheet: str | None = None) -> str:
    """Returns the path of a student's sheet, or of the list of their sheets."""
    return f"/homework/{key}/{quote(sheet, safe='')}" if sheet else f"/homework/{key}"


def revoke_links(room: Classroom, student: str | None, *, author: str) -> None:
    """Ends all keys of the student, or with None of everyone. Saved answers stay."""
    with room.book.writing() as ledger:
        if student is not None and not ledger.students(student):
            raise InputError(f"the gradebook has no student with the ID {student}")
        count = _revocations(ledger).get(student or _EVERYONE, 0) + 1
        ledger.add_ruling(Topic(REVOKED, None, student, ""), dump(count))
        event = "the student's links were revoked" if student else "all links were revoked"
        ledger.log(author, None, student, event)


def _revocations(ledger: Ledger) -> dict[str, int]:
    found = ledger.rulings(REVOKED, None, None, int)
    return {topic.student or _EVERYONE: count for topic, count in found.items()}
