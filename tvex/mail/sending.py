"""Carries out a planned mailing, and takes a person's word on mails of unknown fate."""

import math
import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from tvex.classroom.dossiers import store_joins
from tvex.classroom.gradebook import ConflictError
from tvex.classroom.mail_headers import Mailbox
from tvex.classroom.mail_message import Mail
from tvex.classroom.online.publishing import open_sheet
from tvex.classroom.room import Classroom, Progress, full_name, no_progress
from tvex.classroom.sent_mails import forget_mail
from tvex.errors import InputError, TvexError
from tvex.intake.collect import Problem
from tvex.intake.roster import Student
from tvex.mail.access import Access
from tvex.mail.enclosures import composed, make_missing_pdfs
from tvex.mail.journal import Entry, read_entries, read_entry, store_entry
from tvex.mail.mailing import Mailing, Planned, Wish, planned_anew
from tvex.mail.outbox import QUICK_RATE, Outbox, Outcome, Outgoing, sender_of

_LOCK = ".tvex-sending.lock"
_SECONDS_TO_TRUST = 5  # a plan
_FAILURES = {
    "refused": "the server refuses the mail: {}",
    "deferred": "the server still refuses the mail for now, so try again later: {}",
    "unknown": "it is unknown whether the server has taken the mail: {}",
    "skipped": "not sent, since something has changed meanwhile; the next run sends what is due",
}


@dataclass
class Report:
    sent: list[Student] = field(default_factory=list)
    unknown: list[Student] = field(default_factory=list)  # they are among the problems too
    problems: list[Problem] = field(default_factory=list)  # each under its student's name
    stopped: str = ""  # why the remaining mails were not tried


def send_mailing(
    room: Classroom,
    mailing: Mailing,
    access: Access,
    *,
    author: str,
    folder: Path,
    progress: Progress = no_progress,
    typesetting: Progress = no_progress,
) -> Report:
    """Sends those of the planned mails that still hold, after making the PDFs that they lack.

    `folder` is that of the feedback. It raises before anything is changed if the server cannot be
    used, or if another mailing is under way.
    """
    sender_of(room.course.settings)
    report, wish = Report(), mailing.wish
    with _alone(room), Outbox(room, access, author=author) as outbox:
        outbox.connect()
        failed = make_missing_pdfs(room, mailing, folder, typesetting)
        mails = {mail.student.id: mail for mail in mailing.mails}
        report.problems += [Problem(full_name(mails.pop(s).student), c) for s, c in failed.items()]
        if wish.again and not wish.trial:
            mails = _owed_again(room, wish, mails)
        if not (wish.trial or wish.feedback) and any(mail.link for mail in mails.values()):
            open_sheet(room, wish.sheet, author=author)
        composer = _Composer(room, wish, folder)
        outgoing = [
            Outgoing(
                wish.topic(student),
                f"the {wish.kind}",
                partial(composer.mail_for, mail),
                mail.content,
                mail.entry,
                is_trial=bool(wish.trial),
                has_solutions=bool(mail.letter and mail.letter.graded),
                link=mail.link_digest,
            )
            for student, mail in mails.items()
        ]
        progress(0, len(outgoing))
        try:
            for done, outcome in enumerate(outbox.send(outgoing), 1):
                _record(report, mails[outcome.topic.student or ""].student, outcome)
                progress(done, len(outgoing))
        except TvexError as error:
            report.stopped = str(error)
    return report


def settle(
    room: Classroom,
    sheet: str,
    *,
    feedback: bool = False,
    student: str | None = None,
    arrived: bool,
    author: str,
) -> list[Student]:
    """Records that the mails of unknown fate have arrived, or are lost and so are due again.

    Returns whose they are.
    """
    room.sheets(sheet)
    wish, settled = Wish(sheet, feedback), []
    with _alone(room), room.book.writing() as ledger:
        students = ledger.students()
        for topic, entry in read_entries(ledger, wish.memos, sheet, student).items():
            if unsure := entry.unsure:
                known = Entry(unsure) if arrived else replace(entry, unsure=None)
                store_entry(ledger, topic, known)
                if not arrived:
                    forget_mail(ledger, topic, unsure.message_id)
                fate = "counts as arrived" if arrived else "counts as lost"
                ledger.log(author, sheet, topic.student, f"the mail with the {wish.kind} {fate}")
                settled.append(students[topic.student or ""])
    if feedback and settled and not arrived:  # Later files may now complete the earlier ones.
        store_joins(room, sheet, student)
    return settled


@contextmanager
def _alone(room: Classroom) -> Iterator[None]:
    """Keeps other mailings out. SQLite's lock works on each system, and ends with its process."""
    path = room.course.folder / _LOCK
    try:
        db = sqlite3.connect(path, timeout=0, isolation_level=None)
    except sqlite3.Error as error:
        raise InputError(f"{path}: cannot write this file") from error
    with closing(db):
        try:
            db.executescript("PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE")
        except sqlite3.Error as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
                raise InputError(f"{path}: cannot lock this file: {error}") from error
            raise ConflictError("another command is sending mails; wait until it ends") from error
        yield


def _owed_again(room: Classroom, wish: Wish, mails: dict[str, Planned]) -> dict[str, Planned]:
    """Stores who is to get the mail again, so that a killed repetition can be finished."""
    owed = dict(mails)
    with room.book.writing() as ledger:
        for student, mail in mails.items():
            if mail.reason == "again" and read_entry(ledger, wish.topic(student)) == mail.entry:
                owed[student] = replace(mail, entry=replace(mail.entry, is_owed_again=True))
                store_entry(ledger, wish.topic(student), owed[student].entry)
    return owed


class _Composer:
    """Keeps the plan fresh: a decision, a drop or an extension may come while mails go out."""

    def __init__(self, room: Classroom, wish: Wish, folder: Path) -> None:
        self._room, self._wish, self._folder = room, wish, folder
        self._latest, self._trusted_until = Mailing(wish, [], []), -math.inf

    def mail_for(self, shown: Planned) -> Mail | None:
        """Returns the mail, unless it would no longer be the one that the plan has shown."""
        now = self._planned(shown.student.id)
        if not now or now.gist != shown.gist:
            return None
        mail = composed(self._room, now, self._folder)
        if mail and (trial := self._wish.trial):
            subject = f"[Test: {full_name(now.student)}] {mail.subject}"
            return replace(mail, recipient=Mailbox("", trial), subject=subject)
        return mail

    def _planned(self, student: str) -> Planned | None:
        is_fresh = time.monotonic() < self._trusted_until
        if not (is_fresh and self._latest.wish.student in (None, student)):
            # For many mails in a row, planning the whole class is cheaper than planning each.
            is_quick = self._room.course.settings.mail.rate > QUICK_RATE
            wish = self._wish if is_quick else replace(self._wish, student=student)
            self._latest = planned_anew(self._room, wish)
            self._trusted_until = time.monotonic() + _SECONDS_TO_TRUST
        return next((mail for mail in self._latest.mails if mail.student.id == student), None)


def _record(report: Report, student: Student, outcome: Outcome) -> None:
    if outcome.fate == "sent":
        report.sent.append(student)
        return
    report.problems.append(
        Problem(full_name(student), _FAILURES[outcome.fate].format(outcome.cause))
    )
    if outcome.fate == "unknown":
        report.unknown.append(student)
