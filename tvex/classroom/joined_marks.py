"""The marks of answers from several files. They are marked together, for follow-through."""

from collections.abc import Mapping
from contextlib import suppress
from functools import partial

from tvex.classroom.codes import digest
from tvex.classroom.encoding import dump_marking, dump_scanned, load_marking
from tvex.classroom.ledger import Ledger, Who
from tvex.classroom.records import Issue, Marking, Topic
from tvex.classroom.room import Classroom
from tvex.errors import TvexError
from tvex.parallel import in_parallel
from tvex.sheets.filled import Filled

_TOPIC = "joined"
_WORTH_WORKERS = 50
Wanted = Mapping[Topic, tuple[Issue, Filled]]


def topic_of(sheet: str, student: str, filled: Filled) -> Topic:
    scanned = [dump_scanned(filled.readings, filled.scans)] if filled.scans else []
    return Topic(_TOPIC, sheet, student, digest(filled.fields, filled.conflicts, *scanned))


def stored_markings(ledger: Ledger, sheet: str | None, student: Who) -> dict[Topic, Marking]:
    stored = ledger.memos(_TOPIC, sheet, student, load_marking)
    return {topic: marking for topic, marking in stored.items() if marking}


def store_markings(ledger: Ledger, markings: Mapping[Topic, Marking]) -> None:
    for topic, marking in markings.items():
        ledger.set_memo(topic, dump_marking(marking))


def replace_markings(ledger: Ledger, issue: Issue, markings: Mapping[Topic, Marking]) -> None:
    """Makes these the only ones that are stored for the issue."""
    old = stored_markings(ledger, issue.sheet, issue.student)
    for topic in old.keys() - markings.keys():
        ledger.set_memo(topic, None)
    store_markings(ledger, {topic: new for topic, new in markings.items() if new != old.get(topic)})


def mark_joined(room: Classroom, job: tuple[Issue, Filled]) -> Marking | None:
    """Returns the marks, or None if an exercise does not work today."""
    from tvex.classroom.sheet_marking import mark_sheet

    with suppress(TvexError):
        return mark_sheet(room, room.restore(job[0]), job[1])
    return None


def mark_all(room: Classroom, wanted: Wanted) -> dict[Topic, Marking]:
    work, jobs = partial(mark_joined, room), wanted.values()
    markings = in_parallel(work, jobs) if len(jobs) >= _WORTH_WORKERS else map(work, jobs)
    return {topic: marking for topic, marking in zip(wanted, markings, strict=True) if marking}
