"""What the gradebook stores."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, Final, Literal

from tvex.course.course import SheetPlan
from tvex.intake.origin import Kind, TimeSource
from tvex.marking.marks import Mark
from tvex.sheets.filled import Filled
from tvex.text import Lang

# "refused": unreadable, and nothing tells whose it is. "dismissed": set aside by a person.
State = Literal["marked", "waiting", "refused", "dismissed"]
_LATE_IN_ILIAS = ("Verspaetete Abgabe - ", "Verspätete Abgabe - ", "Late Submission - ")
MAIL_TIMES = ("server", "received", "date", "forwarded")
BROWSER: Final = "browser"
SENDING_TIMES = (*MAIL_TIMES, BROWSER)  # The others may be the time of a download.
WITHDRAWN = "the sheet was withdrawn"  # starts an event, which goes on to name the code


@dataclass(frozen=True)
class IssuedSheet:
    plan: SheetPlan
    lang: Lang
    engine: str


@dataclass(frozen=True)
class Issue:
    """One student's copy of one sheet."""

    sheet: str
    student: str
    code: str
    max_points: float
    record: Mapping[str, Any]
    printed_for: str  # the `student`, unless it has changed hands; see `spares.py`
    team: str = ""  # whose members have the same givens and one submission


@dataclass(frozen=True)
class Team:
    """Those who hand in one sheet together. A student without a team is one without a name."""

    name: str
    members: tuple[str, ...]  # in the order of issue

    @property
    def first(self) -> str:
        """Returns who stands for the team where one ID is needed."""
        return self.members[0]


@dataclass(frozen=True)
class Marking:
    filled: Filled
    marks: Sequence[Mark]  # the automatic ones
    basis: str  # a digest of all that decided them; see `basis.py`
    likeness: Mapping[str, str]  # by `answer_key`: what open answers must share to be one group
    wrong_numbers: Mapping[str, float]  # to notice copying


@dataclass(frozen=True)
class Outcome:
    """What became of a file."""

    state: State
    cause: str = ""  # why it is not marked
    sheet: str | None = None
    student: str | None = None
    marking: Marking | None = None
    # Of the issue. It is not stored, but overrules `student`: a spare may just have been assigned.
    code: str = field(default="", compare=False)


@dataclass(frozen=True)
class Arrival:
    identity: str
    digest: str
    name: str
    kind: Kind
    sent: datetime
    time_source: TimeSource
    sender: str
    senders: Sequence[str]  # IDs of the students whom the address or the folder's name fits
    pages: Sequence[int] = ()  # of the original, from 0, if it holds other sheets too

    @property
    def is_named_late(self) -> bool:
        """Tells whether ILIAS has put into the file's name that it came late."""
        return self.name.rpartition("/")[2].startswith(_LATE_IN_ILIAS)


@dataclass(frozen=True)
class StoredFile:
    """What one file holds of one sheet."""

    id: int
    version: int  # grows with each change
    arrival: Arrival
    outcome: Outcome
    is_migrated: bool = False  # from format 1, and counted as it was there

    @property
    def filled(self) -> Filled:
        return self.outcome.marking.filled if self.outcome.marking else Filled("", {})

    @property
    def is_from_browser(self) -> bool:
        return self.arrival.time_source == BROWSER

    @property
    def is_state(self) -> bool:
        """Tells whether it holds all that a team had saved in the browser at one time."""
        return self.is_from_browser and self.arrival.kind == "text"

    @property
    def has_pages(self) -> bool:
        """Tells whether it is known which of the sheet's pages the file has."""
        filled = self.filled
        return bool(filled.scans) or (self.arrival.kind == "pdf" and not filled.is_typed_in)

    @property
    def marks(self) -> Sequence[Mark]:
        """Returns the automatic marks of this file by itself."""
        return self.outcome.marking.marks if self.outcome.marking else ()


@dataclass(frozen=True)
class Decision:
    id: int
    sheet: str
    student: str
    file: int
    exercise: str
    name: str
    typed: str
    reason: str
    points: float | None
    max_points: float
    comment: str
    newest_file: int  # in the gradebook at the time; the person has seen no later one


@dataclass(frozen=True)
class Choice:
    """A person's word on which submission counts."""

    id: int
    file: int | None
    among: Sequence[int]


@dataclass(frozen=True)
class Topic:
    """What a ruling or a memo is about."""

    name: str
    sheet: str | None
    student: str | None
    subject: str  # tells those of one name, sheet and student apart


@dataclass(frozen=True)
class Event:
    time: datetime
    author: str
    sheet: str | None
    student: str | None
    text: str


def answer_key(exercise: str, name: str) -> str:
    return f"{exercise} {name}"
