"""All that needs a person."""

from collections.abc import Sequence
from dataclasses import dataclass

from tvex.classroom.confirming import Crop, crops_in
from tvex.classroom.flags import CopyFlag, copy_flags
from tvex.classroom.online.queries import QueryCase, open_queries
from tvex.classroom.records import StoredFile
from tvex.classroom.review import Case, groups_in
from tvex.classroom.room import Classroom
from tvex.classroom.sheet_results import Result, once, read_results
from tvex.classroom.spares import Spare, written_spares
from tvex.classroom.tutorials import in_no_group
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
    outside: Sequence[str] = ()  # for a group: sentences on the work that no group's queue has
    queries: Sequence[QueryCase] = ()  # students' own, without a reply

    @property
    def is_empty(self) -> bool:
        return not any(work for name, work in vars(self).items() if name != "outside")


def queue(room: Classroom, sheet: str | None = None, *, group: str | None = None) -> Queue:
    """Returns what people have yet to read, look at and decide, in the class or in one group."""
    with room.book.reading() as ledger:
        results = read_results(room, ledger, sheet, group=group)
        groups, queries = groups_in(ledger, results), open_queries(ledger, results)
        questions = [[c for c in crops if c.is_open] for crops in crops_in(ledger, results)]
    unconfirmed = {(c.ref.file, c.ref.exercise) for crops in questions for c in crops}

    def is_ready(case: Case) -> bool:
        reason, exercise = case.mark.reason, (case.ref.file, case.ref.exercise)
        awaits_reading = reason == READING_AWAITED.code and exercise in unconfirmed
        return not (case.awaits_look or awaits_reading or reason in TO_CONFIRM)

    return Queue(
        waiting_files(room, sheet, group=group),
        once(result for result in results if result.sights),
        once(result for result in results if result.question),
        once(result for result in results if result.late and not result.question),
        [flag for flag in copy_flags(room, results) if not flag.ruling],
        [cases for cases in groups if is_ready(cases[0])],
        list(filter(None, questions)),
        written_spares(room, sheet) if group is None else (),
        () if group is None else outside_the_groups(room, sheet),
        queries,
    )


def outside_the_groups(room: Classroom, sheet: str | None = None) -> list[str]:
    """Returns sentences on the open work that only the whole class's queue has."""
    waiting, spares = waiting_files(room, sheet), written_spares(room, sheet)
    with room.book.reading() as ledger:
        alone = {name: each for name, each in ledger.students().items() if not each.group}
        results = read_results(room, ledger, sheet) if alone else []
        # A team's work is in the queue of each member's group.
        results = [r for r in results if not any(each.group for each in [r.student, *r.mates])]
        queries = open_queries(ledger, results)
    needy = {r.student.id for r in results if (r.shown and (r.is_open or r.late)) or r.question}
    needy |= {flag.student.id for flag in copy_flags(room, results) if not flag.ruling}
    needy |= {each.asker.id for each in queries}
    needy |= {file.outcome.student or "" for file in waiting}
    return in_no_group((alone[name] for name in alone if name in needy), waiting, len(spares))
