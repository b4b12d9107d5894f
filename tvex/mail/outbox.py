"""Sends each mail once, at the course's rate, whenever the process is killed.

A mail is stored as unsure just before its final dot leaves, and as sent when the server has
answered. No protocol closes the gap between the two, so such a mail waits for a person's word.
"""

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from functools import partial
from itertools import zip_longest
from typing import Literal, NamedTuple, Self, TypeVar

from tvex.classroom.ledger import Ledger
from tvex.classroom.mail_headers import Mailbox
from tvex.classroom.mail_message import Mail, course_mailbox
from tvex.classroom.records import Topic
from tvex.classroom.room import Classroom
from tvex.classroom.sent_mails import forget_mail, note_mail
from tvex.course.settings import Settings
from tvex.errors import InputError
from tvex.mail.access import Access, ServerError
from tvex.mail.journal import NEVER_SENT, Dispatch, Entry, read_entry, store_entry
from tvex.mail.smtp import BusyError, Connection, FateUnknownError, RefusedError

# "deferred": still refused for now, after all attempts. "skipped": sent before, or no longer due.
Fate = Literal["sent", "refused", "deferred", "unknown", "skipped"]
QUICK_RATE = 600  # mails a minute; above it, work is done ahead of a mail's turn
_Made = TypeVar("_Made")
_MOST_IN_A_ROW = 10


@dataclass(frozen=True)
class Outgoing:
    topic: Topic  # of its memo: one mail goes out for each topic
    what: str  # for the history, such as "the sheet"
    compose: Callable[[], Mail | None]  # called before each attempt; None if it is no longer due
    content: str = ""  # a digest to store with it
    follows: Entry = NEVER_SENT  # what must still be stored of its topic
    is_trial: bool = False  # then only the history has it
    has_solutions: bool = False
    link: str = ""  # a digest to store with it


@dataclass(frozen=True)
class Outcome:
    topic: Topic
    fate: Fate
    cause: str = ""


class _Ready(NamedTuple):
    outgoing: Outgoing
    dispatch: Dispatch
    sender: str
    data: bytes


_Tried = tuple[Outgoing, Outcome]


class _OvertakenError(Exception):
    """Another run has sent the mail meanwhile, or its student is gone."""


def sender_of(settings: Settings) -> Mailbox:
    """Returns whom the course's mails are from. Raises without a usable address."""
    if (sender := course_mailbox(settings)).address:
        return sender
    if given := settings.mail.sender or settings.email:
        raise InputError(f"course.toml: no mail can be sent from {given!r}; write an address alone")
    raise InputError('course.toml names no sender; add email = "…" at its top')


