"""Plans who gets a mail with a sheet or its feedback, and who does not. It changes nothing."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from typing import TYPE_CHECKING, Literal

from tvex.classroom.codes import digest
from tvex.classroom.exceptions import dropped, read_deadlines
from tvex.classroom.ledger import Ledger
from tvex.classroom.mail_headers import mail_address
from tvex.classroom.online.links import Links, address_warnings
from tvex.classroom.records import Issue, Topic
from tvex.classroom.room import Classroom, full_name
from tvex.classroom.sheet_results import Result, results
from tvex.classroom.standings import stale_sheets
from tvex.errors import InputError
from tvex.intake.roster import Student
from tvex.mail.journal import FEEDBACK, NEVER_SENT, SHEETS, Entry, read_entries

if TYPE_CHECKING:
    from tvex.classroom.letters import Letter

Reason = Literal["new", "new address", "new link", "changed", "again", "trial"]
Why = Literal[
    "sent before", "dropped", "no feedback", "no address", "held back", "unknown", "bounced"
]
_PROBLEMS: tuple[Why, ...] = ("no address", "held back", "unknown", "bounced")


@dataclass(frozen=True)
class Wish:
    """What a person has asked for."""

    sheet: str
    feedback: bool = False
    student: str | None = None
    trial: str | None = None  # the address that gets all mails in place of the students
    force: bool = False  # feedback goes out before a student's deadline
    again: bool = False  # also to those who have it

    @property
    def kind(self) -> str:
        return "feedback" if self.feedback else "sheet"

    @property
    def memos(self) -> str:
        return FEEDBACK if self.feedback else SHEETS

    def topic(self, student: str) -> Topic:
        return Topic(self.memos, self.sheet, student, "")


@dataclass(frozen=True)
class Planned:
    student: Student
    address: str
    reason: Reason
    issue: Issue
    deadline: datetime | None  # the student's own
    letter: "Letter | None"  # of a feedback
    entry: Entry
    note: str = ""
    link: str = field(default="", repr=False)  # to the student's sheet in the browser

    @property
    def content(self) -> str:
        return self.letter.digest if self.letter else self.issue.code

    @property
    def link_digest(self) -> str:
        return digest(self.link) if self.link else ""

    @property
    def gist(self) -> list[str]:
        """Returns what makes this mail the one that a person has agreed to."""
        return [self.student.id, self.address, self.content, self.link_digest]

    @property
    def replaces_a_link(self) -> bool:
        """Tells whether the student was mailed a link that was revoked, or has another address."""
        sent = self.entry.sent
        return bool(sent and sent.link and self.link and sent.link != self.link_digest)

    @property
    def replaces_a_sheet(self) -> bool:
        """Tells whether the student was mailed another copy, which has been withdrawn since."""
        sent = self.entry.sent
        return bool(sent and not self.letter and sent.content != self.issue.code)


@dataclass(frozen=True)
class LeftOut:
    student: Student
    why: Why
    text: str

    @property
    def is_problem(self) -> bool:
        """Tells whether the student should get a mail, and a person must act for that."""
        return self.why in _PROBLEMS


@dataclass(frozen=True)
class Mailing:
    wish: Wish
    mails: Sequence[Planned]
    left_out: Sequence[LeftOut]
    warnings: Sequence[str] = ()

    @property
    def version(self) -> str:
        """Returns what changes whenever another mail would go out than this plan shows."""
        return digest(repr(self.wish), [mail.gist for mail in self.mails])


def plan_mailing(
    room: Classroom,
    sheet: str,
    *,
    feedback: bool = False,
    student: str | None = None,
    trial: str | None = None,
    force: bool = False,
    again: bool = False,
) -> Mailing:
    """Returns what `send_mailing` would send; see `Wish`. It typesets nothing, and needs no server.

    Raises for an unknown sheet or student, for an exam's sheet, and for a trial that would reach a
    student.
    """
    room.check_term()
    room.sheets(sheet)
    with room.book.reading() as ledger:
        if student is not None:
            ledger.issue(sheet, student)
        if not feedback and _is_exam(room, ledger, sheet):
            raise InputError(f"sheet {sheet} is an exam, which is not mailed")
        trial = None if trial is None else _trial_address(ledger, trial)
        entries = read_entries(ledger, Wish(sheet, feedback).memos, sheet, student)
    wish = Wish(sheet, feedback, student, trial, force)
    found = results(room, sheet, student) if feedback else []
    mailing = _select(room, wish, found)
    # After a kill, the same command must finish the repetition, and not start another.
    owed = {topic.student for topic, entry in entries.items() if entry.is_owed_again}
    pending = {mail.student.id for mail in mailing.mails}
    pending |= {each.student.id for each in mailing.left_out if each.why == "unknown"}
    is_resumed = not trial and bool(owed & pending)
    if again and not is_resumed:
        mailing = _select(room, replace(wish, again=True), found)
    resumed = ["An earlier `--again` was not finished. This is the rest of it."] * is_resumed
    return replace(mailing, warnings=[*resumed, *_warnings(room, mailing, found)])


def planned_anew(room: Classroom, wish: Wish) -> Mailing:
    """Returns the mails that are due now, for a wish that `plan_mailing` has checked."""
    room.check_term()
    return _select(room, wish, results(room, wish.sheet, wish.student) if wish.feedback else [])


def mailed_copies(room: Classroom, sheet: str) -> int:
    """Returns how many students were mailed the sheet as it is issued now, or may have been."""
    with room.book.reading() as ledger:
        issued = {code for code, *_ in ledger.holders(sheet)}
        entries = read_entries(ledger, SHEETS, sheet).values()
    return sum(any(d and d.content in issued for d in (e.sent, e.unsure)) for e in entries)


def _select(room: Classroom, wish: Wish, found: Sequence[Result]) -> Mailing:
    own = {}
    if found:
        from tvex.classroom.letters import letters  # It loads the engine, which a sheet can spare.

        own = {letter.student.id: letter for letter in letters(room, found)}
    with room.book.reading() as ledger:
        students, gone = ledger.students(wish.student), dropped(ledger)
        issues = {issue.student: issue for issue in ledger.issues(wish.sheet, wish.student)}
        deadlines = read_deadlines(room, ledger, wish.sheet)
        entries = read_entries(ledger, wish.memos, wish.sheet, wish.student)
        links = Links(room, ledger)
    verdicts: list[Planned | LeftOut] = []
    saving = {result.student.id for result in found if result.is_uncollected}
    for student in (each for each in students.values() if each.id in issues):
        issue, letter = issues[student.id], own.get(student.id)
        if student.id in gone:
            verdicts.append(LeftOut(student, "dropped", "dropped"))
        elif wish.feedback and not letter:
            why = "has handed in nothing"
            if student.id in saving:
                why = "has saved answers in the browser that are not in yet"
            verdicts.append(LeftOut(student, "no feedback", why))
        else:
            entry = entries.get(wish.topic(student.id), NEVER_SENT)
            mail = Planned(student, "", "new", issue, deadlines[student.id], letter, entry)
            link = links.in_mail(
                student.id, wish.sheet, feedback=wish.feedback, is_trial=bool(wish.trial)
            )
            verdicts.append(_verdict(room, wish, replace(mail, link=link)))
    return Mailing(
        wish,
        [each for each in verdicts if isinstance(each, Planned)],
        [each for each in verdicts if isinstance(each, LeftOut)],
    )


def _verdict(room: Classroom, wish: Wish, mail: Planned) -> Planned | LeftOut:
    student, notes = mail.student, ["open points"] * bool(mail.letter and mail.letter.is_open)
    if wish.trial:
        return replace(mail, address=wish.trial, reason="trial", note=", ".join(notes))
    if unsure := mail.entry.unsure:
        when = room.local_time(datetime.fromisoformat(unsure.time))
        what = f"the mail of {when} to {unsure.address} ({unsure.message_id})"
        return LeftOut(student, "unknown", f"it is unknown whether the server has taken {what}")
    if not (mailbox := mail_address("", student.email)):
        given = f": {student.email}" if student.email else ""
        return LeftOut(student, "no address", f"has no usable e-mail address{given}")
    if not (reason := _reason(wish, mail, mailbox.address)):
        if mail.entry.has_bounced:
            text = f"the mail to {mailbox.address} has bounced; mend the address, or send it again"
            return LeftOut(student, "bounced", text)
        return LeftOut(student, "sent before", "has it already")
    if wish.feedback and mail.deadline and mail.deadline >= datetime.now(UTC):
        until = room.local_time(mail.deadline)
        if not wish.force:
            return LeftOut(student, "held back", f"held back until the deadline, {until}")
        notes.append(f"before the deadline, {until}")
    return replace(mail, address=mailbox.address, reason=reason, note=", ".join(notes))


def _reason(wish: Wish, mail: Planned, address: str) -> Reason | None:
    if not (sent := mail.entry.sent):
        return "new"
    if sent.content != mail.content:
        return "changed"
    if sent.address.lower() != address.lower():
        return "new address"
    if mail.replaces_a_link:
        return "new link"
    return "again" if wish.again or mail.entry.is_owed_again else None


def _is_exam(room: Classroom, ledger: Ledger, sheet: str) -> bool:
    """What was last printed as an exam, with no answer file, is one whatever the settings say."""
    last = (ledger.printings(code)[:1] for code, *_ in ledger.holders(sheet)[:1])
    was_printed_so = any(layout and not text for own in last for _, layout, text in own)
    return was_printed_so or bool(room.course.settings.exam(sheet))


def _trial_address(ledger: Ledger, typed: str) -> str:
    if not (trial := mail_address("", typed)):
        raise InputError(f"no mail can go to {typed[:80]!r}; give one address, and no name")
    for student in ledger.students().values():
        own = mail_address("", student.email)
        if own and own.address.lower() == trial.address.lower():
            raise InputError(
                f"{trial.address} is the address of {full_name(student)}, and a trial must reach "
                "no student; `--student` sends one student their own mail"
            )
    return trial.address


def _warnings(room: Classroom, mailing: Mailing, found: Sequence[Result]) -> Iterator[str]:
    wish, mails = mailing.wish, mailing.mails
    if not mails:
        return
    yield from stale_sheets(room, found)
    if any(mail.link for mail in mails):
        yield from address_warnings(room)
        if wish.trial:
            yield "The link in a trial is a sample, and opens nothing."
        elif not Links.read(room).shows(wish.sheet):
            yield f"Sending opens sheet {wish.sheet} in the browser, for all who have it."
    if wish.trial:
        return
    if room.course.settings.exam(wish.sheet):
        yield f"Sheet {wish.sheet} is an exam: each mail holds a grade and the student's pages."
    elif wish.feedback and not all(mail.deadline for mail in mails):
        yield f"Sheet {wish.sheet} has no deadline, so who gets the solutions can hand in again."
    elif not wish.feedback and any(m.deadline and m.deadline < datetime.now(UTC) for m in mails):
        yield f"The deadline of sheet {wish.sheet} has passed."
    if undecided := sum(bool(mail.letter and mail.letter.is_open) for mail in mails):
        yield (
            f"Mails with points that are still open: {undecided}. They say so, and after "
            "`tvex review` the same command sends what has changed."
        )
    by_address = defaultdict(list)
    for mail in mails:
        by_address[mail.address.lower()].append(full_name(mail.student))
    for address, names in by_address.items():
        if len(names) > 1:
            yield f"{address} gets the mails of several students: {', '.join(names)}."
