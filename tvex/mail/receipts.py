"""Decides who gets a receipt for a fetched mail, and sends each one once.

A receipt is stored in the transaction that notes its mail as fetched, and stays until the server
has taken or refused it.
"""

import json
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, replace
from datetime import datetime, timedelta
from functools import partial

from tvex.classroom.discretion import Names
from tvex.classroom.encoding import dump
from tvex.classroom.exceptions import dropped
from tvex.classroom.ledger import Ledger
from tvex.classroom.logins import directory_of
from tvex.classroom.mail_headers import mail_address
from tvex.classroom.mail_message import Mail
from tvex.classroom.receiving import Intake
from tvex.classroom.records import Topic
from tvex.classroom.room import Classroom, Progress, full_name
from tvex.classroom.screening import own_addresses
from tvex.classroom.sent_mails import Threads
from tvex.intake.answer_file import holds_answers
from tvex.intake.collect import Problem
from tvex.intake.decoding import decode_text
from tvex.intake.envelopes import Envelope
from tvex.intake.mail_parts import header, message_ids, parse_head
from tvex.intake.mails import HAS_NOTHING, mail_origin
from tvex.intake.origin import Origin
from tvex.intake.quoting import split_lines
from tvex.intake.roster import Student
from tvex.mail.access import Access, ServerError
from tvex.mail.journal import RECEIPTS, read_entries, read_entry
from tvex.mail.outbox import Outbox, Outgoing, sender_of
from tvex.mail.receipt_text import Enclosure, ReceiptText
from tvex.quoting import cut
from tvex.text import Text

_FORMAT = 1
_QUEUED = "receipt to mail"
_MOST_A_DAY = 20  # for one student. It ends a loop with a machine that shows no sign of being one.
_MOST_SUBJECT, _MOST_REFERENCES = 150, 10
# "DC = 5", "b) 12", "0,35" or "Aufgabe 3: 12"
_ANSWER = re.compile(r"\S ?= ?\S|(?<!\S)\(?\d?[a-h]\):? ?\S|\d,\d|\d[a-h]?: -?\d")
_REPLY = re.compile(r"(?:(?:re|aw|antw)\s*:\s*)*", re.IGNORECASE)
_SUBJECT = Text("Eingangsbestätigung", "Receipt")
_HELLO = Text("Guten Tag {},", "Hello {},")
_UNKNOWN = "it may have been mailed, and is not sent again"


@dataclass(frozen=True)
class Incoming:
    """A fetched mail, without its content."""

    key: str
    time: datetime
    envelope: Envelope
    wants_no_answer: bool


@dataclass(frozen=True)
class _Receipt:
    time: str  # of the mail that it answers
    has_files: bool
    is_due: bool = True
    subject: str = ""
    text: str = ""
    references: Sequence[str] = ()
    in_reply_to: str = ""


def incoming(key: str, data: bytes, origin: Origin) -> Incoming:
    assert origin.sent
    head = parse_head(data)
    envelope = mail_origin(head, origin).envelopes[0]
    is_declined = re.search(
        r"\b(?:all|autoreply)\b", header(head, "X-Auto-Response-Suppress"), re.I
    )
    wants_none = bool(envelope.signs.kind or envelope.signs.is_bulk or is_declined)
    return Incoming(key, origin.sent, envelope, wants_none)


