"""What holds for one student alone, as it is stored. `granting.py` changes it."""

import json
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from tvex.classroom.encoding import dump
from tvex.classroom.ledger import Ledger, Who
from tvex.classroom.records import Topic
from tvex.classroom.room import Classroom

EXCEPTION = "exception"  # the rulings; a subject is a kind, and for points also the exercise
EXCUSED, EXTENDED, POINTS = "excused", "extended", "points"
DROPPED, ADMITTED = "dropped", "admitted"
WHOLE_SHEET = ""  # in place of an exercise


@dataclass(frozen=True)
class Excuse:
    comment: str


@dataclass(frozen=True)
class Extension:
    until: datetime
    comment: str


@dataclass(frozen=True)
class SetPoints:
    points: float
    max_points: float  # at the time
    files: Sequence[int]  # the marked ones that the person could have seen
    comment: str


@dataclass(frozen=True)
class Drop:
    newest_file: int  # in the gradebook at the time
    comment: str


@dataclass(frozen=True)
class CarriedOver:
    """Admission from an earlier year."""

    bonus: int
    comment: str


Granted = Excuse | Extension | SetPoints | Drop | CarriedOver


@dataclass
class SheetExceptions:
    excuse: Excuse | None = None
    extension: Extension | None = None
    points: dict[str, SetPoints] = field(default_factory=dict)  # by exercise, or `WHOLE_SHEET`


@dataclass
class Exceptions:
    """All of one student's. A sheet without any can be looked up too."""

    drop: Drop | None = None
    admission: CarriedOver | None = None
    sheets: dict[str, SheetExceptions] = field(default_factory=lambda: defaultdict(SheetExceptions))


def read_exceptions(ledger: Ledger, student: Who = None) -> Mapping[str, Exceptions]:
    """Returns the exceptions by student. One without any can be looked up too."""
    found: dict[str, Exceptions] = defaultdict(Exceptions)
    for topic, granted in _in_force(ledger, student):
        own, sheet = found[topic.student or ""], topic.sheet or ""
        match granted:
            case Drop():
                own.drop = granted
            case CarriedOver():
                own.admission = granted
            case Excuse():
                own.sheets[sheet].excuse = granted
            case Extension():
                own.sheets[sheet].extension = granted
            case SetPoints():
                own.sheets[sheet].points[topic.subject.partition(" ")[2]] = granted
    return found


def dropped(ledger: Ledger) -> set[str]:
    return {student for student, own in read_exceptions(ledger).items() if own.drop}


def due(room: Classroom, sheet: str, *own: SheetExceptions) -> datetime | None:
    """Returns the latest of the sheet's deadline and these extensions."""
    extended = (each.extension.until for each in own if each.extension)
    return max(filter(None, [room.course.settings.deadline(sheet), *extended]), default=None)


def deadline_of(room: Classroom, ledger: Ledger, sheet: str, student: str) -> datetime | None:
    return read_deadlines(room, ledger, sheet).get(student, due(room, sheet))


def deadlines(room: Classroom, sheet: str) -> dict[str, datetime | None]:
    """Returns when the sheet is due for each student who has it. A team shares its extensions."""
    with room.book.reading() as ledger:
        return read_deadlines(room, ledger, sheet)


def read_deadlines(room: Classroom, ledger: Ledger, sheet: str) -> dict[str, datetime | None]:
    exceptions, teams = read_exceptions(ledger), ledger.teams(sheet)
    return {
        student: due(
            room, sheet, *(exceptions[m].sheets[sheet] for m in teams[sheet, student].members)
        )
        for _, student in ledger.max_points(sheet, None)
    }


def topic_of(kind: str, student: str, sheet: str | None, exercise: str = WHOLE_SHEET) -> Topic:
    return Topic(EXCEPTION, sheet, student, f"{kind} {exercise}".strip())


def granted_on(ledger: Ledger, topic: Topic) -> Granted | None:
    return dict(_in_force(ledger, topic.student)).get(topic)


def store_granted(ledger: Ledger, topic: Topic, granted: Granted | None) -> None:
    """Stores an exception. None takes it back."""
    stored = dict(vars(granted)) if granted else {}
    if isinstance(granted, Extension):
        stored["until"] = granted.until.isoformat()
    ledger.add_ruling(topic, dump([topic.subject.partition(" ")[0], stored]))


def _in_force(ledger: Ledger, student: Who) -> Iterator[tuple[Topic, Granted]]:
    for topic, granted in ledger.rulings(EXCEPTION, None, student, _load).items():
        if granted:
            yield topic, granted


def _load(text: str) -> Granted | None:
    kind, stored = json.loads(text)
    return _LOADERS[kind](stored) if stored else None


_LOADERS: Mapping[str, Callable[[Any], Granted]] = {
    EXCUSED: lambda s: Excuse(s["comment"]),
    EXTENDED: lambda s: Extension(datetime.fromisoformat(s["until"]), s["comment"]),
    POINTS: lambda s: SetPoints(
        float(s["points"]), float(s["max_points"]), list(s["files"]), s["comment"]
    ),
    DROPPED: lambda s: Drop(int(s["newest_file"]), s["comment"]),
    ADMITTED: lambda s: CarriedOver(int(s["bonus"]), s["comment"]),
}
