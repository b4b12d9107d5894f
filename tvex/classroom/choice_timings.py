"""Which files were late when a person chose among them. The choice may rest on that."""

import json
from collections.abc import Iterable, Mapping, Sequence

from tvex.classroom.counting import Submission
from tvex.classroom.encoding import dump
from tvex.classroom.ledger import Ledger, Who
from tvex.classroom.records import Choice, Topic

LATE_WHEN_CHOSEN = "late when chosen"  # the memos; the subject is a file's ID
MOVED = "the deadline was moved past a file after a person had chosen"


def store_timings(ledger: Ledger, sheet: str, submissions: Iterable[Submission]) -> None:
    for each in submissions:
        topic = Topic(LATE_WHEN_CHOSEN, sheet, each.stored.outcome.student, str(each.id))
        ledger.set_memo(topic, dump(each.timing == "late"))


def read_timings(ledger: Ledger, sheet: str | None, student: Who) -> dict[int, bool]:
    """Returns by each file's ID whether it was late at the last choice."""
    memos = ledger.memos(LATE_WHEN_CHOSEN, sheet, student, json.loads)
    return {int(topic.subject): was_late for topic, was_late in memos.items()}


def is_outdated(
    choice: Choice, submissions: Sequence[Submission], was_late: Mapping[int, bool]
) -> bool:
    """Tells whether the chosen file has become late, or one that was refused no longer is."""
    return any(
        was_late[each.id] != (each.timing == "late") == (each.id == choice.file)
        for each in submissions
        if each.id in was_late and each.id in choice.among
    )
