"""What the gradebook knows of each mail: the last one that went out, and one that may have."""

import json
from dataclasses import asdict, dataclass, replace
from datetime import datetime

from tvex.classroom.ledger import Ledger
from tvex.classroom.records import Topic

_FORMAT = 1
SHEETS, FEEDBACK, RECEIPTS = "mailed sheet", "mailed feedback", "receipt"  # the memos


@dataclass(frozen=True)
class Dispatch:
    address: str
    content: str  # a digest of what the mail is about
    message_id: str
    time: str
    link: str = ""  # a digest of the student's link, if the mail has one


@dataclass(frozen=True)
class Entry:
    sent: Dispatch | None = None
    unsure: Dispatch | None = None  # stored before the server can accept it, until it has answered
    is_owed_again: bool = False  # a person has asked to repeat `sent`
    has_bounced: bool = False  # `sent` has come back


NEVER_SENT = Entry()


def read_entries(
    ledger: Ledger, name: str, sheet: str | None = None, student: str | None = None
) -> dict[Topic, Entry]:
    return ledger.memos(name, sheet, student, _load)


def read_entry(ledger: Ledger, topic: Topic) -> Entry:
    return read_entries(ledger, topic.name, topic.sheet, topic.student).get(topic, NEVER_SENT)


def store_entry(ledger: Ledger, topic: Topic, entry: Entry) -> None:
    value = json.dumps({"format": _FORMAT, **asdict(entry)})
    ledger.set_memo(topic, None if entry == NEVER_SENT else value)


def note_bounce(ledger: Ledger, student: str, message_id: str, time: datetime) -> None:
    """Marks the mail that a bounce names. One that names none is about the last before it."""
    entries = {
        topic: entry
        for name in (SHEETS, FEEDBACK, RECEIPTS)
        for topic, entry in read_entries(ledger, name, None, student).items()
    }
    meant = {
        topic: sent.time
        for topic, entry in entries.items()
        if (sent := entry.sent)
        if sent.message_id == message_id
        or (not message_id and datetime.fromisoformat(sent.time) <= time)
    }
    if meant and (topic := max(meant, key=meant.__getitem__)).name != RECEIPTS:
        store_entry(ledger, topic, replace(entries[topic], has_bounced=True))


def _load(value: str) -> Entry:
    stored = json.loads(value)
    if stored["format"] != _FORMAT:
        raise ValueError("it needs a newer tvex")
    sent, unsure = (stored[key] and Dispatch(**stored[key]) for key in ("sent", "unsure"))
    return Entry(sent, unsure, bool(stored["is_owed_again"]), bool(stored.get("has_bounced")))