class Outbox:
    """Connects when the first mail is due. Use it in a `with`."""

    def __init__(self, room: Classroom, access: Access, *, author: str) -> None:
        self._book, self._settings = room.book, room.course.settings.mail
        self._access, self._author = access, author
        self._connection = Connection(access)
        self._next_turn = 0.0
        self._ready: _Ready | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, *_: object) -> None:
        if kind:
            self._connection.drop()
        self._connection.close()

    def connect(self) -> None:
        """Connects and logs in now, so that a fault shows before any work is done."""
        self._with_patience(self._connection.open)

    def send(self, mails: Iterable[Outgoing]) -> Iterator[Outcome]:
        """Yields what becomes of each mail. Those that are refused for now are tried again last.

        Raises `ServerError` if the server takes no mail at all. The rest has then not been sent.
        """
        pending = self._tried(list(mails))
        for wait in self._settings.retry_after:
            deferred = []
            for each, outcome in pending:
                if outcome.fate == "deferred":
                    deferred.append((each, outcome))
                else:
                    yield self._logged(each, outcome)
            if not deferred:
                return
            self._connection.close()
            time.sleep(wait)
            pending = self._retried(deferred)
        yield from (self._logged(each, outcome) for each, outcome in pending)

    def _tried(self, mails: Sequence[Outgoing]) -> Iterator[_Tried]:
        for each, following in zip_longest(mails, mails[1:]):
            yield each, self._with_patience(partial(self._attempt, each, following))

    def _retried(self, deferred: Iterable[_Tried]) -> Iterator[_Tried]:
        """Gives up on a server that still refuses one mail after another, as at a quota's end."""
        in_a_row = 0
        for each, outcome in deferred:
            if in_a_row < _MOST_IN_A_ROW:
                outcome = self._with_patience(partial(self._attempt, each))
                in_a_row = in_a_row + 1 if outcome.fate == "deferred" else 0
            yield each, outcome

    def _with_patience(self, attempt: Callable[[], _Made]) -> _Made:
        waits = iter(self._settings.retry_after)
        while True:
            was_used = self._connection.is_used
            try:
                return attempt()
            except BusyError as error:
                if was_used:  # A new connection may be all that it takes.
                    continue
                if (wait := next(waits, None)) is None:
                    raise self._access.error(str(error)) from error
                time.sleep(wait)

    def _attempt(self, outgoing: Outgoing, following: Outgoing | None = None) -> Outcome:
        topic, ready = outgoing.topic, self._ready
        self._ready = None
        if (wait := self._next_turn - time.monotonic()) > 0:
            time.sleep(wait)
        if not (ready and ready.outgoing is outgoing) and not (ready := self._prepared(outgoing)):
            return Outcome(topic, "skipped")
        try:
            self._hand_over(ready, following)
        except _OvertakenError:
            return Outcome(topic, "skipped")
        except RefusedError as error:
            self._take_turn()
            return Outcome(topic, "deferred" if error.is_temporary else "refused", str(error))
        except FateUnknownError as error:
            return Outcome(topic, "unknown", str(error))
        trial = " as a trial" if outgoing.is_trial else ""
        text = f"{outgoing.what} was mailed to {ready.dispatch.address}{trial}"
        self._settle(outgoing, Entry(ready.dispatch), text)
        return Outcome(topic, "sent")

    def _prepared(self, outgoing: Outgoing) -> _Ready | None:
        with self._book.reading() as ledger:
            is_due = _is_due(ledger, outgoing)
        if not (is_due and (mail := outgoing.compose()) and mail.recipient):
            return None
        now = datetime.now(UTC).isoformat(timespec="seconds")
        address = mail.recipient.address
        dispatch = Dispatch(address, outgoing.content, mail.new_id(), now, outgoing.link)
        return _Ready(outgoing, dispatch, mail.sender.address, mail.as_bytes(dispatch.message_id))

    def _hand_over(self, ready: _Ready, following: Outgoing | None) -> None:
        outgoing, dispatch, sender, data = ready
        is_claimed = False

        def claim() -> None:
            nonlocal is_claimed
            if following and self._settings.rate > QUICK_RATE:  # The server is reading meanwhile.
                self._ready = self._prepared(following)
            if not outgoing.is_trial:
                with self._book.writing() as ledger:
                    if not _is_due(ledger, outgoing):
                        raise _OvertakenError
                    store_entry(ledger, outgoing.topic, replace(outgoing.follows, unsure=dispatch))
                    note_mail(
                        ledger,
                        outgoing.topic,
                        dispatch.message_id,
                        has_solutions=outgoing.has_solutions,
                    )
                is_claimed = True
            self._take_turn()

        try:
            self._connection.send(sender, dispatch.address, data, claim)
        except (RefusedError, BusyError, ServerError):
            if is_claimed:
                with self._book.writing() as ledger:
                    forget_mail(ledger, outgoing.topic, dispatch.message_id)
                    if not _is_erased(ledger, outgoing.topic):
                        store_entry(ledger, outgoing.topic, outgoing.follows)
            raise

    def _take_turn(self) -> None:
        self._next_turn = time.monotonic() + 60 / self._settings.rate

    def _logged(self, outgoing: Outgoing, outcome: Outcome) -> Outcome:
        if outcome.cause:
            fate = "may have been mailed" if outcome.fate == "unknown" else "was not mailed"
            trial = " as a trial" if outgoing.is_trial else ""
            given_up = replace(outgoing.follows, is_owed_again=False)
            entry = given_up if outcome.fate == "refused" and given_up != outgoing.follows else None
            self._settle(outgoing, entry, f"{outgoing.what} {fate}{trial}: {outcome.cause}")
        return outcome

    def _settle(self, outgoing: Outgoing, entry: Entry | None, event: str = "") -> None:
        topic = outgoing.topic
        with self._book.writing() as ledger:
            if _is_erased(ledger, topic):
                return
            if entry and not outgoing.is_trial:
                store_entry(ledger, topic, entry)
            if event:
                ledger.log(self._author, topic.sheet, topic.student, event)


def _is_due(ledger: Ledger, outgoing: Outgoing) -> bool:
    if _is_erased(ledger, outgoing.topic):
        return False
    return outgoing.is_trial or read_entry(ledger, outgoing.topic) == outgoing.follows


def _is_erased(ledger: Ledger, topic: Topic) -> bool:
    return topic.student is not None and not ledger.students(topic.student)
