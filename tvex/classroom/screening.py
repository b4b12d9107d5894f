"""Keeps bounces, auto-replies and the course's own mails from becoming submissions.

What is surely an answer to one of the course's mails never counts. Of all other mails that look
automatic, the files with answers count, and the rest is passed over. Each such mail is listed.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from tvex.classroom.examining import Examined, SeedSubmission
from tvex.classroom.room import Classroom, full_name
from tvex.classroom.senders import Directory
from tvex.intake.answer_file import holds_answers
from tvex.intake.collect import Problem, Received
from tvex.intake.envelopes import Envelope
from tvex.intake.mails import HAS_NOTHING
from tvex.quoting import cut

OWN_MAIL, LIST_MAIL = "mail of the course itself", "mail from a list"
_MOST_SUBJECT, _MOST_NAMED = 80, 5


@dataclass(frozen=True, kw_only=True)
class Notice(Problem):
    """A mail that is no submission."""

    kind: str
    students: Sequence[str] = ()  # whom a bounce's mail did not reach, or else who sent it
    is_harmless: bool = True  # nobody has to do anything about it
    about: str = ""  # the Message-ID of the mail that it returns or answers


@dataclass
class _Suspect:
    envelope: Envelope
    kind: str
    is_certain: bool  # nothing in it counts
    place: int  # of its first file among those of the run
    has_hand_in: bool = False
    withheld: list[str] = field(default_factory=list)


class Screen:
    """Sees each file of a run that came in a mail, before and after it is read."""

    def __init__(self, room: Classroom, directory: Directory) -> None:
        self._students = room.students() if room.book.exists() else {}
        self._directory, self._own = directory, own_addresses(room)
        self._suspects: dict[str, _Suspect] = {}

    def stops(self, place: int, item: Received | Problem) -> bool:
        """Tells whether a file of such a mail is not even worth reading."""
        received = item if isinstance(item, Received) else item.received
        if not received or not (suspect := self._suspect(place, received)):
            return False
        is_its_own = suspect.is_certain or received.envelopes[-1] == suspect.envelope
        if isinstance(item, Problem) and item.message.endswith(HAS_NOTHING):
            return True
        if isinstance(item, Received) and item.kind == "text":
            return is_its_own and not holds_answers(item.data)
        return False

    def lets_in(self, place: int, received: Received) -> bool:
        """Tells whether a file that may hold answers can count. Otherwise it is named."""
        suspect = self._suspect(place, received)
        if suspect and suspect.is_certain:
            suspect.withheld.append(received.name.rpartition("/")[2])
        elif suspect:
            suspect.has_hand_in = True
        return not (suspect and suspect.is_certain)

    def sift(self, place: int, received: Received, parts: Sequence[Examined]) -> list[Examined]:
        """Returns the parts of a file that are to be stored."""
        suspect = self._suspect(place, received)
        if not suspect:
            return list(parts)
        written = [part for part in parts if _is_written_on(part, received, suspect)]
        return written if written and self.lets_in(place, received) else []

    def doubts(self, place: int, received: Received) -> bool:
        return self._suspect(place, received) is not None

    def notices(self) -> list[tuple[int, Notice]]:
        """Returns a notice for each such mail that brought no submission, with its place."""
        return [(s.place, self._notice(s)) for s in self._suspects.values() if not s.has_hand_in]

    def _suspect(self, place: int, received: Received) -> _Suspect | None:
        kinds = [(each, kind) for each in received.envelopes if (kind := self._kind(each))]
        if not kinds:
            return None
        envelope, kind = next((pair for pair in kinds if self._is_sure(*pair)), kinds[-1])
        # A student who forwards or redirects a bounce means to hand in what it carries.
        was_theirs = kind != OWN_MAIL and not self._own & _folded(envelope.recipients)
        is_passed_on = envelope is not received.envelopes[0] or (
            was_theirs and bool(self._on_roster(envelope.recipients))
        )
        found = _Suspect(envelope, kind, self._is_sure(envelope, kind) and not is_passed_on, place)
        suspect, innermost = self._suspects.setdefault(envelope.name, found), received.envelopes[-1]
        if suspect.is_certain or self._kind(innermost) or not self._on_roster([innermost.sender]):
            return suspect
        suspect.has_hand_in = True  # It passes on a student's own mail, which is like any other.
        return None

    def _kind(self, envelope: Envelope) -> str:
        signs = envelope.signs
        if envelope.sender.casefold() in self._own and signs.kind != "bounce":
            return OWN_MAIL
        # The course's address may be a list itself.
        is_news = signs.is_bulk and not self._on_roster([envelope.sender])
        return signs.kind or (LIST_MAIL if is_news else "")

    def _is_sure(self, envelope: Envelope, kind: str) -> bool:
        if kind == OWN_MAIL:
            return bool(self._on_roster(_folded(envelope.recipients) - self._own))
        return envelope.signs.is_certain

    def _on_roster(self, addresses: Collection[str]) -> list[str]:
        return sorted({found for each in addresses for found in self._directory.find(each, ())})

    def _notice(self, suspect: _Suspect) -> Notice:
        envelope, kind, signs = suspect.envelope, suspect.kind, suspect.envelope.signs
        students = self._on_roster([envelope.sender])
        if kind in ("bounce", "delay notice"):
            students = self._on_roster(signs.failed) or self._on_roster(signs.mentioned)
            named = [f"{full_name(s)} at {s.email}" for s in map(self._students.get, students) if s]
            whom = ", ".join(named or (signs.failed or signs.mentioned)[:_MOST_NAMED])
            fate = "did not arrive" if kind == "bounce" else "has not arrived yet"
            mail = f"the mail{_quoted(signs.returned_subject)}"
            text = f"{kind}: {mail} to {whom or 'someone'} {fate}"
            text += f" ({signs.reason})" if signs.reason else ""
        else:
            sender = envelope.sender or "an unknown sender"
            text = f"{kind}{_quoted(envelope.subject)} from {sender}: no submission"
        if suspect.withheld:
            text += (
                f"; it carries {', '.join(suspect.withheld[:_MOST_NAMED])}, which counts only "
                "if you save and grade it"
            )
        # A student's forwarding rule can put a machine's sign on what they wrote.
        may_be_personal = kind == "automatic mail" and bool(students)
        is_harmless = not (kind == "bounce" or suspect.withheld or may_be_personal)
        about = signs.returned_id or "".join(envelope.thread[-1:])
        return Notice(
            envelope.name, text, kind=kind, students=students, is_harmless=is_harmless, about=about
        )


def own_addresses(room: Classroom) -> set[str]:
    """Returns the addresses that the course writes from, in lower case."""
    settings = room.course.settings
    return _folded([settings.email, settings.mail.sender]) - {""}


def _is_written_on(part: Examined, received: Received, suspect: _Suspect) -> bool:
    """Tells a filled sheet, or what only a person can read, from a blank one and a feedback."""
    found = part.found
    if isinstance(found, SeedSubmission):
        marks, findings = found.graded.marks, found.filled.findings
    elif found.marking:
        marks, findings = found.marking.marks, found.marking.filled.findings
    else:  # Servers cut off what they return, and a lecturer may send any file.
        is_the_course_s = suspect.is_certain and suspect.kind != "auto-reply"
        return found.state != "dismissed" and not is_the_course_s
    return any(mark.typed for mark in marks) or bool(findings and not received.is_body)


def _folded(addresses: Collection[str]) -> set[str]:
    return {address.casefold() for address in addresses}


def _quoted(subject: str) -> str:
    return f' "{cut(subject, _MOST_SUBJECT)}"' if subject else ""