def queue_receipts(
    room: Classroom, ledger: Ledger, mails: Sequence[Incoming], intake: Intake
) -> None:
    """Stores a receipt for each of these mails that is to get one."""
    students, directory, own = ledger.students(), directory_of(ledger), own_addresses(room)
    names, contents = Names(students.values()), _contents(ledger, intake)
    earlier: dict[str | None, list[_Receipt]] = defaultdict(list)
    for topic, receipt in ledger.memos(_QUEUED, None, None, _load).items():
        earlier[topic.student].append(receipt)
    ours = {e.sent.message_id for e in read_entries(ledger, RECEIPTS).values() if e.sent}
    threads, gone = Threads(ledger), dropped(ledger)
    for mail in mails:
        envelope, found = mail.envelope, contents[mail.envelope.name]
        files = [each for each in found if not _is_no_file(ledger, each)]
        is_forgotten = any(map(_says_nothing, found)) and ours.isdisjoint(envelope.thread)
        if mail.wants_no_answer or envelope.sender.casefold() in own or not (files or is_forgotten):
            continue
        senders = directory.find(envelope.sender, ())
        writer = _writer(senders, envelope, found, threads.student(envelope.thread))
        if not (student := students.get(writer or "")):
            continue
        if student.id in gone or _may_loop(mail, bool(files), earlier[student.id]):
            continue
        files = [replace(each, is_own=_is_own(ledger, each, student)) for each in files]
        receipt = _written(room, ledger, student, names, mail, files)
        earlier[student.id].append(receipt)
        _store(ledger, Topic(_QUEUED, None, student.id, mail.key), receipt)


def send_receipts(
    room: Classroom, access: Access, progress: Progress, *, author: str
) -> tuple[int, list[Problem]]:
    """Sends all stored receipts, also an earlier run's. Returns how many went, and the problems."""
    with room.book.reading() as ledger:
        students = ledger.students()
        queued = {t: r for t, r in ledger.memos(_QUEUED, None, None, _load).items() if r.is_due}
    mails = (
        Outgoing(
            replace(topic, name=RECEIPTS),
            "a receipt",
            partial(_mail, room, students[topic.student or ""], receipt),
        )
        for topic, receipt in queued.items()
    )
    sent, settled, problems = 0, 0, []
    try:
        with Outbox(room, access, author=author) as outbox:
            for settled, outcome in enumerate(outbox.send(mails), 1):
                topic, cause = replace(outcome.topic, name=_QUEUED), outcome.cause
                if outcome.fate == "deferred":
                    cause += "; the next fetch tries again"
                else:
                    cause = (
                        _close(room, topic, queued[topic], author, is_logged=bool(cause)) or cause
                    )
                if cause:
                    whom = full_name(students[topic.student or ""])
                    problems.append(Problem(f"the receipt for {whom}", cause))
                sent += outcome.fate == "sent"
                progress(settled, len(queued))
    except ServerError as error:
        cause = f"{error}; to send with the next fetch: {len(queued) - settled}"
        problems.append(Problem("receipts", cause))
        with room.book.writing() as ledger:
            ledger.log(author, None, None, f"receipts: {cause}")
    return sent, problems


def _contents(ledger: Ledger, intake: Intake) -> dict[str, list[Enclosure]]:
    """Returns what each mail has brought, by the mail's name."""

    def all_files() -> Iterator[tuple[str, int | None]]:
        yield from ((came.name, came.file) for came in intake.stored)
        yield from ((each.graded.file, None) for each in intake.seeded)

    found = defaultdict(list)
    for path, file in all_files():
        mail, _, name = path.partition("/")
        found[mail].append(Enclosure(name, ledger.file(file) if file else None))
    return found


def _says_nothing(enclosure: Enclosure) -> bool:
    return bool(enclosure.file and enclosure.file.outcome.cause.endswith(HAS_NOTHING))


def _is_no_file(ledger: Ledger, enclosure: Enclosure) -> bool:
    """A question in the mail's text is for a person to answer."""
    file = enclosure.file
    if file and enclosure.is_text and file.outcome.state != "marked":
        return not _states_answers(ledger.original(file))
    return _says_nothing(enclosure)


def _states_answers(text: bytes) -> bool:
    own = (line.text for line in split_lines(decode_text(text), True) if not line.depth)
    stated = (line for line in own if "?" not in line)
    return holds_answers(text) or any(map(_ANSWER.search, stated))


def _writer(
    senders: Sequence[str], envelope: Envelope, files: Sequence[Enclosure], answered: str | None
) -> str | None:
    """Returns the student with the mail's address, or else the one whose sheet it hands in.

    Without a sheet it is `answered`, whose mail it replies to, unless anything tells otherwise.
    """
    if len(senders) == 1:
        return senders[0]
    stored, owners = [each.file for each in files if each.file], set()
    coded = [file for file in stored if file.outcome.sheet]
    if not coded:
        owners.add(answered)
    for file in coded or stored:
        owner, arrival = file.outcome.student, file.arrival
        is_forwarded = not arrival.sender.startswith(envelope.sender)
        if is_forwarded or (arrival.senders and owner not in arrival.senders):
            return None
        owners.add(owner)
    return owners.pop() if len(owners) == 1 else None


