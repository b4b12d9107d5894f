"""All that needs a person."""

from collections.abc import Sequence
from dataclasses import dataclass

from tvex.classroom.confirming import Crop, crops_in
from tvex.classroom.flags import CopyFlag, copy_flags
from tvex.classroom.records import StoredFile
from tvex.classroom.review import Case, groups_in
from tvex.classroom.room import Classroom
from tvex.classroom.sheet_results import Result, read_results
from tvex.classroom.spares import Spare, written_spares
from tvex.classroom.waiting import waiting_files
from tvex.sheets.unconfirmed import READING_AWAITED, TO_CONFIRM


@dataclass(frozen=True)
class Queue:
    """The work in its best order, since each kind can settle some of the later ones."""

    waiting: Sequence[StoredFile]
    looks: Sequence[Result]  # with `sights`
    questions: Sequence[Result]  # with a `question`
    late: Sequence[Result]  # with a `late` file, and no question
    flags: Sequence[CopyFlag]  # without a ruling
    groups: Sequence[list[Case]]  # of open answers, but for those that await a look or a reading
    crops: Sequence[list[Crop]] = ()  # to `confirm`, by question; best done before the looks
    spares: Sequence[Spare] = ()  # to `assign_spare`; best done right after the waiting files

    @property
    def is_empty(self) -> bool:
        return not any(vars(self).values())


def queue(room: Classroom, sheet: str | None = None) -> Queue:
    """Returns what people have yet to read, look at and decide."""
    with room.book.reading() as ledger:
        results = read_results(room, ledger, sheet)
        groups = groups_in(ledger, results)
        questions = [[c for c in crops if c.is_open] for crops in crops_in(ledger, results)]
    unconfirmed = {(c.ref.file, c.ref.exercise) for crops in questions for c in crops}

    def is_ready(case: Case) -> bool:
        reason, exercise = case.mark.reason, (case.ref.file, case.ref.exercise)
        awaits_reading = reason == READING_AWAITED.code and exercise in unconfirmed
        return not (case.awaits_look or awaits_reading or reason in TO_CONFIRM)

    return Queue(
        waiting_files(room, sheet),
        [result for result in results if result.sights],
        [result for result in results if result.question],
        [result for result in results if result.late and not result.question],
        [flag for flag in copy_flags(room, results) if not flag.ruling],
        [group for group in groups if is_ready(group[0])],
        list(filter(None, questions)),
        written_spares(room, sheet),
    )
