"""A semester with a gradebook: issue, collect, decide, return and report. Nothing here prints.

    room = Classroom.open(Course(folder))
    for group in open_groups(room):
        detail = case_detail(room, group[0])
        decide(room, [case.ref for case in group], 1.5, "The unit is missing.", author="kim")

Each call is one transaction, and may come from any thread. Whatever a person changes takes the
version that they were shown, and raises `ConflictError` if someone else was quicker. A bad
argument raises `InputError`.

| For | Call |
|---|---|
| Open answers | `open_groups`, `cases_of`, `case_detail`, `decide`, `history` |
| Scans, prints | `waiting_files`, `original`, `issue_of`, `proposed_fields`, `enter`, `dismiss` |
| Which file counts | `results`, `result_of` (see `Result.question`), `choose` |
| The class | `overview`, `copy_flags`, `sheet_statistics`, `stale_sheets` |
| Practice | `was_issued` |
"""

from tvex.classroom.copying import CopyFlag, copy_flags
from tvex.classroom.counting import Submission
from tvex.classroom.gradebook import ConflictError, GradebookError
from tvex.classroom.issuing import was_issued
from tvex.classroom.records import Event, Issue, StoredFile
from tvex.classroom.review import (
    AnswerRef,
    Case,
    CaseDetail,
    case_detail,
    cases_of,
    decide,
    history,
    open_groups,
)
from tvex.classroom.room import Classroom
from tvex.classroom.sheet_results import Result, choose, result_of, results
from tvex.classroom.standings import Overview, Standing, overview, stale_sheets
from tvex.classroom.statistics import SheetStatistics, sheet_statistics
from tvex.classroom.waiting import (
    dismiss,
    enter,
    issue_of,
    original,
    proposed_fields,
    waiting_files,
)

__all__ = [
    "AnswerRef",
    "Case",
    "CaseDetail",
    "Classroom",
    "ConflictError",
    "CopyFlag",
    "Event",
    "GradebookError",
    "Issue",
    "Overview",
    "Result",
    "SheetStatistics",
    "Standing",
    "StoredFile",
    "Submission",
    "case_detail",
    "cases_of",
    "choose",
    "copy_flags",
    "decide",
    "dismiss",
    "enter",
    "history",
    "issue_of",
    "open_groups",
    "original",
    "overview",
    "proposed_fields",
    "result_of",
    "results",
    "sheet_statistics",
    "stale_sheets",
    "waiting_files",
    "was_issued",
]
