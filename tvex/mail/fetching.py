"""Grades what is new in the course's IMAP folder.

Mails are noted as fetched only after all their files are stored. After a kill they are downloaded
again, and storing a known file changes nothing.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta

from tvex.classroom.granting import read_moment
from tvex.classroom.ledger import Ledger
from tvex.classroom.receiving import Intake, Stage, no_stage, receive_found
from tvex.classroom.room import Classroom, Progress, no_progress
from tvex.classroom.screening import Notice
from tvex.classroom.sent_mails import Threads
from tvex.errors import InputError
from tvex.intake import limits
from tvex.intake.collect import Problem, Received, Thanks, collect_mail
from tvex.intake.origin import Origin, printable
from tvex.intake.shelf import Shelf
from tvex.mail import fetch_notes as notes
from tvex.mail.access import AskPassword, ServerError, access_to, configured
from tvex.mail.imap import Folder, Listed, NotHandedOutError
from tvex.mail.journal import note_bounce
from tvex.mail.outbox import sender_of
from tvex.mail.receipts import Incoming, incoming, queue_receipts, send_receipts

_LONGEST_DELIVERY = timedelta(hours=1)


@dataclass
class Fetched:
    """Each new mail is in `intake`, or in `passed_over`."""

    folder: str
    intake: Intake = field(default_factory=Intake)
    passed_over: list[Problem] = field(default_factory=list)  # auto-replies and the like
    new: int = 0
    copies: int = 0  # of mails that were fetched from another place
    older: int = 0  # than `since`
    since: str = ""
    receipts: int = 0
    unsent: list[Problem] = field(default_factory=list)  # receipts

    def lines(self) -> list[str]:
        """Returns the sentences that sum it up."""
        lines = [f"{_mails(self.new, 'new ')} in {self.folder}."]
        if self.copies:
            lines.append(f"Known from another folder or as a copy: {_mails(self.copies)}.")
        if self.older:
            lines.append(f"Left out as older than {self.since}: {_mails(self.older)}.")
        return lines + self.on_receipts()

    def on_receipts(self) -> list[str]:
        return [f"Receipts sent: {self.receipts}."] if self.receipts else []


def fetch(
    room: Classroom,
    *,
    author: str,
    folder: str | None = None,
    since: str | None = None,
    receipts: bool | None = None,
    again: bool = False,
    ask: AskPassword | None = None,
    stage: Stage = no_stage,
    without_extra: Callable[[], None] = lambda: None,
    before_receipts: Callable[[Fetched], None] = lambda _: None,
) -> Fetched:
    """Reads, marks and stores the folder's new mails, and sends the receipts that are due.

    `folder` and `receipts` overrule the settings. `since` is a typed date, and holds for later
    calls too. `again` also takes the mails that were fetched before. It raises only before
    anything has changed: what goes wrong with a server later is among the problems.
    `before_receipts` gets the result as soon as it stands, since receipts can take minutes.
    """
    room.check_term()
    settings = room.course.settings
    start = None if since is None else _start_of(room, since)
    server = configured(settings.mail.imap, "imap")
    smtp = None
    if settings.mail.receipts if receipts is None else receipts:
        sender_of(settings)
        smtp = access_to(room.course, configured(settings.mail.smtp, "smtp"), ask)
    with Folder(access_to(room.course, server, ask), folder or server.folder) as opened:
        run = _Run(room, opened, start, again)

        def find(shelf: Shelf | None) -> Iterator[Received | Problem]:
            with stage("Fetching") as show:
                yield from run.files(shelf, show)

        intake = receive_found(room, find, no_progress, stage=stage, without_extra=without_extra)
    with room.book.writing() as ledger:
        first_seen = run.take_note(ledger, intake, author)
        if smtp:
            queue_receipts(room, ledger, first_seen, intake)
    fetched = run.result(intake)
    before_receipts(fetched)
    if smtp:
        with stage("Receipts") as show:
            fetched.receipts, fetched.unsent = send_receipts(room, smtp, show, author=author)
    return fetched


class _Run:
    def __init__(
        self, room: Classroom, folder: Folder, since: datetime | None, again: bool
    ) -> None:
        self._room, self._folder, self._again = room, folder, again
        with room.book.reading() as ledger:
            done = set() if again else notes.fetched_places(ledger, folder.key)
            self._known = notes.fetched_mails(ledger)
            stored = notes.stored_since(ledger)
        self._since, self._is_since_new = since or stored, since not in (None, stored)
        self._listed = folder.mails()
        unseen = [mail for mail in self._listed if mail.place not in done]
        self._wanted = [
            mail for mail in unseen if not (self._since and mail.time and mail.time < self._since)
        ]
        self._older = len(unseen) - len(self._wanted)
        self._places: list[str] = []  # of the mails that are dealt with
        self._taken: dict[str, Incoming] = {}  # by fingerprint
        self._missed: list[Problem] = []

    def files(self, shelf: Shelf | None, progress: Progress) -> Iterator[Received | Problem]:
        """Yields the files of one mail after the other, so that only a few are in memory."""
        for done, mail in enumerate(self._wanted):
            # No slash, and a number first: the name must not look like a platform's folder.
            name = printable(f"mail {mail.uid} in {self._folder.name.replace('/', '.')}")
            try:
                data = self._folder.download(mail)
            except NotHandedOutError as error:
                cause = f"the server does not hand it out ({error}); the next fetch tries again"
                self._missed.append(Problem(name, cause))
            except ServerError as error:
                rest = _mails(len(self._wanted) - done)
                self._missed.append(Problem(self._folder.name, f"{error}; to fetch later: {rest}"))
                return
            else:
                yield from self._files_of(mail, name, data, shelf)
                self._places.append(mail.place)
            progress(done + 1, len(self._wanted))

    def take_note(self, ledger: Ledger, intake: Intake, author: str) -> list[Incoming]:
        """Notes the mails as fetched, and returns those that no other run has noted."""
        folder, known = self._folder, notes.fetched_mails(ledger)
        if self._places:
            before = notes.fetched_places(ledger, folder.key) & {m.place for m in self._listed}
            notes.store_places(ledger, folder.key, before | {*self._places})
        if self._since and self._is_since_new:
            notes.store_since(ledger, self._since)
            time = self._room.local_time(self._since)
            ledger.log(author, None, None, f"mails from before {time} are not fetched")
        for key, mail in self._taken.items():
            if key not in known or mail.time < known[key]:
                notes.store_mail(ledger, key, mail.time)
        first_seen = [mail for key, mail in self._taken.items() if key not in known]
        if first_seen:
            ledger.log(author, None, None, f"fetched from {folder.name}: {_mails(len(first_seen))}")
            _note_problems(ledger, first_seen, intake, author)
        logged = {event.text for event in ledger.events()} if self._missed else set()
        for text in (f"{problem.file}: {problem.message}" for problem in self._missed):
            if text not in logged:  # Each fetch meets it again.
                ledger.log(author, None, None, text)
        return first_seen

    def result(self, intake: Intake) -> Fetched:
        harmless = list(filter(_is_harmless, intake.problems))
        intake.problems = [p for p in intake.problems if not _is_harmless(p)] + self._missed
        intake.remarks += self._doubts_about_times(intake)
        return Fetched(
            *(self._folder.name, intake, harmless),
            new=len(self._taken),
            copies=len(self._places) - len(self._taken),
            older=self._older,
            since=self._room.local_time(self._since) if self._since else "",
        )

    def _files_of(
        self, mail: Listed, name: str, data: bytes, shelf: Shelf | None
    ) -> Iterator[Received | Problem]:
        assert mail.time
        key = notes.fingerprint(data, mail.time)
        known = self._known.get(key)
        # A copy in another account may have a later time, so the earliest one holds.
        if key in self._taken or (known and known <= mail.time and not self._again):
            return
        origin = Origin(name, min(mail.time, known or mail.time), "server")
        self._taken[key] = incoming(key, data, origin)
        is_whole = not mail.is_too_large and len(data) <= limits.MAIL_BYTES
        yield from collect_mail(data, is_whole, origin, shelf)

    def _doubts_about_times(self, intake: Intake) -> Iterator[str]:
        """Tells a person why a late mail may say otherwise. Its headers change nothing."""
        late = {
            s.stored.arrival.name.partition("/")[0]
            for result in intake.results
            for s in result.submissions
            if s.timing == "late"
        }
        for mail in self._taken.values():
            name, claimed = mail.envelope.name, mail.envelope.claimed
            if name in late and claimed and mail.time - claimed > _LONGEST_DELIVERY:
                said, got = self._room.local_time(claimed), self._room.local_time(mail.time)
                yield (
                    f"{name}: its headers say {said}, but the server got it at {got}; they are "
                    "wrong, or it was delayed or copied from another account"
                )


def _is_harmless(problem: Problem) -> bool:
    return isinstance(problem, Thanks) or (isinstance(problem, Notice) and problem.is_harmless)


def _note_problems(ledger: Ledger, mails: Sequence[Incoming], intake: Intake, author: str) -> None:
    """A mail is fetched only once, so the history keeps each problem that is no case for review."""
    by_name, threads = {mail.envelope.name: mail for mail in mails}, Threads(ledger)
    files = {came.name: came.file for came in intake.stored}
    for problem in intake.problems:
        if not (mail := by_name.get(problem.file.partition("/")[0])) or _is_harmless(problem):
            continue
        students: Sequence[str] = ()
        if isinstance(problem, Notice):
            students = problem.students
            if problem.kind == "bounce":
                students = [known] if (known := threads.student([problem.about])) else students
                for student in students:
                    note_bounce(ledger, student, problem.about, mail.time)
        elif problem.file in files:
            outcome = ledger.file(files[problem.file]).outcome
            if outcome.state == "waiting":
                continue
            students = [outcome.student or ""]
        for student in students or [""]:
            ledger.log(author, None, student or None, f"{problem.file}: {problem.message}")


def _start_of(room: Classroom, typed: str) -> datetime:
    moment = read_moment(room, typed)
    start = moment if ":" in typed else moment.replace(hour=0, minute=0, second=0)
    if start > datetime.now(UTC):
        raise InputError(f"{typed.strip()} is in the future, so new mails would be left out")
    return start


def _mails(count: int, kind: str = "") -> str:
    return f"{count} {kind}mail{'' if count == 1 else 's'}"