def _is_own(ledger: Ledger, enclosure: Enclosure, student: Student) -> bool:
    outcome = enclosure.file.outcome if enclosure.file else None
    if not (outcome and outcome.sheet and outcome.student):
        return True
    return student.id in ledger.team(outcome.sheet, outcome.student)


def _may_loop(mail: Incoming, has_files: bool, earlier: Sequence[_Receipt]) -> bool:
    times = [datetime.fromisoformat(each.time) for each in earlier]
    if sum(abs(mail.time - time) < timedelta(days=1) for time in times) >= _MOST_A_DAY:
        return True
    return not has_files and bool(earlier) and not max(earlier, key=lambda r: r.time).has_files


def _written(
    room: Classroom,
    ledger: Ledger,
    student: Student,
    names: Names,
    mail: Incoming,
    files: Sequence[Enclosure],
) -> _Receipt:
    settings, issues = room.course.settings, ledger.issues(student=student.id)
    sheets = {each.file.outcome.sheet for each in files if each.file}
    issues = [issue for issue in issues if issue.sheet in sheets] or issues
    lang = issues[-1].record["lang"] if issues else settings.language
    text = [
        _HELLO[lang].format(student.name).replace(" ,", ","),
        *ReceiptText(room, ledger, student, lang, names).paragraphs(mail.time, files),
    ]
    # Mail programs keep a reply in its thread only if it has the same subject.
    theirs = cut(_REPLY.sub("", mail.envelope.subject, count=1), _MOST_SUBJECT)
    subject = f"Re: {theirs}" if theirs else f"{settings.title[lang]}: {_SUBJECT[lang]}"
    own_id = message_ids(mail.envelope.message_id)[:1]
    return _Receipt(
        *(mail.time.isoformat(), bool(files), True, subject, "\n\n".join(text)),
        references=[*mail.envelope.thread, *own_id][-_MOST_REFERENCES:],
        in_reply_to="".join(own_id),
    )


def _mail(room: Classroom, student: Student, receipt: _Receipt) -> Mail | None:
    with room.book.reading() as ledger:
        if student.id in dropped(ledger):  # since it was queued
            return None
    headers = {
        "Auto-Submitted": "auto-replied",
        "X-Auto-Response-Suppress": "OOF, AutoReply",
        "In-Reply-To": receipt.in_reply_to,
        "References": " ".join(receipt.references),
    }
    return Mail(
        *(sender_of(room.course.settings), mail_address(student.name, student.email)),
        *(receipt.subject, receipt.text),
        headers={name: value for name, value in headers.items() if value},
    )


def _close(
    room: Classroom, topic: Topic, receipt: _Receipt, author: str, *, is_logged: bool
) -> str:
    """Takes a receipt from the queue, and returns what a person should know of its fate."""
    with room.book.writing() as ledger:
        if not (student := ledger.students(topic.student).get(topic.student or "")):
            return ""
        _store(ledger, topic, _Receipt(receipt.time, receipt.has_files, is_due=False))
        cause = _UNKNOWN if read_entry(ledger, replace(topic, name=RECEIPTS)).unsure else ""
        if not mail_address(student.name, student.email):
            cause = "the roster has no usable e-mail address"
        if cause and not is_logged:
            ledger.log(author, None, student.id, f"the receipt for {full_name(student)}: {cause}")
        return cause


def _store(ledger: Ledger, topic: Topic, receipt: _Receipt) -> None:
    ledger.set_memo(topic, dump({"format": _FORMAT, **asdict(receipt)}))


def _load(text: str) -> _Receipt:
    stored = json.loads(text)
    if stored.pop("format") != _FORMAT:
        raise ValueError("it needs a newer tvex")
    return _Receipt(**stored)
