"""What goes to the printer for an exam: all copies in one PDF, and the attendance list."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from tvex.classroom.attendance import attendance_list
from tvex.classroom.encoding import dump
from tvex.classroom.issuing import PRINT_RUNS, Order
from tvex.classroom.printing import merge, sheet_path
from tvex.classroom.records import Topic
from tvex.classroom.room import Classroom
from tvex.classroom.sheet_folders import ADDED, ATTENDANCE, MERGED
from tvex.files import write_file


@dataclass(frozen=True)
class PrintRun:
    whole: Path
    leaves: int  # of paper
    attendance: Path
    added: Path | None  # the copies that no earlier run had, if there was one


def print_exam(
    room: Classroom, order: Order, printed: Sequence[str], folder: Path, engine: str
) -> PrintRun:
    """Joins the copies that were typeset into `folder` for these IDs, and lists them.

    A spare that is printed twice gives two students one code, so a later run's new copies also get
    a file of their own.
    """
    sheet = order.plan.name
    with room.book.reading() as ledger:
        copies = {issue.printed_for: issue for issue in ledger.issues(sheet)}
        runs = ledger.memos(PRINT_RUNS, sheet, None, json.loads)
    leaves = merge((sheet_path(folder, each) for each in printed), folder / MERGED)
    listed = attendance_list(room, [copies[each] for each in printed], order.lang)
    write_file(folder / ATTENDANCE, room.typesetter(engine).render(listed).pdf)
    earlier = {each for run in runs.values() for each in run}
    new, added = [each for each in printed if each not in earlier], None
    if new and runs:
        added = folder / ADDED.format(len(runs))
        merge((sheet_path(folder, each) for each in new), added)
    if new:
        with room.book.writing() as ledger:
            ledger.set_memo(Topic(PRINT_RUNS, sheet, None, str(len(runs))), dump(new))
    return PrintRun(folder / MERGED, leaves, folder / ATTENDANCE, added)
