"""What the gradebook remembers of fetched mail. It holds digests, and no address or subject.

A mail is known by its place in a folder, which spares the download, and by its content, which
recognises it in another folder or account.
"""

import hashlib
import json
from collections.abc import Collection
from datetime import datetime
from typing import Any

from tvex.classroom.codes import digest
from tvex.classroom.encoding import dump
from tvex.classroom.ledger import Ledger
from tvex.classroom.records import Topic
from tvex.intake.mail_parts import header, parse_head

_FORMAT = 1
# A new term takes over the memos whose topics start with "imap".
_FOLDER, _MAIL, _SINCE = "imap folder", "imap mail", "imap since"
_OWN_HEADERS = ("Message-ID", "From", "Date", "Subject")  # Servers and programs add others.


def fingerprint(data: bytes, time: datetime) -> str:
    """Returns what all copies of a mail share, and no other mail has."""
    head, _, body = data.replace(b"\r\n", b"\n").partition(b"\n\n")
    headers = parse_head(data)
    own = [header(headers, name) for name in _OWN_HEADERS]
    is_unique = "Message-ID" in headers or "Date" in headers
    content = hashlib.sha256(body.rstrip() or head).hexdigest()
    return digest(own, content, None if is_unique else time.timestamp())


def fetched_places(ledger: Ledger, folder: str) -> set[str]:
    return set(_memos(ledger, _FOLDER).get(folder, ()))


def store_places(ledger: Ledger, folder: str, places: Collection[str]) -> None:
    _store(ledger, _FOLDER, folder, sorted(places))


def fetched_mails(ledger: Ledger) -> dict[str, datetime]:
    """Returns the server's time for each fingerprint."""
    return {mail: datetime.fromisoformat(time) for mail, time in _memos(ledger, _MAIL).items()}


def store_mail(ledger: Ledger, mail: str, time: datetime) -> None:
    _store(ledger, _MAIL, mail, time.isoformat())


def stored_since(ledger: Ledger) -> datetime | None:
    time = _memos(ledger, _SINCE).get("")
    return datetime.fromisoformat(time) if time else None


def store_since(ledger: Ledger, time: datetime) -> None:
    _store(ledger, _SINCE, "", time.isoformat())


def _memos(ledger: Ledger, name: str) -> dict[str, Any]:
    """Those of a newer format are left out, so their mails are only fetched again."""
    found = ledger.memos(name, None, None, lambda text: dict(json.loads(text)))
    return {t.subject: memo["value"] for t, memo in found.items() if memo.get("format") == _FORMAT}


def _store(ledger: Ledger, name: str, subject: str, value: object) -> None:
    ledger.set_memo(Topic(name, None, None, subject), dump({"format": _FORMAT, "value": value}))
