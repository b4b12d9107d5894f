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
| All that needs a person | `queue` |
| Open answers | `open_groups`, `cases_of`, `case_detail`, `decide`, `history` |
| Scans, prints | `waiting_files`, `original`, `assign`, `proposed_fields`, `enter` |
| Handwriting | `crops`, `crops_led_by`, `confirm`, `unconfirm` |
| An exam's spare copies | `written_spares`, `likely_writers`, `assign_spare`, `dismiss_spare` |
| Taking these back | `assigned_spares`, `unassign_spare` |
| Setting files aside | `dismiss`, `set_aside_files`, `take_back` |
| Students | `find_students`, `issue_for`, `issue_of` |
| Which file counts | `results`, `result_of` (see `Result.question` and `.late`), `choose` |
| Notes, ink, missing pages | `Result.sights`, `account_for`, `look_again` |
| Copying | `copy_flags`, `rule_on` |
| The class | `overview`, `sheet_statistics`, `stale_sheets` |
| One group | `groups`, and `group=` in `queue`, `overview` and the other lists |
| One student | `student_record` |
| Exceptions | `excuse`, `extend`, `set_points`, `drop`, `carry_over`, `revoke` |
| Void exercises, full marks | `rules_of`, `set_rule` |
| An exam | `exam_grades` |
| Practice | `was_issued` |
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from tvex.classroom.confirming import Crop, CropRef, confirm, crops, crops_led_by, unconfirm
    from tvex.classroom.counting import Submission
    from tvex.classroom.entering import LossError, enter
    from tvex.classroom.flag_rulings import Ruling
    from tvex.classroom.flags import CopyFlag, copy_flags, rule_on
    from tvex.classroom.gradebook import ConflictError, GradebookError
    from tvex.classroom.grades import ExamGrade, ExamGrades, exam_grades
    from tvex.classroom.granting import carry_over, drop, excuse, extend, revoke, set_points
    from tvex.classroom.issuing import was_issued
    from tvex.classroom.lookup import find_students, issue_for
    from tvex.classroom.open_work import Queue, queue
    from tvex.classroom.proposals import proposed_fields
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
    from tvex.classroom.sheet_results import (
        Result,
        account_for,
        choose,
        look_again,
        result_of,
        results,
    )
    from tvex.classroom.sheet_rules import rules_of, set_rule
    from tvex.classroom.sights import Sight
    from tvex.classroom.spares import (
        Spare,
        assign_spare,
        assigned_spares,
        dismiss_spare,
        is_spare,
        likely_writers,
        unassign_spare,
        written_spares,
    )
    from tvex.classroom.standings import Overview, Standing, overview, stale_sheets
    from tvex.classroom.statistics import SheetStatistics, sheet_statistics
    from tvex.classroom.student_records import StudentRecord, student_record
    from tvex.classroom.tutorials import groups
    from tvex.classroom.waiting import (
        assign,
        dismiss,
        issue_of,
        original,
        set_aside_files,
        take_back,
        waiting_files,
    )

__all__ = [
    "AnswerRef",
    "Case",
    "CaseDetail",
    "Classroom",
    "ConflictError",
    "CopyFlag",
    "Crop",
    "CropRef",
    "Event",
    "ExamGrade",
    "ExamGrades",
    "GradebookError",
    "Issue",
    "LossError",
    "Overview",
    "Queue",
    "Result",
    "Ruling",
    "SheetStatistics",
    "Sight",
    "Spare",
    "Standing",
    "StoredFile",
    "StudentRecord",
    "Submission",
    "account_for",
    "assign",
    "assign_spare",
    "assigned_spares",
    "carry_over",
    "case_detail",
    "cases_of",
    "choose",
    "confirm",
    "copy_flags",
    "crops",
    "crops_led_by",
    "decide",
    "dismiss",
    "dismiss_spare",
    "drop",
    "enter",
    "exam_grades",
    "excuse",
    "extend",
    "find_students",
    "groups",
    "history",
    "is_spare",
    "issue_for",
    "issue_of",
    "likely_writers",
    "look_again",
    "open_groups",
    "original",
    "overview",
    "proposed_fields",
    "queue",
    "result_of",
    "results",
    "revoke",
    "rule_on",
    "rules_of",
    "set_aside_files",
    "set_points",
    "set_rule",
    "sheet_statistics",
    "stale_sheets",
    "student_record",
    "take_back",
    "unassign_spare",
    "unconfirm",
    "waiting_files",
    "was_issued",
    "written_spares",
]

# The homes of these names. They load on demand, and the last ones need the engine.
_MODULES = (
    *("standings", "sheet_results", "flags", "grades", "waiting", "lookup", "tutorials"),
    *("student_records", "granting", "sheet_rules", "statistics", "records", "gradebook"),
    *("review", "open_work", "confirming", "entering", "spares", "issuing", "proposals"),
)

if not TYPE_CHECKING:  # A type checker would take it to offer any name.

    def __getattr__(name: str) -> object:
        for home in _MODULES if name in __all__ else ():
            if name in vars(module := import_module(f"{__name__}.{home}")):
                return getattr(module, name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
